"""The bounds on a memory word, and the report of the best one found."""

from math import comb
from typing import NamedTuple

from parityforge.base.content import JsonObject
from parityforge.base.wording import counted
from parityforge.constructions.figure import share_text
from parityforge.constructions.linear.bounds import TABLE_BOUND, table_allows
from parityforge.constructions.linear.fault_bounds import COUNTING
from parityforge.constructions.linear.wording import weight_text
from parityforge.search.memory.goal import Goal
from parityforge.search.plan import Report

ANY_MATRIX = "[P I] of this size"
"""A value of ``lightest_among`` in a run's JSON, which scripts may compare."""


class OnesBound(NamedTuple):
    """No systematic matrix is lighter; with ``odd``, none whose columns all have odd weight."""

    ones: int
    odd: bool


def ones_bound(length: int, rows: int, distance: int) -> OnesBound:
    """For [P I] of this size. A column of P has at least d - 1 ones, and from d = 3 they differ.

    >>> ones_bound(72, 8, 4), ones_bound(1036, 12, 4)
    (OnesBound(ones=216, odd=False), OnesBound(ones=4716, odd=True))
    """
    left, ones = length - rows, rows
    if distance not in (3, 4):
        return OnesBound(ones + left * (distance - 1), False)
    for weight in range(distance - 1, rows + 1, distance - 2):
        taken = min(left, comb(rows, weight))
        left, ones = left - taken, ones + taken * weight
    return OnesBound(ones, distance == 4 and not _odd_is_lightest(length, rows))


def _odd_is_lightest(length: int, rows: int) -> bool:
    """Whether it is proven that no column of even weight makes a matrix of distance 4 lighter.

    A column of weight 4 bars the four of weight 3 inside it, and each of those lies in r - 3 of
    weight 4. So up to r = 11 there are at most two of weight 4 for each that is barred. Beside
    columns of weight 5, they save a one each, and the barred one costs two.

    Past 5 * 2^(r - 4) columns, all have odd weight (Davydov and Tombak 1989).
    """
    triples, data = comb(rows, 3), length - rows
    by_counting = data <= triples + (comb(rows, 5) if rows <= 11 else 0)
    return by_counting or 16 * length > 5 * 2**rows


def _word_bound(goal: Goal, length: int, checks: int) -> OnesBound:
    masking = length - checks - goal.data_bits
    sides = ones_bound(length, checks, goal.distance), ones_bound(length, masking, goal.stuck + 1)
    return OnesBound(sides[0].ones + sides[1].ones, sides[0].odd or sides[1].odd)


def length_bound(goal: Goal) -> int:
    """No linear code for the goal has fewer cells."""
    counted_bound = goal.data_bits + goal.fewest_checks()
    return counted_bound if goal.is_classical else max(counted_bound, goal.question.bound.value)


def has_fewest_ones(goal: Goal, best: JsonObject) -> bool:
    """Whether the ones meet the bound for these check bits, and the rows of H are level.

    If no error is miscorrected the distance is greater, and so is the bound.
    """
    if goal.seeks_safety and not goal.promise.has_runs and best.get("miscorrection") == 0:
        goal = goal.stronger()
    bound = _word_bound(goal, best["length"], best["redundancy"]).ones
    level = (best["heaviest_row"] - 1) * best["redundancy"] < max(best["ones"], 1)
    return bool(best["ones"] + best.get("masking_ones", 0) == bound and level)


def has_odd_bound(goal: Goal, best: JsonObject) -> bool:
    """Whether the bound on the ones of this word holds only among columns of odd weight."""
    return _word_bound(goal, best["length"], best["redundancy"]).odd


def ones_among(goal: Goal, best: JsonObject) -> str:
    """The codes for which the bound on the ones of this word holds."""
    codes = "pure systematic code of this shape" if goal.stuck else ANY_MATRIX
    return f"{codes} with odd-weight columns" if has_odd_bound(goal, best) else codes


def space(goal: Goal) -> str:
    """What an exhausted run has covered."""
    codes = f"binary linear {'partitioned ' * bool(goal.stuck)}codes for {goal}"
    checks = counted(goal.check_bits, "check bit") if goal.check_bits else "the fewest cells"
    if goal.seeks_safety:
        return f"all {codes} with {checks}, as to their miscorrection"
    if goal.optimize == "length" and not goal.check_bits:
        return f"all {codes}, as to their length"
    if goal.stuck:
        return (
            f"the {codes} with {checks}, as to their ones: the systematic ones with the shape of "
            "that found, whose C has distance d1, and whose columns have odd weight at distance 4"
        )
    rows = goal.check_bits or goal.fewest_checks()
    odd = goal.promise.has_runs or ones_bound(goal.data_bits + rows, rows, goal.distance).odd
    among = ", among those whose columns all have odd weight" * (odd and goal.distance == 4)
    return f"the {codes} with {checks}, as to the ones of H = [P I]{among}"


