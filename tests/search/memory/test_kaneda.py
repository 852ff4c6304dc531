"""Kaneda's words, against the definition of what they promise."""

from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np
import pytest

from parityforge import FaultModel, MemorySpec, search_codes
from parityforge.constructions.linear.columns import columns_of
from parityforge.search.memory.faults.kaneda import kaneda_check


def found(length, rows, bits, **asked):
    model = FaultModel.asked(symbol_bits=bits, detect_symbols=1, **asked)
    return kaneda_check(model, length, rows, np.random.default_rng(length))


@pytest.mark.parametrize(
    ("length", "rows", "bits"),
    [(24, 6, 4), (47, 7, 4), (104, 8, 4), (109, 8, 4), (112, 8, 4), (201, 9, 4), (80, 8, 3)],
)
def test_no_detected_error_looks_like_none_or_like_a_single_one(length, rows, bits):
    check = found(length, rows, bits)
    assert np.array_equal(check[:, -rows:], np.eye(rows))
    columns = columns_of(check)
    symbols = [columns[start : start + bits] for start in range(0, length, bits)]
    errors = [*combinations(columns, 2)]
    errors += [part for symbol in symbols for size in (3, 4) for part in combinations(symbol, size)]
    assert len({0, *columns}) == length + 1
    assert not {reduce(xor, error) for error in errors} & {0, *columns}


def test_it_gives_nothing_past_its_length_or_for_a_stronger_model():
    assert found(113, 8, 4) is None  # Kaneda 1984: 112 cells.
    assert found(40, 8, 8) is None
    assert found(40, 8, 4, detect=3) is None
    assert found(40, 8, 4, burst=2) is None


def test_the_search_uses_it(catalog):
    spec = MemorySpec(data_bits=96, symbol_bits=4, detect_symbols=1, time_limit=0.1)
    run = search_codes(spec, catalog=catalog, engine="inline")
    assert run.details["best"]["length"] == 104
