"""The disks that are read to rebuild each single disk of an array.

The plan follows from the code's definition alone, by searches whose work is counted and not timed.
So the parameters, the shards and every export have the same one, also for a code stored long ago.

Each search runs only for the disks that those before it leave in doubt, and changes the plan only
to read fewer disks:

1. the rows of H, and then those of its systematic form;
2. a short walk over the sets of unread disks, which settles a code with few parities;
3. the distance checker, which finds the local groups of a wide code;
4. a longer walk.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import rank
from parityforge.base.content import Json, JsonObject
from parityforge.checkers.erasure.light_checks import checks_without, light_checks
from parityforge.checkers.erasure.reads import QUICK, THOROUGH, fewest_reads
from parityforge.constructions.array_code import (
    ArrayCode,
    binary_form,
    cells_of,
    data_disks,
    parity_disks,
    systematic_check,
)

_CHECKER_SECONDS = 1.0
_MOST_CHECKER_WORK = 1 << 27
"""Of r^3 n, for the eliminations that the distance checker makes whatever its effort."""


@dataclass(frozen=True)
class RepairPlan:
    """How each disk is rebuilt when it alone is lost."""

    sources: tuple[tuple[int, ...] | None, ...]
    """For each disk, the others that are read; None if its loss is fatal."""
    floors: tuple[int, ...]
    """For each disk, a proven lower bound on the reads (within its rack, if it is kept there)."""

    def reads(self, disks: Iterable[int], floor: int = 0) -> Json:
        """The most that any of these disks reads, or None if the loss of one is fatal.

        Unless it is proven that fewer will not do, this is the upper of two bounds. ``floor`` is a
        lower bound that the caller has proven.
        """
        lower, upper = floor, 0
        for disk in disks:
            if (sources := self.sources[disk]) is None:
                return None
            lower, upper = max(lower, self.floors[disk]), max(upper, len(sources))
        return upper if lower >= upper else {"lower": lower, "upper": upper}


def repair_plan(code: ArrayCode, *, hurried: bool = False) -> RepairPlan:
    """The code's plan, which is made once and kept with it.

    If ``hurried``, one that is not yet made skips the longer walk, may read more, and is not kept.

    >>> from parityforge.constructions.array.code import MatrixArrayCode
    >>> code = MatrixArrayCode.from_check([[1, 1, 1, 1, 1, 0], [1, 1, 0, 0, 0, 1]], rows=1)
    >>> repair_plan(code).sources
    ((1, 5), (0, 5), (3, 4, 5), (2, 4, 5), (2, 3, 5), (0, 1))
    """
    kept = vars(code)
    if "_repair_plan" in kept:
        plan: RepairPlan = kept["_repair_plan"]
        return plan
    check, everywhere = code.matrix("H"), set(range(code.length))
    planner = _Planner(code)
    for rack in _racks(code):
        outside = cells_of(code, everywhere.difference(rack)).tolist()
        planner.plan(rack, checks_without(check, outside, code.field), rack, hurried)
    unplanned = [disk for disk, sources in enumerate(planner.sources) if sources is None]
    planner.plan(unplanned, check, range(code.length), hurried)
    plan = RepairPlan(tuple(planner.sources), tuple(planner.floors))
    if not hurried:
        kept["_repair_plan"] = plan
    return plan


def repair_figures(
    code: ArrayCode, fatal: int | None = None, *, hurried: bool = False
) -> JsonObject:
    """The parameters ``repair_reads``, of the worst data disk, and ``repair_reads_all``, of any.

    Each is None if such a disk cannot be rebuilt. ``fatal`` is the count of fatal losses of r
    disks, if known. It gives a lower bound: any r disks that a repair leaves unread are fatal.

    >>> from parityforge.constructions.rc.published import rc
    >>> repair_figures(rc(5))
    {'repair_reads': 5, 'repair_reads_all': 9}
    """
    floor = 0
    if fatal is not None and code.redundancy:
        unread = max(n for n in range(code.length) if comb(n, code.redundancy) <= fatal)
        floor = code.length - 1 - unread
    plan = repair_plan(code, hurried=hurried or fatal == 0)  # In an MDS code the floor is reached.
    if fatal == 0 and plan.reads(range(code.length), floor) != floor:
        plan = repair_plan(code, hurried=hurried)
    return {
        "repair_reads": plan.reads(data_disks(code), floor),
        "repair_reads_all": plan.reads(range(code.length), floor),
    }


def _racks(code: ArrayCode) -> list[range]:
    if (size := code.repair_rack_size) is None:
        return []
    return [range(start, min(start + size, code.length)) for start in range(0, code.length, size)]


class _Planner:
    """A plan in the making."""

    def __init__(self, code: ArrayCode) -> None:
        self._code = code
        self.sources: list[tuple[int, ...] | None] = [None] * code.length
        self.floors = [0] * code.length

    def plan(self, disks: Iterable[int], check: Matrix, within: range, hurried: bool) -> None:
        """Plan those of the disks that these checks rebuild. They are all the checks ``within``."""
        code = self._code
        if code.rows == 1:
            goals = {disk for disk in disks if check[:, disk].any()}
        else:
            goals = {disk for disk in disks if rank(check[:, cells_of(code, [disk])]) == code.rows}
        if not goals:
            return
        if code.rows == 1:
            for matrix in (code.matrix("H"), systematic_check(code)):
                for row in matrix:
                    covered = np.flatnonzero(row).tolist()
                    if covered[0] in within and covered[-1] in within:
                        self._offer(goals, covered)
        if code.family == "reed-solomon":  # It is MDS, so no search is needed.
            self._raise_floors(goals, code.length - code.redundancy)
        self._walk(check, goals, QUICK)
        is_small = len(check) ** 3 * code.length <= _MOST_CHECKER_WORK
        if self._in_doubt(goals) and code.rows == 1 and is_small:
            self._ask_checker(check, goals)
        if not hurried and self._walk(check, goals.intersection(data_disks(code)), THOROUGH):
            self._walk(check, goals, THOROUGH // 4)

    def _ask_checker(self, check: Matrix, goals: set[int]) -> None:
        uncovered = set(goals)
        for covered, least_weight in light_checks(check, self._code.field, _CHECKER_SECONDS):
            self._raise_floors(uncovered, least_weight - 1)
            self._offer(goals, covered)
            uncovered.difference_update(covered)
            if not self._in_doubt(goals):
                return

    def _walk(self, check: Matrix, goals: set[int], work: int) -> bool:
        """Whether the reads of all the goals are now proven to be the fewest."""
        if not (disks := self._in_doubt(goals)):
            return True
        code = self._code
        each = [[disk] for disk in disks]
        found, ended = fewest_reads(*binary_form(code, check), each, parity_disks(code), work)
        assert found is not None
        for disk, sources in zip(disks, found, strict=True):
            self._offer({disk}, [disk, *sources])
            if ended:
                self.floors[disk] = len(sources)
        return ended

    def _in_doubt(self, goals: set[int]) -> list[int]:
        return [disk for disk in sorted(goals) if self._reads(disk) > self.floors[disk]]

    def _reads(self, disk: int) -> int:
        sources = self.sources[disk]
        return self._code.length if sources is None else len(sources)

    def _offer(self, goals: set[int], covered: list[int]) -> None:
        """Rebuild each goal that is covered from the others that are, if that reads fewer."""
        for disk in goals.intersection(covered):
            if len(covered) - 1 < self._reads(disk):
                self.sources[disk] = tuple(other for other in covered if other != disk)

    def _raise_floors(self, disks: Iterable[int], reads: int) -> None:
        for disk in disks:
            self.floors[disk] = max(self.floors[disk], reads)
