"""The kernels that work on many terraces at once, against plain Python and the plain kernels."""

import os
import platform
import subprocess
import sys
from collections import Counter
from itertools import combinations, islice, pairwise, permutations, product
from random import Random

import numpy as np
import pytest

from parityforge.algebra.vectors.registers import is_native
from parityforge.constructions.cyclic.kappa import kappa1
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.terraces import sifting, tree
from parityforge.search.cyclic.terraces.lanes.lifts import mark_codes, new_lane_memory
from parityforge.search.cyclic.terraces.neighbours import list_neighbours, move_table, new_walk
from parityforge.search.cyclic.terraces.rewiring import Rewiring
from parityforge.search.cyclic.tree import Branch
from parityforge.search.plan import steady
from tests.search.cyclic.reference import is_mds, starter_of, walk

native = pytest.mark.skipif(not is_native(), reason="This processor lacks AVX-512 VBMI2.")


def rows(terraces):
    """What follows a terrace in its row must not matter."""
    lines = np.random.default_rng(0).integers(256, size=(len(terraces), 64), dtype=np.uint8)
    lines[:, : len(terraces[0])] = terraces
    return lines


def neighbours(terrace, memory=None):
    found = np.zeros((1000, 64), dtype=np.uint8)
    memory = new_walk() if memory is None else memory
    count = list_neighbours(move_table(len(terrace)), memory, rows([terrace]), found)
    return found[:count, : len(terrace)].tolist()


