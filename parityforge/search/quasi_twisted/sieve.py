"""A walk that replaces one block at a time, for codes with too many words to list.

Take a block out, and list the lightest words of the others: the new block must make up what each
of them lacks. Thousands of candidates are tried against that list, the lightest words first, so
most are dropped after a few. Candidates are the differences of two small spans, and so the weight
of a word in a candidate block costs one XOR and one population count.
"""

from functools import cached_property
from itertools import pairwise
from math import inf, log

import numpy as np

from parityforge.algebra.bits import Words
from parityforge.algebra.jit import kernel
from parityforge.algebra.space import Numbers
from parityforge.algebra.symbols import Layout, add_words, differing, layout_of, pack_symbols
from parityforge.search.quasi_twisted.components import block_basis, digit_rows, generator_of
from parityforge.search.quasi_twisted.light_words import Query, level_for, light_words
from parityforge.search.quasi_twisted.structures import Found, Structure
from parityforge.search.quasi_twisted.tails import encoded_part

_CANDIDATES = 2**13
_LISTED = 512
_MOST_WORDS = 60_000
_SURVIVORS = 24
_CHUNK = 32
_SECOND_LOOKS = 4
_CALL = 40_000
"""The work of a call from Python. A unit of work is about a nanosecond."""


class Sieve:
    """``cost`` is the least so far of the weight that a code's light orbits lack in all."""

    def __init__(self, structure: Structure, random: np.random.Generator) -> None:
        self.structure, self._random, self.cost, self.work = structure, random, inf, 4 * _CALL
        self._field = field = structure.source.field
        self._layout, self._period = layout_of(field), structure.ring.period
        self._basis = block_basis(structure.components)
        self._blocks = self._random_blocks(structure.blocks)
        self._gains = np.array([tail.code.distance for tail in structure.tails], dtype=np.int64)
        self._levels: dict[int, int] = {}
        # Half of the blocks that differ by more than a shift, at most: the walk must not stall.
        digits = len(self._basis) - log(2 * self._period * (field.order - 1), field.characteristic)
        self._span = max(1, int(min(digits, log(_CANDIDATES + 1, field.characteristic))))

    @cached_property
    def _tails(self) -> Words:
        """As `light_words` takes them."""
        structure, field = self.structure, self._field
        if not structure.tails:
            return np.zeros(len(self._basis), dtype=np.uint64)
        parts = np.hstack([encoded_part(tail, structure.components) for tail in structure.tails])
        ends = np.cumsum([0, *(tail.code.dimension for tail in structure.tails)]).tolist()
        bits = [1 << end * self._layout.symbol_bits for end in ends]
        masks = np.array([high - low for low, high in pairwise(bits)], dtype=np.uint64)
        return np.concatenate([pack_symbols(digit_rows(parts, field), field)[:, 0], masks])

    def _random_blocks(self, count: int) -> Words:
        digits = self._random.integers(self._field.characteristic, size=(count, len(self._basis)))
        return combinations(digits, self._basis, self._layout)

    def _light(self, blocks: Words, counted: int, most: int) -> tuple[Numbers, Words]:
        """What the light orbits of the first blocks lack, and what they hold in the others."""
        order, _, dimension, distance = self.structure.source
        cells = counted * self._period
        if counted not in self._levels:
            weight = (distance - 1) * counted // self.structure.blocks
            level = level_for(order, cells, dimension, weight, self._period, _MOST_WORDS)
            self._levels[counted] = level
        query = Query(self._period, self._field.degree, self._levels[counted], distance, most)
        cells_in_order = self._random.permutation(cells)
        weights, words, work = light_words(
            blocks, self._tails, self._gains, cells_in_order, query, self._layout
        )
        self.work += _CALL + work
        return distance - weights, words

    def step(self) -> Found | None:
        """Replace the oldest block by the best of many. Return the code if it seems good."""
        count, others = self.structure.blocks, self._blocks[1:]
        candidates = self._candidates(others) if count > 1 else self._random_blocks(1)
        for rank, block in enumerate(candidates):
            blocks = np.concatenate([others, block[None]])
            lacking = self._light(blocks, count, 1 if rank else _LISTED)[0]
            if not rank:
                self._blocks, self.cost = blocks, min(self.cost, max(1, int(lacking.sum())))
            looks = (self._light(blocks, count, 1)[0] for _ in range(_SECOND_LOOKS))
            if not len(lacking) and not any(map(len, looks)):
                return Found(self.structure, generator_of(blocks, self._period, self._field))
        return None

    def _candidates(self, others: Words) -> Words:
        """The blocks that make up for all the listed words; or else the one that does best."""
        spanning = self._random_blocks(self._span + 1)
        lacking, words = self._light(np.concatenate([others, spanning]), len(others), _LISTED)
        words = words.reshape(len(words), len(spanning), spanning.shape[2])
        digits, work = cheapest_combinations(words, lacking, self._layout)
        self.work += 2 * _CALL + work
        return combinations(digits, spanning, self._layout)


