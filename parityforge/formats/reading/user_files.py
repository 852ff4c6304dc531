"""Reading codes and tables from users' files. Nothing read is executed or unpickled."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix
from parityforge.base.errors import InputError
from parityforge.base.wording import counted
from parityforge.constructions.code import Code, Verdict
from parityforge.formats.document import UNNAMED, Document
from parityforge.formats.flags import Flags, Layout, Role
from parityforge.formats.interchange import npz
from parityforge.formats.parsing import matrices as text_matrices
from parityforge.formats.parsing.text import read_bytes
from parityforge.formats.reading import claims, guards
from parityforge.formats.reading.data_cells import with_the_users_cells
from parityforge.formats.reading.interpretation import assemble, field_of, matrices_of
from parityforge.formats.reading.recognition import documents_of, text_of, unpacked
from parityforge.formats.reading.summary import summary

_LOG = logging.getLogger("parityforge")
_MOST_TOLD = 5


class ReadCode:
    """A code from a file, not yet checked."""

    code: Code
    name: str
    note: str
    remarks: list[str]
    """What the user should be told about the file, short of a failure. `check` adds to them."""
    taken: str
    """What was read, as in "Read lines 2 to 7, as H: 6 rows of 24."."""

    def __init__(self, document: Document, matrices: dict[str, Matrix], flags: Flags) -> None:
        self._expected, cells = flags.expected(), flags.cells()
        self.code = self._stated = assemble(document, matrices, flags)
        if cells is not None:
            self.code = with_the_users_cells(self._stated, cells)
        self.taken = summary(document, self.code)
        self.name, self.note = document.name or "", document.note or ""
        self.remarks = list(dict.fromkeys(document.remarks))
        self._document, self._matrices = document, matrices
        document.tables = {}

    def check(self, time_limit: float | None = None) -> Verdict:
        """Check the code, then what the file claims and the user expects. All must be true."""
        code, document, expected = self._stated, self._document, self._expected
        verdict = self.code.check(time_limit)
        if not verdict.valid:
            return verdict
        found = verdict.parameters
        if missing := next((key for key in expected if key not in found), None):
            raise InputError(f"--expect does not apply: a {code.family} code has no {missing}.")
        remarks = chain(
            claims.remarks_on(document, code, found),
            claims.remarks_on_expected(expected, found),
            guards.stated_sizes(document, code, found),
            guards.implausible(document, code, found),
        )
        self.remarks += [remark for remark in remarks if remark not in self.remarks]
        falsehoods = chain(
            claims.unexpected(expected, found),
            claims.false_matrices(code, self._matrices, exact=document.is_record),
            claims.false_id(document, code),
            claims.singular_survivors(document, verdict.parameters),
            claims.false_parameters(document.parameters, self.code, verdict.parameters),
        )
        if falsehood := next(falsehoods, None):
            return Verdict(False, verdict.parameters, falsehood.witness, falsehood.reason)
        return verdict

    def __repr__(self) -> str:
        return f"<ReadCode {self.code!r}>"


def read_codes(
    path: str | os.PathLike[str],
    *,
    role: Role | None = None,
    field: int | None = None,
    rows: int | None = None,
    masking: str | os.PathLike[str] | None = None,
    **layout: Unpack[Layout],
) -> list[ReadCode]:
    """The codes in a file of any readable format; there is at least one.

    ``role`` says whether the matrix is a check or a generator matrix, and ``field`` is the order
    of its field. ``rows`` makes it an array code with that many cells in a column. ``masking`` is
    the file of G0, and makes the matrix G1 of a partitioned code. ``layout`` takes the other flags
    of ``verify``: ``transposed``, ``parity_only``, ``index_lists``, ``circulant``, ``numbered``,
    ``hexadecimal``, ``length``, ``polynomial``, ``bit_order``, ``data_cells`` and ``expect``. The
    last two are lists of numbers, or text as on the command line. What was read is logged as INFO.
    """
    flags = Flags(role, field, rows, **layout)
    codes = [_read_partitioned(path, masking, flags)] if masking is not None else _read(path, flags)
    for found in codes[:_MOST_TOLD]:
        _LOG.info(found.taken)
    if len(codes) > _MOST_TOLD:
        _LOG.info(f"Read {counted(len(codes) - _MOST_TOLD, 'more code')} after those.")
    return codes


def _read(path: str | os.PathLike[str], flags: Flags) -> list[ReadCode]:
    content = read_bytes(path)
    with _blaming(path):
        documents = documents_of(content, flags)
    codes = []
    for number, document in enumerate(documents, 1):
        with _blaming(path if len(documents) == 1 else f"code {number} of {path}"):
            codes.append(ReadCode(document, matrices_of(document, flags), flags))
    return codes


def _read_partitioned(
    path: str | os.PathLike[str], masking: str | os.PathLike[str], flags: Flags
) -> ReadCode:
    if flags.role not in (None, "generator"):
        raise InputError(
            f"With --masking the matrix is the generator G1: leave out --as {flags.role}."
        )
    document, message = _read_generator(path, "G1", flags)
    flags = replace(flags, role=None, field=field_of(document, flags).order)
    other, mask = _read_generator(masking, "G0", flags)
    if document.id != other.id:
        document.forget_claims()
    document.remarks += other.remarks
    document.taken += other.taken
    document.is_record = False
    with _blaming(f"{path} with {masking}"):
        return ReadCode(document, {"G1": message, "G0": mask}, flags)


def _read_generator(
    path: str | os.PathLike[str], name: str, flags: Flags
) -> tuple[Document, Matrix]:
    content = read_bytes(path)
    with _blaming(path):
        document, *others = documents_of(content, flags)
        matrices = {} if others else matrices_of(document, flags)
        for candidate in (name, UNNAMED, "G"):
            if candidate in matrices:
                document.taken = [
                    t._replace(name=name) for t in document.taken if t.name == candidate
                ]
                return document, matrices[candidate]
        raise InputError(f"It does not hold one matrix that could be {name}.")


def read_matrix(
    path: str | os.PathLike[str], *, symbols: int = 2, healthy: bool = False
) -> NDArray[np.int64]:
    """A file's one table of numbers below ``symbols``, such as messages or words, one a row.

    With ``healthy`` it holds defects: -1, or one of the marks ``. - _ * ? x``, is a healthy cell.
    """
    return parse_matrix(read_bytes(path), symbols=symbols, healthy=healthy, source=str(path))


def parse_matrix(
    content: str | bytes, *, symbols: int = 2, healthy: bool = False, source: str = "the input"
) -> NDArray[np.int64]:
    """`read_matrix` for an argument or a stream. ``source`` names it in errors.

    >>> parse_matrix("1..0", healthy=True).tolist()
    [[1, -1, -1, 0]]
    """
    with _blaming(source):
        data = unpacked(content.encode(errors="replace") if isinstance(content, str) else content)
        if npz.recognises(data):
            table, *others = npz.read(data).tables.values() or [None]
            if table is None or others:
                raise InputError("It does not hold exactly one table.")
        else:
            table = text_matrices.read_table(text_of(data), symbols, ".-_*?xX" if healthy else "")
        table.require_within(-healthy, symbols, f"outside {-healthy} to {symbols - 1}")
        return table.values.astype(np.int64)


@contextmanager
def _blaming(source: object) -> Iterator[None]:
    """Put the name of the file into a reader's sentence."""
    try:
        yield
    except InputError as error:
        text = str(error)
        if text[1:2].islower() or text.startswith("A "):
            text = text[0].lower() + text[1:]
        raise InputError(f"Cannot read {source}: {text}") from error
