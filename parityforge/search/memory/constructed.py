"""Words that start from an algebraic code, and so keep the locators that prove and decode them."""

from dataclasses import replace

import numpy as np

from parityforge.algebra.field import BINARY
from parityforge.constructions.linear.code import MAX_LENGTH
from parityforge.search.memory.goal import Goal
from parityforge.search.memory.word import Word
from parityforge.search.partitioned.constructed.columns import Columns
from parityforge.search.partitioned.constructed.first_answer import construct, shortest
from parityforge.search.partitioned.constructed.words import with_lightest
from parityforge.search.partitioned.question import Question
from parityforge.search.plan import Pulse

_SHORTENINGS = 3
_MOST_REMEMBERED = 32

_made: dict[Question, Word | None] = {}
"""Words that this process has made. Each depends on its question alone."""


def constructed_word(goal: Goal, data_bits: int, pulse: Pulse) -> Word | None:
    """The shortest word that takes no search, for the goal's distances. It may hold more data."""
    question = replace(goal.question, dimension=data_bits)
    if question in _made:
        return _made[question]
    if len(_made) >= _MOST_REMEMBERED:
        _made.clear()
    code = construct(question, pulse)
    return _made.setdefault(question, None if code is None else Word.of(code))


def cut_to_size(word: Word, goal: Goal, random: np.random.Generator) -> Word:
    """The word with its surplus data bits turned into check bits."""
    while word.data_bits > goal.data_bits:
        word = word.with_a_check_for_a_data_bit(goal.seeks_safety, random)
    return word


def with_checks(goal: Goal, checks: int, random: np.random.Generator, pulse: Pulse) -> Word | None:
    """A word with this many check bits, or else with as many as can be had below that.

    To get an extra check bit, build a word with one more data bit and use that cell as a check. The
    number of extra data bits is found by trying the most that could fit and then by bisection,
    since a longer word never needs fewer check bits of its own.
    """
    best, least, most, missed = None, 0, checks, False
    while least <= most:
        pulse()
        extra = 0 if best is None else (least + most) // 2 if missed else most
        fits = goal.data_bits + extra + checks < MAX_LENGTH
        word = constructed_word(goal, goal.data_bits + extra, pulse) if fits else None
        unspent = -1 if word is None else checks - len(word.check) - word.data_bits + goal.data_bits
        if unspent < 0:
            most, missed = extra - 1, True
        else:
            best, least, most = word, extra + 1, min(most, extra + unspent)
    return best and cut_to_size(best, goal, random)


def lightest_shortening(word: Word, goal: Goal, seed: int, pulse: Pulse) -> Word | None:
    """The lightest columns of the longest code that has the same check bits and locator field."""
    if word.locators is None or len(word.masking):
        return None
    rows, longest = len(word.check), min(word.locators.field.order, MAX_LENGTH)
    demand = goal.question.demand
    found = (shortest(n - rows, demand, n, pulse) for n in range(longest, word.length, -1)[:2])
    pair = next((some.pair for some in found if some and some.pair), None)
    if pair is None or pair[0].rows != rows or pair[0].locators is None:
        return None
    whole = Word.of_check(pair[0].check, pair[0].locators)
    random, data, choices = np.random.default_rng(seed), whole.length - rows, []
    for _ in range(_SHORTENINGS):
        whole = whole.lightened(int(random.integers(2**32)), pulse)
        order = np.argsort(whole.check[:, :data].sum(axis=0) + random.random(data))
        choices.append(whole.select(np.r_[order[: goal.data_bits], data : whole.length]))
    best = min(choices, key=lambda short: short.check.sum())
    return replace(best, locators=with_lightest(Columns(best.check, BINARY, best.locators)))