@kernel
def combinations(digits: Numbers, basis: Words, layout: Layout) -> Words:
    """For each row of digits, that combination of the blocks of the basis."""
    result = np.zeros((len(digits), basis.shape[1], basis.shape[2]), dtype=np.uint64)
    sums, terms = result.reshape(len(digits), -1), basis.reshape(len(basis), -1)
    for row in range(len(digits)):
        for term in range(len(terms)):
            for _ in range(digits[row, term]):
                for word in range(terms.shape[1]):
                    sums[row, word] = add_words(layout, sums[row, word], terms[term, word])
    return result


@kernel
def _span(words: Words, start: int, stop: int, offset: int, rows: int, layout: Layout) -> Words:
    """Entry [i, w, r]: word w of row r, in the combination of these blocks that has i's digits.

    The block ``offset``, unless it is -1, is added to all.
    """
    size = 1
    for _ in range(start, stop):
        size *= int(np.int64(layout.characteristic))
    span = np.zeros((size, words.shape[2], rows), dtype=np.uint64)
    step = np.zeros(rows, dtype=np.uint64)
    for word in range(words.shape[2]):
        for row in range(len(words) if offset >= 0 else 0):
            span[0, word, row] = words[row, offset, word]
        unit = 1
        for block in range(start, stop):
            for row in range(len(words)):
                step[row] = words[row, block, word]
            for entry in range(unit, unit * int(np.int64(layout.characteristic))):
                before, after = span[entry - unit, word], span[entry, word]
                for row in range(rows):
                    after[row] = add_words(layout, before[row], step[row])
            unit *= int(np.int64(layout.characteristic))
    return span


@kernel
def cheapest_combinations(words: Words, lacking: Numbers, layout: Layout) -> tuple[Numbers, int]:
    """The digits of the combinations of blocks that leave the least lacking, and the work.

    ``words[r, b]`` is what listed word r holds in block b. The last digit is always -1. There are
    several combinations only if they leave nothing lacking.
    """
    blocks, width, prime = words.shape[1], words.shape[2], int(np.int64(layout.characteristic))
    half, rows = blocks // 2, -(-len(words) // _CHUNK) * _CHUNK
    lefts = _span(words, 0, half, -1, rows, layout)
    rights = _span(words, half, blocks - 1, blocks - 1, rows, layout)
    needs, short = np.zeros(rows, dtype=np.int64), np.zeros(_CHUNK, dtype=np.int64)
    for row in range(len(lacking)):
        needs[row] = lacking[row]
    digits = np.empty((_SURVIVORS, blocks), dtype=np.int64)
    bound, count, chunks = 1 << 62, 0, 0
    for pair in range(len(lefts) * len(rights)):
        left, right = divmod(pair, len(rights))
        cost = start = 0
        while cost < bound and start < rows:
            at = np.uint64(start)
            for row in range(np.uint64(_CHUNK)):
                short[row] = needs[at + row]
            for word in range(1, width):
                for row in range(np.uint64(_CHUNK)):
                    a, b = lefts[left, word, at + row], rights[right, word, at + row]
                    short[row] -= differing(layout, a, b)
            for row in range(np.uint64(_CHUNK)):
                a, b = lefts[left, 0, at + row], rights[right, 0, at + row]
                cost += max(0, short[row] - differing(layout, a, b))
            start, chunks = start + _CHUNK, chunks + 1
        if cost < bound:
            bound = max(1, cost)
            for block in range(blocks - 1):
                if block < half:
                    left, digits[count, block] = divmod(left, prime)
                else:
                    right, digits[count, block] = right // prime, -right % prime
            digits[count, blocks - 1] = prime - 1
            count += cost == 0
            if count == _SURVIVORS:
                break
    spans = (len(lefts) + len(rights)) * rows
    return digits[: max(1, count)], width * (spans + 40 * chunks)
