"""``parityforge search``: a subcommand for each family, with its spec's fields as options."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer._click import Command

from parityforge.base.errors import InputError, RunError
from parityforge.cli.from_settings import generated_command
from parityforge.cli.groups import LazyGroup
from parityforge.cli.options import (
    AddressOption,
    CatalogOption,
    EngineOption,
    FreshOption,
    JsonOption,
    WorkersOption,
    spare_catalog,
)
from parityforge.cli.output import emit
from parityforge.search.registry import search_names, spec_class

if TYPE_CHECKING:
    from parityforge.search.spec import Spec


def _subcommand(family: str) -> Command:
    spec = spec_class(family)
    from parityforge.search.spec import spec_settings

    return generated_command(family, spec.__doc__, spec_settings(spec), partial(_search, spec))


def _search(
    kind: "type[Spec]",
    values: dict[str, Any],
    estimate: Annotated[
        bool, typer.Option("--estimate", help="Only print the core-hours that it needs.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Also export the best code found."),
    ] = None,
    format: Annotated[
        str | None, typer.Option(metavar="F", help="For -o, as in export. Default: by suffix.")
    ] = None,
    engine: EngineOption = "auto",
    workers: WorkersOption = None,
    address: AddressOption = None,
    fresh: FreshOption = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    spec = kind(**values)
    if (output is None and format is not None) or (output is not None and estimate):
        raise InputError("--format goes with -o, and neither goes with --estimate.")
    if estimate:
        return _estimate(spec, as_json)

    from parityforge.cli.export import chosen_format, write_code
    from parityforge.cli.run_report import reporting
    from parityforge.workers.runner import Runner

    spare_catalog(output, catalog)
    format = chosen_format(format, str(output or ""))
    with (
        reporting(catalog, as_json, output) as (opened, progress),
        Runner(opened, engine, workers, address, progress) as runner,
    ):
        run = runner.search(spec, fresh)
        if output is not None and run.state == "finished":
            if not run.codes:
                raise RunError(f"The search gave no code, so {output} was not written.")
            write_code(opened.get(run.codes[0]), format, output)


def _estimate(spec: "Spec", as_json: bool) -> None:
    from parityforge.base.wording import duration
    from parityforge.search.plan import steady

    costs = {
        "cover": "Covering the whole space should take about",
        "find": "Finding what was asked for is a matter of luck, and should take on average",
    }
    estimates = spec.plan().estimates(steady)
    lines = [
        f"{costs[goal]} {found.core_hours:.3g} core-hours "
        f"({duration(found.core_hours * 3600)} on one core), with a standard error of "
        f"{found.relative_error:.0%} from {found.samples:,} samples."
        for goal, found in estimates.items()
    ]
    figures = {str(goal): found._asdict() for goal, found in estimates.items()}
    emit(
        next(iter(figures.values())) | figures, "\n".join(lines) + " Nothing was searched.", as_json
    )


def _find_installed() -> None:
    from parityforge.search.plugins import load_installed

    load_installed()


command = LazyGroup(
    "search", "Search a family for codes.", search_names, _subcommand, _find_installed
)
