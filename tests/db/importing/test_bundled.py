"""The records that ship with the package."""

import json
from importlib.resources import files
from pathlib import Path

import pytest

from parityforge import Catalog, CheckError, CyclicSpec, import_bundled, search_codes
from parityforge.db.importing import bundled
from parityforge.workers.campaign_file import read_campaign
from parityforge.workers.runner import spec_of
from tests.support import cli
from tests.support.statuses import require_one_status_everywhere

RECORDS = files("parityforge").joinpath("records.jsonl")


def bundle(lines, folder, monkeypatch):
    (folder / "records.jsonl").write_text("".join(f"{json.dumps(line)}\n" for line in lines))
    monkeypatch.setattr(bundled, "files", lambda _: folder)


@pytest.fixture
def one_run(tmp_path, monkeypatch):
    """Bundles only a count of length 10, and gives its lines."""
    with Catalog(tmp_path / "theirs.db") as theirs:
        run = search_codes(CyclicSpec(length=10, all=True), catalog=theirs, engine="inline")
        lines = [bundled.run_record(theirs, run.number), *map(bundled.code_record, theirs.codes())]
    bundle(lines, tmp_path, monkeypatch)
    return lines


@pytest.mark.parametrize("step", [12, pytest.param(1, marks=pytest.mark.slow)])
def test_every_bundled_code_passes_again_meets_its_spec_and_has_one_status(
    catalog, monkeypatch, step
):
    loaded = cli.run("import", "--bundled", "--json").json
    lines = [json.loads(line) for line in RECORDS.read_text().splitlines()]
    assert {entry["id"] for entry in loaded} == {line["id"] for line in lines if "id" in line}
    for entry in loaded:
        assert entry["origin"].get("published") or "seed" in entry["origin"]

    runs = catalog.runs()
    campaigns = (Path(__file__).parents[3] / "campaigns").glob("*.toml")
    assert set(map(spec_of, runs)) == {spec for file in campaigns for spec in read_campaign(file)}
    for run in runs:
        plan = spec_of(run).plan()
        assert plan.space == run.space
        assert all(plan.accepts(catalog.get(code).parameters) for code in run.codes)
    require_one_status_everywhere(catalog, monkeypatch, step)


def test_loading_twice_adds_nothing_and_answers_no_search(one_run, catalog):
    for _ in range(2):
        import_bundled(catalog)
    [run] = catalog.runs()
    assert (catalog.count(), run.details["count"], run.source) == (2, 16, bundled.BUNDLED)
    assert not search_codes(spec_of(run), catalog=catalog, engine="inline").reused


def test_a_later_mark_reaches_the_run_that_was_loaded(one_run, catalog, tmp_path, monkeypatch):
    import_bundled(catalog)
    one_run[0]["details"]["evidence"] = "certified"
    bundle(one_run, tmp_path, monkeypatch)
    import_bundled(catalog)
    assert [run.evidence for run in catalog.runs()] == ["certified"]


def test_a_false_record_is_refused(one_run, catalog, tmp_path, monkeypatch):
    one_run[1]["parameters"]["redundancy"] = 3
    bundle(one_run, tmp_path, monkeypatch)
    with pytest.raises(CheckError, match="redundancy"):
        import_bundled(catalog)
    assert not catalog.runs()
