"""Holding a binary check matrix to a fault model."""

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import rank
from parityforge.checkers.faults.collision import Collision, find_collision
from parityforge.checkers.faults.symbol_rank import word_within_symbols
from parityforge.constructions.linear.fault_model import FaultModel


def collision_in(model: FaultModel, check: Matrix, masking: Matrix) -> Collision | None:
    """Two errors of the model that its decoder would confuse, or None if there are none."""
    if model.is_checked_by_rank(check.shape[1]):
        bits, count = model.symbol_bits, model.correct_symbols + model.detect_symbols
        if (word := word_within_symbols(check, bits, count)) is None:
            return None
        if rank(np.vstack([masking, word])) > len(masking):
            cells = np.flatnonzero(word)
            symbols = np.unique(cells // bits)
            is_first = np.isin(
                cells // bits, symbols[: min(model.correct_symbols, len(symbols) // 2)]
            )
            return Collision(tuple(cells[is_first].tolist()), tuple(cells[~is_first].tolist()))
        model.require_listable(check.shape[1])  # That word is a mask, and does no harm.
    return find_collision(check, masking, model.corrected, model.detected)
