"""The functions of a script that name a field, one of its elements, or a matrix over it."""

import re

from parityforge.algebra.field import Field
from parityforge.formats.parsing.notation import SYMBOLIC
from parityforge.formats.parsing.script.call import POLYNOMIAL_KEYS, Call
from parityforge.formats.parsing.script.values import (
    Space,
    Value,
    is_matrix,
)
from parityforge.formats.stated_field import degree_of

_MATLAB_POLYNOMIALS = (
    *(3, 7, 11, 19, 37, 67, 137, 285),
    *(529, 1033, 2053, 4179, 8219, 17475, 32771, 69643),
)
"""The defaults of ``gf(x, m)`` for m from 1 to 16. Several are not Conway's."""

_BYTES_OF_AN_ELEMENT = 64
"""What the tables of a field cost."""


def field(call: Call) -> Value | None:
    """``GF(8)`` and its like; with a matrix, MATLAB's ``gf`` or the array of galois."""
    base, numbers, matrices = call.parts()
    texts = [str(call.keywords.pop(key)) for key in POLYNOMIAL_KEYS if key in call.keywords]
    polynomial = next((text for text in texts if text not in ("conway", "primitive")), None)
    if call.name == "ext":  # Magma's ext<F | f>. A number in place of f is a degree.
        if not (base and polynomial) or polynomial.isdigit() or len(call.arguments) > 1:
            return None
        is_prime = Field.of(base.order).degree == 1
        return _space(call, base.order ** degree_of(polynomial), polynomial) if is_prime else None
    if base or len(matrices) > 1:
        return None
    if matrices:
        return _array(call, numbers, polynomial) if is_matrix(call.arguments[0]) else None
    if len(numbers) not in (1, 2) or min(numbers) < 1 or sum(numbers[1:]) > 16:
        return None
    if re.search(r"\d", call.name):  # GF2(1) is an element.
        return None
    space = _space(call, numbers[0] ** (sum(numbers[1:]) or 1), polynomial)
    is_ring = call.key.startswith(("z", "integer")) and Field.of(space.order).degree > 1
    return None if is_ring else space


def _space(call: Call, order: int, polynomial: str | None) -> Space:
    call.context.budget.spend(_BYTES_OF_AN_ELEMENT * min(abs(order), 2**16))
    return Space(Field.of(order).order, polynomial)


def _array(call: Call, numbers: list[int], polynomial: str | None) -> Value | None:
    order = call.keywords.pop("order", int(re.sub(r"\D", "", call.name)[:9] or 0))
    if call.name == "gf" and len(numbers) < 3:
        degree = numbers[0] if numbers else 1
        if not 1 <= degree <= 16:
            return None
        order, polynomial = 2**degree, str([*numbers[1:], _MATLAB_POLYNOMIALS[degree - 1]][0])
    elif numbers or not isinstance(order, int) or call.key.startswith(("z", "integer")):
        return None
    if not order:  # The GF of a session with galois, whose field the user has to give.
        return None if polynomial else call.arguments[0]
    return call.context.over(_space(call, order, polynomial), call.arguments[0], reduce=False)


def matrix_space(call: Call) -> Value | None:
    space, sizes, matrices = call.parts()
    if not space or matrices or len(sizes) not in (1, 2):
        return None
    return space._replace(shape=(sizes[0], sizes[-1]))


def element(call: Call) -> Value | None:
    """A field's one, its generator, or its primitive element."""
    space, _, _ = call.parts()
    if not space or space.shape or len(call.arguments) > 1:
        return None
    notation = call.context.notation
    notation.declare(space.order, space.polynomial, call.context.line)
    notation.has_symbols = True
    if call.key == "one":
        return SYMBOLIC + 1
    if call.key == "gen":
        return SYMBOLIC + (notation.root() if notation.field.degree > 1 else 1)
    return None if space.polynomial else SYMBOLIC + notation.root()


def modulo(call: Call) -> Value | None:
    """A matrix modulo a prime."""
    context = call.context
    if len(call.arguments) != 2 or not is_matrix(matrix := call.arguments[0]):
        return None
    if not isinstance(prime := call.arguments[1], int) or Field.of(prime).degree > 1:
        return None
    if prime > 2 and context.has_unsigned and context.notation.has_negation:
        return None  # NumPy has made 255 of -1, which is the same only modulo 2.
    return context.over(_space(call, prime, None), matrix, reduce=True)
