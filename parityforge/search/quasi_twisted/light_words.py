"""Light words of a code that is given as packed blocks, from one information set.

A word is found if it has few non-zero symbols on the information set. An orbit has m words, and any
of them will do, so a low level finds most orbits. Nothing here proves a distance.
"""

from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.bits import ONE, Words
from parityforge.algebra.jit import inline, kernel
from parityforge.algebra.space import Numbers
from parityforge.algebra.symbols import Layout, add_words, differing

_ZERO = np.uint64(0)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_MOST_LEVEL = 8
_COPIES = 4
"""How many words are noted for each that is wanted, since some share an orbit."""


class Query(NamedTuple):
    """Which words to look for."""

    period: int
    degree: int
    """Of the field over its prime field."""
    level: int
    """The most non-zero symbols on the information set."""
    limit: int
    """Only words lighter than this."""
    most: int
    """Only so many orbits, the lightest. With 1, the first that is met."""


def level_for(order: int, length: int, dimension: int, weight: int, period: int, most: int) -> int:
    """The least level that meets an orbit of this weight about once, within ``most`` words."""
    met, words, total = 0, 0, comb(length, min(dimension, length))
    for level in range(1, min(dimension, _MOST_LEVEL) + 1):
        words += comb(dimension, level) * (order - 1) ** (level - 1)
        if level > 1 and (words > most or period * met >= total):
            return level - 1
        met += comb(weight, level) * comb(max(0, length - weight), dimension - level)
    return min(dimension, _MOST_LEVEL)


