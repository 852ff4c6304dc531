"""What ``search`` and ``resume`` print while a run goes on, and however it stops."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from parityforge.base.wording import counted, duration
from parityforge.cli.code_report import answer_text, code_table, export_command
from parityforge.cli.output import emit
from parityforge.cli.progress import meter, pace_text
from parityforge.db.catalog import Catalog
from parityforge.db.entries import assessments_in
from parityforge.db.runs import Run, resume_command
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
                is_written = written is not None and run.state == "finished"
                text = "" if as_json else run_text(run, catalog, is_written)
                emit(run.to_json(), text, as_json, written)
    if any(run.state == "cancelled" for run in latest):
        raise typer.Exit(1)


def run_text(run: Run, catalog: Catalog, is_written: bool = False) -> str:
    """A run for a person: the code to take, if there is one, and then what the search proved."""
    entries = [catalog.get(code) for code in run.codes[:_MOST_CODES]]
    assessments = assessments_in(run, entries)
    covered = "The search covered" if run.exhausted else "The search did not cover"
    lines = [run.summary, f"{covered} {run.space}.", _status(run)]
    if entries and run.family in SPECS:
        footnote = spec_class(run.family)._footnote(run.details, entries[0]._shown)
        lines[0] = f"{run.summary} {footnote}".strip()
    has_best = len(entries) == 1 and "count" not in run.details
    if has_best:
        lines = [answer_text(entries[0], assessments[0], is_written), "", *lines]
    elif entries:
        lines += ["", code_table(entries, assessments=assessments)]
    if len(run.codes) > _MOST_CODES:
        more = counted(len(run.codes) - _MOST_CODES, "more code")
        lines.append(f"... and {more}: parityforge list --run {run.number}")
    if entries and not has_best:
        lines.append(f"For a file of the first: {export_command(entries[0])}")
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
    return f"Run {run.number} {what} after {took}; `{resume_command(run)}` goes on."
