"""``parityforge resume``."""

from typing import Annotated

import typer

from parityforge.cli.options import (
    AddressOption,
    CatalogOption,
    EngineOption,
    JsonOption,
    RunArgument,
    WorkersOption,
)


def command(
    run: RunArgument,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Search for this much longer; inf for no limit."),
    ] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Drop the run's progress and begin it again.")
    ] = False,
    engine: EngineOption = "auto",
    workers: WorkersOption = None,
    address: AddressOption = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Go on with a run that has stopped."""
    from parityforge.cli.run_report import reporting
    from parityforge.search.plugins import load_installed
    from parityforge.workers.runner import Runner

    load_installed()
    with (
        reporting(catalog, as_json) as (opened, progress),
        Runner(opened, engine, workers, address, progress) as runner,
    ):
        runner.resume(run, time_limit, restart)
