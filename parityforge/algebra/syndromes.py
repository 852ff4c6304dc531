"""The table from syndromes to errors, for any check matrix and any list of error patterns.

It uses NumPy alone, so that no size of table makes a command load numba.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import Words
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.symbols import add_packed, layout_of, pack_symbols

_SYMBOLS_AT_ONCE = 2**20


def packed_syndromes(check: Matrix, field: Field, patterns: Patterns) -> Words:
    """The syndrome of each pattern, as `pack_symbols` packs it."""
    multiples = _column_multiples(check, field, int(patterns.values.max(initial=0)))
    syndromes = np.zeros((len(patterns), multiples.shape[1]), dtype=np.uint64)
    for cells, values in zip(patterns.cells.T, patterns.values.T, strict=True):
        terms = multiples.take(values.astype(np.intp) * check.shape[1] + cells, axis=0)
        syndromes = add_packed(layout_of(field), syndromes, terms)
    return syndromes


def _column_multiples(check: Matrix, field: Field, largest: int) -> Words:
    """Row ``value * length + cell`` is that column times the value, packed."""
    rows, length = check.shape
    step, blocks = 1 + _SYMBOLS_AT_ONCE // max(1, check.size), []
    for first in range(0, largest + 1, step):
        values = np.arange(first, min(first + step, largest + 1))
        block = field.multiply(values[:, None, None], check.T)
        blocks.append(pack_symbols(block.reshape(len(values) * length, rows), field))
    return np.vstack(blocks)


class SyndromeTable:
    """Finds the pattern that has a syndrome. Of several that share one, the earliest is found.

    >>> check = np.array([[1, 1, 0], [1, 0, 1]])
    >>> table = SyndromeTable(check, Field.of(2), Patterns.of([(0,), (1,), (1, 2)]))
    >>> errors, known = table.look_up(np.array([[1, 1], [0, 1]]))
    >>> errors.tolist(), known.tolist(), table.clash().tolist()
    ([[1, 0, 0], [0, 0, 0]], [True, False], [[1, 0, 0], [0, 1, 1]])
    """

    def __init__(self, check: Matrix, field: Field, patterns: Patterns) -> None:
        self._field, self._length, self._patterns = field, check.shape[1], patterns
        self._check = check
        self._syndromes = packed_syndromes(check, field, patterns)

    @cached_property
    def _sorted(self) -> tuple[NDArray[Any], NDArray[np.intp]]:
        """The keys of the syndromes in ascending order, and the pattern of each."""
        order = np.lexsort(self._syndromes.T[::-1])
        return _keys(self._syndromes.take(order, axis=0)), order

    def look_up(self, syndromes: Matrix) -> tuple[Matrix, NDArray[np.bool_]]:
        """For each row, the error with that syndrome or else zero; and whether there is one."""
        places = self._places(pack_symbols(syndromes, self._field))
        known = places >= 0
        errors = np.zeros((len(places), self._length), dtype=self._field.dtype)
        errors[known] = self._patterns.select(places[known]).words(self._length)
        return errors, known

    def places_of(self, errors: Patterns) -> NDArray[np.intp]:
        """For each error, the index of the pattern that has its syndrome, or else -1."""
        return self._places(packed_syndromes(self._check, self._field, errors))

    def _places(self, packed: Words) -> NDArray[np.intp]:
        (keys, order), wanted = self._sorted, _keys(packed)
        places = np.searchsorted(keys, wanted)
        known = places < len(keys)
        known[known] = keys[places[known]] == wanted[known]
        places[known], places[~known] = order[places[known]], -1
        return places

    def clash(self) -> Matrix | None:
        """Two errors with one syndrome, as rows; or None if every syndrome is different."""
        keys, order = self._sorted
        for place in np.flatnonzero(keys[1:] == keys[:-1])[:1]:
            return self._patterns.select(order[place : place + 2]).words(self._length)
        return None

    def supports(self) -> dict[int, tuple[int, ...]]:
        """Each packed syndrome as a number, with the cells of its error, in the patterns' order.

        For a binary code, bit i of the number is row i of the check matrix.
        """
        numbers = self._syndromes[:, 0].tolist()
        for word in range(1, self._syndromes.shape[1]):
            pairs = zip(numbers, self._syndromes[:, word].tolist(), strict=True)
            numbers = [low | high << 64 * word for low, high in pairs]
        table: dict[int, tuple[int, ...]] = {}
        for number, cells in zip(numbers, self._patterns.supports(), strict=True):
            table.setdefault(number, cells)
        return table


def _keys(packed: Words) -> NDArray[Any]:
    """One value for each row, which compares as the row does, first word first."""
    if packed.shape[1] == 1:
        return packed[:, 0]
    return np.ascontiguousarray(packed, dtype=">u8").view(f"V{8 * packed.shape[1]}")[:, 0]
