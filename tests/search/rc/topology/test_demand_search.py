"""The search for a demand as users meet it. Each demand is confirmed by rank in plain Python."""

import json
import re

import numpy as np
import pytest

from parityforge import Catalog, MatrixArrayCode, RcSpec, search_codes
from parityforge.base.errors import InputError
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.constructions.registry import code_from_definition, title
from parityforge.db.answers import answer
from parityforge.search.plan import steady
from tests.support.byte_rank import fatal_losses, is_fatal, is_rebuilt, rack_losses
from tests.support.disk_codes import disk_code

NAMES = (
    "data_columns",
    "redundancy",
    "rack_size",
    "survive_racks",
    "survive_disks",
    "repair_reads",
)
ALL, IN_RACK = {"repair_all": True}, {"repair_all": True, "repair_in_rack": True}


def spec_of(*numbers, **options):
    return RcSpec(**dict(zip(NAMES, numbers, strict=True)), **options)


def first_code(spec):
    plan = spec.plan()
    tally, task = plan.new_tally(), {"chain": 0}
    while not (outcome := plan.work(task, steady)).result:
        [(task, _)] = outcome.rest
    plan.absorb(tally, outcome.result)
    [code] = plan.harvest(tally)
    return code


def confirm(code, spec):
    check, length = code.matrix("H"), code.length
    assert check.shape == (spec.redundancy, spec.data_columns + spec.redundancy)
    size = spec.rack_size or length
    losses = list(rack_losses(length, size, spec.survive_racks or 0, spec.survive_disks))
    for place in np.random.default_rng(0).permutation(len(losses))[:600]:
        assert not is_fatal(check, losses[place])
    for disk in range(length) if spec.repair_all else code.data_cells().tolist():
        sources = repair_plan(code).sources[disk]
        assert len(sources) <= (spec.repair_reads or length)
        assert is_rebuilt(check, disk, sources)
        assert not spec.repair_in_rack or {other // size for other in sources} == {disk // size}


@pytest.mark.parametrize(
    "spec",
    [
        spec_of(6, 6, 4, 1, 1, 3, **IN_RACK),
        spec_of(6, 7, 5, 1, 1, None, **IN_RACK),
        spec_of(4, 8, 6, 1, 1, None, **IN_RACK),
        spec_of(9, 4, 4, 0, 2, 3, repair_in_rack=True),
        spec_of(18, 5, 4, 1, 1, 6),
        spec_of(10, 6, 2, 2, 1, 5, **ALL),
        spec_of(8, 7, None, None, 6, 4, **ALL),
        spec_of(6, 3, None, None, 1, 2),
        spec_of(17, 2, None, None, 2, None),
        spec_of(108, 20, 8, 2, 1, 15, **ALL),
    ],
    ids=lambda spec: " ".join(map(str, spec.arguments().values())),
)
def test_a_demand_is_met(spec):
    confirm(first_code(spec), spec)


def test_overlapping_groups_beat_xorbas_and_say_so_only_for_their_groups(tmp_path):
    spec = spec_of(10, 6, None, None, 4, 5, **ALL, chains=2)
    with Catalog(tmp_path / "x.db") as catalog:
        run = search_codes(spec, catalog=catalog, engine="inline")
        entry = catalog.get(run.codes[0])
    check = entry.code.matrix("H")
    assert [len(fatal_losses(check, size)) for size in (5, 6)] == [2, 632]
    assert run.details["fatal_by_size"] == run.details["least_fatal_by_size"] == [0] * 4 + [2, 632]
    assert (entry.parameters["fatal_of_5"], entry.parameters["fatal"]) == (2, 632)
    assert entry.title.endswith("repair reads 5 for any disk")
    assert entry.assessment.status == "best of its kind"


@pytest.mark.parametrize(
    ("spec", "count", "nearest"),
    [
        (spec_of(18, 5, 5, 1, 1, 6), "No linear.*loses 6 disks", "--rack-size 4"),
        (
            spec_of(14, 4, None, None, 4, 8, **ALL),
            r"4 - ceil\(14/8\) \+ 1 = 3",
            "--survive-disks 3",
        ),
        (spec_of(7, 5, 4, 1, 0, 3, **IN_RACK), "hold only 6 data disks", "no --repair-in-rack"),
        (spec_of(12, 3, None, None, 1, 3), "at least 4 parities", "--repair-reads 4"),
        (spec_of(6, 7, 4, 1, 0, None, **IN_RACK), "disk 12 is alone", "--redundancy 8"),
        (spec_of(10, 6, None, None, 5, 5, **ALL), "not proven.*2 losses of 5", "--survive-disks 4"),
    ],
)
def test_a_refusal_gives_its_count_and_demands_that_are_met(spec, count, nearest):
    with pytest.raises(InputError, match=f"{count}.*nearest.*{nearest}") as refusal:
        spec.plan()
    for change in str(refusal.value).split("met has ")[1].split(", or "):
        name, number = re.search(r"--([a-z-]+) ?(\d*)", change).groups()
        value = int(number) if number else False
        eased = RcSpec(**spec.model_dump() | {name.replace("-", "_"): value})
        confirm(first_code(eased), eased)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"survive_racks": 1}, "rack_size"),
        ({"survive_disks": 0}, "asks for nothing"),
        ({"survive_disks": 2, "prime": 5}, "takes no prime"),
        ({"survive_disks": 2, "method": "cp"}, "local method only"),
        ({"survive_disks": 2, "data_columns": 252}, "255 disks"),
        ({"redundancy": 9}, "3 to 6, unless survive_disks"),
    ],
)
def test_options_that_make_no_demand_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        RcSpec(**{"data_columns": 12} | options)


