"""The repair plan of wide codes, and of those that the first release stored."""

import json
from itertools import product

import numpy as np
import pytest

from parityforge import ArrayCodec, Catalog, MatrixArrayCode, export_code, repair_shards
from parityforge.algebra.byte_field import byte_field
from parityforge.algebra.field import BINARY
from parityforge.checkers.erasure.light_checks import light_checks
from parityforge.constructions.array.repair_plan import repair_figures, repair_plan
from parityforge.db.catalog import store_of
from parityforge.shards.shard import Shard
from tests.support.byte_codes import byte_product, byte_rank
from tests.support.cli import run
from tests.support.disk_codes import DATA_ONLY, READS, disk_code, kept_in_racks, promised_disks
from tests.support.shards import reference_shards


@pytest.mark.parametrize("seed", range(5))
def test_light_checks_are_the_lightest_on_every_column(seed):
    check = (np.random.default_rng(seed).random((7, 30)) < 0.25).astype(np.uint8)
    words = np.array(list(product([0, 1], repeat=7))) @ check % 2
    found = list(light_checks(check, BINARY, 10))
    supports = [np.flatnonzero(word).tolist() for word in words]
    assert all(columns in supports and least == len(columns) for columns, least in found)
    for column in np.flatnonzero(check.any(axis=0)):
        first = next(columns for columns, _ in found if column in columns)
        assert len(first) == words[words[:, column] == 1].sum(axis=1).min()


@pytest.mark.parametrize("name", READS)
def test_the_reads_do_not_depend_on_the_basis_of_the_checks(name):
    check = disk_code(name).matrix("H")
    mixing = np.random.default_rng(1).integers(256, size=(len(check), len(check)))
    assert byte_rank(mixing) == len(check)
    mixed = MatrixArrayCode(byte_product(mixing, check), 1, disk_code(name).parity_cells(), 256)
    for code in (disk_code(name), mixed):
        figures = repair_figures(code)
        assert figures["repair_reads"] == READS[name]
        assert name in DATA_ONLY or figures["repair_reads_all"] == READS[name]


def test_the_groups_of_128_disks_are_found_in_the_systematic_form():
    generator = np.random.default_rng(0)
    groups = np.kron(np.eye(8, dtype=int), np.ones(16, dtype=int))[:, generator.permutation(128)]
    dense = byte_field().power_of_primitive(np.outer(np.arange(1, 13), np.arange(128)))
    code = MatrixArrayCode.from_check(np.vstack([groups, dense]), 1, 256)
    code = MatrixArrayCode.from_generator(code.matrix("G"), 1, 256)
    assert repair_figures(code) == {"repair_reads": 15, "repair_reads_all": 15}


def test_among_equally_light_checks_the_rows_of_h_come_first():
    rows = [[1, 1, 1, 0, 0, 0], [1, 0, 0, 1, 1, 0], [0, 1, 0, 1, 0, 1]]
    assert repair_plan(MatrixArrayCode.from_check(rows, 1)).sources[0] == (1, 2)
    assert repair_plan(MatrixArrayCode.from_check(rows[::-1], 1)).sources[0] == (3, 4)


@pytest.mark.parametrize("field", [2, 256])
def test_repairs_are_kept_in_racks_by_the_definition(field):
    code = kept_in_racks(field)
    free = MatrixArrayCode.from_check(code.matrix("H"), 1, field)
    stored = MatrixArrayCode.from_definition(code.definition(), code.field)
    assert stored.id == free.id
    assert (ArrayCodec(free).sources([0]), ArrayCodec(stored).sources([0])) == ([4], [1, 2, 3])
    assert ArrayCodec(stored).sources([0], lost=[1]) == [4]


@pytest.mark.parametrize("name", READS)
def test_a_repair_in_memory_reads_only_the_plan(name):
    codec = ArrayCodec(disk_code(name), 70)
    columns = codec.encode(np.random.default_rng(0).bytes(codec.stripe_size))
    for disk in promised_disks(name)[::3]:
        sources, damaged = codec.sources([disk]), np.full_like(columns, 0xA5)
        damaged[sources] = columns[sources]
        codec.repair(damaged, [disk])
        assert len(sources) <= READS[name]
        assert np.array_equal(damaged[disk], columns[disk])


@pytest.mark.parametrize("name", READS)
def test_a_quick_repair_follows_the_plan_of_the_code_in_the_shards(name, tmp_path, monkeypatch):
    code, disks = disk_code(name), promised_disks(name)
    shards = reference_shards(code, np.random.default_rng(0).bytes(9000), 2, 64)
    for disk, content in enumerate(shards):
        (tmp_path / f"file.{disk:03}.shard").write_bytes(content)
    read, reader = set(), Shard.read
    monkeypatch.setattr(Shard, "read", lambda s, *at: read.add(s.header.column) or reader(s, *at))
    for disk in (disks[0], disks[-1]):
        read.clear()
        (tmp_path / f"file.{disk:03}.shard").unlink()
        (written,) = repair_shards(tmp_path, quick=True).written
        assert tuple(sorted(read)) == repair_plan(code).sources[disk]
        assert len(read) <= READS[name]
        assert (tmp_path / written).read_bytes() == shards[disk]


def test_the_zeros_are_those_of_the_given_h():
    code = disk_code("two_groups_26")
    systematic = MatrixArrayCode.from_generator(code.matrix("G"), 1, 256)
    found = code.check().parameters
    assert (found["forced_fatal"], found["maximally_recoverable"]) == (1430, True)
    assert (systematic.id, systematic.check().parameters["maximally_recoverable"]) == (
        code.id,
        False,
    )


@pytest.mark.parametrize(("forced", "status"), [(715, 0), (1, 1)])
def test_the_figures_of_the_first_release_are_not_faults(forced, status, tmp_path):
    code, catalog = disk_code("two_groups_26"), tmp_path / "old.db"
    old = code.check().parameters | {"forced_fatal": forced, "maximally_recoverable": False}
    old["repair_reads"] = {"lower": 5, "upper": 22}
    del old["repair_reads_all"]
    (tmp_path / "old.json").write_bytes(export_code(code, "json", parameters=old))
    assert run("import", tmp_path / "old.json", "--catalog", tmp_path / "new.db").status == status
    with Catalog(catalog) as opened:
        opened.add(code)
        with store_of(opened).writing() as connection:
            connection.exec_driver_sql("UPDATE codes SET parameters = ?", (json.dumps(old),))
    assert run("verify", "--all", "--catalog", catalog).status == status
    for format in ("c", "isal", "go"):
        assert (
            "repair_reads=12 "
            in run("export", code.id, "--format", format, "--catalog", catalog).out
        )
