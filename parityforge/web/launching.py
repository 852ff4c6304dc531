"""Launching from a page, where a button that is pressed twice must act once."""

import threading
from functools import lru_cache

from parityforge.db.catalog import Catalog, own_runs, store_of
from parityforge.db.runs import Run, run_row
from parityforge.search.spec import Spec
from parityforge.workers.background import Launcher
from parityforge.workers.runner import spec_of

_REMEMBERED = 1000


class Presses:
    """Takes the presses of buttons one at a time, and remembers the run that each one gave."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._runs: dict[tuple[str, str, bool], int] = {}

    def search(self, launcher: Launcher, spec: Spec, fresh: bool, form_key: str) -> tuple[int, str]:
        """The number of the search's run, and ``reused`` or ``repeated`` if it is not a new one.

        ``form_key`` differs in each rendered form. By it, going back and pressing again leads to
        the first run even after that has stopped.
        """
        spec = spec._with_codes(lambda id: launcher.catalog.get(id).code)
        press = form_key[:64], spec.digest(), fresh
        with self._lock:
            if form_key and press in self._runs:
                return self._runs[press], "repeated"
            latest = latest_run(launcher.catalog, spec)
            if latest and latest.state == "running":
                number, how = latest.number, "repeated"
            else:
                run = launcher.search(spec, fresh)
                number, how = run.number, "reused" if run.reused else ""
            self._runs[press] = number
            if len(self._runs) > _REMEMBERED:
                del self._runs[next(iter(self._runs))]
            return number, how

    def resume(self, launcher: Launcher, number: int) -> None:
        """Resume a run, unless it is running already."""
        with self._lock:
            if launcher.catalog.run(number, with_codes=False).state != "running":
                launcher.resume(number)


def latest_run(catalog: Catalog, spec: Spec) -> Run | None:
    """The run that is doing this search now, or else the last one that did."""
    runs = own_runs(catalog, spec.digest(), _plan_version(spec))
    return min(runs, key=lambda run: run.state != "running", default=None)


def has_progress(catalog: Catalog, run: Run) -> bool:
    """Whether a run can go on where it stopped. A bundled one cannot, nor one of an older plan."""
    with store_of(catalog).reading() as connection:
        saved = run_row(connection, run.number).plan_version
    return bool(saved == _plan_version(spec_of(run)))


@lru_cache(maxsize=256)
def _plan_version(spec: Spec) -> str:
    return spec.plan().version
