"""Checking shards without writing anything."""

from dataclasses import replace
from pathlib import Path

from parityforge.constructions.code import Code
from parityforge.shards.examination import Scrub, examine
from parityforge.shards.folders import Shards, given_paths
from parityforge.shards.inventory import Inventory, Unreadable
from parityforge.shards.replacement import tell_if_unfinished
from parityforge.shards.stripes import Progress
from parityforge.shards.survey import Survey
from parityforge.shards.watch import Stamp, Watch, steadily


def scrub_shards(
    shards: Shards, *, code: Code | None = None, progress: Progress | None = None
) -> Scrub:
    """Check every byte of a file's shards, and write nothing.

    The file counts as recoverable only once it has been decoded to its recorded SHA-256. The shards
    of several files are an `InputError`: `scrub_files` takes those.
    """

    def read(watch: Watch) -> Scrub:
        return _scrub(Inventory.of(watch.files, code).only_file(), progress)

    return steadily(given_paths(shards), read, lambda found: _ailing([found]))


def scrub_files(
    shards: Shards, *, code: Code | None = None, progress: Progress | None = None
) -> list[Scrub | Unreadable]:
    """What `scrub_shards` finds for each file that has shards here, in the order of their names."""
    checked: dict[tuple[tuple[Path, Stamp], ...], Scrub] = {}

    def read(watch: Watch) -> list[Scrub | Unreadable]:
        inventory = Inventory.of(watch.files, code)
        results: list[Scrub | Unreadable] = []
        for survey in inventory.surveys:
            # A second try reads only the files that a writer has changed.
            state = tuple((path, watch.stamps[path]) for path in survey.paths)
            if state not in checked or watch.has_changed(survey.paths):
                checked[state] = _scrub(survey, progress)
            rejected = {str(path): why for path, why in survey.rejected.items()}
            results.append(replace(checked[state], rejected=rejected))
        return sorted([*results, *inventory.unreadable], key=lambda found: found.name)

    return steadily(given_paths(shards), read, _ailing)


def _scrub(survey: Survey, progress: Progress | None) -> Scrub:
    tell_if_unfinished(survey)
    return examine(survey, "checking", progress, stop_at_loss=False)


def _ailing(results: list[Scrub | Unreadable]) -> set[str]:
    return {found.name for found in results if found.state != "intact"}
