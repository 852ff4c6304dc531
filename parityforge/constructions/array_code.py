"""Codes whose words are arrays, and whose columns are lost whole."""

from abc import abstractmethod
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.byte_field import binary_image
from parityforge.algebra.field import BINARY, Matrix
from parityforge.algebra.linear import row_reduce
from parityforge.base.errors import InputError
from parityforge.checkers.weights import RowSpace
from parityforge.constructions.code import Code

MAX_GENERATOR_ENTRIES = 2**28


class ArrayCode(Code):
    """A code of ``length`` columns: binary with ``rows`` cells each, or over GF(256) with one.

    Cell i of array column j is column ``j * rows + i`` of H and G. A subclass gives H, with
    independent rows; G is systematic, with the identity on `data_cells`.
    """

    matrix_names = ("H", "G")
    field = BINARY

    length: int
    rows: int
    redundancy: int
    """The parity cells, counted in columns (r), rounded down."""
    repair_rack_size: int | None = None
    """If set, a single repair reads only its own rack of this many columns, wherever it can."""

    @abstractmethod
    def _check_matrix(self) -> Matrix:
        """H."""

    def parity_cells(self) -> NDArray[np.int64]:
        """The cells, ascending, that hold parity. H is invertible on them.

        Unless a subclass says otherwise, they stand as far to the right as they can.
        """
        check = self.matrix("H")
        return np.sort(check.shape[1] - 1 - row_reduce(check[:, ::-1], self.field)[1])

    def data_cells(self) -> NDArray[np.int64]:
        """The cells, ascending, that hold the data unchanged."""
        return np.setdiff1d(np.arange(self.length * self.rows), self.parity_cells())

    def parity_equations(self) -> Matrix:
        """Row i has the factor of each data cell in parity cell i: G without its identity."""
        parity, data = self.parity_cells(), self.data_cells()
        reduced, pivots = row_reduce(
            self.matrix("H")[:, np.concatenate([parity, data])], self.field
        )
        if not np.array_equal(pivots, np.arange(len(parity))):
            raise ValueError("H is not invertible on the parity cells")
        return reduced[:, len(parity) :]

    def _row_space(self) -> RowSpace:
        return RowSpace(self.matrix("G"), self.field, has_tall_columns=self.rows > 1)

    def _build_matrix(self, name: str) -> Matrix:
        if name == "H":
            return self._check_matrix()
        data = self.data_cells()
        if (entries := len(data) * self.length * self.rows) > MAX_GENERATOR_ENTRIES:
            raise InputError(
                f"This code's G has {entries:,} entries, past the limit of "
                f"{MAX_GENERATOR_ENTRIES:,}: use its H."
            )
        generator = np.zeros((len(data), self.length * self.rows), dtype=np.uint8)
        generator[np.arange(len(data)), data] = 1
        generator[:, self.parity_cells()] = self.parity_equations().T
        return generator


def systematic_check(code: ArrayCode) -> Matrix:
    """The H that is the identity on the parity cells."""
    parity = code.parity_cells()
    check = np.zeros((len(parity), code.length * code.rows), dtype=np.uint8)
    check[:, code.data_cells()] = code.parity_equations()
    check[np.arange(len(parity)), parity] = 1
    return check


def binary_check(code: ArrayCode) -> tuple[Matrix, int]:
    """H as it acts on bits, and the bits of a column."""
    return binary_form(code, code.matrix("H"))


def binary_form(code: ArrayCode, check: Matrix) -> tuple[Matrix, int]:
    """Some checks of a code as they act on bits, and the bits of a column."""
    return check if code.field.order == 2 else binary_image(check), code.rows * code.field.degree


def cells_of(code: ArrayCode, columns: Iterable[int]) -> NDArray[np.int64]:
    """The cells of some columns, a column at a time."""
    starts = code.rows * np.fromiter(columns, dtype=np.int64)
    cells: NDArray[np.int64] = np.add.outer(starts, np.arange(code.rows))
    return cells.ravel()


def data_disks(code: ArrayCode) -> list[int]:
    """The columns that hold any data."""
    return list(map(int, np.unique(code.data_cells() // code.rows)))


def parity_disks(code: ArrayCode) -> list[int]:
    """The columns that hold any parity."""
    return list(map(int, np.unique(code.parity_cells() // code.rows)))
