"""Writing missing and damaged shards again, byte for byte."""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from parityforge.base.errors import CheckError, InputError, ParityforgeError, RunError
from parityforge.base.files import PathLike, descriptor_of, make_folder
from parityforge.constructions.code import Code
from parityforge.shards.examination import examine
from parityforge.shards.file_format import Header
from parityforge.shards.folders import STAGED, OldDrafts, Shards, given_paths, try_to_remove
from parityforge.shards.inventory import Inventory
from parityforge.shards.locks import Locks
from parityforge.shards.placement import Placement
from parityforge.shards.rebuilding import MetDamage, Rebuilt, damaged_shards, rebuild
from parityforge.shards.replacement import settle
from parityforge.shards.stripes import Progress
from parityforge.shards.survey import Survey
from parityforge.shards.watch import Overtaken, steadily


@dataclass(frozen=True)
class Repair:
    """What a repair did for one file."""

    written: dict[str, int]
    """Each shard that was written, and its column."""
    read: list[int]
    """The columns whose blocks were read."""
    rejected: dict[str, str]
    """Each file that was left alone as no shard of this file, and why."""
    name: str = ""
    error: ParityforgeError | None = None
    """Why the file's shards are not all intact now. `repair_shards` raises it."""


def repair_shards(
    shards: Shards,
    folder: PathLike | None = None,
    *,
    quick: bool = False,
    code: Code | None = None,
    progress: Progress | None = None,
) -> Repair:
    """Rebuild a file's damaged shards in place, and its missing ones, in ``folder`` if given.

    A fatal loss is a `CheckError`, and nothing is written. If a shard cannot be written, the others
    are, and then it is a `RunError`. ``quick`` reads only the shards that rebuild the missing ones,
    unless it meets damage in them, so it leaves damage elsewhere unseen. The shards of several
    files are an `InputError`: `repair_files` takes those.
    """
    job = _Job(shards, folder, quick, code, progress)
    done = job.repair(job.inventory.only_file())
    if done.error is not None:
        raise done.error
    return done


def repair_files(
    shards: Shards,
    folder: PathLike | None = None,
    *,
    quick: bool = False,
    code: Code | None = None,
    progress: Progress | None = None,
) -> list[Repair]:
    """Do as `repair_shards` for each file that has shards here, in the order of their names.

    A file that cannot be repaired does not stop the others: see the ``error`` of each result.
    """
    job = _Job(shards, folder, quick, code, progress)
    done = [
        Repair({}, [], f.rejected, f.name, CheckError(f.loss)) for f in job.inventory.unreadable
    ]
    return sorted([*map(job.repair, job.inventory.surveys), *done], key=lambda one: one.name)


class _Job:
    """What the repairs of all the files have in common."""

    def __init__(
        self,
        shards: Shards,
        folder: PathLike | None,
        quick: bool,
        code: Code | None,
        progress: Progress | None,
    ) -> None:
        if folder is not None and descriptor_of(folder) is not None:
            raise InputError("Shards are files, so they need a folder and not a stream.")
        given = given_paths(shards)
        self._folder = None if folder is None else Path(folder)
        self._quick, self._progress, self._drafts = quick, progress, OldDrafts()
        self._watch, self.inventory = steadily(given, lambda w: (w, Inventory.of(w.files, code)))
        self._placement = Placement(self.inventory, given, self._folder)

    def repair(self, survey: Survey) -> Repair:
        """Repair one file, under the locks of all its folders."""
        written: dict[Path, Header] = {}
        read: list[int] = []
        error = None
        try:
            with Locks() as locks:
                targets, (read, failed) = self._write(survey, locks)
                written = {path: header for path, header in targets.items() if path not in failed}
                if failed:
                    written |= self._write_elsewhere(survey, failed, locks)
                    raise _unwritten(failed, self._folder)
                settle(survey, written)
        except ParityforgeError as problem:
            error = problem
        columns = {
            str(path) if path.exists() else str(path).removesuffix(STAGED): header.column
            for path, header in sorted(written.items(), key=lambda item: item[1].column)
        }
        rejected = {str(path): why for path, why in survey.rejected.items() if path not in written}
        return Repair(columns, read, rejected, survey.stem, error)

    def _write(self, survey: Survey, locks: Locks) -> tuple[dict[Path, Header], Rebuilt]:
        """The shards that need writing, and how that went."""
        disks = self._placement.folders(survey)
        locks.take([*survey.paths, *(disk / survey.name(0) for disk in disks)])
        if self._watch.has_changed(survey.paths + survey.superseded):
            raise Overtaken
        key = Counter(shard.header.key for shard in survey.shards).most_common(1)[0][0]
        places = self._placement.places(survey)
        # Only a full check shows that the files of an unfinished replacement may go.
        is_quick = self._quick and survey.has_enough and not (survey.staged or survey.superseded)
        found = None if is_quick else examine(survey, "checking", self._progress)
        unread = self._claim(survey, places, locks)
        targets = {p: Header(survey.encoding, j, key) for j, p in places.items() if p not in unread}
        try_to_remove(self._drafts.of([*targets, *survey.paths], disks))
        if found is None:
            with suppress(MetDamage, CheckError):
                read, failed = rebuild(survey, targets, self._progress, is_checked=False)
                return targets, Rebuilt(read, unread | failed)
            found = examine(survey, "checking", self._progress)
        targets |= damaged_shards(survey, found)
        read = sorted({shard.header.column for shard in survey.shards})
        return targets, Rebuilt(read, unread | rebuild(survey, targets, self._progress).failed)

    def _claim(self, survey: Survey, places: dict[int, Path], locks: Locks) -> dict[Path, str]:
        """Lock the places of new shards, and return what `Placement.check` does."""
        locks.take(places.values())
        unread = self._placement.check(survey, places)
        if places and self._folder is not None and not os.path.isdir(self._folder):
            make_folder(self._folder)
            return self._claim(survey, places, locks)
        return unread

    def _write_elsewhere(
        self, survey: Survey, failed: dict[Path, str], locks: Locks
    ) -> dict[Path, Header]:
        """Put sound copies of the damaged shards that could not be replaced in the given folder."""
        if self._folder is None:
            return {}
        headers = {s.header.column: s.header for s in survey.shards if s.path in failed}
        places = {column: self._folder / survey.name(column) for column in headers}
        try:
            unread = self._claim(survey, places, locks)
        except InputError as error:  # Other shards have been written, so this is no refusal.
            raise RunError(" ".join([*failed.values(), str(error)])) from error
        targets = {path: headers[j] for j, path in places.items() if path not in unread}
        unwritten = rebuild(survey, targets, self._progress).failed
        return {path: header for path, header in targets.items() if path not in unwritten}


def _unwritten(failed: dict[Path, str], folder: Path | None) -> RunError:
    sentences = list(failed.values())
    if folder is None:
        sentences.append("With -o, such shards are written to another folder.")
    return RunError(" ".join(sentences))
