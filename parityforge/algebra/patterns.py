"""Lists of error patterns, held as two arrays so that a million of them stay small."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix


@dataclass(frozen=True, eq=False)
class Patterns:
    """Pattern i has the field element ``values[i, j]`` in the cell ``cells[i, j]``, for each j.

    The cells of a pattern are distinct. A light pattern is padded in front with the value 0.

    >>> patterns = Patterns.up_to_weight(3, 1).then(Patterns.of([(0, 1), {2: 5}]))
    >>> patterns.words(3).tolist()
    [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [0, 0, 5]]
    """

    cells: NDArray[Any]
    values: Matrix

    @classmethod
    def of(cls, errors: Iterable[Iterable[int] | Mapping[int, int]]) -> Self:
        """Any errors. Each is the cells that hold a 1, or a mapping from cell to value."""
        listed = [each if isinstance(each, Mapping) else dict.fromkeys(each, 1) for each in errors]
        weights = np.array([len(error) for error in listed], dtype=np.int64)
        used = np.arange(weights.max(initial=0))[::-1] < weights[:, None]
        cells, values = np.zeros(used.shape, np.uint32), np.zeros(used.shape, np.uint16)
        cells[used] = [cell for error in listed for cell in error]
        values[used] = [value for error in listed for value in error.values()]
        return cls(cells, values)

    @classmethod
    def up_to_weight(cls, length: int, heaviest: int, largest: int = 1) -> Self:
        """Every error in at most ``heaviest`` cells, with values from 1 to ``largest``.

        They are ordered by weight, then by their ascending cells, then by their values.
        """
        supports, layers = np.zeros((1, 0), dtype=np.min_scalar_type(length)), []
        for weight in range(min(heaviest, length) + 1):
            if weight:
                supports = _with_a_later_cell(supports, length)
            fillings = product(range(1, largest + 1), repeat=weight)
            values = np.array(list(fillings), dtype=np.min_scalar_type(largest))
            cells = np.repeat(supports, len(values), axis=0)
            layers.append(cls(cells, np.tile(values, (len(supports), 1))))
        return layers[0].then(*layers[1:])

    def then(self, *others: Self) -> Self:
        """These patterns, followed by the others."""
        parts = (self, *others)
        cells, values = [part.cells for part in parts], [part.values for part in parts]
        return type(self)(_stacked(cells), _stacked(values))

    def __len__(self) -> int:
        return len(self.cells)

    def select(self, indices: NDArray[Any]) -> Self:
        """Some of the patterns, in a new order."""
        return type(self)(self.cells.take(indices, axis=0), self.values.take(indices, axis=0))

    def words(self, length: int) -> Matrix:
        """Each pattern as a row of ``length`` symbols."""
        words, rows = np.zeros((len(self), length), self.values.dtype), np.arange(len(self))
        for cells, values in zip(self.cells.T, self.values.T, strict=True):
            words[rows, cells] = values  # The padding comes first, so it overwrites nothing.
        return words

    def supports(self) -> list[tuple[int, ...]]:
        """The cells in error of each pattern."""
        paddings = np.count_nonzero(self.values == 0, axis=1)
        supports = list(zip(*self.cells.T.tolist(), strict=True)) or [()] * len(self)
        for row in np.flatnonzero(paddings).tolist():
            supports[row] = supports[row][paddings[row] :]
        return supports


def _with_a_later_cell(supports: NDArray[Any], length: int) -> NDArray[Any]:
    """Each row of ascending cells, followed in turn by every cell after its last."""
    firsts = supports[:, -1].astype(np.int64) + 1 if supports.shape[1] else np.zeros(1, np.int64)
    counts = length - firsts
    later = np.arange(counts.sum()) + np.repeat(length - np.cumsum(counts), counts)
    return np.column_stack([np.repeat(supports, counts, axis=0), later.astype(supports.dtype)])


def _stacked(tables: list[NDArray[Any]]) -> NDArray[Any]:
    """The tables one below another, each padded on the left with zeros."""
    height, width = sum(map(len, tables)), max(table.shape[1] for table in tables)
    whole, row = np.zeros((height, width), np.result_type(*tables), order="F"), 0
    for table in tables:
        whole[row : row + len(table), width - table.shape[1] :] = table
        row += len(table)
    return whole
