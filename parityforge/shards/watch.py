"""Reading while a writer works.

Readers take no lock, so they never hold a writer up and need no right to write. Each step of a
writer leaves a folder that decodes, and a reader that saw parts of several steps starts again.
"""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeAlias, TypeVar

from parityforge.base.errors import ParityforgeError, RunError
from parityforge.base.permissions import status_of
from parityforge.shards.folders import shard_files, stem_of

Stamp: TypeAlias = tuple[int, int, int] | None
Result = TypeVar("Result")

_ATTEMPTS = 20


class Overtaken(RunError):
    """A writer changed the shards under work that cannot start again."""

    def __init__(self, message: str = "The shards changed while they were being read.") -> None:
        super().__init__(message)


class Watch:
    """The files that some paths stood for at one moment."""

    def __init__(self, given: list[Path]) -> None:
        self._given = given
        self.files = shard_files(given)
        self.stamps = {path: _stamp(path) for path in self.files}

    def has_changed(self, paths: Iterable[Path]) -> bool:
        """Whether any of these files has been replaced, written or removed since."""
        return any(_stamp(path) != self.stamps.get(path) for path in paths)

    def changed_stems(self) -> set[str]:
        """The files whose shards have changed, come or gone since, by name."""
        changes = self.stamps.items() ^ Watch(self._given).stamps.items()
        return {stem for path, _ in changes if (stem := stem_of(path)) is not None}


def steadily(
    given: list[Path],
    read: Callable[[Watch], Result],
    doubted: Callable[[Result], set[str]] = lambda _: set(),
) -> Result:
    """The result of ``read``, which is tried again if a writer may have caused its bad news.

    Bad news is an error, or a result for which ``doubted`` names some files.
    """
    for _ in range(_ATTEMPTS):
        watch = Watch(given)
        try:
            result = read(watch)
        except ParityforgeError as error:
            if isinstance(error, Overtaken) or not watch.changed_stems():
                raise
            continue
        stems = doubted(result)
        if not stems or not stems & watch.changed_stems():
            return result
    raise Overtaken


def _stamp(path: Path) -> Stamp:
    status = status_of(path)
    return None if status is None else (status.st_ino, status.st_size, status.st_mtime_ns)
