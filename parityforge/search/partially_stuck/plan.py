"""The search for the most messages, as tries at each pair of ranks that could beat the best code.

The tries come in rounds of growing effort. The first round begins at the most messages, so that an
easy optimum ends the run at once. Later rounds begin just above the best code so far.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

from parityforge.algebra.field import Field
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.wording import count_text
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.partially_stuck.bounds import partially_stuck_bounds
from parityforge.constructions.partially_stuck.code import PartiallyStuckCode
from parityforge.constructions.partially_stuck.published import partially_stuck_bch
from parityforge.search.partially_stuck.goal import Goal, Target
from parityforge.search.partially_stuck.program import solve
from parityforge.search.partially_stuck.walks import Finding, exhaust, sample
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit, steady
from parityforge.search.spec import Method

_STEPS = (10**6, 10**7, 5 * 10**7, 2 * 10**8)
"""The steps of a try in each round; the last serves all later rounds."""
_SOLVER_EFFORTS = (1, 4, 16, 32)


class PartiallyStuckPlan(Plan):
    """A task is ``{"way", "target", "round"}``, and for a paused walk ``"paused"``."""

    version = "ranks-1"

    def __init__(self, goal: Goal, targets: list[Target], method: Method, seed: int) -> None:
        self._goal, self._targets, self._method, self._seed = goal, targets, method, seed
        self._scheme = "Construction 1" if self._goal.strength else "all-one-vector"
        self.space = (
            f"{self._scheme} codes of length {goal.length} over GF({goal.field}) with "
            f"u = {goal.stuck}, t = {goal.errors} and at least two messages"
        )
        self.default_time_limit = None if method == "exhaustive" else 30

    def units(self) -> Iterator[Unit]:
        method = self._method
        if method == "exhaustive":
            for target in self._targets:
                yield _unit("walk", target, len(_STEPS))
        elif self._targets:
            if method in ("auto", "local"):
                yield _unit("bch", self._targets[0], 0)
            for round in count():
                ways: list[str] = ["sample"] if method in ("auto", "local") else [method]
                if method == "auto" and round < len(_STEPS):
                    ways.append("walk")
                for target in reversed(self._targets) if round else self._targets:
                    yield from (_unit(way, target, round) for way in ways)

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        goal, way, target = self._goal, task["way"], Target(*task["target"])
        if way == "bch":
            with suppress(InputError):
                code = partially_stuck_bch(goal.length, goal.field, goal.stuck, goal.errors)
                return Outcome(_result_of(code))
            return Outcome()
        effort = min(task["round"], len(_STEPS) - 1)
        if way == "sample":
            seed = [self._seed, task["round"], *target]
            finding = sample(goal, target, _STEPS[effort], seed, pulse)
        elif way == "walk":
            finding = exhaust(goal, target, _STEPS[effort], task.get("paused", {}), pulse)
        else:
            solver_seed = self._seed + task["round"]
            finding = solve(goal, target, way, _SOLVER_EFFORTS[effort], solver_seed, pulse)
        if finding.paused and self._method == "exhaustive":
            return Outcome(rest=[Unit(task | {"paused": finding.paused}, 1.0)])
        return Outcome(self._result(finding))

    def new_tally(self) -> Tally:
        return {"messages": 0, "code": None, "impossible": []}

    def absorb(self, tally: Tally, result: Json) -> Sequence[PartiallyStuckCode]:
        if "impossible" in result:
            tally["impossible"].append(result["impossible"])
        elif result["messages"] > tally["messages"]:
            tally.update(result)
        return ()

    def wants(self, tally: Tally, task: Json) -> bool:
        return self._is_open(tally, Target(*task["target"]))

    def is_settled(self, tally: Tally) -> bool:
        return not any(self._is_open(tally, target) for target in self._targets)

    def harvest(self, tally: Tally) -> Sequence[PartiallyStuckCode]:
        if tally["code"] is None:
            return ()
        return [PartiallyStuckCode.from_definition(tally["code"], Field.of(self._goal.field))]

    def accepts(self, parameters: JsonObject) -> bool:
        asked = {name: getattr(self._goal, name) for name in ("length", "stuck", "errors")}
        return all(parameters[name] == value for name, value in asked.items())

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        return [-parameters["messages"]]

    def report(self, tally: Tally, ending: Ending) -> Report:
        goal, found = self._goal, tally["messages"]
        most = max(found, goal.most_messages(tally["impossible"]))
        bounds = partially_stuck_bounds(goal.length, goal.field, [1] * goal.stuck, goal.errors)
        packing = min(value for name, value in bounds.items() if name.startswith("sphere"))
        if found:
            summary = f"Found {count_text(found, goal.field)} messages"
        else:
            summary = "Found no code" if most else f"There is no such {self._scheme} code"
        if most > found:
            summary += f"; no {self._scheme} code has more than {count_text(most, goal.field)}"
        elif found:
            summary += f", the most of any {self._scheme} code"
        summary += f". The sphere-packing bound on any code is {count_text(packing, goal.field)}"
        if "gilbert_varshamov" in bounds:
            promised = count_text(bounds["gilbert_varshamov"], goal.field)
            summary += f", and the Gilbert-Varshamov-like bound promises {promised}"
        details = {"messages": found, "most_in_space": most, "bounds": bounds}
        return Report(f"{summary}.", exhausted=most == found, details=details)

    def warm_up(self) -> None:
        goal = Goal(length=8, field=4, stuck=4, errors=1)
        if matrices := sample(goal, Target(3, 4), _STEPS[0], [0], steady).matrices:
            base = LinearCode.from_check(matrices[1], goal.field)
            PartiallyStuckCode(base, goal.stuck, goal.errors, matrices[0]).check()

    def _is_open(self, tally: Tally, target: Target) -> bool:
        better = self._goal.messages(target) > tally["messages"]
        return better and not target.is_within(tally["impossible"])

    def _result(self, finding: Finding) -> JsonObject | None:
        if finding.matrices is None:
            return {"impossible": list(finding.impossible)} if finding.impossible else None
        goal, (h0, check) = self._goal, finding.matrices
        base = LinearCode.from_check(check, goal.field)
        masking = h0 if goal.strength else None
        return _result_of(PartiallyStuckCode(base, goal.stuck, goal.errors, masking))


def _unit(way: str, target: Target, round: int) -> Unit:
    return Unit({"way": way, "target": list(target), "round": round})


def _result_of(code: PartiallyStuckCode) -> JsonObject:
    return {"messages": code.messages, "code": code.definition()}
