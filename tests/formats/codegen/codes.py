"""Codes that between them take every path of the generators, and the errors to try on them."""

from functools import cache
from itertools import combinations, product
from math import comb

import numpy as np

from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.formats.export import export_code
from parityforge.search.memory.spec import MemorySpec
from parityforge.search.partitioned.constructed import first_answer
from parityforge.search.partitioned.question import Demand, Question
from tests.formats.samples import construct, random_code, random_partitioned
from tests.support.serial import run_serially


def from_columns(columns, checks):
    return LinearCode.from_check(np.array(columns) >> np.arange(checks)[:, None] & 1)


def hsiao(data, checks):
    odd = [column for column in range(2**checks) if column.bit_count() % 2]
    lightest = sorted(odd, key=int.bit_count)
    return from_columns(lightest[checks : checks + data] + lightest[:checks], checks)


def with_runs(length, checks, adjacent):
    """Each column is the first, in a seeded order, with which all runs have their own syndromes."""
    columns, taken = [], {0}
    for column in np.random.default_rng(0).permutation(2**checks).tolist():
        runs = set(np.bitwise_xor.accumulate([column, *columns[::-1]][:adjacent]).tolist())
        if len(columns) < length and not runs & taken:
            columns, taken = [*columns, column], taken | runs
    return from_columns(columns, checks).with_promise(DecodingPromise(1, 1, adjacent))


def shortened(code, length):
    cells = np.arange(length)
    short = LinearCode.from_check(code.matrix("H")[:, cells], code.field)
    return short.with_locators(code.locators.select(cells))


def memory_word(dimension, d1, d0):
    return first_answer.construct(Question(None, dimension, Demand(2, d1, d0)))


def searched(data_bits, **options):
    return run_serially(MemorySpec(data_bits=data_bits, **options)).codes[0]


def with_last_cells_reversed(code):
    return code.with_data_cells(range(code.length - 1, code.redundancy - 1, -1))


def with_light_masks():
    """C0 sets cell 7 alone, and cells 8 and 9 together, so H has a zero and two equal columns."""
    g1 = np.pad(construct("linear", "hamming", 3).matrix("G"), ((0, 0), (0, 3)))
    g1[0, 8] = 1
    return PartitionedCode.from_generators(g1, [[0] * 7 + [1, 0, 0], [0] * 8 + [1, 1]])


BINARY = {
    "hamming": lambda: construct("linear", "hamming", 3),
    "hsiao 22": lambda: hsiao(16, 6),
    "runs of 2": lambda: with_runs(20, 7, 2),
    "runs of 3": lambda: with_runs(24, 15, 3),
    "bch 15": lambda: construct("linear", "bch", 15, 5),
    "moved data": lambda: with_last_cells_reversed(construct("linear", "bch", 15, 5)),
    "two errors, locators": lambda: shortened(construct("linear", "bch", 63, 5), 26),
    "three errors, no locators": lambda: random_code(2, 30, 6, seed=1),
    "repetition": lambda: LinearCode.from_generator([[1] * 5]),
    "parity": lambda: LinearCode.from_check([[1] * 65]),
    "no checks": lambda: random_code(2, 1, 1),
    "two stuck": lambda: construct("partitioned", "partitioned-bch", 15, 3, 3),
    "four stuck": lambda: construct("partitioned", "partitioned-bch", 31, 5, 5),
    "three stuck": lambda: construct("partitioned", "partitioned-bch", 15, 3, 4),
    "no masking": lambda: random_partitioned(2, 12, 3, 0),
    "light masks": with_light_masks,
}

OTHER_FIELDS = {
    "gf3": lambda: random_code(3, 12, 3),
    "gf9": lambda: random_code(9, 7, 2),
    "bch gf3": lambda: construct("linear", "bch", 13, 5, 3),
    "moved data gf3": lambda: with_last_cells_reversed(construct("linear", "bch", 13, 4, 3)),
    "bch gf4": lambda: construct("linear", "bch", 15, 5, 4),
    "partitioned gf4": lambda: random_partitioned(4, 10, 2, 2),
    "reed-solomon gf8, with the point 0": lambda: construct("reed-solomon", "reed-solomon", 8, 3),
    "reed-solomon gf11": lambda: construct("reed-solomon", "reed-solomon", 11, 5, 11),
    "reed-solomon gf256": lambda: construct("reed-solomon", "reed-solomon", 60, 44, 256),
    "reed-solomon gf1024": lambda: construct("reed-solomon", "reed-solomon", 12, 6, 1024),
}

LONG = {
    "79 cells": lambda: searched(64, stuck=2),
    "three errors": lambda: construct("linear", "bch", 63, 7),
    "hsiao 523": lambda: hsiao(512, 11),
    "even distance": lambda: memory_word(128, 6, 3),
    "4,096 bits and 8 errors": lambda: memory_word(4096, 17, 1),
}

SEARCHED = {
    "memory 32": lambda: searched(32),
    "memory 64": lambda: searched(64),
    "bytes 64": lambda: searched(64, symbol_bits=8, correct_symbols=1),
    "sec-ded, two stuck": lambda: memory_word(6, 4, 3),
}


@cache
def checked(name):
    """A code and its parameters."""
    code = (BINARY | OTHER_FIELDS | LONG | SEARCHED)[name]()
    return code, code.check().require()


@cache
def exported(name, format, prefix="ecc", **options):
    code, parameters = checked(name)
    return export_code(code, format, parameters=parameters, prefix=prefix, **options).decode()


def errors_of_weight(weight, length, values, most=3000):
    """All errors with so many non-zero ``values``; or seeded samples, if they are too many."""
    if comb(length, weight) * len(values) ** weight <= most:
        choices = product(combinations(range(length), weight), product(values, repeat=weight))
    else:
        random = np.random.default_rng(weight)
        choices = (
            (random.choice(length, weight, replace=False), random.choice(values, weight))
            for _ in range(min(most, 60_000 // length))
        )
    errors = []
    for cells, entries in choices:
        errors.append(np.zeros(length, dtype=np.int64))
        errors[-1][list(cells)] = entries
    return np.array(errors, dtype=np.int64).reshape(-1, length)


def random_messages(code, count):
    radices = code.message_radices
    return np.random.default_rng(0).integers(radices, size=(count, len(radices)))
