"""What is left of a file that cannot be recovered whole.

The file's SHA-256 cannot vouch for a part of it. So a byte is kept only if its block has passed its
checksum as it was read, or was rebuilt from blocks that have. No flipped bit is corrected, as that
is a guess, and a stripe whose blocks disagree with its parity is dropped.
"""

import hashlib
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.base.errors import CheckError
from parityforge.shards.examination import Write
from parityforge.shards.stripes import BATCH_BYTES, Batch, Progress, batches
from parityforge.shards.survey import Survey

Ranges: TypeAlias = list[tuple[int, int]]


def salvage(survey: Survey, stage: str, progress: Progress | None, write: Write | None) -> Ranges:
    """Write the file with zeros for the bytes that are lost, and return where those are."""
    size, cell_size = survey.encoding.size, survey.encoding.cell_size
    lost: Ranges = []
    digest, done = hashlib.sha256(), 0
    for batch in batches(survey, stage, progress):
        is_kept = _trusted_cells(survey, batch)
        stored = survey.codec.decode(batch.blocks.reshape(survey.code.length, -1))
        cells = np.frombuffer(stored, dtype=np.uint8).reshape(-1, cell_size) * is_kept[:, None]
        edges = np.flatnonzero(np.diff(is_kept, prepend=True, append=True))
        for start, stop in (done + cell_size * edges).reshape(-1, 2).tolist():
            _extend(lost, start, min(stop, size))
        content = cells.tobytes()[: size - done]
        digest.update(content)
        done += len(content)
        if write is not None:
            write(content)
    _extend(lost, done, size)  # No shard reaches this far.
    if lost == [(0, size)]:
        raise CheckError("Nothing can be salvaged: no block of the file's data is sound.")
    if not lost and digest.digest() != survey.encoding.digest:
        raise CheckError(
            "Nothing can be salvaged: the decoded bytes do not have the SHA-256 that the shards "
            "record, and no checksum or parity shows which of them are wrong."
        )
    if write is not None:
        for start in range(done, size, BATCH_BYTES):
            write(bytes(min(BATCH_BYTES, size - start)))
    return lost


def _trusted_cells(survey: Survey, batch: Batch) -> NDArray[np.bool_]:
    """Read and rebuild what can be, and tell for each cell of data in turn whether it is right."""
    code = survey.code
    batch.read(range(code.length))
    fatal = batch.solve(survey.data_columns, np.arange(batch.count))
    for column in survey.data_columns:  # A local group may be whole though its stripe is not.
        batch.solve([column], fatal)
    encoded = batch.blocks.copy()
    survey.codec.fill_parity(encoded.reshape(code.length, -1))
    disagrees = ((encoded != batch.blocks).any(axis=2) & batch.known).any(axis=0)
    disagrees[fatal] = False  # Their parity cannot be computed.
    is_trusted: NDArray[np.bool_] = batch.known[code.data_cells() // code.rows] & ~disagrees
    return is_trusted.T.ravel()


def _extend(ranges: Ranges, start: int, stop: int) -> None:
    if start >= stop:
        return
    if ranges and ranges[-1][1] == start:
        start = ranges.pop()[0]
    ranges.append((start, stop))
