"""``parityforge repair``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.content import Json
from parityforge.base.wording import counted
from parityforge.cli.options import CatalogOption, JsonOption
from parityforge.cli.output import emit, note
from parityforge.cli.shard_work import ShardsArgument, code_and_files, showing_bytes

if TYPE_CHECKING:
    from parityforge.shards.repair import Repair


def command(
    inputs: ShardsArgument,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FOLDER",
            help="Where missing shards go. By default, to the folder that lacks them.",
        ),
    ] = None,
    quick: Annotated[
        bool,
        typer.Option(
            "--quick", help="Read only the shards that rebuild the missing ones, and not the rest."
        ),
    ] = False,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Rebuild each file's missing and damaged shards, byte for byte.

    The exit status is 1 if a file is lost or a shard cannot be written. The rest is repaired.
    """
    from parityforge.shards.repair import repair_files

    code, files = code_and_files(inputs, catalog)
    with showing_bytes() as progress:
        results = repair_files(files, output, quick=quick, code=code, progress=progress)
    first, is_several = results[0], len(results) > 1
    if not is_several and first.error is not None and not first.written:
        raise first.error
    records, lines = [], []
    for done in results:
        label = f"{done.name}: " if is_several else ""
        for path, why in done.rejected.items():
            note(f"{path} {why}, and is left out.")
        if done.error is not None:
            note(f"{label}{done.error}")
        records.append(_record(done) | ({"name": done.name} if is_several else {}))
        lines += [f"Wrote {path}." for path in done.written]
        if done.error is None or done.written:
            rebuilt = len(done.written) or "none"
            lines.append(f"{label}Read {counted(len(done.read), 'shard')} and rebuilt {rebuilt}.")
        else:
            lines.append(f"{label}Not repaired.")
    if quick:
        lines[-1] += " `scrub` checks those that were not read."
    emit(records if is_several else records[0], "\n".join(lines), as_json)
    if any(done.error is not None for done in results):
        raise typer.Exit(1)


def _record(done: "Repair") -> dict[str, Json]:
    record: dict[str, Json] = {
        "written": done.written,
        "read": done.read,
        "rejected": done.rejected,
    }
    if done.error is not None:
        record["error"] = str(done.error)
    return record
