"""Progress on standard error: a bar on a terminal, and now and then a line elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from parityforge.base.watching import Meter
from parityforge.base.wording import counted, duration
from parityforge.cli.output import note

if TYPE_CHECKING:
    from rich.progress import Progress

    from parityforge.db.runs import Run

_FIRST_LINE_SECONDS = 5.0
_LONGEST_PAUSE_SECONDS = 300.0
_displays: list["Progress"] = []


@contextmanager
def meter() -> Iterator[Meter]:
    """Show progress until the block ends."""
    if not sys.stderr.isatty():
        yield _Lines()
        return

    with _display() as display:
        row = display.add_task("", total=None, visible=False, figures="")
        task = display.tasks[-1]

        def show(title: str, fraction: float | None, figures: str) -> None:
            task.total, task.completed = (
                (None, 0) if fraction is None else (100, int(fraction * 100))
            )
            display.update(row, description=title, figures=figures, visible=True)

        try:
            yield show
        finally:
            display.remove_task(row)


@contextmanager
def _display() -> Iterator["Progress"]:
    """The terminal's one live display, in which a meter within another takes a further row."""
    if _displays:
        yield _displays[0]
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    title, figures = (
        TextColumn(text, markup=False) for text in ("{task.description}", "{task.fields[figures]}")
    )
    columns = title, BarColumn(20), TaskProgressColumn(), figures
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as display:
        _displays.append(display)
        try:
            yield display
        finally:
            _displays.clear()


@contextmanager
def counting(title: str) -> Iterator[Callable[[int, int], None]]:
    """A meter that is told how many things are done, and of how many."""
    with meter() as show:
        yield lambda done, total: show(title, done / max(total, 1), f"{done:,} of {total:,}")


def state_text(run: "Run") -> str:
    """A run's state in a word or two."""
    return "queued" if run.queued else "time limit" if run.timed_out else run.state


def pace_text(run: "Run") -> str:
    """What a live run is doing, its time left and its finds."""
    if run.rate is None:
        return "queued" if run.queued else "starting (the first use compiles the search)"
    left = [] if run.seconds_left is None else [f"{duration(run.seconds_left)} left"]
    found = [f"{counted(run.code_count, 'code')} so far"] if run.code_count else []
    return ", ".join([f"searched for {duration(run.seconds)}", *left, *found])


class _Lines:
    """The lines come ever more rarely, so that the log of a long run stays short."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._due = _FIRST_LINE_SECONDS

    def __call__(self, title: str, fraction: float | None, figures: str) -> None:
        elapsed = time.monotonic() - self._start
        if elapsed >= self._due:
            self._due = elapsed + min(elapsed, _LONGEST_PAUSE_SECONDS)
            note(f"{title}: {'' if fraction is None else f'{int(fraction * 100)}%, '}{figures}")
