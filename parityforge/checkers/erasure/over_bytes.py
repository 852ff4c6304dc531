"""The erasure profile of a code over GF(256) of any width: proven, counted, and then sampled."""

from dataclasses import replace

from parityforge.algebra.field import Matrix
from parityforge.checkers.erasure.by_sampling import sample_losses
from parityforge.checkers.erasure.by_spans import counts_by_spans, work_to_count
from parityforge.checkers.erasure.by_structure import surely_survived
from parityforge.checkers.erasure.profile import ErasureProfile, PatternCount, pattern_counts

MOST_WORK = 5 * 10**9
"""For the losses of one size: a few seconds."""


def profile_over_bytes(
    check: Matrix,
    most_erasures: int,
    ring: bool = False,
    deadline: float | None = None,
    always_count: int = 0,
) -> ErasureProfile:
    """The exact part. It ends at the ``deadline``, or before the first size that takes too long.

    The losses of up to ``always_count`` columns never take too long.
    """
    (height, length), survived = check.shape, surely_survived(check)
    counts: list[PatternCount] = []
    for erasures in range(1, most_erasures + 1):
        more: list[PatternCount] | None = None
        if erasures <= survived:
            more = pattern_counts([[0]] * (erasures + 1), length, ring)
        elif erasures <= always_count or work_to_count(length, height, erasures) <= MOST_WORK:
            more = counts_by_spans(check, erasures, ring, deadline)
        if more is None:
            break
        counts += more
    return ErasureProfile(length, ring, tuple(counts))


def with_estimates(profile: ErasureProfile, check: Matrix, most_erasures: int) -> ErasureProfile:
    """The profile, with samples of the sizes that it has not counted."""
    sizes = range(profile.most_counted + 1, most_erasures + 1)
    if not sizes:
        return profile
    return replace(profile, samples=tuple(sample_losses(check, sizes, profile.ring)))
