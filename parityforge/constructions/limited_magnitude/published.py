"""The constructions of Cassuto 2008, ch. 2, over a catalog code or a built-in one."""

from typing import Annotated, Literal, TypeAlias

from parityforge.algebra.field import BINARY, Field
from parityforge.algebra.integers import prime_factors
from parityforge.base.errors import InputError
from parityforge.constructions.limited_magnitude.base_code import BaseCode
from parityforge.constructions.limited_magnitude.bounds import require_sizes
from parityforge.constructions.limited_magnitude.code import LimitedMagnitudeCode
from parityforge.constructions.limited_magnitude.error_table import error_table, has_table
from parityforge.constructions.limited_magnitude.modular import ModularCode
from parityforge.constructions.limited_magnitude.systematic import GrayCode, SystematicCode
from parityforge.constructions.limited_magnitude.two_way import TwoWayCode, quotient_bits
from parityforge.constructions.linear.classical import hamming, repetition
from parityforge.constructions.linear.code import LinearCode, require_length
from parityforge.constructions.linear.promise import bch_to_shorten, require_linear

Kind: TypeAlias = Literal["hamming", "bch", "repetition", "zero"]

Levels = Annotated[int, "q, the levels of a cell."]
Magnitude = Annotated[int, "l, the most levels by which an error changes a cell."]
Catalogued = Annotated[LinearCode | None, "The base code: a linear code in the catalog."]
BuiltIn = Annotated[
    Kind | None, "Without --code: the built-in base code. Default: hamming for one error, else bch."
]
Length = Annotated[int | None, "The length of the base code, which is shortened as needed."]
Errors = Annotated[
    int | None, "t, the errors to correct. Default: all that the base code does; 1 for bch."
]


def limited_magnitude(
    levels: Levels,
    magnitude: Magnitude = 1,
    code: Catalogued = None,
    base: BuiltIn = None,
    length: Length = None,
    errors: Errors = None,
    modulus: Annotated[int | None, "q', the field of a built-in base code. Default: l + 1."] = None,
) -> LimitedMagnitudeCode:
    """A code for upward errors of limited magnitude in multi-level cells.

    Its words are, modulo q', codewords of the base code. This is Construction 2.1 of Cassuto 2008
    if q' = l + 1, and Construction 2.1A if q' is greater.

    >>> limited_magnitude(levels=8, length=7).check().parameters["perfect"]
    True
    """
    require_sizes(1, levels, magnitude)
    if code is not None and modulus is not None:
        raise InputError("The modulus is the order of the code's field: give only one of the two.")
    order = magnitude + 1 if modulus is None else modulus
    chosen = _base_code(code, base, length, errors, order, magnitude)
    return ModularCode(chosen, levels, magnitude)


def limited_magnitude_gray(
    levels: Levels,
    code: Catalogued = None,
    base: BuiltIn = None,
    length: Length = None,
    errors: Errors = None,
) -> LimitedMagnitudeCode:
    """A systematic code for upward errors of one level, with Gray-mapped parity cells.

    This is Proposition 2.11 of Cassuto 2008. It needs q = 2^b and a binary base code.

    >>> limited_magnitude_gray(levels=8, length=7).encode([5, 0, 3, 6]).words.shape
    (1, 5)
    """
    return GrayCode(_base_code(code, base, length, errors, 2), levels, 1)


def limited_magnitude_systematic(
    levels: Levels,
    magnitude: Magnitude,
    code: Catalogued = None,
    base: BuiltIn = None,
    length: Length = None,
    errors: Errors = None,
) -> LimitedMagnitudeCode:
    """A systematic code for upward errors of any limited magnitude.

    This is Construction 2.2 of Cassuto 2008. It needs q >= 2(l + 1) and a base code over GF(l + 1).
    """
    require_sizes(1, levels, magnitude)
    return SystematicCode(_base_code(code, base, length, errors, magnitude + 1), levels, magnitude)


