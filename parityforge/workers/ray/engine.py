"""The engine that does units as Ray tasks, through a driver in a process of its own."""

import json
import logging
import os
import socket
import subprocess
import sys
from contextlib import suppress
from multiprocessing.connection import Connection

from parityforge.base.errors import InputError, RunError
from parityforge.workers.engine import Engine, Job, Reply, describe, log

_GONE = "Ray stopped unexpectedly."


class RayEngine(Engine):
    """A private Ray with ``workers`` processes, or at most that many of a cluster's CPUs."""

    def __init__(self, workers: int | None, address: str | None = None) -> None:
        self._workers = workers
        self._address = address
        self._cpus: int | None = None
        self._waiting = True
        self._link: tuple[subprocess.Popen[bytes], Connection] | None = None
        if address is not None:
            _require_listener(address)

    def start(self) -> None:
        if self._link is not None:
            return
        if os.name != "posix":
            raise RunError("Ray cannot be started on this operating system.")
        try:
            self._link = self._start_supervisor()
        except (OSError, subprocess.SubprocessError) as error:
            raise RunError(f"Ray could not be started: {describe(error)}.") from error

    def _start_supervisor(self) -> tuple["subprocess.Popen[bytes]", Connection]:
        ours, theirs = socket.socketpair()
        for end in (ours, theirs):  # `socket.setdefaulttimeout` makes them non-blocking.
            end.setblocking(True)
        options = json.dumps({"address": self._address, "workers": self._workers})
        module = "parityforge.workers.ray.supervisor"
        rays_words = sys.__stderr__ if log.isEnabledFor(logging.DEBUG) else subprocess.DEVNULL
        with ours, theirs:
            supervisor = subprocess.Popen(
                [sys.executable, "-P", "-m", module, str(theirs.fileno()), options],
                stdin=subprocess.PIPE,
                stdout=rays_words,
                stderr=rays_words,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
                env=child_environment(),
            )
            return supervisor, Connection(ours.detach())

    def capacity(self) -> int:
        if self._cpus is None:
            return 0
        if self._workers is not None and self._workers < self._cpus:
            return self._workers
        # A few units wait in Ray, so that no worker idles while the coordinator checks and saves.
        # With no CPUs that is one, which tells an autoscaler to add a node.
        return self._cpus + min(self._cpus // 2, 50 + self._cpus // 20) + 1

    def is_waiting(self) -> bool:
        return self._waiting

    def submit(self, job: Job) -> None:
        self._send(job)

    def collect(self, timeout: float) -> list[Reply]:
        replies: list[Reply] = []
        try:
            while self._link and len(replies) < 1000 and self._link[1].poll(timeout):
                timeout, message = 0, self._link[1].recv()
                if isinstance(message, Reply):
                    replies.append(message)
                else:
                    self._hear(*message)
        except (EOFError, OSError) as error:
            raise RunError(_GONE) from error
        return replies

    def abandon(self) -> None:
        self._waiting = True
        self._send(None)

    def close(self) -> None:
        if self._link is not None:
            (supervisor, channel), self._link, self._cpus = self._link, None, None
            self._waiting = True
            supervisor.terminate()
            supervisor.communicate()
            channel.close()

    def _send(self, message: Job | None) -> None:
        if self._link is not None:
            with suppress(OSError):  # The next `collect` reads why the driver has gone.
                self._link[1].send(message)

    def _hear(self, kind: str, value: int | str) -> None:
        if kind == "failed":
            raise RunError(str(value))
        if kind == "warning":
            log.warning(value)
        elif kind == "waiting":
            self._waiting = bool(value)
        elif value != self._cpus:
            self._cpus = int(value)
            then = "" if value else " The run waits for one, with its clock stopped."
            log.info(f"Ray has {value} CPU{'s' * (value != 1)} for this search.{then}")


def child_environment() -> dict[str, str]:
    """The environment in which another Python process imports what this one does."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}


def _require_listener(address: str) -> None:
    """Ray would retry a wrong address for minutes."""
    if address == "auto":
        return
    host, _, port = address.rpartition(":")
    if not host or "/" in host or not port.isdecimal() or int(port) > 65535:
        raise InputError(f"The address {address!r} is neither HOST:PORT nor auto.")
    try:
        socket.create_connection((host.strip("[]"), int(port)), timeout=10).close()
    except (OSError, UnicodeError) as error:
        raise InputError(f"No Ray cluster answers at {address}.") from error
