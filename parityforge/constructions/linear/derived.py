"""The constructions that make a linear code from one in the catalog."""

from typing import Annotated

from parityforge.base.errors import InputError
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.locators import Locators

Source = Annotated[Code, "A linear or Reed-Solomon code in the catalog."]
Cells = Annotated[tuple[int, ...], "The cells to remove, counted from 0, such as 0,5."]


def dual(code: Source) -> LinearCode:
    """The dual of a linear code: the words that are orthogonal to all of its own."""
    return as_linear(code).dual()


def extended(code: Source) -> LinearCode:
    """A linear code with one more cell, which makes the sum of all cells zero."""
    return as_linear(code).extended()


def shortened(code: Source, cells: Cells) -> LinearCode:
    """The words of a linear code that are zero on some cells, without those cells."""
    return as_linear(code).shortened(cells)


def punctured(code: Source, cells: Cells) -> LinearCode:
    """All the words of a linear code, without some cells."""
    return as_linear(code).punctured(cells)


def as_linear(code: Code) -> LinearCode:
    """The same words as a `LinearCode`, or an `InputError` if they are not just a linear code."""
    if isinstance(code, LinearCode):
        return code
    if code.family == "partitioned" and not len(code.matrix("G0")):
        linear = LinearCode.from_generator(code.matrix("G1"), code.field)
        return linear.with_locators(getattr(code, "locators", None))
    if (points := getattr(code, "points", None)) is not None and code.family == "reed-solomon":
        linear, check = LinearCode.from_generator(code.matrix("G"), code.field), code.matrix("H")
        if not len(check):
            return linear
        cells = tuple(range(len(check) + 1))
        return linear.with_locators(Locators(code.field, points, check[0], len(cells), cells))
    raise InputError(
        "This needs a linear or Reed-Solomon code, or a partitioned one without masking, "
        f"not this {code.family} code."
    )
