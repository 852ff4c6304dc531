"""``parityforge list``."""

from typing import Annotated, Any, Literal

import typer

from parityforge.base.errors import InputError
from parityforge.cli.code_report import COLUMN_NAMES, EMPTY_CATALOG, code_table
from parityforge.cli.options import (
    CatalogOption,
    FamilyOption,
    JsonOption,
    LengthOption,
    RunOption,
    WhereOption,
    conditions,
)
from parityforge.cli.output import emit, note

_PAGE = 1000


def _only(what: str) -> Any:
    return typer.Option(metavar="N", help=f"Only this {what}.")


def command(
    family: FamilyOption = None,
    length: LengthOption = None,
    dimension: Annotated[int | None, _only("dimension k")] = None,
    redundancy: Annotated[int | None, _only("redundancy r")] = None,
    field: Annotated[int | None, _only("field order q")] = None,
    d1: Annotated[int | None, _only("d1, the distance against errors")] = None,
    d0: Annotated[int | None, _only("d0, one more than the stuck cells masked")] = None,
    run: RunOption = None,
    where: WhereOption = None,
    sort: Annotated[
        str, typer.Option(help="A parameter, added, id or family. A leading - reverses.")
    ] = "added",
    limit: Annotated[
        int | None, typer.Option(help=f"At most this many. Default: {_PAGE} in a table, else all.")
    ] = None,
    offset: Annotated[int, typer.Option(help="Skip this many first.")] = 0,
    format: Annotated[
        Literal["table", "csv", "markdown", "latex"], typer.Option(help="How to print the list.")
    ] = "table",
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B", help=f"Any parameters, and any of {COLUMN_NAMES}."),
    ] = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the codes in the catalog."""
    from parityforge.db.catalog import Catalog, selecting

    wanted = conditions(
        where, length=length, dimension=dimension, redundancy=redundancy, field=field, d1=d1, d0=d0
    )
    if as_json and (format != "table" or columns is not None):
        raise InputError("--json gives every field, and takes no --format or --columns.")
    paged = limit is None and not as_json and format == "table"
    with Catalog(catalog) as opened:
        with selecting(opened, family, run, wanted) as selection:
            entries = selection.page(sort, _PAGE if paged else limit, offset)
            total = selection.count()
        if as_json:
            emit([entry.to_json() for entry in entries], "", as_json)
        elif entries or format != "table":
            print(code_table(entries, columns.split(",") if columns else (), format))
        if not entries:
            note("No code matches." if opened.count() else EMPTY_CATALOG)
        elif paged and total > _PAGE:
            note(f"These are {len(entries):,} of {total:,} codes: see --limit and --offset.")
