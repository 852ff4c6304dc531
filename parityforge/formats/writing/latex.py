r"""LaTeX: displays for ``\input``, which need no package. Users' text stays in comments.

Every display fits the page of the article class at 10, 11 and 12 points. A larger matrix is cut
into blocks, each named by its rows and columns.
"""

from collections.abc import Iterator, Sequence
from math import ceil

from parityforge.base.errors import InputError
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.cyclic.code import CyclicCode
from parityforge.formats.header import header_lines
from parityforge.formats.request import INDEX_ARRAY, ExportRequest
from parityforge.formats.stated_field import polynomial_text
from parityforge.formats.writing.latex_table import TEXT_WIDTH

MOST_ENTRIES = 20_000
MOST_ON_A_SIDE = 400
"""Past these, a matrix would fill dozens of pages."""

_TOO_LARGE = f"past the limit of {MOST_ENTRIES:,} entries and {MOST_ON_A_SIDE} a side"
_MOST_ROWS = 32
_MOST_UNASKED_BLOCKS = 2
_DIGIT, _COMMA, _ALPHA, _EXPONENT, _BRACKETS, _NAME = 0.5, 0.28, 0.72, 0.41, 1.8, 3.0
"""Widths in em."""
_SYMBOLS = {"G1": "G_1", "G0": "G_0", "H0": "H_0", "G1_inverse": r"\tilde{G}_1"}


def obstacle(code: Code) -> str | None:
    """Why a code has no LaTeX."""
    if isinstance(code, CyclicCode) or any(_fits(code, name) for name in code.matrix_names):
        return None
    return f"its matrices are {_TOO_LARGE}"


def write(request: ExportRequest) -> str:
    """The chosen matrix; or else the index array or first matrix, and the others that are small."""
    code, choice = request.code, request.choice
    lines = header_lines(request, "%", format="latex")
    has_display = isinstance(code, CyclicCode) and choice in (None, INDEX_ARRAY)
    if isinstance(code, CyclicCode) and has_display:
        lines += _index_array(code)
        if choice:
            return "\n".join([*lines, ""])
    for name in [choice] if choice else code.matrix_names:
        if not _fits(code, name):
            if choice:
                raise InputError(f"The latex format cannot hold {name}: it is {_TOO_LARGE}.")
            lines.append(f"% {name} is left out: it is {_TOO_LARGE}.")
        elif not (blocks := list(_blocks(code, name))):
            lines.append(f"% {name} has no rows.")
        elif has_display and len(blocks) > _MOST_UNASKED_BLOCKS:
            lines.append(
                f"% {name} is left out: it takes {len(blocks)} displays. "
                f"Export with --matrix {name} to have them."
            )
        else:
            lines += blocks
            has_display = True
    if code.field.degree > 1:
        polynomial = polynomial_text(code.field).replace("*", "")
        for power in range(10, code.field.degree + 1):
            polynomial = polynomial.replace(f"^{power}", f"^{{{power}}}")
        lines.append(rf"where $\alpha$ is a root of ${polynomial}$ in $\mathrm{{{code.field}}}$.")
    return "\n".join([*lines, ""])


def _fits(code: Code, name: str) -> bool:
    if isinstance(code, ArrayCode) and code.length * code.rows > MOST_ON_A_SIDE:
        code.matrix("H" if name == "G" else name)  # Refuses an unknown name without building G.
        return False
    matrix = code.matrix(name)
    return matrix.size <= MOST_ENTRIES and max(matrix.shape) <= MOST_ON_A_SIDE


def _blocks(code: Code, name: str) -> Iterator[str]:
    """The displays of one matrix. A rule parts the disks of an array code."""
    matrix, field = code.matrix(name), code.field
    if not matrix.size:
        return
    group = code.rows if isinstance(code, ArrayCode) and code.length > 1 else 0
    if field.degree == 1:
        texts = [[str(entry) for entry in row] for row in matrix.tolist()]
        widest = _DIGIT * len(str(matrix.max()))
    else:
        texts = [[_power(field.log[n]) if n else "0" for n in row] for row in matrix]
        widest = _ALPHA + _EXPONENT * len(str(field.order - 2))
    symbol = _SYMBOLS.get(name, name if len(name) == 1 else rf"\mathit{{{name.replace('_', '')}}}")
    height, width = matrix.shape
    entry = widest + 0.3 + (0.04 / group if group else 0)  # With the space beside it, and rules.
    across = int((TEXT_WIDTH - _BRACKETS) / entry)
    is_whole = height <= _MOST_ROWS and width * entry <= TEXT_WIDTH - _BRACKETS - _NAME
    for rows in _cut(height, _MOST_ROWS):
        for columns in _cut(width, across, group):
            layout = "".join("|c" if group and n % group == 0 else "c" for n in columns)
            array = _array(layout.lstrip("|"), texts, rows, columns, r" \\")
            array = rf"\setlength{{\arraycolsep}}{{0.15em}} \left[{array}\right]"
            yield _display(symbol, array, None if is_whole else (rows, columns), height)


def _cut(count: int, most: int, group: int = 0) -> list[range]:
    """The numbers below ``count`` in as few ranges as can be, of about equal size.

    A range holds at most ``most``, and whole groups if one fits.

    >>> _cut(72, 37), _cut(30, 12, group=4)
    ([range(0, 36), range(36, 72)], [range(0, 12), range(12, 24), range(24, 30)])
    """
    step = group if 0 < group <= most else 1
    steps = ceil(count / step)
    size = step * ceil(steps / ceil(steps / (most // step)))
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def _display(symbol: str, array: str, part: tuple[range, range] | None, height: int) -> str:
    """An equation; or a block, under a line that names its rows and columns, counted from 0."""
    if part is None:
        return rf"\[ {symbol} = {array} \]"
    rows, columns = part
    which = f"columns {columns[0]} to {columns[-1]}"
    if len(rows) < height:
        which = f"rows {rows[0]} to {rows[-1]}, {which}"
    return rf"\[ \vbox{{\hbox{{${symbol}$, {which}:}}\smallskip\hbox{{${array}$}}}} \]" + "\n"


def _array(
    layout: str, texts: Sequence[Sequence[str]], rows: range, columns: range, row_end: str
) -> str:
    lines = (" & ".join(texts[row][columns.start : columns.stop]) + row_end for row in rows)
    return "\n".join([rf"\begin{{array}}{{{layout}}}", *lines, r"\end{array}"])


def _power(exponent: int) -> str:
    return {0: "1", 1: r"\alpha"}.get(exponent, rf"\alpha^{{{exponent}}}")


def _index_array(code: CyclicCode) -> Iterator[str]:
    """A ruled table with a column for each disk."""
    cells = [[",".join(map(str, cell)) for cell in column] for column in code.index_array]
    texts = [[text.replace(",", "{,}") for text in row] for row in zip(*cells, strict=True)]
    widths = (len(t) * _DIGIT - t.count(",") * (_DIGIT - _COMMA) for row in cells for t in row)
    entry = max(widths) + 1.05
    is_whole = len(texts) <= _MOST_ROWS and code.length * entry <= TEXT_WIDTH - _NAME
    for rows in _cut(len(texts), _MOST_ROWS):
        for columns in _cut(code.length, max(1, int(TEXT_WIDTH / entry))):
            layout = f"|*{{{len(columns)}}}{{c|}}"
            array = _array(layout, texts, rows, columns, r" \\ \hline")
            array = array.replace("\n", " \\hline\n", 1)
            yield _display("A", array, None if is_whole else (rows, columns), len(texts))
