"""Search, list, show, verify and export, with the keys that users' scripts rely on."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.support.cli import run


@pytest.fixture
def found():
    return run("search", "cyclic", "--length", 10, "--all", "--json").json


def test_a_search_reports_its_space_count_and_codes(found):
    assert (found["run"], found["state"], found["exhausted"]) == (1, "finished", True)
    assert (found["count"], found["classes"], len(found["codes"])) == (16, 2, 2)
    assert "10" in found["space"]
    assert found["seconds"] > 0
    assert run("runs", "--json").json == [found]


def test_none_exists_is_a_result():
    result = run("search", "cyclic", "--length", 8, "--json")
    assert (result.status, result.json["exhausted"], result.json["codes"]) == (0, True, [])


def test_a_finished_search_is_reused_and_says_so(found):
    assert "finished this search before" in run("search", "cyclic", "--length", 10, "--all").out
    again = run("search", "cyclic", "--length", 10, "--all", "--fresh", "--json").json
    assert (again["run"], again["codes"]) == (2, found["codes"])
    assert [listed["run"] for listed in run("runs", "--json").json] == [2, 1]


def test_a_time_limit_is_no_failure_and_no_proof():
    result = run("search", "cyclic", "--length", 40, "--all", "--time-limit", 0.3, "--workers", 1)
    assert result.status == 0
    assert "The search did not cover all" in result.out
    assert "`parityforge resume 1` goes on" in result.out
    before = run("runs", 1, "--json").json
    after = run("resume", 1, "--time-limit", 0.3, "--workers", 1, "--json").json
    assert after["seconds"] > before["seconds"]
    assert after["count"]["upper"] is None


def test_an_estimate_searches_nothing(catalog_path):
    assert run("search", "cyclic", "--length", 20, "--all", "--estimate", "--json").json["samples"]
    assert not catalog_path.exists()


def test_list_filters_and_sorts(found):
    made = run("construct", "kappa1", "--prime", 7, "--json").json

    def ids(*options):
        return [entry["id"] for entry in run("list", *options, "--json").json]

    assert ids("--length", 6) == ids("--where", "length<10") == [made["id"]]
    assert ids("--run", 1) == found["codes"]
    assert ids("--family", "cyclic", "--sort", "length") == [made["id"], *found["codes"]]
    assert ids("--family", "linear") == []
    assert made["id"][:12] in run("list").out


def test_an_empty_catalog_points_to_the_bundled_records():
    assert "import --bundled" in run("list").err


def test_the_shown_command_gives_the_code_again(found, tmp_path):
    shown = run("show", found["codes"][0][:8], "--json").json
    assert (shown["family"], shown["parameters"]["rows"]) == ("cyclic", 5)
    command = shown["origin"]["command"].split()[1:]
    assert (
        run(*command, "--catalog", tmp_path / "other.db", "--json").json["codes"] == found["codes"]
    )


def test_an_exported_code_is_a_code_and_comes_back(found, tmp_path):
    code, file = found["codes"][0], tmp_path / "code.json"
    record = run("export", code, "--format", "json").json
    assert record.keys() >= {"format_version", "family", "field", "parameters", "matrices"}
    check, generator = (np.array(record["matrices"][name]) for name in "HG")
    assert (check.shape, generator.shape) == ((10, 50), (40, 50))
    assert not (check @ generator.T % 2).any()

    assert run("export", code, "-o", file).status == 0
    assert json.loads(file.read_text()) == record
    assert run("verify", file, "--json").json["valid"]
    assert run("import", file, "--catalog", tmp_path / "other.db", "--json").json["id"] == code
    assert run("verify", code, "--json").json["parameters"] == record["parameters"]
    assert run("verify", "--all", "--json").json == {"valid": True, "parameters": {"codes": 2}}


def test_a_filter_exports_many(found, tmp_path):
    assert [record["id"] for record in run("export", "--run", 1).json] == found["codes"]
    assert run("export", "--all", "--format", "alist", "-o", tmp_path / "many").status == 0
    assert {path.stem for path in (tmp_path / "many").iterdir()} == set(found["codes"])


def test_a_construction_is_checked_and_refused_with_its_witness(catalog_path):
    result = run("construct", "kappa2", "--prime", 13, "--redundancy", 4, "--json")
    assert (result.status, result.json["valid"]) == (1, False)
    assert len(result.json["witness"]["columns"]) == 4
    assert not catalog_path.exists()


def test_each_job_of_the_readme_is_one_command_from_question_to_file(tmp_path, monkeypatch):
    readme = (Path(__file__).parents[2] / "README.md").read_text()
    jobs = [
        line.split()[1:] for line in readme.splitlines() if line.startswith("parityforge search")
    ]
    monkeypatch.chdir(tmp_path)
    for job, mark in zip(jobs, ("_decoder", "ec_init_tables", r"\begin"), strict=True):
        found = run(*job, "--engine", "inline", "--json").json
        written = Path(job[job.index("-o") + 1]).read_text()
        assert found["codes"][0] in written
        assert mark in written


def test_a_search_writes_only_a_code_and_checks_its_output_first(tmp_path, catalog_path):
    search = ("search", "cyclic", "--length")
    assert "names no format" in run(*search, 6, "-o", tmp_path / "x.doc").refusal()
    assert "goes with -o" in run(*search, 6, "--format", "c").refusal()
    assert not catalog_path.exists()
    assert run(*search, 8, "-o", tmp_path / "none.json").status == 1
    assert not (tmp_path / "none.json").exists()
    assert run(*search, 6, "-o", "-").json["parameters"]["length"] == 6
