from functools import reduce
from operator import xor

import numpy as np
import pytest

from parityforge.algebra.bits import clear_column, pack, unpack
from parityforge.algebra.span import Span, extend_basis


def sum_of(vectors, subset):
    return reduce(xor, (vector for at, vector in enumerate(vectors) if subset >> at & 1), 0)


@pytest.mark.parametrize("shift", [0, 57, 200])
@pytest.mark.parametrize("seed", range(5))
def test_a_span_agrees_with_the_set_of_all_sums(seed, shift):
    vectors = [v << shift for v in np.random.default_rng(seed).integers(64, size=7).tolist()]
    span, sums = Span(), {0}
    for place, vector in enumerate(vectors):
        zero_sum = span.add(vector)
        assert zero_sum >> place == (vector in sums)
        assert sum_of(vectors, zero_sum) == 0
        sums |= {vector ^ other for other in sums}
        for total in (number << shift for number in range(64)):
            subset = span.subset_with_sum(total)
            assert sum_of(vectors, subset) == total if total in sums else subset is None


@pytest.mark.parametrize("shift", [0, 57])
@pytest.mark.parametrize("seed", range(5))
def test_a_basis_grows_by_just_the_independent_vectors(seed, shift):
    basis, sums = np.zeros(63, dtype=np.int64), {0}
    for vector in (np.random.default_rng(seed).integers(64, size=9) << shift).tolist():
        rest = extend_basis(basis, vector)
        assert (rest == 0) == (vector in sums)
        assert rest ^ vector in sums
        sums |= {vector ^ other for other in sums}
        assert 2 ** np.count_nonzero(basis) == len(sums)
    assert all(row & -row == 1 << bit for bit, row in enumerate(basis.tolist()) if row)


@pytest.mark.parametrize(("column", "first"), [(0, 0), (63, 0), (64, 0), (64, 1), (129, 2)])
def test_a_column_is_cleared_from_just_the_rows_named(column, first):
    matrix = np.random.default_rng(column).integers(2, size=(12, 130), dtype=np.uint8)
    matrix[1, : 64 * first], matrix[1, column] = 0, 1
    rows = pack(matrix)
    clear_column(rows, 1, column, 3, 10, first)
    matrix[3:10] ^= np.outer(matrix[3:10, column], matrix[1])
    assert np.array_equal(unpack(rows, 130), matrix)
