"""Runs in processes of their own, which wait their turn and outlive whoever launched them."""

import pickle
import subprocess
import sys
import threading
from dataclasses import dataclass

from parityforge.base.errors import InputError, ParityforgeError
from parityforge.base.process import interrupt_on_signals, leave
from parityforge.db.catalog import Catalog, store_of
from parityforge.db.journal import Journal, queue_length
from parityforge.db.runs import Run, as_reused
from parityforge.search.registry import address_of, spec_class_at
from parityforge.search.spec import Spec
from parityforge.workers.auto_engine import EngineName, make_engine
from parityforge.workers.ray.engine import child_environment
from parityforge.workers.runner import Runner, earlier_runs, is_done, take_over

MAX_QUEUE = 32
"""Each waiting run is a process, so the queue has an end."""


@dataclass(frozen=True)
class Launcher:
    """Queues runs in a catalog. They work one at a time, each with all the workers."""

    catalog: Catalog
    engine: EngineName = "auto"
    workers: int | None = None
    address: str | None = None

    def __post_init__(self) -> None:
        make_engine(self.engine, self.workers, self.address)  # Refuses bad options now.

    def search(self, spec: Spec, fresh: bool = False) -> Run:
        """Queue a search, or return the run that has completed it."""
        spec = spec._with_codes(lambda id: self.catalog.get(id).code)
        plan = spec.plan()
        for run in [] if fresh else earlier_runs(self.catalog, spec, plan):
            if run.complete:
                return as_reused(self.catalog.run(run.number))
        self._require_room()
        journal = Journal.begin(store_of(self.catalog), spec, plan)
        return self._hand_over(journal, address_of(spec, plan))

    def resume(self, number: int, time_limit: float | None = None, restart: bool = False) -> Run:
        """Queue a run that has stopped."""
        run = self.catalog.run(number)
        if is_done(run, restart):
            return as_reused(run)
        self._require_room()
        journal, spec, plan = take_over(self.catalog, number, time_limit, restart)
        return self._hand_over(journal, address_of(spec, plan), has_limit=time_limit is not None)

    def _require_room(self) -> None:
        if queue_length(store_of(self.catalog)) >= MAX_QUEUE:
            raise InputError(f"The queue is full, with {MAX_QUEUE} runs: wait, or cancel one.")

    def _hand_over(self, journal: Journal, spec_class: str | bytes, has_limit: bool = False) -> Run:
        """A plug-in goes along as this process loaded it, whatever its file holds by now."""
        order = [str(self.catalog.path), journal.number, journal.token, spec_class]
        order += [self.engine, self.workers, self.address, has_limit]
        with journal:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                env=child_environment(),
            )
            threading.Thread(target=process.wait, daemon=True).start()
            assert process.stdin is not None
            with process.stdin as pipe:  # The process begins only once it owns the run.
                journal.enqueue(process.pid)
                pipe.write(pickle.dumps(order))
        return self.catalog.run(journal.number)


def _serve_order() -> int:
    """Coordinate the run that standard input names. However it ends, the catalog tells."""
    path, number, token, spec_class, *options = pickle.load(sys.stdin.buffer)
    engine, workers, address, has_limit = options
    with Catalog(path) as catalog:
        journal = Journal(store_of(catalog), number, token)
        try:
            spec = spec_class_at(spec_class)(**catalog.run(number, with_codes=False).spec)
            plan = spec.plan()
            runner = Runner(catalog, engine, workers, address, progress=None)
        except ParityforgeError as error:
            journal.end({"state": "failed", "error": str(error)}, harvest=None)
            return 1
        try:
            with runner:
                runner.drive(journal, spec, plan, has_limit)
        except (KeyboardInterrupt, ParityforgeError):
            return 1
    return 0


if __name__ == "__main__":
    interrupt_on_signals()
    leave(_serve_order())
