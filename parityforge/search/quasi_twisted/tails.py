"""Construction X: a few more cells, for the words outside a subcode.

A tail encodes some components of the message with a short auxiliary code. It is zero on the
subcode in which those components vanish, and adds at least its own distance to every other word.
Two tails make Construction XX. A parity cell is the tail of the factor x - 1.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.constructions.linear.brouwer import tabulated
from parityforge.search.quasi_twisted.components import Component
from parityforge.search.quasi_twisted.targets import Target

MOST_TAIL_CELLS = 24


class Tail(NamedTuple):
    """The components that it encodes, by their places in the code's list, and its own code."""

    places: tuple[int, ...]
    code: Target


def tail_distance(order: int, length: int, dimension: int) -> int:
    """The distance to expect of a short code; 0 if there is none of this size."""
    if length < dimension:
        return 0
    if bounds := tabulated(length, dimension, order):
        return bounds.lower
    return (
        length - dimension + 1
        if dimension == 1 or length <= order + 1
        else 2 - (length == dimension)
    )


@cache
def shortest_tail(order: int, dimension: int, distance: int) -> Target | None:
    """The shortest code to expect with this distance, unless it is too long for a tail."""
    for length in range(dimension, MOST_TAIL_CELLS + 1):
        if tail_distance(order, length, dimension) >= distance:
            return Target(order, length, dimension, distance)
    return None


def encoded_part(tail: Tail, components: Sequence[Component]) -> Matrix:
    """The matrix that takes a message to the symbols that the tail encodes."""
    starts = np.cumsum([0, *(part.dimension for part in components)])
    matrix = np.zeros((starts[-1], tail.code.dimension), dtype=tail.code.field.dtype)
    column = 0
    for place in tail.places:
        residues = components[place].residues
        columns = slice(column, column := column + residues.shape[1])
        matrix[starts[place] : starts[place + 1], columns] = residues
    return matrix
