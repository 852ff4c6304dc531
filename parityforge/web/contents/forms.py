"""A search's settings as the fields of a form, and a filled form as a spec."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Literal, NamedTuple, get_args, get_origin

from parityforge.base.command_line import option_name
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.base.settings import Setting, SettingError
from parityforge.search.registry import spec_class
from parityforge.search.spec import Spec, spec_settings

MORE = "More options"
_TRUTH = {True: "yes", False: "no"}


class Field(NamedTuple):
    """One input, or one menu if it has ``choices``."""

    setting: Setting
    label: str
    help: str
    choices: tuple[str, ...]
    value: str
    default: str
    need: str
    """``required``, or that with an alternative; empty if it is optional."""
    fold: str
    """The heading under which it is folded away; empty if it is always shown."""

    @property
    def is_changed(self) -> bool:
        """Whether the user has given it a value of their own."""
        return self.value.strip() not in ("", self.default)

    @property
    def is_whole_number(self) -> bool:
        """Whether a phone should offer its digits for it."""
        return self.setting.kind is int


class Refusal(NamedTuple):
    """Why a form was not accepted, in the words of its labels, and the names of the bad fields."""

    sentence: str
    fields: tuple[str, ...] = ()


def search_fields(
    family: str, typed: Mapping[str, str], only: Collection[str] | None = None
) -> list[Field]:
    """The fields of a search, with what was typed. A short form has ``only`` some of them."""
    settings = [s for s in spec_settings(spec_class(family)) if only is None or s.name in only]
    form, labels = spec_class(family)._form, _labels(family)
    one_of = form.one_of[: None if only is None else 1]
    folds = {name: heading for heading, names in form.folds.items() for name in names}
    fields = []
    for setting in settings:
        name, (choices, default) = setting.name, _choices(setting)
        need = "required" if setting.required or name in one_of else ""
        if name in one_of:
            need += "".join(f", or {labels[other]}" for other in one_of if other != name)
        fold = "" if need or name in form.unfolded else folds.get(name, MORE)
        value = typed.get(name, default if choices else "")
        # The rest of its help says when it may be left out, which a short form does not allow.
        help = setting.help.partition(". ")[0] + "." if one_of == (name,) else setting.help
        help = _relabelled(help.replace("..", "."), labels)
        fields.append(Field(setting, labels[name], help, choices, value, default, need, fold))
    return sorted(fields, key=lambda field: (not field.need, field.fold == MORE))


def spec_of_form(
    family: str, typed: Mapping[str, str], only: Collection[str] | None = None
) -> Spec:
    """The search that a form asks for. An empty field has its default."""
    kind = spec_class(family)
    given = [s for s in spec_settings(kind) if typed.get(s.name, "").strip()]
    if others := [s.name for s in given if only is not None and s.name not in only]:
        raise InputError(f"This page cannot ask for {others[0]}: New search has every option.")
    return kind(**{s.name: s.value(typed[s.name]) for s in given})


def form_of_arguments(arguments: JsonObject) -> dict[str, str]:
    """A spec's arguments as they would be typed into its form.

    >>> form_of_arguments({"length": 8, "all": True, "places": [0, 3]})
    {'length': '8', 'all': 'yes', 'places': '0,3'}
    """
    typed = {}
    for name, value in arguments.items():
        if isinstance(value, bool):
            typed[name] = _TRUTH[value]
        elif isinstance(value, list):
            typed[name] = ",".join(map(str, value))
        elif value is not None:
            typed[name] = str(value)
    return typed


def refusal(
    error: InputError, family: str, typed: Mapping[str, str], only: Collection[str] | None = None
) -> Refusal:
    """What a form says of the error that its values gave."""
    labels = _labels(family)
    if isinstance(error, SettingError) and error.setting in labels:
        sentence = f"“{labels[error.setting]}” {_relabelled(error.complaint, labels)}"
        return Refusal(sentence, (error.setting,))

    def objection(left_out: str = "") -> str:
        try:
            spec_of_form(family, {**typed, left_out: ""}, only).plan()
        except InputError as other:
            return str(other)
        return ""

    at_fault = _at_fault(search_fields(family, typed, only), objection)
    sentence = _relabelled(str(error), labels)
    if at_fault:
        sentence = f"Check {' and '.join(f'“{field.label}”' for field in at_fault)}. {sentence}"
    return Refusal(sentence, tuple(field.setting.name for field in at_fault))


def _at_fault(fields: list[Field], objection: Callable[[str], str]) -> list[Field]:
    """The fields of a refused combination, found by leaving out one at a time.

    They are those without which the form is accepted; failing that, those without which it is
    refused for another reason; failing that, the required ones.
    """
    if not (original := objection("")):
        return []
    if missing := [field for field in fields if field.need == "required" and not field.is_changed]:
        return missing
    filled = [field for field in fields if field.is_changed]
    others = [(field, objection(field.setting.name)) for field in filled if not field.need]
    required = [field for field in fields if field.need]
    return (
        [field for field, other in others if not other]
        or [field for field, other in others if other != original]
        or [field for field in required if field.is_changed]
        or required
    )


def _labels(family: str) -> dict[str, str]:
    kind = spec_class(family)
    return {name: name.replace("_", " ") for name in kind.fields()} | dict(kind._form.labels)


def _relabelled(text: str, labels: Mapping[str, str]) -> str:
    """With a label for each key or option. A key of one word may be plain English, so it stays."""
    spellings = {option_name(name): label for name, label in labels.items()}
    spellings |= {name: label for name, label in labels.items() if "_" in name}
    return re.sub(
        r"[\w-]+", lambda word: f"“{spellings[word[0]]}”" if word[0] in spellings else word[0], text
    )


def _choices(setting: Setting) -> tuple[tuple[str, ...], str]:
    """Those of a menu, if it is one, and the default as text."""
    if setting.kind is bool:
        default = _TRUTH.get(setting.default, "")
        choices: tuple[str, ...] = ("no", "yes")
    elif get_origin(setting.kind) is Literal:
        default, choices = str(setting.default or ""), tuple(map(str, get_args(setting.kind)))
    else:
        return (), str(setting.default) if isinstance(setting.default, int | float) else ""
    return choices if default in choices else ("", *choices), default
