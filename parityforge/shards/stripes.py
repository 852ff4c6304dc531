"""A few megabytes of stripes, read from their shards and made whole.

Each stripe has its own erasures: the columns whose block is absent or fails its checksum.

    column     0 1 2 3 4 5
    stripe 0   x . . . . .     Shard 0 is lost, and shards 2 and 4 have a damaged block each.
    stripe 1   x . x . . .     No stripe has more than two erasures, so two parities suffice.
    stripe 2   x . . . x .
"""

from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.base.errors import CheckError
from parityforge.shards.file_format import Layout
from parityforge.shards.shard import Fetched, Shard
from parityforge.shards.survey import Survey

Progress: TypeAlias = Callable[[str, int, int | None], None]
"""Is told the stage of the work, the bytes of the file done, and of how many if that is known."""

BATCH_BYTES = 1 << 22


def batch_stripes(layout: Layout) -> int:
    """How many stripes to hold at a time."""
    return max(1, BATCH_BYTES // (layout.length * layout.block_size))


def batches(survey: Survey, stage: str, progress: Progress | None) -> Iterator["Batch"]:
    """The stripes in order, up to the last that any shard reaches and one batch more."""
    layout, size = survey.layout, survey.encoding.size
    step, longest = batch_stripes(layout), max(s.size for s in survey.shards + survey.spares)
    for first in range(0, layout.stripes, step):
        batch = Batch(survey, first, min(step, layout.stripes - first))
        yield batch
        if progress is not None:
            progress(stage, min(size, (first + batch.count) * survey.codec.stripe_size), size)
        if layout.offset(first) >= longest:
            return


class Batch:
    """Consecutive stripes, of which a column is read only when it is asked for."""

    def __init__(self, survey: Survey, first: int, count: int) -> None:
        self._survey, self.first, self.count = survey, first, count
        length, size = survey.layout.length, survey.layout.block_size
        self.blocks = np.empty((length, count, size), dtype=np.uint8)
        self.known = np.zeros((length, count), dtype=bool)
        """For each column and stripe, whether the block is right."""
        self.fetched: dict[Shard, Fetched] = {}

    def read(self, columns: Collection[int]) -> bool:
        """Read the usable shards of these columns, and tell whether every block was sound."""
        is_sound = True
        for shard in self._survey.shards + self._survey.spares:
            column = shard.header.column
            if column not in columns or shard.erased:
                continue
            if shard not in self.fetched:
                self.fetched[shard] = part = shard.read(self.first, self.count)
                taken = part.sound if self.known[column].any() else slice(None)
                self.blocks[column, taken] = part.blocks[taken]
                self.known[column] |= part.sound
            is_sound = is_sound and bool(self.fetched[shard].sound.all())
        return is_sound

    def rebuild(self, wanted: list[int]) -> NDArray[np.int64]:
        """Make the wanted columns whole from those read, and return the stripes where that fails.

        Only where the erasures are fatal is a block with one flipped bit corrected by its CRC.
        """
        return self.guess(self.solve(wanted, np.arange(self.count)), flips=1)

    def guess(self, lost: NDArray[np.int64], flips: int) -> NDArray[np.int64]:
        """Try these stripes again with corrected blocks, which the file's SHA-256 must confirm."""
        for shard, part in self.fetched.items():
            column = shard.header.column
            for stripe in lost[~self.known[column, lost]]:
                if (block := part.corrected(stripe, flips)) is not None:
                    self.blocks[column, stripe], self.known[column, stripe] = block, True
        guessed, lost = lost, self.solve(self._survey.data_columns, lost)
        if len(found := np.setdiff1d(guessed, lost)):  # The digest vouches for the data alone.
            blocks = np.ascontiguousarray(self.blocks[:, found])
            self._survey.codec.fill_parity(blocks.reshape(len(blocks), -1))
            self.blocks[:, found], self.known[:, found] = blocks, True
        return lost

    def solve(self, wanted: list[int], stripes: NDArray[np.int64]) -> NDArray[np.int64]:
        """Rebuild columns from known blocks alone, and return the stripes where that fails.

        Stripes with the same erasures are rebuilt together.
        """
        patterns: dict[bytes, list[int]] = {}
        for stripe in stripes[~self.known[wanted][:, stripes].all(axis=0)].tolist():
            patterns.setdefault(self.known[:, stripe].tobytes(), []).append(stripe)
        lost = [s for group in patterns.values() if not self._fill(wanted, group) for s in group]
        return np.array(sorted(lost), dtype=np.int64)

    def _fill(self, wanted: list[int], stripes: list[int]) -> bool:
        known, code = self.known[:, stripes[0]], self._survey.code
        if (~known[wanted]).sum() > code.redundancy:
            return False
        blocks = self.blocks if len(stripes) == self.count else self.blocks[:, stripes]
        columns = [blocks[j].ravel() if known[j] else None for j in range(code.length)]
        try:
            rebuilt = self._survey.codec.rebuild(columns, [j for j in wanted if not known[j]])
        except CheckError:
            return False
        for column, content in rebuilt.items():
            self.blocks[column, stripes] = content.reshape(len(stripes), -1)
            self.known[column, stripes] = True
        return True
