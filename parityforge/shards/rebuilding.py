"""Writing some of a file's shards again, so that a disk that fails costs only its own shard."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from parityforge.base.errors import InputError, RunError
from parityforge.base.files import Draft, make_folder, sync_folders
from parityforge.base.permissions import most_private
from parityforge.shards.examination import Scrub
from parityforge.shards.file_format import Header
from parityforge.shards.folders import draft_mark
from parityforge.shards.shard import ShardWriter
from parityforge.shards.stripes import Progress, batches
from parityforge.shards.survey import Survey
from parityforge.shards.watch import Overtaken


class MetDamage(Exception):
    """A rebuild of shards that were not checked first has read a damaged block."""


class Rebuilt(NamedTuple):
    """How a rebuild went."""

    read: list[int]
    """The columns that were read first. Others are read only for stripes that need them."""
    failed: dict[Path, str]
    """Each shard that could not be written, and a sentence that says why."""


def damaged_shards(survey: Survey, found: Scrub) -> dict[Path, Header]:
    """The shards in which a scrub found damage, as targets for `rebuild`."""
    damaged = {damage.path for damage in found.damaged}
    return {shard.path: shard.header for shard in survey.shards if str(shard.path) in damaged}


def rebuild(
    survey: Survey, targets: dict[Path, Header], progress: Progress | None, is_checked: bool = True
) -> Rebuilt:
    """Write drafts of the targets, and rename them at the end. Sound blocks are copied."""
    if not targets:
        return Rebuilt([], {})
    readable = survey.shards + survey.spares
    usable = {s.header.column for s in readable if not (is_checked and s.erased)}
    absent = set(range(survey.code.length)) - usable
    sources = survey.codec.sources(absent) if survey.layout.stripes else []
    needed = [shard for shard in survey.shards if shard.header.column in sources]
    if not is_checked and any(shard.erased for shard in needed):
        raise MetDamage
    with ExitStack() as stack:
        outputs = _Outputs(
            stack, survey, targets, survey.definition(None if is_checked else needed)
        )
        wanted = sorted({header.column for header in targets.values()})
        for batch in batches(survey, "rebuilding", progress):
            if not outputs.writers:
                break
            if not batch.read({*wanted, *sources}):
                if not is_checked:
                    raise MetDamage
                batch.read(range(survey.code.length))
            if len(batch.guess(batch.rebuild(wanted), flips=2)):
                raise Overtaken
            for path, writer in list(outputs.writers.items()):
                with outputs.attempt(path):
                    writer.append(batch.blocks[targets[path].column])
        outputs.publish(survey.encoding.size, survey.encoding.digest)
    return Rebuilt(sources, outputs.failed)


class _Outputs:
    """The drafts of a rebuild. One that fails is dropped, and the others go on."""

    def __init__(
        self, stack: ExitStack, survey: Survey, targets: dict[Path, Header], definition: bytes
    ) -> None:
        self.writers: dict[Path, ShardWriter] = {}
        self.failed: dict[Path, str] = {}
        self._drafts: dict[Path, Draft] = {}
        sibling = most_private(survey.paths)
        for path, header in targets.items():
            with self.attempt(path):
                make_folder(path.parent)
                like = None if path in survey.paths else sibling
                self._drafts[path] = draft = Draft(path, draft_mark(path), like=like)
                stack.callback(draft.discard)
                self.writers[path] = ShardWriter(
                    draft.stream, path, header, survey.layout, definition
                )

    @contextmanager
    def attempt(self, path: Path) -> Iterator[None]:
        """Give up one shard if the block cannot write it."""
        try:
            yield
        except (InputError, RunError) as error:
            self.failed[path] = str(error)
            self.writers.pop(path, None)
            if path in self._drafts:
                self._drafts[path].discard()

    def publish(self, size: int, digest: bytes) -> None:
        """Complete the drafts, and put them in their places."""
        for path, writer in list(self.writers.items()):
            with self.attempt(path):
                writer.finish(size, digest)
                self._drafts[path].finish()
                self._drafts[path].publish()
                sync_folders([self._drafts[path].target.parent])
