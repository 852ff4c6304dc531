"""The chance that an array loses data within a year, with rebuilds that take as long as they read.

It is a Markov chain on the number of failed disks, and unlike the thesis's chains it is in an
engineer's terms. Every working disk fails at the same constant rate. One disk is rebuilt at a time,
in an exponential time whose mean is the bytes read over the rebuild rate. A failure is survived
with the ratio of the new state's correctable fraction to the old one's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, log2, log10

import numpy as np

from parityforge.base.errors import InputError

HOURS_A_YEAR = 8760
AFR, DISK_TB, REBUILD_MB_PER_S = 0.01, 20.0, 100.0

MODEL = (
    "a Markov chain with independent failures, and one rebuild at a time, of exponential length. "
    "With one disk down a rebuild reads what the repair plan does, and with more, a full stripe"
)

_LEAST, _MOST = 1e-9, 1e9
_LEAST_CHANCE = 1e-300


@dataclass(frozen=True)
class Disks:
    """The disks of an array, and how fast they are rebuilt."""

    afr: float = AFR
    """The annual failure rate: the failures for each year that a disk works."""
    disk_tb: float = DISK_TB
    """The size of a disk, in 10^12 bytes."""
    rebuild_mb_per_s: float = REBUILD_MB_PER_S
    """What one repair may read from all its disks together, in 10^6 bytes a second."""

    def __post_init__(self) -> None:
        if not _LEAST <= self.afr <= 1:
            raise InputError(
                f"The annual failure rate is a fraction from {_LEAST:g} to 1, such as 0.01 for 1%, "
                f"not {self.afr:g}."
            )
        for name, value in (("disk size", self.disk_tb), ("rebuild rate", self.rebuild_mb_per_s)):
            if not _LEAST <= value <= _MOST:
                raise InputError(f"The {name} must be from {_LEAST:g} to {_MOST:g}, not {value:g}.")

    def rebuild_hours(self, reads: float) -> float:
        """The time to read so many whole disks, and at least to write one.

        >>> Disks(disk_tb=18, rebuild_mb_per_s=500).rebuild_hours(12)
        120.0
        """
        return max(reads, 1) * self.disk_tb * 1e6 / self.rebuild_mb_per_s / 3600


def annual_loss(
    length: int, correctable: Sequence[Fraction], reads: tuple[float, float], disks: Disks
) -> float:
    """The chance of a loss within a year that starts with every disk working.

    ``correctable`` has the fractions of the losses of 0, 1, 2, ... disks, and any larger loss is
    fatal. ``reads`` are the disks that a rebuild reads when one has failed, and when more have.
    """
    shares = [*correctable, Fraction(0)]
    lost = shares.index(Fraction(0))
    rates = np.zeros((lost + 1, lost + 1))
    for failed in range(lost):
        failure = (length - failed) * disks.afr
        survived = min(Fraction(1), shares[failed + 1] / shares[failed])
        rates[failed, failed + 1] += failure * float(survived)
        rates[failed, lost] += failure * float(1 - survived)
        if failed:
            rates[failed, failed - 1] = HOURS_A_YEAR / disks.rebuild_hours(reads[failed > 1])
    return max(_LEAST_CHANCE, float(_after_a_year(rates)[0, lost]))


def nines(chance: float) -> int:
    """The nines with which the chance of no loss begins.

    >>> nines(2e-11)
    10
    """
    return floor(-log10(chance))


def _after_a_year(rates: np.ndarray) -> np.ndarray:
    """The chance of each state from each, by uniformisation over a short step and then squaring.

    No term is negative, so a chance of 1e-40 keeps its digits. In SciPy's ``expm`` the error is
    relative to the largest entry.
    """
    leaving = rates.sum(axis=1)
    halvings = max(0, ceil(log2(leaving.max())))
    step = (rates + np.diag(leaving.max() - leaving)) / 2.0**halvings
    chances = term = np.eye(len(rates))
    for jumps in range(1, len(rates) + 20):
        term = term @ step / jumps
        chances = chances + term
    chances /= chances.sum(axis=1, keepdims=True)
    for _ in range(halvings):
        chances = chances @ chances
        chances /= chances.sum(axis=1, keepdims=True)
    return chances
