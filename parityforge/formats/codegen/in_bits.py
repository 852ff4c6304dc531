"""A code over GF(2^m) as the binary code that hardware sees. Bit b of symbol j is bit j m + b."""

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.checkers.faults.kinds import total_size
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.fault_model import LONGEST, FaultModel
from parityforge.constructions.reed_solomon.binary_image import binary_check
from parityforge.formats.codegen.error_patterns import as_number, promise_of
from parityforge.formats.request import ExportRequest


def binary_matrix(matrix: Matrix, field: Field) -> Matrix:
    """The same map of column vectors, on their bits."""
    return matrix if field.degree == 1 else binary_check(matrix, field)


def binary_model(request: ExportRequest) -> FaultModel:
    """What the decoder is to do with the bits: an error in a cell is one in a symbol."""
    model, bits = promise_of(request), request.code.field.degree
    if bits == 1 or not model.detect:
        return model
    correct, detect = min(model.correct, LONGEST), min(model.detect, LONGEST)
    return FaultModel(symbol_bits=bits, correct_symbols=correct, detect_symbols=detect)


def corrected_syndromes(check: Matrix, model: FaultModel, most: int) -> set[int] | None:
    """Those of the errors that are corrected, and zero; or None for more than ``most`` errors."""
    if total_size(model.corrected, check.shape[1]) >= most:
        return None
    errors = errors_of(model.corrected, check.shape[1])
    dtype = np.uint64 if len(check) <= 64 else object
    columns = np.array([as_number(column) for column in check.T], dtype=dtype)
    return set(np.bitwise_xor.reduce(columns[errors.cells] * errors.values, axis=1).tolist())
