"""Correcting any error within a window of cells, such as a symbol or the span of a burst.

The syndromes of the errors in a window of w cells are a subspace. So r - w sums of the syndrome's r
bits are all zero exactly for those errors, and one further sum gives the error in each cell:

    H = [ I  I  .. | I 0 ]      symbol i is wrong if S1 + M_i S0 = 0,
        [ M0 M1 .. | 0 I ]      and its error is then S0

Here such a sum is a number, with a bit for each bit of the syndrome. The sums are found from H by
elimination, so that any H will do. One that is already wired is taken first, and else the lightest.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.constructions.linear.data_cells import cells_text
from parityforge.formats.codegen.error_patterns import as_number
from parityforge.formats.codegen.verilog.assignments import any_of, partial_sums, shared_trees
from parityforge.formats.codegen.verilog.windows import Window, rivals

_MOST_SHARED_ENTRIES = 2**20
_REMEMBERED_SUMS = 256
_WINDOWS_FOR_TRIES = 2000
_MOST_TRIES = 24


class Logic(NamedTuple):
    """Verilog that finds some errors."""

    wires: list[str]
    hits: list[str]
    """Expressions, of which one holds exactly if the syndrome is that of such an error."""
    flips: dict[int, list[str]]
    """For each cell, expressions of which one holds exactly if such an error has that cell."""


def logic(check: Matrix, windows: Sequence[Window], *, has_masking: bool) -> Logic:
    """With masking, errors that differ by a mask share a syndrome, and the first is taken."""
    sums = _Sums(check, tries=min(_MOST_TRIES, 1 + _WINDOWS_FOR_TRIES // len(windows)))
    hits = [_hit_name(window) for window in windows]
    windows = [sums.independent(window) for window in windows]
    tests = [sums.zero_on(window) for window in windows]
    choices, taken = [], hits.copy()
    for place, earlier in rivals(check, windows).items() if has_masking else ():
        taken[place], others = f"first_{hits[place]}", any_of([hits[i] for i in sorted(earlier)])
        choices.append(f"wire {taken[place]} = {hits[place]} & ~({others});")
    flips = defaultdict(list)
    for places, cells in _groups(windows, sums).items():
        union = sorted({cell for place in places for cell in windows[place]})
        hit = any_of([taken[place] for place in places])
        for cell, value in zip(cells, sums.errors_in(cells, union), strict=True):
            flips[cell].append(f"{_name(value)} & {hit if len(places) == 1 else f'({hit})'}")
    wires, failures = _any_of_each(tests)
    wires += [f"wire {hit} = ~({failure});" for hit, failure in zip(hits, failures, strict=True)]
    return Logic(sums.wires() + wires + choices, hits, flips)


def _groups(windows: Sequence[Window], sums: "_Sums") -> dict[tuple[int, ...], list[int]]:
    """Sets of windows, and their common cells. One sum gives a cell's error in all of a set."""
    holders, alike = defaultdict(list), defaultdict(list)
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for place, window in enumerate(windows):
        for cell in window:
            holders[cell].append(place)
    for cell, places in holders.items():
        alike[tuple(places)].append(cell)
    for (first, *others), cells in alike.items():
        group, union = [first], set(windows[first])
        for place in others:
            if not sums.tells_apart(union.union(windows[place])):
                groups[tuple(group)] += cells
                group, union = [], set()
            group.append(place)
            union.update(windows[place])
        groups[tuple(group)] += cells
    return groups


