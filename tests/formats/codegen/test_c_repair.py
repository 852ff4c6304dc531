from itertools import combinations

import numpy as np
import pytest

from parityforge import MatrixArrayCode
from parityforge.algebra.linear import rank
from parityforge.constructions.array.repair_plan import repair_plan
from parityforge.formats.export import export_code
from tests.formats.codegen.programs import Programs
from tests.formats.samples import construct, sample
from tests.support.disk_codes import kept_in_racks

CODES = {
    "cyclic": lambda: sample("cyclic")[0],
    "rc": lambda: sample("rc")[0],
    "array": lambda: sample("array")[0],
    "more than 64 checks": lambda: construct("rc", "evenodd", 37),
    "hidden groups": lambda: hidden_groups(),
    "racks": lambda: kept_in_racks(2),
}


def hidden_groups():
    """Three groups of three columns, of which no row of H shows one."""
    groups = np.kron(np.eye(3, dtype=int), np.tile(np.eye(2, dtype=int), 3))
    mixing = np.kron([[1, 1, 0], [0, 1, 1], [1, 1, 1]], np.eye(2, dtype=int))
    return MatrixArrayCode.from_check(mixing @ groups % 2, rows=2)


REPAIRS = """
    int32_t given[9];  // The size of a cell, the count, the lost columns, and an unread mask.
    while (GET(given)) {
      const size_t size = (size_t)given[0], bytes = size * ecc_rows;
      uint8_t *columns[ecc_columns], *whole[ecc_columns], *damaged[ecc_columns];
      for (int j = 0; j < ecc_columns; j++) {
        columns[j] = malloc(bytes), whole[j] = malloc(bytes), damaged[j] = malloc(bytes);
        for (size_t byte = 0; byte < bytes; byte++) columns[j][byte] = (uint8_t)rand();
      }
      ecc_encode(columns, size);
      for (int j = 0; j < ecc_columns; j++) {
        memcpy(whole[j], columns[j], bytes);
        for (int i = 0; i < given[1]; i++)
          if (given[2 + i] == j) memset(columns[j], 0xA5, bytes);
        memcpy(damaged[j], columns[j], bytes);
      }
      uint8_t *offered[ecc_columns];
      for (int j = 0; j < ecc_columns; j++)
        offered[j] = j < 31 && given[8] >> j & 1 ? 0 : columns[j];
      const int8_t result[] = {(int8_t)ecc_repair(offered, size, given + 2, given[1])};
      for (int j = 0; j < ecc_columns; j++) {
        REQUIRE(!memcmp(columns[j], result[0] ? damaged[j] : whole[j], bytes));
        free(columns[j]), free(whole[j]), free(damaged[j]);
      }
      PUT(result);
    }
"""


@pytest.fixture(scope="module")
def repair(tmp_path_factory):
    """The results for some losses. The program itself compares the bytes."""
    parts = {
        name: (export_code(build(), "c", prefix="ecc").decode(), REPAIRS)
        for name, build in CODES.items()
    }
    programs = Programs(tmp_path_factory.mktemp("arrays"), parts)

    def run(name, losses, size=3, unread=()):
        mask = sum(1 << column for column in unread)
        rows = [[size, len(lost), *lost, *[0] * (6 - len(lost)), mask] for lost in losses]
        return np.frombuffer(programs.run(name, np.int32(rows).tobytes()), np.int8).tolist()

    return run


@pytest.mark.parametrize("name", CODES)
def test_every_correctable_loss_is_repaired_and_a_fatal_one_changes_nothing(repair, name):
    code = CODES[name]()
    columns = range(code.length)[:: -1 if code.length < 20 else -4]
    losses = [lost for count in range(code.redundancy + 2) for lost in combinations(columns, count)]
    blocks = code.matrix("H").reshape(-1, code.length, code.rows)
    wanted = [
        0 if rank(blocks[:, lost].reshape(len(blocks), -1)) == len(lost) * code.rows else -1
        for lost in losses[1:]
    ]
    assert repair(name, losses) == [0, *wanted]
    assert set(wanted) == {0, -1}


@pytest.mark.parametrize("name", ["hidden groups", "racks"])
def test_one_column_is_rebuilt_from_the_planned_columns_alone(repair, name):
    code = CODES[name]()
    for column, sources in enumerate(repair_plan(code).sources):
        unread = set(range(code.length)) - {column, *sources}
        assert len(unread) == {"hidden groups": 6, "racks": 4}[name]
        assert repair(name, [(column,)], 4100, unread) == [0]


@pytest.mark.parametrize("size", [0, 16, 4096, 8219])
def test_cells_of_any_size(repair, size):
    assert repair("rc", [(0, 3, 4, 13)], size) == [0]


def test_a_column_may_be_named_twice_but_must_exist(repair):
    assert repair("cyclic", [(1, 4, 1, 4, 4), (6,), (2, -1)]) == [0, -1, -1]
