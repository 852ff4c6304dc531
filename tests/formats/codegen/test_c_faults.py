"""The C decoder of bursts, symbols and shapes, by each of its methods."""

import numpy as np
import pytest

from parityforge import FaultModel, LinearCode, PartitionedCode, export_code
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.polynomial import polynomial_code
from parityforge.search.memory.faults.symbols import two_checks
from tests.formats.codegen.programs import Programs, decoded_by, decoding_part
from tests.formats.samples import random_code

CODES = {
    "table": lambda: polynomial_code(74, "0o2651").with_promise(FaultModel(burst=4)),
    "symbol": lambda: LinearCode.from_check(two_checks(8, 64)).with_promise(
        FaultModel(symbol_bits=8, correct_symbols=1)
    ),
    "mixed, long syndrome": lambda: random_code(2, 77, 7, seed=1).with_promise(
        FaultModel(2, burst=5, symbol_bits=2, correct_symbols=2, correct_shapes=("1000101",))
    ),
    "only a shape": lambda: polynomial_code(15, "0o171").with_promise(
        FaultModel(correct_shapes=("1101",))
    ),
    "light mask": lambda: PartitionedCode.from_generators(
        [[1, 0] * 8 + [0, 0]], [[0] * 16 + [1, 1]]
    ).with_promise(FaultModel(burst=3)),
}


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    parts = {}
    for name, make in CODES.items():
        header = export_code(code := make(), "c", prefix="ecc").decode()
        parts[name] = decoding_part(header, code, "uint8_t")
    return Programs(tmp_path_factory.mktemp("faults"), parts)


@pytest.mark.parametrize("name", CODES)
def test_it_corrects_the_model_and_flags_what_we_flag(programs, name):
    code, random = CODES[name](), np.random.default_rng(0)
    assert code.check().valid
    within = errors_of(code.fault_model.corrected, code.length).words(code.length)
    within = random.permutation(within)[:300]
    errors = np.vstack([within, within ^ random.permutation(within)])
    messages = random.integers(2, size=(len(errors), code.dimension))
    words = code.encode(messages).words ^ errors
    _, found = decoded_by(programs, name, code, words, np.uint8)
    assert np.array_equal(found[: len(within)], messages[: len(within)])
    assert np.array_equal(found, code.decode(words).messages)
