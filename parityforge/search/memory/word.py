"""A memory word as the two matrices that are optimised, and the changes that keep its distances."""

from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.figures import Figures
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.search.memory.pivots import Cells, lighten, reduced_on
from parityforge.search.plan import Pulse

WordCode: TypeAlias = LinearCode | PartitionedCode

_CANDIDATE_CELLS = 128


@dataclass(frozen=True, eq=False)
class Word:
    """H is [P I]. G0 has the identity on ``masking_cells``; the cells that are left hold data."""

    check: Matrix
    masking: Matrix
    masking_cells: Cells
    locators: Locators | None = None
    masking_locators: Locators | None = None

    @classmethod
    def of(cls, code: PartitionedCode) -> Self:
        """A code's word. Its cells move only if they must."""
        check, masking = code.matrix("H"), code.matrix("G0")
        locators = code.locators if code.redundancy else None
        word = cls(check, masking, np.arange(0), locators, code.masking_locators)
        return word._arranged(*reduced_on(check, np.arange(code.length)[::-1]))._masking_last()

    @classmethod
    def plain(cls, check: Matrix, locators: Locators | None = None) -> Self:
        """The word of a matrix [P I], without masking."""
        return cls(check, check[:0], np.arange(0), locators)

    @classmethod
    def of_check(cls, check: Matrix, locators: Locators | None = None) -> Self:
        """The word of any matrix with independent rows. Its cells move only if they must."""
        word = cls.plain(check, locators)
        return word._arranged(*reduced_on(check, np.arange(check.shape[1])[::-1]))

    @property
    def length(self) -> int:
        """The number of cells."""
        return int(self.check.shape[1])

    @property
    def data_bits(self) -> int:
        """The dimension."""
        return self.length - len(self.check) - len(self.masking)

    def code(self) -> WordCode:
        """The linear code; or, with masking, the partitioned one."""
        if not len(self.masking):
            return LinearCode.from_check(self.check).with_locators(self.locators)
        whole = self._generator()
        code = PartitionedCode.from_generators(
            np.delete(whole, self.masking_cells, 0), self.masking
        )
        return code.with_locators(self.locators, self.masking_locators)

    def figures(self) -> Figures:
        """What the checkers will find of the code."""
        checks = np.arange(self.length - len(self.check), self.length)
        return Figures(self._generator(), self.check, self.masking, checks)

    def _generator(self) -> Matrix:
        free = self.length - len(self.check)
        return np.hstack([np.eye(free, dtype=np.uint8), self.check[:, :free].T])

    def select(self, cells: Cells) -> Self:
        """Some of the cells in a new order. The caller sees to it that the identities fit."""
        place = np.zeros(self.length, dtype=np.int64)
        place[cells] = np.arange(len(cells))
        return type(self)(
            self.check[:, cells],
            self.masking[:, cells],
            place[self.masking_cells],
            self.locators and self.locators.select(cells),
            self.masking_locators and self.masking_locators.select(cells),
        )

    def in_order(self, cells: Cells, seed: int, pulse: Pulse) -> Self:
        """The cells in just this order, of which the last must be independent in H."""
        word = self.select(cells)
        check = reduced_on(word.check, np.arange(self.length)[::-1])[0][::-1]
        return replace(word, check=check)._with_light_masking(seed, pulse)

    def lightened(self, seed: int, pulse: Pulse) -> Self:
        """The same code with the check and masking cells that give the fewest ones, at the end."""
        pivots = np.arange(self.length - len(self.check), self.length)
        anywhere = np.ones(self.length, dtype=np.bool_)
        word = self._arranged(*lighten(self.check, pivots, anywhere, seed, pulse))
        return word._with_light_masking(seed, pulse)._masking_last(reduced=True)

    def _arranged(self, check: Matrix, pivots: Cells) -> Self:
        """With this H, and its pivots as the last cells."""
        rows = np.argsort(pivots)
        others = np.setdiff1d(np.arange(self.length), pivots)
        return replace(self, check=check[rows]).select(np.concatenate([others, pivots[rows]]))

    def _reduced_masking(self) -> tuple[Matrix, Cells]:
        free = self.length - len(self.check)
        order = np.concatenate([np.arange(free)[::-1], np.arange(free, self.length)])
        masking, cells = reduced_on(self.masking, order)
        return masking[::-1], cells[::-1]

    def _with_light_masking(self, seed: int, pulse: Pulse) -> Self:
        allowed = np.arange(self.length) < self.length - len(self.check)
        masking, cells = lighten(*self._reduced_masking(), allowed, seed, pulse)
        return replace(self, masking=masking, masking_cells=cells)

    def _masking_last(self, reduced: bool = False) -> Self:
        """With the masking cells between the data and the checks."""
        masking, cells = (self.masking, self.masking_cells) if reduced else self._reduced_masking()
        free = self.length - len(self.check)
        order = [np.setdiff1d(np.arange(free), cells), cells, np.arange(free, self.length)]
        return replace(self, masking=masking, masking_cells=cells).select(np.concatenate(order))

    def with_a_check_for_a_data_bit(self, safer: bool, random: np.random.Generator) -> Self:
        """One data cell j becomes the check cell of a new row of H.

        A random row halves the light words. Otherwise the row has a one in each cell whose column
        gets lighter by adding that of j, which is what making j a pivot does to it.
        """
        free, signed = self.length - len(self.check), self.check.astype(np.float32)
        data = np.setdiff1d(np.arange(free), self.masking_cells)
        tried = random.permutation(data)[:_CANDIDATE_CELLS]
        gains = 2 * signed[:, tried].T @ signed[:, data] - signed[:, tried].sum(axis=0)[:, None] - 1
        gains[tried[:, None] == data] = 0
        best = int(np.maximum(gains, 0).sum(axis=1).argmax())
        row = np.zeros(self.length, dtype=np.uint8)
        row[data] = random.integers(2, size=len(data)) if safer else gains[best] >= 0
        row[cell := tried[best]] = 1
        row[self.masking_cells] = product(self.masking, row[:, None])[:, 0]
        check = np.vstack([self.check ^ np.outer(self.check[:, cell], row), row])
        return replace(self, check=check).select(
            np.append(np.delete(np.arange(self.length), cell), cell)
        )
