"""Starting and resuming runs."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Self, TypeAlias

from parityforge.base.errors import InputError, ParityforgeError
from parityforge.db.catalog import Catalog, CatalogPath, own_runs, store_of
from parityforge.db.journal import Journal
from parityforge.db.runs import Run, as_reused, resume_command
from parityforge.search.plan import Estimate, Plan, steady
from parityforge.search.plugins import load_installed
from parityforge.search.registry import ADDED, spec_class
from parityforge.search.spec import Spec
from parityforge.workers.auto_engine import EngineName, make_engine
from parityforge.workers.coordinator import Coordinator
from parityforge.workers.engine import log

Progress: TypeAlias = Callable[[Run], None]
"""Told of a run several times a second, and once more however it stops."""


class Runner:
    """Does runs one after another on one engine, so that Ray starts at most once."""

    def __init__(
        self,
        catalog: Catalog | CatalogPath,
        engine: EngineName,
        workers: int | None,
        address: str | None,
        progress: Progress | None,
    ) -> None:
        self._cleanup = ExitStack()
        self.engine = make_engine(engine, workers, address)
        if not isinstance(catalog, Catalog):
            catalog = self._cleanup.enter_context(Catalog(catalog))
        self._cleanup.callback(self.engine.close)
        self.catalog = catalog
        self._progress = progress

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def search(self, spec: Spec, fresh: bool = False, go_on: bool = False) -> Run:
        """Run a spec, or reuse its complete run. With ``go_on``, resume one that was cut short."""
        spec = spec._with_codes(lambda id: self.catalog.get(id).code)
        plan = spec.plan()
        earlier = [] if fresh else earlier_runs(self.catalog, spec, plan)
        if earlier and earlier[0].complete:
            return self._reuse(earlier[0].number)
        if earlier and go_on:
            return self.resume(earlier[0].number)
        if earlier and earlier[0].state != "running":
            log.info(f"Starting anew; `{resume_command(earlier[0])}` goes on with an earlier try.")
        return self.drive(Journal.begin(store_of(self.catalog), spec, plan), spec, plan)

    def resume(self, number: int, time_limit: float | None = None, restart: bool = False) -> Run:
        """Go on with a run that has stopped."""
        if is_done(self.catalog.run(number, with_codes=False), restart):
            return self._reuse(number)
        journal, spec, plan = take_over(self.catalog, number, time_limit, restart)
        return self.drive(journal, spec, plan, has_limit=time_limit is not None)

    def drive(self, journal: Journal, spec: Spec, plan: Plan, has_limit: bool = False) -> Run:
        """Coordinate a run that this process owns. ``has_limit``: it was resumed with one."""

        def tell(with_codes: bool = False) -> None:
            if self._progress is not None:
                self._progress(self.catalog.run(journal.number, with_codes=with_codes))

        try:
            with journal:
                Coordinator(journal, spec, plan, self.engine, tell).run(has_limit)
        finally:
            with suppress(ParityforgeError):
                tell(with_codes=True)
        return self.catalog.run(journal.number)

    def _reuse(self, number: int) -> Run:
        run = as_reused(self.catalog.run(number))
        if self._progress is not None:
            self._progress(run)
        return run


def earlier_runs(catalog: Catalog, spec: Spec, plan: Plan) -> list[Run]:
    """The runs of a search, newest first, but complete ones before all that were cut short.

    Only a complete run may stand in for the search. How far another got was up to its machine.
    """
    runs = own_runs(catalog, spec.digest(), plan.version)
    return sorted(runs, key=lambda run: not run.complete)


def is_done(run: Run, restart: bool) -> bool:
    """Whether resuming leaves nothing to do. It is refused if the run's plug-in has been edited."""
    if restart:
        return False
    if run.family in ADDED and (now := spec_of(run).plan().plugin):
        then = run.details.get("plugin")
        if not isinstance(then, dict) or then.get("hash") != now["hash"]:
            raise InputError(
                f"The source of {run.family} has changed since run {run.number} began: "
                "restore it, or add --restart to begin again."
            )
    return run.complete


def take_over(
    catalog: Catalog, number: int, time_limit: float | None = None, restart: bool = False
) -> tuple[Journal, Spec, Plan]:
    """Make this process the owner of a run that has stopped."""
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"The time limit must be greater than 0, not {time_limit:g}.")
    spec = spec_of(catalog.run(number, with_codes=False))
    plan = spec.plan()
    return Journal.take_over(store_of(catalog), number, spec, plan, time_limit, restart), spec, plan


def spec_of(run: Run) -> Spec:
    """The spec that a run searches."""
    if "plugin" in run.details and run.family not in ADDED:
        raise InputError(
            f"Run {run.number} needs the plug-in that defines {run.family}, which is not loaded: "
            "name it with --plugin, or in Python define or import its class."
        )
    return spec_class(run.family)(**run.spec)


def search_codes(
    spec: Spec,
    *,
    catalog: Catalog | CatalogPath = None,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    fresh: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Search, keep the codes found in the catalog, and return the run.

    A run of the same spec that ended by itself is reused unless ``fresh``. A run that cannot go on
    raises `RunError`; after that, a `KeyboardInterrupt` or a time limit, `resume_run` continues it.
    """
    with Runner(catalog, engine, workers, address, progress) as runner:
        return runner.search(spec, fresh)


def resume_run(
    number: int,
    *,
    catalog: Catalog | CatalogPath = None,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    restart: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Go on with a run, on any engine, for ``time_limit`` more seconds if given (``inf``: no end).

    ``restart`` drops its progress, which is the only way on after its units have changed.
    """
    load_installed()
    with Runner(catalog, engine, workers, address, progress) as runner:
        return runner.resume(number, time_limit, restart)


def estimate_search(spec: Spec) -> Estimate:
    """The core-hours that a search would take on this machine, from a sample of its tree."""
    return spec.plan().estimate(steady)
