import pytest

from parityforge.base.errors import InputError
from parityforge.search.cyclic.spec import CyclicSpec
from parityforge.search.plan import steady
from parityforge.search.result import Result


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"length": 130}, "limit of 128"),
        ({"length": 2}, "greater than the redundancy"),
        ({"length": -4}, "greater than the redundancy"),
        ({"length": 7}, "does not divide the 7 parity cells"),
        ({"length": 8, "redundancy": 1}, "redundancy cannot be 1"),
        ({"length": 8, "period": 3}, "period 3 does not divide"),
        ({"length": 100, "parity_cells": 3}, "limit of 256"),
        ({"length": 12, "multiplier": 3}, "coprime"),
        ({"length": 12, "multiplier": 5, "period": 2}, "only for a code of period 1"),
        ({"length": 12, "all": True, "limit": 2}, "not for both"),
        ({"length": 12, "all": True, "method": "local"}, "cannot count"),
        ({"length": 60, "redundancy": 3, "method": "cp"}, "at most 20000 possible cells"),
    ],
)
def test_bad_input_is_refused_with_its_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        CyclicSpec(**values).plan()


def test_a_space_too_large_to_sample_is_refused():
    with pytest.raises(InputError, match="too many to estimate"):
        CyclicSpec(length=128, period=64).plan().estimate(steady)


def test_a_prescribed_multiplier_narrows_the_claim():
    def scope(**options):
        spec = CyclicSpec(length=12, redundancy=3, **options)
        return spec._claims(Result(spec.plan().space))[0].scope

    assert scope().is_general
    assert not scope(multiplier=5).is_general
