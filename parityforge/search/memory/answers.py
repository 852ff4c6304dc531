"""From candidate words to the one answer of a unit, as JSON: a code's definition and figures."""

from collections.abc import Iterable, Iterator
from typing import cast

import numpy as np

from parityforge.base.content import JsonObject
from parityforge.constructions.linear.columns import lightest, matrix_of, units
from parityforge.constructions.linear.figures import count_ones
from parityforge.constructions.registry import code_from_definition
from parityforge.search.memory import annealing, exchange
from parityforge.search.memory.constructed import cut_to_size, with_checks
from parityforge.search.memory.goal import Goal
from parityforge.search.memory.ordering import shortened_cyclic
from parityforge.search.memory.word import Word, WordCode
from parityforge.search.plan import Pulse, steady


def first_words(
    goal: Goal, choices: range, base: Word | None = None, pulse: Pulse = steady
) -> Iterator[Word]:
    """A word that takes no search, if there is one, with the fewest of these check bits."""
    random = np.random.default_rng(0)
    if base is not None:
        yield cut_to_size(base, goal, random)
    elif goal.is_classical:
        for rows in choices:
            pulse()
            if goal.promise.has_runs:
                columns = shortened_cyclic(goal.data_bits + rows, rows, goal)
            else:
                light = lightest(goal.data_bits, rows, goal.distance)
                columns = light and light + units(rows)
            if columns:
                yield Word.plain(matrix_of(columns, rows))
                return
    elif not goal.promise.has_runs and (word := with_checks(goal, choices[0], random, pulse)):
        yield word


def best_answer(goal: Goal, words: Iterable[Word]) -> JsonObject | None:
    """The best of the words whose distance is quickly proven."""
    best: JsonObject | None = None
    for word in sorted(words, key=lambda word: goal.merit(_ranked(word))):
        if best and not goal.seeks_safety:
            break
        code, model = word.code(), goal.model
        # Every way to a word for bursts or symbols keeps its model, and the catalog checks it.
        distance = code.decoding_distance if model.is_plain else goal.distance
        if distance < goal.distance:
            continue
        figures = _sizes(word)
        if (share := word.figures().miscorrection(model, distance)) is not None:
            figures["miscorrection"] = share
        if best is None or goal.merit(figures) < goal.merit(best["figures"]):
            if goal.stuck or model != goal.promise.usual(distance).model:
                code = code.with_promise(model)
            best = {"family": code.family, "definition": code.definition(), "figures": figures}
    return best


def _sizes(word: Word) -> JsonObject:
    sizes = {"length": word.length, "redundancy": len(word.check)}
    return sizes | count_ones(word.check, word.masking)


def _ranked(word: Word) -> JsonObject:
    return _sizes(word) | {"has_locators": word.locators is not None}


def figures_of(answer: JsonObject) -> JsonObject:
    """What `Goal.merit` compares of an answer."""
    return dict(answer["figures"], has_locators="locators" in answer["definition"])


def default_share(goal: Goal, answer: JsonObject) -> JsonObject:
    """The miscorrection of the answer's Verilog decoder with its defaults, if it is known."""
    share = answer["figures"].get("miscorrection")
    if share and goal.promise == (1, 2, 1):
        share = code_of(answer)._figures().default_miscorrection(goal.model, share)
    return {} if share is None else {"default_miscorrection": share}


def code_of(answer: JsonObject) -> WordCode:
    """The code of an answer."""
    return cast(WordCode, code_from_definition(answer["family"], 2, answer["definition"]))


def warm_up(goal: Goal) -> None:
    """Compile the kernels that the goal's rounds use."""
    columns = np.array([1, 2, 4])
    if goal.promise.has_runs:
        schedule = annealing.Schedule(0.0, 0.0, 1.0, 1.0, 1.0, 1)
        annealing.anneal(columns, annealing.Layout(3, 3, 3, 1, 2), schedule, 0, steady)
    if goal.distance > 4 or (
        goal.seeks_safety and not (goal.is_classical and goal.promise.has_runs)
    ):
        exchange.improve(columns, 0, (3, 4), 3, exchange.FEW_WORDS, 0, steady)
