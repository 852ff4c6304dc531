"""The examples of each page run, in order, in an empty folder.

A block whose first line is a comment with a file's name is saved as that file. Each command of an
``sh`` block must succeed, unless it ends in ``# exits with 1``. What is slow or needs a cluster is
fenced as ``text``.
"""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from tests.support.cli import run
from tests.support.manual import PAGES, ROOT, page_name
from tests.support.outside import program

PACKAGES = {"cc": "gcc", "iverilog": "iverilog", "pdflatex": "texlive-latex-base", "yosys": "yosys"}
COMMAND = re.compile(r"(?ms)^[^\n]*<<END\n.*?^END$|^[^#\n][^\n]*")
"""A line with its here-document, or any other line that is no comment."""


def blocks(page):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"))


def run_parityforge(arguments):
    """In this process and without Ray, since a new process and Ray are both slow to start."""
    target = None
    if arguments[-2:-1] == [">"]:
        *arguments, _, target = arguments
    if {"search", "resume", "campaign"} & set(arguments):
        arguments = [*arguments, "--engine", "inline"]
    result = run(*arguments)
    if target:
        Path(target).write_bytes(result.data)
    return result.status, result.err


def run_in_shell(command):
    name = command.split()[0]
    if name in PACKAGES:
        program(name, PACKAGES[name])
    if "-lisal" in command and not Path("/usr/include/isa-l").exists():
        pytest.skip("ISA-L is not installed (Debian: libisal-dev)")
    done = subprocess.run(["sh", "-c", command], capture_output=True, text=True, errors="replace")
    return done.returncode, done.stdout + done.stderr


def run_script(script):
    assert not re.search(r"\bray\b", script), "Ray's own commands reach outside this machine."
    for command in COMMAND.findall(script.replace("\\\n", "")):
        if command.startswith("parityforge "):
            status, said = run_parityforge(shlex.split(command, comments=True)[1:])
        else:
            status, said = run_in_shell(command)
        expected = 1 if command.endswith("# exits with 1") else 0
        assert status == expected, f"{command}\n{said}"


def run_examples(page):
    for language, text in blocks(page):
        if named := re.match(r"(?:#|//|%) (\w+\.\w+)\n", text):
            Path(named[1]).write_text(text)
        elif language == "sh":
            run_script(text)
        elif language == "python":
            exec(text, {})


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=page_name)
def test_the_examples_of_a_page_run_in_order(page):
    run_examples(page)


@pytest.mark.parametrize(
    "script", ["parityforge show 12345678", "true\nfalse", "true  # exits with 1", "echo ray"]
)
def test_a_wrong_example_is_noticed(script, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```sh\n{script}\n```\n")
    with pytest.raises(AssertionError):
        run_examples(page)


def test_every_code_that_the_records_page_names_is_bundled():
    named = re.findall(r"`([0-9a-f]{8})`", (ROOT / "docs/records.md").read_text(encoding="utf-8"))
    bundled = (ROOT / "parityforge/records.jsonl").read_text(encoding="utf-8")
    assert named
    assert set(named) <= set(re.findall(r'"id":"([0-9a-f]{8})', bundled))
