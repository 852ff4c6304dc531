"""What ``search`` and ``resume`` print while a run goes on, and however it stops."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from parityforge.base.wording import counted, duration
from parityforge.cli.code_report import code_table
from parityforge.cli.output import emit
from parityforge.cli.progress import meter, pace_text
from parityforge.db.catalog import Catalog
from parityforge.db.entries import assessments_in
from parityforge.db.runs import Run
from parityforge.search.registry import SPECS, spec_class

_MOST_CODES = 10


@contextmanager
def reporting(
    path: Path | None, as_json: bool, written: Path | None = None
) -> Iterator[tuple[Catalog, Callable[[Run], None]]]:
    """Give the catalog and a progress callback, and print the run that it last heard of."""
    latest: list[Run] = []
    with Catalog(path) as catalog:
        try:
            with meter() as show:

                def progress(run: Run) -> None:
                    latest[:] = [run]
                    if run.state == "running":
                        show(f"Run {run.number}", run.progress, pace_text(run))

                yield catalog, progress
        finally:
            for run in latest:
                emit(run.to_json(), "" if as_json else run_text(run, catalog), as_json, written)
    if any(run.state == "cancelled" for run in latest):
        raise typer.Exit(1)


def run_text(run: Run, catalog: Catalog) -> str:
    """A run for a person: what it found, where it looked, and what to do next."""
    coverage = "exhausted" if run.exhausted else "not exhausted"
    lines = [run.summary, f"Space ({coverage}): {run.space}", _status(run)]
    if run.codes:
        entries = [catalog.get(code) for code in run.codes[:_MOST_CODES]]
        if run.family in SPECS and (
            note := spec_class(run.family)._footnote(run.details, entries[0]._shown)
        ):
            lines[0] += f" {note}"
        lines += ["", code_table(entries, assessments=assessments_in(run, entries))]
    if len(run.codes) > _MOST_CODES:
        more = counted(len(run.codes) - _MOST_CODES, "more code")
        lines.append(f"... and {more}: parityforge list --run {run.number}")
    return "\n".join(lines).strip()


def _status(run: Run) -> str:
    took = duration(run.seconds)
    if run.reused:
        return f"Run {run.number} finished this search before, in {took}; --fresh searches again."
    if run.source:
        took += f", as imported from {run.source}"
    if run.complete:
        return f"Run {run.number} finished in {took}."
    if run.state == "running":
        return f"Run {run.number} is running: {pace_text(run)}."
    what = {"finished": "reached its time limit", "failed": "failed"}.get(
        run.state, f"was {run.state}"
    )
    if run.progress is not None:
        took += f", about {int(run.progress * 100)}% of the way"
    return f"Run {run.number} {what} after {took}; `parityforge resume {run.number}` goes on."
