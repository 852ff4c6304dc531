"""What a page says first of a code: what it is, what it promises, and the files to download."""

from typing import NamedTuple

from parityforge.claims.judge import Assessment
from parityforge.db.entries import Entry, entry_promises
from parityforge.formats.export import usual_formats

FOR_DESIGNS = {"verilog": "Verilog", "isal": "ISA-L header", "go": "Go", "c": "C header"}
"""The formats that put a code to work, with their everyday names."""


class Lead(NamedTuple):
    """The top of an answer."""

    entry: Entry
    assessment: Assessment
    promises: list[str]
    files: dict[str, str]
    """Those of `FOR_DESIGNS` that suit it, the likeliest first."""
    is_bundled: bool
    """It is in the bundled records, and not in the catalog."""

    def address(self, format: str) -> str:
        """Where a file is downloaded."""
        route = "/codes/{}/file" if self.is_bundled else "/api/codes/{}/export"
        return f"{route.format(self.entry.id)}?format={format}"


def lead(entry: Entry, assessment: Assessment, is_bundled: bool = False) -> Lead:
    """With the files that the users of the code's family most often want."""
    able = [name for name in usual_formats(entry.code) if name in FOR_DESIGNS]
    promises = entry_promises(entry)
    return Lead(entry, assessment, promises, {name: FOR_DESIGNS[name] for name in able}, is_bundled)
