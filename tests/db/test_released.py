"""A catalog of each released format, beside what that release printed from it.

These files are never rewritten. Each has codes of every family, and runs in several states.
"""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from parityforge import Catalog
from parityforge.db import schema
from tests.support import cli

RELEASED = Path(__file__).with_name("released")
PROVEN = ("proven best", "best of its kind")
"""Where the release had statuses, the ids of the codes with each of these."""


@pytest.fixture(params=sorted(RELEASED.glob("*.db")), ids=lambda path: path.stem)
def printed(request, catalog_path):
    shutil.copyfile(request.param, catalog_path)
    return json.loads(request.param.with_suffix(".json").read_text())


def test_todays_format_has_its_catalog():
    assert (RELEASED / f"format-{schema.REVISION}.db").exists()


def test_it_opens_whole(printed):
    for command, then in printed.items():
        if command in PROVEN:
            continue
        now = cli.run(*command.split(), "--json").json
        pairs = zip(now, then, strict=True)
        assert [{key: record[key] for key in old} for record, old in pairs] == then
    assert cli.run("verify", "--all", "--json").json["valid"]


def test_it_keeps_its_proofs_also_if_it_may_only_be_read(printed, catalog_path):
    before = catalog_path.read_bytes()
    with Catalog(catalog_path, read_only=True) as catalog:
        now = {entry.id: entry.assessment for entry in catalog.codes()}
        assert [run.summary for run in catalog.runs()] == [r["summary"] for r in printed["runs"]]
    assert catalog_path.read_bytes() == before
    assert list(now) == [entry["id"] for entry in printed["list"]]
    assert all(now[code].status == "proven best" for code in printed.get("proven best", ()))
    assert all(now[code].proofs for code in printed.get("best of its kind", ()))


def test_it_merges_whole(printed, catalog_path, tmp_path):
    other = ["--catalog", tmp_path / "other.db", "--json"]
    assert len(cli.run("import", catalog_path, *other).json) == len(printed["list"])
    assert len(cli.run("runs", *other).json) == len(printed["runs"])


def test_its_interrupted_count_goes_on_or_begins_again(printed):
    [stopped] = (run["run"] for run in printed["runs"] if run["state"] == "interrupted")
    resume = ["resume", stopped, "--engine", "inline", "--json"]
    result = cli.run(*resume)
    if "--restart" in result.err:
        result = cli.run(*resume, "--restart")
    assert (result.json["count"], result.json["exhausted"]) == (4992, True)


def test_the_stale_summary_of_a_killed_run_is_mended(catalog_path):
    shutil.copyfile(RELEASED / "format-0001.db", catalog_path)
    stale = "No code of length 12 has been found, but one may exist."
    with closing(sqlite3.connect(catalog_path)) as file, file:
        file.execute("UPDATE runs SET summary = ?, ending = 'partial' WHERE number = 1", [stale])
    with Catalog(catalog_path) as catalog:
        assert catalog.run(1).summary == "Found 3 codes so far."
