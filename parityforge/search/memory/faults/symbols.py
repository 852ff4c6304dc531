"""Algebraic codes for symbols of b bits: Reed-Solomon codes, their relatives, and caps.

Each construction gives a set of blocks of b columns, any d - 1 of which are independent. A block
stands for its span, so any basis of it will do, and a short symbol takes a part of one.
"""

from collections.abc import Iterator
from functools import reduce
from operator import xor

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import rank, solve
from parityforge.checkers.faults.kinds import Burst, Kind, Symbols
from parityforge.constructions.linear.columns import columns_of, matrix_of
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.reed_solomon.binary_image import binary_check
from parityforge.search.plan import Pulse

_MOST_DEGREE = 16
_TRIES, _SPARE_BLOCKS = 24, 256
_MOST_BITS_TO_LIGHTEN = 8


def symbol_distance(model: FaultModel) -> int:
    """The distance, in the model's symbols, that is enough for all its errors."""

    def touched(kind: Kind) -> int:
        if isinstance(kind, Symbols):
            return kind.count
        span = kind.span if isinstance(kind, Burst) else len(kind.pattern)
        return min(kind.heaviest, -(-(span - 1) // model.symbol_bits) + 1)

    corrected = max(map(touched, model.corrected), default=0)
    return corrected + max(map(touched, model.corrected + model.detected)) + 1


def symbol_check(
    model: FaultModel, length: int, rows: int, random: np.random.Generator, pulse: Pulse
) -> Matrix | None:
    """A light [P I] that keeps the model, if a construction has enough symbols."""
    bits, distance = model.symbol_bits, symbol_distance(model)
    if (
        distance == 3
        and rows == 2 * bits
        and (check := two_checks(bits, length - rows)) is not None
    ):
        return check
    needed = -(-length // bits)
    for used in range(rows, (distance - 1) * bits - 1, -1):
        for blocks in _block_sets(bits, distance, used, needed + _SPARE_BLOCKS, random):
            if blocks.shape[1] >= needed:
                tries = (_arranged(blocks, length, rows, random, pulse) for _ in range(_TRIES))
                found = [check for check in tries if check is not None]
                if found:
                    return min(found, key=np.count_nonzero)
    return None


def two_checks(bits: int, data: int) -> Matrix | None:
    """[I ... I, I 0] over [M1 ... Mk, 0 I], which has the smallest decoder.

    Each M multiplies by its own element of a field. It is lighter if it multiplies several short
    pieces of the symbol, in the smallest field that has an element for each data symbol.
    """
    count = data // bits
    degree = next((d for d in range(1, bits + 1) if bits % d == 0 and count < 2**d), 0)
    if data % bits or not 0 < degree <= _MOST_DEGREE:
        return None
    field = Field.of(2**degree)
    elements = np.arange(1, field.order)[None]
    pieces = binary_check(elements, field).reshape(degree, -1, degree).swapaxes(0, 1)
    lightest = pieces[np.argsort(pieces.sum(axis=(1, 2)), kind="stable")[:count]]
    lower = np.hstack([np.kron(np.eye(bits // degree, dtype=np.uint8), m) for m in lightest])
    parity = np.vstack([np.tile(np.eye(bits, dtype=np.uint8), count), lower])
    return np.hstack([parity, np.eye(2 * bits, dtype=np.uint8)])


def _block_sets(
    bits: int, distance: int, rows: int, most: int, random: np.random.Generator
) -> Iterator[Matrix]:
    """Sets of about ``most`` blocks at most, each an array of rows, blocks and columns."""
    if distance == 3:
        yield _hong_patel(bits, rows, most, random)
    elif distance > 3:
        degree, rest = divmod(rows - bits, distance - 2)
        if not rest and degree <= _MOST_DEGREE:
            yield _reed_solomon(bits, distance - 1, degree, most, random)
        degree, rest = divmod(rows - bits, 3)
        if distance == 4 and not rest and bits <= degree <= _MOST_DEGREE:
            yield _quadric(bits, degree, most, random)


def _blocks(points: Matrix, field: Field, bits: int) -> Matrix:
    """Of points whose first coordinate is 0 or 1, so that it needs only ``bits`` rows."""
    check = binary_check(points, field).reshape(len(points) * field.degree, -1, field.degree)
    return np.delete(check[:, :, :bits], np.s_[bits : field.degree], axis=0)


def _some(count: int, most: int, random: np.random.Generator) -> Matrix:
    return random.choice(count, min(count, most), replace=False)


def _reed_solomon(
    bits: int, checks: int, degree: int, most: int, random: np.random.Generator
) -> Matrix:
    """The points (1, x, x^2, ...) and (0, ..., 0, 1); for three checks also (0, 1, 0)."""
    field = Field.of(2**degree)
    elements = _some(field.order, most, random)
    powers = [np.ones_like(elements)]
    for _ in range(checks - 1):
        powers.append(field.multiply(powers[-1], elements))
    ends = np.eye(checks, dtype=np.int64)[:, -2 if checks == 3 else -1 :]
    return _blocks(np.hstack([powers, ends]), field, bits)


def _hong_patel(bits: int, rows: int, most: int, random: np.random.Generator) -> Matrix:
    """The points (1, x) over the field of the other rows, then the same within those rows.

    It is the Hamming code over GF(2^b) if b divides the rows (Hong and Patel 1972).
    """
    degree = min(rows - bits, _MOST_DEGREE)
    blocks = _reed_solomon(bits, 2, degree, most, random)
    if degree >= 2 * bits:
        inner = np.pad(_hong_patel(bits, degree, most, random), ((bits, 0), (0, 0), (0, 0)))
        blocks = np.hstack([blocks[:, :-1], inner])
    return blocks


def _quadric(bits: int, degree: int, most: int, random: np.random.Generator) -> Matrix:
    """The elliptic quadric, a cap of q^2 + 1 points: (1, x, y, x^2 + x y + a y^2), (0, 0, 0, 1)."""
    field = Field.of(2**degree)
    times, elements = field.multiply, np.arange(field.order)
    rootless = np.setdiff1d(elements, times(elements, elements ^ 1))[0]
    x, y = np.divmod(_some(field.order**2, most, random), field.order)
    points = [np.ones_like(x), x, y, times(x, x ^ y) ^ times(rootless, times(y, y))]
    return _blocks(np.hstack([points, [[0], [0], [0], [1]]]), field, bits)


def _arranged(
    blocks: Matrix, length: int, rows: int, random: np.random.Generator, pulse: Pulse
) -> Matrix | None:
    """Random blocks hold the check cells, and the lightest beside them the data.

    Rows that the blocks do not use each turn one more cell into a check.
    """
    pulse()
    used, count, bits = blocks.shape
    blocks, whole = blocks[:, random.permutation(count)], (length - used) // bits
    last = -(-length // bits) - whole
    tail = np.hstack([_mixed(blocks[:, place], random) for place in range(last)])
    tail = tail[:, : length - whole * bits]
    if rank(tail[:, -used:]) < used:
        return None
    reduced = solve(tail[:, -used:], np.hstack([tail, blocks[:, last:].reshape(used, -1)]))
    assert reduced is not None
    columns = columns_of(reduced)
    starts = range(tail.shape[1], len(columns), bits)
    bases = [_lightest_basis(columns[start : start + bits]) for start in starts]
    bases.sort(key=lambda basis: sum(map(int.bit_count, basis)))
    chosen = [column for basis in bases[:whole] for column in basis] + columns[: tail.shape[1]]
    chosen[length - rows : length - used] = [1 << row for row in range(used, rows)]
    return np.roll(matrix_of(chosen, rows), rows - used, axis=0)


def _mixed(block: Matrix, random: np.random.Generator) -> Matrix:
    """The same span, in a random basis."""
    size = block.shape[1]
    mixing = np.triu(random.integers(2, size=(size, size)), 1) + np.eye(size, dtype=np.int64)
    return np.asarray(random.permutation(block, axis=1) @ mixing[:, ::-1] % 2, dtype=np.uint8)


def _lightest_basis(columns: list[int]) -> list[int]:
    """Of the same span. Taking the lightest vector that is independent is optimal."""
    if len(columns) > _MOST_BITS_TO_LIGHTEN:
        return columns
    span = reduce(lambda span, column: span + [v ^ column for v in span], columns, [0])
    basis, reached = [], {0}
    for vector in sorted(span, key=int.bit_count):
        if vector not in reached:
            basis.append(vector)
            reached |= {vector ^ known for known in reached}
    return basis


def balanced(check: Matrix, bits: int, random: np.random.Generator) -> Matrix | None:
    """The same spans of the symbols, in bases whose columns sum to zero, if some are found."""
    columns, symbols = columns_of(check), (check.shape[1] - len(check)) // bits
    total = matrix_of([reduce(xor, columns)], len(check))
    for _ in range(_TRIES if symbols else 0):
        cells = (random.permutation(symbols)[:, None] * bits + random.permutation(bits)).ravel()
        if (terms := solve(check[:, cells], total)) is None:
            return None
        terms = terms.reshape(symbols, bits).astype(np.bool_)
        if not terms.all(axis=1).any():
            for own, added in zip(cells.reshape(symbols, bits), terms, strict=True):
                columns[own[added.argmin()]] ^= reduce(xor, (columns[j] for j in own[added]), 0)
            return matrix_of(columns, len(check))
    return None
