"""The validated description of one search, shared by the command line, campaigns and HTTP."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic.fields import FieldInfo

from parityforge.base.content import JsonObject, content_hash
from parityforge.base.errors import InputError
from parityforge.base.settings import REQUIRED, Setting, SettingError

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.constructions.code import Code
    from parityforge.search.plan import Plan
    from parityforge.search.result import Result

Method = Literal["auto", "exhaustive", "cp", "ilp", "local"]

_PLAINER = {
    "Input should": "it must",
    "greater than or equal to": "at least",
    "less than or equal to": "at most",
}
_WHOLE, _NUMBER = "it must be a whole number", "it must be a number"
_RULES = {
    **dict.fromkeys(("int_parsing", "int_from_float", "int_type"), _WHOLE),
    **dict.fromkeys(("float_parsing", "float_type"), _NUMBER),
    "bool_parsing": "it must be true or false",
}
"""By the type of pydantic's error, where its own message speaks of parsing."""


class Form(NamedTuple):
    """How the fields of a search are laid out in the service's form."""

    labels: Mapping[str, str] = MappingProxyType({})
    """For the fields that are not called by their names."""
    unfolded: tuple[str, ...] = ()
    """The optional fields that are part of the question, and so are not folded away."""
    one_of: tuple[str, ...] = ()
    """Optional fields of which one must be given. A short form requires the first."""
    folds: Mapping[str, tuple[str, ...]] = MappingProxyType({})
    """Fields that are folded away under a heading of their own, and not under "More options"."""


class Spec(BaseModel):
    """One search. It is immutable and hashable, and a bad value raises `InputError`.

    Each field is also an option of ``parityforge search`` and a key of a campaign file. A field's
    type is int, float, bool, str, a Literal or ``tuple[int, ...]``, or optional. A module that
    defines a spec loads neither NumPy nor numba, so that help is quick.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
    family: ClassVar[str]
    _form: ClassVar[Form] = Form()

    method: Method = Field(
        default="auto", description="Leave it at auto, unless you are comparing algorithms."
    )
    seed: int = Field(
        default=0, ge=0, lt=2**63, description="The same number gives the same random choices."
    )
    time_limit: float | None = Field(
        default=None, gt=0, description="Stop after this many seconds, with what was found."
    )

    if not TYPE_CHECKING:  # Type checkers keep the signature that they derive from the fields.

        def __init__(self, /, **values: Any) -> None:
            try:
                super().__init__(**values)
            except ValidationError as error:
                raise _refusal(error, type(self)) from None

    @abstractmethod
    def plan(self) -> "Plan":
        """How this search is cut into units. Making the plan is quick and compiles nothing."""

    def _with_codes(self, look_up: "Callable[[str], Code]") -> Self:
        """The spec with the content of any code that it names by id, as workers have no catalog."""
        return self

    def _claims(self, result: "Result") -> "list[Claim]":
        """What a run with this result claims. The first claim is for the problem that was asked.

        They are made from the result's data alone, so the runs of every release have them too.
        """
        return []

    @classmethod
    def _footnote(cls, details: JsonObject, parameters: JsonObject) -> str:
        """What the summary of an earlier release's run leaves unsaid about its best code."""
        return ""

    @classmethod
    def fields(cls) -> dict[str, FieldInfo]:
        """The fields, the family's own first."""
        return dict(sorted(cls.model_fields.items(), key=lambda item: item[0] in Spec.model_fields))

    def arguments(self) -> JsonObject:
        """The fields that differ from their defaults, the family's own first."""
        values = self.model_dump(mode="json", exclude_defaults=True)
        return {name: values[name] for name in self.fields() if name in values}

    def digest(self) -> str:
        """A hash of the content: equal specs have equal digests."""
        return content_hash([self.family, self.arguments()])


def spec_settings(spec: type[Spec]) -> list[Setting]:
    """The fields of a spec."""
    return [
        Setting(
            name,
            field.annotation,
            REQUIRED if field.is_required() else field.get_default(call_default_factory=True),
            field.description or "",
        )
        for name, field in spec.fields().items()
    ]


def _refusal(error: ValidationError, spec: type[Spec]) -> InputError:
    """The first problem in words, a misspelt key before the gap that it leaves."""
    problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
    cause = problem.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause
    key = str(problem["loc"][0]) if problem["loc"] else "spec"
    if problem["type"] == "missing":
        return InputError(f"The {spec.family} search needs a value for {key}.")
    if problem["type"] == "extra_forbidden":
        known = ", ".join(spec.model_fields)
        return InputError(f"The {spec.family} search has no key {key!r}: it has {known}.")
    rule = _RULES.get(problem["type"], problem["msg"].rstrip("."))
    for words, plainer in _PLAINER.items():
        rule = rule.replace(words, plainer)
    return SettingError(key, f"cannot be {problem['input']!r}: {rule}.")
