"""NumPy's npz and npy, and SciPy's sparse npz. Sizes are read first, and nothing is unpickled."""

import io
import json
import math
import tokenize
import warnings
import zipfile
import zlib
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from parityforge.algebra.field import integer_array
from parityforge.base.errors import InputError
from parityforge.formats.document import Document, matrix_name
from parityforge.formats.interchange import json_record
from parityforge.formats.limits import require_size
from parityforge.formats.parsing.text import size_in_words
from parityforge.formats.request import ExportRequest

MAX_UNPACKED_BYTES = 2**29
_MAX_ARRAYS = 64
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, tokenize.TokenError, EOFError, OSError, RuntimeError),
    *(ArithmeticError, LookupError, SyntaxError, TypeError, ValueError),
)


def write(request: ExportRequest) -> bytes:
    """Each matrix under its name, ``field``, and the rest of the JSON form as ``record``."""
    arrays: dict[str, Any] = {
        **request.matrices,
        "field": np.array(request.code.field.order),
        "record": np.array(json.dumps(json_record.record_of(request)).encode()),
    }
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()


def recognises(content: bytes) -> bool:
    """Whether a file is a zip archive or a single array."""
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06", npy.MAGIC_PREFIX))


def read(content: bytes) -> Document:
    """Our own archive, matrices under names such as G and H, or one matrix of any name."""
    arrays = _arrays(content)
    if "format" in arrays and "shape" in arrays:
        arrays = {"matrix": dense(arrays)}
    return document_of(arrays)


def document_of(arrays: dict[str, NDArray[Any]]) -> Document:
    """The document of some named arrays."""
    matrices = {name: array for name, array in arrays.items() if array.ndim == 2}
    scalars = {name: _text(a.item()) for name, a in arrays.items() if a.shape in ((), (1,))}
    if isinstance(scalars.get("record"), str):
        record = json_record.parse(scalars["record"])
        if isinstance(record, dict):
            return json_record.document_of(record | {"matrices": matrices})
    named = {name: matrix for name, matrix in matrices.items() if matrix_name(name)}
    named = _one_of_each(named)
    if len(matrices) > 1:  # A workspace may also hold vectors.
        matrices = {name: matrix for name, matrix in matrices.items() if min(matrix.shape) > 1}
    if not named and len(matrices) != 1:
        raise InputError(f"It holds {len(matrices)} matrices, and none is named G or H.")
    kept = {key: scalars[key] for key in ("field", "q", "polynomial") if key in scalars}
    document = json_record.document_of(kept | (named or {"matrix": next(iter(matrices.values()))}))
    document.hints_at_parity = "name" if list(matrices) == ["P"] else None
    return document


def _one_of_each(named: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    """Names are case-sensitive: beside G or H, a vector g or h is something else, and so is h
    beside H. Any other two names for one matrix are refused.
    """
    exact = {name for name in named if matrix_name(name) == name}
    kept: dict[str, str] = {}
    for name, matrix in named.items():
        role = matrix_name(name) or name
        if name not in exact and (role in exact or (exact and min(matrix.shape) == 1)):
            continue
        if not np.array_equal(named[kept.setdefault(role, name)], matrix):
            raise InputError(f"Both {kept[role]} and {name} may be its {role}: save only one.")
    return {name: named[name] for name in kept.values()}


def _text(value: Any) -> Any:
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def _arrays(content: bytes) -> dict[str, NDArray[Any]]:
    try:
        if content.startswith(npy.MAGIC_PREFIX):
            return {"matrix": _array(io.BytesIO(content), len(content))}
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [entry for entry in archive.infolist() if entry.filename.endswith(".npy")]
            if not members:
                raise InputError("It is an archive without arrays; save a spreadsheet as CSV.")
            if len(members) > _MAX_ARRAYS or sum(m.file_size for m in members) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"It unpacks to more than the limit of {_MAX_ARRAYS} arrays "
                    f"and {size_in_words(MAX_UNPACKED_BYTES)}."
                )
            if any(member.compress_type > zipfile.ZIP_DEFLATED for member in members):
                raise InputError("It is compressed by a method that NumPy does not use.")
            return {m.filename[:-4]: _array(archive.open(m), m.file_size) for m in members}
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError("It is a damaged NumPy file.") from error


def _array(stream: IO[bytes], size: int) -> NDArray[Any]:
    """The array of an npy stream, unless its header asks for more than ``size`` bytes."""
    with warnings.catch_warnings(action="ignore"):
        is_first_version = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise InputError("It holds pickled objects, which are never loaded: save plain arrays.")
        if len(shape) == 2:
            require_size(*shape)
        if math.prod(shape) * max(1, dtype.itemsize) > size:
            raise InputError("It declares an array larger than the data that it holds.")
        stream.seek(0)
        return npy.read_array(stream, allow_pickle=False)


def dense(arrays: dict[str, NDArray[Any]]) -> NDArray[Any]:
    """The matrix that ``scipy.sparse.save_npz`` wrote."""
    from scipy import sparse

    try:
        height, width = map(int, arrays["shape"])
        layout, shape = _text(arrays["format"].item()), (height, width)
        require_size(*shape)
        values = integer_array(arrays["data"], "matrix").clip(None, 2**15 * 2).astype(np.int32)
        if layout == "coo":
            row, column = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
            return np.asarray(sparse.coo_array((values, (row, column)), shape=shape).toarray())
        if layout not in ("csr", "csc"):
            raise InputError("A sparse matrix must be saved in the csr, csc or coo layout.")
        kind = sparse.csr_array if layout == "csr" else sparse.csc_array
        matrix = kind((values, arrays["indices"], arrays["indptr"]), shape=shape)
        matrix.check_format(full_check=True)
        return np.asarray(matrix.toarray())
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError("It is a damaged sparse matrix.") from error
