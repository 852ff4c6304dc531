"""How one set of shards replaces another, though the writer may be killed at any step.

The new shards are first completed as NAME.00.shard.new and so on, while the old ones stay as they
are. Only then do the old ones go, and the new ones lose their suffix. So one set is always whole:

    00.shard.new  01.shard.new                00.shard  01.shard  02.shard    the old
                  01.shard.new  02.shard.new  00.shard  01.shard  02.shard    the new

A shard that is a symbolic link is staged beside its target, with a staged link to it.
"""

import logging
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from parityforge.base.errors import RunError
from parityforge.base.files import Draft, is_stream, sync_folders, writing_to
from parityforge.shards.file_format import Unusable, may_be_shard, read_headers
from parityforge.shards.folders import STAGED, Site, is_staged, namesakes, real
from parityforge.shards.survey import Survey

_log = logging.getLogger(__name__)


def put_in_place(drafts: dict[Path, Draft], site: Site) -> None:
    """Give finished drafts their names, in place of all the shards at a locked site."""
    old, drafts = namesakes(*site), {p: draft for p, draft in drafts.items() if not is_stream(p)}
    folders = {site.folder, *(draft.target.parent for draft in drafts.values())}
    if not old:
        for draft in drafts.values():
            draft.publish()
        return sync_folders(folders)
    staged = [Path(f"{path}{STAGED}") for path in drafts]
    _clear_staged(site)
    try:
        for link, (path, draft) in zip(staged, drafts.items(), strict=True):
            if path.is_symlink():
                with writing_to(link):
                    link.symlink_to(f"{draft.target}{STAGED}")
            draft.publish(STAGED)
        sync_folders(folders)
    except BaseException:
        with suppress(RunError):
            _clear_staged(site)
        raise
    names = {path.name for path in drafts}
    _finish(staged, [p for p in old if p.name not in names and not is_staged(p) and _is_shard(p)])


def settle(survey: Survey, written: Collection[Path]) -> None:
    """End an interrupted replacement in favour of a set that is locked, checked and undamaged.

    ``written`` are the shards of the set that were written since the survey.
    """
    rewritten = set(map(real, written))
    superseded = [path for path in survey.superseded if real(path) not in rewritten]
    staged = [path for path in survey.staged if _may_take_its_name(path, survey)]
    finals = {path.with_suffix("") for path in staged}
    # Staged shards go last: without one, the rest would look like another file's shards.
    _finish(staged, sorted((path for path in superseded if path not in finals), key=is_staged))
    sites = set(map(Site.of, survey.paths))
    junk = [p for p in survey.rejected if is_staged(p) and Site.of(p) in sites]
    links = [Path(f"{path}{STAGED}") for path in [*survey.paths, *written] if path.is_symlink()]
    with suppress(RunError):
        for path in junk + [link for link in links if not link.exists()]:
            if not may_be_shard(path):
                _remove(path)


def _may_take_its_name(staged: Path, survey: Survey) -> bool:
    """Whether nothing that is needed would be lost by renaming a staged shard."""
    final, columns = staged.with_suffix(""), {s.path: s.header.column for s in survey.shards}
    if final not in columns:
        return final in survey.superseded or not (final.is_dir() or may_be_shard(final))
    held = columns[final]
    home = final.with_name(survey.name(held))
    homes = {home, Path(f"{home}{STAGED}")} - {final}
    return held == columns[staged] or any(columns.get(path) == held for path in homes)


def tell_if_unfinished(survey: Survey) -> None:
    """Say that a reader has chosen between the sets of a replacement."""
    if unfinished := survey.staged + survey.superseded:
        _log.warning(
            "An `encode` of %s in %s has not finished, so the %s shards count. If it has stopped, "
            "`repair` clears up.",
            survey.stem,
            unfinished[0].parent,
            "new" if survey.staged else "old",
        )


def _finish(staged: list[Path], unwanted: list[Path]) -> None:
    """Delete the unwanted shards, and then rename the staged ones."""
    for path in unwanted:
        _remove(path)
    sync_folders(path.parent for path in unwanted)
    folders = {folder for path in staged for folder in (path.parent, real(path).parent)}
    for path in staged:
        final = path.with_suffix("")
        with writing_to(final):
            if _is_staged_link(path):
                real(path).replace(real(final))
                path.unlink()
            else:
                path.replace(final)
    sync_folders(folders)


def _clear_staged(site: Site) -> None:
    """Delete the staged files of a site, and staged links that lead nowhere."""
    with writing_to(site.folder):
        listed = sorted(site.folder.iterdir())
    for path in filter(is_staged, listed):
        if Site.of(path) == site:
            _remove(path)


def _remove(path: Path) -> None:
    with writing_to(path):
        if _is_staged_link(path):
            real(path).unlink(missing_ok=True)
        path.unlink(missing_ok=True)


def _is_staged_link(path: Path) -> bool:
    """Whether this is a link that `put_in_place` made, whose target is thus ours as well."""
    return (
        is_staged(path)
        and path.is_symlink()
        and (str(real(path)) == f"{real(path.with_suffix(''))}{STAGED}")
    )


def _is_shard(path: Path) -> bool:
    with suppress(Unusable):
        return bool(read_headers(path))
    return False
