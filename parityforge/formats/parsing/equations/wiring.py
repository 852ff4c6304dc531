"""The check matrix that some buses of sums stand for, and the order of its cells."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.algebra.linear import null_space, rank
from parityforge.base.errors import InputError
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.equations.outputs import (
    CHECK_NAME,
    SYNDROME_NAME,
    Bus,
    position,
    stem,
    terms,
)
from parityforge.formats.parsing.equations.remarks import listed, remarks_on, remarks_on_unused
from parityforge.formats.parsing.equations.signals import Signals, Wire

_DATA = re.compile(r"dat|msg|message|^(d|di|din|m|u)_?$", re.IGNORECASE)


class Wiring(NamedTuple):
    """One code of a file."""

    check: Matrix
    data_cells: list[int] | None
    """None for a syndrome, which does not say where the data are."""
    lines: tuple[int, int]
    explanation: str
    remarks: list[str]
    is_encoder: bool


def unfollowed(line: int) -> InputError:
    """The refusal of an equation."""
    return InputError(
        f"Line {line} is not understood as an XOR of input bits: write each check bit out, as in "
        "c[0] = d[0] ^ d[1], and declare the width of each vector."
    )


def groups(results: list[Bus]) -> Iterator[list[Bus]]:
    """The buses that share inputs. A syndrome is apart from the check bits that it is made of."""
    waiting = list(results)
    while waiting:
        group, support = [waiting[0]], waiting.pop(0).support
        while joining := [bus for bus in waiting if bus.support & support]:
            for bus in joining:
                waiting.remove(bus)
                group.append(bus)
                support |= bus.support
        whole = [bus for bus in group if bus.support == support and len(bus.bits) > 1]
        parts = [bus for bus in group if bus.support != support and len(bus.bits) > 1]
        if any(SYNDROME_NAME.search(bus.name) for bus in whole) and parts:
            yield parts
            group = [bus for bus in group if bus not in parts]
        yield sorted(group, key=results.index)


def wiring_of(group: list[Bus], signals: Signals, is_parity: bool | None) -> Wiring | None:
    """The code of these buses, if they are like one. ``is_parity`` says if they are check bits."""
    wires = list(signals.inputs)
    if signals.language == "c":
        group = _lowest_bits(group, wires)
    outputs = {wire: bit for bus in group for wire, bit in bus.bits.items() if bit not in (0, 1)}
    sums = [bit for bit in outputs.values() if bit > 0 and (bit >> 1).bit_count() > 1]
    if len({bit >> 1 for bit in sums}) < 2 or max((bit >> 1).bit_count() for bit in sums) < 3:
        return None
    if unknown := [-bit for bit in outputs.values() if bit < 0]:
        raise unfollowed(min(unknown))
    inputs = _inputs({wires[n] for bit in outputs.values() for n in terms(bit)}, signals)
    lines = [line for bus in group for line in bus.lines]
    span = min(lines), max(lines)
    remarks = [*remarks_on(group, signals), *remarks_on_unused(inputs, signals)]
    require_size(len(outputs), len(inputs) + len(outputs))
    column = {wire: place for place, wire in enumerate(inputs)}
    rows = {wire: [column[wires[n]] for n in terms(bit)] for wire, bit in outputs.items()}
    for bus in group:
        own = {stem(wire.signal.name) for wire in bus.bits}
        kept = {wire: [column[wire]] for wire in inputs if stem(wire.signal.name) in own}
        word = kept | {wire: rows[wire] for wire in bus.bits if wire in rows}
        cells = sorted(word, key=position)
        matrix = _matrix([word[wire] for wire in cells], len(inputs))
        if len(cells) > len(inputs) and rank(matrix) == np.count_nonzero(matrix.any(axis=0)):
            others = {wire: row for wire, row in rows.items() if wire not in word}
            others = {wire: row for wire, row in others.items() if row not in word.values()}
            matrix = np.vstack([matrix, _matrix(list(others.values()), len(inputs))])
            explanation = f"The cells are those of the codeword: {listed([*cells, *others])}."
            return Wiring(*_of_codeword(matrix), span, explanation, remarks, True)
    rows = _without_repeats(group, rows)
    matrix = _matrix(list(rows.values()), len(inputs))
    if rank(matrix) == len(inputs) == len(rows) and not CHECK_NAME.search(group[0].name):
        return None  # It changes a word for another, as a Gray code or a parity fold does.
    if _is_syndrome(group, inputs, matrix, is_parity, remarks):
        explanation = (
            f"The rows are the syndrome {listed(list(rows))} of the cells {listed(inputs)}."
        )
        return Wiring(matrix, None, span, explanation, remarks, False)
    check = np.hstack([matrix, np.eye(len(matrix), dtype=matrix.dtype)])
    explanation = f"The cells are {listed(inputs)}, and then the check bits {listed(list(rows))}."
    return Wiring(check, list(range(len(inputs))), span, explanation, remarks, True)


def _matrix(rows: list[list[int]], width: int) -> Matrix:
    matrix = np.zeros((len(rows), width), dtype=np.uint8)
    for ones, places in zip(matrix, rows, strict=True):
        ones[places] = 1
    return matrix


def _lowest_bits(group: list[Bus], wires: list[Wire]) -> list[Bus]:
    """C that keeps one bit in each variable does the same in every other bit of them."""
    for bus in group:
        for wire, bit in bus.bits.items():
            if bit > 1 and any(wires[number].index_ != wire.index_ for number in terms(bit)):
                return group
    return [b._replace(bits={w: bit for w, bit in b.bits.items() if w.index_ <= 0}) for b in group]


def _without_repeats(group: list[Bus], rows: dict[Wire, list[int]]) -> dict[Wire, list[int]]:
    """An output that only copies another, as a registered one does, adds no cells."""
    kept: dict[Wire, list[int]] = {}
    for bus in group:
        own = {wire: rows[wire] for wire in bus.bits if wire in rows}
        if not all(row in kept.values() for row in own.values()):
            kept |= own
    return kept


def _inputs(used: set[Wire], signals: Signals) -> list[Wire]:
    """The inputs in order. A bit of an input that no equation uses is one of them."""
    wires = set(used)
    for signal in {wire.signal for wire in used}:
        indices = [wire.index_ for wire in used if wire.signal == signal]
        shape = signals.shapes.get(signal.name)
        declared = shape.indices if shape and signals.language != "c" else None
        first = 0 if signals.language == "c" else min(indices)
        every = declared or range(first, max(indices) + 1)
        assigned = {} if signals.language == "c" else signals.values.get(signal, {})
        wires |= {Wire(signal, index) for index in every if index not in assigned}
    names = [*signals.shapes, *sorted({wire.signal.name for wire in wires}, key=_data_first)]
    stems = list(dict.fromkeys(map(stem, names)))
    return sorted(wires, key=lambda wire: (stems.index(stem(wire.signal.name)), position(wire)))


def _data_first(name: str) -> tuple[bool, str]:
    return bool(CHECK_NAME.search(stem(name))), name


def _of_codeword(cells: Matrix) -> tuple[Matrix, list[int] | None]:
    """H and the data cells of a word whose cell i is the sum of the inputs in row i."""
    cells = cells[:, cells.any(axis=0)]
    is_copy = (cells == 1) & (cells.sum(axis=1, keepdims=True) == 1)
    if not is_copy.any(axis=0).all():
        return null_space(cells.T), None
    data = is_copy.argmax(axis=0)
    checks = np.delete(np.arange(len(cells)), data)
    check = np.zeros((len(checks), len(cells)), dtype=np.uint8)
    check[:, data], check[np.arange(len(checks)), checks] = cells[checks], 1
    return check, data.tolist()


def _is_syndrome(
    group: list[Bus], inputs: list[Wire], matrix: Matrix, is_parity: bool | None, remarks: list[str]
) -> bool:
    """Each bit of a syndrome has an input of its own, a check bit, but for an overall parity."""
    if is_parity is not None:
        return not is_parity
    partial = matrix[~matrix.all(axis=1)]
    weights = partial.sum(axis=0)
    has_checks = bool(partial[:, weights == 1].any(axis=1).all() and (weights > 1).any())
    is_named = any(SYNDROME_NAME.search(bus.name) for bus in group)
    is_of_data = all(_DATA.search(stem(wire.signal.name)) for wire in inputs)
    is_syndrome = (is_named or not is_of_data) if has_checks else (is_named and not is_of_data)
    if has_checks != is_named:
        remarks.append(
            f"The equations are taken for {'a syndrome' if is_syndrome else 'check bits'}: "
            "--parity-only says that they give check bits, and --no-parity-only a syndrome."
        )
    return is_syndrome
