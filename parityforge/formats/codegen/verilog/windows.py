"""The windows of a fault model: sets of cells within which every error is corrected."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, combinations
from math import comb

from parityforge.algebra.field import Matrix
from parityforge.checkers.faults.kinds import Shape
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.formats.codegen.error_patterns import as_number

Window = tuple[int, ...]
"""Its cells, ascending."""


def window_count(model: FaultModel, length: int) -> int:
    """How many windows a word has for bursts and symbols, at most."""
    count = max(1, length - model.burst + 1) if model.burst else 0
    if model.correct_symbols:
        count += max(1, comb(-(-length // model.symbol_bits), model.correct_symbols))
    return count


def windows_of(model: FaultModel, length: int) -> list[Window]:
    """Those of symbols and bursts, of which none lies in another; or else those of a shape.

    >>> windows_of(FaultModel(burst=2, symbol_bits=3, correct_symbols=1), 7)
    [(0, 1, 2), (3, 4, 5), (2, 3), (5, 6)]
    >>> windows_of(FaultModel(1, correct_shapes=("101",)), 4)
    [(0, 2), (1, 3)]
    """
    cells, bits, windows = tuple(range(length)), model.symbol_bits, []
    if model.correct_symbols:
        symbols = [cells[first : first + bits] for first in range(0, length, bits)]
        chosen = combinations(symbols, min(model.correct_symbols, len(symbols)))
        windows = [tuple(chain(*some)) for some in chosen]
    if not model.burst:
        return windows or _shape_windows(model, length)
    firsts = range(max(1, length - model.burst + 1))
    bursts = [cells[first : first + model.burst] for first in firsts]
    if windows:
        bursts = [b for b in bursts if b[-1] // bits - b[0] // bits >= model.correct_symbols]
        windows = [w for w in windows if not any(b[0] <= w[0] and w[-1] <= b[-1] for b in bursts)]
    return windows + bursts


def syndromes_within(check: Matrix, windows: Iterable[Window]) -> set[int]:
    """Those of all errors that lie in a window, and zero."""
    columns = [as_number(column) for column in check.T]
    return {0}.union(*(_span(columns[cell] for cell in window) for window in windows))


def rivals(check: Matrix, windows: Iterable[Window]) -> dict[int, set[int]]:
    """For a window's place, the earlier ones that have another error with one of its syndromes."""
    columns, found = [as_number(column) for column in check.T], defaultdict(set)
    holders: dict[int, dict[int, list[int]]] = defaultdict(dict)
    for place, window in enumerate(windows):
        syndromes = _span(columns[cell] for cell in window)
        for syndrome, error in zip(syndromes, _span(1 << cell for cell in window), strict=True):
            for other, places in holders[syndrome].items():
                if other != error:
                    found[place].update(places)
            holders[syndrome].setdefault(error, []).append(place)
    return found


def _span(vectors: Iterable[int]) -> list[int]:
    sums = [0]
    for vector in vectors:
        sums += [each ^ vector for each in sums]
    return sums


def _shape_windows(model: FaultModel, length: int) -> list[Window]:
    """Those of a lone shape of two cells. For more shapes, matching each takes fewer gates."""
    if model.correct == 1 and len(model.clustered) == 1:
        [kind] = model.clustered
        if isinstance(kind, Shape) and kind.heaviest == 2:
            return [(first, first + kind.offsets[1]) for first in range(kind.size(length))]
    return []
