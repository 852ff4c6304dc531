"""A code that masks partially stuck cells and corrects errors."""

from functools import cached_property
from math import prod
from operator import index
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from parityforge.algebra.elements import tables_of
from parityforge.algebra.field import BINARY, Field, Matrix
from parityforge.algebra.linear import null_space, product, row_reduce
from parityforge.algebra.space import Space
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.base.wording import count_text
from parityforge.constructions.code import Verdict
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoder import BoundedDecoder
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.linear.promise import quick_bound
from parityforge.constructions.partially_stuck import bounds
from parityforge.constructions.partially_stuck.check import check_matrices
from parityforge.constructions.partially_stuck.host import Host
from parityforge.constructions.partially_stuck.masking import (
    MAX_MASKING,
    add_best_mask,
    add_best_scalar,
    masking_rows,
)
from parityforge.constructions.radices import message_shape
from parityforge.constructions.word_code import Decoded, Encoded, WordCode


class PartiallyStuckCode(WordCode):
    """A (u, t)-PSMC: it keeps any u = ``stuck`` cells above level 0, and corrects t = ``errors``.

    Its words lie in the linear code ``base``, which holds the all-one word. With the binary matrix
    ``masking`` (H0, which leaves out the last cell) it is Construction 1 of Al Kim, Puchinger and
    Wachter-Zeh. Without, it is the all-one-vector code for u < q. G is [H0 | 0] over [G1 | 0] over
    the all-one word.

    A message has a symbol of GF(q) for each row of G1. Construction 1 adds one below q / 2 for each
    row of H0; the paper's m' is twice that. The all-one-vector code needs only u + 1 of the q
    multiples of the all-one word, so it adds one symbol below q // (u + 1), if that exceeds 1.
    """

    family = "partially-stuck"

    def __init__(
        self, base: LinearCode | Host, stuck: int, errors: int, masking: ArrayLike | None = None
    ) -> None:
        self._host = base if isinstance(base, Host) else Host(base)
        base = self._host.code
        self.base, self.field, self.length = base, base.field, base.length
        self.stuck, self.errors = index(stuck), index(errors)
        bounds.require_sizes(self.length, self.field.order, stuck, errors)
        if stuck == 0:
            raise InputError("The stuck cells must number at least 1: else use a linear code.")
        if masking is None:
            bounds.require_fewer_stuck_than_levels("The all-one-vector code", self.levels, stuck)
        else:
            bounds.require_binary_extension(self.levels)
        self._h0, self._h0_pivots = _reduced_masking(masking, self.length - 1)
        if masking is not None and not len(self._h0):
            raise InputError("Construction 1 needs an H0 of at least one non-zero row.")
        self.matrix_names = ("G", "H", "G1") if masking is None else ("G", "H", "G1", "H0")

        self._fixed = masking_rows(self._h0)
        outside = product(self._fixed, base.matrix("H").T, self.field)
        if outside.any():
            missing = "the all-one word" if outside[-1].any() else "the rows of [H0 | 0]"
            raise InputError(f"The linear code must contain {missing}, and it does not.")
        if self.messages < 2:
            raise InputError("The linear code is too small: masking would leave only one message.")

    @classmethod
    def from_matrices(
        cls, h0: ArrayLike, g1: ArrayLike, field: int | Field, stuck: int, errors: int
    ) -> Self:
        """Construction 1 from the paper's H0 and G1, each one column short of the length."""
        field = Field.of(field)
        masking, rest = BINARY.array(h0, "matrix H0"), field.array(g1, "matrix G1")
        if masking.ndim != 2 or rest.ndim != 2 or masking.shape[1] != rest.shape[1]:
            raise InputError("H0 and G1 must be matrices with the same number of columns.")
        generator = masking_rows(np.vstack([masking, rest]))
        return cls(LinearCode.from_generator(generator, field), stuck, errors, masking)

    def definition(self) -> JsonObject:
        rows = ["".join(map(str, row)) for row in self._h0.tolist()]
        promise = {"stuck": self.stuck, "errors": self.errors}
        return promise | self._host.definition() | {"masking": rows}

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        stuck, errors = definition["stuck"], definition["errors"]
        if type(stuck) is not int or type(errors) is not int:
            raise TypeError("the stuck cells and the errors must be whole numbers")
        rows = [[int(digit) for digit in row] for row in definition["masking"]]
        return cls(Host.from_definition(definition, field), stuck, errors, rows or None)

    def _identity(self) -> Json:
        return [self.stuck, self.errors, self.base.id, self._h0.tolist()]

    @property
    def masking(self) -> int:
        """l, the number of rows of H0."""
        return len(self._h0)

    @property
    def locators(self) -> Locators | None:
        """Those of the linear code that holds the words, if it has any."""
        return self._host.locators

    @property
    def message_radices(self) -> tuple[int, ...]:
        free = (self.levels,) * (self.base.dimension - self.masking - 1)
        spare = (self._choices,) if self._choices > 1 else ()
        return (*free, *(self.levels // 2,) * self.masking, *spare)

    @property
    def messages(self) -> int:
        """The number of messages."""
        return prod(self.message_radices)

    def encode(self, messages: ArrayLike, defects: ArrayLike | None = None) -> Encoded:
        """Algorithm 1. ``defects`` holds the lowest level that each cell can take, or -1.

        Any ``stuck`` cells at level 1 are masked. More cells, or higher levels, are masked where
        the encoder can; ``conflicts`` counts the cells that are left too low.
        """
        symbols = self._messages(messages)
        floors = self._defects(defects, len(symbols))
        free = len(self._g1[0])
        masked = 2 * symbols[:, free : free + self.masking]
        weights = np.hstack([masked, symbols[:, :free]])
        words = product(weights, self.matrix("G")[:-1], self.field).astype(np.int64)
        if self.masking:
            columns = Space(BINARY, self.masking).numbers(self._fixed[:-1].T)
            add_best_mask(words, floors, columns, self.levels)
        else:
            choice = symbols[:, free:].sum(axis=1)
            firsts, ends = self.first_scalars[choice], self.first_scalars[choice + 1]
            add_best_scalar(words, floors, firsts, ends, tables_of(self.field))
        conflicts = (words < floors).sum(axis=1)
        return Encoded(
            words.astype(self.field.dtype), conflicts, (conflicts == 0) | (not self.masking)
        )

    def decode(self, words: ArrayLike, erasures: ArrayLike | None = None) -> Decoded:
        """Algorithm 2. A word fails if it is corrected to one that the encoder never writes."""
        field, received = self.field, self._words(words)
        corrected, ok = self._decoder.correct(received, self._erasures(erasures, len(received)))
        scalars = corrected[:, -1:].astype(np.int64)
        shifted = field.subtract(corrected[:, :-1], scalars)
        masks = shifted[:, self._h0_pivots]
        free = field.subtract(shifted, product(masks, self._h0, field))[:, self._g1[1]]
        choices = np.searchsorted(self.first_scalars, scalars, side="right") - 1
        messages = np.hstack([free, masks // 2, choices])[:, : len(self.message_radices)]
        if self.masking:
            ok = ok & (scalars[:, 0] % 2 == 1)
        return Decoded(np.where(ok[:, None], messages, -1).astype(np.int64), ok)

    def check(self, time_limit: float | None = None) -> Verdict:
        dimension, at_least = len(self.matrix("G")), quick_bound(self._host.whole)
        sizes = {"length": self.length, "dimension": dimension, "masking": self.masking}
        sizes |= {"redundancy": self.length - dimension, "messages": self.messages}
        return check_matrices(self, sizes, self.stuck, self.errors, at_least, time_limit)

    def describe(self) -> str:
        scheme = (
            f"Construction 1 with l = {self.masking}" if self.masking else "All-one-vector code"
        )
        return (
            f"{scheme}, in a [{self.length}, {self.base.dimension}] code over {self.field}: "
            f"{count_text(self.messages, self.levels)} messages.\n"
            f"It is to mask u = {self.stuck} cells partially stuck at level 1, "
            f"and to correct t = {self.errors}.\n{message_shape(self.message_radices)}"
        )

    def _build_matrix(self, name: str) -> Matrix:
        if name == "G":
            return masking_rows(np.vstack([self._h0, self._g1[0]]))
        return {"H": self.base.matrix("H"), "G1": self._g1[0], "H0": self._h0}[name]

    @cached_property
    def _g1(self) -> tuple[Matrix, NDArray[np.int64]]:
        """G1 and its pivots: the codewords that are zero in the last cell and at H0's pivots."""
        generator = self.base.matrix("G")
        weights = null_space(generator[:, [*self._h0_pivots, -1]].T, self.field)
        return row_reduce(product(weights, generator[:, :-1], self.field), self.field)

    @cached_property
    def _decoder(self) -> Host | BoundedDecoder:
        if self._host.whole.decoding_distance > 2 * self.errors:
            return self._host
        return BoundedDecoder(self.base.matrix("H"), self.field, 2 * self.errors + 1)

    @property
    def _choices(self) -> int:
        """The number of values of the extra message symbol.

        Masking needs only u + 1 of the q multiples of the all-one word. So the multiples are split
        into ranges, and the choice of a range carries data.
        """
        return 1 if self.masking else self.levels // (self.stuck + 1)

    @property
    def first_scalars(self) -> NDArray[np.int64]:
        """The first multiple of the all-one word in each range of `_choices`, and then q."""
        return np.arange(self._choices + 1) * self.levels // self._choices


def _reduced_masking(masking: ArrayLike | None, columns: int) -> tuple[Matrix, NDArray[np.int64]]:
    rows = BINARY.array(np.zeros((0, columns)) if masking is None else masking, "matrix H0")
    if rows.ndim != 2 or rows.shape[1] != columns:
        raise InputError(f"H0 must be a matrix of {columns} columns, one fewer than the length.")
    reduced, pivots = row_reduce(rows)
    if len(reduced) > MAX_MASKING:
        raise InputError(f"H0 has rank {len(reduced)}, past the limit of {MAX_MASKING}.")
    return reduced, pivots
