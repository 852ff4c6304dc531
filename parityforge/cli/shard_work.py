"""What the commands on shards share."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from parityforge.base.files import STANDARD_INPUT
from parityforge.cli.progress import meter

if TYPE_CHECKING:
    from parityforge.constructions.code import Code
    from parityforge.shards.stripes import Progress

ShardsArgument = Annotated[
    list[str],
    typer.Argument(metavar="[ID] SHARDS...", help="Shards, or their folders. They need no id."),
]


def code_and_files(inputs: list[str], catalog: Path | None) -> tuple["Code | None", list[Path]]:
    """The code that the first argument names, if it is an id, and the paths that follow."""
    files = [STANDARD_INPUT if name == "-" else Path(name) for name in inputs]
    if not re.fullmatch(r"[0-9a-fA-F]+", inputs[0]) or os.path.exists(inputs[0]):
        return None, files

    from parityforge.db.catalog import Catalog

    with Catalog(catalog) as opened:
        return opened.get(inputs[0]).code, files[1:]


@contextmanager
def showing_bytes() -> Iterator["Progress"]:
    """A meter of the way through a file."""
    with meter() as show:

        def progress(stage: str, done: int, total: int | None) -> None:
            whole = "" if total is None else f" of {total / 1e6:,.0f}"
            show(stage, done / total if total else None, f"{done / 1e6:,.0f}{whole} MB")

        yield progress
