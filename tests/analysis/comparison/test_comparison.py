"""The rivals' figures, which come from formulas, against real codes that are counted."""

import json
from itertools import combinations

import numpy as np
import pytest

from parityforge import (
    ByteRcCode,
    Catalog,
    MatrixArrayCode,
    compare,
    kappa1,
    mttdl,
    rc,
    reed_solomon,
)
from parityforge.analysis.comparison.local_groups import covering_groups
from parityforge.analysis.comparison.text import comparison_table
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.profile import count_clusters
from parityforge.constructions.array import measures
from tests.support.byte_codes import byte_rank, searched
from tests.support.cli import run
from tests.support.disk_codes import disk_code


def by_kind(code, **options):
    return {row["kind"]: row for row in compare(code, **options)["codes"]}


def figures(row):
    return {key: value for key, value in row.items() if key not in ("name", "kind")}


def real_lrc(count, redundancy):
    """A maximally recoverable one, in the order that the comparison gives its LRC."""
    code = searched(data_columns=count, redundancy=redundancy, constituents=2).codes[0]
    assert code.check().parameters["maximally_recoverable"]
    feeds = [tuple(entry != 0 for entry in column) for column in code.data_columns]
    larger = max(feeds, key=feeds.count)
    pairs = list(zip(code.data_columns, feeds, strict=True))
    data = [None] * count
    data[::2], data[1::2] = ([c for c, f in pairs if (f == larger) == big] for big in (True, False))
    own = [
        next(i for i in range(redundancy) if c[i] and not d[i]) for c, d in (data[:2], data[1::-1])
    ]
    start, length = (redundancy - 2) // 2, count + redundancy
    ends = iter([*range(start), *range(start + count + 2, length)])
    places = [start + own.index(i) if i in own else next(ends) for i in range(redundancy)]
    return ByteRcCode(data, places)


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize(("count", "redundancy"), [(12, 4), (7, 4), (9, 3), (6, 5)])
@pytest.mark.slow
def test_the_lrc_is_a_real_one(count, redundancy, ring):
    rows = by_kind(real_lrc(count, redundancy), ring=ring, rack_size=2 + ring)
    assert figures(rows["lrc"]) == figures(rows["code"])


def test_the_lrc_has_as_good_an_order_as_the_search_finds():
    rows = by_kind(searched(data_columns=12, repair_reads=6).codes[0])
    assert rows["lrc"]["losses"] == rows["code"]["losses"]


@pytest.mark.parametrize("ring", [False, True])
def test_the_covering_lrc_is_a_real_one(ring):
    alternating = np.arange(26).reshape(2, 13).T.ravel()
    check = disk_code("two_groups_26").matrix("H")[:, alternating]
    rows = by_kind(MatrixArrayCode.from_check(check, 1, 256), ring=ring, rack_size=2)
    written = {"parities_written": 78 / 22, "update_cost": 78 / 22}  # With the file's parity disks.
    assert figures(rows["covering-lrc"]) == figures(rows["code"]) | written
    assert by_kind(disk_code("two_groups_26"))["code"]["update_cost"] == 78 / 22


@pytest.mark.parametrize("ring", [False, True])
@pytest.mark.parametrize(("length", "parities", "groups"), [(9, 5, 3), (15, 8, 7), (6, 5, 2)])
def test_a_layout_is_counted_as_if_every_loss_were_tried(length, parities, groups, ring):
    layout = covering_groups(length, parities, groups)
    profile = layout.profile(parities, ring)
    for size in range(1, parities + 1):
        fatal = [lost for lost in combinations(range(length), size) if not layout.survives(lost)]
        clustered = sum(count_clusters(lost, length, ring) < size for lost in fatal)
        assert (profile.fatal(size), profile.fatal(size, True)) == (len(fatal), clustered)


def test_xorbas_wins_on_the_repair_of_parities():
    result = compare(disk_code("xorbas_16"))
    assert "It wins on disks read to repair any disk (5 against 10)." in result["verdicts"][1]
    assert [loss["fatal"] for loss in result["codes"][3]["losses"][-2:]] == [8, 1133]


def test_sampled_losses_are_labelled_and_near_the_count(monkeypatch):
    code = disk_code("racks_of_four_23")
    exact, counted_hours = by_kind(code)["code"], mttdl(code)
    monkeypatch.setattr(measures, "_exact_profile", counting_to(3))
    result, hours = compare(code), mttdl(code)
    row = result["codes"][0]
    assert (exact["estimated"], counted_hours.interval, row["estimated"]) == (False, None, True)
    assert (exact["distance"], row["distance"]) == (4, 4)
    assert [loss.get("estimated", False) for loss in row["losses"]] == [False] * 3 + [True] * 2
    for (lower, upper), value in [
        (row["losses"][-1]["fatal_interval"], exact["losses"][-1]["fatal"]),
        (row["annual_loss_probability_interval"], exact["annual_loss_probability"]),
        (hours.interval["random"], counted_hours.random),
    ]:
        assert 0.95 * value < lower < upper < 1.05 * value
    cells = {label: cell for label, cell, *_ in comparison_table(result)[1]}
    for label, cell in cells.items():
        is_sampled = label.startswith(("survives 4", "survives 5", "chance", "nines", "MTTDL"))
        assert ("est." in cell) == is_sampled
    with Catalog() as catalog:
        catalog.add(code)
    assert "are estimates" in run("analyze", "mttdl", code.id).out


