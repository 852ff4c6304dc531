"""The errors that a binary word must correct, and those that it must detect.

The checker, the search, the decoders and the exports all take this one value. It loads no NumPy.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from math import comb
from operator import index
from typing import Any, Self, TypeAlias

from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.faults.kinds import Burst, Kind, Shape, Symbols, total_size

MOST_CORRECTED, MOST_DETECTED = 2**20, 2**24
"""The errors that the checker tabulates, and those that it looks up in that table."""
MOST_SYMBOL_SETS = 2**20
LONGEST = 64
"""The limit on a burst, a symbol, a shape, and a number of symbols."""

Shapes: TypeAlias = str | Iterable[str | int] | None
"""Patterns such as ``"101,1001"`` or ``("101", "1001")``."""

_RANDOM = ("correct", "detect", "adjacent")


@dataclass(frozen=True)
class FaultModel:
    """Random errors, bursts, symbols and shapes, in any mix. `asked` fills in the usual defaults.

    An error that is detected is flagged or corrected, and never gives wrong data unnoticed. What
    one field implies of another is filled in, so that two spellings of a model are equal.

    >>> chipkill = FaultModel(symbol_bits=4, correct_symbols=1, detect_symbols=2)
    >>> chipkill.correct, chipkill.detect
    (1, 2)
    """

    correct: int = 0
    """Any so many errors are corrected."""
    detect: int = 0
    """Any so many errors are detected."""
    adjacent: int = 0
    """Up to so many adjacent errors are corrected. Without a burst, symbol or shape this is a
    `DecodingPromise`, whose ``detect`` excepts errors with the syndrome of adjacent ones."""
    burst: int = 0
    """Any errors within so many neighbouring cells are corrected."""
    symbol_bits: int = 0
    """Cells 0 to ``symbol_bits`` - 1 are a symbol, and so on. The last may be short."""
    correct_symbols: int = 0
    detect_symbols: int = 0
    correct_shapes: tuple[str, ...] = ()
    """Each of these patterns, first cell first, is corrected at every place in the word."""
    detect_shapes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._require_sense()
        bits, fixed = self.symbol_bits, self.correct_symbols
        seen = max(fixed, self.detect_symbols)
        shapes, others = read_shapes(self.correct_shapes), read_shapes(self.detect_shapes)
        correct = max(self.correct, fixed, int(self.burst > 0 or "1" in shapes))
        detect, adjacent = max(self.detect, correct, seen, int("1" in others)), self.adjacent
        if self.burst or bits or shapes or others:
            shapes = read_shapes([*shapes, *("1" * run for run in range(1, adjacent + 1))])
            adjacent = 0
        burst = self.burst if self.burst > correct else 0
        shapes = tuple(s for s in shapes if s.count("1") > correct and len(s) > burst)
        others = tuple(s for s in others if s.count("1") > detect and len(s) > burst)
        if bits == 1 or bits * seen <= correct or (not fixed and bits * seen <= detect):
            bits = fixed = seen = 0
        others = tuple(shape for shape in others if shape not in shapes)
        values = correct, detect, max(correct, adjacent), burst, bits, fixed, seen, shapes, others
        for field, value in zip(fields(self), values, strict=True):
            object.__setattr__(self, field.name, value)

    def _require_sense(self) -> None:
        for field in fields(self)[:-2]:
            value, name = index(getattr(self, field.name)), field.name.replace("_", " ")
            object.__setattr__(self, field.name, value)  # A NumPy integer becomes a plain one.
            if value < 0:
                raise InputError(f"A fault model's {name} cannot be {value}.")
            is_random = field.name == "detect" or (field.name in _RANDOM and value <= self.correct)
            if value > LONGEST and not is_random:
                raise InputError(f"A fault model's {name} is at most {LONGEST}, not {value}.")
        has_count = self.correct_symbols or self.detect_symbols
        if has_count and not self.symbol_bits:
            raise InputError("Symbols to correct or detect need a size: give --symbol-bits.")
        if self.symbol_bits and not has_count:
            raise InputError(
                f"Say what to do with symbols of {self.symbol_bits} bits: "
                "give --correct-symbols, --detect-symbols or both."
            )

    @classmethod
    def asked(
        cls,
        correct: int = 1,
        detect: int | None = None,
        adjacent: int | None = None,
        *,
        burst: int | None = None,
        symbol_bits: int | None = None,
        correct_symbols: int | None = None,
        detect_symbols: int | None = None,
        correct_shapes: Shapes = None,
        detect_shapes: Shapes = None,
    ) -> Self:
        """With the defaults of the command line.

        One error more is detected than is corrected, unless a burst, symbol or shape is corrected.

        >>> FaultModel.asked(burst=3).detect, FaultModel.asked(detect_shapes="111").detect
        (1, 2)
        """
        shapes, others = read_shapes(correct_shapes), read_shapes(detect_shapes)
        if detect is not None and detect < correct:
            raise InputError(
                f"A code that corrects {correct} errors detects them too: "
                f"--detect cannot be {detect}."
            )
        if detect_symbols is not None and detect_symbols < (correct_symbols or 0):
            raise InputError(
                f"A code that corrects {correct_symbols} symbols detects them too: "
                f"--detect-symbols cannot be {detect_symbols}."
            )
        if detect is None:
            runs_are_shapes = (adjacent or 0) > correct and (symbol_bits or others)
            corrects_more = burst or correct_symbols or shapes or runs_are_shapes
            detect = correct if corrects_more else correct + 1
        sizes = [size or 0 for size in (burst, symbol_bits, correct_symbols, detect_symbols)]
        span, bits, fixed, seen = sizes
        return cls(correct, detect, adjacent or 0, span, bits, fixed, seen, shapes, others)

    @classmethod
    def from_json(cls, stored: Json) -> Self | None:
        """The inverse of `to_json`; None for None."""
        if stored is None:
            return None
        known = {field.name for field in fields(cls)}
        for name in sorted(set(stored) - known)[:1]:
            raise InputError(f"A fault model has no part {name!r}.")
        return cls(**{name: stored[name] for name in (*_RANDOM, *stored)})

    def to_json(self) -> JsonObject:
        """The model as a code's definition stores it: only the fields that are in use."""
        values: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(self)}
        return {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in values.items()
            if value or name in _RANDOM
        }

    @property
    def _is_plain(self) -> bool:
        """Whether it has only random and adjacent errors, as a `DecodingPromise` does."""
        return not (self.burst or self.symbol_bits or self.correct_shapes or self.detect_shapes)

    @property
    def _has_runs(self) -> bool:
        """Whether it is a plain model that corrects more adjacent errors than random ones."""
        return self.adjacent > self.correct

    @property
    def distance(self) -> int:
        """The minimum distance that a code needs for the model's random errors."""
        return self.correct + self.detect + 1

    @property
    def _first_unsafe_weight(self) -> int:
        """The fewest random errors that may give wrong data unnoticed."""
        return (self.correct if self._has_runs else self.detect) + 1

    @property
    def _corrected(self) -> tuple[Kind, ...]:
        """The kinds of error that are corrected. They may overlap.

        >>> [str(kind) for kind in FaultModel(symbol_bits=4, correct_symbols=1)._corrected]
        ['1 error', '1 symbol of 4 bits']
        """
        return (*(Symbols(1, weight) for weight in range(1, self.correct + 1)), *self._clustered)

    @property
    def _clustered(self) -> tuple[Kind, ...]:
        """The bursts, symbols, adjacent errors and shapes that are corrected."""
        runs = ["1" * run for run in range(self.correct + 1, self.adjacent + 1)]
        return (
            *([Burst(self.burst)] if self.burst else []),
            *(Symbols(self.symbol_bits, count + 1) for count in range(self.correct_symbols)),
            *map(Shape, (*runs, *self.correct_shapes)),
        )

    @property
    def _detected(self) -> tuple[Kind, ...]:
        """The further kinds that are sure to be flagged, where they are not corrected."""
        weights = range(0) if self._has_runs else range(self.correct + 1, self.detect + 1)
        counts = range(self.correct_symbols + 1, self.detect_symbols + 1)
        return (
            *(Symbols(1, weight) for weight in weights),
            *(Symbols(self.symbol_bits, count) for count in counts),
            *map(Shape, self.detect_shapes),
        )


