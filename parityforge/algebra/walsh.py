"""The Walsh-Hadamard transform."""

import numpy as np
from numpy.typing import NDArray


def walsh_transform(counts: NDArray[np.int64]) -> NDArray[np.float32]:
    """Entry u sums ``counts[v]``, negated where u and v share an odd number of ones.

    It takes six bits of the index at a time. Sums below 2^24 are exact.

    >>> walsh_transform(np.array([3, 1, 0, 2])).tolist()
    [6.0, 0.0, 2.0, 4.0]
    """
    values, bits = counts.astype(np.float32), len(counts).bit_length() - 1
    for done in range(0, bits, 6):
        places = np.arange(1 << min(6, bits - done))
        signs = np.where(np.bitwise_count(places[:, None] & places) % 2, -1, 1).astype(np.float32)
        values = (signs @ values.reshape(-1, len(places)).T).ravel()
    return values
