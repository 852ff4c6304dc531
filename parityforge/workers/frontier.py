"""The open units of a run, and the order in which their results count.

A unit's key is its place in a depth-first walk. The i-th first unit has the key (i, 0). Of the
rest of a unit (..., s), the last has the key (..., s + 1) and the j-th before it (..., s, j, 0),
so a chain of checkpoints does not lengthen its keys. A result is absorbed only when no open unit
has a smaller key, which makes a run's result independent of timing.

A unit here may be a bundle of the plan's units, which are neighbours in that walk.
"""

import copy
import heapq
import json
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from parityforge.base.content import JsonObject, canonical_json
from parityforge.db.journal import Checkpoint, Key, OpenUnit
from parityforge.search.plan import Ending, Outcome, Plan, Tally, Unit
from parityforge.workers.bundles import bundle, is_bundle, units_in

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

MAX_WAITING = 10_000
"""With this many results waiting, only the unit that they wait for is handed out."""
_JOBS_PER_MAX_WAITING = 100
"""An engine that holds more jobs than this raises that limit in proportion."""


class Frontier:
    """A checkpoint in motion. Its memory follows the open units, not those done."""

    def __init__(self, plan: Plan, checkpoint: Checkpoint) -> None:
        self.plan = plan
        self.state = checkpoint
        self._open = checkpoint.open_units
        self._order = sorted(self._open)
        self._ready = [key for key in self._order if self._open[key].result is None]
        self._waiting = len(self._order) - len(self._ready)
        self._changed: dict[Key, OpenUnit | None] = {}
        self._roots: Iterator[Unit] | None = islice(plan.units(), checkpoint.roots_drawn, None)
        self._settled = plan.is_settled(checkpoint.tally)
        self._faults: dict[Key, str] = {}

    @property
    def ending(self) -> Ending:
        """How the run would end now."""
        if self._settled:
            return "settled"
        return "covered" if self._roots is None and not self._open else "partial"

    @property
    def fault(self) -> str | None:
        """The error of the unit whose turn it is. One in a later unit may never matter."""
        return None if self._settled or not self._order else self._faults.get(self._order[0])

    def take(self, roots: int = 1, capacity: int = 1) -> tuple[Key, OpenUnit] | None:
        """The first unit that nobody is doing, if there is one to do just now.

        The plan's first units come ``roots`` to a bundle. ``capacity`` is the engine's.
        """
        most_waiting = MAX_WAITING * max(1, capacity / _JOBS_PER_MAX_WAITING)
        for _ in range(1000):
            if self._settled or not (self._ready or self._draw_roots(roots)):
                break
            if self._waiting >= most_waiting and self._ready[0] > self._order[0]:
                break
            key = heapq.heappop(self._ready)
            if key in self._open:
                if self._wants(self._open[key]):
                    return key, self._open[key]
                self._skip(key)
        return None

    def give_back(self, key: Key) -> None:
        """Offer a unit again, after an attempt that came to nothing."""
        heapq.heappush(self._ready, key)

    def fail(self, key: Key, error: str) -> None:
        """Set a unit aside, to become the `fault` in its turn. It stays open for a resume."""
        if key in self._open:
            self._faults[key] = error

    def complete(self, key: Key, outcome: Outcome, bundled: int | None = None) -> None:
        """Record what a unit gave, unless it has been recorded or dropped already.

        If it was done as a bundle, that has done ``bundled`` units.
        """
        unit = self._open.get(key)
        if unit is None or unit.result is not None:
            return
        self.state.units_done += bundled or 1
        left = sum(part.share for part in outcome.rest)
        self.state.share_done += unit.share * max(0.0, 1 - left)
        for index, part in enumerate(outcome.rest, start=1):
            place = (*key[:-1], key[-1] + 1) if index == len(outcome.rest) else (*key, index, 0)
            self._add(place, OpenUnit(part.task, unit.share * part.share))
        if outcome.result is None:
            self._close(key)
        else:
            task = unit.task if bundled is None else bundle([]).task
            self._open[key] = self._changed[key] = OpenUnit(task, 0.0, outcome.result)
            self._waiting += 1

    def absorb(self) -> list["Code"]:
        """Count every result whose turn has come, and return the codes to store."""
        codes: list[Code] = []
        tally = self.state.tally
        while self._order and not self._settled:
            key = self._order[0]
            unit = self._open.get(key)
            if unit is None:
                heapq.heappop(self._order)
            elif unit.result is not None:
                codes += _absorb(self.plan, tally, unit)
                self._settled = self.plan.is_settled(tally)
                self._close(key)
            elif self._wants(unit):
                break
            else:
                self._skip(key)
        return codes

    def take_changes(self) -> tuple[JsonObject, dict[Key, OpenUnit | None]]:
        """The run's counters, and the units that have changed since the last call."""
        changed, self._changed = self._changed, {}
        if len(self._order) > 2 * len(self._open) + 1000:
            self._order = sorted(self._open)
        names = ("tally", "roots_drawn", "units_done", "seconds")
        return {name: getattr(self.state, name) for name in names}, changed

    def _wants(self, unit: OpenUnit) -> bool:
        return any(self.plan.wants(self.state.tally, task) for task, _ in units_in(unit.task))

    def _draw_roots(self, most: int) -> bool:
        roots = list(islice(self._roots or (), most))
        if not roots:
            self._roots = None
            return False
        root = roots[0] if len(roots) == 1 else bundle(roots)
        task = json.loads(canonical_json(root.task))
        self._add((self.state.roots_drawn, 0), OpenUnit(task, float(root.share)))
        self.state.roots_drawn += len(roots)
        return True

    def _add(self, key: Key, unit: OpenUnit) -> None:
        self._open[key] = self._changed[key] = unit
        heapq.heappush(self._order, key)
        heapq.heappush(self._ready, key)

    def _skip(self, key: Key) -> None:
        self.state.share_done += self._open[key].share
        self._close(key)

    def _close(self, key: Key) -> None:
        self._waiting -= self._open.pop(key).result is not None
        self._changed[key] = None


def _absorb(plan: Plan, tally: Tally, unit: OpenUnit) -> list["Code"]:
    """Add the results of a unit that is done, as far as they are wanted, and return their codes."""
    codes: list[Code] = []
    for task, result in unit.result if is_bundle(unit.task) else [(unit.task, unit.result)]:
        if not plan.is_settled(tally) and plan.wants(tally, task):
            codes += plan.absorb(tally, result)
    return codes


def everything_so_far(plan: Plan, checkpoint: Checkpoint) -> tuple[Tally, list["Code"]]:
    """A copy of the tally with the waiting results in it too, and their codes."""
    tally = copy.deepcopy(checkpoint.tally)
    codes: list[Code] = []
    for _, unit in sorted(checkpoint.open_units.items()):
        if unit.result is not None:
            codes += _absorb(plan, tally, unit)
    return tally, codes


def best_so_far(plan: Plan, checkpoint: Checkpoint) -> tuple[Tally, list["Code"]]:
    """The same, with the best codes of that tally: all that a run stores when it stops."""
    tally, codes = everything_so_far(plan, checkpoint)
    return tally, [*codes, *plan.harvest(tally)]
