import random
import subprocess
import sys
import zlib

import pytest

from campaigns.brouwer import GUAVA_TABLES, table_bytes
from parityforge.constructions.linear.bounds import TABLE_BOUND, greatest_distance
from parityforge.constructions.linear.brouwer import LONGEST, shortest_known, table_file, tabulated
from parityforge.constructions.registry import assess, facts_of
from tests.support.outside import program

needs_guava = pytest.mark.skipif(not GUAVA_TABLES.exists(), reason="Debian: gap-guava")


def judged(length, dimension, field=2, family="linear", **distances):
    parameters = {"length": length, "dimension": dimension} | distances
    return assess(family, facts_of(family, field, parameters))


@needs_guava
def test_a_seeded_sample_is_what_gap_says():
    draw = random.Random(1)
    sizes = [(draw.randint(2, longest), q) for q, longest in LONGEST.items() for _ in range(6)]
    cells = [[n, draw.randint(1, n), q] for n, q in sizes]
    script = f"""LoadPackage("guava");; for c in {cells} do
        b := BoundsMinimumDistance(c[1], c[2], c[3]);; Print(b.lowerBound, " ", b.upperBound, " ");
        od; QUIT;"""
    gap = [program("gap", "gap-guava"), "-q", "-A"]
    said = subprocess.run(gap, input=script, capture_output=True, text=True, check=True).stdout
    numbers = said.replace("\\\n", "").split()[-2 * len(cells) :]
    assert list(map(int, numbers)) == [bound for cell in cells for bound in tabulated(*cell)]


@needs_guava
def test_the_script_makes_the_shipped_file():
    assert zlib.decompress(table_file(3).read_bytes()) == table_bytes(GUAVA_TABLES, 3)


@pytest.mark.parametrize("order", LONGEST)
def test_the_bounds_agree_with_puncturing_and_shortening(order):
    for n in range(3, LONGEST[order] + 1):
        for k in range(2, n):
            own, punctured = tabulated(n, k, order), tabulated(n - 1, k, order)
            assert own.lower <= own.upper <= tabulated(n - 1, k - 1, order).upper
            assert punctured.lower <= own.lower <= punctured.lower + 1


def test_no_bound_of_ours_rules_out_a_code_of_the_table():
    draw = random.Random(2)
    for _ in range(300):
        order, length = draw.choice([2, 3, 4]), draw.randint(1, 120)
        dimension = draw.randint(1, length)
        bounds = tabulated(length, dimension, order)
        assert bounds.lower <= greatest_distance(length, dimension, order) <= bounds.upper


def test_the_shortest_known_words():
    # Brouwer's tables, by dimension, at distances 5, 7 and 9.
    known = {16: [26, 30, 35], 32: [43, 49, 56], 64: [77, 83, 91], 128: [143, 150, 159]}
    assert {k: [shortest_known(k, d, 2) for d in (5, 7, 9)] for k in known} == known
    assert shortest_known(250, 9, 2) is None


def test_meeting_the_upper_bound_is_a_proof_that_cites_the_table():
    found = judged(16, 8, distance=5)
    assert found.status == "proven best"
    assert {proof.claim.evidence for proof in found.proofs} == {TABLE_BOUND}
    assert judged(15, 5, distance=7).status == "proven best"
    assert judged(30, 16, family="partitioned", d1=1, d0=7).status == "proven best"


@pytest.mark.parametrize(
    ("distance", "words"),
    [
        (14, "has distance 15 at this size"),
        (15, "equals the best known"),
        (16, "codetables.de"),
        ({"lower": 15, "upper": 17}, "is at least the best known"),
        ({"lower": 9, "upper": 17}, "has distance 15 at this size"),
    ],
)
def test_below_the_upper_bound_nothing_is_proven_or_beaten(distance, words):
    found = judged(72, 36, distance=distance)
    assert words in found.text
    assert (found.status, found.beats_published) == ("neither", False)


def test_a_word_shorter_than_the_table_is_no_record():
    found = judged(82, 64, family="partitioned", d1=7, d0=1)
    assert "codetables.de" in found.text
    assert not found.beats_published


def test_judging_loads_no_numpy():
    script = """
import sys
from parityforge.constructions.registry import assess, facts_of
facts = facts_of("linear", 2, {"length": 16, "dimension": 8, "distance": 5})
assert "Brouwer" in assess("linear", facts).text and "numpy" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
