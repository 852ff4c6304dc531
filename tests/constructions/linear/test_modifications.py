from functools import reduce

import numpy as np
import pytest

from parityforge import InputError, LinearCode, bch, hamming, kappa1, reed_solomon
from parityforge.algebra.field import Field
from parityforge.constructions.linear import derived
from tests.support.cli import run
from tests.support.codewords import all_vectors, all_words, random_matrix


def words(code):
    return as_set(all_words(code.matrix("G"), code.field))


def as_set(rows):
    return set(map(tuple, np.asarray(rows).tolist()))


@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize("seed", range(3))
def test_each_is_what_its_definition_lists(order, seed):
    field, random = Field.of(order), np.random.default_rng(seed)
    rows = np.hstack([np.eye(3, dtype=int), random_matrix(random, 3, 3, field)])
    code = LinearCode.from_generator(rows[:, random.permutation(6)], field)
    listed, cells = all_words(code.matrix("G"), field), random.permutation(6)[:2].tolist()
    zero_there = listed[~listed[:, cells].any(axis=1)]
    assert words(code.shortened(cells)) == as_set(np.delete(zero_there, cells, axis=1))
    assert words(code.punctured(cells)) == as_set(np.delete(listed, cells, axis=1))
    parities = field.negate(reduce(field.add, listed.T))
    assert words(code.extended()) == as_set(np.column_stack([listed, parities]))
    vectors = all_vectors(6, order)
    products = reduce(field.add, field.multiply(vectors[:, None], code.matrix("G")).T)
    assert words(code.dual()) == as_set(vectors[~products.any(axis=0)])
    assert code.dual().dual() == code


def test_the_data_stay_in_their_cells():
    code = bch(7, 3).with_data_cells([6, 5, 4, 3])
    assert code.extended().information_set.tolist() == [6, 5, 4, 3]
    assert code.shortened([4]).information_set.tolist() == [5, 4, 3]
    assert code.punctured([0]).information_set.tolist() == [5, 4, 3, 2]


def test_a_long_bch_code_keeps_its_bound_and_its_decoder():
    code = bch(255, 21)
    changed = [code.extended(), code.shortened(range(40)), code.punctured([3, 250])]
    assert [each.locators.distance for each in changed] == [22, 21, 19]
    for each in changed:
        assert each.distance(time_limit=0).lower >= each.locators.distance
        received = np.zeros((1, each.length), dtype=np.uint8)
        received[0, -9:] = 1
        corrected, ok = each.locators.decoder(each.field).correct(received)
        assert ok.all()
        assert not corrected.any()


@pytest.mark.parametrize(
    ("cells", "said"),
    [([], "at least one"), ([7], "no cell 7"), ([-1], "no cell -1"), ([1, 1], "twice"),
     (range(7), "no code"), ([0.5], "whole numbers"), (range(4), "only the zero word")],
)  # fmt: skip
def test_bad_cells_are_refused(cells, said):
    with pytest.raises(InputError, match=said):
        hamming(3).shortened(cells)


def test_the_whole_space_has_no_dual_but_can_be_shortened():
    whole = LinearCode.from_generator(np.eye(3, dtype=int))
    assert (whole.shortened([0]).dimension, whole.extended().redundancy) == (2, 1)
    with pytest.raises(InputError, match="only the zero word"):
        whole.dual()


def test_other_families():
    code = reed_solomon(length=8, dimension=3, field=8)
    assert "[8,3,6]" in repr(code)
    assert derived.shortened(code, (0,)).check().require()["distance"] == 6
    with pytest.raises(InputError, match="not this cyclic code"):
        derived.dual(kappa1(7))


def test_the_commands():
    source = run("construct", "bch", "--length", 15, "--distance", 7, "--json").json["id"]
    for command, size in [
        (["dual"], [15, 10, 4]),
        (["extended"], [16, 5, 8]),
        (["shortened", "--cells", "0,1"], [13, 3, 7]),
        (["punctured", "--cells", "0,5"], [13, 5, 5]),
    ]:
        made = run("construct", *command, "--code", source[:8], "--json").json["parameters"]
        assert [made[name] for name in ("length", "dimension", "distance")] == size
    assert "no cell 15" in run("construct", "punctured", "--code", source, "--cells", 15).refusal()


def test_a_repr_shows_only_what_is_proven():
    assert "[15,5,7] over GF(2)" in repr(bch(15, 7))
    rows = np.random.default_rng(0).integers(2, size=(110, 300))
    hard, long = LinearCode.from_generator(rows[:, :240]), LinearCode.from_generator(rows)
    lower, upper = repr(hard).partition("[240,110,")[2].partition("]")[0].split("..")
    assert int(lower) < int(upper)
    assert "[300,110]" in repr(long)
    checked = hamming(9)
    checked.check()
    assert "[511,502,3]" in repr(checked)
