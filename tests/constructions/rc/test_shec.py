"""SHEC against Jerasure itself, and against a matrix and counts from a separate program."""

import ctypes
from ctypes.util import find_library
from pathlib import Path

import numpy as np
import pytest

from parityforge.base.errors import InputError
from parityforge.constructions.rc.shec import is_within_ceph_limits, shec


def test_the_matrix_of_22_data_disks():
    known = np.loadtxt(Path(__file__).with_name("shec_22_4_3.txt"), dtype=int)
    assert shec(22, 4, 3).matrix("H").tolist() == known.tolist()


@pytest.mark.parametrize(("count", "fatal"), [(8, 20), (10, 43), (12, 70), (22, 432)])
def test_the_fatal_losses_of_four(count, fatal):
    parameters = shec(count, 4, 3).check().parameters
    assert (parameters["fatal"], parameters["distance"]) == (fatal, 4)


@pytest.mark.skipif(not find_library("Jerasure"), reason="Jerasure is not installed")
@pytest.mark.parametrize(("k", "m"), [(1, 1), (2, 2), (4, 3), (12, 8), (47, 5), (250, 6)])
def test_the_coefficients_are_those_of_jerasure(k, m):
    build = ctypes.CDLL(find_library("Jerasure")).reed_sol_vandermonde_coding_matrix
    build.restype = ctypes.POINTER(ctypes.c_int)
    assert shec(k, m, m).matrix("H")[:, :k].ravel().tolist() == build(k, m, 8)[: k * m]


def test_the_windows_are_shingled():
    for k, m, c in np.ndindex(14, 7, 7):
        if 1 <= c <= m <= k:
            fed = shec(k, m, c).matrix("H")[:, :k] != 0
            assert set(fed.sum(axis=0)) == {c}
            for parity, row in enumerate(fed):
                window = range(parity * k // m, (parity + c) * k // m)
                assert set(np.flatnonzero(row)) == {disk % k for disk in window}


def test_the_limits_of_ceph():
    sizes = [(12, 4), (13, 4), (12, 8), (12, 9)]
    assert [is_within_ceph_limits(*size) for size in sizes] == [True, False, True, False]


@pytest.mark.parametrize("shape", [(3, 4, 3), (8, 4, 5), (8, 4, 0), (253, 4, 3), (0, 0, 0)])
def test_bad_shapes_are_refused(shape):
    with pytest.raises(InputError, match="needs 1 <= c <= m <= k"):
        shec(*shape)
