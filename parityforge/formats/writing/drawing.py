"""Figures of a matrix, an index array, and the graph of two columns. Sizes are in inches."""

import math
import textwrap
from typing import Literal, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from parityforge.algebra.field import Matrix
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.cyclic.code import CyclicCode
from parityforge.formats.request import with_a_row

MOST_CELLS = 2048
"""Of a larger index array, the first columns are drawn: they fix the others."""

_INK, _RULE, _SHADE = "#1f2d3d", "#9aa5b1", "#dbe7f5"
_COLUMN_COLOURS = ("#0072b2", "#d55e00")
_COLUMN_DASHES: tuple[Literal["solid", "dashed"], ...] = ("solid", "dashed")
_MARGIN, _LEAST_WIDTH = 0.2, 5.6
_LEAST_POINTS, _POINTS_PER_INCH, _LETTER_WIDTH = 12, 1.6, 0.62
_MOST_SQUARES, _MOST_NUMBERS, _MOST_PIXELS = 6000, 1200, 1800
_INFINITY = "\N{INFINITY}"


class Wording(NamedTuple):
    """The text above and below a picture. Both are empty where a page has its own."""

    title: str = ""
    caption: str = ""


def _page(width: float, height: float, wording: Wording) -> tuple[Figure, Axes]:
    """A figure with bare axes of this size, between a title and a caption.

    The type grows with the figure, so that it can still be read when that is shrunk to a page.
    """
    across = max(width, _LEAST_WIDTH * any(wording)) + 2 * _MARGIN
    points = max(_LEAST_POINTS, _POINTS_PER_INCH * across)
    letters = int((across - 2 * _MARGIN) * 72 / (_LETTER_WIDTH * points))
    title, caption = (
        [line for part in text.splitlines() for line in textwrap.wrap(part, letters)]
        for text in wording
    )
    above, below = (_MARGIN + (len(t) + bool(t) / 2) * 1.3 * points / 72 for t in (title, caption))
    down = above + height + below
    figure = Figure(figsize=(across, down))
    axes = figure.add_axes(((1 - width / across) / 2, below / down, width / across, height / down))
    axes.set_axis_off()
    for lines, place, edge in ((title, down - _MARGIN, "top"), (caption, _MARGIN, "bottom")):
        text = "\n".join(lines)
        figure.text(0.5, place / down, text, ha="center", va=edge, size=points, color=_INK)
    return figure, axes


def _rule(axes: Axes, height: int, width: int, down: int, across: int) -> None:
    """Lines after every ``down`` rows and ``across`` columns, with row 0 on top."""
    style = {"color": _RULE, "linewidth": 0.6, "clip_on": False}
    axes.hlines(range(0, height + 1, down), 0, width, **style)  # type: ignore[arg-type]
    axes.vlines(range(0, width + 1, across), 0, height, **style)  # type: ignore[arg-type]
    axes.set(xlim=(0, width), ylim=(height, 0))


def _squares(rows: Matrix, columns: Matrix) -> list[Matrix]:
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    return list(np.column_stack([columns, rows])[:, None] + corners)


def matrix_caption(code: Code, name: str) -> str:
    """What `matrix` shows."""
    entries = code.matrix(name)
    caption = f"{name}: {len(entries)} rows and {entries.shape[1]} columns over {code.field}"
    if code.field.order == 2:
        caption += "; a filled square is a 1"
    elif entries.size > _MOST_NUMBERS:
        caption += "; white is 0, and larger elements are darker"
    return caption


def matrix(code: Code, name: str, wording: Wording) -> Figure:
    """Zeros are white. Other elements are numbered where there is room, and shaded by number."""
    entries, field = with_a_row(code.matrix(name)), code.field
    height, width = entries.shape
    is_numbered = field.order > 2 and entries.size <= _MOST_NUMBERS
    side = 0.12 + 0.08 * len(str(field.order - 1)) if is_numbered else 0.2
    side = side if is_numbered else min(side, 12 / max(height, width))
    figure, axes = _page(max(side * width, 0.1), max(side * height, 0.1), wording)
    shades, scale = colormaps["Blues"], Normalize(-0.5 * field.order, field.order - 1)
    if np.count_nonzero(entries) <= _MOST_SQUARES:
        rows, columns = np.nonzero(entries)
        colours = _SHADE if is_numbered else shades(scale(entries[rows, columns]))
        axes.add_collection(PolyCollection(_squares(rows, columns), facecolors=colours, lw=0))
    else:
        pixels = np.ma.masked_equal(_shrunk(entries), 0)
        frame = (0, width, height, 0)
        axes.imshow(pixels, shades, scale, extent=frame, aspect="auto", interpolation="none")
    if is_numbered:
        for row, column in np.argwhere(entries):
            _label(axes, row, column, str(entries[row, column]))
    group = code.rows if isinstance(code, ArrayCode) and code.rows * side > 0.05 else width
    _rule(axes, height, width, height, group)
    return figure


