"""The code C of a partitioned code, in which the words of C0 count for nothing."""

from functools import cached_property

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import null_space, row_reduce
from parityforge.checkers.distance.minimum import Distance, minimum_distance
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.partitioned.structure import structural_distance


class WholeCode(LinearCode):
    """The linear code C of a partitioned code, with d1 as its distance.

    `correct` therefore finds the stored word only up to a word of C0, which is enough to read the
    message.
    """

    masking: Matrix
    claimed_for_masking: Locators | None

    @cached_property
    def masking_locators(self) -> Locators | None:
        """The locators of the columns of G0."""
        if (claimed := self.claimed_for_masking) is None:
            return LinearCode.from_check(self.masking, self.field).locators
        return claimed if claimed.hold_for(self.masking, self.field, self._free_cells()) else None

    def masking_distance(self, time_limit: float | None = None) -> Distance:
        """d0."""
        locators = self.claimed_for_masking and self.masking_locators
        if locators and (exact := locators.exact_distance(self.masking, self.field)):
            return exact
        dual = null_space(self.masking, self.field)
        known = locators.distance if locators else self._structural_distance(dual)
        return minimum_distance(dual, self.field, time_limit=time_limit, at_least=known)

    def _excluded(self) -> Matrix:
        return self.masking

    def _free_cells(self) -> list[int]:
        """A cell that C0 can set on its own counts towards neither distance."""
        reduced, pivots = row_reduce(self.masking, self.field)
        return [int(cell) for cell in pivots[np.count_nonzero(reduced, axis=1) == 1]]

    def _known_distance(self) -> int:
        if self._claimed and self.locators:
            return self.locators.distance
        return self._structural_distance(self.matrix("G"))

    _decodable_distance = _known_distance

    def _structural_distance(self, generator: Matrix) -> int:
        return structural_distance(np.delete(generator, self._free_cells(), axis=1), self.field)
