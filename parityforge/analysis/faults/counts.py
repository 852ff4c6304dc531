"""The errors of each class that a word's exported decoder corrects, flags and lets through."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from parityforge.analysis.faults.probabilities import WordRates, word_rates
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.faults.kinds import Burst, Kind, Shape, Symbols, total_size
from parityforge.checkers.faults.outcomes import MOST_CHECKS, THOROUGH, OutcomeCounter, Outcomes
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.exported_decoder import lenient_counter, strict_counter
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.lenient import is_lenient
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.reed_solomon.binary_image import binary_check, symbol_model
from parityforge.constructions.reed_solomon.code import ReedSolomonCode

USUAL_SYMBOL_BITS, MOST_SYMBOL_BITS = 4, 20


class FaultClass(NamedTuple):
    """Exact counts. A silent error gives a wrong message and is not flagged."""

    name: str
    total: int
    corrected: int
    flagged: int
    silent: int


@dataclass(frozen=True)
class FaultCounts:
    """What `fault_counts` gives."""

    length: int
    """The bits of a word."""
    model: FaultModel
    symbol_bits: int
    is_strict: bool
    """Whether the decoder flags every syndrome that is not that of an error which it corrects."""
    has_strict: bool
    """Whether the Verilog decoder's parameter STRICT changes it."""
    classes: tuple[FaultClass, ...]
    uncounted: tuple[str, ...]
    """The classes that are too large to count."""
    rates: WordRates | None

    def to_json(self) -> JsonObject:
        """What ``--json`` prints."""
        return {
            "length": self.length,
            "promise": self.model.to_json(),
            "symbol_bits": self.symbol_bits,
            "strict": self.is_strict,
            "classes": [counts._asdict() for counts in self.classes],
            "uncounted": list(self.uncounted),
        } | (self.rates.to_json() if self.rates else {})


def is_countable(code: Code) -> bool:
    """Whether it is of a family and field that `fault_counts` takes."""
    if isinstance(code, ReedSolomonCode):
        return code.field.order % 2 == 0 and code.redundancy > 0
    return isinstance(code, LinearCode | PartitionedCode) and code.field.order == 2


def fault_counts(
    code: Code,
    symbol_bits: int | None = None,
    *,
    bit_error_rate: float | None = None,
    strict: bool = False,
    budget: int = THOROUGH,
) -> FaultCounts:
    """Count for the Verilog decoder with its defaults, or with ``strict`` for STRICT = 1.

    The decoders in C and Python are always strict. The symbols are by default the code's own, or
    else of 4 bits. A class is left out if it takes a table or list much longer than ``budget``.

    >>> from parityforge import hamming
    >>> fault_counts(hamming(3)).classes[1]
    FaultClass(name='2 errors', total=21, corrected=0, flagged=0, silent=21)
    """
    if symbol_bits is not None and not 1 <= symbol_bits <= MOST_SYMBOL_BITS:
        raise InputError(f"A symbol has 1 to {MOST_SYMBOL_BITS} bits here, not {symbol_bits}.")
    counter, model, length, has_strict = _decoder(code, strict, budget)
    bits = symbol_bits or model.symbol_bits or USUAL_SYMBOL_BITS
    rates = None if bit_error_rate is None else word_rates(counter, length, bit_error_rate)
    found = {name: counter.of_kind(kind) for name, kind in _kinds(model, bits, length)}
    found["random word"] = counter.of_every_word()
    for name, bit in (("all zeros", 0), ("all ones", 1)):
        found[name] = Outcomes.of(1, 0, int(not counter.flags(np.full(length, bit))))
    classes = tuple(FaultClass(name, *counts) for name, counts in found.items() if counts)
    uncounted = tuple(name for name, counts in found.items() if counts is None)
    is_strict = strict or not has_strict
    return FaultCounts(length, model, bits, is_strict, has_strict, classes, uncounted, rates)


def _decoder(code: Code, strict: bool, budget: int) -> tuple[OutcomeCounter, FaultModel, int, bool]:
    if not is_countable(code):
        raise InputError(
            "Faults are counted for a binary linear or partitioned code, or a Reed-Solomon code "
            f"over GF(2^m) with checks, and this is a {code.family} code over {code.field}."
        )
    check = code.matrix("H")
    if len(check) * code.field.degree > MOST_CHECKS:
        raise InputError(
            f"Faults are counted for at most {MOST_CHECKS} check bits, "
            f"and this code has {len(check) * code.field.degree:,}."
        )
    if isinstance(code, LinearCode | PartitionedCode):
        model = code.fault_model
    else:
        model = symbol_model(code.field.degree, len(check) + 1)
        check = binary_check(check, code.field)
    masking = code.matrix("G0") if isinstance(code, PartitionedCode) else check[:0]
    length, has_strict, counter = check.shape[1], is_lenient(check, model), None
    if has_strict and not strict:
        assert isinstance(code, LinearCode | PartitionedCode)
        counter = lenient_counter(check, masking, code._figures().unread, budget)
    counter = counter or strict_counter(check, masking, model, budget)
    if counter is None:
        raise InputError(
            f"This decoder corrects {total_size(model.corrected, length):,} errors, "
            "which are too many to tabulate and count with."
        )
    return counter, model, length, has_strict


def _kinds(model: FaultModel, bits: int, length: int) -> Iterator[tuple[str, Kind]]:
    """The usual classes, those of the model, and the first that are beyond it."""
    weights = range(1, max(4, model.detect + 1) + 1)
    spans = sorted({*range(2, max(4, model.burst + 1) + 1), 8})
    kinds: list[Kind] = [*(Symbols(1, weight) for weight in weights), *map(Burst, spans)]
    kinds += [kind for kind in model.clustered + model.detected if isinstance(kind, Shape)]
    for kind in kinds:
        if kind.size(length) and kind.heaviest <= length:
            yield str(kind), kind
    for count in range(1, max(2, model.detect_symbols + 1) + 1):
        if (kind := Symbols(bits, count)).size(length):
            yield f"{count} symbol" if count == 1 else f"{count} symbols", kind
