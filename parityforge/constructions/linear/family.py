"""The family of linear codes."""

from typing import TYPE_CHECKING

from parityforge.constructions.family import Constructions
from parityforge.constructions.linear.word_family import DISTANCE_TABLE, WordFamily

if TYPE_CHECKING:
    from parityforge.constructions.code import Code


class _Linear(WordFamily):
    columns = ("field", "length", "dimension", "distance", "ones", "heaviest_row", "miscorrection")
    tables = (DISTANCE_TABLE,)

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.linear.code import LinearCode

        return LinearCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.linear import derived
        from parityforge.constructions.linear.classical import bch, hamming, repetition
        from parityforge.constructions.linear.polynomial import polynomial_code

        return {
            "hamming": hamming,
            "bch": bch,
            "repetition": repetition,
            "polynomial": polynomial_code,
            "dual": derived.dual,
            "extended": derived.extended,
            "shortened": derived.shortened,
            "punctured": derived.punctured,
        }


FAMILY = _Linear()
