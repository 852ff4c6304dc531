"""The names of shards and of their drafts, and finding them in folders."""

import hashlib
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeAlias

from parityforge.base.errors import InputError
from parityforge.base.files import PathLike, reason

Shards: TypeAlias = PathLike | Iterable[PathLike]
"""Shard files, or folders of them, or one of either."""

STAGED = ".new"
"""The suffix of a shard that waits to replace another."""
_NAME = re.compile(r"(?P<stem>.*)\.(?P<column>[0-9]+)\.shard(?P<staged>\.new)?", re.DOTALL)
_LONGEST_STEM = 240
"""Bytes. With a column and the suffixes, a name stays within the usual limit of 255."""


class Site(NamedTuple):
    """One file's name in one folder: what a writer locks, and what ``encode`` replaces."""

    folder: Path
    stem: str

    @classmethod
    def of(cls, path: Path) -> "Site":
        """Where a shard lies. A symbolic link has its own site, apart from its target's."""
        return cls(real(path.parent), stem_of(path) or path.name)

    @property
    def mark(self) -> str:
        """How the names of the site's hidden files begin, after the dot."""
        return hashlib.sha256(os.fsencode(self.stem)).hexdigest()[:12]


def real(path: Path) -> Path:
    """The absolute path, with symbolic links followed."""
    return Path(os.path.realpath(path))


def shard_stem(source: PathLike) -> str:
    """How the names of a file's shards begin: as its own name, unless that leaves no room.

    >>> shard_stem("jan/data.db"), len(shard_stem("x" * 250))
    ('data.db', 240)
    """
    name = os.fsencode(Path(source).name)
    if len(name) <= _LONGEST_STEM:
        return os.fsdecode(name)
    start = name[: _LONGEST_STEM - 9].decode(errors="ignore")
    return f"{start}~{hashlib.sha256(name).hexdigest()[:8]}"


def shard_name(stem: str, column: int, length: int) -> str:
    """The name that a shard is given. No reader depends on it.

    >>> shard_name("photo.jpg", 3, 26)
    'photo.jpg.03.shard'
    """
    return f"{stem}.{column:0{max(2, len(str(length - 1)))}}.shard"


def stem_of(path: Path) -> str | None:
    """The stem of a file that is named as a shard."""
    return match["stem"] if (match := _NAME.fullmatch(path.name)) else None


def is_staged(path: Path) -> bool:
    """Whether a file is named as a shard that waits to replace another."""
    return path.suffix == STAGED and stem_of(path) is not None


def namesakes(folder: PathLike, stem: str) -> list[Path]:
    """The files in a folder that are named as the shards of one file, with any code."""
    return [path for path in _listing(Path(folder)) if stem_of(path) == stem]


def given_paths(shards: Shards) -> list[Path]:
    """One path or many, as a list."""
    return list(map(Path, [shards] if isinstance(shards, str | os.PathLike) else shards))


def shard_files(given: Iterable[Path]) -> list[Path]:
    """The named files and those in the named folders, each once, without drafts and locks.

    A folder that cannot be listed stands for itself, so that a dead disk does not hide the others.
    """
    files: dict[str, Path] = {}
    errors = []
    for path in given:
        try:
            listed = _listing(path) if os.path.isdir(path) else [path]
        except InputError as error:
            listed = [path]
            errors.append(error)
        for file in listed:
            if file == path or file.suffix != ".part":
                files.setdefault(os.path.realpath(file), file)
    if errors and len(errors) >= len(files):
        raise errors[0]
    return list(files.values())


def draft_mark(path: Path) -> str:
    """How a shard's draft is named, so that `OldDrafts` can find it."""
    return f"{Site.of(path).mark}-"


class OldDrafts:
    """The drafts that killed writers left. A folder is listed once for all its files."""

    def __init__(self) -> None:
        self._listed: dict[Path, list[Path]] = {}

    def of(self, paths: list[Path], folders: Iterable[Path] = ()) -> list[Path]:
        """Those of these shards, beside them and in some folders. The caller holds the locks."""
        starts = tuple({f".{draft_mark(path)}" for path in paths})
        found = []
        for folder in {real(path).parent for path in paths}.union(map(real, folders)):
            if folder not in self._listed:
                self._listed[folder] = []
                with suppress(OSError):
                    self._listed[folder] = list(folder.glob(".*.part"))
            found += [file for file in self._listed[folder] if file.name.startswith(starts)]
        return found


def try_to_remove(paths: Iterable[Path]) -> None:
    """Delete files that do no harm if they stay."""
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if os.path.isfile(path))
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {reason(error)}.") from error
