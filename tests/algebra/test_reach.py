from itertools import product as tuples

import numpy as np
import pytest

from parityforge.algebra.elements import tables_of
from parityforge.algebra.field import Field
from parityforge.algebra.linear import product
from parityforge.algebra.reach import add_column, drop_column, empty_reach
from parityforge.algebra.space import Space
from tests.support.kernels import both_ways


def plain_fewest(space, columns, strength):
    """From every combination of the columns."""
    factors = np.array(list(tuples(range(space.field.order), repeat=len(columns))), dtype=np.uint8)
    vectors = space.numbers(product(factors, space.digits(columns), space.field))
    fewest = np.full(space.size, strength)
    np.minimum.at(fewest, vectors, np.count_nonzero(factors, axis=1))
    return fewest.tolist()


@pytest.mark.parametrize(
    ("order", "rows"), [(2, 0), (2, 4), (2, 9), (3, 6), (4, 3), (5, 2), (9, 3)]
)
@pytest.mark.parametrize("strength", [0, 1, 2, 5])
def test_the_table_follows_columns_that_come_and_go(order, rows, strength):
    space, random = Space(Field.of(order), rows), np.random.default_rng([order, strength])
    most = {2: 7, 9: 3}.get(order, 4)
    moves = [*random.integers(space.size, size=most).tolist(), None, None, space.size - 1, None, 0]
    stacks = [[]]
    for move in moves:
        stacks.append(stacks[-1][:-1] if move is None else [*stacks[-1], move])

    def tables():
        reach, seen = empty_reach(space.field, rows, strength, most), []
        for before, move in zip(stacks[:-1], moves, strict=True):
            if move is None:
                drop_column(reach, len(before))
            else:
                add_column(reach, len(before), move, tables_of(space.field))
            seen.append(reach.fewest.tolist())
        return seen

    expected = [plain_fewest(space, stack, strength) for stack in stacks[1:]]
    assert both_ways(tables) == (expected, expected)
