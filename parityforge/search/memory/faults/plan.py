"""The plan of a search for a word with bursts, symbols or shapes.

Quick attempts with more and more check bits give a first word. Each round then tries every number
of check bits from the counting bound up to that of the best word. In a small word, an exhaustive
search may rule a number out, or find the word that the others missed.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count

import numpy as np

from parityforge.algebra.linear import rank
from parityforge.base.content import Json, JsonObject
from parityforge.checkers.faults.outcomes import MOST_CHECKS
from parityforge.constructions.code import Code
from parityforge.constructions.linear.columns import matrix_of
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.search.memory import report
from parityforge.search.memory.answers import best_answer, code_of
from parityforge.search.memory.faults import backtrack
from parityforge.search.memory.faults.errors import errors_in
from parityforge.search.memory.faults.goal import FaultGoal
from parityforge.search.memory.faults.matrices import EFFORT, Attempt
from parityforge.search.memory.faults.stuck import fewest_masking_rows, with_masking
from parityforge.search.memory.faults.symbols import two_checks
from parityforge.search.memory.word import Word
from parityforge.search.plan import Ending, Outcome, Plan, Pulse, Report, Tally, Unit, steady

_ROUNDS = 4
_SPARE_MASKING_ROWS = 3
_SPARE_CHECKS = 4
"""Where no quick attempt gives a word, the rounds go this far past the check bits that suit H."""
_MOST_EXHAUSTED_CHECKS = 12


class FaultPlan(Plan):
    """With a time limit, the rounds go on until then, or until the word meets its bounds."""

    version = "faults-1"
    default_time_limit = 60

    def __init__(self, goal: FaultGoal, seed: int, time_limit: float | None) -> None:
        self._goal, self._seed, self._endless = goal, seed, time_limit is not None
        self.space = report.space(goal)

    @cached_property
    def _start(self) -> tuple[JsonObject | None, range]:
        return self._quick_start(steady)

    def _quick_start(self, pulse: Pulse) -> tuple[JsonObject | None, range]:
        """A first answer if there is one, and the numbers of check bits that are worth trying."""
        goal = self._goal
        least = goal.check_bits or goal.fewest_checks()
        most = goal.check_bits or MOST_CHECKS
        for checks in range(least, most + 1):
            if checks > most:
                break
            words, has_check = self._words(checks, 0, pulse)
            if words:
                return best_answer(goal, words), range(least, checks + 1)
            if has_check:
                most = min(most, checks + _SPARE_CHECKS)
        return None, range(least, most + 1)

    def _words(self, checks: int, turn: int, pulse: Pulse) -> tuple[list[Word], bool]:
        """The words of one attempt, and whether it at least found an H."""
        goal, has_check = self._goal, False
        if (structured := self._structured(checks)) is not None:
            return [structured], True
        fewest = self._least_length(checks, pulse) - goal.data_bits - checks
        for rows in range(fewest, fewest + 1 + (_SPARE_MASKING_ROWS if goal.stuck else 0)):
            # With the fewest rows, a G0 for an odd number of stuck cells spans all ones.
            is_balanced = rows == fewest and goal.stuck % 2 == 1
            size = goal.data_bits + rows + checks, checks
            found = Attempt(
                goal.model, *size, turn, self._seed, pulse, is_balanced, goal.seeks_safety
            ).matrices()
            if not goal.stuck or not (found or is_balanced):
                return [Word.plain(check) for check in found], has_check or bool(found)
            has_check, seed = has_check or bool(found), self._seed // 2 + turn
            for check in sorted(found, key=np.count_nonzero):
                if word := with_masking(check, rows, goal.stuck, seed, pulse):
                    return [word], True
        return [], has_check

    def _structured(self, checks: int) -> Word | None:
        """The Reed-Solomon code for one symbol, whose small decoder is worth a few more ones."""
        goal, bits = self._goal, self._goal.model.symbol_bits
        if goal.optimize != "length" or goal.stuck or checks != 2 * bits:
            return None
        is_asked = goal.model == FaultModel(symbol_bits=bits, correct_symbols=1)
        check = two_checks(bits, goal.data_bits) if is_asked else None
        return None if check is None else Word.plain(check)

    def _least_length(self, checks: int, pulse: Pulse = steady) -> int:
        cells, stuck = self._goal.data_bits + checks, self._goal.stuck
        return cells + (fewest_masking_rows(cells, stuck, pulse) if stuck else 0)

    def units(self) -> Iterator[Unit]:
        choices = self._start[1]
        share = 0 if self._endless else 1 / (_ROUNDS * len(choices))
        for turn in count(1) if self._endless else range(1, _ROUNDS + 1):
            yield from (Unit({"checks": checks, "turn": turn}, share) for checks in choices)
            if turn & (turn - 1) == 0 and turn > 1 and not self._goal.stuck:
                small = (checks for checks in choices if checks <= _MOST_EXHAUSTED_CHECKS)
                yield from (Unit({"checks": checks, "exhaust": turn}) for checks in small)

    def work(self, task: Json, pulse: Pulse) -> Outcome:
        goal, checks = self._goal, task["checks"]
        if "turn" in task:
            return Outcome(
                {"answer": best_answer(goal, self._words(checks, task["turn"], pulse)[0])}
            )
        if (errors := errors_in(goal.model, goal.data_bits + checks)) is None:
            return Outcome()
        columns, is_exhausted = backtrack.exhaust(
            errors, checks, task["exhaust"] * EFFORT / 4, pulse
        )
        if columns is None:
            return Outcome({"ruled_out": checks} if is_exhausted else None)
        check = matrix_of(columns, checks)[::-1]
        if rank(check[:, goal.data_bits :]) < checks:  # Its data cannot come first.
            return Outcome()
        return Outcome({"answer": best_answer(goal, [Word.plain(check)])})

    def new_tally(self) -> Tally:
        return {"answer": None, "ruled_out": []}

    def absorb(self, tally: Tally, result: Json) -> Iterable[Code]:
        best, answer, merit = self._best(tally), result.get("answer"), self._goal.merit
        if answer and (best is None or merit(answer["figures"]) < merit(best)):
            tally["answer"] = answer
        if "ruled_out" in result:
            tally["ruled_out"] = sorted({*tally["ruled_out"], result["ruled_out"]})
        return ()

    def _answer(self, tally: Tally) -> JsonObject | None:
        answer: JsonObject | None = tally["answer"] or self._start[0]
        return answer

    def _best(self, tally: Tally) -> JsonObject | None:
        answer = self._answer(tally)
        return answer["figures"] if answer else None

    def wants(self, tally: Tally, task: Json) -> bool:
        best, checks = self._best(tally), task["checks"]
        if checks in tally["ruled_out"]:
            return False
        if best is None:
            return True
        length = self._least_length(checks)
        may_improve = "turn" in task and length == best["length"] and not self._is_final(best)
        return bool(length < best["length"] or may_improve)

    def _is_final(self, best: JsonObject) -> bool:
        """Whether no other word of its size would be preferred."""
        goal = self._goal
        is_safe = not goal.seeks_safety or best.get("miscorrection") == 0
        is_lightest = is_safe and report.has_fewest_ones(goal, best)
        return is_lightest or self._structured(best["redundancy"]) is not None

    def _is_shortest(self, tally: Tally, best: JsonObject) -> bool:
        shorter = range(report.length_bound(self._goal), best["length"])
        return all(length - self._goal.data_bits in tally["ruled_out"] for length in shorter)

    def is_settled(self, tally: Tally) -> bool:
        if (best := self._best(tally)) is None:
            return self._goal.check_bits in tally["ruled_out"]
        has_length = bool(self._goal.check_bits) or self._is_shortest(tally, best)
        return has_length and self._is_final(best)

    def harvest(self, tally: Tally) -> Iterable[Code]:
        answer = self._answer(tally)
        return [code_of(answer)] if answer else []

    def accepts(self, parameters: JsonObject) -> bool:
        return self._goal.accepts(parameters)

    def rank(self, parameters: JsonObject) -> tuple[float, ...]:
        return self._goal.merit(parameters)

    def report(self, tally: Tally, ending: Ending) -> Report:
        goal, best = self._goal, self._best(tally)
        if best and "miscorrection" in best:  # Its decoders are all strict.
            best = best | {"default_miscorrection": best["miscorrection"]}
        remark = ""
        if best and self._structured(best["redundancy"]):
            remark = (
                "It is a Reed-Solomon code, for a small decoder; "
                "--optimize ones may give a lighter H without that structure."
            )
        elif not best and self.is_settled(tally):
            remark = "An exhaustive search shows that there is none."
        return report.report(goal, best, bool(best and self._is_shortest(tally, best)), remark)

    def prepare(self, pulse: Pulse) -> None:
        self._start = self._quick_start(pulse)

    def warm_up(self) -> None:
        Attempt(FaultModel(burst=2), 7, 4, 1, 0, steady, effort=1).matrices()
