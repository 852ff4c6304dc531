"""The description of a search for cyclic codes."""

from math import gcd
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from parityforge.base.errors import InputError
from parityforge.search.cyclic.shape import Shape
from parityforge.search.plan import Plan
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.result import Result

LONGEST = 128
MOST_CHECKS = 256
MOST_CODES = 10_000


class CyclicSpec(Spec):
    """Find cyclic or quasi-cyclic lowest-density MDS array codes, or prove that there are none.

    >>> CyclicSpec(length=8, period=2).arguments()
    {'length': 8, 'period': 2}
    """

    family = "cyclic"
    _form: ClassVar[Form] = Form(
        {"length": "disks", "redundancy": "lost disks to survive"}, unfolded=("redundancy",)
    )

    length: int = Field(
        description=f"The length n, at most {LONGEST}. Every disk holds both data and parity."
    )
    redundancy: int = Field(
        default=2, ge=2, description="The redundancy r, in whole disks: 2 is RAID-6."
    )
    period: int = Field(
        default=1, ge=1, description="The code repeats every T columns; 1 is cyclic."
    )
    parity_cells: int = Field(
        default=1,
        ge=1,
        description="In each column. Over the whole array they must be a multiple of r.",
    )
    multiplier: int = Field(
        default=1,
        ge=1,
        description="Look only at codes that multiplying the column numbers by this leaves alone.",
    )
    all: bool = Field(default=False, description="Count every code, and store one of each class.")
    limit: int = Field(
        default=1, ge=1, le=MOST_CODES, description="Stop at this many codes of different classes."
    )

    @model_validator(mode="after")
    def _require_array(self) -> Self:
        length, checks = self.length, self.length * self.parity_cells
        if length > LONGEST:
            raise InputError(f"The length {length} is past the limit of {LONGEST}.")
        if length <= self.redundancy:
            raise InputError(
                f"The length must be greater than the redundancy {self.redundancy}, not {length}."
            )
        if checks > MOST_CHECKS:
            raise InputError(
                f"The array would have {checks} parity cells, past the limit of {MOST_CHECKS}."
            )
        if checks % self.redundancy:
            raise InputError(
                f"The redundancy {self.redundancy} does not divide the {checks} parity cells "
                f"of an array of length {length}, so no such code is MDS."
            )
        if length % self.period:
            raise InputError(f"The period {self.period} does not divide the length {length}.")
        return self

    @model_validator(mode="after")
    def _require_question(self) -> Self:
        if self.multiplier >= self.length or gcd(self.multiplier, self.length) > 1:
            raise InputError(
                f"The multiplier must be less than the length {self.length} and coprime to it, "
                f"unlike {self.multiplier}."
            )
        if self.multiplier > 1 and self.period > 1:
            raise InputError("A multiplier can be prescribed only for a code of period 1.")
        if self.all and self.limit > 1:
            raise InputError("Ask either for all codes or for a limit, not for both.")
        if self.all and self.method == "local":
            raise InputError("A local search cannot count all codes: use the exhaustive method.")
        return self

    def plan(self) -> Plan:
        from parityforge.search.cyclic.methods import choose_plan

        return choose_plan(self._shape(), self.method, None if self.all else self.limit, self.seed)

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.search.cyclic.claims import count_claims

        return count_claims(self._shape(), result)

    def _shape(self) -> Shape:
        return Shape(self.length, self.redundancy, self.period, self.parity_cells, self.multiplier)
