"""A user's code in files, modules, packages and scripts, and the catalog without it."""

import json
import os
import pickle
import subprocess
import sys
import textwrap

import pytest

from parityforge import Catalog, InputError, search_codes
from parityforge.search.plugins import load_installed, load_plugins
from parityforge.search.registry import ADDED, spec_class
from parityforge.workers.engine import Job
from tests.support import cli
from tests.support.plugins import EXAMPLES, circulants_reaching, write_plugin

SEARCH = ["search", "double-circulant", "--half", 6, "--distance", 4, "--engine", "inline"]
SLOW = """
def candidate(self, index, rng):
    __import__("time").sleep(0.05)
    return self._example(index, rng)
"""


@pytest.fixture(autouse=True)
def _imports_are_undone(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.chdir(tmp_path)
    yield
    for name, module in [*sys.modules.items()]:
        if str(vars(module).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.fixture
def mine(tmp_path):
    return write_plugin(tmp_path / "mine.py")


def run(*arguments):
    """As a new process would: with no plug-in but those that it names."""
    ADDED.clear()
    return cli.run(*arguments)


def test_fields_are_options_with_help(mine):
    assert "double-circulant" in run("--plugin", mine, "search", "--help").out
    text = " ".join(run("search", "double-circulant", "--plugin", "mine.py", "-h").out.split())
    assert "--half <int> The dimension, which is half the length." in text
    assert "--method" not in text
    assert "--plugin" in run("--help").out


def test_the_catalog_needs_no_plugin(mine, catalog_path, tmp_path):
    found = run("--plugin", "mine.py", *SEARCH, "--all", "-o", "best.alist", "--json").json
    assert found["count"] == len(circulants_reaching(6, 4))
    assert run("verify", "best.alist").status == 0
    mine.write_text("raise SystemExit('The catalog has had this file run.')")

    code = found["codes"][0]
    origin = run("show", code, "--json").json["origin"]
    assert origin["command"].startswith("parityforge --plugin mine.py search double-circulant")
    assert origin["plugin"] == found["plugin"]
    for command in (["runs"], ["runs", 1], ["list"], ["resume", 1], ["export", code]):
        assert run(*command).status == 0
    assert run("import", catalog_path, "--catalog", "other.db").status == 0
    copied = run("runs", 1, "--catalog", "other.db", "--json").json
    assert (copied["claims"], copied["codes"]) == (found["claims"], found["codes"])
    assert "needs the plug-in" in run("resume", 1, "--restart").refusal()
    assert "There is no" in run(*SEARCH).refusal()


def test_an_edited_file_is_another_search(tmp_path):
    mine = write_plugin(tmp_path / "mine.py", SLOW)
    assert run("--plugin", mine, *SEARCH, "--only", 7).status == 0
    stopped = run("--plugin", mine, *SEARCH, "--all", "--time-limit", 0.01)
    assert f"`parityforge --plugin {mine} resume 2` goes on" in stopped.out
    moved = mine.rename(tmp_path / "a copy.py")
    assert run("--plugin", moved, *SEARCH, "--only", 7, "--json").json["reused"]

    write_plugin(mine)
    for number in (1, 2):
        assert "has changed since run" in run("--plugin", mine, "resume", number).refusal()
    assert not run("--plugin", mine, *SEARCH, "--only", 7, "--json").json["reused"]
    again = ["resume", 2, "--restart", "--time-limit", "inf", "--engine", "inline", "--json"]
    assert run("--plugin", mine, *again).json["count"] == len(circulants_reaching(6, 4))


def test_an_error_shows_the_users_traceback_and_how_to_repeat_it(tmp_path, catalog):
    body = "def candidate(self, index, rng):\n    return [None, None, None][index]"
    mine = write_plugin(tmp_path / "mine.py", body)
    for more in ([], ["--only", 3]):
        result = run("--plugin", mine, *SEARCH, *more)
        sentence, heading, place, line, *_, last = result.err.splitlines()
        assert result.status == 1
        assert sentence.endswith("Candidate 3 raised IndexError; `--only 3` repeats it.")
        assert (heading, place.split(",")[0]) == (
            "Traceback (most recent call last):",
            f'  File "{mine}"',
        )
        assert line.strip() == "return [None, None, None][index]"
        assert last == "IndexError: list index out of range"
    assert line in catalog.run(1).error


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (None, "cannot be read"),
        (b"\xff\xfe\x00", "not a Python source file"),
        (b"x = 1", "has no subclass of CandidateSpec"),
        (b"import parityforge\nclass A(parityforge.CandidateSpec): ...", "lacks accepts(), cand"),
        (
            (EXAMPLES / "double_circulant.py").read_bytes()
            + b"__import__('parityforge').search_codes(DoubleCirculant(half=3, distance=2))",
            "starts a search as it is imported",
        ),
    ],
)
def test_a_file_that_is_no_plugin_is_refused(text, words, tmp_path):
    if text is not None:
        (tmp_path / "mine.py").write_bytes(text)
    assert words in run("--plugin", "mine.py", "runs").refusal()


