"""Finite fields as tables.

An element of GF(p^m) is galois's integer: its polynomial's coefficients read in base p, modulo the
Conway polynomial. galois supplies that polynomial once, and it is then kept on disk, because
importing galois takes seconds in every process.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.cache import keep, recall
from parityforge.algebra.field_order import split_field_order
from parityforge.algebra.galois_arrays import carried_field
from parityforge.algebra.integers import primitive_root
from parityforge.base.compiling import interruptibly
from parityforge.base.errors import InputError

Matrix: TypeAlias = NDArray[Any]
"""An array of field elements, of the field's ``dtype``."""


class UnstatedOrder(int):
    """A default order, which `Field.for_arrays` can tell from the same order given by a caller."""


DEFAULT_ORDER = UnstatedOrder(2)
"""The default of a ``field`` argument beside a user's array: GF(2), or the array's own field."""


@dataclass(frozen=True, repr=False)
class Field:
    """GF(q), from `Field.of`. Its operations take and return arrays, and broadcast.

    >>> field = Field.of(4)
    >>> field.multiply([1, 2, 3], 2).tolist(), field.add(2, 3).tolist()
    ([2, 3, 1], 1)
    """

    order: int
    characteristic: int
    degree: int
    polynomial: tuple[int, ...]
    """The Conway polynomial's coefficients, highest degree first."""

    @staticmethod
    def of(order: "int | Field") -> "Field":
        """The field with this many elements."""
        return order if isinstance(order, Field) else _field(int(order))

    @staticmethod
    def for_arrays(order: "int | Field", *arrays: object) -> "Field":
        """The field that a user named; if they named none, that of their galois arrays.

        The arrays are used together, so they must number the field's elements in the same way.
        """
        given = [array for array in arrays if array is not None and not _is_empty_list(array)]
        carried = [carried_field(array) for array in given]
        if isinstance(order, UnstatedOrder):
            order = max((own.order for own in carried if own), default=order)
        field = Field.of(order)
        polynomials = {
            own.polynomial if own else field.polynomial
            for own in carried
            if own is None or own.order == field.order
        }
        if field.degree > 1 and len(polynomials) > 1:
            raise InputError(
                f"These arrays do not have the same polynomial for {field}: "
                "make them all galois arrays of one field."
            )
        return field

    def __repr__(self) -> str:
        return f"GF({self.order})"

    @property
    def dtype(self) -> np.dtype[Any]:
        """The smallest unsigned type that holds an element."""
        return np.dtype(np.uint8 if self.order <= 256 else np.uint16)

    def array(self, values: ArrayLike, name: str = "matrix") -> Matrix:
        """A user's values as a fresh array of elements, or an `InputError` about ``name``.

        A galois array with another polynomial is carried into this field by an isomorphism.
        """
        images = self.images_of(values, name)
        array = integer_array(values, name)
        if array.size and not 0 <= array.min() <= array.max() < self.order:
            stray = array[(array < 0) | (array >= self.order)][0]
            raise InputError(f"The {name} holds {stray}, which is not an element of {self}.")
        return np.array(array if images is None else images[array], dtype=self.dtype, order="C")

    def images_of(self, values: object, name: str) -> Matrix | None:
        """`isomorphism` for a galois array with another polynomial; None for any other values.

        A galois array over another field is an `InputError`. The prime subfield is no other field:
        its elements have the same numbers here.
        """
        own = carried_field(values)
        if own is None or own.order == self.characteristic:
            return None
        if own.order != self.order:
            raise InputError(f"The {name} is a galois array over GF({own.order}), not {self}.")
        if own.polynomial == self.polynomial:
            return None
        return self.isomorphism(int(self.roots_of(own.polynomial)[0]))

    def roots_of(self, polynomial: Sequence[int]) -> Matrix:
        """The non-zero roots, by rising logarithm. The coefficients come highest degree first."""
        points = self.exp[: self.order - 1]
        values = np.zeros(len(points), dtype=self.dtype)
        for coefficient in polynomial:
            values = self.add(self.multiply(values, points), coefficient)
        return np.asarray(points[values == 0], self.dtype)

    def isomorphism(self, root: int) -> Matrix:
        """Our element for each number of a field that calls this root of its polynomial x."""
        p, numbers = self.characteristic, np.arange(self.order)
        images = np.zeros(self.order, dtype=self.dtype)
        for place in reversed(range(self.degree)):
            images = self.add(self.multiply(images, root), numbers // p**place % p)
        return images

    @cached_property
    def exp(self) -> NDArray[np.int64]:
        """Powers of the primitive element, laid out so that ``exp[log[a] + log[b]]`` is a * b."""
        p, cycle = self.characteristic, self.order - 1
        places = p ** np.arange(self.degree)
        digits = np.arange(self.order)[:, None] // places % p
        shifted = np.roll(digits, 1, axis=1)
        shifted[:, 0] = 0
        times_x = ((shifted - digits[:, -1:] * self.polynomial[:0:-1]) % p @ places).tolist()
        powers = [1]
        while len(powers) < cycle:
            powers.append(times_x[powers[-1]])
        return np.array(powers * 2 + [0] * (2 * cycle + 1), dtype=np.int64)

    @cached_property
    def log(self) -> NDArray[np.int64]:
        """Discrete logarithms. That of zero is 2(q - 1), where `exp` holds only zeros."""
        cycle = self.order - 1
        logarithms = np.full(self.order, 2 * cycle, dtype=np.int64)
        logarithms[self.exp[:cycle]] = np.arange(cycle)
        return logarithms

    def add(self, left: ArrayLike, right: ArrayLike) -> Matrix:
        """Sums."""
        a, b, p = np.asarray(left, np.int64), np.asarray(right, np.int64), self.characteristic
        if p == 2:
            return np.asarray(a ^ b, self.dtype)
        places = (p**power for power in range(self.degree))
        return np.asarray(sum((a // at + b // at) % p * at for at in places), self.dtype)

    def negate(self, values: ArrayLike) -> Matrix:
        """Additive inverses."""
        return self.multiply(values, self.characteristic - 1)

    def subtract(self, left: ArrayLike, right: ArrayLike) -> Matrix:
        """Differences."""
        return self.add(left, self.negate(right))

    def multiply(self, left: ArrayLike, right: ArrayLike) -> Matrix:
        """Products, entry by entry."""
        logarithms = self.log[np.asarray(left, np.intp)] + self.log[np.asarray(right, np.intp)]
        return np.asarray(self.exp[logarithms], self.dtype)

    def invert(self, values: ArrayLike) -> Matrix:
        """Multiplicative inverses."""
        if not np.all(values):
            raise ZeroDivisionError("zero has no inverse")
        return self.power_of_primitive(-self.log[np.asarray(values, np.intp)])

    def power_of_primitive(self, exponents: ArrayLike) -> Matrix:
        """The primitive element to any integer powers."""
        return np.asarray(self.exp[np.asarray(exponents, np.int64) % (self.order - 1)], self.dtype)


def _is_empty_list(values: object) -> bool:
    return isinstance(values, list | tuple) and not values


def integer_array(values: ArrayLike, name: str) -> NDArray[Any]:
    """A user's values as a rectangular array of whole numbers, or an `InputError`."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"The rows of the {name} differ in length.") from error
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind in "bf":
        exact = np.abs(array) < np.float64(2**53)
        if np.all(exact & (np.floor(array) == array)):
            return array.astype(np.int64)
    raise InputError(f"The {name} must hold whole numbers only.")


@cache
def _field(order: int) -> Field:
    characteristic, degree = split_field_order(order)
    return Field(order, characteristic, degree, _conway_polynomial(characteristic, degree))


def _conway_polynomial(characteristic: int, degree: int) -> tuple[int, ...]:
    if degree == 1:
        return (1, -primitive_root(characteristic) % characteristic)
    key = f"conway {characteristic} {degree}"
    if content := recall(key):
        return tuple(json.loads(content))

    def look_up() -> list[int]:
        import galois

        return list(galois.conway_poly(characteristic, degree).coeffs.tolist())

    coefficients = interruptibly(look_up)  # galois compiles the arithmetic of GF(p).
    keep(key, json.dumps(coefficients).encode())
    return tuple(coefficients)


BINARY = Field.of(2)
