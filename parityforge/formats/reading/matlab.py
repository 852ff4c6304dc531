"""MATLAB's and Octave's .mat files, of versions 5 to 7.

SciPy's reader trusts the sizes and type numbers in a file, and a damaged one can crash it. The
format is a sequence of elements, each a type, a size and that many bytes. A matrix is an element
whose own elements are its class, shape, name and values.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parityforge.base.errors import InputError
from parityforge.formats.document import Document, excerpt, matrix_name
from parityforge.formats.interchange import npz
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.text import size_in_words

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED, _SPARSE, _COMPLEX = 14, 15, 5, 0x800
_NUMERIC_CLASSES = range(5, 16)
_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}

_Element = tuple[int, memoryview]


def recognises(content: bytes) -> bool:
    """Whether a file has the header of a workspace."""
    return content.startswith(b"MATLAB ") and content[126:_HEADER_BYTES] in (b"IM", b"MI")


def read(content: bytes) -> Document:
    """The matrices named G and H, or the only one."""
    if content.startswith(b"MATLAB 7.3"):
        raise InputError("It is a workspace of version 7.3: save it again with the option -v7.")
    order = "<" if content[126:_HEADER_BYTES] == b"IM" else ">"
    try:
        elements = _unpacked(memoryview(content)[_HEADER_BYTES:], order)
        variables = [_variable(body, order) for kind, body in elements if kind == _MATRIX]
    except InputError:
        raise
    except (struct.error, zlib.error, LookupError, ValueError, TypeError) as error:
        raise InputError("It is a damaged MATLAB workspace.") from error
    arrays = {name: array for name, array in variables if name and array is not None}
    others = [name for name, array in variables if name and array is None]
    others = [name for name in others if name.upper() not in arrays]  # Beside H, h is no matrix.
    arrays = {name: array for name, array in arrays.items() if name.upper() not in others}
    if named := next(filter(matrix_name, others), None if arrays else next(iter(others), None)):
        raise InputError(
            f"Its {excerpt(named)} is not a plain matrix. Of a gf array, save the part .x, "
            "and give --field and --polynomial."
        )
    return npz.document_of({name: a.ravel() if a.size == 1 else a for name, a in arrays.items()})


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    place = 0
    while place < len(data):
        kind, size = struct.unpack_from(order + "II", data, place)
        if kind >> 16:  # Up to four bytes share a word with their type and size.
            yield kind & 0xFFFF, data[place + 4 : place + 4 + (kind >> 16)]
            place += 8
            continue
        if place + 8 + size > len(data):
            raise ValueError("An element is cut short.")
        yield kind, data[place + 8 : place + 8 + size]
        place += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _unpacked(data: memoryview, order: str) -> Iterator[_Element]:
    room = npz.MAX_UNPACKED_BYTES
    for kind, body in _elements(data, order):
        if kind != _COMPRESSED:
            yield kind, body
            continue
        stream = zlib.decompressobj()
        inner = stream.decompress(body, room + 1)
        if (room := room - len(inner)) < 0:
            limit = size_in_words(npz.MAX_UNPACKED_BYTES)
            raise InputError(f"It unpacks to more than the limit of {limit}.")
        if not stream.eof:
            raise ValueError("An element is cut short.")
        yield from _elements(memoryview(inner), order)


def _variable(body: memoryview, order: str) -> tuple[str, NDArray[Any] | None]:
    """A name, and its matrix unless it is text, a cell, an object or complex."""
    parts = list(_elements(body, order))

    def numbers(place: int) -> NDArray[Any]:
        return np.frombuffer(parts[place][1], order + _TYPES[parts[place][0]])

    flags = int(numbers(0)[0])
    name = bytes(parts[1 if parts[1][0] == 1 else 2][1]).decode(errors="replace")
    if flags & 0xFF not in _NUMERIC_CLASSES or flags & _COMPLEX or len(numbers(1)) != 2:
        return name, None
    height, width = map(int, numbers(1))
    require_size(height, width)
    if flags & 0xFF != _SPARSE:
        return name, numbers(3).reshape((height, width), order="F")
    count = int(numbers(4)[-1])
    is_logical = len(parts[5][1]) == count  # MATLAB gives these bytes the type of doubles.
    values = np.frombuffer(parts[5][1], "u1") if is_logical else numbers(5)
    arrays = {"data": values[:count], "indices": numbers(3)[:count], "indptr": numbers(4)}
    return name, npz.dense(arrays | {"format": np.array("csc"), "shape": numbers(1)})
