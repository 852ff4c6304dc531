"""A matrix as ISA-L holds it: a row for each fragment, and a column for each data fragment."""

from collections.abc import Iterator

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import Field, Matrix
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.constructions.code import Code
from parityforge.formats.document import UNNAMED, Document
from parityforge.formats.flags import Flags
from parityforge.formats.parsing.arrangement import with_identity


def is_isal(document: Document, matrices: dict[str, Matrix], field: Field, flags: Flags) -> bool:
    """Whether the user says so, or else the matrix is over GF(256) and a tall generator."""
    if flags.role == "isal":
        return True
    is_open = flags.transposed is None and not flags.parity_only and not document.family
    is_generator = flags.role != "check" and list(matrices) in ([UNNAMED], ["G"])
    return (
        is_open
        and is_generator
        and field.order == BYTE_ORDER
        and _has_identity_on_top(*matrices.values())
    )


def isal_code(document: Document, matrices: dict[str, Matrix], flags: Flags) -> Code:
    """The array code of the whole matrix, or of its rows below the identity.

    Unless it has zeros or the user gives ``--rows 1``, it must be MDS, as ISA-L's decoding assumes.
    """
    from parityforge.constructions.array.code import MatrixArrayCode

    if len(matrices) != 1 or document.is_record or not min(m.size for m in matrices.values()):
        raise InputError("It does not hold one matrix and nothing else, as --as isal takes it.")
    matrix = matrices.popitem()[1]
    coding = matrix[matrix.shape[1] :] if _has_identity_on_top(matrix) else matrix
    document.forget_claims()
    document.taken = [taken._replace(name="ISA-L's matrix") for taken in document.taken]
    document.must_be_mds = flags.rows is None and bool(coding.all())
    document.remarks += _remarks(coding)
    return MatrixArrayCode.from_check(with_identity("H", coding), flags.rows or 1, BYTE_ORDER)


def _remarks(coding: Matrix) -> Iterator[str]:
    parities, data = coding.shape
    yield (
        f"It is read as ISA-L's matrix of {counted(data, 'data fragment')} and "
        f"{counted(parities, 'parity fragment')}."
    )
    if not coding.all():
        yield (
            "Its parity rows have zeros, so it is not MDS, and the first k survivors may be "
            "dependent: `export --format isal` gives a function that chooses others."
        )


def _has_identity_on_top(matrix: Matrix) -> bool:
    height, width = matrix.shape
    return height > width > 0 and np.array_equal(matrix[:width], np.eye(width, dtype=bool))
