"""Bundles: neighbouring units that one job does, so that a large cluster needs few jobs a second.

A worker walks a bundle depth first, as the coordinator would, until its time is up. It returns the
results in that order, and what is left as a few smaller bundles. So the clock decides only how the
units are grouped, and never what a run finds.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from parityforge.base.content import Json
from parityforge.search.plan import Outcome, Stopped, Unit

_KEY = "bundle of units"
_MOST_PARTS = 8
_GROWTH = 4


class Walked(NamedTuple):
    """The outcome of a bundle, whose result lists ``[task, result]``, and the units that it did."""

    outcome: Outcome
    units: int


def bundle(units: Sequence[Unit]) -> Unit:
    """One unit that stands for these. Inside it, shares are parts of the bundle."""
    total = sum(unit.share for unit in units)
    inner = [[task, share / total if total else 1 / len(units)] for task, share in units]
    return Unit({_KEY: inner}, total)


def is_bundle(task: Json) -> bool:
    """Whether a task is a bundle's, and not a plan's own."""
    return isinstance(task, dict) and _KEY in task


def units_in(task: Json) -> Sequence[tuple[Json, float]]:
    """The tasks that a task stands for, each with its share of it."""
    return task[_KEY] if is_bundle(task) else [(task, 1.0)]


def walk(task: Json, work: Callable[[Json], Outcome], has_time: Callable[[], bool]) -> Walked:
    """Do the first unit of a task or bundle, and the next ones while there is time."""
    stack = [Unit(*unit) for unit in reversed(units_in(task))]
    results, units, done = [], 0, 0.0
    while stack and (not units or has_time()):
        task, share = stack[-1]
        try:
            result, rest = work(task)
        except Exception as error:
            if not units or isinstance(error, Stopped):
                raise
            break  # It will be the first of a job, whose failure then costs no other unit.
        stack[-1:] = [Unit(part.task, share * part.share) for part in reversed(rest)]
        units += 1
        done += share * max(0.0, 1 - sum(part.share for part in rest))
        if result is not None:
            results.append([task, result])
    return Walked(Outcome(results or None, _parts(stack[::-1], done)), units)


def _parts(left: list[Unit], done: float) -> list[Unit]:
    """Cut what is left into parts that grow from the size of what was done, going by the shares.

    A unit without a share may be of any size, so it begins a part.
    """
    parts: list[list[Unit]] = []
    room = 0.0
    for unit in left:
        if not parts or (not 0 < unit.share < room and len(parts) < _MOST_PARTS):
            room = done * _GROWTH ** len(parts)
            parts.append([])
        parts[-1].append(unit)
        room -= unit.share
    return [part[0] if len(part) == 1 else bundle(part) for part in parts]
