"""Plug-ins for tests, and their answers by the plainest means."""

import textwrap
from itertools import count
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"


def circulant_distance(half, first_row):
    """Of [I A], by listing every word in the order of a Gray code."""
    rows = [(first_row << by | first_row >> half - by) % 2**half for by in range(half)]
    message, parity, least = 0, 0, 2 * half
    for step in range(1, 2**half):
        row = next(place for place in count() if step >> place & 1)
        message, parity = message ^ 1 << row, parity ^ rows[row]
        least = min(least, message.bit_count() + parity.bit_count())
    return least


def circulants_reaching(half, distance):
    return [index for index in range(2**half) if circulant_distance(half, index) >= distance]


def write_plugin(path, body=""):
    """The double-circulant example, whose class ends with ``body``.

    There `_example` is the example's `candidate`.
    """
    text = (EXAMPLES / "double_circulant.py").read_text()
    more = textwrap.indent(textwrap.dedent(body), "    ")
    path.write_text(f"{text}    _example = candidate\n{more}")
    return path
