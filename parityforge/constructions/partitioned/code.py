"""The [n, k, l] partitioned linear block code (Heegard 1983, section II)."""

import time
from functools import cached_property
from operator import index

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.field import DEFAULT_ORDER, Field, Matrix
from parityforge.algebra.linear import independent_rows, null_space, product, rank, solve
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.distance.minimum import Distance
from parityforge.checkers.weights import RowSpace, user_matrix, weight_distribution
from parityforge.constructions.code import Verdict
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoding_promise import (
    DecodingPromise,
    fitting_model,
    promise_json,
)
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.figures import Figures
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.partitioned import spelling
from parityforge.constructions.partitioned.codec import PartitionedCodec
from parityforge.constructions.partitioned.guarantees import longest_burst, theorem_one
from parityforge.constructions.partitioned.polynomials import Polynomials
from parityforge.constructions.partitioned.shape import Shape, require_length
from parityforge.constructions.partitioned.systematic_form import after_identity, systematic_form
from parityforge.constructions.partitioned.whole_code import WholeCode

_LOCATOR_KEYS = ("locators", "masking_locators")


class PartitionedCode(PartitionedCodec):
    """A message w is stored as w G1 + d G0, with d chosen to suit the stuck cells.

    G0 generates C0, and both generate C. Make one with `from_generators` or `from_polynomials`.

    >>> code = PartitionedCode.from_polynomials(7, g=[1, 1, 0, 1], h0=[1, 1])
    >>> word = code.encode([1, 1, 0], defects=[-1, 1, -1, -1, -1, -1, -1]).words
    >>> word.tolist(), code.decode(word ^ [0, 0, 0, 1, 0, 0, 0]).messages.tolist()
    ([[0, 1, 0, 0, 0, 1, 1]], [[1, 1, 0]])
    """

    family = "partitioned"
    matrix_names = ("G1", "G0", "H", "G1_inverse")
    _claimed: tuple[Locators | None, Locators | None] = (None, None)
    _promise: FaultModel | None = None

    def __init__(
        self, g1: Matrix, g0: Matrix, field: Field, polynomials: Polynomials | None
    ) -> None:
        self.field, self._g1, self._g0, self._polynomials = field, g1, g0, polynomials
        self.length, self.dimension, self.masking = g1.shape[1], len(g1), len(g0)
        self.shape = Shape(self.length, self.dimension, self.masking)
        self.redundancy = self.shape.redundancy

    @staticmethod
    def from_generators(
        g1: ArrayLike, g0: ArrayLike, field: Field | int = DEFAULT_ORDER
    ) -> "PartitionedCode":
        """The code of these rows. In each matrix, rows that depend on earlier ones are dropped."""
        field = Field.for_arrays(field, g1, g0)
        message, masking = user_matrix(g1, field, "matrix G1"), field.array(g0, "matrix G0")
        length = require_length(message.shape[1])
        masking = user_matrix(masking if masking.size else message[:0], field, "matrix G0")
        if masking.shape[1] != length:
            raise InputError(f"G1 has {length} columns, but G0 has {masking.shape[1]}.")
        masking = masking[independent_rows(masking, field)]
        if after_identity(message) is None:
            message = message[independent_rows(message, field)]
        if not len(message):
            raise InputError("G1 has no non-zero row, so the code holds no message.")
        if rank(np.vstack([message, masking]), field) < len(message) + len(masking):
            raise InputError("G1 and G0 generate a common word, so two messages would be confused.")
        return PartitionedCode(message, masking, field, Polynomials.of(message, masking, field))

    @staticmethod
    def from_polynomials(
        length: int, g: ArrayLike, h0: ArrayLike, field: Field | int = DEFAULT_ORDER
    ) -> "PartitionedCode":
        """The partitioned cyclic code in which g generates C and h0 checks C0 (section III).

        Coefficients come lowest degree first.
        """
        field = Field.for_arrays(field, g, h0)
        polynomials = Polynomials.checked(require_length(index(length)), g, h0, field)
        return PartitionedCode(*polynomials.generators(), field, polynomials)

    def with_locators(
        self, locators: Locators | None, masking_locators: Locators | None = None
    ) -> "PartitionedCode":
        """The same code and id, with locators that `check` will hold against H and G0."""
        code = PartitionedCode(self._g1, self._g0, self.field, self._polynomials)
        code._claimed = locators, masking_locators
        for claimed in filter(None, code._claimed):
            claimed.require_fit(self.length, self.field)
        code._promise = self._promise
        return code

    def with_promise(self, promise: DecodingPromise | FaultModel | None) -> "PartitionedCode":
        """The code whose decoder keeps this promise, not the usual one. It has its own id."""
        code = self.with_locators(*self._claimed)
        code._promise = fitting_model(promise, self.redundancy, self.length, self.field)
        return code

    @property
    def locators(self) -> Locators | None:
        """Locators that are proven of H. They bound d1, and decode."""
        return self._whole.locators

    @property
    def masking_locators(self) -> Locators | None:
        """Locators that are proven of G0. They bound d0."""
        return self._whole.masking_locators

    def definition(self) -> JsonObject:
        claims = zip(_LOCATOR_KEYS, self._claimed, strict=True)
        hints = {key: claimed.to_json() for key, claimed in claims if claimed}
        hints |= promise_json(self._promise)
        if self._polynomials is not None:
            return self._identity() | hints
        g0 = {"G0": spelling.rows_to_text(self._g0, self.field)}
        return {"length": self.length} | spelling.message_to_text(self._g1, self.field) | g0 | hints

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> "PartitionedCode":
        length = require_length(index(definition["length"]))
        if "g" in definition:
            code = cls.from_polynomials(length, definition["g"], definition["h0"], field)
        else:
            g1 = spelling.message_from_text(definition, length, field)
            g0 = spelling.rows_from_text(definition["G0"], length, field)
            code = cls.from_generators(g1, g0, field)
        code = code.with_promise(FaultModel.from_json(definition.get("promise")))
        return code.with_locators(*(Locators.from_json(definition.get(k)) for k in _LOCATOR_KEYS))

    def _identity(self) -> JsonObject:
        promise = promise_json(self._promise)
        if (cyclic := self._polynomials) is not None:
            return {
                "length": self.length,
                "g": cyclic.g.tolist(),
                "h0": cyclic.h0.tolist(),
            } | promise
        g1, g0 = (spelling.rows_to_text(rows, self.field) for rows in (self._g1, self._g0))
        return {"length": self.length, "G1": g1, "G0": g0} | promise

    def _build_matrix(self, name: str) -> Matrix:
        if name in ("G1", "G0"):
            return self._g1 if name == "G1" else self._g0
        both = np.vstack([self._g1, self._g0])
        if name == "H":
            cyclic = self._polynomials
            return null_space(both, self.field) if cyclic is None else cyclic.check_matrix()
        inverse = solve(both, np.eye(len(both), self.dimension, dtype=self.field.dtype), self.field)
        assert inverse is not None, "the rows of G1 and G0 are independent"
        return np.ascontiguousarray(inverse.T)

    def systematic(self) -> "PartitionedCode":
        """An equivalent code with G1 = [I 0 P] and G0 = [R I Q]. Cells move only if they must."""
        g1, g0, cells = systematic_form(self._g1, self._g0, self.field)
        moved = (claimed and claimed.select(cells) for claimed in self._claimed)
        return self.from_generators(g1, g0, self.field).with_locators(*moved)

    def dual(self) -> "PartitionedCode":
        """The (l, r)-dual: the [n, k, r] code that masks with H and is checked by G0."""
        if self._polynomials is not None:
            return self.from_polynomials(self.length, *self._polynomials.of_dual(), self.field)
        dual = self.from_generators(self.matrix("G1_inverse"), self.matrix("H"), self.field)
        locators, masking_locators = self._claimed
        if locators and not locators.multipliers.all():  # A free cell is a useless one of the dual.
            return dual
        return dual.with_locators(masking_locators, locators)

    def linear(self) -> LinearCode:
        """The code C, with the same H. Without masking, it is this code."""
        code, locators = LinearCode.from_check(self.matrix("H"), self.field), self._claimed[0]
        return code.with_locators(locators) if locators and locators.multipliers.all() else code

    def d1(self, time_limit: float | None = None) -> Distance:
        """The least weight in C outside C0. It can exceed the distance of C."""
        return self._whole.distance(time_limit)

    def d0(self, time_limit: float | None = None) -> Distance:
        """The least number of dependent columns of G0."""
        return self._whole.masking_distance(time_limit)

    def _row_space(self) -> RowSpace:
        return self._whole._row_space()

    def weight_profiles(self) -> tuple[list[int], list[int]]:
        """The numbers of words of each weight in C, and in the dual of C0: the paper's A and B."""
        return (
            self._whole.weight_distribution(),
            weight_distribution(null_space(self._g0, self.field), self.field),
        )

    def longest_burst(self) -> int:
        """The most adjacent stuck cells that are masked wherever they lie, not wrapping round."""
        return longest_burst(self._g0, self.field) if self._polynomials is None else self.masking

    def check(self, time_limit: float | None = None) -> Verdict:
        """Test the four matrices against each other, and measure d1 and d0."""
        started = time.monotonic()
        parameters: JsonObject = self.shape._asdict() | {"redundancy": self.redundancy}
        both = np.vstack([self.matrix("G1"), self.matrix("G0")])
        readers = np.vstack([self.matrix("G1_inverse"), self.matrix("H")])
        expected = np.eye(len(both), self.dimension + self.redundancy, dtype=self.field.dtype)
        expected[self.dimension :] = 0
        if not np.array_equal(product(both, readers.T, self.field), expected) or any(
            rank(rows, self.field) < len(rows) for rows in (self._g0, self.matrix("H"))
        ):
            reason = "H and G1_inverse do not belong to G1 and G0."
            return Verdict(False, parameters, {"matrices": list(self.matrix_names)}, reason)
        for name, key, claimed in zip(("H", "G0"), _LOCATOR_KEYS, self._claimed, strict=True):
            if claimed and not getattr(self, key):
                reason = f"The locators do not belong to {name}."
                return Verdict(False, parameters, {"locators": name}, reason)
        d0 = self.d0(time_limit and time_limit / 2)
        d1 = self.d1(time_limit and max(0.0, started + time_limit - time.monotonic()))
        parameters |= {"d1": d1.to_json(), "d0": d0.to_json()}
        if d1.exact and d0.exact:
            used = 2 * self._promise.correct + 1 if self._promise else d1.lower
            parameters["defects_and_errors"] = [list(row) for row in theorem_one(used, d0.lower)]
        if self.field.order > 2:
            return Verdict(True, parameters)
        figures = self._figures()
        return figures.verdict(parameters, d1, self._promise, with_matrices=bool(self._promise))

    def _figures(self) -> Figures:
        unread = np.flatnonzero(~self.matrix("G1_inverse").any(axis=0))
        return Figures(np.vstack([self._g1, self._g0]), self.matrix("H"), self._g0, unread)

    def describe(self) -> str:
        title = f"Partitioned {self.shape} code over {self.field}."
        if self._polynomials is not None:
            return f"{title}\n{self._polynomials}"
        shown = {name: self.matrix(name) for name in ("G0", "H")}
        return f"{title}\n{spelling.draw(shown, self.field)}"

    @cached_property
    def _whole(self) -> WholeCode:
        whole = WholeCode.from_check(self.matrix("H"), self.field).with_locators(self._claimed[0])
        whole = whole.with_promise(self._promise)
        whole.masking, whole.claimed_for_masking = self._g0, self._claimed[1]
        return whole
