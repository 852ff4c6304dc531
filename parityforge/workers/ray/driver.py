"""The process that talks to Ray: it turns the coordinator's jobs into Ray tasks.

Ray lives apart from the coordinator so that it can start while units already run in-process, be
stopped at any moment, and leave the user's own process, signals and environment alone.

It reads a `Job`, or None to abandon all jobs. It writes a `Reply` or one of ``("cpus", count)``,
``("waiting", flag)``, ``("warning", text)`` and ``("failed", text)``.

At the start of a run, and after the last CPU has left, the driver is waiting: it holds new jobs
back until one task, the probe, has found a free worker and compiled the kernels there.
"""

import json
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from typing import Any

from parityforge.base.errors import RunError
from parityforge.base.version import build
from parityforge.workers.engine import Job, Reply, describe
from parityforge.workers.ray.session import start_ray

_MOST_WARMED = 256
"""On a larger cluster, sending every worker a task to warm up would hold the first units back."""


def run_unit(wanted_build: str, job: tuple[Any, ...], only_warm_up: bool = False) -> Any:
    """The Ray task. It travels by value, so it also runs where parityforge differs or is absent."""
    import socket
    import threading

    import ray

    try:
        from parityforge.base.version import build

        found = f"parityforge {build()}"
    except ImportError:
        found = "no parityforge"
    if found != f"parityforge {wanted_build}":
        node = ray.get_runtime_context().get_node_id()
        return {"node": node, "host": socket.gethostname(), "found": found}

    from concurrent.futures import ThreadPoolExecutor, wait

    from parityforge.workers.engine import Job, do_job, plan_of

    if only_warm_up:
        return plan_of(Job(*job)).warm_up()

    # Ray cancels by interrupting this thread. The unit has another, and stops at its next pulse.
    stop = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        try:
            working = pool.submit(do_job, Job(*job), stop)
            while not wait([working], timeout=0.05).done:
                continue
            return working.result()
        finally:
            stop.set()


class Driver:
    """Relays jobs and replies, and watches which nodes can work."""

    def __init__(self, ray: Any, channel: Connection, workers: int | None) -> None:
        self.ray = ray
        self.channel = channel
        self.workers = workers
        self.cpus = 0
        self.warmed: set[str | bytes] = set()
        self.task = ray.remote(num_cpus=1, max_retries=0)(run_unit)
        self.events: SimpleQueue[Any] = SimpleQueue()
        self.in_flight: dict[int, tuple[Job, Any]] = {}
        self.refused: dict[str, str] = {}
        self.waiting = True
        self.held: list[Job] = []
        self.probe: Any = None

    def serve(self) -> None:
        """Work until the supervisor ends this process."""
        threading.Thread(target=self._listen, daemon=True).start()
        while True:
            self._count_cpus()
            until = time.monotonic() + 1
            while (left := until - time.monotonic()) > 0:
                with suppress(Empty):
                    self._handle(self.events.get(timeout=left))

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                self.events.put(self.channel.recv())

    def _handle(self, event: Any) -> None:
        if event is None:
            for _, reference in self.in_flight.values():
                self.ray.cancel(reference)
            self.in_flight.clear()
            self.held, self.probe = [], None
            self._set_waiting(True)
        elif isinstance(event, Job):
            self._submit(event)
            self._warm_up_others(event)
        elif event[0] is self.probe:
            self._finish_probe(event[1])
        elif event[0] in self.in_flight:
            self._finish(*event)

    def _submit(self, job: Job) -> None:
        if self.waiting:
            self.held.append(job)
            self._send_probe()
            return
        reference = self._allowed_task().remote(build(), tuple(job))
        self.in_flight[job.ticket] = job, reference
        reference.future().add_done_callback(lambda done: self.events.put((job.ticket, done)))

    def _allowed_task(self, **options: Any) -> Any:
        if self.refused:
            options["label_selector"] = {"ray.io/node-id": f"!in({','.join(self.refused)})"}
        return self.task.options(**options) if options else self.task

    def _send_probe(self) -> None:
        jobs = self.held or [job for job, _ in self.in_flight.values()]
        if self.probe is None and jobs:
            task = self._allowed_task(name="warm_up")
            self.probe = probe = task.remote(build(), tuple(jobs[0]), only_warm_up=True)
            probe.future().add_done_callback(lambda done: self.events.put((probe, done)))

    def _finish_probe(self, done: Any) -> None:
        """A probe that fails ends the wait too: the units will meet its error, and count it."""
        self.probe = None
        if done.exception() is None and (refusal := done.result()):
            self._refuse(**refusal)
            self._send_probe()
        else:
            self._set_waiting(False)

    def _set_waiting(self, waiting: bool) -> None:
        self.waiting = waiting
        self.channel.send(("waiting", waiting))
        while self.held and not waiting:
            self._submit(self.held.pop(0))

    def _warm_up_others(self, job: Job) -> None:
        """A search may begin with a single unit. Meanwhile the other workers load its kernels."""
        if job.spec_class not in self.warmed:
            self.warmed.add(job.spec_class)
            for _ in range(min(self.cpus, self.workers or self.cpus, _MOST_WARMED) - 1):
                self.task.options(name="warm_up").remote(build(), tuple(job), only_warm_up=True)

    def _finish(self, ticket: int, done: Any) -> None:
        job, _ = self.in_flight.pop(ticket)
        try:
            answer = done.result()
        except self.ray.exceptions.RayTaskError as error:
            answer = Reply(ticket, "error", message=describe(error.cause))
        except Exception as error:
            answer = Reply(ticket, "lost", message=describe(error))
        if isinstance(answer, Reply):
            self.channel.send(answer)
            if self.waiting and self.cpus and answer.kind == "done":  # It got ahead of the probe.
                self._set_waiting(False)
        else:
            self._refuse(**answer)
            self._submit(job)

    def _refuse(self, node: str, host: str, found: str) -> None:
        if node not in self.refused:
            self.refused[node] = (
                f"The worker on {host} (node {node[:8]}) is refused: it has {found}, "
                f"and the coordinator has {build()}"
            )
            self._count_cpus()
            self.channel.send(("warning", f"{self.refused[node]}."))

    def _count_cpus(self) -> None:
        nodes = [node for node in self.ray.nodes() if node["Alive"]]
        cpus = {node["NodeID"]: int(node["Resources"].get("CPU", 0)) for node in nodes}
        self.cpus = sum(count for node, count in cpus.items() if node not in self.refused)
        refusals = [self.refused[node] for node in cpus if node in self.refused]
        if refusals and not self.cpus:
            raise RunError(refusals[0])
        self.channel.send(("cpus", self.cpus))
        if not self.cpus and not self.waiting:
            self._set_waiting(True)
            self._send_probe()


def main(descriptor: str, options: str, folder: str) -> None:
    """Serve the coordinator at the other end of a socket."""
    channel = Connection(int(descriptor))
    try:
        build()  # Of the sources as they are now, should they be upgraded during the run.
        chosen = json.loads(options)
        Driver(start_ray(folder=folder, **chosen), channel, chosen["workers"]).serve()
    except Exception as error:
        prefix = "" if isinstance(error, RunError) else "Ray failed: "
        channel.send(("failed", f"{prefix}{describe(error)}."))


if __name__ == "__main__":
    main(*sys.argv[1:])
