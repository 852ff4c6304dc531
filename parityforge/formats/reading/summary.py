"""Saying what was taken from a file, so that a user sees at once when it is the wrong thing."""

from parityforge.base.wording import counted
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.data_cells import cells_text
from parityforge.formats.document import Document, Taken

_LONGEST_CELLS = 60


def summary(document: Document, code: Code) -> str:
    """Such as "Read lines 2 to 7, as H: 6 rows of 24. The data are in cells 0-17."."""
    if document.definition is not None or not document.taken:
        what = "definition" if document.index_array is None else "index array"
        sentences = [f"Read the file's {what}, as a code of the family {code.family}."]
    else:
        over = f" over {code.field}" if code.field.order > 2 else ""
        sentences = [f"Read {'; and '.join(map(described, document.taken))}{over}."]
    if document.explanation:
        sentences.append(document.explanation)
    if isinstance(code, LinearCode) and code.family == "linear":
        cells = cells_text(code.information_set)
        if len(cells) > _LONGEST_CELLS:
            cells = cells[:_LONGEST_CELLS].rpartition(",")[0] + ",.."
        sentences.append(f"The data are in cell{'s' if code.dimension > 1 else ''} {cells}.")
    return " ".join(sentences)


def described(taken: Taken) -> str:
    """Such as "lines 2 to 7, as H: 6 rows of 24"."""
    place = "the file's matrix"
    if taken.lines:
        first, last = taken.lines
        place = f"line {first}" if first == last else f"lines {first} to {last}"
    height, width = taken.shape
    name = f"{taken.part} {taken.name}".strip() or "a matrix"
    return f"{place}, as {name}: {counted(height, 'row')} of {width:,}"
