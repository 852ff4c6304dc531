"""Every error of a kind, as `Patterns` whose cells ascend.

Within this file an error is a row of marks: each wrong cell plus one, sorted, after zeros that pad.
"""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.patterns import Patterns
from parityforge.checkers.faults.kinds import Burst, Kind, Shape, Symbols

_Marks: TypeAlias = NDArray[np.uint16]

_BATCH = 2**17


def errors_of(kinds: Iterable[Kind], length: int) -> Patterns:
    """The empty error, and then those of each kind. One of several kinds is listed once.

    >>> errors_of([Symbols(1, 1), Burst(2)], 3).supports()
    [(), (0,), (1,), (2,), (0, 1), (1, 2)]
    """
    parts = [np.zeros((1, 1), np.uint16), *(m for kind in kinds for m in _marks(kind, length))]
    width = max(part.shape[1] for part in parts)
    marks = np.vstack([np.pad(part, ((0, 0), (width - part.shape[1], 0))) for part in parts])
    firsts = np.unique(marks.view(f"V{2 * width}")[:, 0], return_index=True)[1]
    return _patterns(marks[np.sort(firsts)])


def batches_of(kind: Kind, length: int) -> Iterator[Patterns]:
    """The errors of one kind, each once, in batches that are small enough to hold."""
    waiting: list[_Marks] = []
    for marks in _marks(kind, length):
        waiting.append(marks)
        if sum(map(len, waiting)) >= _BATCH:
            yield _patterns(np.vstack(waiting))
            waiting = []
    if sum(map(len, waiting)):
        yield _patterns(np.vstack(waiting))


def syndromes_of(errors: Patterns, columns: NDArray[np.int64]) -> NDArray[np.int64]:
    """For a check matrix whose columns are numbers."""
    marked, syndromes = np.append(0, columns), np.zeros(len(errors), dtype=np.int64)
    for marks in (errors.cells + errors.values).T:
        syndromes ^= marked.take(marks)
    return syndromes


def holds(kind: Kind, words: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """For each row of bits, whether it is an error of this kind."""
    count, length = words.shape
    if isinstance(kind, Symbols):
        hit = np.maximum.reduceat(words, np.arange(0, length, kind.bits), axis=1)
        return np.asarray(np.count_nonzero(hit, axis=1) == kind.count)
    firsts, weights = words.argmax(axis=1), np.count_nonzero(words, axis=1)
    spans = length - words[:, ::-1].argmax(axis=1) - firsts
    if isinstance(kind, Burst):
        return np.asarray((weights > 0) & (spans <= kind.span))
    cells = np.minimum(firsts[:, None] + kind.offsets, length - 1)
    fits = words[np.arange(count)[:, None], cells].all(axis=1)
    return np.asarray(fits & (weights == kind.heaviest) & (spans == len(kind.pattern)))


def _patterns(marks: _Marks) -> Patterns:
    values = (marks > 0).astype(np.uint8)
    return Patterns(marks - values, values)


def _marks(kind: Kind, length: int) -> Iterator[_Marks]:
    if isinstance(kind, Shape):
        yield (np.arange(kind.size(length))[:, None] + kind.offsets + 1).astype(np.uint16)
    elif isinstance(kind, Burst):
        span = min(kind.span, length)
        for first in range(length):
            yield _within(first, min(span, length - first), span)[::2]  # Those in the first cell.
    else:
        yield from _in_symbols(kind, length)


def _within(first: int, cells: int, width: int) -> _Marks:
    """The errors within some neighbouring cells. Row i is i + 1 in binary, lowest bit first."""
    bits = np.arange(1, 2**cells)[:, None] >> np.arange(width) & 1
    return np.sort(bits * (first + 1 + np.arange(width)), axis=1).astype(np.uint16)


def _in_symbols(kind: Symbols, length: int) -> Iterator[_Marks]:
    """In the order of the last wrong symbol, so that those before any symbol are a prefix."""
    bits, count = kind.bits, kind.count
    firsts = range(0, length, bits)
    symbols = (_within(first, min(bits, length - first), bits) for first in firsts)
    if count == 1:
        yield from symbols
    elif count <= len(firsts):
        fewer = Symbols(bits, count - 1)
        earlier = np.vstack(list(_in_symbols(fewer, firsts[-1])))
        for first, last in zip(firsts, symbols, strict=True):
            before, step = earlier[: fewer.size(first)], 1 + _BATCH // len(last)
            for start in range(0, len(before), step):
                some = before[start : start + step]
                both = np.hstack([some.repeat(len(last), axis=0), np.tile(last, (len(some), 1))])
                yield both if bits == 1 else np.sort(both, axis=1)
