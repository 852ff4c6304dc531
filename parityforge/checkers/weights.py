"""Weight distributions: by listing a code or its dual, and the MacWilliams identities."""

from collections.abc import Callable, Iterator, Sequence
from math import inf, log2
from typing import NamedTuple, Protocol, TypeAlias, TypeGuard, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.bits import Words
from parityforge.algebra.field import DEFAULT_ORDER, Field, Matrix
from parityforge.algebra.jit import lazy_kernel
from parityforge.algebra.linear import null_space, row_reduce
from parityforge.algebra.symbols import (
    Layout,
    all_sums,
    differing,
    layout_of,
    pack_symbols,
    packed_multiples,
    word_count,
)
from parityforge.base.errors import InputError
from parityforge.base.threads import Threads
from parityforge.base.watching import Advance, Progress
from parityforge.base.wording import duration
from parityforge.checkers.hadamard import Transform, transform_seconds

Pulse: TypeAlias = Callable[[], object]
"""Called between slices of a long computation. It may raise, to stop it."""

MAX_LISTED_BITS = 40
_TABLE_WORDS = 2**11
_SLICE_WORDS = 2**24


class RowSpace(NamedTuple):
    """A code as the checkers see it."""

    generator: Matrix
    field: Field
    outside: Matrix | None = None
    """Rows whose span does not count towards the distance."""
    known: Callable[[], tuple[int, Matrix | None]] = lambda: (1, None)
    """Gives a lower bound on that distance without a search, and perhaps a light word."""
    has_tall_columns: bool = False
    """Whether the code's own distance counts columns of several cells, as no weight here does."""


class HasRowSpace(Protocol):
    """A code of any family. One whose words are no row space raises an `InputError`."""

    def _row_space(self) -> RowSpace: ...


def is_code(given: object) -> TypeGuard[HasRowSpace]:
    """Whether it is a code. ``isinstance`` with a protocol takes as long as a small check."""
    return hasattr(given, "_row_space")


def user_matrix(values: ArrayLike, field: Field, name: str) -> Matrix:
    """A user's values as a matrix with at least one column, or an `InputError`."""
    if is_code(values):
        raise InputError(f"The {name} must be a matrix, not a code: its method matrix() gives one.")
    matrix = field.array(values, name)
    if matrix.ndim != 2 or not matrix.shape[1]:
        raise InputError(f"The {name} must be a table of rows, with at least one column.")
    return matrix


def user_row_space(given: ArrayLike | HasRowSpace, field: Field | int) -> RowSpace:
    """A user's code, or generator matrix. A code or a galois array brings its own field."""
    field = Field.for_arrays(field, given)
    if not is_code(given):
        return RowSpace(user_matrix(cast(ArrayLike, given), field, "generator matrix"), field)
    space = given._row_space()
    if field.order not in (2, space.field.order):
        raise InputError(f"This code is over {space.field}, not {field}.")
    return space


def weight_distribution(
    generator: ArrayLike | HasRowSpace,
    field: Field | int = DEFAULT_ORDER,
    *,
    pulse: Pulse | None = None,
) -> list[int]:
    """The number of words of each weight 0 .. n in a code, or in the row space of a matrix.

    >>> weight_distribution([[1, 1, 0], [0, 1, 1]])
    [1, 0, 3, 0]
    """
    rows, field, *_ = user_row_space(generator, field)

    def advance(share: float) -> None:
        if pulse is not None:
            pulse()
        if progress.due:
            left = progress.seconds_left(share, 1 - share)
            progress.report(share, "" if left is None else f"{duration(left)} left")

    with Progress("Weights") as progress:
        return list(weight_counts(row_reduce(rows, field)[0], field, advance))


def weight_counts(basis: Matrix, field: Field, advance: Advance) -> Iterator[int]:
    """`weight_distribution` term by term, for a caller that needs only the first few."""
    dimension, length = basis.shape
    if _listed_bits(dimension, length, field) > MAX_LISTED_BITS:
        raise InputError(
            f"The weights of a [{length},{dimension}] code over {field} are out of reach: "
            f"both it and its dual have over 2^{MAX_LISTED_BITS} words, up to scalars."
        )
    if 2 * dimension <= length:
        return iter(_enumerate(basis, field, advance))
    return _dual_counts(_enumerate(null_space(basis, field), field, advance), field.order)


