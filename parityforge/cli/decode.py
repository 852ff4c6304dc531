"""``parityforge decode``."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.errors import CheckError, InputError
from parityforge.base.files import descriptor_of
from parityforge.base.wording import counted
from parityforge.cli.options import CatalogOption, JsonOption, spare_catalog
from parityforge.cli.output import emit, note
from parityforge.cli.shard_work import code_and_files, showing_bytes

if TYPE_CHECKING:
    from parityforge.constructions.code import Code


def command(
    inputs: Annotated[
        list[str],
        typer.Argument(
            metavar="[ID] [FILE...]",
            help="A code and a file of words; or shards or their folder, which need no id.",
        ),
    ],
    word: Annotated[
        str | None, typer.Option(metavar="ROW", help="One word, in place of a file.")
    ] = None,
    erasures: Annotated[
        str | None,
        typer.Option(metavar="ROW|FILE", help="A 1 for each cell not to be trusted: '0010010'."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Where to write, or -.")
    ] = None,
    salvage: Annotated[
        bool,
        typer.Option(
            "--salvage", help="If the file is lost in part, write the rest, and name the gaps."
        ),
    ] = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Recover a file from its shards, or messages from memory words."""
    from parityforge.cli.rows import given_rows, pattern_rows, put_rows
    from parityforge.constructions.array_code import ArrayCode
    from parityforge.constructions.word_code import WordCode

    spare_catalog(output, catalog)
    code, files = code_and_files(inputs, catalog)
    if code is None or isinstance(code, ArrayCode) or _are_shards(code, files):
        if word is not None or erasures is not None:
            raise InputError("--word and --erasures need the id of a memory code before them.")
        return _recover(code, files, output, salvage, as_json)

    assert isinstance(code, WordCode)
    if salvage:
        raise InputError("--salvage is for shards, not for memory words.")
    if len(files) > 1:
        raise InputError("Give one file of words.")
    words = given_rows(next(iter(files), None), word, "--word", code.levels)
    decoded = code.decode(words, pattern_rows(erasures, "--erasures", 2))
    ok = decoded.ok.tolist()
    messages = [
        row if good else None for row, good in zip(decoded.messages.tolist(), ok, strict=True)
    ]
    put_rows(messages, {"id": code.id, "messages": messages, "ok": ok}, output, as_json)
    if not all(ok):
        raise CheckError(
            f"{ok.count(False):,} of {counted(len(ok), 'word')} could not be decoded, the first "
            f"being word {ok.index(False) + 1}."
        )


def _are_shards(code: "Code", files: list[Path]) -> bool:
    """Whether the files are shards, not words. A word code over GF(256) can decode either."""
    from parityforge.constructions.array.view import as_array_code

    if not files or as_array_code(code) is None:
        return False
    if len(files) > 1 or os.path.isdir(files[0]):
        return True
    return descriptor_of(files[0]) is None and files[0].suffix == ".shard"


def _recover(
    code: "Code | None", shards: list[Path], output: Path | None, salvage: bool, as_json: bool
) -> None:
    from parityforge.shards.reading import Salvage, read_shards, salvage_shards

    if not shards or output is None:
        raise InputError("Give the shards or their folder, and with -o the file to recover.")
    read = salvage_shards if salvage else read_shards
    try:
        with showing_bytes() as progress:
            recovery = read(code, shards, output, progress=progress)
    except CheckError as error:
        if salvage or "columns" not in error.witness:
            raise
        raise CheckError(f"{error} --salvage writes what is left.", error.witness) from error
    for path, why in recovery.rejected.items():
        note(f"{path} {why}.")
    lost = recovery.lost if isinstance(recovery, Salvage) else []
    lines = [f"Bytes {start} to {stop - 1} are lost." for start, stop in lost]
    text = f"Wrote {counted(recovery.size, 'byte')} to {output}."
    if lost:
        total = counted(sum(stop - start for start, stop in lost), "lost byte")
        text += f" It is incomplete: zeros stand for {total}, in {counted(len(lost), 'range')}."
    elif recovery.erased:
        text += f" `repair` rebuilds the {counted(len(recovery.erased), 'lost or damaged shard')}."
    emit({"file": str(output)} | recovery._asdict(), "\n".join([*lines, text]), as_json, output)
    if lost:
        raise typer.Exit(1)
