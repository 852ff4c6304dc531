"""The spec of a search for a code for partially stuck cells."""

from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from parityforge.base.errors import InputError
from parityforge.constructions.partially_stuck.bounds import require_sizes, table_limit
from parityforge.search.partially_stuck.goal import Goal, Target
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.plan import Plan
    from parityforge.search.result import Result

MAX_VARIABLES = 2**15
"""The most variables, 2^l q^r, of a solver's model."""


class PartiallyStuckSpec(Spec):
    """Find the code with the most messages that masks partially stuck cells and corrects errors.

    For fewer stuck cells than levels it is an all-one-vector code, and otherwise Construction 1 of
    Al Kim, Puchinger and Wachter-Zeh. The sphere-packing bound is printed beside the result. Unless
    the method is exhaustive, the search stops after 30 s by default.
    """

    family: ClassVar[str] = "partially-stuck"
    _form: ClassVar[Form] = Form(
        {"field": "levels", "stuck": "partially stuck cells", "errors": "errors to correct"}
    )

    length: int = Field(description="n: all the cells of a word, data and redundancy together.")
    field: int = Field(description="q, the values that a cell can hold: a prime power.")
    stuck: int = Field(ge=1, description="u, the cells that cannot hold level 0.")
    errors: int = Field(description="t: so many cells may be read back at a wrong level.")

    @property
    def goal(self) -> Goal:
        """What is asked for."""
        return Goal(self.length, self.field, self.stuck, self.errors)

    def targets(self) -> list[Target]:
        """The ranks that the method can try, the most messages first."""
        return [
            target
            for target in self.goal.targets
            if self.method not in ("cp", "ilp")
            or 2**target.masking * self.field**target.checks <= MAX_VARIABLES
        ]

    def plan(self) -> "Plan":
        from parityforge.search.partially_stuck.plan import PartiallyStuckPlan

        return PartiallyStuckPlan(self.goal, self.targets(), self.method, self.seed)

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.search.partially_stuck.claims import message_claims

        return message_claims(self.goal, result)

    @model_validator(mode="after")
    def _require_conditions(self) -> Self:
        require_sizes(self.length, self.field, self.stuck, self.errors)
        if self.stuck >= self.field and (self.field % 2 or self.field == 2):
            raise InputError(
                f"The all-one-vector code needs u < q, and Construction 1 needs q = 2^lambda with "
                f"lambda > 1, but u = {self.stuck} and q = {self.field}."
            )
        solver = self.method in ("cp", "ilp")
        if solver and (self.errors > 1 or self.goal.strength > 2):
            raise InputError(f"The {self.method} model needs t <= 1 and u < 3q/2: use auto.")
        if not self.targets() and self.goal.most_messages(()):
            if solver:
                raise InputError(
                    f"The {self.method} model would be past the limit of {MAX_VARIABLES} "
                    "variables: use auto."
                )
            raise InputError(
                f"This search would be past the limit of {table_limit(self.field)} for q^r, or of "
                "22 rows for H0: `construct partially-stuck-bch` builds larger codes."
            )
        return self