def counting_to(most):
    counted = measures._exact_profile
    return lambda code, erasures, *others: counted(code, min(erasures, most), *others)


@pytest.mark.parametrize("code", [(14, 10), (6, 1), (9, 8)])
def test_reed_solomon_is_a_real_one(code):
    rows = by_kind(reed_solomon(*code, field=256), rack_size=2)
    assert figures(rows["reed-solomon"]) == figures(rows["code"])


def test_racks_are_counted():
    code = searched(data_columns=12, parity_positions=(12, 13, 14, 15)).codes[0]
    racks = [(start, start + 1) for start in range(0, 16, 2)]
    fatal = sum(byte_rank(code.matrix("H")[:, a + b]) < 4 for a, b in combinations(racks, 2))
    found = by_kind(code, rack_size=2)["code"]["racks"]
    assert found[-1] == {"racks": 2, "disks": 0, "fatal": fatal, "total": 28}
    too_large = by_kind(code, rack_size=5)["reed-solomon"]["racks"]
    assert too_large == [{"racks": 1, "disks": 0, "fatal": 3, "total": 4}]


def test_it_says_where_the_code_loses():
    code = searched(data_columns=22).codes[0]
    result = json.loads(json.dumps(compare(code)))
    assert [row["repair_reads"] for row in result["codes"]] == [16, 22, 11, 11, 12, 16]
    fatal = [row["losses"][-1]["fatal"] for row in result["codes"]]
    assert fatal == [392, 0, 2002, 2013, 1430, 432]
    assert result["codes"][0]["mttdl_hours"] == mttdl(code)._asdict()
    solomon, _, thesis, _, _ = (verdict.split(" It wins ") for verdict in result["verdicts"])
    assert "loses on fatal losses of 4 disks (392 against 0)" in solomon[0]
    assert "(16 against 22)" in solomon[1]
    assert solomon[1].endswith("It trades durability for cheaper updates and repairs.")
    assert thesis[1].endswith("It pays for its durability with dearer repairs.")
    assert "loses on disks read for a repair (16 against 11)" in thesis[0]


@pytest.mark.parametrize(
    ("count", "ours", "theirs"), [(8, 20, 20), (10, 40, 43), (12, 60, 70), (22, 392, 432)]
)
def test_shec_has_our_layout_and_its_repair_reads(count, ours, theirs):
    rows = by_kind(searched(data_columns=count).codes[0])
    assert [rows[kind]["losses"][-1]["fatal"] for kind in ("code", "shec")] == [ours, theirs]
    assert rows["shec"]["repair_reads"] == rows["code"]["repair_reads"]
    assert ("Ceph stops" in rows["shec"]["caveat"]) == (count > 12)


def test_it_says_that_a_wide_shec_is_past_its_limit():
    verdict = compare(searched(data_columns=22).codes[0])["verdicts"][-1]
    assert verdict.startswith("Against SHEC(22,4,3), this code loses nowhere.")
    assert "fatal clustered losses of 4 disks (0 against 329)" in verdict
    assert "stops at 12 data disks" in verdict


def test_there_is_no_shec_with_fewer_data_disks_than_parities():
    assert "shec" in by_kind(reed_solomon(8, 4, field=256))
    assert "shec" not in by_kind(reed_solomon(7, 3, field=256))


def test_any_array_code_is_compared():
    assert list(by_kind(kappa1(7))) == ["code", "reed-solomon", "lrc"]
    assert compare(kappa1(7))["verdicts"][0].endswith("neither loses nor wins.")
    with pytest.raises(InputError, match="1 to 14"):
        compare(rc(5), rack_size=15)


def test_the_command_prints_a_table_and_draws(tmp_path):
    with Catalog() as catalog:
        code = catalog.add(searched(data_columns=12).codes[0])
    plot = tmp_path / "compare.svg"
    shown = run("analyze", "compare", code.id[:8], "--rack-size", 4, "--plot", plot)
    data, parity = [line for line in shown.out.splitlines() if line.startswith("disks read")]
    assert data.split()[-6:] == ["9", "12", "6", "6", "7", "9"]
    assert parity.split()[-5:-3] == ["12", "12"]
    for text in (shown.out, plot.read_text()):
        assert "random failures 0.0114155" in text
        assert "annual failure rate of 1%" in text
    assert "survives a rack" in shown.out
    assert "<svg" in plot.read_text()
    disks = "--afr", 0.02, "--disk-tb", 18, "--rebuild-mb-per-s", 500
    record = run("analyze", "compare", code.id, "--disk-mttf", 1600, *disks, "--json").json
    assert record["rates"]["failure"] == 0.01
    assert [row["rebuild_hours"] for row in record["codes"][1:3]] == [120, 67.5]
    assert record["annual_loss"]["afr"] == 0.02
    assert "such as 0.01" in run("analyze", "compare", code.id, "--afr", 2).refusal()
