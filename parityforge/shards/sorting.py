"""Sorting files by the content and the code that their headers name, whatever they are called."""

from pathlib import Path

from parityforge.base.permissions import status_of
from parityforge.constructions.array_code import ArrayCode
from parityforge.shards.codec import LARGEST_CELL
from parityforge.shards.file_format import (
    Encoding,
    Header,
    LaterVersion,
    Layout,
    Unusable,
    read_definition,
    read_headers,
)
from parityforge.shards.folders import stem_of
from parityforge.shards.shard import Shard, column_by_blocks
from parityforge.shards.survey import Survey

_FEW_SETS = 8


def sort_shards(files: list[Path], code: ArrayCode | None) -> tuple[list[Survey], dict[Path, str]]:
    """A set of shards for each encoding, and why each remaining file is in none.

    ``code`` serves the shards that name it, even if none of them holds its definition.
    """
    headers, unplaced, rejected = _read(files)
    codes = {} if code is None else {code.id: code}
    for encoding, held in headers.items():
        if encoding.code_id not in codes and (found := read_definition(encoding, held)):
            codes[encoding.code_id] = found[1]
    claimed = []
    for encoding, held in headers.items():
        if (array := codes.get(encoding.code_id)) is None:
            why = f"has no intact definition of its code, {encoding.code_id[:12]}"
            rejected |= dict.fromkeys(held, why)
            continue
        sound = {p: h for p, h in held.items() if h.column < array.length}
        if not 1 <= encoding.cell_size <= LARGEST_CELL:
            sound = {}
        rejected |= {path: "has a damaged header" for path in held if path not in sound}
        if sound:
            layout = Layout.of(encoding, array)
            claimed.append(Survey(array, [Shard(p, h, layout) for p, h in sound.items()]))
    placed = {one: [s for s in one.shards if s.path not in unplaced] for one in claimed}
    for path in sorted(unplaced):
        for one in _candidates(path, claimed):
            if (shard := _place(path, one)) is not None:
                placed[one].append(shard)
                del rejected[path]
                break
    sets = [
        Survey(one.code, sorted(shards, key=lambda shard: shard.header.column))
        for one, shards in placed.items()
        if shards
    ]
    return sets, rejected


def _read(
    files: list[Path],
) -> tuple[dict[Encoding, dict[Path, Header]], set[Path], dict[Path, str]]:
    """The sound headers, the files that only their blocks can place, and what ails those."""
    headers: dict[Encoding, dict[Path, Header]] = {}
    unplaced, rejected = set(), {}
    for path in files:
        try:
            found = read_headers(path)
        except Unusable as problem:
            rejected[path] = str(problem)
            if not isinstance(problem, LaterVersion):
                unplaced.add(path)
            continue
        for header in found:
            headers.setdefault(header.encoding, {})[path] = header
        if len(found) > 1:
            rejected[path] = "has a damaged header"
            unplaced.add(path)
    return headers, unplaced, rejected


def _candidates(path: Path, sets: list[Survey]) -> list[Survey]:
    """The sets that a file without a header may belong to, those of its own name first.

    Each try samples the file's blocks, so among many sets the name or the size must fit.
    """
    stem = stem_of(path)
    if len(sets) > _FEW_SETS:
        size = getattr(status_of(path), "st_size", None)
        sets = [s for s in sets if s.stem == stem or s.layout.offset(s.layout.stripes) == size]
    return sorted((s for s in sets if s.encoding.version > 1), key=lambda s: s.stem != stem)


def _place(path: Path, survey: Survey) -> Shard | None:
    """The file as a shard of this set, if the checksums of its blocks say that it is one."""
    for key in {shard.header.key for shard in survey.shards}:
        if (column := column_by_blocks(path, survey.layout, key)) is not None:
            return Shard(path, Header(survey.encoding, column, key), survey.layout)
    return None