def report(goal: Goal, best: JsonObject | None, shortest: bool, remark: str = "") -> Report:
    """What was found, beside the bounds. ``shortest`` says that no word has fewer cells.

    ``proven`` holds only what is true of every code, so it leaves out ones that are the fewest
    among some; ``lightest_among`` names those.
    """
    among = None
    if best is not None and not goal.seeks_safety and has_fewest_ones(goal, best):
        among = ones_among(goal, best)
    safest = best is not None and best.get("miscorrection") == 0
    sized = best is not None and best["redundancy"] == goal.check_bits
    if goal.optimize == "length" and not goal.check_bits:
        exhausted = shortest
    else:
        exhausted = (safest if goal.seeks_safety else bool(among)) and (
            sized if goal.check_bits else shortest
        )
    details = {
        "best": best,
        "bounds": {"length": length_bound(goal)},
        "proven": {"length": shortest, "ones": among == ANY_MATRIX, "miscorrection": safest},
        "lightest_among": among,
    }
    return Report(f"{_summary(goal, best, shortest)} {remark}".strip(), exhausted, details)


def _summary(goal: Goal, best: JsonObject | None, shortest: bool) -> str:
    if best is None:
        checks = f" with {counted(goal.check_bits, 'check bit')}" if goal.check_bits else ""
        return f"The search has not found a word of {goal}{checks}."
    cells = f"{best['length']:,} cells, {best['redundancy']} of them check bits"
    if goal.check_bits and best["redundancy"] < goal.check_bits:
        cells += f": no word with all {goal.check_bits} was found"
    elif not (shortest or table_allows(best["length"] - 1, goal.data_bits, goal.distance, 2)):
        cells += f": no linear code is shorter, by {TABLE_BOUND}"
    elif shortest:
        cells += ": no linear code is shorter"
        if not goal.model.is_plain:
            cells += f", {_how_proven(goal, best)}"
    elif not goal.check_bits:
        cells += f": not proven the fewest, as the {_bound_name(goal)} is {length_bound(goal):,}"
    return f"Found {goal} in {cells}. {_on_ones(goal, best)} {_on_errors(goal, best)}".strip()


def _bound_name(goal: Goal) -> str:
    return "counting bound" if goal.length_evidence == COUNTING else "bound"


def _how_proven(goal: Goal, best: JsonObject) -> str:
    if (bound := length_bound(goal)) < best["length"]:
        return f"by exhaustive search, as the {_bound_name(goal)} is only {bound:,}"
    return f"as the {_bound_name(goal)} is {bound:,}"


def _on_ones(goal: Goal, best: JsonObject) -> str:
    text = f"H has {best['ones']:,} ones, at most {best['heaviest_row']:,} in a row"
    if goal.stuck:
        text += f", and G0 has {best['masking_ones']:,}"
    if goal.seeks_safety:
        return f"{text}."
    bound = _word_bound(goal, best["length"], best["redundancy"])
    rivals = ones_among(goal, best).replace(ANY_MATRIX, "systematic H of this size")
    if has_fewest_ones(goal, best):
        return f"{text}; no {rivals} is lighter."
    if best["ones"] + best.get("masking_ones", 0) == bound.ones:
        return f"{text}; no {rivals} has fewer ones."
    return f"{text}; not proven the fewest, but no {rivals} has under {bound.ones:,} in all."


def _on_errors(goal: Goal, best: JsonObject) -> str:
    promise, share = goal.promise, best.get("miscorrection")
    weight = (promise.correct if promise.has_runs else promise.detect) + 1
    errors = f"the {'other ' if promise.has_runs else ''}{weight_text(weight)}"
    fate = "miscorrected" if promise.correct else "missed"
    if share is None or not promise.detect:
        return f"It is not known how many of {errors} are {fate}." if goal.seeks_safety else ""
    if share == 0:
        return f"None of {errors} is {fate}."
    doubt = ", which is not proven the least" if goal.seeks_safety else ""
    if (default := best.get("default_miscorrection") or share) != share:
        return (
            f"Of {errors}, {share_text(default)} are {fate} by the Verilog decoder with its "
            f"defaults, and {100 * share:.4g}% with STRICT = 1, as in C and Python{doubt}."
        )
    return f"Of {errors}, {100 * share:.4g}% are {fate}{doubt}."
