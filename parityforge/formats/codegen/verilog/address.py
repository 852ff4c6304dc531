"""Folding a word's address into its checks, so that a word from the wrong address is noticed.

Each address bit has a syndrome, as a cell has, but is not stored. A word read at the wrong address
shows the sum of the syndromes of the wrong bits. They are all taken from one subspace that holds
the syndrome of no correctable error, so a wrong address is never taken for such an error. With v
dimensions, it tells 2^v classes of addresses apart.

Stored data depends on these choices, so they must never change.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import chain, combinations, cycle, islice
from operator import xor
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product, row_reduce, solve
from parityforge.base.errors import InputError
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.formats.codegen.error_patterns import as_number
from parityforge.formats.codegen.in_bits import corrected_syndromes
from parityforge.formats.codegen.verilog.assignments import bits_of

MOST_ADDRESS_BITS = 64

_MOST_PATTERNS = 2**21
_CANDIDATES = 2**16


class Folding(NamedTuple):
    """Each matrix has a column for each address bit."""

    syndromes: Matrix
    parities: Matrix
    """A wrong address is flagged exactly if it changes one of these sums of its bits."""
    span: Matrix
    """A basis of the subspace, in rows."""
    wrong_bits: int
    """Any so many wrong address bits are flagged."""

    @property
    def bits(self) -> int:
        """Those of an address."""
        return int(self.parities.shape[1])

    @property
    def flags_odd(self) -> bool:
        """Whether any odd number of wrong bits is flagged."""
        return bool((self.parities.sum(axis=0) % 2).all())


def folding(check: Matrix, model: FaultModel, bits: int, dead: Matrix, *, even: bool) -> Folding:
    """The rows of ``dead`` are syndromes that must stay flagged at every address.

    ``even`` keeps to syndromes of even weight, for a decoder that takes any other for one error.
    """
    known = corrected_syndromes(check, model, _MOST_PATTERNS)
    if known is None:
        raise InputError(
            f"--address-bits needs a decoder of at most {_MOST_PATTERNS:,} error patterns, "
            "and this one corrects more: give a lower --correct."
        )
    avoided = known.union(*({each ^ as_number(row) for each in known} for row in dead))
    candidates = _candidates(check)
    choices = [[each for each in candidates if each.bit_count() % 2 == 0]]
    if not even:
        choices.append(candidates)
    basis = max((list(islice(_basis(some, avoided), bits)) for some in choices), key=len)
    if not basis:
        advice = "leave out the inversion" if len(dead) else "it needs another check bit"
        raise InputError(
            f"This code has no syndrome to spare for a wrong address: {advice}, "
            "or give a lower --correct."
        )
    columns, wrong_bits = _columns(len(basis), bits)
    span, parities = bits_of(basis, len(check)), bits_of(columns, len(basis)).T
    return Folding(product(span.T, parities), parities, span, wrong_bits)


def changes(check: Matrix, reader: Matrix, syndromes: Matrix) -> Matrix:
    """For each address bit a column: a word with its syndrome, whose message is zero."""
    nothing = np.zeros((len(reader), syndromes.shape[1]), dtype=np.uint8)
    words = solve(np.vstack([reader, check]), np.vstack([nothing, syndromes]))
    assert words is not None, "only a mask has neither syndrome nor message"
    return words


def _candidates(check: Matrix) -> list[int]:
    """Syndromes that a word can have: all of them or many, the cheapest to wire first."""
    units = [as_number(row) for row in row_reduce(check.T)[0]]
    sizes = range(1, len(units) + 1)
    subsets = chain.from_iterable(combinations(units, size) for size in sizes)
    return [reduce(xor, subset) for subset in islice(subsets, _CANDIDATES)]


def _basis(candidates: list[int], avoided: set[int]) -> Iterator[int]:
    """Each is the first candidate with which the span has no non-zero syndrome of ``avoided``.

    That holds zero. It and the candidates are kept modulo the span so far.
    """
    rests = candidates
    while (place := next((i for i, r in enumerate(rests) if r not in avoided), None)) is not None:
        yield candidates[place]
        taken = rests[place]
        pivot = taken & -taken
        rests = [each ^ taken if each & pivot else each for each in rests]
        avoided = {each ^ taken if each & pivot else each for each in avoided}


def _columns(dimensions: int, bits: int) -> tuple[list[int], int]:
    """The columns of a check matrix for the address, and the wrong bits that it is sure to detect.

    >>> _columns(3, 4), _columns(2, 3), _columns(2, 4)
    (([1, 2, 4, 7], 3), ([1, 2, 3], 2), ([1, 2, 1, 2], 1))
    """
    wrong_bits, step = 1, 2
    if bits <= dimensions:
        wrong_bits = bits
    elif bits <= 2 ** (dimensions - 1):
        wrong_bits = 3
    elif bits < 2**dimensions:
        wrong_bits, step = 2, 1
    units = [1 << place for place in range(dimensions)]
    sizes = range(1, dimensions + 1, step)
    subsets = chain.from_iterable(combinations(units, size) for size in sizes)
    return list(islice(cycle(map(sum, subsets)), bits)), wrong_bits
