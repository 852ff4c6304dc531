"""The erasure profile of an array code: which losses of whole columns it cannot repair.

A loss is fatal if a non-zero codeword lies within the lost columns. Its clusters are its runs of
adjacent columns, and it is clustered if it has fewer clusters than columns (Cassuto 2008,
Definitions 3.2 and 3.3). On a ring, the first and the last column are adjacent too.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil, comb, floor, sqrt
from typing import NamedTuple

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError

CONFIDENCE, _Z = 0.95, 1.959964


class PatternCount(NamedTuple):
    """The patterns of so many erasures in so many clusters."""

    erasures: int
    clusters: int
    fatal: int
    total: int
    witness: tuple[int, ...] | None
    """The columns of the first fatal pattern, in lexicographic order."""


class PatternSample(NamedTuple):
    """Patterns of so many erasures that were drawn at random, the clustered ones or the others."""

    erasures: int
    clustered: bool
    fatal: int
    drawn: int


@dataclass(frozen=True)
class ErasureProfile:
    """Exact counts for 1 to `most_counted` erasures, and estimates from there to `most_erasures`.

    It has estimates only if its maker was asked for them.
    """

    length: int
    ring: bool
    counts: tuple[PatternCount, ...]
    samples: tuple[PatternSample, ...] = ()

    @property
    def most_counted(self) -> int:
        """The size of the largest patterns whose figures are exact."""
        return max((count.erasures for count in self.counts), default=0)

    @property
    def most_erasures(self) -> int:
        """The size of the largest patterns counted or sampled."""
        return max((sample.erasures for sample in self.samples), default=self.most_counted)

    def fatal(self, erasures: int, clustered: bool | None = None) -> int:
        """The fatal patterns of one size: all, or only the clustered ones, or only the others.

        Past `most_counted` it is an estimate. A kind that was never drawn has the share of all.
        """
        if self._is_counted(erasures):
            return sum(count.fatal for count in self._select(erasures, clustered))
        fatal, drawn = self.sampled(erasures, clustered)
        share = Fraction(fatal, drawn) if drawn else Fraction(*self.sampled(erasures))
        return round(share * self.total(erasures, clustered))

    def fatal_interval(self, erasures: int, clustered: bool | None = None) -> tuple[int, int]:
        """Wilson's 95% interval for an estimate of `fatal`. Both ends of an exact count are it."""
        if self._is_counted(erasures):
            return self.fatal(erasures, clustered), self.fatal(erasures, clustered)
        (fatal, drawn), total = self.sampled(erasures, clustered), self.total(erasures, clustered)
        spread = _Z * sqrt(_Z**2 / 4 + fatal * (drawn - fatal) / (drawn or 1))
        lower, upper = ((fatal + _Z**2 / 2 + end) / (drawn + _Z**2) for end in (-spread, spread))
        return (
            floor(Fraction(lower) * total) if fatal else 0,
            ceil(Fraction(upper) * total) if fatal < drawn else total,
        )

    def sampled(self, erasures: int, clustered: bool | None = None) -> tuple[int, int]:
        """The fatal patterns among those drawn, and how many were drawn."""
        kinds = [
            sample
            for sample in self.samples
            if sample.erasures == erasures and clustered in (None, sample.clustered)
        ]
        return sum(sample.fatal for sample in kinds), sum(sample.drawn for sample in kinds)

    def total(self, erasures: int, clustered: bool | None = None) -> int:
        """The patterns of one size, fatal or not."""
        if self._is_counted(erasures):
            return sum(count.total for count in self._select(erasures, clustered))
        return sum(
            count_patterns(self.length, erasures, clusters, self.ring)
            for clusters in range(1, erasures + 1)
            if clustered in (None, clusters < erasures)
        )

    def correctable(self, erasures: int, clustered: bool | None = None) -> Fraction:
        """The fraction of those patterns that can be repaired; 1 if there are none."""
        return 1 - Fraction(self.fatal(erasures, clustered), self.total(erasures, clustered) or 1)

    def _is_counted(self, erasures: int) -> bool:
        if not 1 <= erasures <= self.most_erasures:
            raise InputError(
                f"This profile counts 1 to {self.most_erasures} erasures, not {erasures}."
            )
        return erasures <= self.most_counted

    def _select(self, erasures: int, clustered: bool | None) -> list[PatternCount]:
        return [
            count
            for count in self.counts
            if count.erasures == erasures and clustered in (None, count.clusters < erasures)
        ]

    def to_json(self) -> list[JsonObject]:
        """The exact counts, as ``--json`` prints them."""
        return [
            count._asdict() | {"witness": count.witness and list(count.witness)}
            for count in self.counts
        ]

    def estimates(self) -> list[JsonObject]:
        """For each size that was sampled, the estimate of `fatal` and its interval."""
        return [
            {
                "erasures": size,
                "estimate": self.fatal(size),
                "interval": list(self.fatal_interval(size)),
                "confidence": CONFIDENCE,
                "samples": self.sampled(size)[1],
                "total": self.total(size),
            }
            for size in range(self.most_counted + 1, self.most_erasures + 1)
        ]


def pattern_counts(found: Sequence[Sequence[int]], length: int, ring: bool) -> list[PatternCount]:
    """The counts of one size. ``found[clusters]`` is the fatal patterns, and then the first."""
    erasures = len(found) - 1
    return [
        PatternCount(erasures, clusters, fatal, total, tuple(witness) if fatal else None)
        for clusters, (fatal, *witness) in enumerate(found[1:], start=1)
        if (total := count_patterns(length, erasures, clusters, ring))
    ]


def count_clusters(pattern: Sequence[int], length: int, ring: bool = False) -> int:
    """The clusters of an ascending pattern.

    >>> count_clusters([0, 1, 5], 6), count_clusters([0, 1, 5], 6, ring=True)
    (2, 1)
    """
    runs = 1 + sum(right - left > 1 for left, right in pairwise(pattern))
    return runs - (ring and runs > 1 and pattern[-1] - pattern[0] == length - 1)


def count_patterns(length: int, erasures: int, clusters: int, ring: bool = False) -> int:
    """How many patterns have so many erasures in so many clusters.

    >>> [count_patterns(14, 4, clusters) for clusters in (1, 2, 3, 4)]
    [11, 165, 495, 330]
    """
    sizes = comb(erasures - 1, clusters - 1)
    if not ring or erasures == length:
        return sizes * comb(length - erasures + 1, clusters)
    return length * sizes * comb(length - erasures - 1, clusters - 1) // clusters
