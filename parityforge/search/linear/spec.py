"""What may be asked of a search for a linear code."""

from dataclasses import replace
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from parityforge.algebra.field_order import split_field_order
from parityforge.base.errors import InputError
from parityforge.search.partitioned.spec import MAX_LENGTH
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.plan import Plan
    from parityforge.search.result import Result


class LinearSpec(Spec):
    """Find the linear [n, k] code of greatest distance.

    It tries BCH, Goppa, cyclic and quasi-twisted codes, with Construction X, shortening and
    puncturing. It stops at the best distance in Brouwer's table, or after 60 s by default.

    >>> LinearSpec(length=40, dimension=20).arguments()
    {'length': 40, 'dimension': 20}
    """

    family: ClassVar[str] = "linear"
    _form: ClassVar[Form] = Form(
        {"field": "field order", "distance": "distance to reach"}, unfolded=("field", "distance")
    )

    length: int = Field(
        ge=1,
        le=MAX_LENGTH,
        description="n: all the symbols of a codeword, data and checks together.",
    )
    dimension: int = Field(ge=1, description="k: how many of those symbols carry data.")
    field: int = Field(default=2, description="q, a prime power: 2 for bits, 256 for bytes.")
    distance: int | None = Field(
        default=None,
        ge=1,
        description="Stop once d reaches this. Default: the best in Brouwer's table.",
    )

    @model_validator(mode="after")
    def _require_a_code(self) -> Self:
        split_field_order(self.field)
        if self.dimension > self.length:
            raise InputError(
                f"The dimension must be 1 to the length {self.length}, not {self.dimension}."
            )
        if self.method not in ("auto", "local"):
            raise InputError(
                f"The linear search has no method {self.method}: "
                "`search partitioned --d0 1` has it, for short codes."
            )
        return self

    def plan(self) -> "Plan":
        from parityforge.search.linear.plan import DistancePlan

        return DistancePlan(self.field, self.length, self.dimension, self.distance, self.seed)

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.constructions.linear.bounds import greatest_distance
        from parityforge.constructions.linear.optima import distance_claim

        bound = greatest_distance(self.length, self.dimension, self.field)
        claim = distance_claim(self.length, self.dimension, bound, self.field)
        assert claim is not None
        found = result.details.get("distance")
        return [replace(claim, value=(found,) if isinstance(found, int) else None)]
