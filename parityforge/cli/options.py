"""The options that several subcommands take."""

import math
import os
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from parityforge.base.errors import InputError
from parityforge.base.files import PathLike, catalog_file

CatalogOption = Annotated[
    Path | None,
    typer.Option(
        "--catalog",
        metavar="PATH",
        help="The catalog file. Default: PARITYFORGE_CATALOG, else ./parityforge.db.",
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]

IdArgument = Annotated[str, typer.Argument(metavar="ID", help="A code's id, or a prefix of it.")]
RunArgument = Annotated[int, typer.Argument(metavar="RUN", help="A run's number.")]
NameOption = Annotated[str, typer.Option("--name", help="A name to keep with the code.")]
NoteOption = Annotated[str, typer.Option("--note", help="A note to keep with the code.")]

# Where units run.
EngineOption = Annotated[
    Literal["auto", "ray", "inline"],
    typer.Option(help="Where to work. auto begins in this process and moves a long run to Ray."),
]
WorkersOption = Annotated[
    int | None, typer.Option(metavar="N", help="The most workers to use. Default: every core.")
]
AddressOption = Annotated[
    str | None, typer.Option(metavar="HOST:PORT", help="An existing Ray cluster, or auto.")
]
FreshOption = Annotated[
    bool, typer.Option("--fresh", help="Search again, even if the catalog has this run finished.")
]

# Which codes.
FamilyOption = Annotated[str | None, typer.Option(metavar="F", help="Only this family.")]
LengthOption = Annotated[int | None, typer.Option(metavar="N", help="Only this length.")]
RunOption = Annotated[
    int | None, typer.Option("--run", metavar="RUN", help="Only the codes of this run.")
]
WhereOption = Annotated[
    list[str] | None,
    typer.Option(metavar="CONDITION", help="A condition such as 'd1>=4'. May be repeated."),
]

# How to read a file of matrices.
RoleOption = Annotated[
    Literal["check", "generator", "isal"] | None,
    typer.Option(
        "--as", help="What the matrix is, where the file does not say; isal is ISA-L's layout."
    ),
]
FieldOption = Annotated[
    int | None, typer.Option(metavar="Q", help="The order of the field, where it is not 2.")
]
RowsOption = Annotated[
    int | None,
    typer.Option(metavar="B", help="Read the matrix as an array code with B cells a column."),
]
MaskingOption = Annotated[
    Path | None,
    typer.Option(
        "--masking", metavar="FILE", help="G0 of a partitioned code whose G1 is the file."
    ),
]
TransposedOption = Annotated[
    bool | None,
    typer.Option(help="Whether each line is a column of the matrix."),
]
ParityOnlyOption = Annotated[
    bool | None,
    typer.Option(help="Whether it is only P, of H = [P I] or G = [I P]."),
]
IndexListsOption = Annotated[
    int | None,
    typer.Option(
        metavar="0|1", help="Each line lists the columns of a row's ones, counted from this number."
    ),
]
CirculantOption = Annotated[
    int | None,
    typer.Option(metavar="Z", help="It is a quasi-cyclic base matrix, with blocks of this size."),
]
NumberedOption = Annotated[
    Literal["columns", "rows", "both", "none"] | None,
    typer.Option(help="What the first line and first column number."),
]
HexOption = Annotated[
    bool | None,
    typer.Option("--hex/--no-hex", help="Whether bare entries are hexadecimal."),
]
RowLengthOption = Annotated[
    int | None,
    typer.Option(metavar="N", help="The columns of rows given as literals or lists."),
]
PolynomialOption = Annotated[
    str | None,
    typer.Option(metavar="P", help="The field's polynomial: x^3+x^2+1, 13 or 0xd."),
]
BitOrderOption = Annotated[
    Literal["lsb", "msb"] | None,
    typer.Option(help="Which bit of a row such as 8'h8D or 10001101 is cell 0. Default: msb."),
]
DataCellsOption = Annotated[
    str | None,
    typer.Option(metavar="CELLS", help="The cells of data bits 0, 1, ...: 7-38, 38-7 or 2,4-6."),
]
ExpectOption = Annotated[
    str | None,
    typer.Option(metavar="N,K[,D]", help="Fail unless it has this length, dimension and distance."),
]


def reading_options(arguments: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that `read_codes` takes."""
    from parityforge.formats.flags import Layout

    return {
        name: arguments[name]
        for name in ("role", "field", "rows", "masking", *Layout.__annotations__)
    }


def refuse_reading_options(reading: dict[str, Any]) -> None:
    """Refuse the options for reading a matrix file where none is read."""
    if any(value is not None for value in reading.values()):
        raise InputError(
            "--as, --field, --rows, --masking and the like are for a file of matrices."
        )


def spare_catalog(output: PathLike | None, catalog: Path | None) -> None:
    """Refuse to write a result over the catalog."""
    if output is not None and os.path.realpath(output) == os.path.realpath(catalog_file(catalog)):
        raise InputError(f"{output} is the catalog itself: choose another file.")


def _seconds(value: float) -> float:
    if math.isnan(value) or value <= 0:
        raise InputError(f"The time limit must be greater than 0, not {value:g}.")
    return value


CheckTimeOption = Annotated[
    float,
    typer.Option(
        "--time-limit",
        metavar="SECONDS",
        callback=_seconds,
        help="The time for checking one code. Past it, a distance is given as bounds.",
    ),
]
CHECK_TIME = 60.0


def conditions(where: list[str] | None, **equal: int | None) -> list[str]:
    """The conditions of ``--where`` and of options such as ``--length``."""
    stated = [f"{name}={value}" for name, value in equal.items() if value is not None]
    return [*(where or ()), *stated]
