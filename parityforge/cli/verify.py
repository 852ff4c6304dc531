"""``parityforge verify``."""

import os
import re
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.content import JsonObject
from parityforge.base.errors import CheckError, InputError
from parityforge.base.wording import ID_DIGITS, counted
from parityforge.cli.code_report import verdict_record, verdict_text
from parityforge.cli.fault_options import (
    AdjacentOption,
    BurstOption,
    CorrectOption,
    CorrectShapesOption,
    CorrectSymbolsOption,
    DetectOption,
    DetectShapesOption,
    DetectSymbolsOption,
    SymbolBitsOption,
    fault_options,
    promised,
)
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
from parityforge.constructions.registry import title

if TYPE_CHECKING:
    from parityforge.constructions.code import Verdict
    from parityforge.db.catalog import Catalog


def command(
    target: Annotated[
        str | None, typer.Argument(metavar="[ID|FILE]", help="A code's id, or a file.")
    ] = None,
    whole: Annotated[bool, typer.Option("--all", help="Audit the whole catalog.")] = False,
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
    correct: CorrectOption = None,
    detect: DetectOption = None,
    adjacent: AdjacentOption = None,
    burst: BurstOption = None,
    symbol_bits: SymbolBitsOption = None,
    correct_symbols: CorrectSymbolsOption = None,
    detect_symbols: DetectSymbolsOption = None,
    correct_shapes: CorrectShapesOption = None,
    detect_shapes: DetectShapesOption = None,
    time_limit: CheckTimeOption = CHECK_TIME,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check a code, a file or the whole catalog. Nothing is changed.

    With --correct, --burst or another fault option, a binary code is also held to that promise.
    """
    from parityforge.db.audit import verify_entry
    from parityforge.db.catalog import Catalog
    from parityforge.db.importing.merge import is_sqlite_file, snapshot

    reading, faults = reading_options(locals()), fault_options(locals())
    if (target is None) != whole:
        raise InputError("Give a code's id, a file or --all, and only one of them.")
    if faults and (target is None or is_sqlite_file(target)):
        raise InputError("The fault options are for a code or a file of codes, not for a catalog.")
    if target is None:
        refuse_reading_options(reading)
        with Catalog(catalog) as opened:
            if not opened.path.exists():
                raise InputError(f"There is no catalog at {opened.path}.")
            valid = _audit(opened, time_limit, as_json)
    elif is_sqlite_file(target):
        refuse_reading_options(reading)
        with snapshot(target) as other:
            valid = _audit(other, time_limit, as_json)
    elif re.fullmatch(r"[0-9a-fA-F]+", target) and not os.path.isfile(target):
        refuse_reading_options(reading)
        with Catalog(catalog) as opened:
            entry = opened.get(target)
        code_id, verdict = entry.id, verify_entry(entry, time_limit)
        if faults and verdict.valid:
            code = promised(entry.code, faults)
            code_id, verdict = code.id, code.check(time_limit)
        valid = _report([(code_id, entry.family, entry.field_order, verdict)], as_json)
    else:
        from parityforge.formats.reading.given_figures import with_given_figures
        from parityforge.formats.reading.user_files import read_codes

        found = read_codes(Path(target), **reading)
        results = []
        with counting("Checking") as progress:
            for item in found:
                code, verdict = item.code, item.check(time_limit)
                if faults and verdict.valid:
                    code = promised(code, faults)
                    verdict = code.check(time_limit)
                verdict = with_given_figures(code, verdict)
                results.append((code.id, code.family, code.field.order, verdict))
                progress(len(results), len(found))
                for remark in item.remarks:
                    note(remark)
        valid = _report(results, as_json)
    if not valid:
        raise typer.Exit(1)


def _report(results: list[tuple[str, str, int, "Verdict"]], as_json: bool) -> bool:
    records = [
        {"id": code_id, "family": family}
        | verdict_record(verdict)
        | ({"title": title(family, field, verdict.parameters)} if verdict.valid else {})
        for code_id, family, field, verdict in results
    ]
    if len(results) == 1:
        verdict = results[0][-1]
        emit(records[0], verdict_text(verdict, records[0].get("title", "")), as_json)
        return verdict.valid
    faults = [record for record in records if not record["valid"]]
    lines = [
        f"{place}: {record['title' if record['valid'] else 'reason']}"
        for place, record in enumerate(records, start=1)
    ]
    _summarise(len(results), faults, lines, as_json, codes=records)
    return not faults


def _audit(catalog: "Catalog", time_limit: float, as_json: bool) -> bool:
    from parityforge.db.audit import audit_catalog

    try:
        with counting("Checking") as progress:
            faults = audit_catalog(catalog, time_limit=time_limit, progress=progress)
    except CheckError as error:
        emit({"valid": False, "parameters": {}, "witness": error.witness}, str(error), as_json)
        return False
    lines = [f"{fault.id[:ID_DIGITS]}: {fault.reason}" for fault in faults]
    _summarise(catalog.count(), [asdict(fault) for fault in faults], lines, as_json)
    return not faults


def _summarise(
    total: int, faults: list[JsonObject], lines: list[str], as_json: bool, **more: object
) -> None:
    record = {"valid": not faults, "parameters": {"codes": total}, **more}
    if faults:
        record["witness"] = {"faults": faults}
    verdict = f"{len(faults):,} not valid" if faults else "all valid"
    emit(record, "\n".join([*lines, f"Checked {counted(total, 'code')}: {verdict}."]), as_json)
