"""Running an XOR schedule over many stripes of real bytes."""

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.jit import inline, kernel
from parityforge.algebra.vectors.aligned import aligned_zeros
from parityforge.algebra.vectors.lanes import VECTOR_BYTES, bytes_at, load, store, xor
from parityforge.constructions.array.schedule import Schedule

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int64]
Slots = NDArray[np.uint32]


class CompiledSchedule:
    """A schedule as flat arrays, for columns of ``rows`` cells of ``cell_size`` bytes a stripe."""

    def __init__(self, schedule: Schedule, rows: int, cell_size: int) -> None:
        self._rows, self._cell_size, self._temporaries = rows, cell_size, schedule.temporaries
        zero = schedule.cells + schedule.temporaries
        steps = [(step.target, *(step.sources or [zero])) for step in schedule.steps]
        self._operands = np.array([slot for step in steps for slot in step], dtype=np.uint32)
        self._starts = np.cumsum([0, *map(len, steps)], dtype=np.uint32)

    def run(self, bases: Integers, column_size: int) -> None:
        """Run on every stripe. The caller vouches for a column of whole stripes at each address."""
        size, stride = self._cell_size, self._rows * self._cell_size
        scratch = aligned_zeros((self._temporaries + 1) * size)
        cells = (bases[:, None] + size * np.arange(self._rows)).ravel()
        others = scratch.ctypes.data + size * np.arange(self._temporaries + 1)
        addresses = np.concatenate([cells, others])
        stripes = column_size // stride
        _run(self._operands, self._starts, addresses, len(cells), size, stride, stripes)


@inline
def _sum_vectors(operands: Slots, start: int, end: int, addresses: Integers, at: int) -> None:
    """One step on two vectors' worth of bytes, with the sums held in registers."""
    source = addresses[operands[start + 1]]
    low, high = load(source, at), load(source, at + VECTOR_BYTES)
    for operand in range(start + 2, end):
        source = addresses[operands[np.uint64(operand)]]
        low, high = xor(low, load(source, at)), xor(high, load(source, at + VECTOR_BYTES))
    store(addresses[operands[start]], at, low)
    store(addresses[operands[start]], at + VECTOR_BYTES, high)


@inline
def _sum_bytes(operands: Slots, start: int, end: int, addresses: Integers, size: int) -> None:
    """One step on a cell that is too small for vectors."""
    target = bytes_at(addresses[operands[start]])
    for at in range(size):
        target[at] = 0
    for operand in range(start + 1, end):
        source = bytes_at(addresses[operands[operand]])
        for at in range(size):
            target[at] ^= source[at]


@kernel
def _run(
    operands: Slots,
    starts: Slots,
    addresses: Integers,
    cells: int,
    size: int,
    stride: int,
    stripes: int,
) -> None:
    """Step i is ``operands[starts[i] : starts[i + 1]]``: a target slot, and then its sources."""
    chunk = 2 * VECTOR_BYTES
    for _ in range(stripes):
        for step in range(len(starts) - 1):
            start, end = int(np.int64(starts[step])), int(np.int64(starts[step + 1]))
            if size < chunk:
                _sum_bytes(operands, start, end, addresses, size)
            else:
                for at in range(0, size, chunk):  # The last chunk may overlap the one before it.
                    _sum_vectors(operands, start, end, addresses, min(at, size - chunk))
        for cell in range(cells):
            addresses[cell] += stride
