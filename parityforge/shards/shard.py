"""One shard of a known file: reading its blocks, telling which are sound, and writing them."""

import zlib
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.base.errors import RunError
from parityforge.base.files import writing_to
from parityforge.shards.checksums import CHECKSUM, Blocks, Words, correct_bits, crcs, places
from parityforge.shards.file_format import HEADER_SIZE, Header, Layout, Unusable, read_bytes

_READ_SIZE = 1 << 20
_SAMPLES = 32


class Fetched(NamedTuple):
    """Consecutive blocks of a shard, as they were found."""

    blocks: Blocks
    present: NDArray[np.bool_]
    """Whether all of a block, and its checksum, could be read."""
    sound: NDArray[np.bool_]
    checksums: Words | None = None
    places: Words | None = None

    def corrected(self, number: int, flips: int) -> NDArray[np.uint8] | None:
        """A damaged block as it was, if so many flipped bits explain its damage."""
        if self.checksums is None or self.places is None or not self.present[number]:
            return None
        block, checksum = self.blocks[number].copy(), int(self.checksums[number])
        return block if correct_bits(block, checksum, int(self.places[number]), flips) else None


@dataclass(eq=False)
class Shard:
    """A file that holds one column, however damaged."""

    path: Path
    header: Header
    layout: Layout
    _running: int = 0

    @cached_property
    def size(self) -> int:
        """The bytes that the file has."""
        try:
            return self.path.stat().st_size
        except OSError:
            return 0

    @cached_property
    def erased(self) -> str | None:
        """Why none of it can be used. Version 1 has one checksum, so this reads all of it."""
        end = self.layout.offset(self.layout.stripes)
        if self.header.encoding.version > 1:
            return None
        if self.size < end:
            return "is cut short"
        checksum = 0
        try:
            for at in range(HEADER_SIZE, end, _READ_SIZE):
                checksum = zlib.crc32(
                    read_bytes(self.path, at, min(_READ_SIZE, end - at)), checksum
                )
        except Unusable as problem:
            return str(problem)
        return None if checksum == self.header.key else "fails its checksum"

    def flaws(self, definition: bytes) -> list[str]:
        """What is wrong outside the blocks, in words that follow the file's name."""
        end, flaws = self.layout.offset(self.layout.stripes), []
        if self.header.encoding.version > 1:
            try:
                stored = read_bytes(self.path, 0, self.layout.start)
            except Unusable:
                stored = None
            if stored is None or not self.header.preamble(definition).startswith(stored):
                flaws.append("has a damaged header")
        if self.size != end:
            flaws.append("is cut short" if self.size < end else "is too long")
        return flaws

    def read(self, first: int, count: int) -> Fetched:
        """Some blocks. Those of version 1 must be read in order, from the first on."""
        frames, present = _frames(self.path, self.layout, first, count)
        if self.header.encoding.version == 1:
            self._confirm(first, frames, present)
            return Fetched(frames, present, present)
        blocks, checksums = _split(frames)
        added = places(self.header.key, self.header.column, self.layout.length, first, count)
        sound = present & (crcs(blocks) + added == checksums)
        return Fetched(blocks, present, sound, checksums, added)

    def _confirm(self, first: int, frames: Blocks, present: NDArray[np.bool_]) -> None:
        """Version 1 was checked by an earlier reading, with which this one must agree."""
        if first == 0:
            self._running = 0
            with suppress(Unusable):
                size = self.header.encoding.definition_size
                self._running = zlib.crc32(read_bytes(self.path, HEADER_SIZE, size))
        self._running = zlib.crc32(frames.data, self._running)
        is_last = first + len(frames) == self.layout.stripes
        if not present.all() or (is_last and self._running != self.header.key):
            raise RunError(f"The shard {self.path} changed while it was being read.")


def column_by_blocks(path: Path, layout: Layout, key: int) -> int | None:
    """The column to which most of a sample of a file's blocks belong, if any does."""
    try:
        held = min(layout.stripes, (path.stat().st_size - layout.start) // layout.step)
    except OSError:
        return None
    spread = {held * i // _SAMPLES for i in range(_SAMPLES)} | {held - 1}
    columns = []
    for number in spread if held > 0 else ():
        frames, present = _frames(path, layout, number, 1)
        blocks, checksums = _split(frames)
        (column,) = checksums - crcs(blocks) - places(key, 0, layout.length, number, 1)
        if present[0] and column < layout.length:
            columns.append(int(column))
    return max(columns, key=columns.count, default=None)


def _frames(path: Path, layout: Layout, first: int, count: int) -> tuple[Blocks, NDArray[np.bool_]]:
    """Blocks with their checksums, and which of them are there. A bad sector costs only its own."""
    try:
        stored = read_bytes(path, layout.offset(first), count * layout.step)
    except Unusable:
        if count > 1:
            pieces = [_frames(path, layout, first + number, 1) for number in range(count)]
            return np.concatenate([p[0] for p in pieces]), np.concatenate([p[1] for p in pieces])
        stored = b""
    frames = np.frombuffer(stored.ljust(count * layout.step, b"\0"), dtype=np.uint8)
    return frames.reshape(count, layout.step), np.arange(count) < len(stored) // layout.step


def _split(frames: Blocks) -> tuple[Blocks, Words]:
    return frames[:, : -CHECKSUM.size], frames[:, -CHECKSUM.size :].view("<u4")[:, 0]


class ShardWriter:
    """Writes a column's blocks in order, and last its header, of which only the key need be known.

    Until then, the size and digest in ``header`` and the stripes in ``layout`` do not matter.
    """

    def __init__(
        self, stream: BinaryIO, path: Path, header: Header, layout: Layout, definition: bytes
    ) -> None:
        self._stream, self._path, self._layout, self._definition = stream, path, layout, definition
        self._header, self._done, self._running = header, 0, zlib.crc32(definition)
        self._write(0, bytes(layout.start))

    def append(self, column: NDArray[np.uint8]) -> None:
        """Add whole blocks."""
        layout, (encoding, number, key) = self._layout, self._header
        frames = blocks = column.reshape(-1, layout.block_size)
        if encoding.version == 1:
            self._running = zlib.crc32(blocks.data, self._running)
        else:
            frames = np.empty((len(blocks), layout.step), dtype=np.uint8)
            content, checksums = _split(frames)
            content[:] = blocks
            checksums[:] = crcs(blocks) + places(
                key, number, layout.length, self._done, len(blocks)
            )
        self._write(layout.offset(self._done), frames.data)
        self._done += len(blocks)

    def finish(self, size: int, digest: bytes) -> None:
        """Write the header of a file of this size and SHA-256. A full disk has shown by now."""
        encoding, column, key = self._header
        encoding = encoding._replace(size=size, digest=digest)
        header = Header(encoding, column, self._running if encoding.version == 1 else key)
        self._write(0, header.preamble(self._definition))

    def _write(self, offset: int, content: bytes | memoryview) -> None:
        with writing_to(self._path):
            self._stream.seek(offset)
            self._stream.write(content)
            self._stream.flush()
