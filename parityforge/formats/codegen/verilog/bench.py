"""The seeded trials of the simulation bench, as the arguments of its tasks."""

from itertools import cycle, islice

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import product
from parityforge.checkers.faults.kinds import Burst, Kind, Shape
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.formats.codegen.verilog.assignments import literal
from parityforge.formats.codegen.verilog.design import Design

TRIALS = 40
"""A wrong linear map passes each random trial half the time at most."""


def encoder_trials(design: Design) -> list[list[str]]:
    """The encoder's inputs and its word; then an error, its syndrome, and cells to be stuck."""
    random, length = np.random.default_rng(0), design.length
    stacked = np.vstack([design.generator, design.masking, design.address_changes])
    inputs = random.integers(2, size=(TRIALS, len(stacked)), dtype=np.uint8)
    errors = random.integers(2, size=(TRIALS, length), dtype=np.uint8)
    stuck = random.random((TRIALS, length)) < np.geomspace(1 / length, 1, TRIALS)[:, None]
    words = product(inputs, stacked) ^ design.inverted
    columns = inputs, words, errors, product(errors, design.check.T), stuck
    return [[literal(bits) for bits in trial] for trial in zip(*columns, strict=True)]


def decoder_trials(model: FaultModel, length: int) -> list[list[str]]:
    """An error of each kind in turn, and whether it is to be corrected or only detected."""
    random = np.random.default_rng(1)
    kinds = [kind for kind in (*model.corrected, *model.detected) if kind.size(length)]
    kinds.sort(key=lambda kind: kind not in model.clustered)
    trials = [[literal(np.zeros(length, dtype=np.uint8)), "1'b1"]]
    for kind in islice(cycle(kinds), TRIALS - 1):
        trials.append([literal(_error(random, kind, length)), f"1'b{kind in model.corrected:d}"])
    return trials


def _error(random: np.random.Generator, kind: Kind, length: int) -> Matrix:
    error = np.zeros(length, dtype=np.uint8)
    if isinstance(kind, Shape):
        error[random.integers(kind.size(length)) + np.array(kind.offsets)] = 1
        return error
    if isinstance(kind, Burst):
        width, firsts = kind.span, random.integers(length, size=1)
    else:
        width = kind.bits
        firsts = random.permutation(np.arange(0, length, width))[: kind.count]
    for first in firsts:
        window = error[first : first + width]
        while not window.any():
            window[:] = random.integers(2, size=len(window))
    return error


def writer_trials(stuck: int, length: int) -> list[list[str]]:
    """Stuck cells, their levels, and whether they are few enough to be masked for certain."""
    random, trials = np.random.default_rng(2), []
    for serial in range(TRIALS):
        count = min(length, stuck if serial % 2 else serial // 2 % (stuck + 4))
        cells, levels = _cells(random, count, length), random.integers(2, size=length)
        trials.append([literal(cells), literal(levels), f"1'b{count <= stuck:d}"])
    return trials


def _cells(random: np.random.Generator, count: int, length: int) -> Matrix:
    return random.permutation(length) < count
