"""Multiplying every byte of a vector by one element of GF(256), inside kernels.

A factor c is a row of 64 bytes, from which each kind of processor takes what it can use:

    0               16               32         40
    | c * 0 .. 0x0f | c * 0 .. 0xf0  | 8 x 8 bits | unused |

With GFNI, one instruction applies the bit matrix. With SSSE3 or AVX2, two shuffles look up the
halves of each byte. Anywhere else, the products of c with the byte's set bits are summed.
"""

from collections.abc import Callable
from functools import cache, partial, reduce
from typing import Any

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, binary_image, byte_products
from parityforge.algebra.field import Matrix
from parityforge.algebra.jit import cgutils, intrinsic, ir, types

FACTOR_BYTES = 64


@cache
def factor_rows() -> Matrix:
    """The row of each element."""
    rows = np.zeros((BYTE_ORDER, FACTOR_BYTES), dtype=np.uint8)
    rows[:, :16], rows[:, 16:32] = byte_products()[:, :16], byte_products()[:, ::16]
    blocks = binary_image(np.arange(BYTE_ORDER)[:, None]).reshape(BYTE_ORDER, 8, 8)
    rows[:, 32:40] = np.packbits(blocks[:, ::-1], axis=2, bitorder="little")[:, :, 0]
    return rows


def _lanes(builder: Any, left: Any, right: Any, places: Any) -> Any:
    chosen = list(places)
    return builder.shuffle_vector(left, right, ir.VectorType(cgutils.int32_t, len(chosen))(chosen))


def _repeated(builder: Any, row: Any, start: int, count: int, width: int) -> Any:
    """Some bytes of a factor's row, over and over."""
    kind = ir.VectorType(ir.IntType(8), count)
    pointer = builder.inttoptr(builder.add(row, row.type(start)), kind.as_pointer())
    part = builder.load(pointer, align=1, typ=kind)
    return _lanes(builder, part, part, (place % count for place in range(width)))


def _call(builder: Any, name: str, *arguments: Any) -> Any:
    kind = ir.FunctionType(arguments[0].type, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _by_matrix(name: str, builder: Any, part: Any, row: Any) -> Any:
    matrices = _repeated(builder, row, 32, 8, part.type.count)
    return _call(builder, name, part, matrices, ir.IntType(8)(0))


def _by_halves(name: str, builder: Any, part: Any, row: Any) -> Any:
    width = part.type.count
    low = builder.and_(part, part.type([15] * width))
    high = builder.lshr(part, part.type([4] * width))
    return builder.xor(
        _call(builder, name, _repeated(builder, row, 0, 16, width), low),
        _call(builder, name, _repeated(builder, row, 16, 16, width), high),
    )


def _by_bits(builder: Any, part: Any, row: Any) -> Any:
    width, zero, terms = part.type.count, part.type(None), []
    for bit in range(8):
        is_set = builder.icmp_unsigned(
            "!=", builder.and_(part, part.type([1 << bit] * width)), zero
        )
        term = _repeated(builder, row, 16 * (bit // 4) + (1 << bit % 4), 1, width)
        terms.append(builder.select(is_set, term, zero))
    return reduce(builder.xor, terms)


METHODS: dict[tuple[str, ...], tuple[int, Callable[[Any, Any, Any], Any]]] = {
    ("gfni", "avx512bw"): (64, partial(_by_matrix, "llvm.x86.vgf2p8affineqb.512")),
    ("gfni", "avx2"): (32, partial(_by_matrix, "llvm.x86.vgf2p8affineqb.256")),
    ("avx2",): (32, partial(_by_halves, "llvm.x86.avx2.pshuf.b")),
    ("ssse3",): (16, partial(_by_halves, "llvm.x86.ssse3.pshuf.b.128")),
    (): (64, _by_bits),
}
"""By the processor's features that it needs, the quickest first: its width in bytes, and itself."""


def _scale(_context: Any, vector: Any, _row: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        features = context.codegen().magic_tuple()[2].split(",")
        width, method = next(
            found for needs, found in METHODS.items() if all(f"+{n}" in features for n in needs)
        )
        size = vector.machine_type.count * vector.element.bitwidth // 8
        whole = builder.bitcast(arguments[0], ir.VectorType(ir.IntType(8), size))
        parts = [
            method(builder, _lanes(builder, whole, whole, range(at, at + width)), arguments[1])
            for at in range(0, size, width)
        ]
        while len(parts) > 1:
            pairs = zip(parts[::2], parts[1::2], strict=True)
            parts = [_lanes(builder, a, b, range(2 * a.type.count)) for a, b in pairs]
        return builder.bitcast(parts[0], arguments[0].type)

    return vector(vector, types.int64), generate


scale: Callable[[Any, int], Any] = intrinsic(_scale)
"""A vector's bytes times the factor whose row is at an address."""
