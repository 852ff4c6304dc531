"""The cyclic search beside plain backtracking in C, and the counts too slow for the tests."""

import json
import re
from functools import cache

from benchmarks.harness import (
    PARITYFORGE,
    Finished,
    baseline,
    best_seconds,
    report_ratio,
    run,
    scratch,
)
from parityforge.search.cyclic.cells.tree import CellTree
from parityforge.search.cyclic.fastest_tree import tree_of
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.spec import CyclicSpec
from parityforge.search.cyclic.tree import Branch
from parityforge.search.plan import steady

BASELINES = {2: "plain_backtracking.c", 3: "plain_rank_backtracking.c"}
KNOWN_COUNTS = {28: 4992, 30: 11104}


def expect(what: str, holds: bool) -> None:
    if not holds:
        raise SystemExit(f"Failed: {what}.")


@cache
def plain(length: int, redundancy: int) -> tuple[int, float]:
    """The baseline's count and seconds."""
    with baseline(BASELINES[redundancy]) as program:
        finished = run([program, length])
    return int(re.search(r"(\d+) codes", finished.output)[1]), finished.seconds


def command(*options: object) -> tuple[dict, Finished]:
    """A whole command on one core, with a new catalog."""
    with scratch() as folder:
        common = ["--engine", "inline", "--json", "--catalog", folder / "catalog.db"]
        finished = run([*PARITYFORGE, "search", "cyclic", *options, *common])
    expect("under 500 MB", finished.megabytes < 500)
    return json.loads(finished.output), finished


def count_codes(length: int, redundancy: int) -> int:
    """Build the tree's tables and do every unit, with no catalog."""
    tree_of.cache_clear()
    plan = CyclicSpec(length=length, redundancy=redundancy, all=True).plan()
    waiting, count = list(plan.units()), 0
    while waiting:
        outcome = plan.work(waiting.pop().task, steady)
        waiting += outcome.rest
        count += sum(size for _, size in outcome.result or [])
    return count


def compare(length: int, redundancy: int) -> None:
    count, seconds = plain(length, redundancy)
    expect(f"the baseline's count of {count}", count_codes(length, redundancy) == count)
    ours = best_seconds(lambda: count_codes(length, redundancy), repeats=10)
    what = f"all {count} cyclic codes, r = {redundancy}, length {length}"
    report_ratio(what, ours, seconds, BASELINES[redundancy])


def tuning() -> None:
    """The pairs that the tuning table shows."""
    compare(26, 2)
    compare(18, 3)


def whole_commands() -> None:
    """Start-up, search, checks and catalog together, with the kernels compiled beforehand."""
    for length in (14, 32):
        command("--length", length)
    count, seconds = plain(26, 2)
    answer, finished = command("--length", 26, "--all")
    expect(f"the baseline's count of {count}", answer["count"] == count)
    report_ratio("search cyclic --length 26 --all", finished.seconds, seconds, BASELINES[2])
    expect("12 times faster than the baseline", 12 * finished.seconds <= seconds)
    for length, most_seconds in ((14, 3), (32, 120), (38, 600)):
        answer, finished = command("--length", length)
        print(f"search cyclic --length {length}: {finished.seconds:.2f} s", flush=True)
        expect(f"a code in {most_seconds} s", answer["codes"] and finished.seconds < most_seconds)


def slow_counts() -> None:
    """The counts that another program gave."""
    for length, count in KNOWN_COUNTS.items():
        answer, finished = command("--length", length, "--all")
        expect(f"{count} codes", (answer["count"], answer["exhausted"]) == (count, True))
        print(
            f"search cyclic --length {length} --all: {count} codes in {answer['classes']} classes, "
            f"{finished.seconds:.1f} s, {finished.megabytes:.0f} MB",
            flush=True,
        )


def second_opinions() -> None:
    """Where no other program has a count, the general tree must agree with the fast one."""
    for length, redundancy in ((21, 3), (20, 4)):
        shape = Shape(length, redundancy)
        tree, rest, codes = CellTree(shape), Branch(), set()
        while rest is not None:
            starters, rest, _ = tree.advance(rest)
            codes.update(*map(shape.orbit, starters))
        expect("the trees agree", len(codes) == count_codes(length, redundancy))
        print(f"r = {redundancy}, length {length}: {len(codes)} codes by both trees", flush=True)


def main() -> None:
    """A few minutes, one of them the baseline's."""
    whole_commands()
    tuning()
    slow_counts()
    second_opinions()


if __name__ == "__main__":
    main()
