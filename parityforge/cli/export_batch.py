"""Exporting the codes that meet a filter: one that fails is named, and the others go on."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from parityforge.base.errors import InputError, ParityforgeError
from parityforge.base.files import atomic_file, make_folder
from parityforge.base.wording import ID_DIGITS
from parityforge.cli.output import note
from parityforge.formats.export import FORMATS, omissions, warnings_about

if TYPE_CHECKING:
    from parityforge.db.entries import Entry


def exported(entry: "Entry", format: str, **options: Any) -> bytes:
    """One code's export. What the file lacks, and its warnings, go to standard error."""
    content = entry.export(format, **options)
    for omission in omissions(content):
        note(f"Code {entry.id[:ID_DIGITS]} is written without {omission}.")
    for warning in warnings_about(entry.code, format, content):
        note(f"Warning for code {entry.id[:ID_DIGITS]}: {warning}.")
    return content


def write_file(path: Path, pieces: Iterable[bytes]) -> None:
    """Write a file whole, or not at all."""
    with atomic_file(path) as stream:
        stream.writelines(pieces)


class Batch:
    """The export of some codes, made one at a time so that only one is in memory."""

    def __init__(self, entries: list["Entry"], format: str, options: dict[str, Any]) -> None:
        self._entries, self._format, self._options = entries, format, options
        self.written: list[str] = []
        self.left_out: dict[str, str] = {}
        """The reason for each id."""
        self.has_failed = False
        """Whether a record was damaged or a file could not be written. A code that does not suit
        the format or the options is no failure."""

    def contents(self) -> Iterator[bytes]:
        """The export of each code that has one."""
        for entry, content in self._exports():
            self.written.append(entry.id)
            yield content

    def write_to_folder(self, folder: str) -> list[Path]:
        """Write a file for each code, and return the paths."""
        paths = []
        for entry, content in self._exports():
            make_folder(folder)
            path = Path(folder, entry.id + FORMATS[self._format].suffix)
            try:
                write_file(path, [content])
            except ParityforgeError as error:
                if len(self._entries) == 1:
                    raise
                self._leave_out(entry, error)
                self.has_failed = True
            else:
                self.written.append(entry.id)
                paths.append(path)
        return paths

    def _exports(self) -> Iterator[tuple["Entry", bytes]]:
        """Refusals wait for the first success: if none comes, the command fails in one sentence."""
        waiting: list[tuple[Entry, ParityforgeError]] = []
        has_begun = False
        for entry in self._entries:
            content = None
            try:
                content = exported(entry, self._format, **self._options)
                has_begun = True
            except ParityforgeError as error:
                if len(self._entries) == 1:
                    raise
                waiting.append((entry, error))
                self.has_failed |= not isinstance(error, InputError)
            while has_begun and waiting:
                self._leave_out(*waiting.pop(0))
            if content is not None:
                yield entry, content
        if waiting:
            entry, first = waiting[0]
            raise InputError(
                f"None of these {len(waiting)} codes can be written, such as "
                f"{entry.id[:ID_DIGITS]}: {_as_clause(first)}"
            )

    def _leave_out(self, entry: "Entry", error: ParityforgeError) -> None:
        self.left_out[entry.id] = str(error)
        note(f"Code {entry.id[:ID_DIGITS]} is left out: {_as_clause(error)}")


def _as_clause(error: ParityforgeError) -> str:
    text = str(error)
    return text[:1].lower() + text[1:]
