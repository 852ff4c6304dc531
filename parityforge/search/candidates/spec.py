"""The base class of a user's own search."""

import inspect
import re
from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, get_args, get_origin

from pydantic import ConfigDict, Field

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import COUNT, Question
from parityforge.search.candidates.modules import own_modules
from parityforge.search.candidates.source import is_loading
from parityforge.search.registry import add_search
from parityforge.search.result import Result
from parityforge.search.spec import Form, Spec, spec_settings

if TYPE_CHECKING:
    from numpy.random import Generator

    from parityforge.constructions.code import Code
    from parityforge.search.plan import Plan

MOST_CODES = 10_000

_TAKEN = {
    *("all", "limit", "only", "seed", "time_limit", "family"),
    *("size", "candidate", "accepts", "rank", "least_distance"),
    *("plan", "fields", "arguments", "digest"),
    *("estimate", "output", "format", "engine", "workers", "address", "fresh", "catalog"),
    *("json", "as_json", "help", "plugin", "token"),
}
"""The names of this class, and the options and form fields that every search has."""


class CandidateSpec(Spec):
    """A search of your own. Subclass it, with a field for each option and the methods below.

    The search stops at the first candidate accepted, or at ``limit`` different codes. With ``all``
    it covers the space, and the run's ``count`` is the number of candidates accepted.
    """

    model_config = ConfigDict(use_attribute_docstrings=True)
    method: ClassVar[str] = "auto"  # type: ignore[misc, assignment]
    _form: ClassVar[Form] = Form(unfolded=("all",))

    all: bool = Field(default=False, description="Try every candidate, and count those accepted.")
    limit: int | None = Field(
        default=None,
        ge=1,
        le=MOST_CODES,
        description="Stop at this many different codes, not at 1. With --all, keep this many.",
    )
    only: int | None = Field(
        default=None, ge=0, description="Try only the candidate of this index."
    )

    @abstractmethod
    def size(self) -> int | None:
        """How many candidates there are, or None if there is no end to them."""

    @abstractmethod
    def candidate(self, index: int, rng: "Generator") -> "Code | None":
        """The candidate of this index, or None to pass it over.

        It must depend only on the fields, the index and ``rng``, which is
        ``numpy.random.default_rng([seed, index])``.
        """

    @abstractmethod
    def accepts(self, parameters: JsonObject) -> bool:
        """Whether a candidate is wanted, given the parameters of its `Code.check`.

        It is asked only of those that pass the check, and that reach `least_distance`.
        """

    def rank(self, parameters: JsonObject) -> float | Sequence[float]:
        """A sort key for accepted codes: the least is best. With ``all`` only the best are kept."""
        return ()

    def least_distance(self) -> int | None:
        """A distance that every code must reach. A check then stops at the first lighter word."""
        return None

    def plan(self) -> "Plan":
        from parityforge.search.candidates.plan import CandidatePlan

        if is_loading.get():
            raise InputError(
                "The plug-in starts a search as it is imported: "
                'put that under `if __name__ == "__main__":`.'
            )
        return CandidatePlan(self, is_ranked=type(self).rank is not CandidateSpec.rank)

    def _claims(self, result: Result) -> list[Claim]:
        """Only a count of its own candidates. No code has that subject, so it judges none."""
        question = Question.of("candidates", f"that {self.family} accepts")
        scope = Scope("candidates", f"the accepted codes of {result.space}")
        if not result.exhausted:
            return [Claim(question, COUNT, scope)]
        count = result.details["count"]
        return [Claim(question, COUNT, scope, (count,), (count,), is_empty=not count)]

    @classmethod
    def fields(cls) -> dict[str, Any]:
        """The fields, the user's own first."""
        ours = CandidateSpec.model_fields
        return dict(sorted(super().fields().items(), key=lambda item: item[0] in ours))

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        fields = {
            n for n, kind in inspect.get_annotations(cls).items() if "ClassVar" not in str(kind)
        }
        for name in sorted(fields & _TAKEN):
            advice = 'write family = "name"' if name == "family" else "rename it"
            raise InputError(f"{cls.__name__} cannot have a field called {name}: {advice}.")

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """Defining a search makes it known, so that its runs can be resumed in this process."""
        super().__pydantic_init_subclass__(**options)
        cls.__pydantic_parent_namespace__ = None  # The variables around it must not travel.
        if inspect.isabstract(cls):
            return
        if "family" not in vars(cls):
            cls.family = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|_", "-", cls.__name__).strip("-").lower()
        if not isinstance(cls.family, str) or not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", cls.family):
            raise InputError(
                f"The family of {cls.__name__} is a word of its command, so it takes small "
                f"letters, digits and hyphens, not {cls.family!r}."
            )
        for setting in spec_settings(cls):
            if not _is_option_type(setting.kind):
                raise InputError(
                    f"The field {setting.name} of {cls.__name__} is also an option, so it must be "
                    "an int, float, bool, str, Literal or tuple[int, ...], or one of those or None."
                )
        cls.__doc__ = cls.__doc__ or f"Search the candidates of {cls.__name__}."
        own_modules([cls.__module__], cls.__module__)  # Reads the files before they can be edited.
        add_search(cls)


def _is_option_type(kind: Any) -> bool:
    if get_origin(kind) is tuple:
        return get_args(kind) == (int, ...)
    return kind in (int, float, bool, str) or get_origin(kind) is Literal
