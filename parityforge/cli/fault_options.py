"""The options by which ``verify`` holds a code to a fault model."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from parityforge.constructions.linear.fault_options import HELP

if TYPE_CHECKING:
    from parityforge.constructions.code import Code


def _option(name: str, metavar: str) -> Any:
    flag = "--" + name.replace("_", "-")
    return Option(flag, metavar=metavar, help=HELP[name])


CorrectOption = Annotated[int | None, _option("correct", "T")]
DetectOption = Annotated[int | None, _option("detect", "S")]
AdjacentOption = Annotated[int | None, _option("adjacent", "A")]
BurstOption = Annotated[int | None, _option("burst", "L")]
SymbolBitsOption = Annotated[int | None, _option("symbol_bits", "B")]
CorrectSymbolsOption = Annotated[int | None, _option("correct_symbols", "T")]
DetectSymbolsOption = Annotated[int | None, _option("detect_symbols", "S")]
CorrectShapesOption = Annotated[str | None, _option("correct_shapes", "SHAPES")]
DetectShapesOption = Annotated[str | None, _option("detect_shapes", "SHAPES")]


def fault_options(arguments: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that state a fault model, if they were given."""
    return {name: arguments[name] for name in HELP if arguments[name] is not None}


def promised(code: "Code", faults: dict[str, Any]) -> "Code":
    """The code with that model as its promise."""
    from parityforge.constructions.partitioned.derived import with_promise

    return with_promise(code, **faults)
