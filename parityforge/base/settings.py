"""The arguments of a spec or a construction, described for the command line and for web forms."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

from parityforge.base.command_line import option_name
from parityforge.base.errors import InputError

REQUIRED = inspect.Parameter.empty

_GROUPED = re.compile(r"-?[1-9]\d{0,2}([,\s]\d{3})+(\.\d*)?")
_WHOLE = re.compile(r"-?[0-9]{1,18}")


class SettingError(InputError):
    """One setting has a bad value. A form puts the field's label before the ``complaint``."""

    def __init__(self, setting: str, complaint: str) -> None:
        super().__init__(setting, complaint)
        self.setting, self.complaint = setting, complaint

    def __str__(self) -> str:
        return f"The value of {self.setting} {self.complaint}"


@dataclass(frozen=True, eq=False)
class Setting:
    """One keyword argument."""

    name: str
    annotation: Any
    default: Any
    help: str

    @property
    def required(self) -> bool:
        """Whether it has no default."""
        return self.default is REQUIRED

    @property
    def kind(self) -> Any:
        """The type, without its being optional."""
        kind = self.annotation
        if get_origin(kind) in (Union, UnionType):
            kind = next(option for option in get_args(kind) if option is not NoneType)
        return get_args(kind)[0] if get_origin(kind) is Annotated else kind

    @property
    def names_code(self) -> bool:
        """Whether a user gives it as the id of a code in the catalog."""
        return inspect.isclass(self.kind) and hasattr(self.kind, "from_definition")

    def value(self, given: Any) -> Any:
        """What the library takes for what the user typed."""
        if get_origin(self.kind) is tuple:
            return whole_numbers(given, option_name(self.name))
        if self.kind in (int, float) and isinstance(given, str):
            number = plain_number(given)
            return int(number) if _WHOLE.fullmatch(number) else number
        return given


def function_settings(function: Callable[..., Any]) -> list[Setting]:
    """The parameters of a function, each annotated with its help."""
    hints, settings = get_type_hints(function, include_extras=True), []
    for name, parameter in inspect.signature(function).parameters.items():
        hint = hints[name]
        kind, help, *_ = get_args(hint) if get_origin(hint) is Annotated else (hint, "")
        settings.append(Setting(name, kind, parameter.default, help))
    return settings


def plain_number(text: str) -> str:
    """A number without the separators of its thousands. Other text is only stripped.

    >>> plain_number(" 1,024"), plain_number("1,5"), plain_number("0,125")
    ('1024', '1,5', '0,125')
    """
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    return re.sub(r"[,\s]", "", text) if _GROUPED.fullmatch(text) else text


def whole_numbers(text: str, option: str) -> tuple[int, ...]:
    """The value of an option that takes a list.

    >>> whole_numbers("0, 1 -2", "--places")
    (0, 1, -2)
    """
    words = re.findall(r"[^\s,\[\]()]+", text)
    if not all(_WHOLE.fullmatch(word) for word in words):
        raise InputError(f"{option} takes whole numbers between commas, not {text!r}.")
    return tuple(map(int, words))