def _shrunk(entries: Matrix) -> Matrix:
    """The largest entry of each block, so that a lone one among zeros still shows."""
    for axis, size in enumerate(entries.shape):
        starts = np.arange(0, size, math.ceil(size / _MOST_PIXELS))
        entries = np.maximum.reduceat(entries, starts, axis)
    return entries


def _label(axes: Axes, row: int, column: int, text: str) -> None:
    axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", size=8.5, color=_INK)


def _columns_shown(code: CyclicCode, period: int) -> int:
    return min(code.length, max(period, MOST_CELLS // code.rows))


def index_array_caption(code: CyclicCode, period: int) -> str:
    """What `index_array` shows."""
    caption = f"Index array of {code.rows} rows and {code.length} columns; parity cells are shaded"
    if (shown := _columns_shown(code, period)) < code.length:
        caption += f"; the first {shown} columns are shown"
    return caption


def index_array(code: CyclicCode, period: int, wording: Wording) -> Figure:
    """The checks of each cell. Parity cells are shaded."""
    shown = code.index_array[: _columns_shown(code, period)]
    texts = [[",".join(map(str, cell)) for cell in column] for column in shown]
    side = 0.18 + 0.07 * max(len(text) for column in texts for text in column)
    figure, axes = _page(side * len(shown), 0.28 * code.rows, wording)
    parity = code.parity_cells()
    columns, rows = np.divmod(parity[parity < len(shown) * code.rows], code.rows)
    axes.add_collection(PolyCollection(_squares(rows, columns), facecolors=_SHADE, lw=0))
    for place, column in enumerate(texts):
        for row, text in enumerate(column):
            _label(axes, row, place, text)
    _rule(axes, code.rows, len(shown), 1, 1)
    return figure


def _edges(code: ArrayCode, column: int) -> list[tuple[str, str]]:
    cells = code.matrix("H").T[column * code.rows : (column + 1) * code.rows]
    ends = ([*map(str, np.flatnonzero(cell)), _INFINITY, _INFINITY] for cell in cells)
    return [(start, end) for start, end, *_ in ends]


def graph_caption(code: ArrayCode, columns: tuple[int, int]) -> str:
    """What `graph` shows."""
    import networkx as nx

    cells: nx.MultiGraph[str] = nx.MultiGraph()
    cells.add_edges_from(edge for column in columns for edge in _edges(code, column))
    finding = "no cycle: both can" if nx.is_forest(cells) else "a cycle: they cannot both"
    return f"Columns {columns[0]} and {columns[1]} form {finding} be rebuilt"


def graph(code: ArrayCode, columns: tuple[int, int], wording: Wording) -> Figure:
    """Checks on a circle, and an edge for each cell. One in a single check goes to infinity."""
    import networkx as nx

    cells: nx.MultiGraph[str] = nx.MultiGraph()
    cells.add_nodes_from([_INFINITY, *map(str, range(len(code.matrix("H"))))])
    edges = [_edges(code, column) for column in columns]
    cells.add_edges_from(edges[0] + edges[1])
    side = max(4, 0.12 * len(cells))
    figure, axes = _page(side, side, wording)
    places = {node: (y, x) for node, (x, y) in nx.circular_layout(cells).items()}
    keys = []
    for column, listed, colour, dashes in zip(
        columns, edges, _COLUMN_COLOURS, _COLUMN_DASHES, strict=True
    ):
        nx.draw_networkx_edges(
            cells, places, listed, 1.6, colour, style=dashes, arrows=False, ax=axes
        )
        keys.append(Line2D([], [], color=colour, linestyle=dashes, label=f"column {column}"))
    nx.draw_networkx_nodes(cells, places, node_size=330, node_color=_SHADE, ax=axes)
    nx.draw_networkx_labels(cells, places, font_size=9, font_color=_INK, ax=axes)
    axes.legend(handles=keys, loc="lower right", fontsize=11, frameon=False, borderaxespad=0)
    axes.set(xlim=(-1.2, 1.2), ylim=(-1.28, 1.12))
    return figure
