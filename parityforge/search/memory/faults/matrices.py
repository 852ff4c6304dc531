"""Every way to a check matrix [P I] of one size that keeps a fault model, each tried once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import log

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.checkers.faults.kinds import total_size
from parityforge.constructions.linear.columns import Columns, columns_of, matrix_of, units
from parityforge.constructions.linear.fault_check import collision_in
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.search.memory.faults import backtrack, weighting
from parityforge.search.memory.faults.errors import errors_in
from parityforge.search.memory.faults.polynomials import lightest_cyclic
from parityforge.search.memory.faults.sums import sums_of
from parityforge.search.memory.faults.symbols import balanced, symbol_check
from parityforge.search.plan import Pulse

EFFORT = 2e8
"""The steps of one attempt: about half a second."""

_LONGEST_PASS = 4e9
_HOPELESS, _PAIRS_FOR_A_SUM = 1.5, 2


def pool_of(rows: int, odd: bool, random: np.random.Generator) -> Columns:
    """The non-zero columns, or those of odd weight: the lightest first, and then at random."""
    values = random.permutation(np.arange(1, 2**rows))
    values = values[np.argsort(np.bitwise_count(values), kind="stable")]
    return values[np.bitwise_count(values) % 2 == 1] if odd else values


@dataclass(frozen=True)
class Attempt:
    """Attempts of different ``turn`` are independent. Turn 0 is quick, and searches no further."""

    model: FaultModel
    length: int
    rows: int
    turn: int
    seed: int
    pulse: Pulse
    is_balanced: bool = False
    """The word of all ones must be a codeword."""
    seeks_safety: bool = False
    effort: float = EFFORT

    def matrices(self) -> list[Matrix]:
        """Those that were found. The local search starts from the lightest of the others."""
        found = list(self._constructed())
        if self.turn and (improved := self._improved(found)) is not None:
            found.append(improved)
        return [h for h in found if not (self.is_balanced and (h.sum(axis=1) % 2).any())]

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng([self.seed, self.turn, self.rows, self.length])

    @property
    def _is_odd(self) -> bool:
        """Columns of odd weight give an even distance. They suit it best beside no clusters."""
        if self.is_balanced and self.length % 2:  # So many odd columns cannot sum to zero.
            return False
        turns = (0, 1, 2) if not self.model.clustered else (2,)
        return self.model.distance % 2 == 0 and self.turn % 4 in turns

    def _constructed(self) -> Iterator[Matrix]:
        model, length, rows, random = self.model, self.length, self.rows, self._random
        if model.symbol_bits:
            check = symbol_check(model, length, rows, random, self.pulse)
            if check is not None and self.is_balanced:
                check = balanced(check, model.symbol_bits, random)
            if check is not None:
                yield check
        effort = self.effort if self.turn else self.effort / 8
        errors = None if self.is_balanced else errors_in(model, length)
        columns = (
            None if errors is None else lightest_cyclic(errors, rows, effort, random, self.pulse)
        )
        if columns is not None:
            yield matrix_of(columns, rows)[::-1]
        errors = errors_in(model, length, self._is_odd)
        one_pass = backtrack.pass_effort(errors) if errors else _LONGEST_PASS
        if errors and rows <= backtrack.MOST_ROWS and one_pass < _LONGEST_PASS:
            pool = pool_of(rows, self._is_odd, random)
            pool = np.sort(pool) if self.turn == 1 else pool  # As a lexicode: short, but heavier.
            effort = effort / 8 + one_pass + length * len(pool)
            if (columns := backtrack.greedy(errors, rows, pool, effort, self.pulse)) is not None:
                yield matrix_of(columns, rows)[::-1]
        elif not self.turn:
            yield from self._by_chance()

    def _by_chance(self) -> Iterator[Matrix]:
        """For a model too large for the kernels: a random matrix, if that is likely to do."""
        model, length, rows = self.model, self.length, self.rows
        pairs = total_size(model.corrected, length) * total_size(model.detected, length)
        if pairs + total_size(model.corrected, length) ** 2 // 2 < 2**rows:
            parity = self._random.integers(2, size=(rows, length - rows), dtype=np.uint8)
            if self.is_balanced:
                parity[:, 0] = 1 ^ np.bitwise_xor.reduce(parity[:, 1:], axis=1)
            check = np.hstack([parity, np.eye(rows, dtype=np.uint8)])
            if not collision_in(model, check, check[:0]):
                yield check

    def _is_hopeless(self) -> bool:
        """A column in s sums is left about 2^r exp(-s / 2^r) values. Is that far less than one?"""
        if (errors := errors_in(self.model, self.length, self._is_odd)) is None:
            return True
        corrected, detected = errors.corrected, errors.detected
        ones = np.count_nonzero(corrected) * (len(corrected) + len(detected))
        ones += np.count_nonzero(detected) * len(corrected)
        sums = ones / self.length / _PAIRS_FOR_A_SUM
        return bool(sums / 2**self.rows > _HOPELESS * log(2**self.rows))

    def _improved(self, found: list[Matrix]) -> Matrix | None:
        model, length, rows, odd = self.model, self.length, self.rows, self._is_odd
        starts = [h for h in found if not odd or (h.sum(axis=0) % 2).all()]
        if rows > weighting.MOST_ROWS or (not starts and self._is_hopeless()):
            return None
        if (sums := sums_of(model, length, odd, False)) is None:
            return None
        pool, data = pool_of(rows, odd, self._random), length - rows
        start = np.append(self._random.choice(pool, data), units(rows))
        if starts:
            start = np.array(columns_of(min(starts, key=np.count_nonzero)))
        task = weighting.Task(sums, pool, rows, data, self.is_balanced)
        efforts, seed = (2 * self.effort, self.effort), int(self._random.integers(2**62))
        priced = sums_of(model, length, odd, True) if self.seeks_safety else None
        columns = weighting.improve(
            task, start, (efforts[0], 0) if priced else efforts, seed, self.pulse
        )
        if priced and columns is not None:
            columns = weighting.improve(
                task._replace(sums=priced), columns, efforts, seed, self.pulse
            )
        return None if columns is None else matrix_of(columns, rows)
