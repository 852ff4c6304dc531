"""The chances of each outcome for a word whose bits fail independently, from the exact counts.

Each is a sum of positive terms, one for each weight, so a tiny one loses no precision.
"""

from decimal import Context, Decimal, localcontext
from math import comb
from typing import NamedTuple

from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.faults.outcomes import OutcomeCounter

LEAST_RATE = 1e-30

_NEGLIGIBLE = Decimal("1e-20")
_ARITHMETIC = Context(prec=40)
_FLOAT_DIGITS = Context(prec=15)


class Chance(NamedTuple):
    """Bounds on a probability. They are equal if every weight that matters was counted."""

    lower: Decimal
    upper: Decimal

    def to_json(self) -> Json:
        """A number, or else both bounds. One too small for a float is given as bounds too."""
        lower, upper = float(self.lower), float(self.upper)
        if self.upper and not upper:
            upper = 5e-324
        return lower if lower == upper else {"lower": lower, "upper": upper}

    def __str__(self) -> str:
        lower, upper = (f"{bound:.4g}" if bound else "0" for bound in self)
        return lower if lower == upper else f"between {lower} and {upper}"


class WordRates(NamedTuple):
    """For one read of one word. A word without errors is none of the three."""

    bit_error_rate: float
    corrected: Chance
    flagged: Chance
    silent: Chance

    def to_json(self) -> JsonObject:
        """Its part of what ``--json`` prints."""
        chances = {name: getattr(self, name).to_json() for name in self._fields[1:]}
        return {"bit_error_rate": self.bit_error_rate, "probabilities": chances}


def word_rates(counter: OutcomeCounter, length: int, rate: float) -> WordRates:
    """Add up the weights until the rest cannot matter, or cannot be counted."""
    if not LEAST_RATE <= rate <= 0.5:
        raise InputError(f"The bit error rate must be from {LEAST_RATE} to 0.5, not {rate}.")
    with localcontext(_ARITHMETIC):
        wrong = Decimal(repr(float(rate)))
        each = [wrong**weight * (1 - wrong) ** (length - weight) for weight in range(length + 1)]
        heavier = [Decimal(0)] * (length + 1)
        for weight in range(length, 0, -1):
            heavier[weight - 1] = heavier[weight] + comb(length, weight) * each[weight]
        sums, rest = [Decimal(0)] * 3, Decimal(1)
        for weight, (_, *counts) in enumerate(counter.by_weight()):
            if weight:
                sums = [s + count * each[weight] for s, count in zip(sums, counts, strict=True)]
            rest = heavier[weight]
            if rest <= _NEGLIGIBLE * min(sums):
                rest = Decimal(0)
                break
        bounds = [map(_FLOAT_DIGITS.plus, (part, min(part + rest, Decimal(1)))) for part in sums]
    return WordRates(rate, *(Chance(*pair) for pair in bounds))
