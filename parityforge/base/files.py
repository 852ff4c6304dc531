"""Opening users' files: a written one appears whole or not at all."""

import errno
import os
import re
import secrets
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO, Literal, TypeAlias

from parityforge.base.errors import InputError, RunError
from parityforge.base.permissions import Status, create

PathLike: TypeAlias = str | os.PathLike[str]

STANDARD_INPUT = Path("/dev/stdin")
STANDARD_OUTPUT = Path("/dev/stdout")
_STANDARD = {str(STANDARD_INPUT): 0, str(STANDARD_OUTPUT): 1, "/dev/stderr": 2}


def descriptor_of(path: PathLike) -> int | None:
    """The open descriptor that a path stands for, if any.

    Such a path is never opened again: that would rewind or erase the file behind it.

    >>> descriptor_of("/dev/stdout"), descriptor_of("/dev/fd/7"), descriptor_of("7")
    (1, 7, None)
    """
    name = os.fspath(path)
    with suppress(OSError):
        for _ in range(40):  # As many links as Linux follows.
            if name in _STANDARD:
                return _STANDARD[name]
            name = os.path.join(os.path.realpath(os.path.dirname(name)), os.path.basename(name))
            if match := re.fullmatch(rf"/(?:dev|proc/{os.getpid()})/fd/([0-9]{{1,9}})", name):
                return int(match[1])
            name = os.path.join(os.path.dirname(name), os.readlink(name))
    return None


def is_standard_output(path: PathLike | None) -> bool:
    """Whether what is written there would mix with what is printed."""
    return path is not None and descriptor_of(path) == 1


def open_input(path: PathLike) -> AbstractContextManager[BinaryIO]:
    """Open a file, a pipe or standard input."""
    return _opened(path, "rb")


def is_stream(path: PathLike) -> bool:
    """Whether a path is a device, a pipe or a descriptor, which cannot be replaced by renaming."""
    if descriptor_of(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


class Draft:
    """A hidden file that is renamed to ``path`` once it is whole. A stream is written directly.

    ``mark`` begins the draft's name, after a dot. The permissions are those of ``like``, or else
    of the file to be replaced, but never let more users read it than may read ``source``.
    """

    def __init__(
        self,
        path: PathLike,
        mark: str = "",
        *,
        like: Status | None = None,
        source: Status | None = None,
    ) -> None:
        self.path, self._closing = path, ExitStack()
        self.target = Path(os.path.realpath(path))
        self._hidden: Path | None = None
        if os.path.isdir(path):
            raise InputError(f"Cannot write {path}: it is a folder.")
        try:
            if is_stream(path):
                opened = _opened(path, "wb")
            else:
                self._hidden = self.target.with_name(f".{mark}{secrets.token_hex(6)}.part")
                with suppress(FileNotFoundError):
                    like = like or self.target.stat()
                opened = create(self._hidden, like, source)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {reason(error)}.") from error
        self.stream = self._closing.enter_context(opened)

    def finish(self) -> None:
        """Put all that was written on the disk, and close the draft."""
        with writing_to(self.path):
            self.stream.flush()
            if self._hidden is not None:
                os.fsync(self.stream.fileno())
            self._closing.close()

    def publish(self, suffix: str = "") -> None:
        """Give the finished draft its name, plus a suffix. `sync_folders` makes that durable."""
        if self._hidden is not None:
            with writing_to(self.path):
                self._hidden.replace(f"{self.target}{suffix}")
            self._hidden = None

    def discard(self) -> None:
        """Remove the draft, unless it has been published."""
        with suppress(OSError):
            self._closing.close()
        if self._hidden is not None:
            with suppress(OSError):
                self._hidden.unlink()


@contextmanager
def atomic_file(path: PathLike, *, source: Status | None = None) -> Iterator[BinaryIO]:
    """Open a `Draft` that replaces ``path`` when the block ends without an error."""
    draft = Draft(path, source=source)
    try:
        with writing_to(path):
            yield draft.stream
        draft.finish()
        draft.publish()
        if not is_stream(path):
            sync_folders([draft.target.parent])
    finally:
        draft.discard()


@contextmanager
def writing_to(path: PathLike) -> Iterator[None]:
    """Turn the system's errors into a `RunError` that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(f"Cannot write {path}: {reason(error)}.") from error


def sync_folders(folders: Iterable[Path]) -> None:
    """Put the renames in these folders on the disk, on systems that can sync a folder."""
    for folder in set(folders):
        with writing_to(folder), suppress(PermissionError):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            except OSError as error:
                if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.EBADF, errno.EROFS):
                    raise
            finally:
                os.close(descriptor)


def _opened(path: PathLike, mode: Literal["rb", "wb"]) -> AbstractContextManager[BinaryIO]:
    descriptor = descriptor_of(path)
    if descriptor is None:
        return open(path, mode)
    standard = {(0, "rb"): sys.stdin, (1, "wb"): sys.stdout}.get((descriptor, mode))
    return (
        open(descriptor, mode, closefd=False) if standard is None else nullcontext(standard.buffer)
    )


def catalog_file(path: PathLike | None) -> Path:
    """The catalog in use: ``path``, else ``PARITYFORGE_CATALOG``, else ./parityforge.db."""
    chosen = path or os.environ.get("PARITYFORGE_CATALOG") or "parityforge.db"
    return Path(os.path.abspath(os.path.expanduser(chosen)))


def make_folder(path: PathLike) -> None:
    """Make a folder and its parents, unless they exist."""
    whole = Path(os.path.realpath(path))
    new = [folder for folder in (whole, *whole.parents) if not os.path.exists(folder)]
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {path}: {reason(error)}.") from error
    sync_folders(folder.parent for folder in new)


def reason(error: OSError) -> str:
    """The operating system's words for an error, fit for the end of a sentence."""
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]
