"""Ceph's shingled erasure code (SHEC), whose layout the search's four groups share.

SHEC(k, m, c) has k data disks and m parities, and each data disk feeds c of them. This is the
matrix of Ceph's plugin with ``technique=single`` and w = 8: Jerasure's Reed-Solomon matrix, in
which each parity keeps only a window of the data disks. The windows overlap like shingles.
"""

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_field
from parityforge.algebra.field import Matrix
from parityforge.base.errors import InputError
from parityforge.constructions.rc.byte_code import ByteRcCode

CEPH_MOST_DATA_COLUMNS, CEPH_MOST_COLUMNS = 12, 20
"""Ceph refuses a wider code. `shec` goes on by the same formula."""


def has_shec(data_columns: int, redundancy: int) -> bool:
    """Whether the formula gives a code: it needs m <= k, and a byte to stand for each disk."""
    return 1 <= redundancy <= data_columns <= BYTE_ORDER - redundancy


def is_within_ceph_limits(data_columns: int, redundancy: int) -> bool:
    """Whether Ceph itself takes a SHEC as wide as this."""
    return data_columns <= CEPH_MOST_DATA_COLUMNS and data_columns + redundancy <= CEPH_MOST_COLUMNS


def shec(data_columns: int, redundancy: int, parities_per_column: int) -> ByteRcCode:
    """SHEC(k, m, c) in Ceph's order of chunks: the data, and then the parities.

    Parity i is fed by the data disks from ik/m up to (i + c)k/m, both rounded down, modulo k.

    >>> (shec(8, 4, 3).matrix("H") != 0).astype(int)[:, :8]
    array([[1, 1, 1, 1, 1, 1, 0, 0],
           [0, 0, 1, 1, 1, 1, 1, 1],
           [1, 1, 0, 0, 1, 1, 1, 1],
           [1, 1, 1, 1, 0, 0, 1, 1]])
    """
    if not (has_shec(data_columns, redundancy) and 1 <= parities_per_column <= redundancy):
        raise InputError(
            f"SHEC(k, m, c) needs 1 <= c <= m <= k and at most {BYTE_ORDER} disks, "
            f"not ({data_columns}, {redundancy}, {parities_per_column})."
        )
    parities = np.arange(redundancy)[:, None]
    starts = parities * data_columns // redundancy
    ends = (parities + parities_per_column) * data_columns // redundancy
    is_fed = (np.arange(data_columns) - starts) % data_columns < ends - starts
    return ByteRcCode((_jerasure_matrix(data_columns, redundancy) * is_fed).T.tolist())


def _jerasure_matrix(data_columns: int, redundancy: int) -> Matrix:
    """What Jerasure's ``reed_sol_vandermonde_coding_matrix`` returns, with a row for each parity.

    Its code evaluates a polynomial at the bytes 0, 1, 2 and so on, and for the last disk at
    infinity. In systematic form that is a Cauchy matrix above a row of ones, up to a factor on each
    row and column. Jerasure chooses the factors that make the first row and column all ones.
    """
    field, points = byte_field(), np.arange(data_columns + redundancy - 1)
    logs = np.zeros((redundancy, data_columns), dtype=np.int64)
    logs[:-1] = -field.log[points[data_columns:, None] ^ points[:data_columns]]
    return field.power_of_primitive(logs - logs[:1] - logs[:, :1] + logs[0, 0])
