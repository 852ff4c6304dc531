"""Reaching a catalog file that is another account's, or on a network file system.

SQLite's write-ahead log needs memory that all its users share, so it fails between machines. It
also needs files beside the catalog, which a reader must not make for another account's.
"""

import os
import sqlite3
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple, TypeAlias

import psutil

from parityforge.base.errors import RunError

PATIENCE = 60.0
"""Seconds to wait for another process's write."""

_NETWORKED = {
    *("nfs", "nfs4", "cifs", "smb3", "smbfs", "afs", "9p", "lustre", "gpfs", "beegfs", "ceph"),
    *("panfs", "wekafs", "gfs2", "ocfs2", "fuse.glusterfs", "fuse.ceph-fuse", "fuse.sshfs"),
}
_LOCAL_LOCKS = {"nolock", "local_lock=all", "local_lock=posix", "localflock", "noflock", "nobrl"}
_CLOCK_TICK = 0.02
"""Seconds within which two writes may leave a file with the same time."""

Stamp: TypeAlias = tuple[int, ...]


class Mount(NamedTuple):
    """What matters to SQLite about the file system that holds a file."""

    networked: bool = False
    shares_locks: bool = True


def mount_of(file: Path) -> Mount:
    """The file system of a resolved path, taken for a local one where that cannot be told."""
    with suppress(OSError, ValueError):
        above = [m for m in psutil.disk_partitions(all=True) if file.is_relative_to(m.mountpoint)]
        nearest = max(reversed(above), key=lambda mount: len(mount.mountpoint))
        if nearest.fstype in _NETWORKED:
            local = _LOCAL_LOCKS & {*nearest.opts.split(",")} or nearest.fstype == "fuse.sshfs"
            return Mount(networked=True, shares_locks=not local)
    return Mount()


def may_write(file: Path) -> bool:
    """Whether this account may write a catalog, and the files beside it."""
    return all(os.access(path, os.W_OK) for path in (file.parent, file) if path.exists())


def connect(file: Path, mode: str) -> sqlite3.Connection:
    """A connection outside any transaction, in one of SQLite's modes."""
    connection = sqlite3.connect(
        f"{file.as_uri()}?mode={mode}",
        uri=True,
        timeout=PATIENCE,
        isolation_level=None,
        check_same_thread=False,
    )
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def stamp_at_rest(file: Path) -> Stamp | None:
    """What changes with every write, or None while a log beside the file is part of it."""
    if any(os.path.exists(f"{file}-{log}") for log in ("wal", "journal")):
        return None
    status = file.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


def _stamp_with_logs(file: Path) -> Stamp:
    """What changes with every write, also while the file is open."""
    stamp: Stamp = ()
    for part in ("", "-wal", "-journal"):
        with suppress(FileNotFoundError):
            status = os.stat(f"{file}{part}")
            stamp += (status.st_ino, status.st_size, status.st_mtime_ns)
    return stamp


def copy_catalog(file: Path, copy: Path) -> None:
    """Copy one consistent state of a catalog, live or not, and leave nothing beside it.

    At rest it is read without locks, so the copy counts only if the file has not changed meanwhile.
    """
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        stamp = stamp_at_rest(file)
        time.sleep(_CLOCK_TICK)
        copy.unlink(missing_ok=True)
        try:
            with (
                closing(connect(file, "ro" if stamp is None else "ro&immutable=1")) as original,
                closing(sqlite3.connect(copy)) as target,
            ):
                original.backup(target)
        except sqlite3.Error:
            if stamp == stamp_at_rest(file):
                raise
        else:
            if stamp is None or stamp == stamp_at_rest(file):
                return
    raise RunError(f"The catalog {file} kept changing while it was being read.")


class Visitor:
    """Connections for a reader without write access, each to the catalog as it is now.

    With ``prepare``, it never reads the file itself, but a copy that this function has changed.
    """

    def __init__(self, file: Path, prepare: Callable[[Path], None] | None = None) -> None:
        self._file, self._prepare = file, prepare
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._stamp: Stamp | None = None
        self._lock = threading.Lock()

    def connect(self) -> sqlite3.Connection:
        """While the owner has the file open, share it. Otherwise read a copy."""
        if not self._prepare and stamp_at_rest(self._file) is None:
            with suppress(sqlite3.OperationalError):  # The owner may have just closed it.
                connection = connect(self._file, "ro")
                connection.execute("PRAGMA schema_version")
                return connection
        with self._lock:
            self._folder = self._folder or tempfile.TemporaryDirectory(prefix="parityforge-")
            copy = Path(self._folder.name, "catalog.db")
            if self._stamp != (stamp := _stamp_with_logs(self._file)):
                self._stamp = None
                copy_catalog(self._file, copy)
                if self._prepare:
                    self._prepare(copy)
                self._stamp = stamp
            return connect(copy, "ro&immutable=1")

    def close(self) -> None:
        """Remove the copy."""
        with self._lock:
            if self._folder is not None:
                self._folder.cleanup()
            self._folder = self._stamp = None
