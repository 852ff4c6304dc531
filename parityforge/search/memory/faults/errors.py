"""The errors of a fault model in a word of one length, laid out for the kernels."""

from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.jit import inline
from parityforge.checkers.faults.kinds import Symbols, total_size
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.columns import Columns
from parityforge.constructions.linear.fault_model import FaultModel

Marks: TypeAlias = NDArray[np.uint16]
"""A row for each error: its wrong cells, each plus one, after zeros that pad."""

_MOST_ERRORS = 2**21


class Errors(NamedTuple):
    """Both lists are in the order of their first cells, from the end of the word to its start."""

    length: int
    corrected: Marks
    """The empty error is the first."""
    detected: Marks
    """Those that are only detected."""


@lru_cache(maxsize=4)
def errors_in(model: FaultModel, length: int, odd: bool = False) -> Errors | None:
    """None if they are too many. ``odd`` leaves out what columns of odd weight detect anyway."""
    detected = model.detected
    if odd and model.corrected == (Symbols(1, 1),):
        detected = tuple(kind for kind in detected if kind != Symbols(1, 2))
    if total_size(model.corrected + detected, length) > _MOST_ERRORS:
        return None
    listed = errors_of(model.corrected + detected, length)
    marks = np.ascontiguousarray(listed.cells + listed.values, dtype=np.uint16)
    parts = np.split(marks, [len(errors_of(model.corrected, length))])
    return Errors(length, *(p[np.argsort(levels_of(p, length), kind="stable")] for p in parts))


def levels_of(marks: Marks, length: int) -> NDArray[np.int64]:
    """For each error, how many cells come after its first. For the empty one it is -1."""
    return length - np.asarray(np.where(marks, marks, length + 1).min(axis=1), dtype=np.int64)


@inline
def syndrome_of(marks: Marks, error: int, marked: Columns) -> int:
    """``marked`` is the columns, after a zero."""
    syndrome = 0
    for place in range(marks.shape[1]):
        syndrome ^= marked[marks[error, place]]
    return syndrome
