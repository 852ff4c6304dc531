"""Where a rebuilt shard is written, when a file's shards lie in one folder or on many disks."""

import logging
import os
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path

from parityforge.base.errors import InputError
from parityforge.shards.file_format import ReadFailure, Unusable, may_be_shard, read_headers
from parityforge.shards.folders import real
from parityforge.shards.inventory import Inventory
from parityforge.shards.survey import Survey

_log = logging.getLogger(__name__)


class Placement:
    """The places for the missing shards of the files in an inventory."""

    def __init__(self, inventory: Inventory, given: list[Path], folder: Path | None) -> None:
        self._taken, self._folder = inventory.taken, folder
        self._named = [p for p in given if os.path.isdir(p) or not (os.path.exists(p) or p.suffix)]
        self._arrays = set(map(_folders_of, inventory.surveys))

    def folders(self, survey: Survey) -> list[Path]:
        """The named folders, without those that serve only the files of another array of disks."""
        own = _folders_of(survey)
        near = {folder for array in self._arrays if array & own for folder in array}
        far = {folder for array in self._arrays for folder in array} - near
        return [path for path in self._named if real(path) not in far]

    def places(self, survey: Survey) -> dict[int, Path]:
        """Where each missing shard goes: to the given folder, to its name, or back to its disk."""
        if self._folder is not None:
            return {column: self._folder / survey.name(column) for column in survey.missing}
        return _on_disks(survey, self.folders(survey)) if survey.missing else {}

    def check(self, survey: Survey, places: dict[int, Path]) -> dict[Path, str]:
        """Refuse to write over a shard of another column or of other content.

        A place that cannot be read must not be written either, but is no reason to leave the other
        shards unrepaired. Each such place is returned, with a sentence that says why.
        """
        unread = {}
        for column, path in places.items():
            try:
                read_headers(path)
            except ReadFailure as problem:
                unread[path] = f"Cannot replace {path}, as it {problem}."
                continue
            except Unusable:
                pass
            if why := self._obstacle(survey, path, column):
                raise InputError(
                    f"{path} is in the way of column {column}, and {why}: move it, or give -o "
                    "with another folder."
                )
        refuse_shared_targets(list(places.values()))
        return unread

    def _obstacle(self, survey: Survey, path: Path, column: int) -> str | None:
        target = real(path)
        for shard in survey.shards:
            if real(shard.path) == target:
                held = shard.header.column
                return None if held == column else f"holds column {held}"
        if target in map(real, survey.superseded):
            return None
        if target not in self._taken or path in survey.rejected:
            with suppress(Unusable):
                columns = {(h.encoding.digest, h.column) for h in read_headers(path)}
                if columns == {(survey.encoding.digest, column)}:
                    return None
        if target in self._taken or may_be_shard(path) or (path.exists() and not path.is_file()):
            return "may hold other content"
        return None


def refuse_shared_targets(paths: list[Path]) -> None:
    """Refuse if symbolic links would put two shards in one file."""
    first: dict[Path, Path] = {}
    for path in paths:
        if first.setdefault(real(path), path) != path:
            raise InputError(f"{first[real(path)]} and {path} lead to one file: give each its own.")


def _folders_of(survey: Survey) -> frozenset[Path]:
    return frozenset(map(real, {path.parent for path in survey.paths}))


def _on_disks(survey: Survey, named: list[Path]) -> dict[int, Path]:
    held = Counter(real(shard.path.parent) for shard in survey.shards)
    disks = {real(p): p for p in [*named, *(shard.path.parent for shard in survey.shards)]}
    by_number = sorted(disks, key=lambda disk: _numbered(str(disk)))
    in_turn = [
        order for order in (by_number, list(disks), by_number[::-1]) if _are_in_turn(survey, order)
    ]
    by_name = {path.name: path for path in [*survey.rejected, *survey.superseded]}
    places = {j: by_name[survey.name(j)] for j in survey.missing if survey.name(j) in by_name}
    held.update(real(path.parent) for path in places.values())
    is_spread = len(survey.shards) > 1 and max(held.values()) == 1
    for column in sorted(set(survey.missing) - set(places)):
        emptiest = min(filter(os.path.isdir, by_number), key=held.__getitem__)
        disk = in_turn[0][column % len(disks)] if in_turn else emptiest
        places[column] = disks[disk] / survey.name(column)
        if is_spread and held[disk]:
            _log.warning("No folder is free for %s, so it shares one.", places[column])
        held[disk] += 1
    return places


def _are_in_turn(survey: Survey, disks: list[Path]) -> bool:
    """Whether the shards were dealt to the folders in this order."""
    return all(real(s.path.parent) == disks[s.header.column % len(disks)] for s in survey.shards)


def _numbered(name: str) -> list[str]:
    """A key by which disk2 comes before disk10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split("([0-9]+)", name)]
