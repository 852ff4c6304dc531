"""Titles, and what may be said of how good a code is."""

import json
from functools import reduce
from itertools import combinations
from math import comb
from operator import xor

import pytest

from parityforge import (
    MemorySpec,
    PartitionedSpec,
    bch,
    evenodd,
    hamming,
    kappa1,
    kappa3,
    partitioned_bch,
    rc,
    reed_solomon,
    search_codes,
)
from parityforge.constructions import registry
from parityforge.constructions.rc.shec import shec
from parityforge.constructions.registry import FAMILIES, facts_of, title
from tests.formats.samples import SAMPLES, sample
from tests.support.cli import run


def assess(family, field, parameters):
    return registry.assess(family, facts_of(family, field, parameters))


@pytest.mark.parametrize(
    ("code", "expected", "status"),
    [
        (lambda: hamming(3), "4 data bits in 7 cells: SEC", "proven best"),
        (lambda: bch(31, 7), "16 data bits in 31 cells: TEC", "neither"),
        (
            lambda: partitioned_bch(15, 3, 3),
            "7 data bits in 15 cells: SEC with 2 stuck",
            "proven best",
        ),
        (
            lambda: kappa1(7),
            "6 disks of 3 rows: survives any 2 lost, cyclic lowest-",
            "proven best",
        ),
        (
            lambda: kappa3(5),
            "8 disks of 4 rows: survives any 2 lost, 2-quasi-cyclic",
            "proven best",
        ),
        (lambda: evenodd(5), "5 data + 2 parity disks, p = 5: survives any 2 lost", "proven best"),
        (lambda: rc(5), "10 data + 4 parity disks, p = 5: survives any 3 lost, 84.51%", "neither"),
        (
            lambda: reed_solomon(7, 3, field=8),
            "3 data symbols in 7 cells over GF(8)",
            "proven best",
        ),
    ],
)
def test_known_codes(code, expected, status, catalog):
    entry = catalog.add(code())
    assert entry.title.startswith(expected)
    assert entry.assessment.status == status


def test_one_title_serves_the_list_the_report_and_the_exports(catalog):
    entries = [catalog.add(sample(name)[0]) for name in SAMPLES]
    assert {entry.family for entry in entries} == set(FAMILIES)
    listed = run("list").out
    for entry in entries:
        assert "family" not in entry.title
        assert run("verify", entry.id, "--json").json["title"] == entry.title
        texts = (
            listed,
            run("show", entry.id).out,
            *(entry.export(f).decode() for f in ("json", "mtx")),
        )
        for text in texts:
            assert entry.title in text


def test_bounds_are_not_taken_for_values():
    parameters = {"length": 72, "dimension": 64, "distance": {"lower": 3, "upper": 4}}
    assert title("linear", 2, parameters) == "64 data bits in 72 cells: SEC, or better"
    assert assess("linear", 2, parameters).status == "neither"


def test_no_code_is_called_shortest_if_a_shorter_one_exists():
    def exists(length, dimension, distance):
        rows = combinations(range(2 ** (length - dimension)), dimension)
        return any(
            all(
                len(chosen) + reduce(xor, chosen).bit_count() >= distance
                for size in range(1, dimension + 1)
                for chosen in combinations(parity, size)
            )
            for parity in rows
        )

    claims = [
        (n, k, d)
        for k in (1, 2, 3)
        for n in range(k + 1, 9)
        for d in (3, 4, 5)
        if "shortest" in assess("linear", 2, {"length": n, "dimension": k, "distance": d}).label
    ]
    assert {(6, 3, 3), (7, 3, 4)} <= set(claims)
    assert not any(exists(n - 1, k, d) for n, k, d in claims)


@pytest.mark.parametrize(("dimension", "beats"), [(38, False), (39, False), (40, True)])
def test_beside_heegard(dimension, beats):
    found = assess("partitioned", 2, {"length": 63, "dimension": dimension, "d1": 7, "d0": 3})
    assert found.beats_published == beats
    assert "the 39 of Heegard 1983, Table V" in found.text


@pytest.mark.parametrize(("length", "words"), [(84, "as short as"), (86, "2 cells longer than")])
def test_beside_brouwer(length, words):
    for distances in ({"d1": 8, "d0": 1}, {"d1": 1, "d0": 8}):
        assert (
            words in assess("partitioned", 2, {"length": length, "dimension": 64} | distances).text
        )


def test_a_gain_over_two_groups_is_given_with_its_price_and_beats_nothing():
    ours = rc(11).check().parameters | {"constituents": 4, "fatal": 430, "repair_reads": 17}
    found = assess("rc", 2, ours)
    assert found.status == "neither"
    assert f"force {2 * comb(14, 4):,} fatal losses of four, but those read only 11" in found.text


