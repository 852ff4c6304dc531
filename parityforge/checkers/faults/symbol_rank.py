"""Whether any few symbols of a binary check matrix have independent columns.

That decides a model of symbols alone, without listing the errors within them.
"""

from itertools import combinations, islice

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import null_space

_SETS_AT_ONCE = 2**12
_MACHINE_WORD = 62


def word_within_symbols(check: Matrix, bits: int, count: int) -> Matrix | None:
    """A non-zero codeword that lies within ``count`` symbols, if there is one.

    >>> check = np.array([[1, 0, 1, 1, 0], [0, 1, 1, 0, 0], [0, 0, 0, 1, 1]])
    >>> word_within_symbols(check, 2, 1), word_within_symbols(check, 2, 2).tolist()
    (None, [1, 1, 1, 0, 0])
    """
    (rows, length), firsts = check.shape, range(0, check.shape[1], bits)
    powers = [1 << row for row in range(rows + bits)]
    numbers = np.array(powers, dtype=np.int64 if rows + bits <= _MACHINE_WORD else object)
    # New unit vectors fill up a short last symbol.
    columns = np.append(numbers[:rows] @ check.astype(numbers.dtype), numbers[rows:])
    sets = combinations(firsts, min(count, len(firsts)))
    while batch := list(islice(sets, _SETS_AT_ONCE)):
        cells = (np.array(batch)[:, :, None] + np.arange(bits)).reshape(len(batch), -1)
        reduced = columns[cells.T]
        for done, column in enumerate(reduced, start=1):
            reduced[done:] ^= np.where(reduced[done:] & (column & -column), column, 0)
        for dependent in cells[(reduced == 0).any(axis=0)][:1]:
            own, word = dependent[dependent < length], np.zeros(length, dtype=np.uint8)
            word[own] = null_space(check[:, own])[0]
            return word
    return None