def test_other_bad_plugins(mine, tmp_path):
    assert "neither a file nor a module" in run("--plugin", "no.such", "runs").refusal()
    assert "needs a file" in run("runs", "--plugin").refusal()
    twin = write_plugin(tmp_path / "twin.py")
    assert "Both" in run("--plugin", mine, "--plugin", twin, "runs").refusal()
    twin.write_text("import numpy\nnumpy.nothing")
    lines = run("--plugin", "twin.py", "runs").err.splitlines()
    assert (lines[0], lines[3]) == ("Loading twin.py raised AttributeError.", "    numpy.nothing")


def test_a_file_with_the_name_of_a_library_hides_nothing(tmp_path):
    assert run("--plugin", write_plugin(tmp_path / "json.py"), *SEARCH).status == 0
    assert sys.modules["json"] is json


def test_a_campaign(mine, tmp_path):
    block = '[[search]]\nfamily = "double-circulant"\nhalf = [4, 5]\ndistance = 3\nall = true'
    (tmp_path / "all.toml").write_text(block)
    runs = run("--plugin", "mine", "campaign", "all.toml", "--engine", "inline", "--json").json
    assert [one["count"] for one in runs] == [len(circulants_reaching(h, 3)) for h in (4, 5)]


def test_an_installed_package_needs_no_option(mine, tmp_path):
    record = tmp_path / "mine-1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: mine\nVersion: 1")
    points = "[parityforge.searches]\nbroken = absent\nany-name = mine:DoubleCirculant"
    (record / "entry_points.txt").write_text(points)
    sys.path.append(str(tmp_path))
    load_installed.cache_clear()
    assert run("search", "cyclic", "--length", 4).status == 0
    assert "mine" not in sys.modules
    result = run(*SEARCH, "--json")
    assert result.json["command"].startswith("parityforge search double-circulant")
    assert "The installed search broken is left out." in result.err


WORKER = """
import pickle, sys, threading
from parityforge.workers.engine import do_job
replies = [do_job(job, threading.Event()) for job in pickle.load(sys.stdin.buffer)]
sys.stdout.buffer.write(pickle.dumps(replies))
"""


def on_a_worker(parcel, arguments, *tasks):
    """In a process that has only parityforge."""
    jobs = [Job(0, parcel, json.dumps(arguments), task) for task in tasks]
    command = [sys.executable, "-P", "-c", WORKER]
    environment = os.environ | {"PYTHONPATH": _with_checkout()}
    return pickle.loads(subprocess.check_output(command, input=pickle.dumps(jobs), env=environment))


def _with_checkout():
    return os.pathsep.join([str(EXAMPLES.parent), os.environ.get("PYTHONPATH", "")])


