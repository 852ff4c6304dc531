"""Taking a document for a code, with what the user's flags add to it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import rank
from parityforge.base.errors import InputError
from parityforge.constructions.code import Code
from parityforge.constructions.linear.code import LinearCode
from parityforge.constructions.registry import code_from_definition, family
from parityforge.formats.document import UNNAMED, Document, Table, Taken
from parityforge.formats.flags import ROLES, Flags, Role
from parityforge.formats.parsing.arrangement import guesses, lifted, with_identity
from parityforge.formats.reading.data_cells import remarks_on_generator, with_the_files_cells
from parityforge.formats.reading.isal_matrix import is_isal, isal_code
from parityforge.formats.reading.summary import described
from parityforge.formats.request import writable_names
from parityforge.formats.stated_field import agreed_polynomial, to_conway


def field_of(document: Document, flags: Flags) -> Field:
    """The field that the file or the user names, or else GF(2)."""
    if None not in (document.field, flags.field) and document.field != flags.field:
        raise InputError(f"It is over GF({document.field}), but --field says {flags.field}.")
    return Field.of(next(q for q in (document.field, flags.field, 2) if q is not None))


def matrices_of(document: Document, flags: Flags) -> dict[str, Matrix]:
    """The document's tables as matrices over our field."""
    field = field_of(document, flags)
    is_named = document.field or flags.field
    advice = "" if is_named else "; give the field with --field"
    polynomial = agreed_polynomial(document.polynomial, flags.polynomial, field)
    if flags.circulant and document.circulant not in (None, flags.circulant):
        raise InputError(
            f"Its blocks have size {document.circulant}, but --circulant says {flags.circulant}."
        )
    if flags.bit_order == "lsb" and not document.has_literal_rows:
        raise InputError("It has no rows such as 0x8D or 10001101, which --bit-order is for.")
    if document.is_derived and (flags.transposed or flags.rows or flags.role == "isal"):
        raise InputError("It defines its code, so no flag may rearrange a matrix of it.")
    if flags.transposed or flags.parity_only or flags.circulant:
        if document.is_record or not document.tables:
            raise InputError("It defines its code, so no flag may rearrange a matrix of it.")
        if document.id:
            document.forget_claims()
    matrices = {}
    for name, table in document.tables.items():
        size = flags.circulant or document.circulant
        matrix = _elements(lifted(table, size, document.remarks) if size else table, field, advice)
        matrix = matrix if document.is_converted else to_conway(matrix, polynomial, field)
        matrices[name] = matrix.T if flags.transposed else matrix
        document.taken.append(_taken(name, table, matrices[name], document, flags))
    return matrices


def _taken(name: str, table: Table, matrix: Matrix, document: Document, flags: Flags) -> Taken:
    is_parity = bool(flags.parity_only) and not document.is_derived
    parts = {
        "the transpose of": flags.transposed,
        "the base matrix of": flags.circulant or document.circulant,
        "the parity part of": is_parity,
    }
    span = table.span or ((min(table.lines), max(table.lines)) if table.lines else None)
    (height, width), (rows, cells) = table.values.shape, matrix.shape
    part = " ".join(words for words, applies in parts.items() if applies)
    return Taken(name, span, (height, width), rows, cells + (rows if is_parity else 0), part)


def _elements(table: Table, field: Field, advice: str) -> Matrix:
    """Over an odd prime field, books write -1 for p - 1."""
    least = 1 - field.order if field.degree == 1 and field.order > 2 else 0
    table.require_within(least, field.order, f"which is not an element of {field}{advice}")
    values = table.values.astype(np.int32) % field.order if least else table.values
    return values.astype(field.dtype, copy=False)


def assemble(document: Document, matrices: dict[str, Matrix], flags: Flags) -> Code:
    """The code of a document. What the user overrules is struck from the document's claims.

    Afterwards ``matrices`` holds the ones that the code still has to be compared with.
    """
    field = field_of(document, flags)
    if document.is_derived:
        flags = replace(flags, role=None, parity_only=False, transposed=False, length=None)
    if is_isal(document, matrices, field, flags):
        return isal_code(document, matrices, flags)
    if flags.role:
        _settle_role(document, matrices, flags.role)
    if code := _defined_code(document, matrices, field, flags.rows):
        return code
    _settle_role(document, matrices, flags.role)
    _complete(document, matrices, flags)
    if document.index_array is not None:
        return _cyclic_code(document.index_array, field, flags.rows)
    if flags.rows and document.rows != flags.rows and (document.rows or document.family):
        document.forget_claims()
    rows = flags.rows or document.rows
    if "G1" in matrices or "G0" in matrices:
        return _partitioned_code(matrices, field, rows)
    return _plain_code(document, matrices, field, rows, flags)


def _complete(document: Document, matrices: dict[str, Matrix], flags: Flags) -> None:
    """Add the identity to a parity part, and remark on a matrix that may be meant otherwise."""
    if UNNAMED in matrices:
        raise InputError("It holds a matrix without a name beside another: name it G or H.")
    if flags.parity_only and len(matrices) > 1:
        raise InputError("It holds several matrices, and --parity-only is for one.")
    for name, matrix in matrices.items():
        if flags.parity_only:
            matrices[name] = with_identity(name, matrix)
        if flags.length not in (None, width := matrix.shape[int(not flags.transposed)]):
            raise InputError(f"Its {name} has {width} columns, but --length says {flags.length}.")
        if len(matrices) == 1 and not document.id:
            document.remarks += guesses(document, name, matrix, flags)


