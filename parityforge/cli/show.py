"""``parityforge show``."""

import sys
from typing import Annotated

import typer

from parityforge.cli.code_report import entry_text
from parityforge.cli.options import CatalogOption, IdArgument, JsonOption
from parityforge.cli.output import emit, table


def command(
    id: IdArgument,
    weights: Annotated[
        bool, typer.Option("--weights", help="Also count the codewords of each weight.")
    ] = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show a code, its checked properties and how it was found."""
    from parityforge.db.catalog import Catalog

    with Catalog(catalog) as opened:
        entry = opened.get(id)
        runs = [run.number for run in opened.runs(code=entry.id, with_codes=False)]
    record = entry.to_json() | {"parameters": entry._shown}
    record |= {"runs": runs, "definition": entry.definition}
    parts = [] if as_json else [entry_text(entry)]
    if runs:
        parts.append(f"Found by run {', '.join(map(str, runs))}.")
    if weights:
        from parityforge.checkers.weights import weight_distribution

        sys.set_int_max_str_digits(0)  # A long code's counts have thousands of digits.
        record["weights"] = weight_distribution(entry.code)
        counts = (row for row in enumerate(record["weights"]) if row[1])
        parts.append(table(["weight", "words"], counts))
    emit(record, "\n\n".join(parts), as_json)
