"""A Reed-Solomon or other linear code over GF(256), seen as an array with a symbol on each disk."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Field, Matrix
from parityforge.base.content import JsonObject
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code, Verdict
from parityforge.constructions.linear.systematic import SystematicCode


class WordArray(ArrayCode):
    """The same code, under the same id, family and definition."""

    rows = 1

    def __init__(self, code: SystematicCode) -> None:
        self._code, self.field = code, code.field
        self.length, self.redundancy = code.length, code.redundancy
        vars(self).update(id=code.id, family=code.family)

    def definition(self) -> JsonObject:
        return self._code.definition()

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        raise TypeError("a view is rebuilt from the code of its family")

    def _check_matrix(self) -> Matrix:
        return self._code.matrix("H")

    def parity_cells(self) -> NDArray[np.int64]:
        return np.setdiff1d(np.arange(self.length), self._code.information_set)

    def check(self, time_limit: float | None = None) -> Verdict:
        return self._code.check(time_limit)

    def describe(self) -> str:
        return self._code.describe()


def as_array_code(code: Code) -> ArrayCode | None:
    """The code as an array, if it has columns that can hold bytes."""
    if isinstance(code, SystematicCode) and code.field.order == BYTE_ORDER and code.dimension:
        return WordArray(code)
    return code if isinstance(code, ArrayCode) else None
