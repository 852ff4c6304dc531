"""A file as one shard for each column of an array code, streamed in bounded memory."""

import hashlib
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

from parityforge.base.errors import CheckError, InputError, RunError
from parityforge.base.files import (
    Draft,
    PathLike,
    descriptor_of,
    is_stream,
    make_folder,
    open_input,
)
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.code import Code
from parityforge.shards import folders
from parityforge.shards.codec import ArrayCodec
from parityforge.shards.content import Content, reading
from parityforge.shards.examination import Scrub, examine
from parityforge.shards.file_format import (
    VERSION,
    Encoding,
    Header,
    Layout,
    Unusable,
    definition_bytes,
    may_be_shard,
    read_headers,
)
from parityforge.shards.locks import Locks
from parityforge.shards.placement import refuse_shared_targets
from parityforge.shards.rebuilding import damaged_shards, rebuild
from parityforge.shards.replacement import put_in_place, settle
from parityforge.shards.rivals import without_superseded
from parityforge.shards.shard import ShardWriter
from parityforge.shards.sorting import sort_shards
from parityforge.shards.stripes import Progress, batch_stripes
from parityforge.shards.survey import Survey

_READ_AHEAD = 1 << 22
_BLOCKS, _SMALLEST_BLOCK, _LARGEST_BLOCK = 1 << 15, 256, 4096
_QUICK_CELL, _LARGE_FILE = 256, 1 << 24


def write_shards(
    code: Code,
    source: PathLike,
    folder: PathLike,
    *,
    replace: bool = True,
    progress: Progress | None = None,
) -> list[Path]:
    """Write ``NAME.00.shard`` and so on into a folder, and return their paths by column.

    Earlier shards of that name are replaced, once all the new ones have been written. Without
    ``replace``, that is an `InputError` unless they hold the same content. It is also one while
    another writer works on them.
    """
    array = require_array_code(code)
    if descriptor_of(folder) is not None:
        raise InputError("Shards are several files, so they need a folder and not a stream.")
    folder, stem = Path(folder), folders.shard_stem(source)
    paths = [folder / folders.shard_name(stem, j, array.length) for j in range(array.length)]
    with ExitStack() as stack:
        with reading(source, InputError):
            content = Content(source, stack.enter_context(open_input(source)), _READ_AHEAD)
        codec = ArrayCodec(array, cell_size_for(array, content.size))
        refuse_shared_targets([path for path in paths if not is_stream(path)])
        make_folder(folder)
        stack.enter_context(Locks()).take(paths)
        old = _OldShards(folder, stem, progress)
        old_drafts = folders.OldDrafts().of(paths)
        if replace or not old.paths:  # No refusal can follow, and the disk may need the room.
            folders.try_to_remove(old_drafts)
        elif content.size is not None:
            old.refuse_other_content(content.size)
        drafts = {}
        for path in paths:
            drafts[path] = Draft(path, folders.draft_mark(path), source=content.status)
            stack.callback(drafts[path].discard)
        size, digest = _encode(codec, content, drafts, progress)
        if not replace:
            old.refuse_other_content(size, digest)
        for draft in drafts.values():
            draft.finish()
        folders.try_to_remove(old_drafts)
        old.settle()
        put_in_place(drafts, folders.Site(folders.real(folder), stem))
    return paths


def cell_size_for(code: ArrayCode, size: int | None) -> int:
    """The cell that cuts a file into some 32,000 blocks, of 256 bytes to about 4 KB.

    So many blocks make it rare for scattered damage to meet in one block or one stripe.

    >>> from parityforge.constructions.rc.published import rc
    >>> [cell_size_for(rc(11), size) for size in (1000, 10**6, 10**7, 10**8, 10**9, None)]
    [5, 25, 30, 256, 512, 512]
    """
    block = _LARGEST_BLOCK if size is None else size // _BLOCKS
    cell = min(max(block, _SMALLEST_BLOCK), _LARGEST_BLOCK) // code.rows
    if size is None or size > _LARGE_FILE:
        return max(1, round(cell / _QUICK_CELL)) * _QUICK_CELL
    return max(1, min(cell, -(-size // max(1, len(code.data_cells())))))


def _encode(
    codec: ArrayCodec, content: Content, drafts: dict[Path, Draft], progress: Progress | None
) -> tuple[int, bytes]:
    """Write whole shards, and return the size and the SHA-256 of what they hold."""
    code, definition = codec.code, definition_bytes(codec.code)
    encoding = Encoding(VERSION, code.id, 0, b"", codec.cell_size, len(definition))
    layout, key = Layout.of(encoding, code), zlib.crc32(content.fingerprint + code.id.encode())
    writers = [
        ShardWriter(draft.stream, path, Header(encoding, column, key), layout, definition)
        for column, (path, draft) in enumerate(drafts.items())
    ]
    digest, size = hashlib.sha256(), 0
    with ThreadPoolExecutor(1) as beside:
        while block := content.read(batch_stripes(layout) * codec.stripe_size):
            hashed = beside.submit(digest.update, block)
            for writer, column in zip(writers, codec.encode(block), strict=True):
                writer.append(column)
            hashed.result()
            size += len(block)
            if progress is not None:
                progress("encoding", size, content.size and max(size, content.size))
    for writer in writers:
        writer.finish(size, digest.digest())
    return size, digest.digest()


class _OldShards:
    """The files that have the names of the shards to be written."""

    def __init__(self, folder: Path, stem: str, progress: Progress | None) -> None:
        self.paths, self._progress = folders.namesakes(folder, stem), progress
        self._winner: tuple[Survey, Scrub] | None = None
        """After an interrupted replacement, the set that counts, if it decodes."""
        if any(map(folders.is_staged, self.paths)):
            for survey in without_superseded(sort_shards(self.paths, None)[0], self.paths):
                if survey.staged or survey.superseded:
                    with suppress(CheckError):
                        self._winner = survey, examine(survey, "checking", progress)

    def refuse_other_content(self, size: int, digest: bytes | None = None) -> None:
        """Raise an `InputError` unless each file is a shard of this content, or is left over."""
        superseded = [] if self._winner is None else self._winner[0].superseded
        for path in self.paths:
            if path in superseded or (folders.is_staged(path) and not may_be_shard(path)):
                continue
            with suppress(Unusable):
                held = [header.encoding for header in read_headers(path)]
                if all(one.size == size and digest in (None, one.digest) for one in held):
                    continue
            raise InputError(
                f"{path} holds other content than this: choose another folder, or give --force to "
                "replace it."
            )

    def settle(self) -> None:
        """Free the staged names, so that the old file survives if we are killed in our turn."""
        if self._winner is not None:
            survey, found = self._winner
            # Two damaged copies of a column may make up for each other, and one is about to go.
            targets = damaged_shards(survey, found) if survey.staged else {}
            if failed := rebuild(survey, targets, self._progress).failed:
                raise RunError(next(iter(failed.values())))
            settle(survey, targets)
