"""The errors that a generated decoder corrects, and their syndromes."""

import numpy as np

from parityforge.algebra.field import BINARY, Matrix
from parityforge.algebra.linear import solve
from parityforge.algebra.patterns import Patterns
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.base.content import proven
from parityforge.base.errors import InputError
from parityforge.checkers.faults.kinds import total_size
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.locators import Locators
from parityforge.constructions.linear.wording import corrected_text, detected_text
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.formats.request import ExportRequest

Pattern = tuple[int, ...]
"""The wrong cells of a binary word, ascending."""


def promise_of(request: ExportRequest) -> FaultModel:
    """What the decoder of a linear, partitioned or Reed-Solomon code is to do."""
    code, parameters = request.code, request.parameters
    distance = proven(parameters.get("distance", parameters.get("d1")))
    if not isinstance(code, LinearCode | PartitionedCode):
        promise = DecodingPromise.usual(len(code.matrix("H")) + 1).model
    elif distance and "promise" not in code.definition():
        promise = DecodingPromise.usual(distance).model
    else:
        promise = code.fault_model
    if (errors := request.correct) is None:
        return promise
    reach = max(promise.distance, distance) - 1
    if not 0 <= errors <= reach // 2:
        raise InputError(f"--correct must be 0 to {reach // 2} for this code, not {errors}.")
    return FaultModel(errors, reach - errors)


def in_words(promise: FaultModel) -> str:
    """What a decoder does, to follow "It".

    >>> in_words(FaultModel(1, 2))
    'corrects 1 error, and detects up to 2'
    """
    if not promise.is_plain:
        text, detected = (
            f"corrects {corrected_text(promise) or 'no errors'}",
            detected_text(promise),
        )
        return f"{text}, and detects {detected}" if detected else text
    correct, detect, adjacent = DecodingPromise.of(promise)
    text = {0: "corrects no errors", 1: "corrects 1 error"}.get(
        correct, f"corrects up to {correct} errors"
    )
    if adjacent > correct:
        return f"{text}, or a run of up to {adjacent} adjacent ones"
    return f"{text}, and detects up to {detect}" if detect > correct else text


def pattern_count(promise: FaultModel, length: int) -> int:
    """The binary errors to correct, with the empty one. One of several kinds counts for each."""
    return 1 + total_size(promise.corrected, length)


def syndrome_table(check: Matrix, promise: FaultModel) -> dict[int, Pattern]:
    """The lightest error to correct for each syndrome that has one. Bit i is row i of H.

    Two errors share a syndrome only in a partitioned code, where either gives the message.

    >>> syndrome_table(np.array([[1, 1, 0], [1, 0, 1]]), FaultModel(1))
    {0: (), 3: (0,), 1: (1,), 2: (2,)}
    """
    length = check.shape[1]
    scattered = Patterns.up_to_weight(length, promise.correct)
    patterns = scattered.then(errors_of(promise.clustered, length))
    return SyndromeTable(check, BINARY, patterns).supports()


def power_sums(check: Matrix, locators: Locators, count: int) -> Matrix:
    """For a binary code, entry (i, j) is what bit i of the syndrome adds to the sum of v x^j."""
    places = np.arange(locators.field.degree)
    bits = locators.checks()[:count, None] >> places[:, None] & 1
    rows = solve(check.T, bits.reshape(-1, check.shape[1]).T.astype(np.uint8))
    assert rows is not None, "the locators have been checked against H"
    elements: Matrix = rows.reshape(len(check), count, -1) @ (1 << places)
    return elements


def as_number(bits: Matrix) -> int:
    """Entry i is bit i."""
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
