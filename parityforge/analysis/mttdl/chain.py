"""The mean time to data loss of a disk array, by the Markov chains of Cassuto 2008, section 3.7.

A state is the number of failed disks, and whether any two of them are neighbours. Rates do not
depend on the state, and one disk is repaired at a time. The chains are solved in exact fractions:
with repairs far quicker than failures, floating point would lose most of its digits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self

from parityforge.base.errors import InputError
from parityforge.checkers.erasure.profile import ErasureProfile
from parityforge.constructions.array.measures import erasure_profile
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.rc.code import RcCode
from parityforge.constructions.rc.published import rc

THESIS_FAILURE_RATE = 100 / 8760
"""100 disks that last a year each, per hour."""

_LEAST_RATE, _MOST_RATE = 1e-12, 1e12
_LONGEST = 10**300


@dataclass(frozen=True)
class DiskRates:
    """Events per hour, in the whole array."""

    failure: float = THESIS_FAILURE_RATE
    """Lambda: of any disk, at random."""
    cluster: float = THESIS_FAILURE_RATE
    """Chi: of a neighbour of a failed disk."""
    repair: float = 1.0
    """Mu."""

    def __post_init__(self) -> None:
        for name, rate in vars(self).items():
            if not (_LEAST_RATE <= rate <= _MOST_RATE or (rate == 0 and name != "failure")):
                raise InputError(
                    f"The {name} rate must be from {_LEAST_RATE:g} to {_MOST_RATE:g}, not {rate:g}."
                )


def rates_text(rates: DiskRates) -> str:
    """The sentence that stands beside every MTTDL."""
    return (
        f"Rates an hour: random failures {rates.failure:.6g}, clustered failures "
        f"{rates.cluster:.6g}, repairs {rates.repair:.6g}."
    )


class Tolerance(NamedTuple):
    """The correctable fraction of the losses of 0, 1, 2, ... disks. Any larger loss is fatal."""

    overall: Sequence[Fraction]
    isolated: Sequence[Fraction]
    clustered: Sequence[Fraction]
    ends: tuple["Tolerance", ...] = ()
    """If some fractions are estimates: all at the ends of their intervals, the worse first."""

    @classmethod
    def of(cls, profile: ErasureProfile) -> Self:
        """The measured fractions. Where no pattern is of a kind, all the patterns stand in."""

        def fractions(clustered: bool | None, end: int | None = None) -> list[Fraction]:
            shares = [Fraction(1)]
            for size in range(1, profile.most_erasures + 1):
                kind = size, clustered if profile.total(size, clustered) else None
                fatal = profile.fatal(*kind) if end is None else profile.fatal_interval(*kind)[end]
                shares.append(1 - Fraction(fatal, profile.total(*kind)))
            return shares

        ends = tuple(
            cls(fractions(None, end), fractions(False, end), fractions(True, end))
            for end in ((1, 0) if profile.samples else ())
        )
        return cls(fractions(None), fractions(False), fractions(True), ends)

    @classmethod
    def mds(cls, redundancy: int) -> Self:
        """Of a code that corrects any r erasures."""
        shares = [Fraction(1)] * (redundancy + 1)
        return cls(shares, shares, shares)


_SEVEN_EIGHTHS = [Fraction(1)] * 4 + [Fraction(7, 8)]
THESIS_RC = Tolerance(_SEVEN_EIGHTHS, _SEVEN_EIGHTHS, Tolerance.mds(4).clustered)
"""The RC code as the thesis models it, for large p."""


class Mttdl(NamedTuple):
    """Mean times to data loss, in hours."""

    random: float
    """With failures at the rate Lambda only."""
    clustered: float
    """With further failures at the rate chi, next to a failed disk."""

    @property
    def interval(self) -> dict[str, list[float]] | None:
        """If losses were sampled, the two ends of each estimate. Otherwise None."""
        return None


class _Estimate(Mttdl):
    """A subclass, so that an `Mttdl` is still a pair."""

    ends: list[Mttdl]

    @property
    def interval(self) -> dict[str, list[float]]:
        kinds = zip(self._fields, zip(self, *self.ends, strict=True), strict=True)
        return {kind: [min(hours), max(hours)] for kind, hours in kinds}

    def __repr__(self) -> str:
        return f"{Mttdl(*self)}, estimated within {self.interval}"


def mttdl(code: Code, rates: DiskRates | None = None, *, ring: bool = False) -> Mttdl:
    """The mean times to data loss of an array under a code, from its erasure profile.

    Where the losses are too many to count they are sampled, and the result has an ``interval``.

    >>> f"{mttdl(rc(11)).random:.6g}"
    '4.13154e+08'
    """
    return solve_chains(tolerance_of(code, ring), rates or DiskRates())


def tolerance_of(code: Code, ring: bool = False) -> Tolerance:
    """A code's own fractions."""
    return Tolerance.of(erasure_profile(code, ring=ring, estimate=True))


