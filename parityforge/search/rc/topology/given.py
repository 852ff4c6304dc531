"""The code to reorder, as text that a spec holds. Workers then need no catalog.

Each column of H is a word of hexadecimal bytes, which begins with ``p`` if the disk is a parity.
"""

import re

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Matrix
from parityforge.base.errors import InputError
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.array_code import parity_disks
from parityforge.constructions.code import Code


def columns_text(code: Code) -> str:
    """The columns of an array code over GF(256)."""
    array = require_array_code(code)
    if array.field.order != BYTE_ORDER:
        raise InputError(f"Only a code over GF({BYTE_ORDER}) can be reordered, and this is binary.")
    parities, columns = parity_disks(array), array.matrix("H").T.astype(np.uint8)
    return ",".join(
        ("p" if disk in parities else "") + column.tobytes().hex()
        for disk, column in enumerate(columns)
    )


def read_given(text: str) -> tuple[Matrix, list[int]]:
    """H, and the places of its parities.

    >>> check, parities = read_given("0102,p0100,p0001")
    >>> check.tolist(), parities
    ([[1, 1, 0], [2, 0, 1]], [1, 2])
    """
    words = text.split(",")
    parities = [place for place, word in enumerate(words) if word.startswith("p")]
    column = re.compile(f"p?[0-9a-f]{{{2 * len(parities)}}}")
    if not 0 < len(parities) < len(words) or not all(map(column.fullmatch, words)):
        raise InputError("These are not the columns of a code to reorder: give only its id.")
    rows = [list(bytes.fromhex(word.removeprefix("p"))) for word in words]
    return np.array(rows, dtype=np.uint8).T.copy(), parities
