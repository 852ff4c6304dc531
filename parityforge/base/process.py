"""How a process that coordinates runs is stopped, and how it ends."""

import os
import signal
import sys
import threading
from contextlib import suppress
from typing import NoReturn


def interrupt_on_signals() -> None:
    """Treat SIGTERM, with which schedulers pre-empt a job, as Ctrl-C."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    sys.unraisablehook = _interrupt_again


def _interrupt_again(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops what a finalizer or a callback from C raises. An interrupt is sent again."""
    if not isinstance(lost.exc_value, KeyboardInterrupt):
        sys.__unraisablehook__(lost)
        return
    # Not at once: it would be raised in this hook, and be dropped too.
    timer = threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT))
    timer.daemon = True
    timer.start()


def leave(status: int) -> NoReturn:
    """End the process, also while an abandoned thread is inside the compiler or a solver."""
    if any(thread.daemon for thread in threading.enumerate()):
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
