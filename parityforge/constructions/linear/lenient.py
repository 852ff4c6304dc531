"""The one exported decoder that by default does less than its code allows.

The Verilog decoder of a Hsiao code takes every odd syndrome for one error, as is usual, unless its
parameter STRICT is set. Every other decoder, in Python, C or Verilog, is strict: it flags each
syndrome that is not that of an error which it corrects.
"""

from math import comb

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.half_tests import half_tests

MOST_LENIENT_CHECKS = 16
"""With more check bits few odd syndromes are a single error's, so the default is strict."""


def is_hsiao(check: Matrix) -> bool:
    """Whether the columns are the lightest of odd weight: such a code was chosen for its cost."""
    checks, length = check.shape
    odd = range(1, checks + 1, 2)
    lightest = np.repeat(odd, [min(comb(checks, weight), length) for weight in odd])[:length]
    is_light = np.array_equal(np.sort(check.sum(axis=0)), lightest)
    return is_light and len({column.tobytes() for column in check.T}) == length


def is_lenient(check: Matrix, model: FaultModel) -> bool:
    """Whether the default Verilog decoder differs from that with STRICT."""
    is_single = model.is_plain and model.adjacent == model.correct == 1 and model.detect <= 2
    return is_single and len(check) <= MOST_LENIENT_CHECKS and is_hsiao(check)


def lenient_flips(check: Matrix) -> tuple[Matrix, Matrix]:
    """The syndromes that are not flagged, as rows; and for each, the cells that are flipped."""
    checks, numbers = len(check), np.arange(2 ** len(check), dtype=np.int32)
    numbers = numbers[(np.bitwise_count(numbers) % 2 == 1) | (numbers == 0)]
    columns = (1 << np.arange(checks)) @ check
    flips = np.zeros((check.shape[1], len(numbers)), dtype=np.uint8)
    for cell, (first, second) in enumerate(half_tests(columns.tolist(), checks)):
        zeros, ones = divmod(sum(1 << literal for literal in first | second), 2**checks)
        flips[cell] = numbers & (zeros | ones) == ones
    return (numbers[:, None] >> np.arange(checks) & 1).astype(np.uint8), flips.T
