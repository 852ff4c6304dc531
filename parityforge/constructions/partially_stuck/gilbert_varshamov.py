"""The code with the all-one word that Theorem 3 of Al Kim, Puchinger and Wachter-Zeh promises."""

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import product
from parityforge.algebra.reach import Reach, greedy_columns
from parityforge.algebra.space import Space
from parityforge.base.errors import InputError
from parityforge.constructions.partially_stuck.bounds import (
    gilbert_varshamov_dimension,
    table_limit,
)


def check_with_zero_sum(length: int, dimension: int | None, distance: int, field: Field) -> Matrix:
    """A matrix of n - k rows whose columns sum to zero, with any d - 1 of them independent.

    Take n columns greedily, and let p be minus their sum. If p is a combination of d - 2 or fewer,
    with coefficients a_j, multiply each of those by 1 + a_j and drop those that vanish. Otherwise
    append p. The paper takes 1 + a_j modulo q; here it is the field's sum, so any q will do.
    Without a dimension, k is the greatest that the theorem allows.

    >>> check_with_zero_sum(3, 1, 3, Field.of(3)).tolist()
    [[1, 0, 2], [0, 1, 2]]
    """
    if not 1 <= distance <= length:
        raise InputError(f"Theorem 3 needs 1 <= d <= n, but d = {distance} and n = {length}.")
    most = gilbert_varshamov_dimension(length, distance, field.order)
    dimension = most if dimension is None else dimension
    rows = length - dimension
    if not 1 <= dimension <= most:
        allowed = f"for k from 1 to {most}, not {dimension}" if most else "for no k"
        raise InputError(
            f"At n = {length}, d = {distance} and q = {field.order}, "
            f"condition (5) of Theorem 3 holds {allowed}."
        )
    if field.order**rows > table_limit(field.order):
        raise InputError(
            f"The construction keeps a table of q^(n - k) = {field.order}^{rows} vectors, "
            f"past the limit of {table_limit(field.order)}."
        )
    numbers, reach = greedy_columns(field, rows, distance - 1, length)
    space = Space(field, rows)
    columns = space.digits(numbers).T
    closing = field.negate(product(columns, np.ones((length, 1)), field))
    if reach.fewest[space.numbers(closing.T)[0]] == reach.strength:
        return np.hstack([columns, closing])
    factors = field.add(_shortest_combination(closing, columns, reach, field), 1)
    return field.multiply(columns, factors)[:, factors != 0]


def _shortest_combination(vector: Matrix, columns: Matrix, reach: Reach, field: Field) -> Matrix:
    """Take off one multiple of a column at a time, each time the one that leaves the fewest."""
    coefficients = np.zeros(columns.shape[1], dtype=field.dtype)
    multiples = np.hstack([field.multiply(columns, scalar) for scalar in range(field.order)])
    while vector.any():
        rests = field.subtract(vector, multiples)
        best = int(np.argmin(reach.fewest[Space(field, len(rests)).numbers(rests.T)]))
        scalar, place = divmod(best, columns.shape[1])
        coefficients[place], vector = scalar, rests[:, [best]]
    return coefficients
