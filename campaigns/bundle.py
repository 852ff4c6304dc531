"""Write the package's records from catalogs in which campaigns have run.

Usage: python -m campaigns.bundle [CATALOG...]

A search that no catalog has finished keeps its present record. Every code is checked anew, and
so is each claim that has no mark yet and whose certificate is quick to check. A code that has
shipped stays, since users may have cited its id.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from campaigns.marks import Marks, mark, marks_in
from campaigns.published import published
from parityforge import Catalog, import_bundled, merge_catalog
from parityforge.base.command_line import command_line
from parityforge.base.content import JsonObject, canonical_json
from parityforge.base.files import atomic_file
from parityforge.constructions.registry import family
from parityforge.db.catalog import store_checked
from parityforge.db.entries import Checked
from parityforge.db.importing.bundled import code_record, run_record
from parityforge.workers.campaign_file import read_campaign

HERE = Path(__file__).parent
CLASSES_OF_A_COUNT = 3
"""A count finds up to thousands of classes. Its run is bundled with only the first few."""


def published_records(catalog: Catalog) -> Iterator[JsonObject]:
    for item in published():
        code = family(item.family).constructions()[item.name](**item.arguments)
        command = command_line(f"construct {item.name}", item.arguments)
        origin = {"how": "construction", "command": command, "published": item.source}
        [entry] = store_checked(catalog, [Checked(code, code.check().require(), origin)])
        record = code_record(entry, with_origin=True)
        yield record | {"origin": {"version": entry.origin["version"]} | origin}


def search_records(catalog: Catalog, marks: Marks) -> Iterator[JsonObject]:
    """Of each search, the newest finished run in the catalog."""
    finished = (run for run in reversed(catalog.runs()) if run.state == "finished")
    newest = {(run.family, canonical_json(run.spec)): run for run in finished}
    specs = (spec for file in sorted(HERE.glob("*.toml")) for spec in read_campaign(file))
    for spec in dict.fromkeys(specs):
        run = newest.get((spec.family, canonical_json(spec.arguments())))
        if run is None:
            raise SystemExit(f"No catalog has a finished {spec.family} run of {spec}.")
        mark(catalog, run, marks)
        yield run_record(catalog, run.number)
        for code in run.codes[: CLASSES_OF_A_COUNT if "count" in run.details else None]:
            entry = catalog.get(code)
            yield code_record(entry) | (
                {} if entry.family == run.family else {"family": entry.family}
            )


def main(*paths: str) -> None:
    with TemporaryDirectory() as folder, Catalog(Path(folder, "records.db")) as catalog:
        shipped = [entry.id for entry in import_bundled(catalog)]
        marks = marks_in(catalog)
        for path in paths:
            if faults := merge_catalog(catalog, path).faults:
                raise SystemExit(f"{path} holds a code that fails: {faults[0].reason}")
            with Catalog(path, read_only=True) as other:
                marks |= marks_in(other)
        records = [*published_records(catalog), *search_records(catalog, marks)]
        kept = {record.get("id") for record in records}
        records += (code_record(catalog.get(i), with_origin=True) for i in shipped if i not in kept)
        with atomic_file(HERE.parent / "parityforge/records.jsonl") as file:
            for record in records:
                file.write(f"{canonical_json(record)}\n".encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