def test_the_modules_that_a_file_imports_travel_and_count_as_its_source(tmp_path):
    helper = tmp_path / "tools" / "limits.py"
    helper.parent.mkdir()
    helper.write_text("from .base import FIRST\nLAST = FIRST + 1")
    body = """
    def candidate(self, index, rng):
        from tools import limits
        return self._example(index, rng) if index <= limits.LAST else 1 / 0
    """
    mine, plans = write_plugin(tmp_path / "mine.py", body), []
    for first in (10, 20):
        helper.with_name("base.py").write_text(f"FIRST = {first}")
        load_plugins([str(mine)])
        plans.append(spec_class("double-circulant")(half=6, distance=4, all=True).plan())
        assert plans[-1].version
    assert plans[0].version != plans[1].version
    for path in (mine, *helper.parent.glob("*.py")):
        path.unlink()
    done, failed = on_a_worker(plans[1].parcel, {"half": 6, "distance": 4}, [7, 8], [22, 30])
    assert done.outcome.result["count"] == (7 in circulants_reaching(6, 4)) == 1
    assert "if index <= limits.LAST else 1 / 0" in failed.message


SCRIPT = """
import dataclasses, functools, pickle, sys
import numpy as np
from parityforge import CandidateSpec, LinearCode, resume_run, search_codes

WORDS = {"of", "a", "set", "whose", "order", "varies"}
TABLE = np.arange(6)

@dataclasses.dataclass
class Shape:
    half: int

@functools.cache
def bits(number, count):
    return (number & 1, *bits(number >> 1, count - 1)) if count else ()

class Mine(CandidateSpec):
    distance: int = 4

    @functools.cached_property
    def shape(self):
        return Shape(len(WORDS))

    def size(self):
        return 2**self.shape.half + 1

    def candidate(self, index, rng):
        assert index < 64, "past the end"
        circulant = np.array(bits(index, 6))[TABLE - TABLE[:, None]]
        return LinearCode.from_generator(np.hstack([np.eye(6, dtype=int), circulant]))

    def accepts(self, parameters):
        return parameters["distance"] >= self.distance
"""


def script(tmp_path, text, seed=0):
    (tmp_path / "script.py").write_text(text)
    environment = os.environ | {"PYTHONPATH": _with_checkout(), "PYTHONHASHSEED": str(seed)}
    return subprocess.check_output([sys.executable, "script.py"], env=environment)


def test_a_class_in_a_script_travels_and_its_run_is_known_again(tmp_path, catalog):
    begin = "search_codes(Mine(), engine='inline'); sys.stdout.buffer.write(Mine().plan().parcel)"
    parcel = script(tmp_path, SCRIPT + begin)
    again = "# Its lines have moved.\n" + SCRIPT + "print(search_codes(Mine()).reused)"
    assert script(tmp_path, again, seed=1) == b"True\n"
    (tmp_path / "script.py").unlink()
    done, failed = on_a_worker(parcel, {}, [7, 8], [64, 65])
    assert [done.outcome.result["kept"][0][2]] == catalog.run(1).codes
    assert 'assert index < 64, "past the end"' in failed.message


def cells(text):
    """Run code as a notebook does, and give its variables."""
    variables = {"__name__": "__main__"}
    exec(textwrap.dedent(text), variables)
    return variables


@pytest.mark.parametrize(
    "edit",
    [
        ("int = 4", "int = 3"),
        ("arange(6)", "arange(6)[::-1]"),
        ("number >> 1", "number >> 2"),
        (">= self", "> self"),
        ('"varies"', '"changes"'),
        ("half: int", "half: int = 2"),
        ("len(WORDS)", "len(WORDS) - 1"),
    ],
)
def test_a_notebooks_hash_covers_all_that_its_class_uses(edit):
    first, same, edited = (
        cells(text)["Mine"]().plan().version
        for text in (SCRIPT, SCRIPT + "unused = 1", SCRIPT.replace(*edit))
    )
    assert first == same != edited


def test_using_a_code_does_not_change_a_notebooks_hash():
    variables = cells(SCRIPT + "TABLE = __import__('parityforge').hamming(3)")
    before = variables["Mine"]().plan().version
    variables["TABLE"].check()
    assert variables["Mine"]().plan().version == before


def test_what_cannot_travel_is_refused_before_a_run_begins(catalog_path):
    variables = cells(SCRIPT + "TABLE = __import__('threading').Lock()")
    with pytest.raises(InputError, match="cannot be sent to a worker"):
        search_codes(variables["Mine"](), engine="inline")
    with Catalog(catalog_path) as catalog:
        assert not catalog.runs()
