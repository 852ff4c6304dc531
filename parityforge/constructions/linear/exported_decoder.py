"""The exported decoder of a binary word, in the form in which its outcomes are counted."""

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import Words, pack
from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product, solve
from parityforge.algebra.patterns import Patterns
from parityforge.checkers.faults.kinds import total_size
from parityforge.checkers.faults.listing import errors_of, syndromes_of
from parityforge.checkers.faults.outcomes import MOST_CHECKS, OutcomeCounter
from parityforge.constructions.linear.fault_model import MOST_CORRECTED, FaultModel
from parityforge.constructions.linear.lenient import lenient_flips


def strict_counter(
    check: Matrix, masking: Matrix, model: FaultModel, budget: int
) -> OutcomeCounter | None:
    """For the decoder that corrects just the model's errors; None if they are too many."""
    checks, length = check.shape
    most = min(MOST_CORRECTED, budget, 16 * budget // -(-length // 64))
    if checks > MOST_CHECKS or total_size(model.corrected, length) > most:
        return None
    columns, errors = (1 << np.arange(checks)) @ check, errors_of(model.corrected, length)
    syndromes, firsts = np.unique(syndromes_of(errors, columns), return_index=True)
    right = _packed(errors.select(firsts), length)
    return OutcomeCounter(columns, checks, masking, syndromes, right, budget)


def lenient_counter(
    check: Matrix, masking: Matrix, unseen: NDArray[np.intp], budget: int
) -> OutcomeCounter:
    """For the default decoder of a Hsiao code. The message is read without the cells ``unseen``.

    It is right if the error differs from the flips only there, or by a masking word.
    """
    checks, powers = len(check), 1 << np.arange(len(check))
    inverse = solve(check[:, unseen], np.eye(checks, dtype=np.uint8))
    assert inverse is not None, "a message is read without the cells of some checks"
    syndromes, errors = lenient_flips(check)
    errors[:, unseen] ^= product(syndromes ^ product(errors, check.T), inverse.T)
    return OutcomeCounter(powers @ check, checks, masking, syndromes @ powers, pack(errors), budget)


def _packed(errors: Patterns, length: int) -> Words:
    words, rows = np.zeros((len(errors), -(-length // 64)), np.uint64), np.arange(len(errors))
    for cells, values in zip(errors.cells.T, errors.values.T, strict=True):
        words[rows, cells // 64] |= values.astype(np.uint64) << (cells % 64).astype(np.uint64)
    return words
