"""The bytes of one shard, as docs/reference/shards.md has them. Every release reads each version.

version 1:  header | definition | the column
version 2:  header, zeros to 4096 | header | definition, CRC | the same again | block, checksum ...
"""

import json
import struct
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from parityforge.base.content import canonical_json
from parityforge.base.errors import InputError
from parityforge.base.files import reason
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.registry import code_from_definition
from parityforge.shards.checksums import CHECKSUM, checked, with_checksum

VERSION = 2
MAGIC = b"PFSHARD\n"

_FIELDS = struct.Struct("<8sI16sQ32sIIII")
HEADER_SIZE = _FIELDS.size + CHECKSUM.size
SECOND_HEADER = 4096
_LARGEST_DEFINITION = 1 << 25


class Unusable(Exception):
    """A file cannot serve as a shard. The message ends the sentence "It ..."."""


class LaterVersion(Unusable):
    """A sound shard that this release cannot read, and must leave alone."""


class ReadFailure(Unusable):
    """The system did not give the bytes, so the file may well be a sound shard."""


class Encoding(NamedTuple):
    """What all the shards of one file have in common."""

    version: int
    code_id: str
    size: int
    digest: bytes
    """The SHA-256 of the file."""
    cell_size: int
    definition_size: int

    @property
    def start(self) -> int:
        """The offset of the first block."""
        if self.version == 1:
            return HEADER_SIZE + self.definition_size
        return SECOND_HEADER + HEADER_SIZE + 2 * (self.definition_size + CHECKSUM.size)


class Header(NamedTuple):
    """The start of a shard."""

    encoding: Encoding
    column: int
    key: int
    """The key of the blocks' checksums. In version 1, the CRC-32 of all that follows the header."""

    def preamble(self, definition: bytes) -> bytes:
        """All that stands before the first block."""
        version, code_id, size, digest, cell_size, definition_size = self.encoding
        common = MAGIC, version, bytes.fromhex(code_id), size, digest, cell_size
        header = with_checksum(_FIELDS.pack(*common, self.column, definition_size, self.key))
        if version == 1:
            return header + definition
        return header.ljust(SECOND_HEADER, b"\0") + header + 2 * with_checksum(definition)


class Layout(NamedTuple):
    """Where the blocks of a shard lie. A block is one column of one stripe."""

    length: int
    """The number of columns."""
    start: int
    block_size: int
    step: int
    """The size of a block with its checksum."""
    stripes: int

    @classmethod
    def of(cls, encoding: Encoding, code: ArrayCode) -> "Layout":
        """The layout of each shard of a file."""
        block_size = code.rows * encoding.cell_size
        step = block_size + (0 if encoding.version == 1 else CHECKSUM.size)
        stripes = -(-encoding.size // (len(code.data_cells()) * encoding.cell_size))
        return cls(code.length, encoding.start, block_size, step, stripes)

    def offset(self, block: int) -> int:
        """Where a block begins."""
        return self.start + block * self.step


def read_bytes(path: Path, offset: int, size: int) -> bytes:
    """Part of a file, which is shorter where the file ends."""
    try:
        if not path.is_file():
            if path.is_dir():
                next(path.iterdir(), None)  # A folder that cannot be listed says why.
            raise Unusable("is not a file" if path.exists() else "does not exist")
        with path.open("rb") as stream:
            stream.seek(offset)
            return stream.read(size)
    except OSError as error:
        raise ReadFailure(f"cannot be read: {reason(error)}") from error


def read_headers(path: Path) -> list[Header]:
    """What a shard's sound headers say. There are two only if they disagree."""
    headers: list[Header] = []
    problems = []
    for offset in (0, SECOND_HEADER):
        try:
            header = _header(read_bytes(path, offset, HEADER_SIZE))
        except Unusable as problem:
            if isinstance(problem, LaterVersion) and not headers:
                raise
            problems.append(problem)
            continue
        if header.encoding.version == 1 and offset == 0:
            return [header]
        if header.encoding.version > 1 and header not in headers:
            headers.append(header)
    if not headers:
        raise problems[0]
    return headers


def may_be_shard(path: Path) -> bool:
    """Whether a file has a sound header of any version, or cannot be read to find out."""
    try:
        read_headers(path)
    except Unusable as problem:
        return isinstance(problem, LaterVersion | ReadFailure)
    return True


def _header(stored: bytes) -> Header:
    fields = checked(stored, correct=True) if len(stored) == HEADER_SIZE else None
    if fields is not None and fields.startswith(MAGIC):
        _, version, code_id, size, digest, cell_size, column, definition, key = _FIELDS.unpack(
            fields
        )
        if not 1 <= version <= VERSION:
            raise LaterVersion(f"has format version {version}, which needs a later parityforge")
        if definition <= _LARGEST_DEFINITION and (version > 1 or checked(stored)):
            encoding = Encoding(version, code_id.hex(), size, digest, cell_size, definition)
            return Header(encoding, column, key)
    if not stored.startswith(MAGIC):
        raise Unusable("is not a shard")
    raise Unusable("is cut short" if len(stored) < HEADER_SIZE else "has a damaged header")


def definition_bytes(code: ArrayCode) -> bytes:
    """The code as each shard carries it, so that shards outlive their catalog."""
    record = {"family": code.family, "field": code.field.order, "definition": code.definition()}
    return canonical_json(record).encode()


def read_definition(encoding: Encoding, paths: Iterable[Path]) -> tuple[bytes, ArrayCode] | None:
    """A file's definition and its code, from the first sound copy, or else by a vote of all."""
    size, copies = encoding.definition_size, []
    if encoding.version > 1:
        size += CHECKSUM.size
    offsets = (
        [HEADER_SIZE] if encoding.version == 1 else [encoding.start - n * size for n in (1, 2)]
    )
    for path in paths:
        for offset in offsets:
            with suppress(Unusable):
                copy = read_bytes(path, offset, size)
                if found := _definition(encoding, copy):
                    return found
                copies += [copy] if len(copy) == size else []
    votes = (Counter(values).most_common(1)[0][0] for values in zip(*copies, strict=True))
    return _definition(encoding, bytes(votes))


def _definition(encoding: Encoding, copy: bytes) -> tuple[bytes, ArrayCode] | None:
    text = copy if encoding.version == 1 else checked(copy) or b""
    try:
        record = json.loads(text)
        field = record["field"] if encoding.version > 1 else 2
        code = as_array_code(code_from_definition(record["family"], field, record["definition"]))
    except (InputError, LookupError, RecursionError, TypeError, ValueError):
        return None
    return (text, code) if code is not None and code.id == encoding.code_id else None
