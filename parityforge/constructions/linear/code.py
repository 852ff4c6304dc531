"""A linear code over any finite field."""

import hashlib
from functools import cached_property
from math import gcd, inf
from operator import index
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.cosets import longest_run
from parityforge.algebra.field import DEFAULT_ORDER, Field, Matrix
from parityforge.algebra.linear import independent_rows, null_space, product, rank, row_reduce
from parityforge.algebra.polynomials import (
    cycle_polynomial,
    divide,
    shifts,
    trim,
    zeros_of,
)
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.distance.minimum import Distance, minimum_distance
from parityforge.checkers.weights import RowSpace, user_matrix, weight_distribution
from parityforge.constructions.code import Verdict
from parityforge.constructions.linear.data_cells import generator_on, require_cells
from parityforge.constructions.linear.decoding_promise import (
    DecodingPromise,
    fitting_model,
    promise_json,
)
from parityforge.constructions.linear.description import description, notation
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.figures import Figures
from parityforge.constructions.linear.locators import Locators, bch_locators
from parityforge.constructions.linear.modifications import Modifiable

MAX_LENGTH = 8192
_DECODER_EFFORT = 2.0
_GLANCE_EFFORT, _GLANCE_LENGTH = 0.05, 256


def require_length(length: int) -> None:
    """Refuse a length outside the limits."""
    if not 1 <= length <= MAX_LENGTH:
        raise InputError(f"A linear code's length must be 1 to {MAX_LENGTH}, not {length}.")


