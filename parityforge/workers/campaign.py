"""Running many searches on one engine."""

import os

from parityforge.base.errors import RunError
from parityforge.db.catalog import Catalog, CatalogPath
from parityforge.db.runs import Run
from parityforge.search.plugins import load_installed
from parityforge.search.spec import Spec
from parityforge.workers.auto_engine import EngineName
from parityforge.workers.campaign_file import read_campaign
from parityforge.workers.engine import log
from parityforge.workers.runner import Progress, Runner, earlier_runs


def run_campaign(
    path: str | os.PathLike[str],
    *,
    catalog: Catalog | CatalogPath = None,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    fresh: bool = False,
    progress: Progress | None = None,
) -> list[Run]:
    """Run a campaign file, and return a run for each of its searches.

    Running it again resumes it: complete runs are reused and the others go on, last of all those
    that had reached their time limit, which get that time again. A search that fails or is
    cancelled shows so in its run's state, and the others still run.
    """
    load_installed()
    specs = read_campaign(path)
    runs: dict[int, Run] = {}

    def watch(run: Run) -> None:
        runs[place] = run
        if progress is not None:
            progress(run)

    def has_had_its_time(spec: Spec) -> bool:
        earlier = [] if fresh else earlier_runs(runner.catalog, spec, spec.plan())
        return bool(earlier) and earlier[0].timed_out

    with Runner(catalog, engine, workers, address, watch) as runner:
        for place, spec in sorted(enumerate(specs), key=lambda at: has_had_its_time(at[1])):
            try:
                runner.search(spec, fresh, go_on=True)
            except RunError as error:
                if place not in runs or runs[place].state != "failed":
                    raise  # Not even the failure could be saved.
                log.warning(str(error))
                runner.engine.close()  # The next search starts it again, in case it was the cause.
    return [runs[place] for place in sorted(runs)]
