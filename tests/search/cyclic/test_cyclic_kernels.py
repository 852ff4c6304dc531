from random import Random
from statistics import fmean

import galois
import numpy as np
import pytest

from parityforge.constructions.cyclic.kappa import kappa1, kappa2
from parityforge.search.cyclic import estimate
from parityforge.search.cyclic.cells import independence
from parityforge.search.cyclic.cells.tree import CellTree
from parityforge.search.cyclic.families import tilings
from parityforge.search.cyclic.fastest_tree import tree_of
from parityforge.search.cyclic.least import is_least
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.spec import CyclicSpec
from parityforge.search.cyclic.terraces import lifts, squares
from parityforge.search.cyclic.tree import Branch
from parityforge.search.plan import steady
from tests.search.cyclic import reference
from tests.search.cyclic.reference import random_starter, starter_of, walk


def has_full_rank(shape, starter, columns):
    cells = list(reference.lost_cells(shape, starter, columns))
    matrix = [[int(x in cell) for x in range(shape.checks)] for cell in cells]
    return np.linalg.matrix_rank(galois.GF2(matrix)) == len(cells)


def closure(shape, starters):
    return {member for starter in starters for member in shape.orbit(starter)}


@pytest.mark.parametrize("shape", [Shape(14), Shape(16), Shape(12, 3), Shape(18, 3)], ids=str)
def test_the_special_trees_agree_with_the_general_one(shape):
    special, general = walk(tree_of(shape))[0], walk(CellTree(shape))[0]
    assert closure(shape, special) == closure(shape, general) != set()


@pytest.mark.parametrize("shape", [Shape(12), Shape(12, 3), Shape(6, 3, 1, 2, 5)], ids=str)
def test_a_walk_can_pause_at_every_step(shape):
    assert walk(tree_of(shape), steps=1)[0] == walk(tree_of(shape))[0] != []


@pytest.mark.parametrize(
    "shape",
    [
        Shape(63, 3),
        Shape(64),
        Shape(65, 5),
        Shape(128, 2, 4),
        Shape(43, 3, 1, 3),
        Shape(64, 2, 2, 4),
    ],
    ids=str,
)
def test_the_rank_test_of_the_general_tree_agrees_with_galois(shape):
    chance, outcomes = Random(1), set()
    trial = independence.new_trial(shape)[0]
    for attempt in range(12):
        starter = random_starter(shape, chance)
        path = [
            x for j, cells in enumerate(starter) for x in sum(cells, tuple(shape.idle(cells, j)))
        ]
        unplaced = 0 if attempt % 3 else shape.data_rows // 2
        starter = (*starter[:-1], starter[-1][: shape.data_rows - unplaced])
        others = chance.sample(range(shape.period, shape.length), shape.redundancy - 1)
        columns = [shape.period - 1, *others]
        table = independence.pattern_table(shape, [columns])
        placed = len(path) - unplaced * shape.redundancy
        passed, _ = independence.try_patterns(trial, table, np.array(path), placed)
        assert passed == has_full_rank(shape, starter, columns)
        outcomes.add(passed)
    assert outcomes == {False, True}


@pytest.mark.parametrize("shape", [Shape(12, 3), Shape(30, 5), Shape(32, 4), Shape(32, 8)], ids=str)
def test_the_rank_test_of_a_batch_agrees_with_galois(shape):
    chance = Random(2)
    starters = [random_starter(shape, chance) for _ in range(45)]
    words = [[sum(1 << x for x in cell) for cell in cells] for (cells,) in starters]
    columns = [0, *chance.sample(range(1, shape.length), shape.redundancy - 1)]
    batch = tilings.new_batch(shape.length, shape.redundancy)[0]
    batch["cells"][: shape.data_rows, :45], batch["count"] = np.transpose(words), 45
    found = np.zeros(1000, dtype=np.int64)
    tilings.flush(batch, np.array([sum(1 << -j % shape.length for j in columns)]), found)
    kept = [w for w, s in zip(words, starters, strict=True) if has_full_rank(shape, s, columns)]
    assert 0 < len(kept) < 45
    assert found[: batch["written"]].reshape(-1, shape.data_rows).tolist() == kept


@pytest.mark.parametrize(("prime", "size"), [(19, 3), (31, 3), (29, 4)])
def test_the_tree_of_families_holds_the_published_codes(prime, size):
    tree = tree_of(Shape(prime - 1, size))
    starter = min(tree.shape.orbit(starter_of(kappa2(prime, size))), key=tree.precedence)
    leaf = tree.precedence(starter)
    assert all(leaf[level] in tree.children(leaf[:level], steady)[0] for level in range(len(leaf)))
    assert starter in tree.advance(Branch(leaf, len(leaf) - 1, leaf[-1])).starters


