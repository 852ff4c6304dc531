"""``parityforge scrub``."""

from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING

import typer

from parityforge.base.errors import CheckError
from parityforge.base.wording import counted
from parityforge.cli.options import CatalogOption, JsonOption
from parityforge.cli.output import emit
from parityforge.cli.shard_work import ShardsArgument, code_and_files, showing_bytes

if TYPE_CHECKING:
    from parityforge.shards.examination import Scrub
    from parityforge.shards.inventory import Unreadable


def command(
    inputs: ShardsArgument, catalog: CatalogOption = None, as_json: JsonOption = False
) -> None:
    """Report the damage to each file's shards, and write nothing.

    The exit status is 0 if all of them are there and intact, and else 1.
    """
    from parityforge.shards.scrub import scrub_files

    code, files = code_and_files(inputs, catalog)
    try:
        with showing_bytes() as progress:
            results = scrub_files(files, code=code, progress=progress)
    except CheckError as error:  # Too little is left to tell what the file was.
        record = {"state": "lost", "loss": str(error), "rejected": {}} | error.witness
        emit(record, str(error), as_json)
        raise typer.Exit(1) from error
    records, text = list(map(asdict, results)), "\n\n".join(map(_text, results))
    if len(results) > 1:
        states = Counter(found.state for found in results)
        counts = ", ".join(f"{count:,} {state}" for state, count in states.items())
        text += f"\n\n{counted(len(results), 'file')}: {counts}."
    emit(records if len(records) > 1 else records[0], text, as_json)
    if any(found.state != "intact" for found in results):
        raise typer.Exit(1)


def _text(found: "Scrub | Unreadable") -> str:
    from parityforge.shards.inventory import Unreadable

    if isinstance(found, Unreadable):
        return f"{found.name} cannot be recovered. {found.loss}"
    lines = [f"{path} {why}, and is left out." for path, why in found.rejected.items()]
    lines += [f"Column {column} has no shard." for column in found.missing]
    lines += [f"{damage.path} {damage.why}." for damage in found.damaged]
    name = f"{found.name} ({counted(found.size, 'byte')})"
    if found.state == "intact":
        lines.append(f"Every shard of {name} is intact.")
    elif found.state == "repairable":
        lines.append(
            f"{name} can be recovered, with {counted(len(found.missing), 'shard')} missing and "
            f"{len(found.damaged):,} damaged: run `parityforge repair`."
        )
    else:
        if found.lost_stripes:
            lines.append(f"{name} has lost {found.lost_stripes:,} of {found.stripes:,} stripes.")
        else:
            lines.append(f"{name} is lost.")
        lines.append(str(found.loss))
    return "\n".join(lines)
