"""The codes of Cassuto 2008, chapter 3."""

from typing import Annotated

from parityforge.base.errors import InputError
from parityforge.constructions.rc.code import RcCode, require_shape

Prime = Annotated[int, "An odd prime p; a column has p - 1 cells."]


def rc(
    prime: Prime,
    reordered: Annotated[bool, "Reorder the even columns, as Theorem 3.8 needs."] = False,
    data_columns: Annotated[int | None, "Keep only the first so many. Default: 2p."] = None,
) -> RcCode:
    """The RC code: 2p data columns and four parities, in the order P, R1', data, R0, Q.

    In the code as printed (Cassuto 2008, equation 3.1), the loss of R1', R0 and the data columns
    2i and 2i + 1 is fatal, and at either end of the array those four make only two clusters.
    Reordering moves each even column back by one even place, which separates every such pair.
    At p = 5 no such move makes Theorem 3.8 true. There the even columns move forward instead,
    which leaves a single fatal pattern of two clusters.
    """
    count = _data_columns(prime, data_columns, 2 * prime, 4)
    columns: list[list[int | None]] = []
    shift = (-1 if prime == 5 else 1) if reordered else 0
    for i in range(prime):
        columns += [[0, None, 2 * (i + shift), i + shift], [0, -i, None, i]]
    return RcCode(prime, columns[:count], [0, 1, count + 2, count + 3])


def evenodd(
    prime: Prime,
    redundancy: Annotated[int, "The number of parities r, from 2 to p."] = 2,
    data_columns: Annotated[int | None, "Keep only the first so many. Default: p."] = None,
) -> RcCode:
    """The EVENODD code: p data columns, and parities of the slopes 0 to r - 1.

    It is MDS for r up to 3. Beyond that it depends on p, and the parameter ``mds`` tells.
    """
    count = _data_columns(prime, data_columns, prime, max(1, redundancy))
    if not 2 <= redundancy <= prime:
        raise InputError(f"The redundancy must be from 2 to p = {prime}, not {redundancy}.")
    return RcCode(prime, [[slope * j for slope in range(redundancy)] for j in range(count)])


def interleaved_parity(
    prime: Prime,
    redundancy: Annotated[int, "The number r of interleaved single-parity codes."] = 4,
    data_columns: Annotated[int | None, "The number of data columns. Default: 2p."] = None,
) -> RcCode:
    """Plain interleaved parity, which corrects any r adjacent columns (Cassuto 2008, 3.3.1)."""
    count = 2 * prime if data_columns is None else data_columns
    require_shape(prime, count, redundancy)
    parities = range(redundancy)
    columns = [[0 if j % redundancy == i else None for i in parities] for j in range(count)]
    return RcCode(prime, columns, [count + (i - count) % redundancy for i in parities])


def _data_columns(prime: int, asked: int | None, most: int, redundancy: int) -> int:
    count = most if asked is None else asked
    require_shape(prime, count, redundancy)
    if count > most:
        raise InputError(f"At p = {prime} this code has at most {most} data columns, not {count}.")
    return count
