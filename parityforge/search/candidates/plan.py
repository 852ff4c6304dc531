"""The plan of a user's search. A unit is a range of indices, and its worker checks them all.

Nothing tells what a candidate costs, so a unit alone among ours reads the clock, and stops after a
second. Where the ranges are cut changes no result: survivors are absorbed by index.
"""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import index as whole_number
from random import Random
from statistics import fmean, stdev
from typing import ClassVar, Protocol

from parityforge.base.command_line import command_line
from parityforge.base.compiling import working_time
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.checkers.distance.minimum import minimum_distance
from parityforge.constructions.code import Code
from parityforge.search.candidates.blame import blame, blaming
from parityforge.search.candidates.source import Source, source_of
from parityforge.search.candidates.trial import Candidates, Survivor, Trial
from parityforge.search.plan import (
    Ending,
    Estimate,
    Outcome,
    Plan,
    PluginError,
    Pulse,
    Report,
    Stopped,
    Tally,
    Unit,
)

UNIT_SECONDS = 1.0
_MOST_SURVIVORS = 200
_MOST_RANGES = 30
_SAMPLE_SECONDS = 2.0
_NOT_OF_THE_SPACE = ("all", "limit", "only", "seed", "time_limit")


class Asked(Candidates, Protocol):
    """A `CandidateSpec`."""

    family: ClassVar[str]
    all: bool
    limit: int | None
    only: int | None
    time_limit: float | None

    def arguments(self) -> JsonObject: ...


