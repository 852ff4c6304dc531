"""Which set of shards counts, where a replacement was interrupted and has left two.

The staged names only show that there was a replacement. The winner is chosen by what the sets
hold, since any of their files may have been lost or damaged since.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

from parityforge.base.errors import CheckError
from parityforge.constructions.array_code import ArrayCode
from parityforge.shards.examination import examine
from parityforge.shards.folders import Site, is_staged, namesakes, real
from parityforge.shards.shard import Shard
from parityforge.shards.survey import Survey


def without_superseded(sets: list[Survey], offered: list[Path]) -> list[Survey]:
    """The sets that count, each with the staged and superseded files that it has to clear up.

    A site is judged only if all its files were offered. Whoever names some means just those.
    """
    sites = {Site.of(path) for one in sets for path in one.paths if is_staged(path)}
    if not sites:
        return sets
    known, decodes = set(map(real, offered)), cache(_decodes)
    by_site = {one: _by_site(one) for one in sets}
    for site in sorted(sites):
        if not known.issuperset(map(real, namesakes(*site))):
            continue
        here = {one: [s.path for s in held[site]] for one, held in by_site.items() if site in held}
        winner = _winner({one: _standing(one, by_site[one], site) for one in here}, decodes)
        staged = list(filter(is_staged, here.pop(winner)))
        winner.staged += staged
        for paths in here.values():
            if staged or any(map(is_staged, paths)):
                winner.superseded += paths
    losers = {path for one in sets for path in one.superseded}
    kept = (replace(one, shards=[s for s in one.shards if s.path not in losers]) for one in sets)
    return [one for one in kept if one.shards]


def _by_site(survey: Survey) -> dict[Site, list[Shard]]:
    shards: dict[Site, list[Shard]] = {}
    for shard in survey.shards:
        shards.setdefault(Site.of(shard.path), []).append(shard)
    return shards


def _standing(survey: Survey, by_site: dict[Site, list[Shard]], site: Site) -> Survey:
    """A set as it stands at one site: with its shards on other disks, but not whole backups."""
    shards = [
        shard
        for where, held in by_site.items()
        if where == site or not Survey(survey.code, held).has_enough
        for shard in held
    ]
    return Survey(survey.code, shards)


def _winner(
    rivals: dict[Survey, Survey], decodes: Callable[[ArrayCode, tuple[Shard, ...]], bool]
) -> Survey:
    """The first by rank that decodes to its SHA-256, or else the first."""
    ranked = sorted(rivals, key=lambda one: _rank(rivals[one]), reverse=True)
    if len(ranked) == 1:
        return ranked[0]
    return next((one for one in ranked if decodes(one.code, tuple(rivals[one].shards))), ranked[0])


def _rank(survey: Survey) -> tuple[bool, bool, bool, bool]:
    """A whole set comes first. Among equals, the new one does once its renaming has begun."""
    staged = sum(map(is_staged, survey.paths))
    return not survey.missing, survey.has_enough, 0 < staged < len(survey.shards), staged == 0


def _decodes(code: ArrayCode, shards: tuple[Shard, ...]) -> bool:
    try:
        examine(Survey(code, list(shards)), "checking", None)
    except CheckError:
        return False
    return True
