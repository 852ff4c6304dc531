"""An array code known only by its matrix."""

from operator import index
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import BINARY, DEFAULT_ORDER, Field, Matrix, integer_array
from parityforge.algebra.linear import independent_rows, rank, row_reduce
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.array.measures import (
    MOST_CELLS,
    figures_of_zeros,
    measure,
    require_size,
)
from parityforge.constructions.array_code import ArrayCode, systematic_check
from parityforge.constructions.code import Verdict

Cells = NDArray[np.int64]


class MatrixArrayCode(ArrayCode):
    """A code whose matrix columns, ``rows`` at a time, are the columns of an array.

    It is binary, or over GF(256) with one row. It claims nothing, so it is always valid, and its
    parameters say what it corrects. A matrix that holds an identity keeps its choice of data
    cells; otherwise they stand to the left.

    >>> code = MatrixArrayCode.from_check([[1, 0, 1, 0, 1, 0], [0, 1, 0, 1, 0, 1]], rows=2)
    >>> code.length, code.check().parameters["mds"]
    (3, True)
    """

    family = "array"
    matrix_figures = ("forced_fatal", "maximally_recoverable", "repair_reads", "repair_reads_all")

    def __init__(
        self, check: Matrix, rows: int, parity: Cells, field: Field | int = DEFAULT_ORDER
    ) -> None:
        """Use `from_check` or `from_generator`."""
        self.field = Field.for_arrays(field, check)
        self._check, self._parity = self.field.array(check), parity
        self.rows, self.length = rows, check.shape[1] // rows
        self.redundancy = len(check) // rows
        if len(check) == check.shape[1]:
            raise InputError("This array has no cell left for data.")

    @classmethod
    def from_check(cls, matrix: ArrayLike, rows: int, field: Field | int = DEFAULT_ORDER) -> Self:
        """The code with this parity-check matrix. Dependent rows are dropped."""
        field = Field.for_arrays(field, matrix)
        check = _entries(matrix, rows, field)
        require_size(len(check), check.shape[1], field)
        check = check[independent_rows(check, field)]
        parity = np.sort(check.shape[1] - 1 - _basis(check[:, ::-1], field))
        return cls(check, index(rows), parity, field)

    @classmethod
    def from_generator(
        cls, matrix: ArrayLike, rows: int, field: Field | int = DEFAULT_ORDER
    ) -> Self:
        """The code that the rows of this matrix span."""
        field = Field.for_arrays(field, matrix)
        generator = _entries(matrix, rows, field)
        generator = generator[independent_rows(generator, field)]
        dimension, cells = generator.shape
        require_size(cells - dimension, cells, field)
        data = np.sort(_basis(generator, field))
        parity = np.setdiff1d(np.arange(cells), data)
        check = np.zeros((len(parity), cells), dtype=np.uint8)
        check[np.arange(len(parity)), parity] = 1
        reduced, _ = row_reduce(generator[:, np.concatenate([data, parity])], field)
        check[:, data] = reduced[:, dimension:].T
        return cls(check, index(rows), parity, field)

    def _repaired_in_racks(self, size: int) -> Self:
        """The same code, under the same id, with this `repair_rack_size`."""
        if index(size) < 1:
            raise InputError(f"A rack holds at least one disk, not {size}.")
        code = type(self)(self._check, self.rows, self._parity, self.field)
        code.repair_rack_size = index(size)
        return code

    def definition(self) -> JsonObject:
        racks = {"repair_rack_size": self.repair_rack_size} if self.repair_rack_size else {}
        return {
            "length": self.length,
            "rows": self.rows,
            "parity_cells": self._parity.tolist(),
            "check": _hexadecimal(self._check, self.field),
            **racks,
        }

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        _require_field(field)
        rows, texts = index(definition["rows"]), definition["check"]
        cells = index(definition["length"]) * rows
        require_size(len(texts), cells, field)
        octets = np.array([list(bytes.fromhex(text)) for text in texts], dtype=np.uint8)
        check = octets.reshape(len(texts), -(-cells * field.degree // 8))
        if field == BINARY:
            check = np.unpackbits(check, axis=1, count=cells)
        parity = np.array([index(cell) for cell in definition["parity_cells"]], dtype=np.int64)
        ascending = (np.diff(parity, prepend=-1) > 0).all()
        if not (ascending and len(parity) == len(check) == rank(check[:, parity], field)):
            raise InputError("The definition of this array code has the wrong parity cells.")
        code = cls(_entries(check, rows, field), rows, parity, field)
        rack_size = definition.get("repair_rack_size")
        return code if rack_size is None else code._repaired_in_racks(rack_size)

    def _identity(self) -> Json:
        """The same for every basis of the checks."""
        return [
            self.length,
            self.rows,
            self._parity.tolist(),
            _hexadecimal(self.parity_equations(), self.field),
        ]

    def _check_matrix(self) -> Matrix:
        return self._check

    def parity_cells(self) -> Cells:
        return self._parity.copy()

    def check(self, time_limit: float | None = None) -> Verdict:
        return Verdict(True, measure(self, time_limit))

    def _former_figures(self, parameters: JsonObject) -> JsonObject:
        """The first release judged the zeros of the systematic form, and not those of H."""
        if "forced_fatal" not in parameters:
            return {}
        return figures_of_zeros(systematic_check(self), parameters["fatal"])

    def describe(self) -> str:
        holders = ", ".join(map(str, np.unique(self._parity // self.rows))) or "none"
        if self.field != BINARY:
            return f"An array of {self.length} disks over {self.field}.\nParity disks: {holders}."
        return (
            f"An array of {self.rows} rows and {self.length} columns under {len(self._check)} "
            f"checks.\nColumns that hold parity: {holders}."
        )


def _require_field(field: Field) -> None:
    if field.order not in (2, BYTE_ORDER):
        raise InputError(f"An array code is binary or over GF({BYTE_ORDER}), not over {field}.")


def _entries(matrix: ArrayLike, rows: int, field: Field) -> Matrix:
    _require_field(field)
    field.images_of(matrix, "matrix")  # A galois array over another field is refused.
    bits = integer_array(matrix, "matrix")
    if bits.ndim != 2 or not 0 < bits.shape[1] <= MOST_CELLS:
        raise InputError(f"The matrix must be a table of rows with 1 to {MOST_CELLS} columns.")
    if field != BINARY:
        if rows != 1:
            raise InputError(f"An array over {field} has one row, not {rows}.")
        return field.array(matrix)
    if bits.size and not 0 <= bits.min() <= bits.max() <= 1:
        raise InputError("The matrix of an array code must hold only zeros and ones.")
    if index(rows) < 1 or bits.shape[1] % rows:
        raise InputError(
            f"The matrix has {bits.shape[1]} columns, which do not make an array of {rows} rows."
        )
    return bits.astype(np.uint8)


def _basis(matrix: Matrix, field: Field) -> Cells:
    """The first columns that hold an identity matrix, or else the first independent ones."""
    units = np.flatnonzero(np.count_nonzero(matrix, axis=0) == 1)
    covered, first = np.unique(np.nonzero(matrix[:, units].T)[1], return_index=True)
    return units[first] if len(covered) == len(matrix) else row_reduce(matrix, field)[1]


def _hexadecimal(matrix: Matrix, field: Field) -> list[str]:
    """Each row, its first column in its first byte, and if binary in the top bit of that."""
    octets = np.packbits(matrix, axis=1) if field == BINARY else matrix
    return [row.tobytes().hex() for row in octets]
