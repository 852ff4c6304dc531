"""The bytes to be encoded, from a file or a pipe."""

import hashlib
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from parityforge.base.errors import InputError, RunError
from parityforge.base.files import PathLike, descriptor_of, reason
from parityforge.base.permissions import Status


class Content:
    """A file or a pipe to encode, of which enough has been read to choose its cells and its key."""

    def __init__(self, source: PathLike, stream: BinaryIO, read_ahead: int) -> None:
        self._source, self._stream, self._ahead = source, stream, stream.read(read_ahead)
        self._has_ended = len(self._ahead) < read_ahead
        self.size = len(self._ahead) if self._has_ended else None
        # Files that begin alike must differ in their keys, before their ends have been seen.
        mark = b"" if self._has_ended else secrets.token_bytes(8)
        if not self._has_ended and descriptor_of(source) is None and os.path.isfile(source):
            status = os.fstat(stream.fileno())
            self.size = max(status.st_size, read_ahead)
            mark = f"{status.st_ino} {status.st_size} {status.st_ctime_ns}".encode()
        self.fingerprint = mark + hashlib.sha256(self._ahead).digest()
        self.status: Status | None = None
        """That of a file or a disk, whose permissions the shards must respect."""
        with suppress(OSError):
            status = os.fstat(stream.fileno())
            if stat.S_ISREG(status.st_mode) or stat.S_ISBLK(status.st_mode):
                self.status = status

    def read(self, size: int) -> bytes:
        """The next bytes, which are fewer only at the end."""
        block, self._ahead = self._ahead[:size], self._ahead[size:]
        if len(block) < size and not self._has_ended:
            with reading(self._source, RunError):
                block += self._stream.read(size - len(block))
            self._has_ended = len(block) < size
        return block


@contextmanager
def reading(path: PathLike, kind: type[InputError | RunError]) -> Iterator[None]:
    """Turn the system's errors into one of this kind that names the file."""
    try:
        yield
    except OSError as error:
        raise kind(f"Cannot read {path}: {reason(error)}.") from error
