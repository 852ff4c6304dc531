"""Checking what a search has found, on its full matrices, whatever the search believed."""

import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from parityforge.base.command_line import search_origin
from parityforge.base.content import JsonObject, is_bounds
from parityforge.base.errors import RunError
from parityforge.base.wording import duration
from parityforge.db.entries import Checked
from parityforge.db.journal import Finding
from parityforge.search.plan import Plan
from parityforge.search.spec import Spec

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

_FIRST_TRY_SECONDS = 10.0
"""Every candidate gets this long, also past the time limit, when the best so far is checked."""
_LATER_TRY_SECONDS = (100.0, 1000.0)
_LEAST_TRY_SECONDS = 0.1


class Checks(NamedTuple):
    """The candidates that passed, and whether the time ran out before all the checks settled."""

    found: list[Finding]
    out_of_time: bool


class CandidateChecker:
    """Passes a code once its checked parameters meet the spec, and fails the run if they cannot."""

    def __init__(self, spec: Spec, plan: Plan) -> None:
        self._plan = plan
        self._origin = search_origin(spec.family, spec.arguments(), plan.plugin)
        self._deadline: float | None = None
        self._slow_to_prove: dict[str, JsonObject] = {}

    def allow(self, seconds: float | None) -> None:
        """Set the time left for trying again (None: no limit), also for a check under way."""
        self._deadline = None if seconds is None else time.monotonic() + seconds

    def check(self, codes: Iterable["Code"]) -> Checks:
        """Check each code."""
        proofs = [(code, self._prove(code)) for code in codes]
        found = [
            Finding(Checked(code, parameters, self._origin), self._plan.rank(parameters))
            for code, parameters in proofs
            if parameters is not None
        ]
        return Checks(found, out_of_time=len(found) < len(proofs))

    def _prove(self, code: "Code") -> JsonObject | None:
        """The code's parameters, or None if the time limit came first."""
        parameters = self._slow_to_prove.get(code.id) or self._try(code, _FIRST_TRY_SECONDS)
        if parameters is not None:
            return parameters
        for usual in _LATER_TRY_SECONDS:
            # A check starts afresh each time, so under a limit it gets all the time that is left.
            seconds = usual if self._deadline is None else self._deadline - time.monotonic()
            if seconds < _LEAST_TRY_SECONDS:
                return None
            if (parameters := self._try(code, seconds)) is not None:
                self._slow_to_prove[code.id] = parameters
                return parameters
        if self._deadline is not None and self._deadline - time.monotonic() < _LEAST_TRY_SECONDS:
            return None
        raise RunError(
            "The checkers could neither prove nor refute that a candidate meets the spec, "
            f"given {duration(seconds)}; `resume --time-limit SECONDS` gives them longer"
        )

    def _try(self, code: "Code", seconds: float) -> JsonObject | None:
        verdict = code.check(seconds)
        parameters = verdict.parameters
        if verdict.valid and self._plan.accepts(parameters):
            return parameters
        if verdict.valid and any(map(is_bounds, parameters.values())):
            return None
        why = verdict.reason or f"it does not meet the spec, having {parameters}"
        raise RunError(f"The search gave a code that the checkers refuse: {why}")
