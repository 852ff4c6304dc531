"""A file recovered from its shards, streamed in bounded memory."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from parityforge.base.errors import CheckError, InputError, ParityforgeError
from parityforge.base.files import PathLike, atomic_file, is_stream
from parityforge.base.permissions import most_private
from parityforge.constructions.code import Code
from parityforge.shards.examination import Scrub, Write, examine
from parityforge.shards.folders import Shards, given_paths, real
from parityforge.shards.inventory import Inventory
from parityforge.shards.replacement import tell_if_unfinished
from parityforge.shards.salvage import Ranges, salvage
from parityforge.shards.stripes import Progress
from parityforge.shards.survey import Survey
from parityforge.shards.watch import Overtaken, Result, Watch, steadily


class Recovery(NamedTuple):
    """How a file came back."""

    size: int
    erased: list[int]
    """The columns that had no intact shard."""
    rejected: dict[str, str]
    """Each file that was damaged or no use, and why, in words that follow its name."""


class Salvage(NamedTuple):
    """A `Recovery` that may have gaps."""

    size: int
    erased: list[int]
    rejected: dict[str, str]
    lost: Ranges
    """The start and stop of each run of bytes that is lost, and was written as zeros."""


def read_shards(
    code: Code | None, shards: Shards, target: PathLike, *, progress: Progress | None = None
) -> Recovery:
    """Recover a file from its shards. With no code given, the shards' own copy of it is used.

    A damaged block or a stray shard counts as erased. A loss that the code cannot repair is a
    `CheckError` that names the missing shards, and nothing is written. The shards of several files
    are an `InputError`.
    """

    given = given_paths(shards)
    return steadily(given, lambda watch: _Output(target, watch, code, progress).decode())


def salvage_shards(
    code: Code | None, shards: Shards, target: PathLike, *, progress: Progress | None = None
) -> Salvage:
    """Do as `read_shards`, but after a fatal loss write what is left, with zeros in the gaps.

    If no byte can be vouched for, it is still a `CheckError`, and nothing is written.
    """

    def read(watch: Watch) -> Salvage:
        output = _Output(target, watch, code, progress)
        try:
            return Salvage(*output.decode(), lost=[])
        except CheckError:
            return output.salvage()

    return steadily(given_paths(shards), read)


class _Output:
    """One try at writing the file."""

    def __init__(
        self, target: PathLike, watch: Watch, code: Code | None, progress: Progress | None
    ) -> None:
        inventory = Inventory.of(watch.files, code)
        self._target, self._watch, self._progress = target, watch, progress
        self._surveys = inventory.only_content()
        if real(Path(target)) in inventory.taken:
            raise InputError(f"Cannot write {target}: it is one of the shards.")

    def decode(self) -> Recovery:
        """Write the whole file, from the first of its encodings that gives it."""
        errors = []
        for survey in self._surveys:
            try:
                return _recovery(survey, self._write(survey, examine, "decoding"))
            except CheckError as error:
                errors.append(error)
        raise errors[0]

    def salvage(self) -> Salvage:
        """Write what is left of the file."""
        survey = self._surveys[0]
        found = examine(survey, "checking", self._progress, stop_at_loss=False)

        def read(
            survey: Survey, stage: str, progress: Progress | None, write: Write | None
        ) -> Ranges:
            lost = salvage(survey, stage, progress, write)
            if self._watch.has_changed(survey.paths):  # The gaps may be a writer's doing.
                raise CheckError(str(Overtaken()))
            return lost

        lost = self._write(survey, read, "salvaging")
        return Salvage(*_recovery(survey, found), lost=lost)

    def _write(
        self,
        survey: Survey,
        read: Callable[[Survey, str, Progress | None, Write | None], Result],
        stage: str,
    ) -> Result:
        streaming = is_stream(self._target)
        if streaming:  # What a pipe has been given cannot be taken back.
            read(survey, "checking", self._progress, None)
        try:
            with atomic_file(self._target, source=most_private(survey.paths)) as output:
                result = read(survey, stage, self._progress, output.write)
        except ParityforgeError as error:
            if streaming and (isinstance(error, CheckError) or self._watch.changed_stems()):
                raise Overtaken from error
            raise
        tell_if_unfinished(survey)
        return result


def _recovery(survey: Survey, found: Scrub) -> Recovery:
    damaged = {damage.path: damage.why for damage in found.damaged}
    intact = {shard.header.column for shard in survey.shards if str(shard.path) not in damaged}
    erased = [column for column in range(survey.code.length) if column not in intact]
    return Recovery(found.size, erased, found.rejected | damaged)
