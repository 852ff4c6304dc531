"""``parityforge export``."""

import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.errors import InputError
from parityforge.base.files import is_standard_output
from parityforge.base.wording import ID_DIGITS, counted
from parityforge.cli.export_batch import Batch, exported, write_file
from parityforge.cli.options import (
    CatalogOption,
    FamilyOption,
    JsonOption,
    LengthOption,
    RunOption,
    WhereOption,
    conditions,
    spare_catalog,
)
from parityforge.cli.output import note
from parityforge.formats.export import FORMATS, join_exports, obstacle_to

if TYPE_CHECKING:
    from parityforge.db.entries import Entry


def command(
    id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="One code. Else give a filter, or --all.")
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(metavar="F", help=f"{', '.join(FORMATS)}. Default: by suffix, else json."),
    ] = None,
    matrix: Annotated[
        str | None, typer.Option(metavar="NAME", help="One matrix, such as H, or one picture.")
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="A file, or FOLDER/ for a file a code. Default: standard output.",
        ),
    ] = None,
    prefix: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Begins the names in C and Verilog. Default: pf_ID."),
    ] = None,
    invert: Annotated[
        bool,
        typer.Option(
            "--invert",
            help="In C and Verilog: invert check bits, to detect the all-zero and all-one words.",
        ),
    ] = False,
    correct: Annotated[
        int | None,
        typer.Option(metavar="T", help="In C and Verilog: correct only T errors, and detect more."),
    ] = None,
    invert_mask: Annotated[
        str | None,
        typer.Option(metavar="HEX", help="In C and Verilog: store these bits of a word inverted."),
    ] = None,
    ports: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="In Verilog: further outputs, of syndrome,position."),
    ] = None,
    registers: Annotated[
        str | None,
        typer.Option(
            metavar="LIST", help="In Verilog: the decoder's pipeline, of input,syndrome,output."
        ),
    ] = None,
    address_bits: Annotated[
        int | None,
        typer.Option(metavar="A", help="In Verilog: fold A address bits into the check bits."),
    ] = None,
    no_bench: Annotated[
        bool, typer.Option("--no-bench", help="In Verilog: leave out the bench.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Every code.")] = False,
    family: FamilyOption = None,
    length: LengthOption = None,
    run: RunOption = None,
    where: WhereOption = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write a code, or all that meet a filter, for another tool."""
    from parityforge.db.catalog import Catalog

    wanted = conditions(where, length=length)
    filtered = everything or bool(wanted) or family is not None or run is not None
    if (id is None) != filtered:
        raise InputError("Give a code's id, or else a filter such as --family or --all.")
    output = None if output == "-" or is_standard_output(output) else output
    spare_catalog(output, catalog)
    to_folder = output is not None and (output.endswith(("/", os.sep)) or os.path.isdir(output))
    format = chosen_format(format, output, to_folder)
    with Catalog(catalog) as opened:
        if id is None:
            entries = opened.codes(family=family, run=run, where=wanted)
        else:
            entries = [opened.get(id)]
    if not entries:
        raise InputError("No code in the catalog meets this filter.")
    if prefix is not None and (count := sum(_suits(e, format, matrix) for e in entries)) > 1:
        raise InputError(f"--prefix names one code, and {count} meet this filter.")

    options = {
        "matrix": matrix,
        "prefix": prefix,
        "invert": invert,
        "correct": correct,
        "invert_mask": invert_mask,
        "ports": ports,
        "registers": registers,
        "address_bits": address_bits,
        "no_bench": no_bench,
    }
    batch = Batch(entries, format, options)
    if output is not None and (to_folder or (filtered and not FORMATS[format].holds_many)):
        paths = batch.write_to_folder(output)
    else:
        pieces = join_exports(batch.contents(), format) if filtered else list(batch.contents())
        if output is None:
            _print(pieces, format, as_json)
        else:
            paths = [Path(output)]
            write_file(paths[0], pieces)
    if output is not None and as_json:
        report = {"codes": batch.written, "files": list(map(str, paths))}
        print(json.dumps(report | ({"left_out": batch.left_out} if batch.left_out else {})))
    elif output is not None:
        note(f"Wrote {counted(len(batch.written), 'code')} to {output}.")
    if batch.has_failed:
        raise typer.Exit(1)


def write_code(entry: "Entry", format: str, output: Path) -> None:
    """Write one code to a file, and say so."""
    write_file(output, [exported(entry, format)])
    note(f"Wrote code {entry.id[:ID_DIGITS]} to {output}.")


def chosen_format(format: str | None, output: str | None, to_folder: bool = False) -> str:
    """The format that is named, else that of the output's suffix, else json."""
    if format is None:
        suffix = Path(output or "").suffix.lower()
        named: dict[str, str] = {}
        for name, known in FORMATS.items():
            for each in (known.suffix, *known.other_suffixes):
                named.setdefault(each, name)
        if suffix not in named and suffix and not to_folder:
            raise InputError(
                f"The suffix {suffix} names no format: give --format, or use {' '.join(named)}."
            )
        return named.get(suffix, "json")
    if format.lower() not in FORMATS:
        raise InputError(f"There is no format {format!r}: choose from {', '.join(FORMATS)}.")
    return format.lower()


def _suits(entry: "Entry", format: str, matrix: str | None) -> bool:
    """Whether the format can hold the code, and the code has the matrix."""
    has_matrix = matrix is None or matrix in entry.code.matrix_names
    return has_matrix and not obstacle_to(entry.code, format)


def _print(pieces: Iterable[bytes], format: str, as_json: bool) -> None:
    if format in ("npz", "png") and (as_json or sys.stdout.isatty()):
        raise InputError(f"The {format} format is not text: name a file with -o.")
    if as_json and format != "json":
        print(json.dumps({"format": format, "content": b"".join(pieces).decode()}))
    else:
        sys.stdout.buffer.writelines(pieces)
