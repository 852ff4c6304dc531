"""What the coordinator asks of an engine, and the doing of one unit, which all engines share."""

import json
import logging
import threading
import time
from abc import ABC, abstractmethod
from functools import lru_cache
from typing import Literal, NamedTuple

from parityforge.base.content import Json, canonical_json
from parityforge.base.errors import ParityforgeError
from parityforge.base.threads import one_core
from parityforge.search.plan import Outcome, Plan, PluginError, Stopped, Unit
from parityforge.search.registry import spec_class_at
from parityforge.workers.bundles import is_bundle, walk

log = logging.getLogger("parityforge")


class Job(NamedTuple):
    """One attempt at one unit. It is all that a worker needs: no file is shared."""

    ticket: int
    spec_class: str | bytes
    """From `address_of`."""
    arguments: str
    task: Json
    sample_seconds: float | None = None
    """If given, the job is no unit, but a sample of the whole search's cost."""
    seconds: float = 0.0
    """How long to go on with the units that follow the first, if its task is a bundle."""


class Reply(NamedTuple):
    """The end of an attempt: its outcome, an error in the unit, or the loss of its worker.

    A ``fault`` is an error in a user's own code, which would only come again.
    """

    ticket: int
    kind: Literal["done", "error", "fault", "lost"]
    outcome: Outcome = Outcome()
    message: str = ""
    core_seconds: float = 0.0
    units: int = 1


class Engine(ABC):
    """Does jobs in any order. A reply may come late or twice; the coordinator sorts that out."""

    def start(self) -> None:  # noqa: B027 (not every engine has something to start)
        """Begin to get ready, without waiting. It may be called again."""

    @abstractmethod
    def capacity(self) -> int:
        """How many jobs to keep in flight: none until the engine is ready."""

    @abstractmethod
    def submit(self, job: Job) -> None:
        """Begin a job."""

    @abstractmethod
    def collect(self, timeout: float) -> list[Reply]:
        """The replies that have come, after waiting up to ``timeout`` seconds for the first."""

    @abstractmethod
    def abandon(self) -> None:
        """Stop every job in flight."""

    def is_waiting(self) -> bool:
        """Whether jobs have to wait until a worker is there and has compiled its kernels."""
        return False

    def expect(self, seconds_left: float | None) -> None:  # noqa: B027 (only a hint)
        """Learn how much longer the run should take, if that is known."""

    def close(self) -> None:
        """Stop, and leave nothing behind."""
        self.abandon()


def do_job(job: Job, stop: threading.Event) -> Reply:
    """Do a unit. Its outcome passes through JSON, as it would on its way through the catalog."""

    def pulse() -> None:
        if stop.is_set():
            raise Stopped

    def work(task: Json) -> Outcome:
        pulse()
        return _through_json(plan_of(job).work(task, pulse))

    def time_used() -> float:
        return (time.monotonic() - started) / job.seconds if job.seconds else 1.0

    began, started, units = time.thread_time(), time.monotonic(), 1
    try:
        with one_core():
            if job.sample_seconds is not None:
                outcome = _through_json(
                    Outcome(plan_of(job).sample_cost(job.sample_seconds, pulse))
                )
            elif is_bundle(job.task):
                outcome, units = walk(job.task, plan_of(job), work, time_used)
            else:
                outcome = work(job.task)
    except Stopped:
        return Reply(job.ticket, "lost", message="it was stopped")
    except PluginError as error:
        return Reply(job.ticket, "fault", message=str(error))
    except Exception as error:
        log.debug("A unit failed.", exc_info=True)
        return Reply(job.ticket, "error", message=describe(error))
    return Reply(job.ticket, "done", outcome, core_seconds=time.thread_time() - began, units=units)


def _through_json(outcome: Outcome) -> Outcome:
    result, rest = json.loads(canonical_json([outcome.result, list(outcome.rest)]))
    return Outcome(result, [Unit(*unit) for unit in rest])


def describe(error: BaseException) -> str:
    """An error on one line, to be quoted in a sentence."""
    kind = "" if isinstance(error, ParityforgeError) else f"{type(error).__name__}: "
    return kind + " ".join(str(error).split())[:500].rstrip(".")


def plan_of(job: Job) -> Plan:
    """The plan that a job belongs to. It is kept from one job to the next, with its tables."""
    return _plan(job.spec_class, job.arguments)


@lru_cache(maxsize=1)
def _plan(spec_class: str | bytes, arguments: str) -> Plan:
    return spec_class_at(spec_class)(**json.loads(arguments)).plan()
