"""A code over GF(2^m) as a binary word of symbols."""

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.systematic import SystematicCode


def binary_check(check: Matrix, field: Field) -> Matrix:
    """Bit b of cell j is cell j m + b, and bit b of check i is row i m + b.

    >>> binary_check(np.array([[1, 2]]), Field.of(4)).tolist()
    [[1, 0, 0, 1], [0, 1, 1, 1]]
    """
    places = np.arange(field.degree, dtype=field.dtype)
    images = field.multiply(check[:, :, None], 1 << places)
    bits: Matrix = images[:, None] >> places[:, None, None] & 1
    return bits.reshape(len(check) * field.degree, check.shape[1] * field.degree).astype(np.uint8)


def symbol_model(bits: int, distance: int) -> FaultModel:
    """What the usual decoder of a code of this distance does, with symbols of so many bits."""
    correct, detect = (distance - 1) // 2, distance // 2
    return FaultModel(symbol_bits=bits, correct_symbols=correct, detect_symbols=detect)


def binary_image(code: SystematicCode) -> LinearCode:
    """A Reed-Solomon code's bits, with the promise of its symbols."""
    model = symbol_model(code.field.degree, code.redundancy + 1)
    return LinearCode.from_check(binary_check(code.matrix("H"), code.field)).with_promise(model)
