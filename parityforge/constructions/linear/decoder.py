"""Bounded-distance decoding of errors and erasures, for any linear code."""

from functools import cached_property
from itertools import product as tuples
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import null_space, product, row_reduce
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.checkers.distance.minimum import minimum_distance

_TABLE_SYMBOLS = 2**25
_TABLE_ENTRIES_PER_SEARCH = 2000
_FEW_CODEWORDS = 256


class Corrected(NamedTuple):
    """A batch of codewords. A word that could not be corrected is returned as it came."""

    words: NDArray[np.int64]
    ok: NDArray[np.bool_]


class BoundedDecoder:
    """Finds a codeword with 2 errors + erasures < ``distance``, or reports that there is none.

    If the code's distance is lower, because light words lie in a masking subcode, the codeword is
    right up to that subcode. With ``distance`` erasures or more, a word is decoded only if exactly
    one codeword agrees with the rest of it.
    """

    def __init__(self, check: Matrix, field: Field, distance: int) -> None:
        self.field, self.distance, self._check = field, distance, check
        self._unerased = _ErrorFinder(row_reduce(check, field)[0], field, (distance - 1) // 2)

    def correct(self, words: NDArray[Any], erasures: NDArray[np.bool_] | None = None) -> Corrected:
        """Correct a batch. Words with the same erasures share their elimination and their table."""
        result = Corrected(np.array(words, dtype=np.int64), np.zeros(len(words), dtype=np.bool_))
        groups: dict[bytes, list[int]] = {}
        if erasures is None or not erasures.any():
            erasures = np.zeros(words.shape, dtype=np.bool_)
            groups = {b"": list(range(len(words)))} if len(words) else {}
        else:
            for row, pattern in enumerate(erasures):
                groups.setdefault(pattern.tobytes(), []).append(row)
        for rows in groups.values():
            codewords, ok = self._correct_alike(result.words[rows], erasures[rows[0]])
            result.words[np.array(rows)[ok]], result.ok[rows] = codewords[ok], ok
        return result

    def _correct_alike(self, words: NDArray[Any], erased: NDArray[np.bool_]) -> Corrected:
        field, count = self.field, int(erased.sum())
        if not count:
            errors, ok = self._unerased.find(words)
            return Corrected(field.subtract(words, errors), ok)
        # With the erased columns first, the top rows solve for them and the rest check the others.
        places = np.flatnonzero(erased)
        reduced, pivots = row_reduce(self._check[:, np.argsort(~erased, kind="stable")], field)
        solved = int(np.count_nonzero(pivots < count))
        if count >= self.distance and solved < count:
            return Corrected(words, np.zeros(len(words), dtype=np.bool_))
        radius = max(0, (self.distance - 1 - count) // 2)
        errors, ok = _ErrorFinder(reduced[solved:, count:], field, radius).find(words[:, ~erased])
        known = field.subtract(words[:, ~erased], errors)
        codewords = np.zeros_like(words)
        codewords[:, ~erased] = known
        filling = product(known, reduced[:solved, count:].T, field)
        codewords[:, places[pivots[:solved]]] = field.negate(filling)
        return Corrected(codewords, ok)


class _ErrorFinder:
    """Finds errors of weight up to a radius, from a check matrix with independent rows."""

    def __init__(self, check: Matrix, field: Field, radius: int) -> None:
        self._check, self._field, self._radius = check, field, radius
        self._length = check.shape[1]
        self._asked = 0

    def find(self, words: NDArray[Any]) -> tuple[Matrix, NDArray[np.bool_]]:
        """An error for each word, and whether it explains the word."""
        field, radius = self._field, self._radius
        syndromes = product(words, self._check.T, field)
        errors, ok = np.zeros(words.shape, dtype=field.dtype), np.asarray(~syndromes.any(axis=1))
        if radius and (faulty := np.flatnonzero(~ok)).size:
            self._asked += len(faulty)
            entries = comb(self._length, radius) * (field.order - 1) ** radius
            affordable = _TABLE_SYMBOLS // (len(self._check) + 8 * radius)
            codewords = field.order ** (self._length - len(self._check))
            if codewords <= min(_FEW_CODEWORDS, entries) or 2 * radius > self._length >= codewords:
                errors[faulty], ok[faulty] = self._compare(words[faulty])
            elif entries <= min(affordable, _TABLE_ENTRIES_PER_SEARCH * self._asked):
                errors[faulty], ok[faulty] = self._table.look_up(syndromes[faulty])
            else:
                for row in faulty:
                    errors[row], ok[row] = self._search(words[row])
        return errors, ok

    @cached_property
    def _generator(self) -> Matrix:
        return null_space(self._check, self._field)

    def _compare(self, words: NDArray[Any]) -> tuple[Matrix, NDArray[np.bool_]]:
        """Try every codeword."""
        field, nearest = self._field, words.copy()
        ok = np.zeros(len(words), dtype=np.bool_)
        messages = np.array(list(tuples(range(field.order), repeat=len(self._generator))))
        for codeword in product(messages, self._generator, field):
            close = np.count_nonzero(words != codeword, axis=1) <= self._radius
            nearest[close], ok[close] = codeword, True
        return field.subtract(words, nearest), ok

    @cached_property
    def _table(self) -> SyndromeTable:
        patterns = Patterns.up_to_weight(self._length, self._radius, self._field.order - 1)
        return SyndromeTable(self._check, self._field, patterns)

    def _search(self, word: NDArray[Any]) -> tuple[Matrix, bool]:
        """Adjoin the word to the code: the light new words are the multiples of its error."""
        field, generator = self._field, self._generator
        found = minimum_distance(
            np.vstack([generator, word]), field, outside=generator, target=self._radius + 1
        )
        if found.word is None or found.upper > self._radius:
            return np.zeros(self._length, dtype=field.dtype), False
        wanted, got = product(np.vstack([word, found.word]), self._check.T, field)
        place = got.argmax()
        return field.multiply(
            found.word, field.multiply(wanted[place], field.invert(got[place]))
        ), True
