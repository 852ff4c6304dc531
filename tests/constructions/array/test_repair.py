"""The reads of a repair, against trying every set of columns."""

from itertools import combinations

import numpy as np
import pytest

from parityforge import ArrayCodec, MatrixArrayCode, evenodd, kappa1, rc, reed_solomon
from parityforge.base.errors import CheckError, InputError
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.array.repair_plan import repair_figures, repair_plan
from tests.support.byte_codes import byte_rank, small_code
from tests.support.interleavings import binary_rank


def sparse_array(seed, rows):
    bits = np.random.default_rng(seed).random((3 * rows + 1, 8 * rows)) < 0.3
    return MatrixArrayCode.from_check(bits, rows)


CODES = {
    "rc": lambda: rc(3, data_columns=4),
    "not a field": lambda: rc(7, data_columns=4),
    "wide cells": lambda: rc(11, data_columns=3),
    "cyclic": lambda: kappa1(7),
    "reed-solomon": lambda: require_array_code(reed_solomon(7, 4, field=256)),
    **{f"binary {seed}": lambda seed=seed: sparse_array(seed, 1 + seed % 3) for seed in range(6)},
    **{f"bytes {seed}": lambda seed=seed: small_code(seed, 5, 3 + seed % 2) for seed in range(4)},
}


def fewest(code, wanted, lost=()):
    def rank(columns):
        cells = [column * code.rows + row for column in columns for row in range(code.rows)]
        part = code.matrix("H")[:, cells]
        return byte_rank(part) if code.field.order == 256 else binary_rank(part.T)

    others = [column for column in range(code.length) if column not in (*wanted, *lost)]
    for size in range(len(others) + 1):
        for read in combinations(others, size):
            unread = [*lost, *(column for column in others if column not in read)]
            if rank([*unread, *wanted]) == rank(unread) + len(wanted) * code.rows:
                return size
    return None


@pytest.mark.parametrize("name", CODES)
def test_the_plan_reads_the_fewest_for_every_disk(name):
    code = CODES[name]()
    each = [fewest(code, [column]) for column in range(code.length)]
    assert [None if read is None else len(read) for read in repair_plan(code).sources] == each
    of_data = [each[column] for column in set(code.data_cells() // code.rows)]
    expected = {
        name: None if None in reads else max(reads)
        for name, reads in [("repair_reads", of_data), ("repair_reads_all", each)]
    }
    assert repair_figures(code) == expected
    if code.family in ("rc", "array"):
        assert {name: code.check().parameters.get(name) for name in expected} == expected


@pytest.mark.parametrize("name", CODES)
def test_chosen_columns_are_rebuilt_from_the_fewest(name):
    code, generator = CODES[name](), np.random.default_rng(0)
    codec = ArrayCodec(code, 130)
    columns = codec.encode(generator.bytes(2 * codec.stripe_size))
    for count, more in [(1, 0), (1, 1), (2, 0), (2, 1), (1, 3), (3, 0)]:
        order = generator.permutation(code.length).tolist()
        wanted, lost = order[:count], order[count : count + more]
        if (expected := fewest(code, wanted, lost)) is None:
            with pytest.raises(CheckError):
                codec.sources(wanted, lost)
            with pytest.raises(CheckError):
                codec.rebuild([None if j in lost else c for j, c in enumerate(columns)], wanted)
        elif sources := codec.sources(wanted, lost):
            assert len(sources) == expected
            assert not set(sources) & {*wanted, *lost}
            read = [column if j in sources else None for j, column in enumerate(columns)]
            rebuilt = codec.rebuild(read, wanted)
            assert all(np.array_equal(rebuilt[column], columns[column]) for column in wanted)
        else:
            assert expected == 0


def test_a_hurried_plan_gives_bounds():
    found = repair_figures(rc(19), hurried=True)["repair_reads"]
    assert found["lower"] <= 19 <= found["upper"]


def test_an_mds_code_needs_no_long_search():
    assert set(repair_figures(evenodd(31, 3), fatal=0, hurried=True).values()) == {31}


def test_a_column_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="no column 14"):
        ArrayCodec(rc(5)).sources([0], [14])
