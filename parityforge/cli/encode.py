"""``parityforge encode``."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.errors import InputError
from parityforge.base.files import descriptor_of
from parityforge.base.wording import counted
from parityforge.cli.options import CatalogOption, IdArgument, JsonOption, spare_catalog
from parityforge.cli.output import emit, note

if TYPE_CHECKING:
    from parityforge.constructions.code import Code
    from parityforge.constructions.word_code import Encoded


def command(
    id: IdArgument,
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]", help="For an array code, any file. Else messages, one a line."
        ),
    ] = None,
    message: Annotated[
        str | None, typer.Option(metavar="ROW", help="One message, in place of a file.")
    ] = None,
    defects: Annotated[
        str | None,
        typer.Option(
            metavar="ROW|FILE", help="The stuck cells' levels, with dots between: '..1..0.'."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="PATH", help="The folder for shards, or the file for words."
        ),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace shards of the same name and other content.")
    ] = False,
    shards: Annotated[
        bool,
        typer.Option(
            "--shards", help="With a word code over GF(256): FILE is bytes, not messages."
        ),
    ] = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Turn a file into shards, or messages into memory words."""
    from parityforge.cli.rows import given_rows, pattern_rows, put_rows
    from parityforge.constructions.array.view import as_array_code
    from parityforge.constructions.array_code import ArrayCode
    from parityforge.constructions.word_code import WordCode
    from parityforge.db.catalog import Catalog

    spare_catalog(output, catalog)
    with Catalog(catalog) as opened:
        code = opened.get(id).code
    has_rows = message is not None or defects is not None
    if shards or isinstance(code, ArrayCode):
        if file is None or has_rows:
            raise InputError("An array code encodes a file, and takes no --message or --defects.")
        return _write(code, file, output, force, as_json)

    assert isinstance(code, WordCode)
    try:
        messages = given_rows(file, message, "--message", max(code.message_radices, default=2))
        stuck = pattern_rows(defects, "--defects", code.levels, healthy=True)
        encoded = code.encode(messages, stuck)
    except InputError as error:
        if has_rows or as_array_code(code) is None:
            raise
        if file is None or _may_hold_rows(file):
            raise InputError(f"{str(error).rstrip('.')}; --shards encodes any file.") from error
        return _write(code, file, output, force, as_json)
    results = {name: values.tolist() for name, values in vars(encoded).items()}
    put_rows(results["words"], {"id": code.id} | results, output, as_json)
    _tell_conflicts(encoded)


def _may_hold_rows(file: Path) -> bool:
    """Whether a file looks like messages, so that a typing error in it must be reported.

    That is so if it is mostly numbers, or is a pipe, which cannot be read ahead.
    """
    if descriptor_of(file) is not None or not os.path.isfile(file):
        return True
    with file.open("rb") as stream:
        start = stream.read(4096)
    others = start.translate(None, b"0123456789 \t\r\n,;[]")
    return file.suffix in (".npy", ".mat") or 2 * len(others) <= len(start)


def _write(code: "Code", file: Path, output: Path | None, force: bool, as_json: bool) -> None:
    from parityforge.cli.shard_work import showing_bytes
    from parityforge.shards.folders import shard_stem
    from parityforge.shards.writing import write_shards

    folder = output or Path(f"{shard_stem(file)}.shards")
    with showing_bytes() as progress:
        paths = write_shards(code, file, folder, replace=force, progress=progress)
    record = {"id": code.id, "shards": list(map(str, paths))}
    emit(record, f"Wrote {counted(len(paths), 'shard')} to {folder}.", as_json)


def _tell_conflicts(encoded: "Encoded") -> None:
    conflicting = encoded.conflicts > 0
    if conflicting.any():
        proven = encoded.fewest[conflicting].all()
        note(
            f"In {conflicting.sum():,} of {counted(len(conflicting), 'word')}, up to "
            f"{counted(int(encoded.conflicts.max()), 'stuck cell')} could not be masked and will "
            "read as errors. "
            + ("No encoding has fewer." if proven else "That meets the code's guarantee only.")
        )
