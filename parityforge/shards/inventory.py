"""Which files have shards among those offered, and which shards are each file's."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from parityforge.base.errors import CheckError, InputError
from parityforge.constructions.array.measures import require_array_code
from parityforge.constructions.code import Code
from parityforge.shards.file_format import may_be_shard
from parityforge.shards.folders import real, stem_of
from parityforge.shards.rivals import without_superseded
from parityforge.shards.shard import Shard
from parityforge.shards.sorting import sort_shards
from parityforge.shards.survey import Survey


@dataclass(frozen=True)
class Unreadable:
    """A file that is known only by its shards' names, as no header or definition is usable."""

    name: str
    loss: str
    rejected: dict[str, str]
    state: Literal["lost"] = "lost"


@dataclass
class Inventory:
    """Every file that has shards here. At least one has a survey."""

    surveys: list[Survey]
    unreadable: list[Unreadable]
    taken: set[Path]
    """The real path of every shard that was found, whichever file it belongs to."""

    @classmethod
    def of(cls, files: list[Path], code: Code | None = None) -> "Inventory":
        """Sort the files. Given a code, the shards of all others are rejected."""
        array = None if code is None else require_array_code(code)
        sets, rejected = sort_shards(files, array)
        taken = {real(path) for one in sets for path in one.paths}
        sets = without_superseded(sets, files)
        named: dict[str, list[Survey]] = {}
        for one in sets:
            named.setdefault(one.stem, []).append(one)
        surveys = []
        for one in sets:
            host = max(named[one.stem], key=lambda other: len(other.shards))
            is_wanted = array is None or one.code.id == array.id
            if is_wanted and not _are_strays(one, host):
                surveys += _by_name(one)
            elif is_wanted and one.code.id == host.code.id:
                rejected |= dict.fromkeys(one.paths, "belongs to another file")
            else:
                rejected |= dict.fromkeys(one.paths, f"belongs to another code, {one.code.id[:12]}")
        if not surveys:
            raise _nothing_usable(rejected)
        surveys.sort(key=lambda survey: survey.stem)
        unreadable = _unreadable(rejected, sets) if array is None else []
        explained = {path for file in unreadable for path in file.rejected}
        by_stem: dict[str | None, Survey] = {survey.stem: survey for survey in surveys}
        for path, why in rejected.items():
            if str(path) not in explained:
                by_stem.get(stem_of(path), surveys[0]).rejected[path] = why
        return cls(surveys, unreadable, taken)

    def only_file(self) -> Survey:
        """The one file that is here, or an `InputError` if there are several."""
        self._refuse_several(self.surveys)
        return self.surveys[0]

    def only_content(self) -> list[Survey]:
        """The encodings of the one content that is here, fullest first, or an `InputError`."""
        self._refuse_several(list({one.encoding.digest: one for one in self.surveys}.values()))
        return sorted(self.surveys, key=lambda one: (not one.has_enough, len(one.missing)))

    def _refuse_several(self, surveys: list[Survey]) -> None:
        examples = [str(survey.paths[0]) for survey in surveys]
        examples += [next(iter(file.rejected)) for file in self.unreadable]
        if len(examples) > 1:
            two = " and ".join(examples[:2])
            raise InputError(
                f"These are shards of several files, such as {two}: name those of one."
            )


def _are_strays(few: Survey, host: Survey) -> bool:
    """Whether some shards are not a file of their own, but sit in the places of another's.

    That is what a disk holds that missed a replacement, or that was copied from the wrong backup.
    """
    if len(few.shards) >= len(host.shards) or len(few.shards) > host.code.redundancy:
        return False
    names = set(map(host.name, range(host.code.length)))
    folders = {real(path.parent) for path in host.paths}
    return not few.has_enough and all(
        path.name in names and (len(folders) > 1 or real(path.parent) in folders)
        for path in few.paths
    )


def _by_name(survey: Survey) -> list[Survey]:
    """Files with the same content have the same shards, so only their names tell them apart.

    A name is a file if it has enough shards, or several of which such a name has one too.
    """
    named: dict[str, list[Shard]] = {}
    for shard in survey.shards:
        if name := stem_of(shard.path):
            named.setdefault(name, []).append(shard)
    columns = {stem: {shard.header.column for shard in shards} for stem, shards in named.items()}
    stems = [stem for stem, shards in named.items() if Survey(survey.code, shards).has_enough]
    held = {column for stem in stems for column in columns[stem]}
    stems += [s for s in named if s not in stems and len(columns[s]) > 1 and columns[s] & held]
    if len(stems) < 2:
        return [survey]

    def owner(path: Path) -> str:
        stem = stem_of(path)
        return stem if stem is not None and stem in stems else stems[0]

    return [
        replace(
            survey,
            shards=[shard for shard in survey.shards if owner(shard.path) == stem],
            rejected={},
            spares=[shard for shard in survey.shards if owner(shard.path) != stem],
            staged=[path for path in survey.staged if owner(path) == stem],
            superseded=[path for path in survey.superseded if owner(path) == stem],
        )
        for stem in stems
    ]


def _unreadable(rejected: dict[Path, str], sets: list[Survey]) -> list[Unreadable]:
    """The rejected files that are named as the shards of a file which has no usable one."""
    usable = {stem_of(path) for one in sets for path in one.paths}
    named: dict[str, dict[Path, str]] = {}
    for path, why in rejected.items():
        stem = stem_of(path)
        # On other systems' disks, macOS keeps the attributes of NAME in a file ._NAME.
        if stem and stem not in usable and not stem.startswith("._") and os.path.isfile(path):
            named.setdefault(stem, {})[path] = why
    return [
        Unreadable(stem, str(_nothing_usable(files)), {str(p): why for p, why in files.items()})
        for stem, files in named.items()
        if len(files) > 1 or any(map(may_be_shard, files))
    ]


def _nothing_usable(rejected: dict[Path, str]) -> CheckError | InputError:
    if not rejected:
        return InputError("There is no shard to read.")
    path, why = next(iter(rejected.items()))
    message = f"No shard is usable: {path} {why}."
    if all(why.startswith(("is not a", "does not")) for why in rejected.values()):
        return InputError(message)
    return CheckError(message, {"rejected": {str(p): w for p, w in rejected.items()}})
