"""Telling a few syndromes apart with one gate each, as the exported Verilog does.

The syndrome's bits are parted in two halves. A match is the AND of a test on each half, and all
syndromes that are equal on a half share its test. A test then forgets every bit that it can:

    syndromes  11|10  11|01  10|11  01|11        11|10 is (s0 & s1) & (s2 & ~s3) at first,
                                                 and (s0 & s1) & s2 in the end

A match holds for its own syndrome, and for no other of the list, nor for zero. For any other
syndrome it may hold or not, which decides the cells that a lenient decoder flips.
"""

from collections import defaultdict

import numpy as np

from parityforge.algebra.field import Matrix

_SYNDROMES_FOR_TRIES = 1500

Test = frozenset[int]
"""Literal i says that bit i is 1, and literal r + i that it is 0."""


def half_tests(syndromes: list[int], checks: int) -> list[list[Test]]:
    """The two tests of each of the distinct, non-zero syndromes."""
    bits = np.array([[syndrome >> i & 1 for i in range(checks)] for syndrome in [*syndromes, 0]])
    truth, random = np.hstack([bits, 1 - bits]).astype(np.uint8), np.random.default_rng(0)
    tries = 1 + min(len(truth), _SYNDROMES_FOR_TRIES // len(truth))
    halves = (np.tile(random.permutation(checks) < checks // 2, 2) for _ in range(tries))
    return min((_tests(truth, half) for half in halves), key=_gates)


def _tests(truth: Matrix, half: Matrix) -> list[list[Test]]:
    """The two tests of each row but the last. A set of rows is a number, with a bit for each.

    The check cells keep tests of their own: these are long, and only a corrector needs them.
    """
    passing = [int.from_bytes(np.packbits(bits, bitorder="little"), "little") for bits in truth.T]
    checks, everyone = len(passing) // 2, (1 << len(truth)) - 1

    def passed_by(test: Test) -> int:
        rows = everyone
        for literal in test:
            rows &= passing[literal]
        return rows

    pairs = [
        [frozenset(np.flatnonzero(row & side).tolist()) for side in (half, ~half)]
        for row in truth[:-1]
    ]
    for least in checks, 0:  # Zeros go first, since each costs an inverter.
        for side in 0, 1:
            users = defaultdict(list)
            for row, pair in enumerate(pairs):
                users[pair[side], truth[row, :checks].sum() == 1].append(row)
            for (test, _), rows in users.items():
                rivals = 0
                for row in rows:
                    rivals |= passed_by(pairs[row][1 - side]) & ~(1 << row)
                for literal in sorted(test):
                    if literal >= least and not passed_by(test - {literal}) & rivals:
                        test -= {literal}
                for row in rows:
                    pairs[row][side] = test
    return pairs


def _gates(pairs: list[list[Test]]) -> int:
    """An estimate, which takes no sharing within the tests into account."""
    tests = {test for pair in pairs for test in pair if test}
    return sum(map(all, pairs)) + sum(len(test) - 1 for test in tests)
