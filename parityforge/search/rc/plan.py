"""The plan of a search for a disk code: run seeded chains, and keep the best layout."""

from collections.abc import Iterator, Sequence
from itertools import count

from parityforge.base.content import Json, JsonObject
from parityforge.constructions.code import Code
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit
from parityforge.search.rc.chains import ChainKind

DEFAULT_SECONDS = 60


class ChainPlan(Plan):
    """A unit is a leg of a chain, of whichever kind.

    A result may have a ``layout`` with its ``merit``. The exhaustive and solver methods extend this
    plan with units of their own, whose results may also be ``proven``: the space has none better.
    """

    remark = ""
    """What ends every report."""

    def __init__(self, kind: ChainKind, seed: int, chains: int | None = None) -> None:
        """Without a number of ``chains`` they have no end, and the run has a time limit."""
        self._kind, self._seed, self._chains = kind, seed, chains
        self.version, self.space = kind.version, kind.description
        self.default_time_limit = None if chains else DEFAULT_SECONDS

    def units(self) -> Iterator[Unit]:
        chains = self._chains
        numbers = range(chains) if chains else count()
        return (Unit({"chain": number}, 1 / chains if chains else 0) for number in numbers)

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        best, checkpoint = self._kind.run_leg(self._seed, task, pulse)
        return Outcome(best, [Unit(checkpoint, 0.9)] if checkpoint else [])

    def new_tally(self) -> Tally:
        return {"merit": None, "layout": None, "proven": self._kind.is_empty}

    def absorb(self, tally: Tally, result: Json) -> Sequence[Code]:
        if "merit" in result and (tally["merit"] is None or result["merit"] < tally["merit"]):
            tally.update(merit=result["merit"], layout=result["layout"])
        if result.get("proven"):
            tally["proven"] = True
        return ()

    def is_settled(self, tally: Tally) -> bool:
        merit = tally["merit"]  # A tally of bytes-1 that an earlier release saved has no "proven".
        return tally.get("proven", False) or (merit is not None and self._kind.is_enough(merit))

    def harvest(self, tally: Tally) -> Sequence[Code]:
        is_found = tally["layout"] and self._kind.is_answer(tally["merit"])
        return [self._kind.code(tally["layout"])] if is_found else []

    def accepts(self, parameters: JsonObject) -> bool:
        return self._kind.accepts(parameters)

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        return self._kind.rank(parameters)

    def report(self, tally: Tally, ending: Ending) -> Report:
        kind, merit, proven = self._kind, tally["merit"], self._is_proven(tally, ending)
        details = kind.details(merit) | (kind.layout_details(tally["layout"]) if merit else {})
        return Report(kind.summary(merit, proven) + self.remark, proven, details)

    def warm_up(self) -> None:
        self._kind.warm_up()

    def _is_proven(self, tally: Tally, ending: Ending) -> bool:
        """Whether the space has no better code than the tally's, or no code if that has none."""
        merit = tally["merit"]
        return tally.get("proven", False) or (merit is not None and self._kind.is_best(merit))
