"""Telling a file's format from its content. Its name is never consulted."""

import gzip
import io
import re
import zlib
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from parityforge.base.errors import InputError
from parityforge.formats.document import Document
from parityforge.formats.flags import Flags
from parityforge.formats.header import refuse_generated_code
from parityforge.formats.interchange import alist, index_array, json_record, matrix_market, npz
from parityforge.formats.parsing import matrices as text_matrices
from parityforge.formats.parsing.equations import reader as equations
from parityforge.formats.parsing.lines import Row, scan
from parityforge.formats.parsing.text import MAX_FILE_BYTES, decode_text, size_in_words
from parityforge.formats.reading import matlab

_OTHER_KINDS = {
    b"SQLite format 3\0": "a database",
    b"\x89PNG": "a picture",
    b"%PDF": "a PDF document",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV",
    b"{\\rtf": "rich text; save it as plain text",
    b"\x80\x04\x95": "a pickle, which is never loaded",
    b"\x80\x05\x95": "a pickle, which is never loaded",
}
_ALIST_SAMPLE = 6
_TABLE = re.compile(r"\b[01]([\s,]+[01]\b){5}")


def documents_of(content: bytes, flags: Flags) -> list[Document]:
    """What a file holds, one document for each code."""
    content = unpacked(content)
    is_for_rows = flags.index_lists is not None or flags.numbered or flags.hexadecimal
    if npz.recognises(content) or matlab.recognises(content):
        documents = [(npz if npz.recognises(content) else matlab).read(content)]
    else:
        text = text_of(content)
        refuse_generated_code(text)
        if json_record.recognises(text):
            documents = json_record.read(text)
        elif matrix_market.recognises(text):
            documents = [matrix_market.read(text, flags)]
        elif is_for_rows or flags.circulant:
            return text_matrices.read(text, flags)
        elif index_array.recognises(text):
            return [index_array.read(text)]
        elif alist.recognises(_first_rows(text), text, flags.field):
            return [replace(alist.read(text, flags), is_alist=True)]
        else:
            return _equations_or_rows(text, flags)
    if is_for_rows:
        raise InputError("--index-lists, --numbered and --hex are for rows of text.")
    return documents


def _equations_or_rows(text: str, flags: Flags) -> list[Document]:
    """A source file may have both a table and the logic that uses it.

    The logic shows the order of the bits, so it counts unless the table is a whole G or H in
    zeros and ones, or a flag speaks of the table.
    """
    try:
        derived = equations.read(text, flags)
    except InputError as refusal:
        try:
            return text_matrices.read(text, flags)
        except InputError as error:
            raise (error if _TABLE.search(text) else refusal) from None
    if not derived:
        return text_matrices.read(text, flags)
    with suppress(InputError):
        tables = text_matrices.read(text, flags)
        is_named = set(tables[0].tables) <= {"G", "H"} or (flags.role and "{" not in text)
        is_whole = is_named and not tables[0].has_literal_rows
        if is_whole or flags.length or flags.transposed or flags.bit_order:
            return tables
    return derived


def _first_rows(text: str) -> list[Row]:
    return list(islice((item for item in scan(text) if isinstance(item, Row)), _ALIST_SAMPLE))


def text_of(content: bytes) -> str:
    """The text of a file, or an error that says what else it is."""
    for mark, kind in _OTHER_KINDS.items():
        if content.startswith(mark):
            raise InputError(f"It is {kind}.")
    text = decode_text(content, "It")
    if not text or text.isspace():
        raise InputError("It is empty.")
    return text


def unpacked(content: bytes) -> bytes:
    """The content itself, or what it unpacks to if it is gzip."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError("It is a damaged gzip file.") from error
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"It unpacks to more than the limit of {size_in_words(MAX_FILE_BYTES)}.")
    return content
