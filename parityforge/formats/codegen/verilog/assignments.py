"""Matrices and constants in Verilog's spelling."""

import heapq
import textwrap
from collections.abc import Iterable, Sequence

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.formats.codegen.error_patterns import as_number
from parityforge.formats.codegen.verilog.xor_network import shared_network

ZERO = "1'b0"

MOST_SHARED_ONES = 2**16
"""The rows of a matrix with more ones are left to the synthesis tool."""


def literal(bits: Matrix) -> str:
    """Entry i is bit i.

    >>> literal(np.array([0, 1, 0, 0, 1]))
    "5'h12"
    """
    return f"{max(1, len(bits))}'h{as_number(bits):x}"


def bits_of(numbers: Sequence[int], width: int) -> Matrix:
    """A row for each number, whose entry i is its bit i."""
    size = width // 8 + 1
    packed = np.frombuffer(
        b"".join(number.to_bytes(size, "little") for number in numbers), np.uint8
    )
    return np.unpackbits(packed.reshape(-1, size), axis=1, count=width, bitorder="little")


def sums(matrix: Matrix, source: str, target: str, inverted: Matrix | None = None) -> str:
    """The statements for ``target = matrix @ source + inverted``.

    >>> print(sums(np.array([[1, 1, 1], [1, 1, 0]]), "x", "y", np.array([0, 1])))
      wire y_0 = x[0] ^ x[1];
      assign y[0] = x[2] ^ y_0;
      assign y[1] = ~(y_0);
    """
    if np.count_nonzero(matrix) <= MOST_SHARED_ONES:
        inputs = [f"{source}[{place}]" for place in range(matrix.shape[1])]
        lines, rows = shared_trees(matrix, inputs, target, "^")
    else:
        lines, rows = [], [parity(row, source) for row in matrix]
    for place, row in enumerate(rows):
        flipped = inverted is not None and inverted[place]
        lines.append(f"assign {target}[{place}] = {f'~({row})' if flipped else row};")
    if not matrix.any(axis=0).all():
        lines.append(f"wire unused_by_{target} = &{{1'b0, {source}}};")
    return statements(lines)


def shared_trees(
    matrix: Matrix, inputs: Sequence[str], name: str, operator: str
) -> tuple[list[str], list[str]]:
    """The wires of the shared terms, and an expression for each row. AND is shared as XOR is."""
    network = shared_network(matrix)
    names = [*inputs, *(f"{name}_{term}" for term in range(len(network.terms)))]
    wires = [
        f"wire {term} = {names[first]} {operator} {names[second]};"
        for term, (first, second) in zip(names[len(inputs) :], network.terms, strict=True)
    ]
    rows = [[(network.depths[signal], signal, names[signal]) for signal in r] for r in network.rows]
    return wires, [_tree(row, operator) for row in rows]


def partial_sums(vector: str, masks: Iterable[int], name: str) -> list[str]:
    """A wire ``name_MASK`` for the parity of the vector under each mask, from those of its halves.

    For many sums of few bits this takes little more than one gate each.

    >>> partial_sums("x", [5], "sum")
    ['wire sum_1 = x[0];', 'wire sum_4 = x[2];', 'wire sum_5 = sum_1 ^ sum_4;']
    """
    wires: dict[int, str] = {}

    def wire(mask: int) -> str:
        first, last = (mask & -mask).bit_length() - 1, mask.bit_length() - 1
        if first == last:
            wires[mask] = f"{vector}[{first}]" if mask else ZERO
        elif mask not in wires:
            level = (first ^ last).bit_length() - 1
            low = mask % 2 ** (last >> level << level)
            wires[mask] = f"{wire(low)} ^ {wire(mask - low)}"
        return f"{name}_{mask:x}"

    for mask in masks:
        wire(mask)
    return [f"wire {name}_{mask:x} = {wires[mask]};" for mask in sorted(wires)]


def any_of(terms: Sequence[str]) -> str:
    """The OR of some bits."""
    return f"|{{{', '.join(terms)}}}" if len(terms) > 1 else "".join(terms) or ZERO


def statements(lines: Sequence[str]) -> str:
    """Indented, and broken where they are long."""
    wrapper = textwrap.TextWrapper(
        100, "  ", "      ", break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(f"  {line}" if len(line) <= 98 else wrapper.fill(line) for line in lines)


def _tree(signals: list[tuple[int, int, str]], operator: str) -> str:
    """Joining the two shallowest signals each time gives the least depth."""
    heapq.heapify(signals)
    while len(signals) > 1:
        (_, place, left), (depth, _, right) = heapq.heappop(signals), heapq.heappop(signals)
        text = f"{left} {operator} {right}"
        heapq.heappush(signals, (depth + 1, place, f"({text})" if signals else text))
    return signals[0][2] if signals else ZERO


def parity(bits: Matrix, vector: str) -> str:
    """The parity of the marked bits of a vector, in the shorter of two spellings."""
    places = np.flatnonzero(bits).tolist()
    if len(places) > max(4, len(bits) // 40):
        return f"^({vector} & {literal(bits)})"
    return _tree([(0, place, f"{vector}[{place}]") for place in places], "^")
