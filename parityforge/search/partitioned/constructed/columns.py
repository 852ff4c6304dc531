"""A long check matrix, from whose columns those of H or of G0 are drawn."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import independent_rows
from parityforge.algebra.orthogonal import has_parity_row
from parityforge.constructions.linear.locators import Locators


@dataclass(frozen=True, eq=False)
class Columns:
    """Any choice of them keeps the distance, and the ``locators`` that prove it."""

    check: Matrix
    field: Field
    locators: Locators | None = None

    @property
    def rows(self) -> int:
        """The height of a column."""
        return len(self.check)

    @property
    def count(self) -> int:
        """The number of columns."""
        return int(self.check.shape[1])

    @property
    def has_parity_row(self) -> bool:
        """Whether the first row is all ones."""
        return has_parity_row(self.check)

    @property
    def lightest(self) -> list[int]:
        """The cells of a lightest word, if one is known. They are worth keeping together."""
        return list(self.locators.lightest) if self.locators else []

    def select(self, cells: ArrayLike) -> Self:
        """Some of the columns, in a new order."""
        locators = self.locators and self.locators.select(cells)
        return replace(self, check=self.check.take(np.asarray(cells), axis=1), locators=locators)

    def without_dependent_rows(self) -> Self:
        """The same code, checked by fewer rows."""
        return replace(self, check=self.check[independent_rows(self.check, self.field)])

    def punctured(self) -> Self:
        """Without the first cell and the parity row, at a distance one less.

        The rows v (x - x_0) x^j vanish on the first cell, so they are the new locators' rows.
        """
        check = self.field.subtract(self.check[1:, 1:], self.check[1:, :1])
        if (old := self.locators) is None:
            return replace(self, check=check)
        points, gaps = old.points[1:], old.field.subtract(old.points[1:], old.points[0])
        lightest = tuple(cell - 1 for cell in old.lightest if cell) if 0 in old.lightest else ()
        multipliers = old.field.multiply(old.multipliers[1:], gaps)
        locators = Locators(old.field, points, multipliers, old.distance - 1, lightest)
        return replace(self, check=check, locators=locators)

    def extended(self) -> Self:
        """Binary columns with a parity cell and a parity row, which make an odd distance even."""
        check = np.pad(np.pad(self.check, ((0, 0), (1, 0))), ((1, 0), (0, 0)), constant_values=1)
        return replace(self, check=check, locators=None)

    def scaled(self, factors: Matrix) -> Self:
        """Each column times a non-zero element."""
        locators = self.locators and self.locators.scaled(factors, self.field)
        return replace(self, check=self.field.multiply(self.check, factors), locators=locators)