class _Sums:
    """The sums of syndrome bits that have been chosen so far."""

    def __init__(self, check: Matrix, tries: int) -> None:
        self._checks, self._columns = len(check), [as_number(column) for column in check.T]
        random = np.random.default_rng(0)
        self._orders = [list(range(len(check)))]
        self._orders += [random.permutation(len(check)).tolist() for _ in range(tries - 1)]
        self._chosen: dict[int, None] = {}

    def independent(self, cells: Iterable[int]) -> Window:
        """The cells whose columns are no sums of the earlier ones."""
        cells = tuple(cells)
        return tuple(cells[i] for i in _independent(self._columns[cell] for cell in cells))

    def tells_apart(self, cells: set[int]) -> bool:
        """Whether each error in these cells has its own syndrome."""
        return len(self.independent(cells)) == len(cells)

    def zero_on(self, window: Window) -> list[int]:
        """Sums that are all zero just for the syndromes of the window's errors."""
        fresh = {each for _, zeros in self._eliminations(window) for each in zeros}
        wired = [each for each in self._recent() if not self._seen(each, window)]
        ranked = [*wired, *sorted(fresh, key=self._cost)]
        return self._choose([ranked[place] for place in _independent(ranked)])

    def errors_in(self, cells: Sequence[int], union: Sequence[int]) -> list[int]:
        """For each cell, a sum that is its error whenever all errors lie in ``union``."""
        options = defaultdict(list)
        for each in self._recent():
            options[self._seen(each, union)].append(each)
        for ones, _ in self._eliminations(union):
            for place, each in enumerate(ones):
                options[1 << place].append(each)
        return self._choose([min(options[1 << union.index(c)], key=self._cost) for c in cells])

    def wires(self) -> list[str]:
        """A wire for each of them."""
        return partial_sums("syndrome", self._chosen, "sum")

    def _eliminations(self, cells: Sequence[int]) -> Iterator[tuple[list[int], list[int]]]:
        """For several orders of pivots: a sum that sees each cell alone, and those that see none.

        A row is a sum with, in its low bits, the cells that it sees.
        """
        width = len(cells)
        rows = [1 << bit + width | self._seen(1 << bit, cells) for bit in range(self._checks)]
        for order in self._orders:
            ones: list[int] = []
            rest = [rows[bit] for bit in order]
            for place in range(width):
                pivot = rest.pop(next(i for i, row in enumerate(rest) if row >> place & 1))
                ones = [row ^ pivot if row >> place & 1 else row for row in ones] + [pivot]
                rest = [row ^ pivot if row >> place & 1 else row for row in rest]
            yield [row >> width for row in ones], [row >> width for row in rest]

    def _seen(self, bits: int, cells: Sequence[int]) -> int:
        """Bit i says whether an error in the i-th of the cells changes this sum."""
        return sum((self._columns[c] & bits).bit_count() % 2 << i for i, c in enumerate(cells))

    def _recent(self) -> Iterable[int]:
        return islice(reversed(self._chosen), _REMEMBERED_SUMS)

    def _cost(self, bits: int) -> tuple[bool, int, int]:
        return bits.bit_count() > 1 and bits not in self._chosen, bits.bit_count(), bits

    def _choose(self, sums: list[int]) -> list[int]:
        for each in sums:
            self._chosen.pop(each, None)
            self._chosen[each] = None
        return sums


def _independent(vectors: Iterable[int]) -> Iterator[int]:
    """The places of those that are no sums of the earlier ones."""
    basis: list[int] = []
    for place, vector in enumerate(vectors):
        for other in basis:
            vector = min(vector, vector ^ other)
        if vector:
            basis.append(vector)
            yield place


def _any_of_each(tests: list[list[int]]) -> tuple[list[str], list[str]]:
    """Shared wires, and the OR of each list of sums."""
    places = {each: place for place, each in enumerate(sorted(set(chain(*tests))))}
    if len(tests) * len(places) > _MOST_SHARED_ENTRIES:
        return [], [any_of([_name(each) for each in test]) for test in tests]
    matrix = np.zeros((len(tests), len(places)), dtype=np.uint8)
    for row, test in zip(matrix, tests, strict=True):
        row[[places[each] for each in test]] = 1
    return shared_trees(matrix, [_name(each) for each in places], "either", "|")


def _name(bits: int) -> str:
    return f"sum_{bits:x}"


def _hit_name(window: Window) -> str:
    """Such as ``in_0_to_7``."""
    return "in_" + cells_text(window).replace("-", "_to_").replace(",", "_")
