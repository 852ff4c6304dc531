"""The plan of a search over all linear partitioned codes.

Each number of spare symbols, n - k, has one shape for each split into l and r. A code gives one
with a spare symbol more: take a smaller message, or add a cell that C0 covers freely. So a code is
the best once every shape with a spare symbol less is refuted. Adding a cell puts a word of weight 1
in C, so the solvers, which ask C itself for distance d1, must refute every smaller number.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import count, islice

from parityforge.algebra.field import Field
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.partitioned.bounds.upper import meets_linear_program
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Shape
from parityforge.search.partitioned import exhaustive, model
from parityforge.search.partitioned.assembly import warm_up
from parityforge.search.partitioned.constructed.first_answer import construct
from parityforge.search.partitioned.local import descent
from parityforge.search.partitioned.local import search as local
from parityforge.search.partitioned.question import Question, rank
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit, steady
from parityforge.search.quasi_twisted import search as quasi_twisted
from parityforge.search.spec import Method

_SPARES = 48
"""How far from the bound shapes are tried."""
_ROUNDS = 12
_SHORT = 150
_LONG_ROUNDS = 1
"""Without a time limit, a word that cannot be `_SHORT` gets so many rounds, of descent alone."""
_SOLVER_EFFORTS = (4, 16, 48)
_AUTO_ROWS = 2**12
"""``auto`` goes on to an exhaustive search where a row of G0 has at most this many values."""

_METHODS = {"exhaustive": exhaustive, "local": local, "cp": model, "ilp": model}


class LinearPlan(Plan):
    """With ``endless``, the rounds of search go on until the time limit."""

    def __init__(self, question: Question, method: Method, seed: int, endless: bool) -> None:
        self._asked, self._method, self._seed, self._endless = question, method, seed, endless
        self._constructs = method in ("auto", "local")
        self._is_classical = self._constructs and descent.is_classical(question.demand)
        self.version = "descent-2" if self._constructs else "ladder-1"
        if self._is_classical:
            self.version = "classical-1"
        self._field = Field.of(question.demand.order)
        self._kind = "linear partitioned"
        self._searched = question
        self.space = f"all {question.codes(self._kind)}"
        if method in ("cp", "ilp"):
            self._searched = replace(question, demand=question.demand._replace(pure=True))
            self._kind = "pure linear partitioned"
            self.space = (
                f"the {question.codes(self._kind)}: those whose C itself has distance at least "
                f"{question.demand.d1}, not those in which d1 exceeds a smaller distance of C"
            )
        elif method == "local":
            self.space += (
                "; the local search leaves out those in which d1 exceeds a smaller distance of C, "
                "so only a bound on all of them exhausts it"
            )
        self.default_time_limit = 60 if method == "auto" else 600
        spares = range(question.length) if question.length else count()
        lowest = next((spare for spare in spares if self._searched.shapes(spare)), None)
        self._spares = range(0) if lowest is None else range(lowest, lowest + _SPARES)
        if not self._constructs and lowest is not None:
            self._require_reach(self._searched.shapes(lowest))

    def _require_reach(self, shapes: list[Shape]) -> None:
        method = _METHODS[self._method]
        if not any(method.reaches(shape, self._searched.demand) for shape in shapes):
            raise InputError(
                f"An [n,k,l] = {shapes[0]} code is past the limit of the method {self._method}: "
                f"{method.LIMIT}."
            )

    def units(self) -> Iterator[Unit]:
        return map(Unit, self._schedule() if self._spares else ())

    def _schedule(self) -> Iterator[JsonObject]:
        if self._method in ("cp", "ilp"):
            for effort in _SOLVER_EFFORTS:
                yield from self._tasks(self._method, effort)
        elif self._method == "exhaustive":
            yield from self._tasks("exhaustive", 0)
        else:
            yield {"method": "algebraic"}
            rounds, is_short = count(), self._asked.size(self._spares[0])[0] <= _SHORT
            for number in islice(rounds, _ROUNDS if is_short else _LONG_ROUNDS):
                yield from self._round(number, with_local=is_short)
            if self._method == "auto":
                for task in reversed(list(self._tasks("exhaustive", 0))):
                    length, _, masking = task["shape"]
                    if self._field.order ** (length - masking) <= _AUTO_ROWS:
                        yield task
            if self._endless and any(self._round(0, with_local=True)):
                for number in rounds:
                    for task in self._round(number, with_local=True):
                        yield task | {"past_table": True} if self._is_classical else task

    @cached_property
    def _first(self) -> Json:
        """The constructed answer, as a unit's result."""
        return self._constructed(steady)

    @cached_property
    def _tabulated_spare(self) -> int | None:
        """Only a run with a time limit searches past Brouwer's table."""
        return descent.tabulated_spare(self._asked)

    def _constructed(self, pulse: Pulse) -> Json:
        return _found(construct(self._asked, pulse) if self._constructs else None).result

    def _round(self, number: int, with_local: bool) -> Iterator[JsonObject]:
        """The descent, and then the local search where H and G0 must suit each other."""
        spare, demand = self._first and self._spare(self._first["shape"]), self._asked.demand
        if spare and descent.reaches(self._asked, spare):
            yield {"method": "descent", "below": spare, "setting": number}
        if with_local and (min(demand.d1, demand.d0) > 1 or demand.order > 2):
            for task in self._tasks("local", number):
                if spare is None or self._spare(task["shape"]) < spare:
                    yield task

    def _tasks(self, method: str, setting: int) -> Iterator[JsonObject]:
        """One for each shape that the method reaches, from the bound upward."""
        for spare in self._spares:
            for shape in self._searched.shapes(spare):
                if _METHODS[method].reaches(shape, self._searched.demand):
                    yield {"method": method, "shape": list(shape), "setting": setting}

    def wants(self, tally: Tally, task: Json) -> bool:
        best, known = self._best_spare(tally), self._tabulated_spare
        is_search = task["method"] in ("descent", "local") and "past_table" not in task
        if is_search and best is not None and known is not None and best <= known:
            return False
        if "shape" not in task:
            return True
        spare = self._spare(task["shape"])
        return (best is None or spare < best) and (
            spare >= self._floor(tally) and task["shape"] not in tally["refuted"]
        )

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        demand = self._searched.demand
        if task["method"] == "algebraic":
            return Outcome(self._constructed(pulse))
        if task["method"] == "descent":
            seed, past_table = (self._seed, task["setting"]), "past_table" in task
            return _found(descent.search(self._asked, task["below"], seed, past_table, pulse))
        shape = Shape(*task["shape"])
        if not meets_linear_program(shape, demand):
            return Outcome({"refuted": task["shape"]})
        if task["method"] == "local":
            return _found(local.search(shape, demand, self._seed, task["setting"], pulse))
        if task["method"] == "exhaustive":
            code, branches = exhaustive.search(shape, demand, task.get("branch", [0]), pulse)
            rest = [Unit(task | {"branch": branch}) for branch in branches]
            return _found(code) if code else Outcome({"shape": shape, "split": len(rest)}, rest)
        code, proven = model.solve(
            shape, demand, task["method"], task["setting"], self._seed, pulse
        )
        return Outcome({"refuted": task["shape"]}) if proven else _found(code)

    def new_tally(self) -> Tally:
        return {"best": None, "refuted": [], "branches": {}}

    def absorb(self, tally: Tally, result: Json) -> Iterable[PartitionedCode]:
        if "code" in result:
            best = self._best_spare(tally)
            if best is None or self._spare(result["shape"]) < best:
                tally["best"] = result
        elif "refuted" in result:
            tally["refuted"].append(result["refuted"])
        else:
            key = str(Shape(*result["shape"]))
            tally["branches"][key] = tally["branches"].get(key, 1) - 1 + result["split"]
            if tally["branches"][key] == 0:
                tally["refuted"].append(list(result["shape"]))
        return ()

    def _spare(self, shape: list[int]) -> int:
        return self._asked.spare(self._asked.answer(Shape(*shape)))

    def _best_spare(self, tally: Tally) -> int | None:
        return self._spare(tally["best"]["shape"]) if tally["best"] else None

    def _floor(self, tally: Tally) -> int:
        """It is proven that no code in the space has fewer spare symbols."""
        question, floor = self._searched, self._searched.spare(self._searched.bound.value)
        for spare in sorted(set(map(self._spare, tally["refuted"]))):
            follows = spare == floor if question.demand.pure else spare >= floor
            if follows and all(list(shape) in tally["refuted"] for shape in question.shapes(spare)):
                floor = spare + 1
        return floor

    def is_settled(self, tally: Tally) -> bool:
        best, floor = self._best_spare(tally), self._floor(tally)
        return self._asked.size(floor)[1] < 1 if best is None else floor >= best

    def harvest(self, tally: Tally) -> Iterable[PartitionedCode]:
        best = tally["best"] or self._first
        return [PartitionedCode.from_definition(best["code"], self._field)] if best else []

    def accepts(self, parameters: JsonObject) -> bool:
        return self._asked.accepts(parameters)

    def rank(self, parameters: JsonObject) -> tuple[int, ...]:
        return rank(parameters)

    def report(self, tally: Tally, ending: Ending) -> Report:
        exhausted = ending != "partial" and self.is_settled(tally)
        best = tally["best"] or self._first
        shape = best and Shape(*best["shape"])
        summary = self._asked.finding(shape, exhausted, self._kind)
        return Report(summary, exhausted, self._asked.details(shape))

    def prepare(self, pulse: Pulse) -> None:
        self._first = self._constructed(pulse)

    def warm_up(self) -> None:
        warm_up(self._field)
        known = self._tabulated_spare
        is_done = known is not None and self._first and self._spare(self._first["shape"]) <= known
        if self._is_classical and (self._endless or not is_done):
            quasi_twisted.warm_up(self._field)


def _found(code: PartitionedCode | None) -> Outcome:
    return Outcome(code and {"shape": list(code.shape), "code": code.definition()})
