"""Reading every block of a file's shards: what is damaged, and whether the file is still there."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from parityforge.base.errors import CheckError
from parityforge.base.wording import counted
from parityforge.shards.shard import Shard
from parityforge.shards.stripes import Batch, Progress, batches
from parityforge.shards.survey import Survey

Write: TypeAlias = Callable[[bytes], object]

_MOST_EXTENTS = 100


@dataclass(frozen=True)
class Damage:
    """What is wrong with one shard."""

    path: str
    column: int
    why: str
    """Words that follow the file's name."""
    blocks: int
    """How many of its blocks are erased."""
    extents: list[tuple[int, int]]
    """The start and stop, in bytes, of the first hundred runs of blocks that fail their check."""


@dataclass(frozen=True)
class Scrub:
    """The state of a file's shards."""

    state: Literal["intact", "repairable", "lost"]
    name: str
    id: str
    """The code's."""
    version: int
    size: int
    stripes: int
    """Each shard has a block for each stripe."""
    missing: list[int]
    """The columns that have no shard."""
    damaged: list[Damage]
    rejected: dict[str, str]
    """Each file that is not a shard of this file, and why."""
    lost_stripes: int
    loss: str | None
    """If the file cannot be recovered, a sentence that says why."""


def examine(
    survey: Survey,
    stage: str,
    progress: Progress | None,
    write: Write | None = None,
    stop_at_loss: bool = True,
) -> Scrub:
    """Decode the file, into ``write`` if it is given, and note all damage on the way."""
    code, encoding, stripes = survey.code, survey.encoding, survey.layout.stripes
    tallies = list(map(_Tally, survey.shards))
    digest, left, recovered = hashlib.sha256(), encoding.size, 0
    loss: CheckError | None = None
    doubt: CheckError | None = None
    for batch in batches(survey, stage, progress):
        batch.read(range(code.length))
        for tally in tallies:
            tally.add(batch)
        lost = batch.rebuild(survey.data_columns)
        recovered += batch.count - len(lost)
        if len(lost) and loss is None:
            # Two flips often explain random bytes too. If the digest fails, the loss was real.
            doubt = doubt or _fatal_loss(survey, batch, int(lost[0]), batch.known)
            known = batch.known.copy()
            if len(lost := batch.guess(lost, flips=2)):
                loss = _fatal_loss(survey, batch, int(lost[0]), known)
                if stop_at_loss:
                    raise loss
        if loss is None:
            size = min(left, batch.count * survey.codec.stripe_size)
            content = survey.codec.decode(batch.blocks.reshape(code.length, -1), size)
            digest.update(content)
            left -= size
            if write is not None:
                write(content)
    if loss is None and digest.digest() != encoding.digest:
        loss = doubt or CheckError(
            "The decoded bytes do not have the SHA-256 that the shards record."
        )
        if stop_at_loss:
            raise loss
    definition = survey.definition() if encoding.version > 1 else b""
    damaged = [damage for tally in tallies if (damage := tally.damage(definition))]
    return Scrub(
        state="lost" if loss else "repairable" if damaged or survey.missing else "intact",
        name=survey.stem,
        id=code.id,
        version=encoding.version,
        size=encoding.size,
        stripes=stripes,
        missing=survey.missing,
        damaged=damaged,
        rejected={str(path): why for path, why in survey.rejected.items()},
        lost_stripes=stripes - recovered if loss else 0,
        loss=None if loss is None else str(loss),
    )


def _fatal_loss(survey: Survey, batch: Batch, stripe: int, known: NDArray[np.bool_]) -> CheckError:
    """The error for a stripe that cannot be rebuilt. It names the shards that fail there."""
    columns = np.flatnonzero(~known[:, stripe]).tolist()
    rejected = {str(path): why for path, why in survey.rejected.items()}
    names = {column: survey.name(column) for column in columns}
    for shard in survey.shards:
        if shard.header.column in names:
            names[shard.header.column] = shard.path.name
            why = f"has no sound block {batch.first + stripe}"
            rejected[str(shard.path)] = shard.erased or why
    return CheckError(
        f"The file cannot be recovered without one or more of these {len(columns)} shards, "
        f"which are missing or damaged: {', '.join(names.values())}.",
        {"columns": columns, "rejected": rejected},
    )


@dataclass
class _Tally:
    """One shard's blocks so far, in bounded memory."""

    shard: Shard
    sound: int = 0
    failed: int = 0
    extents: list[tuple[int, int]] = field(default_factory=list)

    def add(self, batch: Batch) -> None:
        shard = self.shard
        if (part := batch.fetched.get(shard)) is None:
            return
        self.sound += int(part.sound.sum())
        for number in np.flatnonzero(~part.sound).tolist():
            start = shard.layout.offset(batch.first + number)
            stop = start + shard.layout.step
            if stop > shard.size:
                break
            self.failed += 1
            if self.extents and self.extents[-1][1] == start:
                self.extents[-1] = self.extents[-1][0], stop
            elif len(self.extents) < _MOST_EXTENTS:
                self.extents.append((start, stop))

    def damage(self, definition: bytes) -> Damage | None:
        shard, stripes = self.shard, self.shard.layout.stripes
        flaws = [shard.erased] if shard.erased else shard.flaws(definition)
        if self.failed:
            flaws.append(f"has {counted(self.failed, 'damaged block')} of {stripes:,}")
        if not flaws:
            return None
        why, erased = " and ".join(flaws), stripes - self.sound
        return Damage(str(shard.path), shard.header.column, why, erased, self.extents)
