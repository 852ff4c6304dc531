"""What a page says first of a code: what it is, what it promises, and the files to download."""

from collections.abc import Collection
from typing import NamedTuple

from parityforge.claims.judge import Assessment
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.registry import family
from parityforge.db.entries import Entry, entry_facts
from parityforge.formats.export import FORMATS, obstacle_to

_LANGUAGES = {"verilog": "Verilog", "isal": "ISA-L header", "go": "Go", "c": "C header"}


class Lead(NamedTuple):
    """The top of an answer."""

    entry: Entry
    assessment: Assessment
    promises: list[str]
    files: dict[str, str]
    """The formats that put the code to work, the likeliest first, each with its everyday name."""
    is_bundled: bool
    """It is in the bundled records, and not in the catalog."""

    def address(self, format: str) -> str:
        """Where a file is downloaded."""
        route = "/codes/{}/file" if self.is_bundled else "/api/codes/{}/export"
        return f"{route.format(self.entry.id)}?format={format}"


def lead(entry: Entry, assessment: Assessment, is_bundled: bool = False) -> Lead:
    """A word's first file is Verilog, and an array's is for software."""
    is_array = isinstance(entry.code, ArrayCode)
    wanted: Collection[str] = ("isal", "go", "c") if is_array else ("verilog", "c")
    able = [name for name in wanted if name in FORMATS and not obstacle_to(entry.code, name)]
    promises = list(family(entry.family).promises(entry_facts(entry)))
    return Lead(entry, assessment, promises, {name: _LANGUAGES[name] for name in able}, is_bundled)
