"""A Reed-Solomon code: the values, at n distinct points, of the polynomials of degree below k."""

from functools import cached_property
from operator import index
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Field, Matrix, UnstatedOrder
from parityforge.algebra.linear import product
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.weights import RowSpace
from parityforge.constructions.code import Verdict
from parityforge.constructions.linear.algebraic_decoder import AlgebraicDecoder
from parityforge.constructions.linear.code import MAX_LENGTH, require_length
from parityforge.constructions.linear.decoder import Corrected
from parityforge.constructions.linear.description import notation
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.linear.systematic import SystematicCode
from parityforge.constructions.reed_solomon.decoding import ListDecoder
from parityforge.constructions.reed_solomon.interpolation import Algorithm
from parityforge.constructions.reed_solomon.lists import HardList, SoftList


class ReedSolomonCode(SystematicCode):
    """An [n, k, n - k + 1] code. A message is the first k symbols of its codeword.

    >>> code = reed_solomon(7, 2)
    >>> code.encode([1, 2]).words.tolist()
    [[1, 2, 4, 3, 6, 7, 5]]
    >>> [found] = code.list_decode([1, 2, 4, 0, 0, 0, 0], radius=4)
    >>> found.messages.tolist(), found.distances.tolist()
    ([[0, 0], [1, 2]], [3, 4])
    """

    family = "reed-solomon"

    def __init__(self, points: ArrayLike, dimension: int, field: Field | int) -> None:
        self.field, self.dimension = Field.of(field), index(dimension)
        self.points = self.field.array(points, "list of points")
        self.points.flags.writeable = False
        self.length = self.points.size
        require_length(self.length)
        if self.points.ndim != 1 or len(np.unique(self.points)) != self.length:
            raise InputError("The points of a Reed-Solomon code are a list of distinct elements.")
        if not 1 <= self.dimension <= self.length:
            raise InputError(
                f"The dimension must be 1 to the length {self.length}, not {self.dimension}."
            )
        self.redundancy = self.length - self.dimension
        self.information_set = np.arange(self.dimension)

    def definition(self) -> JsonObject:
        return {"dimension": self.dimension, "points": self.points.tolist()}

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        return cls(definition["points"], definition["dimension"], field)

    def _build_matrix(self, name: str) -> Matrix:
        """G holds the values of Lagrange's polynomials; H is a Vandermonde matrix, scaled."""
        field, k = self.field, self.dimension
        if name == "H":
            inverses = [-self._gap_logs(place).sum() for place in range(self.length)]
            return field.multiply(self._powers(self.redundancy), field.power_of_primitive(inverses))
        generator = np.eye(k, self.length, dtype=field.dtype)
        totals = np.array([self._gap_logs(place)[:k].sum() for place in range(self.length)])
        for place in range(k, self.length):
            logs = totals[place] - self._gap_logs(place)[:k] - totals[:k]
            generator[:, place] = field.power_of_primitive(logs)
        return generator

    def _row_space(self) -> RowSpace:
        generator = self.matrix("G")
        return RowSpace(generator, self.field, None, lambda: (self.redundancy + 1, generator[0]))

    def _gap_logs(self, place: int) -> NDArray[np.int64]:
        """The logarithms of one point less each point. Its own is a multiple of q - 1."""
        return self.field.log[self.field.subtract(self.points[place], self.points)]

    def _powers(self, count: int) -> Matrix:
        rows = np.ones((count, self.length), dtype=self.field.dtype)
        for power in range(1, count):
            rows[power] = self.field.multiply(rows[power - 1], self.points)
        return rows

    def check(self, time_limit: float | None = None) -> Verdict:
        """Any n - k columns of a scaled Vandermonde matrix on distinct points are independent."""
        generator, check, field = self.matrix("G"), self.matrix("H"), self.field
        sizes = {"length": self.length, "dimension": self.dimension, "redundancy": self.redundancy}
        if not check[:1].all() or not np.array_equal(
            field.multiply(check[:-1], self.points), check[1:]
        ):
            return Verdict(False, sizes, {"matrices": ["H"]}, "H is not a Vandermonde matrix.")
        systematic = np.array_equal(
            generator[:, : self.dimension], np.eye(self.dimension, dtype=bool)
        )
        if not systematic or product(generator, check.T, field).any():
            return Verdict(False, sizes, {"matrices": ["G", "H"]}, "H is not the dual of G.")
        sizes["distance"] = len(check) + 1
        if field.order == BYTE_ORDER and len(check):  # On disks: no fewer than k give another.
            sizes["repair_reads"] = self.dimension
        return Verdict(True, sizes)

    def __repr__(self) -> str:
        return notation(self, (self.redundancy + 1, self.redundancy + 1))

    def describe(self) -> str:
        title = f"Reed-Solomon [{self.length},{self.dimension}] code over {self.field}."
        shown = " ".join(map(str, self.points[:32].tolist()))
        return f"{title}\nPoints: {shown}{' ...' * (self.length > 32)}"

    def correct(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Corrected:
        """The codeword within 2 errors + erasures <= n - k of each word, if there is one."""
        received = self._words(words)
        return self._algebraic.correct(received, self._erasures(erasures, len(received)))

    def list_decode(
        self,
        words: ArrayLike,
        erasures: ArrayLike | None = None,
        *,
        radius: int | None = None,
        multiplicity: int | None = None,
        interpolation: Algorithm = "adaptive",
    ) -> list[HardList]:
        """For each word, every codeword within a radius of it, nearest first (Guruswami-Sudan).

        A radius alone takes the least multiplicity that reaches it, and a multiplicity alone the
        greatest radius. With neither, the radius is the greatest that a cost of 2,000 allows.
        """
        received = self._words(words)
        decoder = ListDecoder(self._evaluation, self.field, interpolation)
        pairs = zip(received, self._erasures(erasures, len(received)), strict=True)
        return [decoder.hard(word, ~erased, multiplicity, radius) for word, erased in pairs]

    def soft_decode(
        self,
        reliabilities: ArrayLike,
        *,
        cost: int | None = None,
        interpolation: Algorithm = "adaptive",
    ) -> SoftList:
        """The likely codewords, given each symbol's chance at each position (Koetter-Vardy).

        ``reliabilities`` is n by q. ``cost`` limits the worst-case cost, by default to 2,000.
        """
        return ListDecoder(self._evaluation, self.field, interpolation).soft(reliabilities, cost)

    @property
    def locators(self) -> Locators | None:
        """The points, with the first row of H as their multipliers. None if there are no checks."""
        check = self.matrix("H")
        return Locators(self.field, self.points, check[0], len(check) + 1) if len(check) else None

    @cached_property
    def _evaluation(self) -> Matrix:
        return self._powers(self.dimension)

    @cached_property
    def _algebraic(self) -> AlgebraicDecoder:
        distance = self.redundancy + 1
        return AlgebraicDecoder(self.matrix("H"), self.points, distance, self.field, self.field)


def usual_order(length: int) -> int:
    """The least power of 2 that has so many elements."""
    return max(2, 1 << (length - 1).bit_length())


def reed_solomon(
    length: Annotated[int, f"The length n, at most the field's order and {MAX_LENGTH}."],
    dimension: Annotated[int, "The number of data symbols, k."],
    field: Annotated[
        int | None, "The order q of the field. Default: the least power of 2 that is n or more."
    ] = None,
    points: Annotated[
        tuple[int, ...] | None,
        "The n points. Default: the powers of the primitive element from 1 on, then 0.",
    ] = None,
) -> ReedSolomonCode:
    """The Reed-Solomon code, whose distance is n - k + 1.

    >>> reed_solomon(31, 15).check().parameters
    {'length': 31, 'dimension': 15, 'redundancy': 16, 'distance': 17}
    """
    length = index(length)
    require_length(length)
    alphabet = Field.for_arrays(
        UnstatedOrder(usual_order(length)) if field is None else field, points
    )
    if length > alphabet.order:
        raise InputError(
            f"A Reed-Solomon code needs n distinct points, but {alphabet} has fewer than {length}."
        )
    if points is not None and len(points) != length:
        raise InputError(f"A code of length {length} needs {length} points, not {len(points)}.")
    usual = np.append(alphabet.exp[: alphabet.order - 1], 0)[:length]
    return ReedSolomonCode(usual if points is None else points, dimension, alphabet)
