"""The word that is asked for, where its fault model has a burst, a symbol or a shape."""

from dataclasses import dataclass
from itertools import count
from typing import Any, Self

from parityforge.base.content import JsonObject, proven
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.checkers.faults.outcomes import MOST_CHECKS
from parityforge.claims.question import Question
from parityforge.constructions.linear.fault_bounds import COUNTING, least_checks
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.fault_questions import fault_facts, fault_question
from parityforge.constructions.linear.wording import model_text
from parityforge.search.memory.goal import Goal


@dataclass(frozen=True)
class FaultGoal(Goal):
    """``promise`` is the random errors of ``faults``, so its bounds hold here too."""

    faults: FaultModel

    @property
    def model(self) -> FaultModel:
        return self.faults

    @property
    def is_classical(self) -> bool:
        return False

    @property
    def wants_locators(self) -> bool:
        return False

    @property
    def length_evidence(self) -> str:
        if self.data_bits + self.fewest_checks() >= self.question.bound.value:
            return COUNTING
        return super().length_evidence

    def fewest_checks(self) -> int:
        """By counting. Each fewer number is ruled out at its own length."""
        return next(r for r in count() if r >= least_checks(self.faults, self.data_bits + r))

    def require_reach(self) -> Self:
        self.faults.require_checkable(self.data_bits + max(self.distance, self.check_bits or 0))
        fewest = self.fewest_checks()
        rows = self.check_bits or fewest
        if not fewest:
            raise InputError(f"No shape fits in a word of {self}, so it needs no check bits.")
        if rows < fewest:
            raise InputError(f"A word of {self} needs at least {fewest} check bits, not {rows}.")
        self.faults.require_checkable(self.data_bits + rows)
        if rows > MOST_CHECKS:
            raise InputError(
                f"A word of {self} is limited to {MOST_CHECKS} check bits, not {rows}."
            )
        return self

    def asked(self, **further: Any) -> Question:
        return fault_question(self.faults, self.data_bits, self.stuck, **further)

    def accepts(self, parameters: JsonObject) -> bool:
        own = fault_facts(FaultModel.from_json(parameters.get("promise")) or FaultModel())
        return (
            parameters["dimension"] == self.data_bits
            and all(own.get(name, 0) >= least for name, least in fault_facts(self.faults).items())
            and proven(parameters.get("d0", 1)) > self.stuck
            and parameters["redundancy"] <= (self.check_bits or MOST_CHECKS)
        )

    def __str__(self) -> str:
        stuck = f", {counted(self.stuck, 'stuck cell')}" if self.stuck else ""
        return f"{counted(self.data_bits, 'data bit')} ({model_text(self.faults)}{stuck})"