@pytest.mark.parametrize("disks", [10, 12, 22])
def test_to_beat_shec_is_to_be_no_worse_in_any_cost(disks):
    theirs = shec(disks, 4, 3).check().parameters
    better = theirs | {"fatal": theirs["fatal"] - 1}
    assert not assess("rc", 256, theirs).beats_published
    assert assess("rc", 256, better).beats_published
    for cost in ("repair_reads", "fatal_clustered", "update_cost"):
        assert not assess("rc", 256, better | {cost: theirs[cost] + 1}).beats_published


def test_the_unique_extended_hamming_code_is_not_compared_with_panchenko(catalog):
    def text(data_bits):
        found = search_codes(MemorySpec(data_bits=data_bits), catalog=catalog, engine="inline")
        return f"{found.summary} {catalog.get(found.codes[0]).assessment.text}"

    assert "Panchenko" not in text(57)
    assert "Panchenko" in text(64)


def test_a_word_that_miscorrects_double_errors_is_not_called_sec_ded():
    word = {"length": 72, "dimension": 64, "distance": 4}
    promise = {"correct": 1, "detect": 2, "adjacent": 2}
    assert "SEC-DED" in title("linear", 2, word)
    assert "SEC-DED" not in title("linear", 2, word | {"promise": promise})


def test_a_search_is_judged_by_the_objective_that_it_was_given():
    asked = ("search", "memory", "--data-bits", 37, "--engine", "inline")
    assert "Proven best: shortest" in run(*asked).out
    safest = run(*asked, "--optimize", "miscorrection", "--time-limit", 0.2).out
    assert "least miscorrection not proven" in safest
    assert "proven best" not in safest.lower()


def test_a_word_is_shortest_for_what_it_promises():
    word = {"length": 72, "dimension": 64, "distance": 4}
    for correct, detect, is_shortest in ((1, 2, True), (0, 3, True), (1, 1, False)):
        promise = {"correct": correct, "detect": detect, "adjacent": correct}
        label = assess("linear", 2, word | {"promise": promise}).label
        assert ("shortest" in label) == is_shortest


def test_a_run_s_proof_counts_in_its_own_catalog_only(catalog, tmp_path):
    found = search_codes(PartitionedSpec(dimension=8, d1=3, d0=2), catalog=catalog, engine="inline")
    best = catalog.get(found.codes[0])
    assert best.assessment.status == "proven best"
    assert "Run 1 proves" in best.assessment.text
    assert json.loads(best.export("json"))["assessment"] == best.assessment.to_json()
    assert b"Proven best: shortest" in best.export("verilog")
    other = ("--catalog", tmp_path / "other.db")
    run("import", catalog.path, *other)
    assert run("show", best.id, "--json", *other).json["assessment"]["status"] == "neither"


@pytest.mark.parametrize(
    ("question", "status"),
    [
        ({"length": 12, "d1": 3, "d0": 3, "method": "ilp"}, "proven best"),
        ({"length": 9, "d1": 3, "d0": 2, "cyclic": True, "best_only": True}, "best of its kind"),
    ],
)
def test_a_narrow_run_proves_its_code_best_only_if_it_meets_the_bound(question, status, catalog):
    found = search_codes(PartitionedSpec(**question), catalog=catalog, engine="inline")
    assert ("so no linear code does better" in found.summary) == (status == "proven best")
    assert catalog.get(found.codes[0]).assessment.status == status


@pytest.mark.parametrize(("length", "status"), [(13, "proven best"), (14, "neither")])
def test_a_word_that_only_masks_is_judged_too(length, status):
    word = {"length": length, "dimension": 12, "masking": length - 12, "redundancy": 0}
    assert assess("partitioned", 3, word | {"d1": 1, "d0": 2}).status == status


def test_each_code_of_a_front_is_best_only_for_its_own_distances(catalog):
    found = search_codes(PartitionedSpec(length=21, cyclic=True), catalog=catalog, engine="inline")
    narrow = [e for e in map(catalog.get, found.codes) if e.assessment.status == "best of its kind"]
    assert narrow
    for entry in narrow:
        d1, d0 = entry.parameters["d1"], entry.parameters["d0"]
        assert d1 == 1 or f"distance {d1}" in entry.assessment.text
        assert d0 == 1 or f"{d0 - 1} stuck cell" in entry.assessment.text
        assert entry.assessment.to_json()["objectives"] == ["most data of its kind"]