def is_checked_by_rank(model: FaultModel, length: int) -> bool:
    """Whether the model has only symbol errors, and few enough sets of symbols to rank each."""
    bits, fixed, seen = model.symbol_bits, model.correct_symbols, model.detect_symbols
    is_pure = bits > 0 and model == FaultModel(0, 0, 0, 0, bits, fixed, seen)
    return is_pure and comb(-(-length // bits), fixed + seen) <= MOST_SYMBOL_SETS


def require_checkable(model: FaultModel, length: int) -> None:
    """Refuse a model that cannot be checked and decoded in a word of this length."""
    if model._is_plain:  # The distance decides.
        return
    if model.distance > length:
        raise InputError(
            f"A word of {length} cells cannot promise to correct {model.correct} errors "
            f"and detect {model.detect}."
        )
    _require_few(model._corrected, length, "correct", MOST_CORRECTED)
    if not is_checked_by_rank(model, length):
        require_listable(model, length)


def require_listable(model: FaultModel, length: int) -> None:
    """Refuse a model with too many errors to detect for the checker to list them."""
    _require_few(model._detected, length, "detect", MOST_DETECTED)


def _require_few(kinds: Iterable[Kind], length: int, verb: str, most: int) -> None:
    if (size := total_size(kinds, length)) > most:
        many = f"up to {size:,}" if size < 10**15 else f"over 10^{len(str(size)) - 1}"
        raise InputError(
            f"This fault model is too large to check: in {length:,} cells it has "
            f"{many} errors to {verb}, and the limit is {most:,}."
        )


def read_shapes(shapes: Shapes) -> tuple[str, ...]:
    """The distinct patterns, shortest first, without the zeros at their ends.

    >>> read_shapes("1001, 101,0110")
    ('11', '101', '1001')
    """
    texts = shapes.replace(",", " ").split() if isinstance(shapes, str) else map(str, shapes or ())
    found = set()
    for text in texts:
        if not re.fullmatch("[01]*1[01]*", text) or len(text.strip("0")) > LONGEST:
            raise InputError(
                f"A shape is up to {LONGEST} ones and zeros with a one among them, "
                f"such as 1001, not {text!r}."
            )
        found.add(text.strip("0"))
    return tuple(sorted(found, key=lambda shape: (len(shape), shape)))
