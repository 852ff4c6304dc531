"""Who may read a file that we write: nobody who could not read what it was made from."""

import os
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

Status: TypeAlias = os.stat_result

_OWNER, _GROUP, _OTHERS = 0o700, 0o070, 0o007
_READ = 0o444


def status_of(path: Path) -> Status | None:
    """What ``stat`` says of a file, or None if it says nothing."""
    try:
        return path.stat()
    except OSError:
        return None


def most_private(paths: list[Path]) -> Status | None:
    """The status of the file that the fewest may read."""
    statuses = filter(None, map(status_of, paths))
    return min(statuses, key=lambda status: (status.st_mode & _READ).bit_count(), default=None)


def create(path: Path, like: Status | None, source: Status | None) -> BinaryIO:
    """Open a new file, whose permissions are final before it holds a byte.

    It has the mode of ``like``, and its owner and group where the system allows. Without ``like``,
    the umask decides. Either way, those who may not read ``source`` get no access.
    """
    mode = 0o666 if like is None else like.st_mode & 0o777
    if source is not None:
        mode &= _OWNER | sum(who for who in (_GROUP, _OTHERS) if source.st_mode & who & _READ)
    stream = open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    if os.name == "posix":
        with suppress(OSError):  # Some file systems, such as FAT, have no permissions.
            _set_access(stream.fileno(), mode, like, source)
    return stream


def _set_access(descriptor: int, mode: int, like: Status | None, source: Status | None) -> None:
    group = None
    if like is None:
        mode = os.fstat(descriptor).st_mode & 0o777
    else:
        group = like.st_gid
        with suppress(OSError):
            os.fchown(descriptor, like.st_uid, -1)
    if source is not None and source.st_mode & (_GROUP | _OTHERS) & _READ == _GROUP & _READ:
        group = source.st_gid
    if group is not None:
        try:
            os.fchown(descriptor, -1, group)
        except OSError:  # The group's rights were meant for another group than ours.
            mode &= ~_GROUP | (mode & _OTHERS) << 3
    os.fchmod(descriptor, mode)
