from fractions import Fraction

import numpy as np
import pytest

from parityforge import (
    FaultModel,
    InputError,
    LinearCode,
    MemorySpec,
    PartitionedCode,
    bch,
    fault_counts,
    hamming,
    reed_solomon,
)
from parityforge.constructions.linear.polynomial import polynomial_code
from tests.support.fault_models import rows_of
from tests.support.serial import run_serially

CODES = {
    "two errors": lambda: bch(15, 5),
    "burst": lambda: polynomial_code(14, "0o171").with_promise(FaultModel(burst=3)),
    "detects only": lambda: hamming(4, dimension=7).with_promise(FaultModel(0, 2)),
    "partitioned": lambda: PartitionedCode.from_polynomials(15, [1, 1, 0, 0, 1], [1, 0, 0, 1, 1]),
    "reed-solomon": lambda: reed_solomon(5, 3, field=8),
}


def decode_every_error(code):
    """The errors as bits; and whether each is flagged, and whether it gives a wrong message."""
    bits = code.field.degree
    errors = rows_of(range(2 ** (code.length * bits)), code.length * bits)
    decoded = code.decode(errors.reshape(len(errors), -1, bits) @ (1 << np.arange(bits)))
    return errors, ~decoded.ok, decoded.ok & decoded.messages.any(axis=1)


def members(name, errors, bits):
    weights, length = errors.sum(axis=1), errors.shape[1]
    if name.startswith("burst"):
        spans = length - errors[:, ::-1].argmax(axis=1) - errors.argmax(axis=1)
        return (weights > 0) & (spans <= int(name.split()[-1]))
    if "symbol" in name:
        weights = sum(errors[:, i : i + bits].any(axis=1) for i in range(0, length, bits))
    return weights >= 0 if name == "random word" else weights == int(name.split()[0])


@pytest.mark.parametrize("name", CODES)
def test_the_counts_and_chances_are_those_of_decoding_every_error(name):
    code = CODES[name]()
    errors, flagged, silent = decode_every_error(code)
    found = fault_counts(code, bit_error_rate=0.01, strict=True)
    *classes, zeros, ones = found.classes
    for counts in classes:
        own = members(counts.name, errors, found.symbol_bits)
        outcomes = own, own & ~flagged & ~silent, own & flagged, own & silent
        assert counts[1:] == tuple(int(outcome.sum()) for outcome in outcomes), counts.name
    assert (zeros.silent, ones.flagged) == (1, flagged[-1])
    weights, length = errors.sum(axis=1), errors.shape[1]
    chances = 0.01 ** weights.astype(float) * 0.99 ** (length - weights.astype(float))
    wanted = {"flagged": flagged, "silent": silent, "corrected": ~flagged & ~silent & (weights > 0)}
    assert found.to_json()["probabilities"] == pytest.approx(
        {name: chances[outcome].sum() for name, outcome in wanted.items()}, rel=1e-12
    )


def test_past_the_budget_classes_are_listed_or_left_out_and_chances_are_bounds():
    code = bch(31, 5).with_promise(FaultModel(1, 3))
    whole, some = (fault_counts(code, bit_error_rate=0.01, budget=b) for b in (2**20, 2**9))
    assert {"2 errors", "burst of 4", "1 symbol"} <= {counts.name for counts in some.classes}
    assert set(some.classes) < set(whole.classes)
    assert "3 errors" in some.uncounted
    assert some.rates.flagged.lower < whole.rates.flagged.lower < some.rates.flagged.upper


def test_the_figures_of_the_72_64_code_are_those_of_simulating_its_verilog():
    [code] = run_serially(MemorySpec(data_bits=64)).codes
    for strict, silent, flagged, chance in (False, 59636, 127, 5.96), (True, 33568, 183, 3.36):
        found = fault_counts(code, bit_error_rate=1e-30, strict=strict)
        classes = {counts.name: counts for counts in found.classes}
        assert (classes["3 errors"].total, classes["3 errors"].silent) == (59640, silent)
        assert classes["random word"].flagged == flagged << 64
        assert found.to_json()["probabilities"]["silent"] * 1e86 == pytest.approx(chance, abs=0.01)
    parameters = code.check().require()
    assert parameters["default_miscorrection"] == 59636 / 59640
    assert parameters["miscorrection"] == pytest.approx(33568 / 59640)


def test_rs_10_8_miscorrects_8_in_255_of_the_errors_in_two_symbols():
    classes = {
        counts.name: counts for counts in fault_counts(reed_solomon(10, 8, field=256)).classes
    }
    assert Fraction(classes["2 symbols"].silent, classes["2 symbols"].total) == Fraction(8, 255)


def test_what_cannot_be_counted_is_refused():
    with pytest.raises(InputError, match=r"over GF\(3\)"):
        fault_counts(LinearCode.from_generator([[1, 2, 1]], 3))
    with pytest.raises(InputError, match="too many to tabulate"):
        fault_counts(bch(127, 11))
    with pytest.raises(InputError, match="must be from 1e-30"):
        fault_counts(hamming(3), bit_error_rate=0)
