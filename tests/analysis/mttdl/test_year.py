"""The chance of loss in a year, against exact arithmetic and against a simulation of real disks."""

import random
from fractions import Fraction
from functools import cache

import mpmath
import pytest

from parityforge import ArrayCodec, compare, reed_solomon
from parityforge.analysis.mttdl.year import Disks, annual_loss
from parityforge.base.errors import InputError
from tests.support.byte_codes import byte_rank
from tests.support.disk_codes import disk_code


def simulated(code, afr, years_a_read, years):
    """Each disk has a lifetime of its own, and a loss is fatal by the rank of its columns."""
    chance, disks, codec = random.Random(0), range(code.length), ArrayCodec(code)
    is_fatal = cache(lambda lost: byte_rank(code.matrix("H")[:, lost]) < len(lost))
    alone = [len(codec.sources([disk])) for disk in disks]

    def loses():
        deaths, lost, rebuilt = [chance.expovariate(afr) for _ in disks], [], 2
        while (now := min(rebuilt, *deaths)) < 1:
            if now == rebuilt:
                deaths[lost.pop(0)] = now + chance.expovariate(afr)
            else:
                lost.append(deaths.index(now))
                deaths[lost[-1]] = 2
                if is_fatal(tuple(sorted(lost))):
                    return True
            reads = alone[lost[0]] if len(lost) == 1 else code.length - code.redundancy
            rebuilt = now + chance.expovariate(1 / reads / years_a_read) if lost else 2
        return False

    return sum(loses() for _ in range(years)) / years


@pytest.mark.parametrize(
    ("make", "afr", "slack"),
    [
        (lambda: reed_solomon(9, 7, field=256), 0.5, 0),
        (lambda: disk_code("two_groups_26"), 0.3, 0.05),
        (lambda: disk_code("racks_of_four_23"), 0.3, 0.05),
    ],
)
def test_the_chain_agrees_with_an_event_simulation(make, afr, slack):
    """For a code that is not MDS the chain is only near, as it forgets which disks have failed."""
    code, years = make(), 12_000
    row = compare(code, afr=afr, disk_tb=20, rebuild_mb_per_s=100)["codes"][0]
    chance = row["annual_loss_probability"]
    found = simulated(code, afr, 20e12 / 100e6 / 3600 / 8760, years)
    assert 0.04 < chance < 0.5
    assert abs(found - chance) < 3.5 * (chance * (1 - chance) / years) ** 0.5 + slack * chance


@pytest.mark.parametrize(("parities", "terabytes"), [(1, 20), (4, 20), (9, 0.001), (3, 1e-9)])
def test_a_tiny_chance_keeps_its_digits(parities, terabytes):
    disks, length = Disks(0.005, terabytes, 200), parities + 10
    with mpmath.workdps(120):
        rates = mpmath.zeros(parities + 2)
        for failed in range(parities + 1):
            failure = (length - failed) * mpmath.mpf("0.005")
            repair = 365 * 86400 * 200 / mpmath.mpf(terabytes) / 10**6 / (4 if failed == 1 else 10)
            rates[failed, failed + 1], rates[failed, failed] = failure, -failure
            if failed:
                rates[failed, failed - 1] = repair
                rates[failed, failed] -= repair
        expected = float(mpmath.expm(rates)[0, parities + 1])
    found = annual_loss(length, [Fraction(1)] * (parities + 1), (4, 10), disks)
    assert found == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("bad", [0, -1, float("nan"), float("inf")])
@pytest.mark.parametrize("name", ["afr", "disk_tb", "rebuild_mb_per_s"])
def test_impossible_disks_are_refused(name, bad):
    with pytest.raises(InputError, match="from 1e-09 to"):
        Disks(**{name: bad})
