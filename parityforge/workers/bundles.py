"""Bundles: neighbouring units that one job does, so that a large cluster needs few jobs a second.

A worker walks a bundle depth first, as the coordinator would, until its time is up. It returns the
results in that order, and what is left as a few smaller bundles. So the clock decides only how the
units are grouped, and never what a run finds.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from parityforge.base.content import Json
from parityforge.search.plan import Outcome, Plan, Stopped, Unit

_KEY = "bundle of units"
_MOST_PARTS = 16
_GROWTH = 4
_TRIAL = 1 / 8
_LONG = 4
"""After `_TRIAL` of its time, a job ends if its pace says that it needs this many times as long."""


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


def walk(
    task: Json, plan: Plan, work: Callable[[Json], Outcome], time_used: Callable[[], float]
) -> Walked:
    """Do the first unit of a task or bundle, and the next ones until ``time_used`` reaches 1.

    One that looks as if it needed several jobs' time ends early, so that others can help sooner.
    """
    stack = [*reversed(units_in(task))]
    results: list[list[Json]] = []
    units, done, used = 0, 0.0, 0.0
    while stack and used < 1:
        if used > _TRIAL and used > _LONG * done and len(stack) > 1:
            break
        task, share = stack[-1]
        try:
            result, rest = work(task)
        except Exception as error:
            if not units or isinstance(error, Stopped):
                raise
            break  # It will be the first of a job, whose failure then costs no other unit.
        stack.pop()
        own = 1.0
        for part, its_share in reversed(rest):
            stack.append((part, share * its_share))
            own -= its_share
        units, done, used = units + 1, done + share * max(0.0, own), time_used()
        if result is None:
            continue
        if results and (both := plan.merge(results[-1][1], result)) is not None:
            results[-1][1] = both
        else:
            results.append([task, result])
    left = [Unit(*unit) for unit in reversed(stack)]
    return Walked(
        Outcome(results or None, _parts(left, done / used if 0 < used < 1 else done)), units
    )


def _parts(left: list[Unit], one_job: float) -> list[Unit]:
    """Cut what is left into parts that grow from the share that ``one_job`` can do.

    A unit without a share may be of any size, so it begins a part.
    """
    parts: list[list[Unit]] = []
    room = 0.0
    for unit in left:
        if not parts or (not 0 < unit.share < room and len(parts) < _MOST_PARTS):
            room = one_job * _GROWTH ** len(parts)
            parts.append([])
        parts[-1].append(unit)
        room -= unit.share
    return [part[0] if len(part) == 1 else bundle(part) for part in parts]
