"""``parityforge import``."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.errors import InputError
from parityforge.base.wording import ID_DIGITS, counted
from parityforge.cli.code_report import entry_text, refusing
from parityforge.cli.options import (
    CHECK_TIME,
    BitOrderOption,
    CatalogOption,
    CheckTimeOption,
    CirculantOption,
    DataCellsOption,
    ExpectOption,
    FieldOption,
    HexOption,
    IndexListsOption,
    JsonOption,
    MaskingOption,
    NameOption,
    NoteOption,
    NumberedOption,
    ParityOnlyOption,
    PolynomialOption,
    RoleOption,
    RowLengthOption,
    RowsOption,
    TransposedOption,
    reading_options,
    refuse_reading_options,
)
from parityforge.cli.output import emit, note
from parityforge.cli.progress import counting

if TYPE_CHECKING:
    from parityforge.db.catalog import Catalog
    from parityforge.db.entries import Entry


def command(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A file of codes, or another catalog.")
    ] = None,
    bundled: Annotated[
        bool, typer.Option("--bundled", help="Load the records that ship with parityforge.")
    ] = False,
    role: RoleOption = None,
    field: FieldOption = None,
    rows: RowsOption = None,
    masking: MaskingOption = None,
    transposed: TransposedOption = None,
    parity_only: ParityOnlyOption = None,
    index_lists: IndexListsOption = None,
    circulant: CirculantOption = None,
    numbered: NumberedOption = None,
    hexadecimal: HexOption = None,
    length: RowLengthOption = None,
    polynomial: PolynomialOption = None,
    bit_order: BitOrderOption = None,
    data_cells: DataCellsOption = None,
    expect: ExpectOption = None,
    name: NameOption = "",
    remark: NoteOption = "",
    time_limit: CheckTimeOption = CHECK_TIME,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check the codes of a file or another catalog, and keep them."""
    from parityforge.db.catalog import Catalog
    from parityforge.db.importing.bundled import import_bundled
    from parityforge.db.importing.intake import import_file
    from parityforge.db.importing.merge import is_sqlite_file

    reading = reading_options(locals())
    if (file is None) != bundled:
        raise InputError("Give a file or --bundled, and only one of them.")
    if file is None or is_sqlite_file(file):
        refuse_reading_options(reading)
        if name or remark:
            raise InputError("--name and --note are for a file of matrices.")
    with Catalog(catalog) as opened, refusing(as_json):
        if file is not None and is_sqlite_file(file):
            return _merge(opened, file, time_limit, as_json)
        with counting("Checking") as progress:
            if file is None:
                entries = import_bundled(opened, time_limit=time_limit, progress=progress)
            else:
                entries = import_file(
                    opened,
                    file,
                    name=name,
                    note=remark,
                    time_limit=time_limit,
                    progress=progress,
                    **reading,
                )
    if len(entries) == 1:
        emit(entries[0].to_json(), "" if as_json else entry_text(entries[0]), as_json)
    else:
        emit([entry.to_json() for entry in entries], _tally(entries), as_json)


def _tally(entries: list["Entry"]) -> str:
    families = Counter(entry.family for entry in entries)
    parts = ", ".join(f"{count:,} {family}" for family, count in families.items())
    return f"Checked and kept {counted(len(entries), 'code')}: {parts}."


def _merge(catalog: "Catalog", file: Path, time_limit: float, as_json: bool) -> None:
    from parityforge.db.importing.merge import merge_catalog

    with counting("Checking") as progress:
        merged = merge_catalog(catalog, file, time_limit=time_limit, progress=progress)
    for fault in merged.faults:
        note(f"Code {fault.id[:ID_DIGITS]} is left out, with its runs. {fault.reason}")
    text = (
        f"Checked {counted(len(merged.codes) + len(merged.faults), 'code')}; added "
        f"{counted(merged.new_codes, 'new code')} and {counted(merged.new_runs, 'new run')}."
    )
    emit([catalog.get(code).to_json() for code in merged.codes if as_json], text, as_json)
    if merged.faults:
        raise typer.Exit(1)
