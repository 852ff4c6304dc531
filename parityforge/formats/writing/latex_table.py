"""A table in LaTeX that needs no package and fits the text width of the article class."""

import unicodedata
from collections.abc import Iterator, Sequence

TEXT_WIDTH = 32.0
"""In em. The article class has 34.5 at 10 points, and 32.5 at 12."""

_PADDING = 1.2
_WRAPPED = 14.0
"""The width in em at which a column of a table that is too wide is broken into lines."""
_LATEX = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{mark: f"\\{mark}" for mark in "#$%&_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*"},  # After the end of a row, these would be options.
}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"


def tabulars(rows: Sequence[Sequence[str]], is_numeric: Sequence[bool]) -> str:
    """The first row has the headings. A table that is too wide has its long cells wrapped.

    If that is not enough, it is cut into several, each of which repeats the first column.
    """
    widths = [max(_width(row[place]) for row in rows) for place in range(len(is_numeric))]
    if sum(widths) + _PADDING * len(widths) > TEXT_WIDTH:
        widths = [min(width, _WRAPPED) for width in widths]

    def tabular(places: list[int]) -> str:
        layout = "".join("r" if is_numeric[place] else "l" for place in places)
        heading, *body = (
            " & ".join(_cell(row[place], widths[place]) for place in places) + r" \\"
            for row in rows
        )
        lines = [r"\hline", heading, r"\hline", *body, r"\hline"]
        return "\n".join([rf"\noindent\begin{{tabular}}{{{layout}}}", *lines, r"\end{tabular}"])

    return "\n\n\\medskip\n".join(map(tabular, _parts(widths)))


def _parts(widths: Sequence[float]) -> Iterator[list[int]]:
    """The columns of each table."""
    places = [0]
    for place in range(1, len(widths)):
        if sum(widths[one] + _PADDING for one in (*places, place)) > TEXT_WIDTH:
            yield places
            places = [0]
        places.append(place)
    yield places


def _width(text: str) -> float:
    """In em, and never too little."""
    sizes = (
        4.8 if not _is_known(c) else 1.05 if c.isupper() or c in "mw%&#@+=<>" else 0.56
        for c in text
    )
    return sum(sizes)


def _cell(text: str, width: float) -> str:
    if _width(text) <= width:
        return "".join(map(_typeset, text))
    words = (
        (r"\allowbreak{}" if _width(word) > width else "").join(map(_typeset, word))
        for word in text.split()
    )
    return rf"\parbox[t]{{{width:.1f}em}}{{\raggedright {' '.join(words)}\strut}}"


def _typeset(character: str) -> str:
    if _is_known(character):
        return _LATEX.get(character, character)
    return f"{{[}}U+{ord(character):04X}]"


def _is_known(character: str) -> bool:
    return character.isascii() or _is_accented(character)


def _is_accented(character: str) -> bool:
    """Whether it is a letter with an accent that LaTeX sets without any package."""
    letter, *accents = list(unicodedata.normalize("NFD", character))
    return (
        letter.isascii() and len(accents) == 1 and accents[0] in _ACCENTS and ord(character) < 384
    )
