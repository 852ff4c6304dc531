"""Construction Y1: keep the cells on which a sum of rows is zero, and that row is saved.

                    1 1 1 1 1 1 1 1                 1 1 1 1
                    0 1 0 1 0 1 0 1      ->         0 1 0 1
    a sum of rows:  0 0 1 1 0 0 1 1   cells 0 1 4 5

About half of the cells remain. That suits memory words, which are a little longer than a power of
two, and so fill just over half of the field that their locators need.
"""

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.linear import row_reduce
from parityforge.algebra.walsh import walsh_transform
from parityforge.search.partitioned.constructed.columns import Columns

_ROWS_AT_ONCE = 18


def zero_cells(columns: Columns, kept: list[int], random: np.random.Generator) -> NDArray[np.int64]:
    """The zeros of the lightest of many sums of binary rows. They include the cells ``kept``.

    The last rows of an echelon form are zero on the first cells. All their sums are weighed at
    once, by the Walsh transform of how often each column occurs in them.
    """
    others = random.permutation(np.setdiff1d(np.arange(columns.count), kept))
    order = np.concatenate([np.array(kept, dtype=np.int64), others])
    rows = row_reduce(columns.check.take(order, axis=1))[0][len(kept) :][-_ROWS_AT_ONCE:]
    numbers = (1 << np.arange(len(rows))) @ rows
    zeros_less_ones = walsh_transform(np.bincount(numbers, minlength=1 << len(rows)))
    chosen = 1 + zeros_less_ones[1:].argmax()
    return np.sort(order[np.bitwise_count(numbers & chosen) % 2 == 0])
