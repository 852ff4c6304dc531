"""The counts of `fault_counts` as a table and sentences, for a terminal or a page."""

from collections.abc import Iterator
from math import log2

from parityforge.analysis.faults.counts import FaultCounts
from parityforge.constructions.figure import share_text

HEADINGS = ["class", "total", "corrected", "flagged", "silent", "share silent"]

_LONGEST_NUMBER = 10**15


def rows(found: FaultCounts) -> list[list[str]]:
    """One for each class."""
    return [
        [name, *map(_count_text, counts), _share(counts[-1], counts[0])]
        for name, *counts in found.classes
    ]


def _count_text(count: int) -> str:
    """Exactly, unless that takes too many digits.

    >>> _count_text(59640), _count_text(127 << 64), _count_text(3**50)
    ('59,640', '127 * 2^64', 'about 2^79.25')
    """
    if count < _LONGEST_NUMBER:
        return f"{count:,}"
    power = (count & -count).bit_length() - 1
    if (odd := count >> power) >= _LONGEST_NUMBER:
        return f"about 2^{log2(count):.2f}"
    return f"2^{power}" if odd == 1 else f"{odd:,} * 2^{power}"


def _share(part: int, whole: int) -> str:
    return share_text(
        part // whole if part in (0, whole) else min(max(part / whole, 1e-9), 1 - 1e-9)
    )


def decoder_text(found: FaultCounts) -> str:
    """Which decoder was counted."""
    if not found.has_strict:
        return "The counts are exact, and hold for the decoders in Verilog, C and Python."
    if found.is_strict:
        return "The counts are exact, for Verilog with STRICT = 1, and for C and Python."
    return (
        "The counts are exact, for the Verilog decoder with its defaults, which takes any odd "
        "number of errors for one. STRICT = 1 flags more, as the C and Python decoders do."
    )


def notes(found: FaultCounts) -> Iterator[str]:
    """What the table's words mean, and what it leaves out."""
    yield (
        "A silent error gives wrong data and is not flagged. A burst of L is any error within L "
        f"neighbouring cells. Symbols have {found.symbol_bits} bits, and begin at cell 0."
    )
    yield (
        "All zeros and all ones are what a dead word may read as, in place of other data. "
        "These two rows are for an export without inverted bits."
    )
    if found.uncounted:
        yield f"Too large to count: {', '.join(found.uncounted)}."
    if rates := found.rates:
        yield (
            f"At a bit error rate of {rates.bit_error_rate:g}, a word is corrected with "
            f"probability {rates.corrected}, flagged with {rates.flagged}, "
            f"and silently wrong with {rates.silent}."
        )
