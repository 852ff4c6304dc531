from itertools import permutations

import numpy as np
import pytest

from parityforge.algebra.orthogonal import Arrangement


def is_orthogonal(moved, order, fixed):
    return not (moved[:, list(order)[: fixed.shape[1]]].astype(int) @ fixed.T % 2).any()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("length", "unused"), [(200, 0), (120, 130)])
def test_random_matrices_become_orthogonal_around_the_pinned_and_kept(length, unused, seed):
    random = np.random.default_rng(seed)
    moved = random.integers(2, size=(5, length + unused), dtype=np.uint8)
    fixed = random.integers(2, size=(6, length), dtype=np.uint8)
    order = random.permutation(length + unused)
    pinned, kept = list(range(0, length, 9)), order[1:length:5].tolist()
    before = order.copy()
    arrangement = Arrangement(moved, order, length, kept, pinned)
    assert arrangement.has_moves(len(fixed))
    assert arrangement.make_orthogonal(fixed)
    assert is_orthogonal(moved, order, fixed)
    assert sorted(order) == list(range(length + unused))
    assert np.array_equal(order[pinned], before[pinned])
    assert set(kept) <= set(order[:length])


def test_success_is_reported_just_when_the_matrices_are_orthogonal():
    """Tiny matrices often have a parity row, and often no order at all."""
    random, outcomes = np.random.default_rng(0), set()
    for _ in range(80):
        moved, fixed = (random.random((2, 2, 5)) < 0.7).astype(np.uint8)
        possible = any(is_orthogonal(moved, order, fixed) for order in permutations(range(5)))
        order = np.arange(5)
        found = Arrangement(moved, order, 5).make_orthogonal(fixed)
        assert found == is_orthogonal(moved, order, fixed)
        outcomes.add((possible, found))
    assert {(True, True), (False, False)} <= outcomes