@kernel
def light_words(
    blocks: Words, tails: Words, gains: Numbers, cells: Numbers, query: Query, layout: Layout
) -> tuple[Numbers, Words, int]:
    """The weights of light words, ascending; what each holds in the other blocks; and the work.

    ``cells`` lists the cells of the first blocks, which count, in the order of taking pivots.
    ``tails`` has a word for each row, and then a mask for each tail. A word that is non-zero under
    a mask gains that tail's weight. Words with the same weight in every block count as one orbit.
    """
    counted, height, width = len(cells) // query.period, blocks.shape[1], blocks.shape[2]
    sharing = max(1, layout.per_word // query.period)
    dense = -(-counted // sharing) * width
    # A row has the counted blocks close together, the tails' word, and then each block apart.
    rows = np.zeros((height, dense + 1 + len(blocks) * width), dtype=np.uint64)
    for row in range(height):
        rows[row, dense] = tails[row]
        for block in range(len(blocks)):
            shift = np.uint64(block % sharing * query.period * layout.symbol_bits)
            for word in range(width):
                rows[row, dense + 1 + block * width + word] = blocks[block, row, word]
                if block < counted:
                    rows[row, block // sharing * width + word] |= blocks[block, row, word] << shift
    _eliminate(rows, cells, sharing, width, query, layout)
    multiples = _multiples(rows, query.degree, layout)
    weights, chosen, tried = _enumerate(multiples, dense, tails[height:], gains, query, layout)
    kept, words = _distinct(multiples, weights, chosen, (dense + 1, counted, width), query, layout)
    return kept, words, tried * (3 + dense) + rows.shape[1] * (height**2 + 10 * len(weights))


@inline
def _add_row(target: Words, source: Words, layout: Layout) -> None:
    for word in range(len(target)):
        target[word] = add_words(layout, target[word], source[word])


@kernel
def _eliminate(
    rows: Words, cells: Numbers, sharing: int, width: int, query: Query, layout: Layout
) -> None:
    """Gauss-Jordan over the prime field. The pivots are not scaled to 1."""
    lane, done = layout.symbol_bits // query.degree, 0
    for place in range(len(cells) * query.degree):
        block, cell = divmod(cells[place // query.degree], query.period)
        word, symbol = divmod(block % sharing * query.period + cell, layout.per_word)
        word += block // sharing * width
        first_bit = symbol * layout.symbol_bits + place % query.degree * lane
        mask = ((ONE << np.uint64(lane)) - ONE) << np.uint64(first_bit)
        pivot = done
        while pivot < len(rows) and not rows[pivot, word] & mask:
            pivot += 1
        if pivot < len(rows):
            for at in range(rows.shape[1]):
                rows[done, at], rows[pivot, at] = rows[pivot, at], rows[done, at]
            for row in range(len(rows)):
                while row != done and rows[row, word] & mask:
                    for at in range(rows.shape[1]):
                        rows[row, at] = add_words(layout, rows[row, at], rows[done, at])
            done += 1
        if done == len(rows):
            break


@kernel
def _multiples(rows: Words, degree: int, layout: Layout) -> Words:
    """The q - 1 non-zero combinations of each ``degree`` rows in turn."""
    prime, order = int(np.int64(layout.characteristic)), 1
    for _ in range(degree):
        order *= prime
    table = np.zeros((len(rows) // degree, order - 1, rows.shape[1]), dtype=np.uint64)
    for symbol in range(len(table)):
        digit, unit = 0, 1
        for value in range(1, order):
            if value == unit * prime:
                digit, unit = digit + 1, value
            for word in range(rows.shape[1]):
                before = table[symbol, value - unit - 1, word] if value > unit else _ZERO
                step = rows[symbol * degree + digit, word]
                table[symbol, value - 1, word] = add_words(layout, before, step)
    return table


@kernel
def _enumerate(
    multiples: Words, dense: int, masks: Words, gains: Numbers, query: Query, layout: Layout
) -> tuple[Numbers, NDArray[np.int16], int]:
    """The weights of the light sums; the terms of each, ended by -1; and the sums tried.

    A term is numbered ``symbol * (q - 1) + multiple``. ``sums[i]`` is the sum of the first i terms.
    The limit falls as soon as enough lighter words have been noted.
    """
    units, level, limit = multiples.shape[1], query.level, query.limit
    total, enough = len(multiples) * units, _COPIES * query.most
    table = np.empty((dense + 1, total), dtype=np.uint64)
    for term in range(total):
        for word in range(dense + 1):
            table[word, term] = multiples[term // units, term % units, word]
    weights, chosen = np.empty(4 * enough, np.int64), np.empty((4 * enough, level), np.int16)
    sums, terms = np.zeros((level, dense + 1), dtype=np.uint64), np.zeros(level, dtype=np.int64)
    counts, trial = np.zeros(limit + 1, dtype=np.int64), np.zeros(total, dtype=np.int64)
    noted = below = depth = start = tried = 0
    while True:
        first, tried = dense - 1, tried + total - start + 4
        for term in range(np.uint64(start), np.uint64(total)):
            trial[term] = differing(
                layout, add_words(layout, sums[depth, first], table[first, term]), _ZERO
            )
        for word in range(first):
            prefix = sums[depth, word]
            for term in range(np.uint64(start), np.uint64(total)):
                trial[term] += differing(
                    layout, add_words(layout, prefix, table[word, term]), _ZERO
                )
        for term in range(start, total):
            weight = trial[np.uint64(term)]
            if weight < limit:
                encoded = add_words(layout, sums[depth, dense], table[dense, term])
                for tail in range(len(gains)):
                    weight += gains[tail] if encoded & masks[tail] else 0
                if weight < limit:
                    weights[noted] = weight
                    for slot in range(level):
                        chosen[noted, slot] = terms[slot] if slot < depth else -1
                    chosen[noted, depth] = term
                    noted, below, counts[weight] = noted + 1, below + 1, counts[weight] + 1
                    if noted == len(weights) or query.most == 1:
                        return weights[:noted], chosen, tried
                    while below >= enough:
                        limit -= 1
                        below -= counts[limit]
        if depth + 1 < level and start + units < total:
            terms[depth] = start
            depth += 1
        else:
            while depth:
                # The first term is never scaled: a multiple of a word has the same weight.
                terms[depth - 1] += units if depth == 1 else 1
                if terms[depth - 1] + units < total:
                    break
                depth -= 1
            if not depth:
                return weights[:noted], chosen, tried
        for word in range(dense + 1):
            sums[depth, word] = add_words(
                layout, sums[depth - 1, word], table[word, terms[depth - 1]]
            )
        start = (terms[depth - 1] // units + 1) * units


@kernel
def _distinct(
    multiples: Words,
    weights: Numbers,
    chosen: NDArray[np.int16],
    places: tuple[int, int, int],
    query: Query,
    layout: Layout,
) -> tuple[Numbers, Words]:
    """The lightest words with different weights in their blocks, which start at word ``first``."""
    (first, counted, width), units = places, multiples.shape[1]
    size = multiples.shape[2] - first
    most = min(query.most, len(weights))
    kept, words = np.empty(most, np.int64), np.empty((most, size - counted * width), np.uint64)
    seen, word = np.zeros(2 * len(weights) + 1, dtype=np.uint64), np.empty(size, dtype=np.uint64)
    count, weight = 0, -1
    while count < most and weight < query.limit:
        current, weight = weight, query.limit
        for noted in range(len(weights)):
            if current < weights[noted] < weight:
                weight = weights[noted]
            if weights[noted] != current or count == most:
                continue
            word[:] = 0
            for term in chosen[noted]:
                if term >= 0:
                    _add_row(word, multiples[term // units, term % units, first:], layout)
            key = np.uint64(current + 1)
            for block in range(0, size, width):
                key *= _MIXER
                for at in range(block, block + width):
                    key += np.uint64(differing(layout, word[at], _ZERO))
            slot = np.int64((key * _MIXER >> np.uint64(32)) % np.uint64(len(seen)))
            while seen[slot] and seen[slot] != key:
                slot = (slot + 1) % len(seen)
            if not seen[slot]:
                seen[slot], kept[count] = key, current
                for at in range(words.shape[1]):
                    words[count, at] = word[counted * width + at]
                count += 1
    return kept[:count], words[:count]