def enumeration_seconds(dimension: int, length: int, field: Field) -> float:
    """Roughly how long `weight_distribution` takes; infinite if it would refuse."""
    bits = _listed_bits(dimension, length, field)
    if bits > MAX_LISTED_BITS:
        return inf
    listed = min(dimension, length - dimension)
    transforming = transform_seconds(listed, length, field, counting=True)
    return 2e-4 + (transforming if transforming < inf else _adding_seconds(listed, length, field))


def macwilliams(weights: Sequence[int], order: int) -> list[int]:
    """The weight distribution of the dual of a linear code over GF(order).

    >>> macwilliams([1, 0, 0, 0, 7, 0, 0, 0], 2)
    [1, 0, 0, 7, 7, 0, 0, 1]
    """
    return list(_dual_counts([int(count) for count in weights], order))


def _listed_bits(dimension: int, length: int, field: Field) -> float:
    return min(dimension, length - dimension) * log2(field.order) - log2(field.order - 1)


def _dual_counts(weights: Sequence[int], order: int) -> Iterator[int]:
    """Sums of Krawtchouk polynomials, each from the two before it."""
    length, size = len(weights) - 1, sum(weights)
    present = [weight for weight, count in enumerate(weights) if count]
    before, terms = [0] * len(present), [weights[weight] for weight in present]
    for degree in range(length + 1):
        count, remainder = divmod(sum(terms), size)
        if remainder or count < 0:
            raise InputError(f"These are not the weights of a linear code over GF({order}).")
        yield count
        rise, fall = (length - degree) * (order - 1) + degree, (order - 1) * (length - degree + 1)
        following = [
            ((rise - order * weight) * term - fall * earlier) // (degree + 1)
            for weight, term, earlier in zip(present, terms, before, strict=True)
        ]
        before, terms = terms, following


def _enumerate(basis: Matrix, field: Field, advance: Advance) -> list[int]:
    if not len(basis):
        return [1] + [0] * basis.shape[1]
    if transform_seconds(len(basis), basis.shape[1], field, counting=True) < inf:
        return Transform(basis, field).count_weights(advance)
    return _add_up_words(basis, field, advance)


def _adding_seconds(dimension: int, length: int, field: Field) -> float:
    words = 2 ** _listed_bits(dimension, length, field)
    return float(1e-4 + 1e-9 * words * word_count(length, field))


def _add_up_words(basis: Matrix, field: Field, advance: Advance) -> list[int]:
    """Tabulate the span of the first rows, then count its cosets, one of each set of multiples."""
    (dimension, length), layout, order = basis.shape, layout_of(field), field.order
    words = word_count(length, field)
    tabulated = min(dimension - 1, max(1, int(log2(_TABLE_WORDS / words) / log2(order))))

    def slices() -> Iterator[tuple[Words, Words]]:
        table = np.zeros((1, words), dtype=np.uint64)
        multiples = packed_multiples(basis[:-1], field)
        for row, leader in enumerate(pack_symbols(basis, field)[:, None]):
            most = _SLICE_WORDS // table.size
            for offsets in _span(multiples[tabulated:row], leader, most, layout):
                yield offsets, table
            if row < tabulated:
                table = all_sums(multiples[row], table, layout)

    total = np.zeros(length + 1, dtype=np.int64)
    with Threads(_adding_seconds(dimension, length, field)) as threads:
        for counts in threads.map(lambda pair: _count_distances(*pair, layout, length), slices()):
            total += counts.sum(axis=0)
            advance(int(total.sum()) * (order - 1) / (order**dimension - 1))
    return [1, *(count * (order - 1) for count in total[1:].tolist())]


def _span(multiples: Words, offsets: Words, most: int, layout: Layout) -> Iterator[Words]:
    """The offsets plus every combination of some rows, in slices of at most ``most``."""
    if not len(multiples):
        yield offsets
        return
    stride = max(1, most // len(offsets))
    for start in range(0, multiples.shape[1], stride):
        sums = all_sums(multiples[0, start : start + stride], offsets, layout)
        yield from _span(multiples[1:], sums, most, layout)


@lazy_kernel(lambda offsets, table, *_: 20 * len(offsets) * table.size)
def _count_distances(
    offsets: Words, table: Words, layout: Layout, length: int
) -> NDArray[np.int64]:
    """Four tallies take turns, so that an increment seldom waits for the one before it."""
    counts = np.zeros((4, length + 1), dtype=np.int64)
    for row in range(len(offsets)):
        for entry in range(len(table)):
            weight = 0
            for word in range(table.shape[1]):
                weight += differing(layout, offsets[row, word], table[entry, word])
            counts[entry & 3, np.uint64(weight)] += 1
    return counts
