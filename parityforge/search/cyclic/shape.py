"""The space of one search: which index arrays it holds, and which of them are equivalent."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from math import comb, lgamma, log
from typing import TYPE_CHECKING, TypeAlias

from parityforge.algebra.integers import multiplicative_order, units
from parityforge.base.wording import counted

if TYPE_CHECKING:
    from parityforge.constructions.cyclic.code import CyclicCode

Cells: TypeAlias = tuple[tuple[int, ...], ...]
Starter: TypeAlias = tuple[Cells, ...]
"""The data cells of each column of the first period, all sorted. It fixes a code."""


def sorted_starter(columns: Iterable[Iterable[Iterable[int]]]) -> Starter:
    """The one spelling of a starter."""
    return tuple(tuple(sorted([tuple(sorted(cell)) for cell in column])) for column in columns)


@dataclass(frozen=True)
class Shape:
    """Index arrays whose column j holds the parity cells of checks ``j * parity_cells`` onward.

    Every data cell is in ``redundancy`` checks. The dual of an MDS code is MDS, so each check
    meets all but ``redundancy - 1`` columns; at lowest density it has no cell to spare, and so
    the cells of a column are disjoint. The searches lose no code by assuming that.

    >>> Shape(6).orbit((((1, 3), (4, 5)),))
    [(((1, 2), (3, 5)),), (((1, 3), (4, 5)),), (((1, 5), (2, 3)),), (((1, 5), (3, 4)),)]
    """

    length: int
    redundancy: int = 2
    period: int = 1
    parity_cells: int = 1
    multiplier: int = 1
    """Multiplying every column number by this must leave the code as it is."""

    @property
    def checks(self) -> int:
        return self.length * self.parity_cells

    @property
    def data_rows(self) -> int:
        return self.checks // self.redundancy - self.parity_cells

    @property
    def idle_checks(self) -> int:
        """The number of checks that one column does not meet."""
        return (self.redundancy - 1) * self.parity_cells

    @property
    def is_plain(self) -> bool:
        """Whether a code is any one column with one parity cell."""
        return self.period == self.parity_cells == self.multiplier == 1

    @property
    def is_even_starter(self) -> bool:
        """Whether a code is one column of pairs, with one pair of each difference."""
        return self.is_plain and self.redundancy == 2

    @property
    def is_impossible(self) -> bool:
        """Whether the multiplier rules out every code.

        At an even length it fixes columns 0 and n/2. With two parities those form paths that
        begin at their parity cells and pass through every check, so it fixes every check.
        """
        return self.multiplier != 1 and self.redundancy == 2 and self.length % 2 == 0

    def cyclic(self) -> "Shape":
        """The same shape with period 1."""
        return replace(self, period=1)

    def repeated(self, starter: Starter) -> Starter:
        """The starter, in this shape, of a code whose period divides this shape's."""
        return sorted_starter(
            [[(x + turn * self.parity_cells) % self.checks for x in cell] for cell in cells]
            for turn in range(0, self.period, len(starter))
            for cells in starter
        )

    def digits(self) -> float:
        """Roughly the decimal logarithm of the number of starters, MDS or not."""
        orders = lgamma(self.idle_checks + 1) + lgamma(self.data_rows + 1)
        orders += self.data_rows * lgamma(self.redundancy + 1)
        column = (lgamma(self.checks - self.parity_cells + 1) - orders) / log(10)
        return column * self.period / multiplicative_order(self.multiplier, self.length)

    def renumbering(self, factor: int, shift: int = 0) -> list[int]:
        """The new number of each check when column j becomes ``factor * j + shift``."""
        return [
            (factor * column + shift) % self.length * self.parity_cells + row
            for column in range(self.length)
            for row in range(self.parity_cells)
        ]

    def symmetries(self) -> Iterator[list[tuple[int, list[int]]]]:
        """Each map j -> u j + s, as the new place and new checks of every column of a starter."""
        for factor in units(self.length):
            for shift in range(self.period):
                moves = []
                for column in range(self.period):
                    turns, place = divmod(factor * column + shift, self.period)
                    moves.append((place, self.renumbering(factor, shift - turns * self.period)))
                yield moves

    def idle(self, cells: Cells, column: int = 0) -> list[int]:
        """The checks that a column of a starter does not meet."""
        met = {check for cell in cells for check in cell}
        return [x for x in range(self.checks) if x not in met and x // self.parity_cells != column]

    def orbit(self, starter: Starter) -> list[Starter]:
        """The class of a starter, sorted: its images under `symmetries`, and those of its twin.

        Only an even starter has a twin: the idle check is subtracted from every pair.
        """
        seeds = [starter]
        if self.is_even_starter:
            (idle,) = self.idle(starter[0])
            seeds.append((tuple(tuple((x - idle) % self.length for x in c) for c in starter[0]),))
        periods = (p for p in range(1, self.period) if self.period % p == 0)
        period = next((p for p in periods if self.repeated(starter[:p]) == starter), self.period)
        images = set()
        for moves in replace(self, period=period).symmetries():
            for seed in seeds:
                moved = {
                    place: [[renumbered[x] for x in cell] for cell in cells]
                    for (place, renumbered), cells in zip(moves, seed[:period], strict=True)
                }
                images.add(sorted_starter(moved[place] for place in range(period)))
        return sorted(images if period == self.period else map(self.repeated, images))

    def erasures(self, most: int) -> tuple[list[tuple[int, ...]], bool]:
        """One set of r columns from each orbit of the shift, or ``most`` sets at random.

        Also returns whether the list is complete.
        """
        length, size, period = self.length, self.redundancy, self.period
        if comb(length, size) * period > most * length:
            chance = random.Random(0)
            return [tuple(sorted(chance.sample(range(length), size))) for _ in range(most)], False
        orbits: dict[object, tuple[int, ...]] = {}
        for first in range(period):
            for others in combinations(range(first + 1, length), size - 1):
                columns = (first, *others)
                gaps = [(a % period, b - a) for a, b in pairwise((*columns, first + length))]
                orbits.setdefault(min(tuple(gaps[i:] + gaps[:i]) for i in range(size)), columns)
        return list(orbits.values()), True

    def code(self, starter: Starter) -> "CyclicCode":
        """The code of a starter, with its rows so ordered that a shorter period shows."""
        from parityforge.constructions.cyclic.code import CyclicCode

        columns = []
        for column, cells in enumerate(starter):
            own = column * self.parity_cells
            seen_from_here = {tuple(sorted((x - own) % self.checks for x in c)): c for c in cells}
            parity = [(own + row,) for row in range(self.parity_cells)]
            columns.append([*parity, *(cell for _, cell in sorted(seen_from_here.items()))])
        return CyclicCode(self.length, columns, self.checks)

    @property
    def kind(self) -> str:
        """The adjectives of these codes."""
        cyclic = "cyclic" if self.period == 1 else f"{self.period}-quasi-cyclic"
        return f"binary systematic {cyclic} lowest-density MDS"

    @property
    def sizes(self) -> str:
        """Their sizes, as a phrase to follow the noun."""
        cells = counted(self.parity_cells, "parity cell")
        return f"of length {self.length} with r = {self.redundancy} and {cells} a column"

    def words(self, noun: str) -> str:
        """A phrase for one or more of these codes, which fits no other code.

        Even one parity cell is named: a length that has no code with one may have a code with two.
        """
        phrase = f"{self.kind} {noun} {self.sizes}"
        if self.multiplier != 1:
            phrase += f", with multiplier {self.multiplier}"
            if self.parity_cells > 1:
                phrase += " keeping each parity cell in its row"
        return phrase
