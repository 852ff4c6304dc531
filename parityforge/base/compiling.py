"""Compiling that loses no signal, and a clock that leaves it out."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

_Result = TypeVar("_Result")


class _Stopwatch:
    """Runs while any thread is inside it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._inside, self._seconds, self._since = 0, 0.0, 0.0

    def __enter__(self) -> None:
        self._advance(1)

    def __exit__(self, *_: object) -> None:
        self._advance(-1)

    def time_outside(self) -> float:
        return self._advance(0)

    def _advance(self, entering: int) -> float:
        with self._lock:
            now = time.monotonic()
            if self._inside:
                self._seconds += now - self._since
            self._inside, self._since = self._inside + entering, now
            return now - self._seconds


compiling = _Stopwatch()
"""Entered while the compiler is loaded, and while it loads or compiles a kernel."""


def working_time() -> float:
    """A clock in seconds, like ``time.monotonic``, that stands still during compiling."""
    return compiling.time_outside()


def in_background(action: Callable[[], _Result]) -> Future[_Result]:
    """Begin something in a thread that the process does not wait for when it ends."""
    doing: Future[_Result] = Future()

    def do() -> None:
        try:
            doing.set_result(action())
        except BaseException as error:
            doing.set_exception(error)

    threading.Thread(target=do, daemon=True).start()
    return doing


def interruptibly(compile: Callable[[], _Result]) -> _Result:
    """Run the compiler, but never in the main thread, which is where signals raise.

    A `KeyboardInterrupt` inside one of LLVM's callbacks or finalizers would be swallowed.
    """

    def timed() -> _Result:
        with compiling:
            return compile()

    if threading.current_thread() is not threading.main_thread():
        return timed()
    doing = in_background(timed)
    while not wait([doing], timeout=0.1).done:  # A signal may be delivered to the other thread.
        continue
    return doing.result()
