"""``parityforge runs``."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.wording import duration
from parityforge.cli.options import CatalogOption, JsonOption
from parityforge.cli.output import emit, one_line, table
from parityforge.cli.progress import state_text

if TYPE_CHECKING:
    from parityforge.db.runs import Run

_EVIDENCE = {
    "certified": "certified, by a check that shares no code with the search",
    "two searches": "found by two searches that share no code",
    "one search": "found by one search",
}


def command(
    run: Annotated[
        int | None, typer.Argument(metavar="[RUN]", help="Show this one run in full.")
    ] = None,
    limit: Annotated[int | None, typer.Option(min=0, max=2**62, help="Only the newest N.")] = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the runs, newest first, with progress, rate and time left."""
    from parityforge.db.catalog import Catalog

    with Catalog(catalog) as opened:
        if run is not None:
            from parityforge.cli.run_report import run_text

            one = opened.run(run)
            evidence = f"Evidence: {_EVIDENCE[one.evidence]}." if one.evidence else ""
            made = f"Made by parityforge {one.build or one.version}."
            lines = [run_text(one, opened), one.error, evidence, made, one.command]
            return emit(one.to_json(), "\n".join(filter(None, lines)), as_json)
        runs = opened.runs(limit=limit, with_codes=as_json)
    text = run_table(runs) if runs else "There are no runs: `parityforge search` starts one."
    emit([run.to_json() for run in runs], text, as_json)


def run_table(runs: Sequence["Run"]) -> str:
    """One line for each run."""
    headings = ["run", "state", "progress", "rate", "left", "time", "codes", "evidence"]
    return table([*headings, "search", "result"], map(_row, runs))


def _row(run: "Run") -> list[object]:
    progress = "-" if run.progress is None else f"{int(run.progress * 100)}%"
    return [
        run.number,
        f"{state_text(run)} (imported)" if run.source else state_text(run),
        "all covered" if run.exhausted else progress,
        "-" if run.rate is None else f"{run.rate:.3g}/s",
        "-" if run.seconds_left is None else duration(run.seconds_left),
        duration(run.seconds),
        run.code_count,
        run.evidence or "-",
        one_line(run.command.removeprefix("parityforge search ")),
        one_line(run.error.partition("\n")[0] or run.summary),
    ]
