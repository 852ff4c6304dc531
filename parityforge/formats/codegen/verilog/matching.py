"""Recognising listed syndromes: of single errors and shapes, or of all errors in a small code."""

from collections import defaultdict

import numpy as np

from parityforge.constructions.linear.half_tests import half_tests
from parityforge.formats.codegen.verilog.assignments import any_of, shared_trees


def matches(syndromes: list[int], checks: int, *, exact: bool) -> tuple[list[str], list[str]]:
    """Some wires, and for each syndrome the AND of two shared tests on halves of the bits.

    Unless it is ``exact``, a match may hold also for a syndrome that is not listed.
    """
    if exact:
        halves = range(checks // 2), range(checks // 2, checks)
        pairs = [
            [frozenset(i if syndrome >> i & 1 else checks + i for i in half) for half in halves]
            for syndrome in syndromes
        ]
    else:
        pairs = half_tests(syndromes, checks)
    tests = sorted({test for pair in pairs for test in pair if test}, key=sorted)
    matrix = np.zeros((len(tests), 2 * checks), dtype=np.uint8)
    for row, test in zip(matrix, tests, strict=True):
        row[list(test)] = 1
    inputs = [f"{sign}syndrome[{i}]" for sign in ("", "~") for i in range(checks)]
    wires, products = shared_trees(matrix, inputs, "both", "&")
    names = {test: f"half_{place}" for place, test in enumerate(tests)}
    wires += [f"wire {name} = {text};" for name, text in zip(names.values(), products, strict=True)]
    return wires, [" & ".join(names[test] for test in pair if test) for pair in pairs]


def comparisons(syndromes: list[int], checks: int) -> tuple[list[str], list[str]]:
    """Wires that compare each byte of the syndrome once, and the name of each syndrome's match."""
    bytes_, wholes = {}, []
    for syndrome in syndromes:
        names = []
        for low in range(0, checks, 8):
            width, value = min(8, checks - low), syndrome >> low & 255
            names.append(f"byte{low // 8}_{value:x}")
            bytes_[names[-1]] = f"syndrome[{low + width - 1}:{low}] == {width}'h{value:x}"
        wholes.append(f"wire is_{syndrome:x} = {' & '.join(names)};")
    wires = [f"wire {name} = {test};" for name, test in sorted(bytes_.items())]
    return wires + wholes, [f"is_{syndrome:x}" for syndrome in syndromes]


def membership(syndromes: list[int], checks: int) -> str:
    """Whether the syndrome is one of these: low halves with the same high halves share a test."""
    split = checks // 2
    if not split or not syndromes:
        return any_of([f"syndrome == {checks}'h{syndrome:x}" for syndrome in syndromes])
    highs, lows = defaultdict(list), defaultdict(list)
    for syndrome in sorted(syndromes):
        high, low = divmod(syndrome, 2**split)
        highs[low].append(f"syndrome[{checks - 1}:{split}] == {checks - split}'h{high:x}")
    for low, tests in highs.items():
        lows[any_of(tests)].append(f"syndrome[{split - 1}:0] == {split}'h{low:x}")
    return any_of([f"({any_of(tests)}) && ({high})" for high, tests in lows.items()])
