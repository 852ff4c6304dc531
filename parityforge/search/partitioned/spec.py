"""What may be asked of a search for partitioned codes."""

from math import gcd
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from parityforge.algebra.field_order import split_field_order
from parityforge.base.errors import InputError
from parityforge.search.partitioned.cyclic import MAX_CYCLIC_LENGTH
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.plan import Plan
    from parityforge.search.result import Result

MAX_DIMENSION = 4096
MAX_LENGTH = 8192
MAX_DISTANCE = 128


class PartitionedSpec(Spec):
    """Find the largest dimension at a length, or the shortest word for a dimension.

    The code masks d0 - 1 stuck cells and corrects (d1 - 1) / 2 errors. With cyclic, a length and
    no distances, the search gives the whole Pareto front of that length.

    >>> PartitionedSpec(dimension=64, d1=4, d0=3).arguments()
    {'dimension': 64, 'd1': 4, 'd0': 3}
    """

    family: ClassVar[str] = "partitioned"
    _form: ClassVar[Form] = Form(
        {"field": "field order"}, unfolded=("d1", "d0"), one_of=("length", "dimension")
    )

    length: int | None = Field(
        default=None, ge=1, le=MAX_LENGTH, description="The cells in a word: seek the largest k."
    )
    dimension: int | None = Field(
        default=None,
        ge=1,
        le=MAX_DIMENSION,
        description="The message symbols: seek the shortest word.",
    )
    d1: int | None = Field(
        default=None, ge=1, le=MAX_DISTANCE, description="Against errors: 3 is SEC, 4 SEC-DED."
    )
    d0: int | None = Field(
        default=None, ge=1, le=MAX_DISTANCE, description="One more than the stuck cells to mask."
    )
    field: int = Field(default=2, description="q, a prime power: 2 for bits, 256 for bytes.")
    cyclic: bool = Field(
        default=False, description="Search all partitioned cyclic codes, and keep the Pareto front."
    )
    best_only: bool = Field(
        default=False, description="With cyclic: stop at the largest dimension, without the front."
    )

    @model_validator(mode="after")
    def _require_one_question(self) -> Self:
        split_field_order(self.field)
        if (self.length is None) == (self.dimension is None):
            raise InputError("Give the partitioned search either a length or a dimension.")
        if None in (self.d1, self.d0) and not (self.cyclic and self.length):
            raise InputError(
                "The partitioned search needs both d1 and d0, unless it is cyclic with a length."
            )
        if self.cyclic:
            self._require_cyclic_space()
        elif self.best_only:
            raise InputError("Only a cyclic search takes best_only: the others keep no front.")
        return self

    def _require_cyclic_space(self) -> None:
        if self.method not in ("auto", "exhaustive"):
            raise InputError(f"The cyclic search is exhaustive: it has no method {self.method}.")
        if self.length is not None and gcd(self.length, self.field) != 1:
            raise InputError(
                f"A cyclic code needs a length coprime to the field order, "
                f"which {self.length} and {self.field} are not."
            )
        if (self.length or self.dimension or 0) > MAX_CYCLIC_LENGTH:
            raise InputError(f"The cyclic search is limited to length {MAX_CYCLIC_LENGTH}.")

    def plan(self) -> "Plan":
        from parityforge.constructions.partitioned.shape import Demand
        from parityforge.search.partitioned.cyclic.plan import CyclicPlan
        from parityforge.search.partitioned.plan import LinearPlan
        from parityforge.search.partitioned.question import Question

        demand = Demand(self.field, self.d1 or 1, self.d0 or 1)
        question = Question(self.length, self.dimension, demand)
        if self.cyclic:
            return CyclicPlan(question, self.best_only)
        return LinearPlan(question, self.method, self.seed, self.time_limit is not None)

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.claims.claim import Scope
        from parityforge.constructions.linear.questions import Protection
        from parityforge.search.partitioned.claims import CYCLIC, PURE, size_claims

        kind = CYCLIC if self.cyclic else PURE if self.method in ("cp", "ilp") else Scope.EVERY
        protection = Protection(self.field, self.d1 or 1, self.d0 or 1)
        return size_claims(protection, self.length, self.dimension, kind, result)