def _settle_role(document: Document, matrices: dict[str, Matrix], role: Role | None) -> None:
    """Give a name to a lone matrix. The user's word counts for more than the file's."""
    if len(matrices) != 1 or document.is_record:
        return
    [stated] = matrices
    name = ROLES[role] if role else stated or document.customary_name
    if not name:
        raise InputError(
            "It does not say whether its matrix is a generator or a check matrix: "
            "give --as generator or --as check."
        )
    if stated == "G1" and name == "G" and document.family == "partitioned":
        return
    if stated and stated != name:
        document.remarks.append(f"The file calls its matrix {stated}; it is read as {name}.")
    if (stated or document.customary_name) not in (name, UNNAMED):
        document.forget_claims()
    matrices[name] = matrices.pop(stated)
    document.taken = [taken._replace(name=name) for taken in document.taken]


def _defined_code(
    document: Document, matrices: dict[str, Matrix], field: Field, rows: int | None
) -> Code | None:
    """The code of a stored definition, unless the matrix below a header has since been edited."""
    if document.family is None or document.definition is None:
        return None
    code = code_from_definition(document.family, field.order, document.definition)
    if rows and rows != getattr(code, "rows", None):
        if not matrices:
            matrices.update({name: code.matrix(name) for name in writable_names(code)})
        document.forget_claims()
        return None
    if document.is_record or all(is_matrix_of(code, *item) for item in matrices.items()):
        return code
    document.remarks.append("The matrix is not the one that the header defines: it is read as is.")
    document.definition = document.id = None
    return None


def is_matrix_of(code: Code, name: str, matrix: Matrix) -> bool:
    """Whether a matrix is the code's own, entry for entry. An empty one may have a zero row."""
    if name not in code.matrix_names:
        others = code.matrix_names if name == UNNAMED else ()
        return any(is_matrix_of(code, other, matrix) for other in others)
    own = code.matrix(name)
    return np.array_equal(own, matrix) if own.size else not matrix.any()


def _cyclic_code(columns: list[list[list[int]]], field: Field, rows: int | None) -> Code:
    from parityforge.constructions.cyclic.code import CyclicCode

    if field.order != 2:
        raise InputError(f"It is an index array, whose code is binary and not over {field}.")
    code = CyclicCode.from_index_array(columns)
    if rows not in (None, code.rows):
        raise InputError(f"Its index array has {code.rows} rows, but --rows says {rows}.")
    return code


def _partitioned_code(matrices: dict[str, Matrix], field: Field, rows: int | None) -> Code:
    from parityforge.constructions.partitioned.code import PartitionedCode

    if rows:
        raise InputError("It holds a partitioned code, to which --rows does not apply.")
    if "G0" not in matrices:
        raise InputError("It holds G1 alone: give the file of G0 with --masking.")
    if "G1" not in matrices:
        raise InputError("It holds G0 alone: name the file of G1, and give this with --masking.")
    message, masking = matrices.pop("G1"), matrices.pop("G0")
    width = max(message.shape[1], masking.shape[1])
    message, masking = (m if len(m) else m.reshape(0, width) for m in (message, masking))
    if message.shape[1] != masking.shape[1]:
        raise InputError(f"G1 has {message.shape[1]} columns, but G0 has {masking.shape[1]}.")
    return PartitionedCode.from_generators(message, masking, field)


def _plain_code(
    document: Document,
    matrices: dict[str, Matrix],
    field: Field,
    rows: int | None,
    flags: Flags,
) -> Code:
    """A linear code or, with ``rows``, an array code."""
    order = [ROLES[flags.role]] if flags.role else ["H", "G"] if rows else ["G", "H"]
    name = next((name for name in order if name in matrices and matrices[name].shape[1]), None)
    if name is None:
        raise InputError(f"It holds no matrix {' or '.join(order)} with any entries.")
    matrix = matrices.pop(name)
    document.taken.sort(key=lambda taken: taken.name != name)
    if document.family is not None:
        family(document.family)
    if rows is None:
        if name == "H":
            _require_codewords(document, matrix, field)
            return with_the_files_cells(LinearCode.from_check(matrix, field), document)
        code = LinearCode.from_generator(matrix, field)
        with suppress(InputError):  # An H that is not the code's is reported by the check.
            if "H" in matrices and (given := LinearCode.from_check(matrices["H"], field)) == code:
                return with_the_files_cells(given, document)
        if flags.data_cells is None and not document.id:
            document.remarks += remarks_on_generator(code, matrix)
        return code
    from parityforge.constructions.array.code import MatrixArrayCode

    if field.order not in (2, BYTE_ORDER):
        raise InputError(
            f"An array code is binary or over GF(256), so --rows does not apply over {field}."
        )
    if rows < 1 or matrix.shape[1] % rows:
        raise InputError(f"Its {matrix.shape[1]} columns do not fall into groups of {rows} rows.")
    build = MatrixArrayCode.from_check if name == "H" else MatrixArrayCode.from_generator
    return build(matrix, rows, field)


def _require_codewords(document: Document, check: Matrix, field: Field) -> None:
    """An H whose columns are independent is a misread file, so say what was taken."""
    height, width = check.shape
    if document.taken and height >= width and rank(check, field) == width:
        raise InputError(
            f"The code of {described(document.taken[0])}, holds only the zero word. If each row "
            "is a column of H give --transposed, if H lacks its identity --parity-only, and if the "
            "rows run over several lines --length."
        )
