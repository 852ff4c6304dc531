"""The plan of a search for a memory word.

A first word comes without searching. Rounds then look for lighter or safer ones. Where the fewest
cells are an open question, the units of the search for partitioned codes follow, and each shorter
word that they find gets rounds of its own.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count, islice

import numpy as np

from parityforge.algebra.field import BINARY
from parityforge.base.content import Json, JsonObject
from parityforge.constructions.code import Code
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.search.memory import report
from parityforge.search.memory.answers import (
    best_answer,
    code_of,
    default_share,
    figures_of,
    first_words,
    warm_up,
)
from parityforge.search.memory.constructed import constructed_word
from parityforge.search.memory.goal import MAX_ORDERED_ROWS, Goal
from parityforge.search.memory.rounds import Round
from parityforge.search.memory.word import Word
from parityforge.search.partitioned.spec import PartitionedSpec
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit, steady

_MORE_CHECKS_FOR_RUNS = 6
_LONG_WORD = 512


class MemoryPlan(Plan):
    """With a time limit, the search goes on until then, or until it meets its bounds."""

    default_time_limit = 60

    def __init__(self, goal: Goal, seed: int, time_limit: float | None) -> None:
        self._goal, self._seed, self._endless = goal, seed, time_limit is not None
        self._rounds = 4 if goal.data_bits <= _LONG_WORD and goal.distance <= 4 else 2
        self._shorter: Plan | None = None
        self._default: tuple[JsonObject | None, JsonObject] = None, {}
        """The answer that was last reported, and its `default_share`."""
        if not (goal.is_classical or goal.promise.has_runs):
            self._shorter = PartitionedSpec(
                dimension=goal.data_bits,
                d1=goal.distance,
                d0=goal.stuck + 1,
                seed=seed,
                time_limit=time_limit,
            ).plan()
        self.space = report.space(goal)
        self.version = "memory-2" + (f"/{self._shorter.version}" if self._shorter else "")

    @cached_property
    def _first(self) -> JsonObject | None:
        return best_answer(self._goal, first_words(self._goal, self._check_choices))

    @cached_property
    def _check_choices(self) -> range:
        goal = self._goal
        if goal.check_bits:
            return range(goal.check_bits, goal.check_bits + 1)
        least = goal.fewest_checks()
        if not goal.is_classical and (word := constructed_word(goal, goal.data_bits, steady)):
            least = len(word.check) + word.data_bits - goal.data_bits
        if not goal.promise.has_runs:
            return range(least, least + 1)
        return range(least, min(least + _MORE_CHECKS_FOR_RUNS, MAX_ORDERED_ROWS) + 1)

    def units(self) -> Iterator[Unit]:
        turns = count()
        yield from self._round_units(islice(turns, self._rounds))
        if self._shorter:
            yield from (Unit({"shorter": unit.task}) for unit in self._shorter.units())
        elif self._endless:
            yield from self._round_units(turns)

    def _round_units(self, turns: Iterable[int]) -> Iterator[Unit]:
        choices = self._check_choices
        share = 0 if self._shorter or self._endless else 1 / (self._rounds * max(1, len(choices)))
        for turn in turns if choices else ():
            yield from (Unit({"checks": checks, "turn": turn}, share) for checks in choices)

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        if "shorter" in task:
            return self._seek_shorter(task["shorter"], pulse)
        base = (
            Word.of(PartitionedCode.from_definition(task["base"], BINARY))
            if "base" in task
            else None
        )
        seed = int(np.random.default_rng([self._seed, task["turn"]]).integers(2**62))
        words = Round(self._goal, task["checks"], task["turn"], seed, pulse).words(base)
        return Outcome({"answer": best_answer(self._goal, words), "turn": task["turn"]})

    def _seek_shorter(self, task: Json, pulse: Pulse) -> Outcome:
        assert self._shorter is not None
        goal, (result, others) = self._goal, self._shorter.work(task, pulse)
        rest = [Unit({"shorter": unit.task}) for unit in others]
        if result is None:
            return Outcome(None, rest)
        self._shorter.absorb(tally := self._shorter.new_tally(), result)
        for code in self._shorter.harvest(tally):
            assert isinstance(code, PartitionedCode)
            checks = code.length - code.masking - goal.data_bits
            answer = {"length": code.length, "redundancy": checks}
            if self._is_shorter(answer, self._first):
                base = {"checks": checks, "length": code.length, "base": code.definition()}
                rounds = [Unit(base | {"turn": turn}) for turn in range(self._rounds)]
                first = best_answer(goal, first_words(goal, self._check_choices, Word.of(code)))
                return Outcome({"shorter": result, "answer": first}, rounds + rest)
        return Outcome({"shorter": result}, rest)

    def _is_shorter(self, figures: JsonObject, best: JsonObject | None) -> bool:
        if self._goal.check_bits:
            return best is None and figures["redundancy"] <= self._goal.check_bits
        return best is None or figures["length"] < best["figures"]["length"]

    def wants(self, tally: Tally, task: Json) -> bool:
        goal, best = self._goal, self._best(tally)
        if "shorter" in task:
            assert self._shorter is not None
            wanted = self._shorter.wants(tally["shorter"], task["shorter"])
            return wanted and not self._has_length(tally)
        if best is None:
            return True
        if goal.check_bits:
            return not self._is_unbeatable(best)
        ours, theirs = best["redundancy"], task["checks"]
        if self._shorter:
            ours, theirs = best["length"], task.get("length") or self._first_length
        return bool(theirs < ours or (theirs == ours and not self._is_unbeatable(best)))

    @property
    def _first_length(self) -> float:
        return self._first["figures"]["length"] if self._first else float("inf")

    def new_tally(self) -> Tally:
        shorter = self._shorter.new_tally() if self._shorter else None
        return {"answer": None, "shorter": shorter, "rounds_done": False}

    def absorb(self, tally: Tally, result: Json) -> Iterable[Code]:
        best, answer = self._best(tally), result.get("answer")
        if self._shorter and "shorter" in result:
            self._shorter.absorb(tally["shorter"], result["shorter"])
        if answer and (
            best is None or self._goal.merit(figures_of(answer)) < self._goal.merit(best)
        ):
            tally["answer"], tally["rounds_done"] = answer, False
        tally["rounds_done"] |= result.get("turn") == self._rounds - 1
        return ()

    def _best(self, tally: Tally) -> JsonObject | None:
        answer = tally["answer"] or self._first
        return figures_of(answer) if answer else None

    def _is_unbeatable(self, best: JsonObject) -> bool:
        """Whether no word of the same size is lighter or safer."""
        safe = not self._goal.seeks_safety or best.get("miscorrection") == 0
        spent = best["redundancy"] >= (self._goal.check_bits or 0)
        return safe and spent and report.has_fewest_ones(self._goal, best)

    def _has_length(self, tally: Tally) -> bool:
        """Whether there is no shorter word to look for."""
        best = self._best(tally)
        if self._shorter and self._shorter.is_settled(tally["shorter"]):
            return True
        return best is not None and bool(
            self._goal.check_bits or best["length"] == report.length_bound(self._goal)
        )

    def is_settled(self, tally: Tally) -> bool:
        best = self._best(tally)
        rounds_over = tally["rounds_done"] and self._shorter is not None
        return (rounds_over or (best is not None and self._is_unbeatable(best))) and (
            self._has_length(tally)
        )

    def harvest(self, tally: Tally) -> Iterable[Code]:
        answer = tally["answer"] or self._first
        return [code_of(answer)] if answer else []

    def accepts(self, parameters: JsonObject) -> bool:
        return self._goal.accepts(parameters)

    def rank(self, parameters: JsonObject) -> tuple[float, ...]:
        return self._goal.merit(parameters)

    def report(self, tally: Tally, ending: Ending) -> Report:
        goal, best, bound = self._goal, self._best(tally), report.length_bound(self._goal)
        shortest = best is not None and best["length"] == bound
        if best and self._shorter and not shortest:
            inner = self._shorter.report(tally["shorter"], ending)
            shortest = inner.exhausted and inner.details["best"]["length"] == best["length"]
        answer, offer = tally["answer"] or self._first, self._offer(best)
        if answer and self._default[0] != answer:
            self._default = answer, default_share(goal, answer)
        return report.report(goal, answer and answer["figures"] | self._default[1], shortest, offer)

    def _offer(self, best: JsonObject | None) -> str:
        """The first word, if the best has given up its locators to be shorter."""
        goal, first = self._goal, self._first and figures_of(self._first)
        if not (best and first and goal.lacks_locators(best) and first["has_locators"]):
            return ""
        return (
            "It has no locators, so its decoder is large: "
            f"--check-bits {first['redundancy']} gives a word of {first['length']:,} cells "
            "with locators, and so with a smaller decoder."
        )

    def prepare(self, pulse: Pulse) -> None:
        goal = self._goal
        if self._shorter:
            self._shorter.prepare(pulse)
        if not (goal.is_classical or goal.check_bits):
            constructed_word(goal, goal.data_bits, pulse)  # It is remembered for `_check_choices`.
        self._first = best_answer(goal, first_words(goal, self._check_choices, pulse=pulse))

    def warm_up(self) -> None:
        if self._shorter:
            self._shorter.warm_up()
        if self._first is None or not self._is_unbeatable(self._first["figures"]):
            warm_up(self._goal)