def contenders(code: ArrayCode | None, ring: bool = False) -> dict[str, Tolerance]:
    """A code, the RC code of its size if there is one, and the codes that the thesis compares.

    A code with more parities than those also gets an MDS code with as many.
    """
    named = {} if code is None else {code.id[:12]: tolerance_of(code, ring)}
    if isinstance(code, RcCode) and (count := len(code.data_columns)) <= 2 * code.prime:
        named[f"RC, p = {code.prime}"] = tolerance_of(rc(code.prime, data_columns=count), ring)
    redundancies = sorted({3, 4, max(4, code.redundancy if code else 0)})
    mds = {f"MDS, r = {parities}": Tolerance.mds(parities) for parities in redundancies}
    return named | {"RC at 7/8": THESIS_RC} | mds


def solve_chains(tolerance: Tolerance, rates: DiskRates) -> Mttdl:
    """Both chains, each rounded once."""
    failure, cluster, repair = map(Fraction, (rates.failure, rates.cluster, rates.repair))
    overall, isolated, clustered, ends = tolerance
    hours = (
        time_to_loss(overall, overall, failure, Fraction(0), repair),
        time_to_loss(isolated, clustered, failure, cluster, repair),
    )
    if max(hours) > _LONGEST:
        raise InputError("At these rates the mean time to data loss is beyond 1e300 hours.")
    if not ends:
        return Mttdl(*map(float, hours))
    estimate = _Estimate(*map(float, hours))
    estimate.ends = [solve_chains(end, rates) for end in ends]
    return estimate


def time_to_loss(
    isolated: Sequence[Fraction],
    clustered: Sequence[Fraction],
    failure: Fraction,
    cluster: Fraction,
    repair: Fraction,
) -> Fraction:
    """The chain of Figure 3.9, which with no clustered failures is that of Figure 3.7.

    A failure is survived with the ratio of the new state's fraction to the old one's. The states
    are folded into the ones before them, the last first, until only the healthy one is left.
    """
    shares = {(size, False): share for size, share in enumerate(isolated)}
    shares |= {(size, True): share for size, share in enumerate(clustered) if size >= 2}
    states = sorted(state for state, share in shares.items() if share)
    # For each state: leaving * time = waited + the sum of rate * time over the next states.
    leaving = {state: failure + cluster + repair * (state[0] > 0) for state in states}
    waited = dict.fromkeys(states, Fraction(1))
    onward = {state: dict.fromkeys(states, Fraction(0)) for state in states}
    for state in states:
        size, together = state
        for rate, joins in ((failure, together), (cluster, size > 0)):
            if (worse := (size + 1, joins)) in leaving:
                onward[state][worse] += rate * min(Fraction(1), shares[worse] / shares[state])
        if (better := (size - 1, together and size > 2)) in leaving:
            onward[state][better] = repair
    while len(states) > 1:
        last = states.pop()
        for state in states:
            if weight := onward[state][last] / (leaving[last] - onward[last][last]):
                waited[state] += weight * waited[last]
                for other in states:
                    onward[state][other] += weight * onward[last][other]
    healthy = states[0]
    return waited[healthy] / (leaving[healthy] - onward[healthy][healthy])
