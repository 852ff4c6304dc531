"""Random affine maps of a given order on binary vectors of up to 24 bits.

The bits fall in blocks. Each is a polynomial that is multiplied by x, modulo a divisor of
x^period - 1. The first block is modulo (x + 1)^e, and its constant 1 is left out, which is what
makes the map affine. A map is three tables, one for each byte, whose entries add to the image.
"""

from functools import lru_cache

import numpy as np

from parityforge.algebra.cosets import cyclotomic_cosets
from parityforge.algebra.field import BINARY
from parityforge.algebra.polynomials import minimal_polynomial, multiply
from parityforge.algebra.space import Numbers
from parityforge.algebra.span import Span

IDENTITY = np.arange(256) << np.array([[0], [8], [16]])
_SAMPLE = 2**9


def short_orbits(images: Numbers, period: int, rows: int, random: np.random.Generator) -> Numbers:
    """Points that a power of the map fixes, those of the longest orbits first."""
    found, moved = [np.zeros(0, dtype=np.int64)], np.pad(1 << np.arange(rows), (1, 0))
    for power in range(1, period // 2 + 1):
        moved = images[0, moved & 255] ^ images[1, moved >> 8 & 255] ^ images[2, moved >> 16]
        if period % power == 0:
            changes = moved[1:] ^ moved[0] ^ 1 << np.arange(rows)
            found.append(_solutions(changes.tolist(), int(moved[0]), random))
    return np.concatenate(found[::-1])


def _solutions(vectors: list[int], total: int, random: np.random.Generator) -> Numbers:
    """A sample of the subsets of the vectors, as bit masks, that have this sum."""
    span, masks = Span(), np.zeros(1, dtype=np.int64)
    for zero_sum in filter(None, map(span.add, vectors)):
        if len(masks) < _SAMPLE:
            masks = np.concatenate([masks, masks ^ zero_sum])
        else:
            masks ^= zero_sum * random.integers(2, size=len(masks))
    solution = span.subset_with_sum(total)
    return masks[:0] if solution is None else random.permutation(masks ^ solution)


def random_map(rows: int, period: int, random: np.random.Generator) -> Numbers | None:
    """A map whose order divides the period; None if the blocks that were drawn do not fit."""
    divisors, repeats = _prime_power_divisors(period, rows), period & -period
    used = min(rows, int(random.choice([0, repeats - 1, int(random.integers(repeats))])))
    units, constant = [3 << bit & (1 << used) - 1 for bit in range(used)], int(used > 0)
    weights = np.array([(divisor.bit_length() - 1) ** 2 for divisor in divisors], dtype=float)
    for _ in range(4 * rows):
        divisor = divisors[random.choice(len(divisors), p=weights / weights.sum())]
        if (degree := divisor.bit_length() - 1) <= rows - len(units):
            shifts = [2 << bit for bit in range(degree - 1)] + [divisor ^ 1 << degree]
            units += [shifted << len(units) for shifted in shifts]
            weights[divisors.index(divisor)] *= 0.5
        if len(units) == rows:
            images = np.zeros((3, 256), dtype=np.int64)
            for bit, unit in enumerate(units):
                images[bit // 8, np.arange(256) >> bit % 8 & 1 == 1] ^= unit
            images[0] ^= constant
            return images
    return None


@lru_cache(maxsize=512)
def _prime_power_divisors(period: int, degree: int) -> list[int]:
    """The powers of irreducible binary polynomials that divide x^period - 1, up to a degree."""
    repeats, divisors = period & -period, []
    for coset in cyclotomic_cosets(period // repeats, 2):
        power = np.ones(1, dtype=np.uint8)
        for _ in range(min(repeats, degree // len(coset))):
            power = multiply(power, minimal_polynomial(coset[0], period // repeats, BINARY), BINARY)
            divisors.append(int(power @ (1 << np.arange(len(power)))))
    return divisors
