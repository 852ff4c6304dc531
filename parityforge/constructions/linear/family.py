"""The linear family's entry in the registry."""

from parityforge.constructions.linear.classical import bch, hamming, repetition
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.polynomial import polynomial_code
from parityforge.constructions.registry import Family

FAMILY = Family(
    code=LinearCode,
    constructions={
        "hamming": hamming,
        "bch": bch,
        "polynomial": polynomial_code,
        "repetition": repetition,
    },
)
