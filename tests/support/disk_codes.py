"""The codes of disk-codes/, with the reads that its README gives."""

from functools import cache
from pathlib import Path

import numpy as np

from parityforge import MatrixArrayCode

FOLDER = Path(__file__).with_name("disk-codes")

READS = {
    "shingled_26": 16,
    "two_groups_26": 12,
    "xorbas_16": 5,
    "three_zones_12": 3,
    "three_zones_21": 6,
    "racks_of_four_23": 6,
    "uniform_cauchy_55": 13,
    "uniform_cauchy_105": 26,
}
DATA_ONLY = ("shingled_26", "racks_of_four_23")


@cache
def disk_code(name):
    return MatrixArrayCode.from_check(np.loadtxt(FOLDER / f"{name}.txt", dtype=int), 1, 256)


def promised_disks(name):
    """The disks of which `READS` holds."""
    code = disk_code(name)
    return code.data_cells().tolist() if name in DATA_ONLY else range(code.length)


def kept_in_racks(field):
    """Two racks of four. A lighter check than theirs joins disks 0 and 4."""
    check = [[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 0, 0, 0]]
    return MatrixArrayCode.from_check(check, 1, field)._repaired_in_racks(4)
