"""One writer at a time for each file's shards in a folder.

The lock is ``flock`` on an empty hidden file, so the system releases it when its process ends,
however that happens. The file itself means nothing, and the next writer removes one that was left.
"""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from parityforge.base.errors import InputError
from parityforge.shards.folders import Site, real, try_to_remove

if sys.platform != "win32":
    import fcntl


class Locks:
    """The locks of one writer, which it holds to the end of a ``with`` block."""

    def __init__(self) -> None:
        self._held: dict[Path, int] = {}
        self._made: set[Path] = set()

    def __enter__(self) -> "Locks":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:  # A refused command changes nothing, so it leaves even a killed writer's file.
            try_to_remove(self._held if kind is None else self._made & self._held.keys())
        finally:
            for descriptor in self._held.values():
                os.close(descriptor)

    def take(self, paths: Iterable[Path]) -> None:
        """Lock the sites of these shards and of their links' targets, or raise an `InputError`.

        A folder that is absent or read-only is passed over, as we cannot change it either.
        """
        for site in sorted({Site.of(one) for path in paths for one in (path, real(path))}):
            file = site.folder / f".{site.mark}.lock.part"
            try:
                while file not in self._held and self._try(file):
                    pass
            except BlockingIOError:
                raise InputError(
                    f"Another command is writing the shards of {site.stem} in {site.folder}: "
                    "try again when it has ended."
                ) from None

    def _try(self, file: Path) -> bool:
        """Try to lock the file once, and tell whether locks can be had here at all."""
        if sys.platform == "win32":
            return False
        try:
            descriptor = self._open(file)
        except OSError:
            return False
        if descriptor is None:
            return True
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            raise
        except OSError:  # This file system has no locks.
            self._held[file] = descriptor
            return False
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), file.stat()):
                self._held[file] = descriptor
                return True
        os.close(descriptor)  # Its last holder removed the file after we had opened it.
        return True

    def _open(self, file: Path) -> int | None:
        """The lock file, made if need be, or None if it went away just now."""
        with suppress(FileExistsError):
            descriptor = os.open(file, os.O_RDWR | os.O_CREAT | os.O_EXCL)
            self._made.add(file)
            with suppress(OSError):
                os.fchmod(descriptor, 0o644)  # Writers who are other users must see the lock too.
            return descriptor
        access = os.O_RDWR if os.access(file, os.W_OK) else os.O_RDONLY
        with suppress(FileNotFoundError):
            return os.open(file, access | os.O_NOFOLLOW | os.O_NONBLOCK)
        return None
