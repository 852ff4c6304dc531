"""The constructions that make a code from one in the catalog."""

from typing import Annotated

from parityforge.base.errors import InputError
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.fault_options import HELP
from parityforge.constructions.partitioned.code import PartitionedCode

Source = Annotated[Code, "A partitioned code in the catalog."]


def _require_partitioned(code: Code) -> PartitionedCode:
    """The same code, or an `InputError` if it is of another family."""
    if not isinstance(code, PartitionedCode):
        raise InputError(f"This needs a partitioned code, not one of the {code.family} family.")
    return code


def with_promise(
    code: Annotated[Code, "A binary linear or partitioned code in the catalog."],
    correct: Annotated[int, HELP["correct"]] = 1,
    detect: Annotated[int | None, HELP["detect"]] = None,
    adjacent: Annotated[int | None, HELP["adjacent"]] = None,
    burst: Annotated[int | None, HELP["burst"]] = None,
    symbol_bits: Annotated[int | None, HELP["symbol_bits"]] = None,
    correct_symbols: Annotated[int | None, HELP["correct_symbols"]] = None,
    detect_symbols: Annotated[int | None, HELP["detect_symbols"]] = None,
    correct_shapes: Annotated[str | None, HELP["correct_shapes"]] = None,
    detect_shapes: Annotated[str | None, HELP["detect_shapes"]] = None,
) -> Code:
    """The same code with a decoder for the errors that you name, if it can keep that promise."""
    if not isinstance(code, LinearCode | PartitionedCode):
        raise InputError(f"This needs a linear or partitioned code, not a {code.family} one.")
    model = FaultModel.asked(
        correct,
        detect,
        adjacent,
        burst=burst,
        symbol_bits=symbol_bits,
        correct_symbols=correct_symbols,
        detect_symbols=detect_symbols,
        correct_shapes=correct_shapes,
        detect_shapes=detect_shapes,
    )
    return code.with_promise(model)


def dual(code: Source) -> PartitionedCode:
    """The (l, r)-dual of a partitioned code, in which masking and checking change places."""
    return _require_partitioned(code).dual()


def systematic(code: Source) -> PartitionedCode:
    """A partitioned code in systematic form: data cells, then masking cells, then checks."""
    return _require_partitioned(code).systematic()