def limited_magnitude_two_way(
    levels: Levels,
    magnitude: Magnitude = 1,
    code: Catalogued = None,
    base: BuiltIn = None,
    length: Length = None,
    errors: Errors = None,
    symmetric_errors: Annotated[int, "How many of the t errors may also lower a cell."] = 1,
    binary_code: Annotated[
        LinearCode | None, "A binary code of length s n for those. Default: Hamming or BCH."
    ] = None,
) -> LimitedMagnitudeCode:
    """A code for errors of limited magnitude, some of which may go downward.

    This is Construction 2.3 of Cassuto 2008. It needs q = 2^s (l + 1), and a base code over
    GF(l + 1).
    """
    require_sizes(1, levels, magnitude)
    bits = quotient_bits(levels, magnitude)
    chosen = _base_code(code, base, length, errors, magnitude + 1)
    if not 1 <= symmetric_errors <= chosen.errors:
        raise InputError(
            f"The symmetric errors must number from 1 to t = {chosen.errors}, "
            f"not {symmetric_errors}."
        )
    if binary_code is None:
        binary = _built_in(None, bits * chosen.length, symmetric_errors, BINARY)
    else:
        binary = BaseCode(require_linear(binary_code), symmetric_errors)
    return TwoWayCode(chosen, levels, magnitude, binary)


def _base_code(
    code: LinearCode | None,
    kind: Kind | None,
    length: int | None,
    errors: int | None,
    order: int,
    magnitude: int | None = None,
) -> BaseCode:
    """With ``magnitude``, the base code need only correct rises of that size."""
    if code is None and length is not None:
        if order <= 2**16 and len(prime_factors(order)) != 1:
            raise InputError(
                f"The base code needs a field of q' = {order} symbols, and there is none: "
                "Construction 2.1A takes a greater modulus."
            )
        built = _built_in(kind, length, errors, Field.of(order))
        if errors is None and magnitude is not None and kind not in ("bch", "zero"):
            return BaseCode(built.whole, _most_rises(built.whole, magnitude, built.errors))
        return built
    if code is None or kind is not None:
        raise InputError("Give either a catalog code, or the length of a built-in base code.")
    require_linear(code)
    if errors is None:
        errors = (code.decoding_distance - 1) // 2
        if magnitude is not None:
            errors = _most_rises(code, magnitude, errors)
        if not errors:
            raise InputError("The base code must correct at least one error, and it does not.")
    return BaseCode(code, errors, length)


def _most_rises(code: LinearCode, magnitude: int, errors: int) -> int:
    """Raise t for as long as a table shows that the errors have different syndromes."""
    sizes = code.matrix("H"), code.field, magnitude
    while has_table(*sizes, errors + 1) and error_table(*sizes, errors + 1).clash() is None:
        errors += 1
        if errors == code.length:
            break
    return errors


def _built_in(kind: Kind | None, length: int, errors: int | None, field: Field) -> BaseCode:
    require_length(length)
    order = field.order
    kind = kind or ("hamming" if errors in (None, 1) else "bch")
    if errors is None:
        errors = {"zero": length, "repetition": max(1, (length - 1) // 2)}.get(kind, 1)
    if errors < 1:
        raise InputError(f"The errors must number from 1 to {length}, not {errors}.")
    if kind == "zero":
        return BaseCode(repetition(length + 1, order), errors, length)
    if kind == "repetition":
        return BaseCode(repetition(length, order), errors)
    if kind == "bch":
        return BaseCode(bch_to_shorten(length, field, errors), errors, length)
    if kind != "hamming":
        raise InputError(f"There is no base code {kind!r}: it is hamming, bch, repetition or zero.")
    if length < 3:
        raise InputError(f"A Hamming code needs a length of at least 3, not {length}.")
    checks = next(r for r in range(2, length) if (order**r - 1) // (order - 1) >= length)
    return BaseCode(hamming(checks, order, dimension=length - checks), errors)
