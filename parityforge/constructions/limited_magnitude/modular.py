"""Constructions 2.1 and 2.1A of Cassuto 2008: the words whose residues are a codeword."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from parityforge.algebra.linear import product
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.base.content import Json
from parityforge.base.errors import InputError
from parityforge.checkers.weights import weight_distribution
from parityforge.constructions.code import Verdict
from parityforge.constructions.limited_magnitude.base_code import BaseCode
from parityforge.constructions.limited_magnitude.bounds import size_bounds, size_from_weights
from parityforge.constructions.limited_magnitude.code import Integers, LimitedMagnitudeCode
from parityforge.constructions.limited_magnitude.error_table import error_table, has_table

_MOST_ENUMERATED = 24
"""The weights of a binary code are counted if it or its dual has at most this dimension."""


class ModularCode(LimitedMagnitudeCode):
    """The words that are, modulo the order q' of its field, a codeword of ``base``.

    A message is the base code's k symbols, then for each cell a symbol below q // q', unless that
    is 1. If q' does not divide q, the top q mod q' levels are never written.
    """

    variant = "modular"

    def __init__(self, base: BaseCode, levels: int, magnitude: int) -> None:
        super().__init__(base, levels, magnitude)
        if not levels > self.field.order > magnitude:
            raise InputError(
                f"Constructions 2.1 and 2.1A need q > q' > l, but q = {levels}, "
                f"q' = {self.field.order} and l = {magnitude}."
            )
        if not self.message_radices:
            raise InputError("Over the zero code, the encoder needs q >= 2q' to have two messages.")

    @property
    def construction(self) -> str:
        return "Construction 2.1A" if self.field.order > self.magnitude + 1 else "Construction 2.1"

    @property
    def message_radices(self) -> tuple[int, ...]:
        quotients = self.levels // self.field.order
        return (self.field.order,) * self.base.dimension + (quotients,) * self.length * (
            quotients > 1
        )

    def _write(self, messages: Integers) -> Integers:
        residues, quotients = np.hsplit(messages, [self.base.dimension])
        return self.base.encode(residues) + (
            self.field.order * quotients if quotients.shape[1] else 0
        )

    def _read(self, words: Integers) -> Integers:
        modulus = self.field.order
        if self._table:
            syndromes = product(words % modulus, self.base.check.T, self.field)
            rises = self._table.look_up(syndromes)[0]
        else:
            rises = (words - self.base.correct(words % modulus)) % modulus
        quotients, residues = np.divmod(words - rises, modulus)
        symbols = np.hstack([residues[:, self.base.information], quotients])
        return symbols[:, : len(self.message_radices)]

    def _prove(self, time_limit: float | None) -> Verdict:
        if self._table is None:
            proof = super()._prove(time_limit)
            if not proof.valid and self.field.order > self.magnitude + 1:
                note = "A weaker base code is accepted only in a prime field, up to 2^20 errors."
                proof = replace(proof, reason=f"{proof.reason} {note}")
        elif (clash := self._table.clash()) is None:
            proof = Verdict(True, {"errors": self.errors})
        else:
            reason = (
                f"Construction 2.1A needs a base code that corrects t = {self.errors} errors of "
                f"magnitude {self.magnitude} with wrap-around, but two have the same syndrome."
            )
            return Verdict(False, {}, {"errors": clash.tolist()}, reason)
        return replace(proof, parameters=proof.parameters | {"size": self._size()})

    def _layout(self) -> str:
        return f"Modulo {self.field.order}, each word is a codeword of that code."

    @cached_property
    def _table(self) -> SyndromeTable | None:
        arguments = self.base.check, self.field, self.magnitude, self.errors
        return error_table(*arguments) if has_table(*arguments) else None

    def _size(self) -> Json:
        """The number of all words with such residues, whether or not the encoder writes them."""
        modulus, dimension = self.field.order, self.base.dimension
        lower, upper = size_bounds(modulus**dimension, self.length, self.levels, modulus)
        if lower == upper or dimension == 0:
            return upper
        if modulus == 2 and min(dimension, self.length - dimension) <= _MOST_ENUMERATED:
            return size_from_weights(weight_distribution(self.matrix("G"), self.field), self.levels)
        return {"lower": lower, "upper": upper}
