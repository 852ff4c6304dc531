"""Shortened cyclic codes: trying generator polynomials until one tells the errors apart.

Such a code has far fewer distinct conditions on bursts and shapes than a random one, since an error
and its shifts fail together. The best burst-correcting codes were found in this way (Kasami 1963).
"""

import numpy as np

from parityforge.algebra.bits import popcount
from parityforge.algebra.jit import inline, kernel
from parityforge.constructions.linear.columns import Columns
from parityforge.search.memory.faults.errors import Errors, Marks, syndrome_of
from parityforge.search.plan import Pulse

_SLICE = 5_000_000
_MOST_TRIED = 2**18
_SCATTER = 0x2545F4914F6CDD1D


def lightest_cyclic(
    errors: Errors, rows: int, effort: float, random: np.random.Generator, pulse: Pulse
) -> Columns | None:
    """The columns of the lightest [P I] that is found in about so many steps."""
    middles = 2 ** (rows - 1)
    few = middles <= _MOST_TRIED
    chosen = random.permutation(middles) if few else random.integers(middles, size=_MOST_TRIED)
    polynomials, best = 1 << rows | chosen << 1 | 1, np.zeros(errors.length + 1, dtype=np.int64)
    slots = np.zeros((2 << (2 * len(errors.corrected)).bit_length(), 2), dtype=np.int64)
    while len(polynomials) and effort > 0:
        pulse()
        tried = _try(polynomials, rows, errors.corrected, errors.detected, slots, best)
        polynomials, effort = polynomials[tried:], effort - _SLICE
    return best[1:] if best.any() else None


@kernel
def _try(
    polynomials: Columns,
    rows: int,
    corrected: Marks,
    detected: Marks,
    slots: Columns,
    best: Columns,
) -> int:
    """Try some of the polynomials, and return how many. A lighter code replaces ``best``.

    ``slots`` is a hash table of syndromes. An entry counts only if it is beside this polynomial.
    """
    marked, steps, fewest = np.zeros_like(best), 0, 0
    for column in best:
        fewest += popcount(column)
    for tried, polynomial in enumerate(polynomials):
        if steps > _SLICE:
            return tried
        power, ones = 1, 0
        for mark in range(len(marked) - 1, 0, -1):
            marked[mark], ones = power, ones + popcount(power)
            power = power << 1 ^ polynomial * (power >> rows - 1)
        steps += len(marked)
        if 0 < fewest <= ones:
            continue
        for error in range(len(corrected) + len(detected)):
            steps += 4 + corrected.shape[1]
            if error < len(corrected):
                syndrome = syndrome_of(corrected, error, marked)
            else:
                syndrome = syndrome_of(detected, error - len(corrected), marked)
            slot = _slot(slots, syndrome, polynomial)
            if slots[slot, 1] == polynomial:
                break
            if error < len(corrected):
                slots[slot, 0], slots[slot, 1] = syndrome, polynomial
        else:
            fewest = ones
            for mark in range(len(marked)):
                best[mark] = marked[mark]
    return len(polynomials)


@inline
def _slot(slots: Columns, syndrome: int, polynomial: int) -> int:
    """Where the syndrome is, or else a free place for it."""
    slot = syndrome * _SCATTER >> 32 & len(slots) - 1
    while slots[slot, 1] == polynomial and slots[slot, 0] != syndrome:
        slot = slot + 1 & len(slots) - 1
    return slot
