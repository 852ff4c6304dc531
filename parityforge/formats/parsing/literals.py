"""Hexadecimal entries, and binary rows written as literals.

8'h8D, 0x8D or 0b10001101   ->   1 0 0 0 1 1 0 1, or the reverse with --bit-order lsb
"""

import re

from parityforge.base.errors import InputError
from parityforge.formats.flags import Flags
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.lines import Row
from parityforge.formats.parsing.notation import Notation
from parityforge.formats.parsing.spelling import lines_of


def is_hexadecimal(text: str, first_line: int, notation: Notation, remarks: list[str]) -> bool:
    """Whether entries without ``0x`` are hexadecimal: as the user says, or as a row shows."""
    field, flags = notation.field, notation.flags
    if flags.hexadecimal is not None or field.characteristic > 2 or field.order < 16:
        return bool(flags.hexadecimal)
    digits = -(-field.degree // 4)
    cell = f"[0-9a-fA-F]{{{digits}}}"
    row = re.compile(rf"[\[({{ ]*+{cell}(?:[\s,;&|]++{cell})++[\])}},; \\]*+")
    rows = [line for line in lines_of(text, first_line) if row.fullmatch(line.code)]
    letters = "[b-fA-F]|a.*[2-9]|[2-9].*a" if digits == 1 else "[a-fA-F]"
    for number, _, code in rows:
        if re.search(letters, code) and re.search(r"\b\d", code):
            remarks.append(
                f"Line {number} is hexadecimal, so all entries are read so: --hex says so."
            )
            return True
    if padded := next((line for line in rows if re.search(r"\b0\d", line.code)), None):
        remarks.append(
            f"Line {padded.number} is read as decimal, but may be hexadecimal: "
            "give --hex or --no-hex."
        )
    return False


def are_words(rows: list[Row]) -> bool:
    """Whether rows of a binary matrix hold words, and not one bit in each literal."""
    if not rows or not all(row.bits or row.text == "0" for row in rows):
        return False
    if all(row.width == 1 for row in rows):
        return any(row.bits for row in rows)
    return any(row.is_sized and max(row.bits) > 1 for row in rows) or all(
        row.width == 1 or set(row.text.split()) - {"0", "1"} for row in rows
    )


def spelled_out(rows: list[Row], flags: Flags, remarks: list[str]) -> list[Row]:
    """The bits of each row. In a flat list a row is one word, or as many as ``--length`` takes."""
    is_flat = len(rows) == 1 or all(row.continues and row.depth == 1 for row in rows[1:])
    is_sized, length = all(row.is_sized for row in rows), flags.length
    lines = [(row, _words(row)) for row in rows]
    if is_flat:
        lines = _cut(lines, length)
    require_size(len(lines), length or max(sum(map(len, words)) for _, words in lines))
    if is_sized and not is_flat:  # Verilog's concatenation is one number.
        lines = [(row, ["".join(words)]) for row, words in lines]
    if not is_sized and length is None:
        length = max(1, *(len("".join(words).lstrip("0")) for _, words in lines))
        longest = max(sum(map(len, words)) for _, words in lines)
        if length != longest or max(row.width for row in rows) > 1:
            remarks.append(
                f"The literals from line {rows[0].line} on are read as binary rows of {length} "
                "bits: give the length with --length, or the field of entries with --field."
            )
    if flags.bit_order is None:
        remarks.append(
            f"The literals from line {rows[0].line} on are read with their highest bit as cell 0. "
            "In Verilog and C, bit 0 is the lowest: give --bit-order lsb or --bit-order msb."
        )
    table = [words for _, words in lines]
    if length and any(len(words) > 1 for words in table):
        table = _without_padding(table, length, flags)
    elif length and not is_sized:
        table = [[word.lstrip("0").zfill(length)] for [word] in table]
    step = -1 if flags.bit_order == "lsb" else 1
    return [
        Row(row.line, " ".join("".join(word[::step] for word in words)), depth=row.depth)
        for (row, _), words in zip(lines, table, strict=True)
    ]


def _words(row: Row) -> list[str]:
    """The binary digits of each literal, as many as it is written with."""
    cells = list(zip(map(int, row.text.split()), row.bits or (0,), strict=True))
    if any(value < 0 or value >> bits for value, bits in cells):
        raise InputError(f"Line {row.line} mixes literals with other numbers.")
    return [f"{value:0{bits}b}" for value, bits in cells]


def _cut(lines: list[tuple[Row, list[str]]], length: int | None) -> list[tuple[Row, list[str]]]:
    """The rows of a flat list. Bytes or words that are shorter than ``length`` are joined."""
    words = [(row, word) for row, line in lines for word in line]
    size, *others = {len(word) for _, word in words}
    count = -(-length // size) if length and not others and size % 8 == 0 else 1
    if len(words) % count:
        if len(words) > count:
            raise InputError(
                f"The {len(words):,} words from line {lines[0][0].line} on do not fall into rows "
                f"of {count}, as --length {length} needs."
            )
        count = 1
    return [
        (words[start][0], [word for _, word in words[start : start + count]])
        for start in range(0, len(words), count)
    ]


def _without_padding(table: list[list[str]], length: int, flags: Flags) -> list[list[str]]:
    """Rows of several words, less the bits past ``length``. Those must be zero in every row.

    They may be the high bits of the first word or of the last, or the low bits of the last.
    """
    spare = max(sum(map(len, words)) for words in table) - length
    if spare <= 0:
        return table
    high, low, last_high = (0, slice(spare, None)), (-1, slice(-spare)), (-1, slice(spare, None))
    for place, kept in (last_high, high) if flags.bit_order == "lsb" else (high, low, last_high):
        if all(words[place][kept].count("1") == words[place].count("1") for words in table):
            for words in table:
                words[place] = words[place][kept]
            break
    return table
