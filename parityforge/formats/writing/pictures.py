"""svg and png: which pictures a code has, and the files that hold them."""

import io
import re
import threading
import warnings
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from parityforge.base.errors import InputError
from parityforge.checkers.graph_cycle import is_graphic
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.cyclic.code import CyclicCode
from parityforge.formats.document import excerpt
from parityforge.formats.request import INDEX_ARRAY, ExportRequest, writable_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from parityforge.formats.writing.drawing import Wording

GRAPH = "graph"
MOST_VERTICES = 256

_LONGEST_NAME = 80
_DOTS_PER_INCH = 150
_MOST_DOTS = 6000
_STYLE = {"svg.hashsalt": "parityforge", "svg.fonttype": "none", "text.parse_math": False}
_DRAWING = threading.Lock()
"""matplotlib's settings and fonts belong to the whole process, and a server has many threads."""


def pictures_for(code: Code) -> list[str]:
    """The pictures of a code, the most telling first."""
    names = [INDEX_ARRAY] if isinstance(code, CyclicCode) else []
    names += writable_names(code)
    if isinstance(code, ArrayCode) and code.length > 1 and code.field.order == 2:
        check = code.matrix("H")
        if 0 < len(check) <= MOST_VERTICES and is_graphic(check):
            names.append(GRAPH)
    return names


def write_svg(request: ExportRequest) -> bytes:
    """A picture whose text stays text."""
    return _render(request, "svg", {"Date": None})


def write_png(request: ExportRequest) -> bytes:
    """A picture of at most 6,000 dots a side."""
    return _render(request, "png", {})


def bare_svg(request: ExportRequest) -> bytes:
    """A picture without title or caption, for a page that sets them in its own type."""
    return _render(request, "svg", {"Date": None}, is_bare=True)


def caption_of(request: ExportRequest) -> str:
    """What a picture shows."""
    return _drawer(request)[0]


def _render(
    request: ExportRequest, format: str, metadata: dict[str, str | None], is_bare: bool = False
) -> bytes:
    (caption, draw), heading = _drawer(request), _title(request)
    import matplotlib.style

    from parityforge.formats.writing.drawing import Wording

    stream = io.BytesIO()
    with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = draw(Wording() if is_bare else Wording(heading, caption))
        dots = min(_DOTS_PER_INCH, _MOST_DOTS / max(figure.get_size_inches()))
        described = {
            "Title": heading.partition("\n")[0],
            "Description": _printable(request.note or "") or None,
        }
        figure.savefig(stream, format=format, dpi=dots, metadata=metadata | described)
    return stream.getvalue()


def _drawer(request: ExportRequest) -> "tuple[str, Callable[[Wording], Figure]]":
    """The caption, and the function that draws."""
    code, names = request.code, pictures_for(request.code)
    name, colon, columns = (request.choice or names[0]).partition(":")
    if name not in names or (colon and name != GRAPH):
        raise InputError(
            f"This {code.family} code has no picture {excerpt(request.choice)}: "
            f"it has {', '.join(names)}."
        )
    from parityforge.formats.writing import drawing

    if isinstance(code, CyclicCode) and name == INDEX_ARRAY:
        period = request.parameters["period"]
        return drawing.index_array_caption(code, period), partial(drawing.index_array, code, period)
    if isinstance(code, ArrayCode) and name == GRAPH:
        pair = _two_columns(columns if colon else "0,1", code.length)
        return drawing.graph_caption(code, pair), partial(drawing.graph, code, pair)
    return drawing.matrix_caption(code, name), partial(drawing.matrix, code, name)


def _two_columns(text: str, length: int) -> tuple[int, int]:
    found = re.fullmatch(r" *([0-9]{1,6}) *, *([0-9]{1,6}) *", text)
    first, second = map(int, found.groups()) if found else (0, 0)
    if first == second or max(first, second) >= length:
        raise InputError(
            f"A graph is of two different columns from 0 to {length - 1}, as in graph:0,1, "
            f"not {excerpt(text)}."
        )
    return first, second


def _title(request: ExportRequest) -> str:
    name, code = _printable(request.name or ""), request.code
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 1] + "…"
    words = name or request.title
    return f"{words}\n{code.family} code {code.id[:12]}"


def _printable(text: str) -> str:
    """XML cannot hold control characters, even escaped."""
    return "".join(c if c.isprintable() else " " for c in text).strip()
