"""The constructions that make a code from one in the catalog."""

from typing import Annotated

from parityforge.base.errors import InputError
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.partitioned.code import PartitionedCode

Source = Annotated[Code, "A partitioned code in the catalog."]


def _require_partitioned(code: Code) -> PartitionedCode:
    """The same code, or an `InputError` if it is of another family."""
    if not isinstance(code, PartitionedCode):
        raise InputError(f"This needs a partitioned code, not one of the {code.family} family.")
    return code


def with_promise(
    code: Annotated[Code, "A binary linear or partitioned code in the catalog."],
    correct: Annotated[int, "The errors to correct."] = 1,
    detect: Annotated[int | None, "The errors to detect. The default is one more."] = None,
    adjacent: Annotated[int | None, "Also correct a run of 2, or up to 3, neighbours."] = None,
) -> Code:
    """A code whose decoder corrects adjacent errors too, or corrects fewer and detects more."""
    if not isinstance(code, LinearCode | PartitionedCode):
        raise InputError(f"This needs a linear or partitioned code, not a {code.family} one.")
    return code.with_promise(DecodingPromise.asked(correct, detect, adjacent))


def dual(code: Source) -> PartitionedCode:
    """The (l, r)-dual of a partitioned code, in which masking and checking change places."""
    return _require_partitioned(code).dual()


def systematic(code: Source) -> PartitionedCode:
    """A partitioned code in systematic form: data cells, then masking cells, then checks."""
    return _require_partitioned(code).systematic()
