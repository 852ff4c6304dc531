"""The comments above an exported matrix: lines of ``key: value`` that say what it is."""

import json
import re
from textwrap import wrap
from urllib.parse import quote, unquote

from parityforge.base.content import JsonObject, canonical_json, is_bounds
from parityforge.base.errors import InputError
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import cells_text
from parityforge.constructions.linear.figures import FIGURES
from parityforge.formats.document import Document
from parityforge.formats.request import ExportRequest
from parityforge.formats.stated_field import parse_field_order, polynomial_text

_DEFINITION_LINE = 900
"""MatrixMarket allows lines of 1,024 characters."""

_ACTIVE = r"[\\`]|^ |[ ,;]$|%(?=[0-9A-Fa-f]{2})|\?(?=\?)|\^(?=\^)|(?<=\*)/|(?<=/)\*"
"""What joins lines, or begins a macro, a trigraph or a comment, in some language; and what a
reader would trim."""

_WITHOUT_COMMAS = str.maketrans("\"', ", "'\" ,")
"""Respells JSON so that a spreadsheet keeps it in one cell. It is its own inverse."""

_GENERATED = re.compile(r"\W*+parityforge: \w++\W*+format: (\w{1,12})\b")
_ENTRY = re.compile(r"(\w+) ?[:=](.*)")
_PARAMETER = re.compile(r"\b(\w++)=(?:(\d{1,30})(?:\.\.(\d{1,30}))?|(true|false))")


def inert(text: str, also: str = "") -> str:
    r"""Free text as one harmless line of a comment, percent-encoded where it has to be.

    >>> inert("50% of */ a\nline, or two", also=",")
    '50% of *%2F a%0Aline%2C or two'
    """
    active = _ACTIVE + (f"|[{re.escape(also)}]" if also else "")
    text = re.sub(active, lambda found: f"%{ord(found[0]):02X}", text)
    return "".join(c if c.isprintable() else quote(c, errors="replace") for c in text)


def header_lines(
    request: ExportRequest, mark: str, *, format: str | None = None, also: str = ""
) -> list[str]:
    """The header as comments that begin with ``mark``.

    It has what it takes to get the same code back, unless it names a ``format`` that is never
    read. ``also`` is as for `inert`.
    """
    code = request.code
    entries = {
        "parityforge": code.id,
        "format": format,
        "title": _without(also, request.title),
        "assessment": _without(also, request.assessment.statement),
        "family": code.family,
        "field": str(code.field),
        "polynomial": polynomial_text(code.field) if code.field.degree > 1 else None,
        "rows": str(code.rows) if isinstance(code, ArrayCode) else None,
        "parameters": _parameters_text(request.parameters, () if format else FIGURES),
        "name": request.name,
        "note": request.note,
    }
    lines = [f"{mark} {key}: {inert(text, also)}" for key, text in entries.items() if text]
    if isinstance(code, LinearCode):
        cells = wrap(cells_text(code.information_set).replace(",", " "), _DEFINITION_LINE)
        lines += [f"{mark} data_cells: {piece}" for piece in cells]
    if not format and not _is_only_a_matrix(code):
        definition = canonical_json(code.definition()).translate(_WITHOUT_COMMAS)
        for start in range(0, len(definition), _DEFINITION_LINE):
            piece = definition[start : start + _DEFINITION_LINE]
            lines.append(f"{mark} definition: {inert(piece, also)}")
    return lines


def _without(marks: str, prose: str) -> str:
    """Our own prose is never read back, so it does without the marks that it would have to encode.

    >>> _without(",;", "masks 1,024 cells, corrects 1 error")
    'masks 1024 cells - corrects 1 error'
    """
    for mark in marks:
        prose = prose.replace(f"{mark} ", " - ").replace(mark, "")
    return prose


def _is_only_a_matrix(code: Code) -> bool:
    """Any one matrix defines a linear code, but for its promise, locators and data cells."""
    extras = {"promise", "locators", "data_cells"}
    return code.family == "linear" and not code.definition().keys() & extras


def _parameters_text(parameters: JsonObject, unsaid: tuple[str, ...]) -> str:
    """The whole numbers, truth values and bounds: ``length=7 distance=3..4 mds=false``.

    Those of a file that is read back are claims, and H, which the figures count, may not be in it.
    """
    parts = []
    for key, value in parameters.items():
        if key in unsaid:
            continue
        if isinstance(value, int):
            parts.append(f"{key}={json.dumps(value)}")
        elif is_bounds(value):
            parts.append(f"{key}={value['lower']}..{value['upper']}")
    return " ".join(parts)


def refuse_generated_code(text: str) -> None:
    """Rows of numbers in a script or a table for print may mean something else than they seem."""
    if found := _GENERATED.match(text):
        raise InputError(f"It was exported as {found[1]}, which is not read back: export json.")


def read_header(prose: list[tuple[int, str]]) -> Document:
    """A document that knows what these titles and comments say, and keeps the rest as prose.

    Any file may state its field and polynomial. The other keys count only in our own header:
    elsewhere ``rows: 4`` would be the height of the matrix.
    """
    document, pieces = Document(), []
    for number, line in prose:
        entry = _ENTRY.fullmatch(_bare(line))
        key, value = (entry[1].lower(), entry[2].strip()) if entry else ("", "")
        try:
            if key == "definition" and document.id:
                pieces.append(unquote(value))
            elif not _take(document, key, value):
                document.prose.append((number, line))
        except ValueError as error:
            raise InputError(f"Line {number} has a malformed {key}.") from error
    try:
        if pieces:
            document.definition = dict(json.loads("".join(pieces).translate(_WITHOUT_COMMAS)))
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError("The definition in its header is damaged: mend or delete it.") from error
    return document


def _bare(line: str) -> str:
    """A comment without its mark, or the quotes and empty cells that a spreadsheet adds."""
    if quoted := re.match(r'[\s,;"]*"\s*[#%/]++([^"]*+)"', line):
        return quoted[1].strip()
    return line.lstrip(" \t,;#%/").rstrip(" \t,;")


def _take(document: Document, key: str, value: str) -> bool:
    if key == "parityforge" and re.fullmatch(r"[0-9a-f]{32}", value):
        document.id = value
    elif key == "field" and (order := parse_field_order(value)):
        document.field = order
    elif key == "polynomial" and document.field:
        document.polynomial = value
    elif key in ("name", "note"):
        setattr(document, key, unquote(value))
    elif document.id is None:
        return False
    elif key in ("title", "assessment", "data_cells"):  # They only describe the code.
        return True
    elif key == "family":
        document.family = value
    elif key == "rows":
        document.rows = int(value)
    elif key == "parameters":
        for name, lower, upper, truth in _PARAMETER.findall(value):
            bounds = {"lower": int(lower), "upper": int(upper)} if upper else None
            document.parameters[name] = bounds or json.loads(truth or lower)
    else:
        return False
    return True
