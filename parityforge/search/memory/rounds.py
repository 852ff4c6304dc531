"""One round of the search: every way to a word with some number of check bits, tried once."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from parityforge.algebra.linear import rank
from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.constructions.linear.columns import (
    Columns,
    by_weight,
    columns_of,
    lightest,
    matrix_of,
    panchenko,
    units,
)
from parityforge.search.memory import exchange
from parityforge.search.memory.constructed import cut_to_size, lightest_shortening, with_checks
from parityforge.search.memory.goal import Goal
from parityforge.search.memory.greedy import greedy_columns
from parityforge.search.memory.masking import masked
from parityforge.search.memory.ordering import ordered_columns, ordered_word
from parityforge.search.memory.word import Word
from parityforge.search.plan import Pulse


@dataclass(frozen=True)
class Round:
    """One randomised search for a better word. Rounds of different ``turn`` are independent."""

    goal: Goal
    checks: int
    turn: int
    seed: int
    pulse: Pulse

    def words(self, base: Word | None = None) -> Iterator[Word]:
        """Candidates, from a word that the search for length has found or else from scratch."""
        goal, random = self.goal, np.random.default_rng(self.seed)
        if base is not None:
            base = cut_to_size(base, goal, random)
        elif not goal.is_classical or (goal.seeks_safety and not self._can_exchange(0)):
            base = with_checks(goal, self.checks, random, self.pulse)
        rows = max(len(base.masking) if base else 0, self._fewest_masking_rows())
        if not goal.promise.has_runs:
            yield from self._without_miscorrection()
            yield from self._unordered(base, rows)
            return
        found = False
        if goal.promise.correct == 1:
            length = goal.data_bits + rows + self.checks
            ordered = ordered_columns(length, self.checks, goal, self.turn, self.seed, self.pulse)
            for columns in ordered:
                if word := self._masked(self._plain(columns), rows, base, in_order=True):
                    found = True
                    yield word
        if not goal.is_classical and (goal.stuck % 2 or not found):
            for unordered in self._unordered(base, rows):
                if word := ordered_word(unordered, goal, self.seed, self.pulse):
                    yield word

    def _fewest_masking_rows(self) -> int:
        cells, d0 = self.goal.data_bits + self.checks, self.goal.stuck + 1
        return next(rows for rows in count() if rows >= least_redundancy(cells + rows, d0, 2))

    def _without_miscorrection(self) -> Iterator[Word]:
        if self.goal.seeks_safety and self.checks >= self.goal.stronger().fewest_checks():
            yield from replace(self, goal=self.goal.stronger()).words()

    def _unordered(self, base: Word | None, rows: int) -> Iterator[Word]:
        if base is not None:
            yield (base := base.lightened(self.seed, self.pulse))
        for plain in self._check_matrices(base, rows):
            if word := self._masked(plain, rows, base, in_order=False):
                yield word

    def _masked(self, word: Word, rows: int, base: Word | None, in_order: bool) -> Word | None:
        if not self.goal.stuck:
            return word
        return masked(word, rows, base, self.goal, in_order, self.seed, self.pulse)

    def _plain(self, columns: list[int] | Columns) -> Word:
        return Word.plain(matrix_of(columns, self.checks))

    def _check_matrices(self, base: Word | None, rows: int) -> Iterator[Word]:
        """Words without masking, with room for ``rows`` of it."""
        goal, seed, pulse = self.goal, self.seed, self.pulse
        free, random = goal.data_bits + rows, np.random.default_rng(seed)
        start = base if base is not None and len(base.check) == self.checks else None
        if goal.distance <= 4:
            if (light := lightest(free, self.checks, goal.distance)) is not None:
                yield self._plain(light + units(self.checks))
        else:
            if start and goal.stuck:
                yield Word.plain(start.check, start.locators)
            if start and (short := lightest_shortening(start, goal, seed, pulse)):
                yield short.lightened(seed, pulse)
            if columns := greedy_columns(free, self.checks, goal.distance, random, pulse):
                yield (start := self._plain(columns))
        if not self._can_exchange(rows):
            return
        if goal.seeks_safety:
            yield from self._safest(self._start(start, random), free + self.checks)
        elif start and (not start.locators if goal.distance > 4 else goal.stuck % 2):
            yield from self._exchanged(Word.plain(start.check), exchange.FEW_ONES)

    def _can_exchange(self, rows: int) -> bool:
        length = self.goal.data_bits + rows + self.checks
        return exchange.reaches(length, self.checks, self.goal.distance)

    def _start(self, word: Word | None, random: np.random.Generator) -> Columns:
        """The columns to start from.

        At distances 3 and 4, successive turns take Panchenko's columns, those of odd weight, and
        none.
        """
        if self.goal.distance > 4:
            return np.array(columns_of(word.check) if word else [], dtype=np.int64)
        if self.goal.distance == 2 or self.turn % 3 == 2:
            return np.zeros(0, dtype=np.int64)
        if self.turn % 3 == 0 and 5 * 2**self.checks // 16 >= self.goal.data_bits + self.checks:
            return random.permutation(panchenko(self.checks))
        return random.permutation([*units(self.checks), *by_weight(self.checks, 4)])

    def _safest(self, start: Columns, length: int) -> Iterator[Word]:
        size, distance = (self.checks, length), self.goal.distance
        columns = exchange.improve(
            start[:length], 0, size, distance, exchange.FEW_WORDS, self.seed, self.pulse
        )
        if columns is not None and rank(matrix := matrix_of(columns, self.checks)) == self.checks:
            word = Word.of_check(matrix).lightened(self.seed, self.pulse)
            yield from self._exchanged(word, exchange.FEW_WORDS_THEN_ONES)

    def _exchanged(self, word: Word, prices: exchange.Prices) -> Iterator[Word]:
        """The word with cheaper columns beside its identity."""
        start, size = np.roll(columns_of(word.check), self.checks), (self.checks, word.length)
        columns = exchange.improve(
            start, self.checks, size, self.goal.distance, prices, self.seed, self.pulse
        )
        if columns is not None:
            yield self._plain(np.roll(columns, -self.checks)).lightened(self.seed, self.pulse)