class CandidatePlan(Plan):
    """A task is ``[start, stop]``, where None is no end. A result counts and lists survivors.

    The tally has the ids of the codes kept. If only the best are, it has those survivors whole.
    """

    def __init__(self, spec: Asked, is_ranked: bool) -> None:
        self._spec = spec
        with blaming("size()"):
            self._size = _number_or_none(spec.size(), "size")
        with blaming("least_distance()"):
            self._least = _number_or_none(spec.least_distance(), "least_distance")
        self._trial = Trial(spec, self._least)
        self._start, self._stop = 0, self._size
        if spec.only is not None:
            if self._size is not None and spec.only >= self._size:
                raise InputError(f"There is no candidate {spec.only}: there are {self._size:,}.")
            self._start, self._stop = spec.only, spec.only + 1
        if spec.all and self._stop is None and spec.time_limit is None:
            raise InputError(
                f"The candidates of {spec.family} have no end, so --all needs --time-limit."
            )
        self._keeps_best = spec.all and is_ranked
        self._most = spec.limit or (None if spec.all and not is_ranked else 1)

    @cached_property
    def _source(self) -> Source:
        return source_of(type(self._spec))

    @cached_property
    def version(self) -> str:  # type: ignore[override]
        return f"candidates-1 {self._source.hash}"

    @cached_property
    def plugin(self) -> JsonObject:  # type: ignore[override]
        return {"name": self._source.name, "hash": self._source.hash}

    @cached_property
    def parcel(self) -> bytes:  # type: ignore[override]
        return pickle.dumps(self._source)

    @cached_property
    def space(self) -> str:  # type: ignore[override]
        spec = self._spec
        own = {key: v for key, v in spec.arguments().items() if key not in _NOT_OF_THE_SPACE}
        which = "the endless candidates"
        if spec.only is not None:
            which = f"candidate {spec.only}"
        elif self._size is not None:
            which = f"the {counted(self._size, 'candidate')}"
        search = command_line(spec.family, own).removeprefix("parityforge ")
        return f"{which} of {search}, with seed {spec.seed} and source {self._source.hash[:12]}"

    def units(self) -> Iterator[Unit]:
        if self._start != self._stop:
            yield Unit([self._start, self._stop], 0.0 if self._stop is None else 1.0)

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        start, stop = task
        survivors: list[Survivor] = []
        enough = _MOST_SURVIVORS if self._spec.all else min(self._most or 1, _MOST_SURVIVORS)
        index, deadline = start, working_time() + UNIT_SECONDS
        while index != stop and len(survivors) < enough:
            pulse()
            try:
                survivor = self._try(index, pulse)
            except PluginError:
                if index == start:
                    raise
                break  # Those before it count first: the search may be over before it.
            if survivor is not None:
                survivors.append(survivor)
            index += 1
            if working_time() >= deadline:
                break
        kept = _best(survivors, self._most) if self._keeps_best else survivors
        result = {"start": start, "tried": index - start, "count": len(survivors), "kept": kept}
        return Outcome(result, ranges_after(start, index, stop))

    def _try(self, index: int, pulse: Pulse) -> Survivor | None:
        try:
            return self._trial.survivor(index, pulse)
        except Stopped:
            raise
        except (Exception, SystemExit) as error:
            raise blame(f"Candidate {index}", error, f"; `--only {index}` repeats it") from error

    def new_tally(self) -> Tally:
        return {"tried": 0, "count": 0, "ids": [], "best": [], "first": None}

    def absorb(self, tally: Tally, result: Json) -> Iterable[Code]:
        survivors = [Survivor(*each) for each in result["kept"]]
        tried, count, codes = result["tried"], result["count"], []
        if self._keeps_best:
            tally["best"] = _best(
                [*(Survivor(*each) for each in tally["best"]), *survivors], self._most
            )
            survivors = []
        for place, survivor in enumerate(survivors, start=1):
            if tally["first"] is None:
                tally["first"] = survivor.place
            if self._most is None:
                codes.append(survivor.code())
            elif len(tally["ids"]) < self._most and survivor.id not in tally["ids"]:
                tally["ids"].append(survivor.id)
                codes.append(survivor.code())
            if self.is_settled(tally):
                tried, count = survivor.place + 1 - result["start"], place
                break
        tally["tried"] += tried
        tally["count"] += count
        return codes

    def merge(self, earlier: Json, later: Json) -> Json:
        if earlier["count"]:
            return None
        return later | {"start": earlier["start"], "tried": earlier["tried"] + later["tried"]}

    def is_settled(self, tally: Tally) -> bool:
        return not self._spec.all and len(tally["ids"]) == self._most

    def harvest(self, tally: Tally) -> Iterable[Code]:
        return [Survivor(*each).code() for each in tally["best"]]

    def accepts(self, parameters: JsonObject) -> bool:
        with blaming("accepts()"):
            return self._trial.accepts(parameters)

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        with blaming("rank()"):
            return self._trial.rank(parameters)

    def report(self, tally: Tally, ending: Ending) -> Report:
        tried, count = tally["tried"], tally["count"]
        verb = "is" if count <= 1 else "are"
        number = f"{count:,}" if count else "none"
        if ending == "covered":
            exactly = f"exactly {number}" if count else number
            summary = f"Of the {counted(tried, 'candidate')}, {exactly} {verb} accepted."
        else:
            summary = f"Of {counted(tried, 'candidate')} tried, {number} {verb} accepted."
        index = tally["best"][0][1] if tally["best"] else tally["first"]
        if index is not None:
            summary += f" The {'best' if tally['best'] else 'first found'} has index {index}."
        if ending != "covered":
            count = {"lower": count, "upper": None}
        details = {"count": count, "tried": tried, "index": index}
        return Report(summary, exhausted=ending == "covered", details=details)

    def warm_up(self) -> None:
        if self._least is not None:
            minimum_distance([[int(row == cell) for cell in range(128)] for row in range(20)])

    def estimate(self, pulse: Pulse) -> Estimate:
        if self._stop is None:
            raise InputError(
                f"The candidates of {self._spec.family} have no end, so no total cost."
            )
        size, chance = self._stop - self._start, Random(self._spec.seed)
        if not size:
            return Estimate(0.0, 0.0, 0)
        costs: list[float] = []
        end = working_time() + _SAMPLE_SECONDS
        while len(costs) < 3 or working_time() < end:
            began = working_time()
            self._try(chance.randrange(self._start, self._stop), pulse)
            costs.append(working_time() - began)
        mean = fmean(costs)
        error = stdev(costs) / mean / len(costs) ** 0.5 if mean else 0.0
        return Estimate(mean * min(size, 10**300) / 3600, error, len(costs))


def _number_or_none(value: int | None, method: str) -> int | None:
    try:
        number = None if value is None else whole_number(value)
    except TypeError:
        number = -1
    if number is not None and number < 0:
        raise InputError(
            f"{method}() must return a whole number from 0 up, or None, not {value!r}."
        )
    return number


def _best(survivors: list[Survivor], most: int | None) -> list[Survivor]:
    """The best different codes, each under its best rank and first index."""
    different: dict[str, Survivor] = {}
    for survivor in sorted(survivors):
        different.setdefault(survivor.id, survivor)
    return list(different.values())[:most]


def ranges_after(start: int, reached: int, stop: int | None) -> list[Unit]:
    """The rest of a range, in ranges that double from the length of the part that is done.

    Early ones are handed out first, and a long one is cut in its turn, so any number of workers
    soon have work near the front.

    >>> [unit.task for unit in ranges_after(0, 10, 100)]
    [[10, 20], [20, 40], [40, 80], [80, 100]]
    """
    ends = [start + (reached - start << step) for step in range(_MOST_RANGES)]
    ends = [end for end in ends if stop is None or end < stop]
    last = stop or start + 2 * (ends[-1] - start)  # An endless range gets the share of one more.
    return [
        Unit([first, end], ((end or last) - first) / (last - start))
        for first, end in zip(ends, [*ends[1:], stop], strict=False)
    ]
