"""A search's settings as the fields of a form, and a filled form as a spec."""

from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple, get_args, get_origin

from parityforge.base.settings import Setting
from parityforge.search.registry import spec_class
from parityforge.search.spec import Spec, spec_settings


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
    is_folded: bool

    @property
    def is_changed(self) -> bool:
        """Whether the user has given it a value of their own."""
        return self.value not in ("", self.default)


def search_fields(
    family: str, typed: Mapping[str, str], only: Collection[str] | None = None
) -> list[Field]:
    """The fields of a search, with what was typed. A short form has ``only`` some of them."""
    settings = [s for s in spec_settings(spec_class(family)) if only is None or s.name in only]
    form = spec_class(family)._form
    labels = {s.name: s.name.replace("_", " ") for s in settings} | dict(form.labels)
    one_of = form.one_of[: None if only is None else 1]
    fields = []
    for setting in settings:
        name, (choices, default) = setting.name, _choices(setting)
        need = "required" if setting.required or name in one_of else ""
        if name in one_of:
            need += "".join(f", or {labels[other]}" for other in one_of if other != name)
        is_folded = not need and name not in form.unfolded
        value = typed.get(name, default if choices else "")
        # The rest of its help says when it may be left out, which a short form does not allow.
        help = setting.help.partition(". ")[0] + "." if one_of == (name,) else setting.help
        fields.append(Field(setting, labels[name], help, choices, value, default, need, is_folded))
    return sorted(fields, key=lambda field: not field.need)


def spec_of_form(
    family: str, typed: Mapping[str, str], only: Collection[str] | None = None
) -> Spec:
    """The search that a form asks for. An empty field has its default."""
    kind = spec_class(family)
    given = (s for s in spec_settings(kind) if typed.get(s.name, "").strip())
    return kind(**{s.name: s.value(typed[s.name]) for s in given if only is None or s.name in only})


def _choices(setting: Setting) -> tuple[tuple[str, ...], str]:
    """Those of a menu, if it is one, and the default as text."""
    if setting.kind is bool:
        default = {True: "yes", False: "no"}.get(setting.default, "")
        choices: tuple[str, ...] = ("no", "yes")
    elif get_origin(setting.kind) is Literal:
        default, choices = str(setting.default or ""), tuple(map(str, get_args(setting.kind)))
    else:
        return (), str(setting.default) if isinstance(setting.default, int | float) else ""
    return choices if default in choices else ("", *choices), default