def test_a_code_is_valid_only_for_racks_that_it_survives():
    code = first_code(spec_of(18, 5, 4, 1, 1, 6))
    definition = json.loads(json.dumps(code.definition()))
    assert code_from_definition("rc", 256, definition) == code
    parameters = code.check().require()
    assert "or any rack of 4 and 1 more disk; repair reads 6" in title("rc", 256, parameters)
    for demand, reason in [
        ({"racks": 1, "rack_size": 2, "disks": 3}, "does not survive"),
        ({"rack_size": 4, "in_rack": True}, "within its rack"),
    ]:
        verdict = code_from_definition("rc", 256, definition | {"demand": demand}).check()
        assert not verdict.valid
        assert reason in verdict.reason


def test_reordering_keeps_the_columns_and_the_data(tmp_path):
    check = disk_code("racks_of_four_23").matrix("H")
    given = MatrixArrayCode.from_check(check[:, np.lexsort(check[1:4])], 1, 256)
    assert any(is_fatal(given.matrix("H"), lost) for lost in rack_losses(23, 4, 1, 1))
    with Catalog(tmp_path / "x.db") as catalog:
        catalog.add(given)

        def reorder(**demand):
            spec = RcSpec(reorder=given.id[:8], chains=1, **demand)
            return search_codes(spec, catalog=catalog, engine="inline")

        run = reorder(rack_size=4, survive_disks=1)
        code, order = catalog.get(run.codes[0]).code, run.details["order"]
        assert np.array_equal(code.matrix("H"), given.matrix("H")[:, order])
        assert {order[disk] for disk in code.data_cells()} == set(given.data_cells())
        confirm(code, spec_of(18, 5, 4, 1, 1, 6))
        zones = catalog.get(reorder(rack_size=8, repair_in_rack=True).codes[0]).code
        confirm(zones, spec_of(18, 5, 8, 0, 1, 6, repair_in_rack=True))
        assert not reorder(rack_size=2, survive_disks=2).codes
        with pytest.raises(InputError, match="survives only any 3 disks"):
            reorder(rack_size=1, survive_disks=3)


@pytest.mark.parametrize(
    ("spec", "most_fatal"),
    [
        (spec_of(12, 9, 7, 1, 1, 6, **IN_RACK), {"fatal_of_8": 0}),
        (spec_of(18, 5, 4, 1, 1, 6), {"fatal_of_4": 378}),
        (spec_of(22, 4, None, None, 3, 12, **ALL), {"fatal": 1430}),
        (spec_of(10, 6, None, None, 4, 5, **ALL), {"fatal_of_5": 2, "fatal": 632}),
    ],
)
def test_the_records_answer_a_demand(tmp_path, spec, most_fatal):
    with Catalog(tmp_path / "x.db") as catalog:
        best = answer(catalog, spec).entries[0]
    confirm(best.code, spec)
    assert all(best.parameters.get(name, 0) <= most for name, most in most_fatal.items())


def test_the_records_answer_only_for_their_own_racks(tmp_path):
    with Catalog(tmp_path / "x.db") as catalog:
        assert answer(catalog, spec_of(18, 5, 4, 1, 0, 7)).entries
        assert not answer(catalog, spec_of(18, 5, 3, 1, 1, 6)).entries
        assert not answer(catalog, spec_of(18, 5, 4, 1, 1, 9, **ALL)).entries
        [wide] = answer(catalog, spec_of(48, 7, None, None, 4, 13, **ALL)).entries
        assert wide.parameters["fatal_of_5"] <= 6610
        [wider] = answer(catalog, spec_of(96, 9, None, None, 6, 26, **ALL)).entries
        assert wider.parameters["distance"] == 7
