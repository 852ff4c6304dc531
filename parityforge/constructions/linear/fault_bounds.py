"""The check bits that a fault model needs in any linear code, by counting syndromes."""

from math import comb

from parityforge.checkers.faults.kinds import Shape, Symbols, total_size
from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.constructions.linear.fault_model import FaultModel

COUNTING = "counting the syndromes"


def least_checks(model: FaultModel, length: int) -> int:
    """No binary linear code of this length keeps the model with fewer check bits.

    >>> least_checks(FaultModel(burst=4), 73), least_checks(FaultModel.asked(), 72)
    (10, 8)
    """
    return max(
        least_redundancy(length, model.distance, 2),
        _bits_for(_scattered_and_bursts(model, length)),
        _for_symbols(model, length),
        min(1, total_size(model.detected, length)),
        min(length, _independent_cells(model)),
    )


def _bits_for(errors: int) -> int:
    """To tell so many errors from each other and from none."""
    return errors.bit_length()


def _scattered_and_bursts(model: FaultModel, length: int) -> int:
    """The random errors, heavier bursts and shapes that are corrected. No two are the same."""
    random = total_size((Symbols(1, weight + 1) for weight in range(model.correct)), length)
    bursts = sum(
        (length - span + 1) * comb(span - 2, weight - 2)
        for span in range(2, min(model.burst, length) + 1)
        for weight in range(model.correct + 1, span + 1)
    )
    return random + bursts + total_size(map(Shape, model.correct_shapes), length)


def _for_symbols(model: FaultModel, length: int) -> int:
    """Hamming's bound, once the symbols that are only detected have been punctured."""
    bits, counts = model.symbol_bits, range(1, model.correct_symbols + 1)
    punctured = min(length, bits * (model.detect_symbols - model.correct_symbols))
    kinds = (Symbols(bits, count) for count in counts)
    return punctured + _bits_for(total_size(kinds, length - punctured))


def _independent_cells(model: FaultModel) -> int:
    """The bounds of Singleton and Reiger.

    Side by side, take cells in which any error is corrected, and cells in which any is detected.
    No codeword lies within them, so their columns are independent.
    """
    corrected = max(model.correct, model.burst, model.symbol_bits * model.correct_symbols)
    return corrected + max(corrected, model.detect, model.symbol_bits * model.detect_symbols)
