"""Keeping an engine busy with a frontier's units, through lost workers and failed attempts.

Ray passes only some hundreds of jobs a second. So the more jobs are in flight, the longer each is
made to last, as a bundle of units.
"""

from collections import Counter
from itertools import count
from math import inf
from typing import NamedTuple

from parityforge.base.content import Json, canonical_json
from parityforge.base.errors import RunError
from parityforge.db.journal import Key
from parityforge.search.plan import Estimate, Unit
from parityforge.search.registry import address_of
from parityforge.search.spec import Spec
from parityforge.workers.bundles import bundle, is_bundle, units_in
from parityforge.workers.engine import Engine, Job, Reply, log
from parityforge.workers.forecast import Forecast
from parityforge.workers.frontier import Frontier

MAX_ATTEMPTS = {"error": 3, "lost": 10}
"""Pre-emption is routine, so a unit may lose its worker more often than it may raise."""

JOBS_PER_SECOND = 150
"""What a large cluster's jobs are sized for. Some end early, so more come."""
FEWEST_TO_BUNDLE = 100
"""With fewer jobs in flight, a job is one unit."""
_MOST_ROOTS = 10_000

_tickets = count()


class _Attempt(NamedTuple):
    key: Key
    is_bundle: bool
    seconds: float
    roots: int
    """How many of the plan's first units it has, if it was made of those just now."""


class Dispatcher:
    """A ticket is good for one reply: a duplicate, or one from an earlier run, is dropped."""

    def __init__(self, spec: Spec, frontier: Frontier, engine: Engine, forecast: Forecast) -> None:
        self._forecast = forecast
        self._frontier = frontier
        self._engine = engine
        self._spec_class = address_of(spec, frontier.plan)
        self._arguments = canonical_json(spec.arguments())
        self._in_flight: dict[int, _Attempt | float] = {}
        """For each ticket its unit, or the length of its sample."""
        self._failures: dict[Key, Counter[str]] = {}
        self._root_seconds = inf
        """What one of the plan's first units has lately taken, with all its rest."""

    def fill(self) -> None:
        """Hand out units until the engine has enough."""
        capacity = self._engine.capacity()
        while len(self._in_flight) < capacity:
            if (seconds := self._forecast.sample_due()) is not None:
                self._submit(seconds, None, sample_seconds=seconds)
                continue
            seconds, drawn = self._job_seconds(), self._frontier.state.roots_drawn
            roots = max(1, int(min(seconds / self._root_seconds, _MOST_ROOTS)))
            taken = self._frontier.take(roots, capacity)
            if taken is None:
                return
            key, (task, *_) = taken
            if seconds and not is_bundle(task):
                task = bundle([Unit(task)]).task
            roots = len(units_in(task)) if key[0] >= drawn else 0
            if roots:  # They were counted out to last that long, so they get time to spare.
                seconds *= 1.5
            self._submit(_Attempt(key, is_bundle(task), seconds, roots), task, seconds=seconds)

    def is_waiting(self) -> bool:
        """Whether there are units to do, and no worker to do them."""
        return bool(self._in_flight) and self._engine.is_waiting()

    def gather(self, timeout: float) -> None:
        """Pass the engine's replies to the frontier."""
        idle = not self._in_flight and self._engine.capacity()  # Then units are being skipped.
        for reply in self._engine.collect(0 if idle else timeout):
            attempt = self._in_flight.pop(reply.ticket, None)
            if isinstance(attempt, float):
                cost = reply.outcome.result
                self._forecast.learn(cost and Estimate(*cost), attempt)
            elif attempt is None:
                continue
            elif reply.kind == "done":
                self._complete(attempt, reply)
            elif reply.kind == "fault":
                self._frontier.fail(attempt.key, reply.message)
            else:
                self._retry(attempt.key, reply)

    def _job_seconds(self) -> float:
        """How long a new job should last; 0 for one unit. It ends before the run's time limit."""
        jobs, time_left = len(self._in_flight), self._frontier.state.time_left
        if jobs < FEWEST_TO_BUNDLE:
            return 0.0
        return min(jobs / JOBS_PER_SECOND, inf if time_left is None else time_left / 2)

    def _complete(self, attempt: _Attempt, reply: Reply) -> None:
        self._forecast.work += reply.core_seconds
        self._failures.pop(attempt.key, None)
        bundled = reply.units if attempt.is_bundle else None
        self._frontier.complete(attempt.key, reply.outcome, bundled)
        if attempt.roots and attempt.is_bundle:
            # Roots that left a rest take longer than their job was given.
            total = 2 * attempt.seconds if reply.outcome.rest else reply.core_seconds
            seconds = max(total / attempt.roots, 1e-6)
            earlier = seconds if self._root_seconds == inf else self._root_seconds
            self._root_seconds = 0.9 * earlier + 0.1 * seconds

    def _submit(self, attempt: _Attempt | float, task: Json, **timing: float) -> None:
        job = Job(next(_tickets), self._spec_class, self._arguments, task, **timing)
        self._in_flight[job.ticket] = attempt
        self._engine.submit(job)

    def _retry(self, key: Key, reply: Reply) -> None:
        failures = self._failures.setdefault(key, Counter())
        failures[reply.kind] += 1
        what = "failed" if reply.kind == "error" else "lost its worker"
        if failures[reply.kind] >= MAX_ATTEMPTS[reply.kind]:
            raise RunError(f"A unit {what} {failures[reply.kind]} times: {reply.message}.")
        log.info(f"A unit {what} and is tried again.")
        self._frontier.give_back(key)
