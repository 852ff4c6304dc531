"""The kinds of error in a binary word. No kind holds the empty error. This loads no NumPy."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import comb
from typing import TypeAlias

from parityforge.base.wording import counted


@dataclass(frozen=True)
class Symbols:
    """Any errors in exactly ``count`` symbols. Cells 0 to ``bits`` - 1 are the first symbol.

    The last symbol may be short. Random errors are those in symbols of one bit.

    >>> Symbols(1, 2).size(72), Symbols(4, 1).size(73), str(Symbols(4, 2))
    (2556, 271, '2 symbols of 4 bits')
    """

    bits: int
    count: int

    def size(self, length: int) -> int:
        """The number of such errors in a word."""
        whole, rest = divmod(length, self.bits)
        values: int = 2**self.bits - 1
        with_short: int = comb(whole, self.count - 1) * (2**rest - 1)
        return int(values ** (self.count - 1) * (comb(whole, self.count) * values + with_short))

    @property
    def heaviest(self) -> int:
        """The most wrong cells."""
        return self.bits * self.count

    def __str__(self) -> str:
        if self.bits == 1:
            return counted(self.count, "error")
        return f"{counted(self.count, 'symbol')} of {self.bits} bits"


@dataclass(frozen=True)
class Burst:
    """Any errors within ``span`` neighbouring cells. A word does not wrap round.

    >>> Burst(3).size(73)
    287
    """

    span: int

    def size(self, length: int) -> int:
        """The number of such errors in a word."""
        span = min(self.span, length)
        return int((length - span + 2) * 2 ** (span - 1) - 1)

    @property
    def heaviest(self) -> int:
        """The most wrong cells."""
        return self.span

    def __str__(self) -> str:
        return f"burst of {self.span}"


@dataclass(frozen=True)
class Shape:
    """One pattern, such as ``1101``, first cell first, at every place in the word."""

    pattern: str

    @property
    def offsets(self) -> list[int]:
        """The wrong cells, counted from the first."""
        return [place for place, bit in enumerate(self.pattern) if bit == "1"]

    def size(self, length: int) -> int:
        """The number of such errors in a word."""
        return max(0, length - len(self.pattern) + 1)

    @property
    def heaviest(self) -> int:
        """The wrong cells."""
        return len(self.offsets)

    def __str__(self) -> str:
        return f"shape {self.pattern}"


Kind: TypeAlias = Symbols | Burst | Shape


def total_size(kinds: Iterable[Kind], length: int) -> int:
    """The errors of these kinds. One that is of several kinds is counted for each."""
    return sum(kind.size(length) for kind in kinds)