def random_terraces(half, count):
    chance, line = Random(half), [(k + 1) // 2 if k % 2 else -k // 2 % half for k in range(half)]
    return [line := chance.choice(neighbours(line)) for _ in range(30 + count)][30:]


def differences(line):
    return Counter(min((a - b) % len(line), (b - a) % len(line)) for a, b in pairwise(line))


def either_way(line):
    return min(tuple(line), tuple(reversed(line)))


@pytest.mark.parametrize("half", [7, 10, 13, 20, 31, 32, 33, 64])
def test_neighbours_are_all_the_ways_to_join_three_pieces(half):
    total = 0
    for line in random_terraces(half, 1 + 150 // half**2 * 5):
        expected = set()
        for i, j in combinations(range(1, half), 2):
            cuts = sorted(min(d, half - d) for d in (abs(line[k] - line[k - 1]) for k in (i, j)))
            for pieces in permutations([line[:i], line[i:j], line[j:]]):
                for a, b, c in product(*([piece, piece[::-1]] for piece in pieces)):
                    joints = abs(a[-1] - b[0]), abs(b[-1] - c[0])
                    if sorted(min(d, half - d) for d in joints) == cuts:
                        expected.add(either_way(a + b + c))
        found = neighbours(line)
        assert all(differences(other) == differences(line) for other in found)
        assert sorted(map(either_way, found)) == sorted(expected - {either_way(line)})
        total += len(found)
    assert total > 0


def test_a_terrace_is_not_listed_again_even_from_its_other_end():
    (line,), memory = random_terraces(19, 1), new_walk()
    assert neighbours(line, memory)
    assert neighbours(line, memory) == neighbours(line[::-1], memory) == []


def count_squares(line):
    half, edges = len(line), list(pairwise(line))
    joined = {*edges, *(edge[::-1] for edge in edges)}
    return sum(
        {((a - s) % half, (x - s) % half), ((b - s) % half, (y - s) % half)} <= joined
        for (a, b), (c, d) in combinations(edges, 2)
        for x, y in ((c, d), (d, c))
        for s in range(1, half // 2 + 1)
    )


@pytest.fixture(params=[pytest.param(True, marks=native), False], ids=["lanes", "one by one"])
def either_processor(request, monkeypatch):
    monkeypatch.setattr(sifting, "is_native", lambda: request.param)


@pytest.mark.parametrize("half", [10, 11, 16, 19, 24, 30, 31, 32])
def test_squares_are_counted(half, either_processor):
    terraces = random_terraces(half, 4)
    assert sifting.Sifter(half).squares(rows(terraces)).tolist() == [*map(count_squares, terraces)]


def terrace_of(starter, half):
    partner = {pair[end]: pair[1 - end] for pair in starter[0] for end in (0, 1)}
    line = [0]
    while len(line) < half:
        line.append(partner[(line[-1] + half) % (2 * half)])
    return [point % half for point in line]


LONG_CODES = {
    48: "1,2 3,29 4,37 5,17 6,41 7,18 8,46 9,34 10,14 11,20 12,19 13,31 15,36 16,33 21,27 23,39 "
    "24,43 25,45 26,28 30,44 32,40 35,38 42,47",
    50: "1,2 3,7 4,41 5,24 6,23 8,47 9,39 10,20 11,19 12,34 13,42 14,17 15,33 16,30 18,25 21,45 "
    "22,27 26,49 28,40 31,46 32,48 35,44 36,38 37,43",
}


@pytest.mark.parametrize("length", [22, 28, 30, 36, 40, 42, 46, 48, 50, 52, 58, 60, 66])
def test_a_code_is_found_among_other_terraces(length, either_processor):
    shape, half, chance = Shape(length), length // 2, Random(length)
    if length in LONG_CODES:
        starter = (tuple(tuple(map(int, pair.split(","))) for pair in LONG_CODES[length].split()),)
    else:
        starter = starter_of(kappa1(length + 1))
    orbit = shape.orbit(starter)
    planted = [terrace_of(member, half) for member in orbit]
    moved = [[(x + turn) % half for x in line] for turn, line in enumerate(planted)]
    terraces = moved + random_terraces(half, 70)
    chance.shuffle(terraces)
    found = list(sifting.Sifter(half).starters(rows(terraces)))
    assert sum(bool(set(some) & set(orbit)) for some in found) >= len(planted)
    assert all(is_mds(shape, lift) for lift in {x for some in found for x in some} - set(orbit))


@native
@pytest.mark.parametrize("half", [7, 8, 10, 11, 12, 13, 14])
def test_lanes_mark_just_the_terraces_in_which_the_plain_sieve_finds_codes(half, monkeypatch):
    monkeypatch.setattr(sifting, "is_native", lambda: False)
    rewiring = Rewiring(Shape(2 * half), Random(0), steady)
    lines = np.concatenate([batch for batch, _ in islice(rewiring._batches(), 6)])[:4000]
    plain = sifting.Sifter(half)
    expected = [any(plain.starters(lines[row : row + 1])) for row in range(len(lines))]
    assert mark_codes(new_lane_memory(half), lines)[0].tolist() == expected
    assert 0 < sum(expected) < len(lines)


def count_lifts_without_short_cycles(line):
    """Of all starters over a terrace. Two more points stand for the joins of parity and of idle."""
    half, length = len(line), 2 * len(line)
    sizes = [min(abs(a - b), half - abs(a - b)) for a, b in pairwise(line)]
    bits = np.arange(1 << half // 2)[:, None] >> np.arange(half // 2) & 1
    mates, lifts = np.empty((len(bits), length + 2), dtype=int), np.arange(len(bits))
    point = np.full(len(bits), line[0])
    mates[lifts, point], mates[:, length] = length, point
    for edge, size in enumerate(sizes):
        sign = 1 if (line[edge] + size) % half == line[edge + 1] else -1
        start = (point + half) % length
        point = (
            start + sign * (size + half * (bits[:, size - 1] ^ (size in sizes[:edge])))
        ) % length
        mates[lifts, start], mates[lifts, point] = point, start
    mates[lifts, (point + half) % length], mates[:, -1] = length + 1, (point + half) % length
    points = np.arange(length + 2)
    for shift in range(1, half):
        moved = np.where(points < length, (points + shift) % length, points)
        step = np.take_along_axis(moved[mates[:, np.argsort(moved)]], mates, axis=1)
        mates = mates[(np.take_along_axis(step, step, axis=1) != points).all(axis=1)]
    return len(mates) // (2 - half % 2)


@native
@pytest.mark.parametrize(("half", "count"), [(13, 200), (20, 60), (24, 20), (27, 6), (31, 2)])
def test_lanes_strike_out_nearly_all_the_lifts_with_a_short_cycle(half, count):
    lines = next(Rewiring(Shape(2 * half), Random(0), steady)._batches())[0][:count]
    alive = sum(map(count_lifts_without_short_cycles, lines[:, :half].tolist()))
    assert 0 < alive <= mark_codes(new_lane_memory(half), lines)[1] < 1.2 * alive


ATTEMPT = """
from itertools import islice
from random import Random
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.terraces.rewiring import Rewiring

print(list(islice(Rewiring(Shape(28), Random(1), lambda: None).starters(), 40)))
"""


@pytest.mark.skipif(platform.machine() != "x86_64", reason="The processor named is x86-64.")
@pytest.mark.slow
def test_an_attempt_is_the_same_on_the_oldest_processor(capsys):
    exec(ATTEMPT)
    environment = os.environ | {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": ""}
    theirs = subprocess.check_output([sys.executable, "-c", ATTEMPT], env=environment, text=True)
    assert theirs == capsys.readouterr().out
    assert "(1, " in theirs


def both_trees(length, monkeypatch):
    plain = tree.TerraceTree(Shape(length))
    monkeypatch.setattr(tree, "_SHORTEST_GATHERED", length)
    return plain, tree.TerraceTree(Shape(length))


@pytest.mark.parametrize("length", [14, 16, 18, 20, 22, 24, 26])
def test_gathering_gives_the_same_starters_in_the_same_order(length, either_processor, monkeypatch):
    plain, gathering = both_trees(length, monkeypatch)
    assert walk(gathering)[0] == walk(gathering, steps=50_000)[0] == walk(plain)[0] != []


def test_gathering_goes_on_from_any_cursor_of_the_plain_walk(monkeypatch):
    plain, gathering = both_trees(18, monkeypatch)
    whole, before, rest, depths = walk(plain)[0], [], Branch(), set()
    while rest is not None:
        after, other = [], rest
        while other is not None:
            found, other, _ = gathering.advance(other)
            after += found
        assert before + after == whole
        depths.add(len(rest.cursor))
        found, rest, _ = plain.advance(rest, 37)
        before += found
    assert {5, 6, 7, 8} <= depths
