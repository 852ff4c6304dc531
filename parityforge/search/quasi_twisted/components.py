"""The parts of a quasi-twisted code: one for each power of an irreducible factor of x^m - a.

A component's messages are the polynomials u modulo its check polynomial h, and the shift multiplies
them by x. A block is chosen by a linear form c: its cell j holds c(x^j u mod h). So the columns of
a block are an orbit of the shift. Components with different factors make a code of one generator,
and each repetition of a factor needs another generator.

A block is kept as packed words, one row for each base-p digit of the message. So the kernels only
add words, whatever the field.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from math import gcd

import numpy as np

from parityforge.algebra.bits import Words
from parityforge.algebra.cosets import cyclotomic_cosets
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import product
from parityforge.algebra.polynomials import minimal_polynomial, multiply, powers_of_x
from parityforge.algebra.symbols import layout_of, pack_symbols


@dataclass(frozen=True, eq=False)
class Ring:
    """GF(q)[x] / (x^m - a), where m is ``period`` and a has the multiplicative order ``twist``."""

    field: Field
    period: int
    twist: int

    @cached_property
    def repeats(self) -> int:
        """How often each factor divides x^m - a."""
        return gcd(self.period, self.field.characteristic**self.period)

    @cached_property
    def cycle(self) -> int:
        """Every root of x^m - a is a root of unity of this order."""
        return self.period // self.repeats * self.twist

    @cached_property
    def cosets(self) -> list[tuple[int, ...]]:
        """The exponents of the roots of each irreducible factor."""
        every = cyclotomic_cosets(self.cycle, self.field.order)
        return [coset for coset in every if (coset[0] - 1) % self.twist == 0]

    @cached_property
    def degrees(self) -> list[int]:
        """The degree of each factor."""
        return list(map(len, self.cosets))

    @cached_property
    def factors(self) -> list[Matrix]:
        """The factors themselves."""
        return [minimal_polynomial(coset[0], self.cycle, self.field) for coset in self.cosets]

    @cached_property
    def owners(self) -> dict[int, int]:
        """For the exponent of each root, its factor."""
        return {root: factor for factor, coset in enumerate(self.cosets) for root in coset}

    def images(self, multiplier: int) -> list[int | None]:
        """For each factor, the one whose roots are its own to this power, if that is a factor."""
        return [self.owners.get(coset[0] * multiplier % self.cycle) for coset in self.cosets]


@cache
def rings(field: Field, period: int) -> list[Ring]:
    """One for each constant a that gives other codes than a constant of smaller order does."""
    units = field.order - 1
    classes = gcd(period, units)
    twists: dict[int, int] = {}
    for twist in range(1, units + 1):
        if units % twist == 0:
            twists.setdefault(gcd(units // twist, classes), twist)
    return [Ring(field, period, twist) for twist in twists.values()]


@dataclass(frozen=True)
class Component:
    """The messages modulo one factor to a power. It is made by `component`."""

    ring: Ring
    factor: int
    power: int

    @cached_property
    def dimension(self) -> int:
        return self.ring.degrees[self.factor] * self.power

    @cached_property
    def _powers(self) -> Matrix:
        """Row i is x^i modulo the check polynomial. Each product doubles the rows."""
        field, size = self.ring.field, self.dimension
        factors = [self.ring.factors[self.factor]] * self.power
        rows = powers_of_x(reduce(lambda a, b: multiply(a, b, field), factors), size + 1, field)
        while len(rows) < self.ring.period + size:
            rows = np.vstack([rows, product(rows[size:], rows[-size:], field)])
        return rows

    @property
    def shift(self) -> Matrix:
        """The matrix that multiplies a message by x."""
        return self._powers[1 : self.dimension + 1]

    @cached_property
    def residues(self) -> Matrix:
        """The matrix that reduces a message modulo the factor. The shift keeps its kernel."""
        return powers_of_x(self.ring.factors[self.factor], self.dimension, self.ring.field)

    @cached_property
    def blocks(self) -> Words:
        """A basis, over the prime field, of the blocks that the component can have."""
        field, size, period = self.ring.field, self.dimension, self.ring.period
        by_form = self._powers[np.add.outer(np.arange(size), np.arange(period))].transpose(2, 0, 1)
        forms = digit_rows(by_form.reshape(size, -1), field).reshape(-1, period)
        packed = pack_symbols(digit_rows(forms, field), field)
        return packed.reshape(size * field.degree, size * field.degree, -1)


component = lru_cache(maxsize=2**12)(Component)


def block_basis(components: Sequence[Component]) -> Words:
    """A basis, over the prime field, of the blocks of the sum of these components."""
    digits = sum(len(part.blocks) for part in components)
    basis = np.zeros((digits, digits, components[0].blocks.shape[2]), dtype=np.uint64)
    start = 0
    for part in components:
        span = slice(start, start := start + len(part.blocks))
        basis[span, span] = part.blocks
    return basis


def digit_rows(rows: Matrix, field: Field) -> Matrix:
    """Each row times each element of a basis of the field, over its prime field."""
    if field.degree == 1:
        return rows
    basis = field.characteristic ** np.arange(field.degree)
    return field.multiply(rows[:, None], basis[:, None]).reshape(-1, rows.shape[1])


def generator_of(blocks: Words, period: int, field: Field) -> Matrix:
    """The generator matrix that has these blocks side by side."""
    layout, cells = layout_of(field), np.arange(period)
    lane = layout.symbol_bits // field.degree
    places = (cells % layout.per_word * layout.symbol_bits).astype(np.uint64)
    symbols = blocks[:, :: field.degree, cells // layout.per_word] >> places
    values = sum(
        (symbols >> lane * digit & (1 << lane) - 1) * field.characteristic**digit
        for digit in range(field.degree)
    )
    return np.hstack(list(np.asarray(values, dtype=field.dtype)))