class LinearCode(Modifiable):
    """An [n, k] code, made by `from_generator`, `from_check` or `from_polynomial`.

    The codewords and the data cells fix the id and the encoder, however the code was given. G is
    the identity on the data cells, ``information_set``. By default they are the first cells that
    can hold the data, so that G is in reduced echelon form. A check matrix that was given stays H,
    less its dependent rows.

    >>> code = LinearCode.from_polynomial([1, 1, 0, 1], 7)
    >>> code.encode([1, 0, 1, 1]).words.tolist()
    [[1, 0, 1, 1, 1, 0, 0]]
    >>> code.decode([1, 1, 1, 1, 1, 0, 0]).messages.tolist()
    [[1, 0, 1, 1]]
    """

    family = "linear"
    matrix_figures = ("ones", "heaviest_row", "default_miscorrection")
    _claimed: Locators | None = None
    _moved_generator: Matrix | None = None
    """G, if the data cells are not the default ones."""
    _weighed: Distance | None = None
    """The closest bounds on the distance that have been worked out."""

    def __init__(self, reduced: Matrix, check: Matrix, field: Field, given: str) -> None:
        self.field, self._generator, self._check, self._given = field, reduced, check, given
        self.dimension, self.length = reduced.shape
        self.redundancy = self.length - self.dimension
        if not self.dimension:
            raise InputError("This code holds only the zero word: it has no message or distance.")
        self.information_set = (reduced != 0).argmax(axis=1)

    @classmethod
    def from_generator(cls, matrix: ArrayLike, field: Field | int = DEFAULT_ORDER) -> Self:
        """The row space of a matrix. Its rows may be dependent."""
        field = Field.for_arrays(field, matrix)
        rows = user_matrix(matrix, field, "generator matrix")
        require_length(rows.shape[1])
        reduced = row_reduce(rows, field)[0]
        check = null_space(reduced, field)
        return cls(reduced, check, field, "check" if 0 < len(check) < len(reduced) else "generator")

    @classmethod
    def from_check(
        cls,
        matrix: ArrayLike,
        field: Field | int = DEFAULT_ORDER,
        data_cells: ArrayLike | None = None,
    ) -> Self:
        """The words orthogonal to every row of a matrix. Its rows may be dependent.

        ``data_cells`` is as for `with_data_cells`.
        """
        field = Field.for_arrays(field, matrix)
        rows = user_matrix(matrix, field, "check matrix")
        require_length(rows.shape[1])
        check = rows[independent_rows(rows, field)]
        given = "check" if len(check) else "generator"
        return cls(_reduced_kernel(check, field), check, field, given).with_data_cells(data_cells)

    @classmethod
    def from_polynomial(
        cls, coefficients: ArrayLike, length: int, field: Field | int = DEFAULT_ORDER
    ) -> Self:
        """The cyclic code of a divisor of x^length - 1, given lowest degree first."""
        field, length = Field.for_arrays(field, coefficients), index(length)
        require_length(length)
        polynomial = field.array(coefficients, "generator polynomial")
        if polynomial.ndim != 1 or not polynomial.any():
            raise InputError("A generator polynomial is a list of coefficients, not all zero.")
        quotient, remainder = divide(cycle_polynomial(length, field), polynomial, field)
        if len(remainder):
            raise InputError(
                f"The generator polynomial does not divide x^{length} - 1 over {field}."
            )
        check = shifts(field.multiply(quotient[::-1], field.invert(quotient[-1])), length, field)
        return cls(_reduced_kernel(check, field), check, field, "polynomial")

    def with_locators(self, locators: Locators | None) -> Self:
        """The same code and id, with locators that `check` will hold against H."""
        code = type(self)(self._generator, self._check, self.field, self._given)
        code._claimed = locators and locators.require_fit(self.length, self.field)
        code._promise = self._promise
        code.information_set, code._moved_generator = self.information_set, self._moved_generator
        return code

    def with_data_cells(self, cells: ArrayLike | None) -> Self:
        """The same words, with symbol i of the message in cell ``cells[i]``.

        None gives the default cells. Any others make another encoder, and so another id.

        >>> code = LinearCode.from_polynomial([1, 1, 0, 1], 7).with_data_cells([3, 4, 5, 6])
        >>> code.encode([1, 0, 1, 1]).words.tolist()
        [[1, 0, 0, 1, 0, 1, 1]]
        """
        if cells is None and self._moved_generator is None:
            return self
        default = (self._generator != 0).argmax(axis=1)
        chosen = default if cells is None else require_cells(cells, self.dimension, self.length)
        code = self.with_locators(self._claimed)
        code.information_set, code._moved_generator = chosen, None
        if not np.array_equal(chosen, default):
            code._moved_generator = generator_on(chosen, self._check, self.field)
        return code

    def with_promise(self, promise: DecodingPromise | FaultModel | None) -> Self:
        """The code whose decoder keeps this promise, not the usual one. It has its own id."""
        if promise == self._promise:
            return self
        code = self.with_locators(self._claimed)
        code._promise = fitting_model(promise, self.redundancy, self.length, self.field)
        return code

    def definition(self) -> JsonObject:
        hints = {"locators": self._claimed.to_json()} if self._claimed else {}
        hints |= promise_json(self._promise) | self._cells_json()
        if self._given == "polynomial" and self.polynomial is not None:
            return {"length": self.length, "polynomial": self.polynomial.tolist()} | hints
        rows = self._check if self._given == "check" else self._generator
        return {self._given: rows.tolist()} | hints

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        if "polynomial" in definition:
            code = cls.from_polynomial(definition["polynomial"], definition["length"], field)
        elif "check" in definition:
            code = cls.from_check(definition["check"], field)
        else:
            code = cls.from_generator(definition["generator"], field)
        code = code.with_data_cells(definition.get("data_cells"))
        code = code.with_promise(FaultModel.from_json(definition.get("promise")))
        return code.with_locators(Locators.from_json(definition.get("locators")))

    def _cells_json(self) -> JsonObject:
        """The default cells are in neither the definition nor the id."""
        if self._moved_generator is None:
            return {}
        return {"data_cells": self.information_set.tolist()}

    def _identity(self) -> Json:
        digest = hashlib.sha256(self._generator.astype("<u2").tobytes()).hexdigest()
        promise = list(promise_json(self._promise).values())
        if self._promise and self._promise.is_plain:
            promise = list(self.decoding_promise)
        return [self.length, digest, *promise, *self._cells_json().values()]

    def _build_matrix(self, name: str) -> Matrix:
        if name == "H":
            return self._check
        return self._generator if self._moved_generator is None else self._moved_generator

    @cached_property
    def polynomial(self) -> Matrix | None:
        """The monic generator polynomial, lowest degree first, if the code is cyclic."""
        for rows in (self._generator[-1:], self._generator):
            if product(np.roll(rows, 1, axis=1), self._check.T, self.field).any():
                return None
        lowest = trim(self._generator[-1, self.dimension - 1 :], self.field)
        return self.field.multiply(lowest, self.field.invert(lowest[-1]))

    @cached_property
    def _zeros(self) -> frozenset[int]:
        """The zeros of a cyclic code without repeated roots; none for any other code."""
        if gcd(self.length, self.field.order) != 1 or self.polynomial is None:
            return frozenset()
        return zeros_of(self.polynomial, self.length, self.field)

    @cached_property
    def locators(self) -> Locators | None:
        """Those that it was given, if they hold for H; or else those of a cyclic code's zeros."""
        if (claimed := self._claimed) is not None:
            return (
                claimed if claimed.hold_for(self._check, self.field, self._free_cells()) else None
            )
        return bch_locators(self._zeros, self.length, self.field) if self._zeros else None

    def distance(self, time_limit: float | None = None) -> Distance:
        """The minimum distance with a lightest word, or proven bounds at the time limit."""
        found, old = self._distance(self._known_distance(), time_limit, inf), self._weighed
        if old is None or found.upper - found.lower < old.upper - old.lower:
            self._weighed = found
        return found

    def __repr__(self) -> str:
        """With the distance as far as it is known, or as a moment's work shows it."""
        if self._weighed is None and self.length <= _GLANCE_LENGTH:
            self._weighed = self._distance(self._known_distance(), None, _GLANCE_EFFORT)
        known = self._weighed
        return notation(self, None if known is None else (known.lower, known.upper))

    def _distance(self, known: int, time_limit: float | None, effort: float) -> Distance:
        locators, outside = self._claimed and self.locators, self._excluded()
        if locators and (exact := locators.exact_distance(self._check, self.field, outside)):
            return exact
        return minimum_distance(
            self._generator,
            self.field,
            outside=outside,
            time_limit=time_limit,
            at_least=known,
            effort=effort,
        )

    def _known_distance(self) -> int:
        locators = self._claimed and self.locators
        return max(
            longest_run(self._zeros, self.length).size + 1, locators.distance if locators else 1
        )

    def _excluded(self) -> Matrix | None:
        """The words that do not count towards the distance."""
        return None

    def _free_cells(self) -> list[int]:
        return []

    def _row_space(self) -> RowSpace:
        def known() -> tuple[int, Matrix | None]:
            found = self.distance(time_limit=0)
            return found.lower, found.word

        return RowSpace(self._generator, self.field, self._excluded(), known)

    def weight_distribution(self) -> list[int]:
        """The number of codewords of each weight from 0 to the length."""
        return weight_distribution(self._generator, self.field)

    def check(self, time_limit: float | None = None) -> Verdict:
        generator, check = self.matrix("G"), self.matrix("H")
        parameters: JsonObject = {
            "length": self.length,
            "dimension": rank(generator, self.field),
            "redundancy": self.redundancy,
        }
        if (
            rank(check, self.field) != self.redundancy
            or product(generator, check.T, self.field).any()
        ):
            return Verdict(False, parameters, {"matrices": ["G", "H"]}, "H is not the dual of G.")
        if self._claimed and not self.locators:
            return Verdict(False, parameters, {"locators": "H"}, "The locators do not belong to H.")
        distance = self.distance(time_limit)
        parameters["distance"] = distance.to_json()
        if self.field.order > 2:
            return Verdict(True, parameters)
        return self._figures().verdict(parameters, distance, self._promise)

    def _figures(self) -> Figures:
        check, unread = self._check, np.delete(np.arange(self.length), self.information_set)
        return Figures(self.matrix("G"), check, check[:0], unread)

    def describe(self) -> str:
        return description(self, self.polynomial)

    @cached_property
    def decoding_distance(self) -> int:
        return self._distance(self._decodable_distance(), None, _DECODER_EFFORT).lower

    def _decodable_distance(self) -> int:
        return 1 if self._algebraic is None else self._algebraic.distance


def _reduced_kernel(check: Matrix, field: Field) -> Matrix:
    """The null space in reduced echelon form, which pivots from the right leave it in."""
    return np.ascontiguousarray(null_space(check[:, ::-1], field)[::-1, ::-1])
