"""Encoding, decoding and updating real bytes in memory, with any array code."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache, partial
from operator import index
from typing import NamedTuple, TypeAlias

import numpy as np

from parityforge.algebra.byte_field import byte_products
from parityforge.algebra.vectors.aligned import aligned_zeros
from parityforge.base.errors import InputError
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.array.repair import sources_for
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.array_code import parity_disks
from parityforge.constructions.code import Code
from parityforge.shards.programs import Program, encoding_program, repair_program
from parityforge.shards.xor_kernel import Bytes, Integers

Buffer: TypeAlias = bytes | bytearray | memoryview | Bytes
Columns: TypeAlias = Sequence[Buffer | None] | Bytes
"""A buffer for each column, all of one size: a list of them, or a two-dimensional array."""

CELL_SIZE = 512
LARGEST_CELL = 1 << 20


class Extent(NamedTuple):
    """The bytes from ``start`` up to ``stop`` of one column."""

    column: int
    start: int
    stop: int


class ArrayCodec:
    """An array code applied to bytes, ``cell_size`` of them to a cell.

    A stripe is one array. Data fills its data cells in order, and then the next stripe. A column's
    buffer holds that column of each stripe in turn. Over GF(256), the parities are those that
    ISA-L computes from the same buffers.

    >>> from parityforge.constructions.rc.published import evenodd
    >>> codec = ArrayCodec(evenodd(3), cell_size=2)
    >>> columns = codec.encode(b"array codes")
    >>> codec.decode([None, columns[1], None, columns[3], columns[4]], size=11)
    b'array codes'
    """

    def __init__(self, code: Code, cell_size: int = CELL_SIZE) -> None:
        if as_array_code(code) is None:
            raise InputError(f"Only an array code has columns to fill with bytes, not {code!r}.")
        if not 1 <= index(cell_size) <= LARGEST_CELL:
            raise InputError(f"The cell size must be 1 to {LARGEST_CELL} bytes, not {cell_size}.")
        self.code, self.cell_size = require_array_code(code), index(cell_size)
        self._data, self._parity = self.code.data_cells(), self.code.parity_cells()
        if not len(self._data):
            raise InputError("This code has no cell for data.")
        self.stripe_size = len(self._data) * self.cell_size
        """The bytes of data in one stripe."""
        self._parity_disks = frozenset(parity_disks(self.code))
        self._stride = self.code.rows * self.cell_size
        self._repairer = lru_cache(maxsize=64)(partial(repair_program, self.code, self.cell_size))
        self._sources = lru_cache(maxsize=1024)(partial(sources_for, self.code))

    def encode(self, data: Buffer) -> Bytes:
        """The columns, as the rows of an array, for data padded with zeros to whole stripes."""
        source = _as_bytes(data, "The data")
        stripes = -(-len(source) // self.stripe_size)
        if short := -len(source) % self.stripe_size:
            source = np.concatenate([source, np.zeros(short, dtype=np.uint8)])
        size = stripes * self._stride
        columns = aligned_zeros(self.code.length * size).reshape(self.code.length, size)
        by_stripe = source.reshape(stripes, self.stripe_size)
        for column, within, among in self._runs:
            columns[column].reshape(stripes, self._stride)[:, within] = by_stripe[:, among]
        self.fill_parity(columns)
        return columns

    def fill_parity(self, columns: Columns) -> None:
        """Compute the parity cells in place, from data cells that are already in the columns."""
        self._encoder.run(*self._in_place(columns, self._parity_disks))

    def repair(self, columns: Columns, erased: Iterable[int]) -> None:
        """Rebuild the erased columns in place. A loss that is fatal is a `CheckError`."""
        lost = frozenset(map(index, erased))
        self._repairer(lost, self._unread(lost)).run(*self._in_place(columns, lost))

    def sources(self, wanted: Iterable[int], lost: Iterable[int] = ()) -> list[int]:
        """Few columns, none of them lost, that rebuild the wanted: for one, the code's plan."""
        return list(self._sources(frozenset(map(index, wanted)), frozenset(map(index, lost))))

    def rebuild(self, columns: Columns, wanted: Iterable[int]) -> dict[int, Bytes]:
        """New buffers for the wanted columns, from those that are not None, or a `CheckError`."""
        goal = frozenset(map(index, wanted))
        present = {j: buffer for j, buffer in self._buffers(columns, ()).items() if j not in goal}
        unread = frozenset(range(self.code.length)).difference(goal, present)
        repairer = self._repairer(goal, unread)
        if not goal:
            return {}
        stand_in = next(iter(present.values()), None)  # For the columns that are never touched.
        if stand_in is None:
            raise InputError("Give at least one column, so that their size is known.")
        rebuilt = {column: aligned_zeros(len(stand_in)) for column in sorted(goal)}
        buffers = present | rebuilt
        repairer.run(*_located([buffers.get(j, stand_in) for j in range(self.code.length)]))
        return rebuilt

    def decode(self, columns: Columns, size: int | None = None) -> bytes:
        """The first ``size`` bytes of the data, or all with the padding. A lost column is None."""
        present = self._buffers(columns, ())
        lost = frozenset(range(self.code.length)).difference(present)
        repairer = self._repairer(lost)
        stripes = len(next(iter(present.values()))) // self._stride
        held = stripes * self.stripe_size
        if size is not None and not 0 <= size <= held:
            raise InputError(f"These columns hold {held} bytes of data, not {size}.")
        whole = self._every(present | {j: aligned_zeros(stripes * self._stride) for j in lost})
        if any(column in lost for column, _, _ in self._runs):
            repairer.run(*_located(whole))
        data = np.empty((stripes, self.stripe_size), dtype=np.uint8)
        for column, within, among in self._runs:
            data[:, among] = whole[column].reshape(stripes, self._stride)[:, within]
        return data.ravel()[:size].tobytes()

    def update(self, columns: Columns, offset: int, data: Buffer) -> list[Extent]:
        """Overwrite the data from ``offset`` on, in place, and return the extents written.

        Only those extents are read, so a column that the write does not reach may be None.
        """
        new = _as_bytes(data, "The data").copy()
        writes = list(self._writes(index(offset), len(new)))
        extents = sorted({extent for _, reached in writes for extent, _ in reached})
        needed = {extent.column for extent in extents}
        buffers = self._buffers(columns, needed)
        if missing := needed - buffers.keys():
            raise InputError(f"This write changes column {min(missing)}, which is missing.")
        held = max(map(len, buffers.values()), default=0) // self._stride * self.stripe_size
        if not 0 <= offset <= held - len(new):
            raise InputError(
                f"A write of {len(new)} bytes at {offset} is outside the {held} bytes of data."
            )
        for done, reached in writes:
            column, start, stop = reached[0][0]
            change = buffers[column][start:stop] ^ new[done : done + stop - start]
            for (column, start, stop), factor in reached:
                term = change if factor == 1 else byte_products()[factor][change]
                buffers[column][start:stop] ^= term
        return extents

    def _writes(self, offset: int, size: int) -> Iterable[tuple[int, list[tuple[Extent, int]]]]:
        """For each data cell of a write: the bytes before it, and the extents of its `_reach`."""
        done = 0
        while done < size:
            number, inside = divmod(offset + done, self.cell_size)
            stripe, cell = divmod(number, len(self._data))
            count = min(self.cell_size - inside, size - done)
            reached = []
            for slot, factor in self._reach[cell]:
                column, row = divmod(slot, self.code.rows)
                start = stripe * self._stride + row * self.cell_size + inside
                reached.append((Extent(column, start, start + count), factor))
            yield done, reached
            done += count

    @cached_property
    def _reach(self) -> list[list[tuple[int, int]]]:
        """Each data cell, followed by the parity cells that depend on it, with their factors."""
        feeds = zip(self._data.tolist(), self.code.parity_equations().T, strict=True)
        return [
            [(cell, 1), *zip(self._parity[fed != 0].tolist(), fed[fed != 0].tolist(), strict=True)]
            for cell, fed in feeds
        ]

    @cached_property
    def _runs(self) -> list[tuple[int, slice, slice]]:
        """Each run of data cells: its column, and its bytes in that column and in the stripe."""
        breaks = (np.diff(self._data) > 1) | (self._data[1:] % self.code.rows == 0)
        runs, done = [], 0
        for cells in np.split(self._data, 1 + np.flatnonzero(breaks)):
            column, row = divmod(int(cells[0]), self.code.rows)
            start, size = row * self.cell_size, len(cells) * self.cell_size
            runs.append((column, slice(start, start + size), slice(done, done + size)))
            done += size
        return runs

    @cached_property
    def _encoder(self) -> Program:
        return encoding_program(self.code, self.cell_size)

    def _unread(self, lost: frozenset[int]) -> frozenset[int]:
        """What the plan does not read to repair one column.

        A tall column reads any others: in memory its XORs count, and fewer reads can take more.
        """
        everything = frozenset(range(self.code.length))
        if len(lost) != 1 or self.code.rows > 1 or not lost <= everything:
            return frozenset()
        sources = repair_plan(self.code).sources[min(lost)]
        return frozenset() if sources is None else everything.difference(sources)

    def _in_place(self, columns: Columns, written: frozenset[int]) -> tuple[Integers, int]:
        """The address of every column, and their size. The rows of one array are checked as one."""
        length = self.code.length
        if isinstance(columns, np.ndarray) and columns.ndim == 2 and len(columns) == length:
            size, flags = columns.nbytes // length, columns.flags
            is_plain = columns.dtype == np.uint8 and flags.c_contiguous and flags.writeable
            if is_plain and not size % self._stride:
                return columns.ctypes.data + size * np.arange(length), size
        return _located(self._every(self._buffers(columns, written)))

    def _buffers(self, columns: Columns, written: Iterable[int]) -> dict[int, Bytes]:
        """The columns that are present, made safe for the kernel, which checks nothing."""
        if len(columns) != self.code.length:
            raise InputError(f"The code has {self.code.length} columns, not {len(columns)}.")
        buffers = {j: _as_bytes(c, f"Column {j}") for j, c in enumerate(columns) if c is not None}
        sizes = set(map(len, buffers.values()))
        if len(sizes) > 1 or any(size % self._stride for size in sizes):
            raise InputError(f"The columns must have one size, a multiple of {self._stride} bytes.")
        for column in buffers.keys() & written:
            if not buffers[column].flags.writeable:
                raise InputError(f"Column {column} is read-only: pass a bytearray or an array.")
        starts = sorted(buffer.ctypes.data for buffer in buffers.values())
        if written and len(starts) > 1 and np.diff(starts).min() < max(sizes):
            raise InputError("Two of the columns share memory: give each a buffer of its own.")
        return buffers

    def _every(self, buffers: dict[int, Bytes]) -> list[Bytes]:
        if missing := set(range(self.code.length)) - buffers.keys():
            raise InputError(f"Column {min(missing)} needs a buffer, as the work is done in place.")
        return [buffers[column] for column in range(self.code.length)]


def _located(buffers: list[Bytes]) -> tuple[Integers, int]:
    return np.array([buffer.ctypes.data for buffer in buffers], dtype=np.int64), len(buffers[0])


def _as_bytes(buffer: Buffer, name: str) -> Bytes:
    try:
        return np.frombuffer(buffer, dtype=np.uint8)
    except (TypeError, ValueError, BufferError):
        raise InputError(f"{name} must be one contiguous buffer of bytes.") from None
