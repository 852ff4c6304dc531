"""The dual of a linear code, and the extended, shortened and punctured code."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.field import Field, integer_array
from parityforge.algebra.space import Numbers
from parityforge.base.errors import InputError
from parityforge.constructions.linear.codec import LinearCodec
from parityforge.constructions.linear.locators import Locators


class Modifiable(LinearCodec):
    """The half of `LinearCode` that makes new codes from it.

    The data stay in their cells where they can, and the locators of a BCH or Goppa code follow, so
    that a long one keeps its bound and its decoder. A decoding promise does not follow.
    """

    @classmethod
    @abstractmethod
    def from_generator(cls, matrix: ArrayLike, field: Field | int) -> Self:
        """The row space of a matrix."""

    @classmethod
    @abstractmethod
    def from_check(cls, matrix: ArrayLike, field: Field | int) -> Self:
        """The words orthogonal to every row of a matrix."""

    @abstractmethod
    def with_data_cells(self, cells: ArrayLike | None) -> Self:
        """The same words, with the data in these cells."""

    @abstractmethod
    def with_locators(self, locators: Locators | None) -> Self:
        """The same code, with locators."""

    def dual(self) -> Self:
        """The [n, n - k] code of the words that are orthogonal to all of this one's."""
        if self.dimension == self.length:
            raise InputError("This code holds every word, so its dual holds only the zero word.")
        return self.from_generator(self._check, self.field)

    def extended(self) -> Self:
        """The code with one more cell at the end, which makes the sum of all cells zero."""
        check = np.pad(np.pad(self._check, ((0, 0), (0, 1))), ((0, 1), (0, 0)), constant_values=1)
        code = self.from_check(check, self.field).with_data_cells(self.information_set)
        old = self.locators
        if old is None or not old.points.all():
            return code
        # Where the rows are x, x^2, ..., the parity is the row before them, with a cell at x = 0.
        points = np.pad(old.points, (0, 1))
        return code._located(Locators(old.field, points, np.ones_like(points), old.distance + 1))

    def shortened(self, cells: Iterable[int]) -> Self:
        """The words that are zero on these cells, without those cells. Cells count from 0."""
        kept = self._without(cells)
        rows = self._check[:, kept] if len(self._check) else np.zeros((1, len(kept)), np.uint8)
        code = self._with_old_data_cells(self.from_check(rows, self.field), kept)
        return code._located(self.locators and self.locators.select(kept))

    def punctured(self, cells: Iterable[int]) -> Self:
        """All the words, without these cells. Cells count from 0."""
        kept = self._without(cells)
        code = self.from_generator(self.matrix("G")[:, kept], self.field)
        if np.isin(self.information_set, kept).all():
            code = self._with_old_data_cells(code, kept)
        if (old := self.locators) is None:
            return code
        # The rows v (x - a) x^j vanish at the point a, and there is one row less.
        multipliers, lost = old.multipliers, np.delete(old.points, kept)
        for point in lost[: old.distance]:
            multipliers = old.field.multiply(multipliers, old.field.subtract(old.points, point))
        distance = old.distance - len(lost)
        return code._located(Locators(old.field, old.points, multipliers, distance).select(kept))

    def _without(self, cells: Iterable[int]) -> Numbers:
        """The other cells, or an `InputError`."""
        named = integer_array(list(cells) if isinstance(cells, Iterable) else cells, "cell list")
        if named.ndim != 1 or not len(named):
            raise InputError("Give a list of at least one cell to remove, such as 0,5.")
        for cell in named[(named < 0) | (named >= self.length)][:1]:
            raise InputError(f"This code has the cells 0 to {self.length - 1}, and no cell {cell}.")
        distinct, counts = np.unique(named, return_counts=True)
        for cell in distinct[counts > 1][:1]:
            raise InputError(f"Cell {cell} is named twice.")
        if len(named) == self.length:
            raise InputError(f"Removing all {self.length} cells leaves no code.")
        return np.delete(np.arange(self.length), named)

    def _with_old_data_cells(self, code: Self, kept: Numbers) -> Self:
        """The code on the kept cells, with this one's data cells if those fit it."""
        data = self.information_set[np.isin(self.information_set, kept)]
        if len(data) != code.dimension:
            return code
        return code.with_data_cells(np.searchsorted(kept, data))

    def _located(self, locators: Locators | None) -> Self:
        """With the locators, if they prove anything of this code."""
        if locators is None or not 2 < locators.distance <= self.length:
            return self
        return self.with_locators(locators) if locators.hold_for(self._check, self.field) else self
