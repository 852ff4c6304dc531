"""Counting on bytes, proofs from structure, and sampling, against rank in plain Python."""

from math import comb

import numpy as np
import pytest

from parityforge import MatrixArrayCode, erasure_profile
from parityforge.algebra.byte_field import binary_image, byte_field
from parityforge.base.errors import InputError
from parityforge.checkers.erasure import over_bytes
from parityforge.checkers.erasure.by_racks import fatal_rack_losses
from parityforge.checkers.erasure.by_rank import profile_by_rank
from parityforge.checkers.erasure.by_spans import counts_by_spans
from parityforge.checkers.erasure.by_structure import surely_fatal, surely_survived
from parityforge.checkers.erasure.demand import Demand
from parityforge.checkers.erasure.over_bytes import profile_over_bytes, with_estimates
from parityforge.checkers.erasure.profile import ErasureProfile
from tests.support.byte_rank import fatal_losses, is_fatal, rack_losses
from tests.support.disk_codes import disk_code


def sparse(height, length, seed):
    """Few different entries, so that losses of every size are fatal."""
    return np.random.default_rng(seed).choice([0, 0, 1, 2, 142], (height, length)).astype(np.uint8)


def powers(points, degrees):
    field = byte_field()
    return field.power_of_primitive(np.outer(degrees, field.log[np.array(points)]))


@pytest.mark.parametrize(("height", "length"), [(1, 4), (3, 9), (5, 10), (11, 12)])
@pytest.mark.parametrize("ring", [False, True])
def test_counts_on_bytes_are_those_of_binary_rank(height, length, ring):
    check = sparse(height, length, height)
    check[:, -1] = byte_field().multiply(check[:, 1], 7)
    most = height + 1
    counts = [c for size in range(1, most + 1) for c in counts_by_spans(check, size, ring)]
    assert counts == list(profile_by_rank(binary_image(check), 8, most, ring).counts)
    assert sum(c.fatal for c in counts if c.erasures == 2) == len(fatal_losses(check, 2)) > 0


@pytest.mark.parametrize(("size", "racks", "disks"), [(3, 1, 0), (3, 1, 1), (2, 2, 2), (2, 1, 3)])
def test_losses_of_racks_are_counted_with_a_short_last_rack(size, racks, disks):
    check, demand = sparse(6, 11, size), Demand(disks, racks, size)
    check[:, 1] = check[:, 0]
    losses = list(rack_losses(11, size, racks, disks))
    fatal, witness = fatal_rack_losses(check, demand)
    assert demand.losses(11) == len(losses) > fatal == sum(is_fatal(check, x) for x in losses)
    assert witness in map(sorted, losses)
    assert is_fatal(check, witness)


def test_structure_is_found_in_the_usual_forms():
    points = np.arange(1, 121)
    vandermonde, groups = powers(points, range(1, 15)), np.repeat(np.eye(6, dtype=int), 20, axis=1)
    assert surely_survived(np.vstack([groups, vandermonde])) == 15
    assert surely_survived(np.vstack([vandermonde, groups])) == 15
    cauchy = byte_field().invert(np.arange(200, 212)[:, None] ^ points)
    assert surely_survived(np.hstack([cauchy, np.eye(12, dtype=int)])) == 12
    assert surely_survived(disk_code("uniform_cauchy_105").matrix("H")) == 5
    assert surely_survived(disk_code("three_zones_21").matrix("H")) == 6


@pytest.mark.parametrize("seed", range(12))
def test_structure_proves_nothing_that_is_false(seed):
    """Each has one defect: a repeated point, a changed entry, or a disk in no group."""
    generator = np.random.default_rng(seed)
    points = 1 + generator.permutation(255)[:10]
    if seed % 3 == 0:
        points[0] = points[4]
    check = np.vstack([np.repeat(np.eye(2, dtype=int), 5, axis=1), powers(points, [1, 2, 3])])
    if seed % 3 == 1:
        check[generator.integers(2, 5), generator.integers(10)] ^= 1
    if seed % 3 == 2:
        check[:2, seed % 10] = 0
    survived = surely_survived(check)
    assert survived < 4
    assert not fatal_losses(check, survived)
    assert is_fatal(check, surely_fatal(check))


@pytest.mark.parametrize("ring", [False, True])
def test_estimates_hold_the_exact_counts(ring):
    check = disk_code("xorbas_16").matrix("H")
    exact = profile_over_bytes(check, 6, ring)
    sampled = with_estimates(ErasureProfile(16, ring, ()), check, 6)
    for size in range(1, 7):
        for clustered in (None, False, True):
            fatal, total = exact.fatal(size, clustered), exact.total(size, clustered)
            lower, upper = sampled.fatal_interval(size, clustered)
            assert sampled.total(size, clustered) == total
            assert sampled.sampled(size, clustered)[1] / 10**6 == pytest.approx(
                total / comb(16, size), abs=0.002
            )
            assert lower <= sampled.fatal(size, clustered) <= upper <= lower + 12
            assert lower <= fatal <= upper
    assert exact.fatal_interval(6) == (650, 650)


def test_a_wide_code_is_sampled_only_on_request(monkeypatch):
    monkeypatch.setattr(over_bytes, "MOST_WORK", 0)
    groups = np.repeat(np.eye(4, dtype=int), 26, axis=1)
    check = np.vstack([groups, powers(range(1, 105), range(1, 6))])
    code = MatrixArrayCode.from_check(check, 1, 256)
    with pytest.raises(InputError, match="the limit is 6"):
        erasure_profile(code)
    profile = erasure_profile(code, 7, estimate=True)
    assert (profile.most_counted, profile.fatal(6), profile.most_erasures) == (6, 0, 7)
    assert profile.fatal_interval(7)[0] > 4 * comb(26, 7)  # Those within one group.
    assert code.check().parameters["distance"] == 7
