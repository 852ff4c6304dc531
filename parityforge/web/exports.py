"""Exports as downloads, in memory that does not grow with the number of requests.

An export holds a code's matrices and several copies of their text. So only two are made at a time,
and always by the same threads, since the allocator keeps what each thread has freed. A finished one
waits for its client on disk.
"""

import asyncio
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import IO, TypeAlias

from fastapi import Response
from fastapi.responses import StreamingResponse

from parityforge.base.errors import RunError
from parityforge.base.files import reason
from parityforge.base.wording import ID_DIGITS
from parityforge.db.entries import Entry
from parityforge.formats.export import FORMATS

AT_ONCE = 2
_PIECE = 2**18
"""The bytes of a waiting export that may be in memory."""

# A picture may carry its own styles, but never a script.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"

_Find: TypeAlias = Callable[[], Entry]
_Write: TypeAlias = Callable[[Entry], bytes]
_writers = ThreadPoolExecutor(AT_ONCE, "export")


async def download(find: _Find, write: _Write, format: str, is_saved: bool = True) -> Response:
    """An export of a code, as a file to save or to show. A request that waits holds nothing."""
    return await asyncio.wrap_future(_writers.submit(_response, find, write, format, is_saved))


def _response(find: _Find, write: _Write, format: str, is_saved: bool) -> Response:
    entry = find()
    content = write(entry)
    name = entry.id[:ID_DIGITS] + FORMATS[format].suffix
    headers = {
        "Content-Disposition": f'{"attachment" if is_saved else "inline"}; filename="{name}"',
        "Content-Security-Policy": _POLICY,
        "Content-Length": str(len(content)),
    }
    if len(content) <= _PIECE:
        return Response(content, 200, headers, FORMATS[format].media_type)
    return StreamingResponse(_pieces(_spooled(content)), 200, headers, FORMATS[format].media_type)


def _spooled(content: bytes) -> IO[bytes]:
    try:
        file = tempfile.TemporaryFile()  # noqa: SIM115 (`_pieces` closes it)
        file.write(content)
        file.seek(0)
    except OSError as error:
        raise RunError(
            f"The export could not be put in a temporary file: {reason(error)}."
        ) from error
    return file


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        while piece := file.read(_PIECE):
            yield piece