@pytest.mark.parametrize(("prime", "size"), [(67, 3), (37, 4), (71, 2)])
def test_the_general_tree_holds_the_published_codes(prime, size):
    tree = CellTree(Shape(prime - 1, size))
    starter = min(tree.shape.orbit(starter_of(kappa2(prime, size))), key=tree.precedence)
    leaf = [*tree.precedence(starter), *(x for cell in starter[0] for x in cell)]
    assert all(leaf[level] in tree.children(leaf[:level], steady)[0] for level in range(len(leaf)))
    assert tree.advance(Branch(leaf, len(leaf) - 1)).starters == [starter]


def sift_beside(starter, length):
    """The MDS lifts of a starter's terrace, in the block where the starter would be."""
    half = length // 2
    partner = {pair[end]: pair[1 - end] for pair in starter[0] for end in (0, 1)}
    line, tops = [0], {}
    while len(line) < half:
        forward = (line[-1] + half) % length
        line.append(partner[forward])
        top, step = divmod((line[-1] - forward) % length, half)
        tops.setdefault(min(step, half - step), top)
    free_bits = [top for step, top in tops.items() if half % 2 or step > 1]
    block = sum(top << place for place, top in enumerate(free_bits)) >> squares.BLOCK_BITS
    sieve = squares.new_sieve(half)[0]
    sieve["line"][:half] = np.array(line) % half
    count = squares.find_squares(sieve)
    squares.find_conditions(sieve)
    found = np.empty(lifts.most_numbers(length), dtype=np.int64)
    return lifts.read_starters(found[: lifts.sift(sieve, count, block, found)[0]], length)


@pytest.mark.parametrize("prime", [29, 31, 53, 59, 61, 67, 83, 89, 101, 127])
def test_the_sieve_keeps_a_code_and_nothing_that_is_not_one(prime):
    shape = Shape(prime - 1)
    orbit = shape.orbit(starter_of(kappa1(prime)))
    kept = {lift for starter in orbit for lift in sift_beside(starter, shape.length)}
    assert len(kept & set(orbit)) == len(orbit) // (1 if shape.length % 4 else 2)
    assert all(reference.is_mds(shape, lift) for lift in kept - set(orbit))


def test_is_least_compares_sorted_images():
    chance = Random(3)
    for _ in range(300):
        members = sorted(chance.sample(range(7), chance.randint(1, 5)))
        rows = [chance.sample(range(7), 7) for _ in range(2)]
        expected = all(members <= sorted(row[x] for x in members) for row in rows)
        assert is_least(np.array(members), np.array(rows)) == expected


@pytest.mark.parametrize("shape", [Shape(22), Shape(18, 3), Shape(10, 2, 2)], ids=str)
def test_samples_add_up_to_the_tree(shape):
    tree, chance = tree_of(shape), Random(4)
    mean = fmean(estimate.sample_steps(tree, chance, steady)[0] for _ in range(20))
    assert mean == pytest.approx(walk(tree)[1], rel=0.25)


@pytest.mark.slow
def test_a_longer_code_is_estimated_to_cost_more(monkeypatch):
    monkeypatch.setattr(estimate, "_SECONDS", 0)
    short, long = (CyclicSpec(length=length).plan().estimate(steady) for length in (24, 38))
    assert 0 < 1000 * short.core_hours < long.core_hours


def test_tiles_are_laid_in_every_way_though_the_buffers_overflow():
    tiles = [(0, 1, 3), (0, 4, 9), (0, 6, 13), (0, 2, 10), (0, 5, 11), (0, 1, 4), (0, 7, 15)]
    length = 24
    expected = [()]
    for tile in tiles:
        words = [sum(1 << (x + place) % length for x in tile) for place in range(length)]
        expected = [(*laid, w) for laid in expected for w in words if not w & (1 + sum(laid))]
    batch = tilings.new_batch(length, 3)[0]
    batch["tiles"][:7] = [sum(1 << x for x in tile) for tile in tiles]
    found = np.zeros(1 << 16, dtype=np.int64)
    tilings.lay_tiles(batch, np.uint64(0), found[:0], found)
    tilings.flush(batch, found[:0], found)
    assert sorted(map(tuple, found[: batch["written"]].reshape(-1, 7).tolist())) == sorted(expected)
    assert len(expected) > 3 * tilings._NODES
