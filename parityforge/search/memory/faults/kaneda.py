"""SEC-DED words that also detect any error within a symbol of up to four bits (Kaneda 1984).

Take two different vectors a and b of r/2 bits, whose weights are odd if r/2 is even and even
otherwise, and let c be a + b + the vector of ones. Their symbol has the columns (c, a), (c, b),
(a, c) and (b, c). All pairs together give 2^(r - 1) - 2^(r/2) cells: 112 with 8 check bits.
"""

from itertools import combinations, islice

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import rank, solve
from parityforge.constructions.linear.columns import matrix_of
from parityforge.constructions.linear.fault_model import FaultModel

_TRIES, _SPARE_SYMBOLS = 48, 256


def kaneda_check(
    model: FaultModel, length: int, rows: int, random: np.random.Generator
) -> Matrix | None:
    """A light [P I] that keeps the model, if it asks no more than this and the cells suffice."""
    bits = model.symbol_bits
    is_enough = model == FaultModel(model.correct, model.detect, model.adjacent, 0, bits, 0, 1)
    if not (is_enough and 2 <= bits <= 4 and model.correct <= 1 and model.detect <= 2):
        return None
    needed = -(-length // bits)
    symbols = [symbol[:bits] for symbol in _symbols(rows, needed + _SPARE_SYMBOLS)]
    if len(symbols) < needed or length <= rows:
        return None
    columns = matrix_of([column for symbol in symbols for column in symbol], rows)
    blocks = columns.reshape(rows, len(symbols), bits)
    tries = (_systematic(blocks, length, random) for _ in range(_TRIES))
    return min((h for h in tries if h is not None), key=np.count_nonzero, default=None)


def _symbols(rows: int, most: int) -> list[list[int]]:
    """The four columns of each symbol. An odd row doubles them: once with a 0, once with a 1."""
    half = rows // 2
    ones = 2**half - 1
    vectors = [v for v in range(min(2**half, 4 * most)) if v.bit_count() % 2 != half % 2]
    symbols = []
    for a, b in islice(combinations(vectors, 2), most):
        c = ones ^ a ^ b
        symbols.append([c << half | a, c << half | b, a << half | c, b << half | c])
    if rows % 2:
        symbols += [[column | 1 << rows - 1 for column in symbol] for symbol in symbols]
    return symbols


def _systematic(blocks: Matrix, length: int, random: np.random.Generator) -> Matrix | None:
    """Random symbols hold the check cells, and the lightest of the others the data."""
    rows, count, bits = blocks.shape
    blocks, whole = blocks[:, random.permutation(count)], (length - rows) // bits
    last = -(-length // bits) - whole
    tail = blocks[:, :last].reshape(rows, -1)[:, : length - whole * bits]
    if rank(tail[:, -rows:]) < rows:
        return None
    reduced = solve(tail[:, -rows:], np.hstack([tail, blocks[:, last:].reshape(rows, -1)]))
    assert reduced is not None
    others = reduced[:, tail.shape[1] :].reshape(rows, count - last, bits)
    lightest = others[:, np.argsort(others.sum(axis=(0, 2)), kind="stable")[:whole]]
    return np.hstack([lightest.reshape(rows, -1), reduced[:, : tail.shape[1]]])
