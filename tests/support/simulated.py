"""A cluster that exists only as a clock, under the real coordinator and catalog.

Its searches are made up: a unit says how long it takes, and takes no time. Everything between them
and the catalog is the product's own code, and the processor time that it uses passes on the clock.
"""

import heapq
import pickle
import time
from collections import deque
from itertools import count
from typing import ClassVar, Literal, NamedTuple
from unittest.mock import patch

from parityforge.search.candidates.plan import ranges_after
from parityforge.search.plan import Outcome, Plan, Report, Unit
from parityforge.search.spec import Spec
from parityforge.workers import coordinator, pace
from parityforge.workers.bundles import is_bundle, walk
from parityforge.workers.engine import Reply
from parityforge.workers.ray.engine import RayEngine
from parityforge.workers.runner import Runner


class Costs(NamedTuple):
    """Ray's seconds for a job: on the head, where jobs pass in turn, and on a worker."""

    head: float
    worker: float


class MadeUpSpec(Spec):
    """So many units, numbered in the order of the walk, of 0.5 to 1.5 seconds each."""

    family: ClassVar[str] = "made-up"

    shape: Literal["attempts", "tree", "ranges"]
    """As a local search, an exhaustive one, or a plug-in."""
    size: int

    def plan(self):
        return MadeUpPlan(self)


def _noise(number):
    """Spread evenly between 0 and 1."""
    return number * 0.6180339887498949 % 1


class MadeUpPlan(Plan):
    """A task is a range of units. One in 100 has a result, or all do, as a plug-in's."""

    version, space = "made-up-1", "the numbers below the size"

    def __init__(self, spec):
        self.shape, self.size = spec.shape, spec.size
        self.spacing = 1 if spec.shape == "ranges" else 100

    def units(self):
        if self.shape == "attempts":
            return (Unit([number, number + 1]) for number in range(self.size))
        return iter([Unit([0, self.size], 1.0)])

    def work(self, task, pulse):
        start, stop = task
        result = None if start % self.spacing else [start, start + self.spacing]
        if start + 1 == stop:
            return Outcome(result)
        if self.shape == "ranges":
            return Outcome(result, ranges_after(start, start + 1, stop))
        # Branches differ widely in size, and their shares do not know it.
        cuts = (
            start + 1 + int((stop - start - 1) * _noise(start * step) ** 2) for step in (1, 3, 7)
        )
        ends = sorted({start + 1, *cuts, stop})
        share = (stop - start - 1) / (stop - start) / (len(ends) - 1)
        return Outcome(result, [Unit(ends[at : at + 2], share) for at in range(len(ends) - 1)])

    def work_through(self, task):
        """The outcome of all the units of a range that is shorter than 100."""
        start, stop = task
        first = start + -start % self.spacing
        return Outcome([first, max(stop, first + self.spacing)] if first < stop else None)

    def new_tally(self):
        return {"next": 0, "in_order": True}

    def absorb(self, tally, result):
        tally["in_order"] &= result[0] == tally["next"]
        tally["next"] = result[1]
        return ()

    def merge(self, earlier, later):
        is_merged = self.shape == "ranges" and earlier[1] == later[0]
        return [earlier[0], later[1]] if is_merged else None

    def accepts(self, parameters):
        return False

    def report(self, tally, ending):
        return Report("", details={"exact": tally["in_order"] and tally["next"] >= self.size})


class SimulatedEngine(RayEngine):
    """It stands in for the module ``time`` too. If ``is_charged``, the coordinator takes time."""

    def __init__(self, plan, workers, costs, is_charged=True):
        super().__init__(None)
        self._cpus, self._waiting, self._idle = workers, False, workers
        self._plan, self._costs, self._is_charged = plan, costs, is_charged
        self._events, self._order, self._queue, self._replies = [], count(), deque(), deque()
        self._now = self._head_is_free = 0.0
        self._left_at = time.process_time()
        self.jobs, self.work, self.coordinator_seconds = 0, 0.0, 0.0

    def start(self):
        self._left_at = time.process_time()

    def monotonic(self):
        if self._is_charged:
            used, self._left_at = time.process_time() - self._left_at, time.process_time()
            self._now += used
            self.coordinator_seconds += used
        return self._now

    def submit(self, job):
        message = pickle.dumps(job)
        self._run_until(self.monotonic())
        self._pass_head(self._now, self._arrive, message)
        self._left_at = time.process_time()

    def collect(self, timeout):
        self._run_until(self.monotonic())
        end = self._now + timeout
        while not self._replies and self._now < end:
            self._now = min(end, self._events[0][0]) if self._events else end
            self._run_until(self._now)
        self._left_at = time.process_time()
        return [pickle.loads(self._replies.popleft()) for _ in range(min(1000, len(self._replies)))]

    def _run_until(self, moment):
        while self._events and self._events[0][0] <= moment:
            when, _, action, message = heapq.heappop(self._events)
            action(when, message)

    def _pass_head(self, when, action, message):
        self._head_is_free = max(when, self._head_is_free) + self._costs.head / 2
        heapq.heappush(self._events, (self._head_is_free, next(self._order), action, message))

    def _arrive(self, when, message):
        self._queue.append(message)
        self._begin(when)

    def _begin(self, when):
        if self._idle and self._queue:
            self._idle -= 1
            reply = self._do(pickle.loads(self._queue.popleft()))
            self.jobs, self.work = self.jobs + 1, self.work + reply.core_seconds
            end = when + self._costs.worker + reply.core_seconds
            heapq.heappush(self._events, (end, next(self._order), self._end, pickle.dumps(reply)))

    def _end(self, when, message):
        self._idle += 1
        self._pass_head(when, lambda _, reply: self._replies.append(reply), message)
        self._begin(when)

    def _do(self, job):
        seconds, units = 0.0, 0

        def work(task):
            """To save real time, a short range that the job would finish is done in one step."""
            nonlocal seconds, units
            size = task[1] - task[0]
            if 1 < size < min(job.seconds / 8, job.seconds - seconds, 100):
                seconds, units = seconds + size, units + size
                return self._plan.work_through(task)
            seconds, units = seconds + 0.5 + _noise(task[0] * 11), units + 1
            return self._plan.work(task, None)

        if job.sample_seconds is not None:
            outcome = Outcome()
        elif is_bundle(job.task):
            outcome, _ = walk(
                job.task, self._plan, work, lambda: seconds / (job.seconds or seconds)
            )
        else:
            outcome = work(job.task)
        return Reply(job.ticket, "done", outcome, core_seconds=seconds, units=units)


def simulate(spec, engine, catalog):
    """The run, which is watched as the command line watches it."""
    with (
        patch.object(coordinator, "time", engine),
        patch.object(pace, "time", engine),
        Runner(catalog, "inline", None, None, lambda run: None) as runner,
    ):
        runner.engine = engine
        return runner.search(spec, fresh=True)
