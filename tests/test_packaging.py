"""What a user installs. Its dependencies are this environment's, so nothing is downloaded."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.outside import program

ROOT = Path(__file__).parents[1]


def call(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, **options)


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    no_bytecode = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "parityforge", folder / "parityforge", ignore=no_bytecode)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(source):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
    return next((source / "dist").glob("*.whl"))


def git_url(source):
    git = [program("git", "git"), "-C", source, "-c", "user.name=test", "-c", "user.email="]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        call(*git, *command)
    return f"git+{source.as_uri()}"


def files_in(folder):
    paths = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in paths}


@pytest.mark.parametrize("package", [wheel, pytest.param(git_url, marks=pytest.mark.slow)])
def test_an_installed_copy_runs_the_main_job_from_another_folder(package, source, tmp_path):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    call(sys.executable, "-m", "pip", "install", *offline, "--target", site, package(source))
    assert files_in(site / "parityforge") == files_in(source / "parityforge")
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"bin", "parityforge"}

    elsewhere.mkdir()
    there = {"cwd": elsewhere, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = call(sys.executable, "-c", "import parityforge; print(parityforge.__file__)", **there)
    assert Path(where.stdout.decode().strip()).is_relative_to(site)
    command = site / "bin" / "parityforge"
    search = ["search", "cyclic", "--length", 14, "--all", "--engine", "ray", "--json"]
    run = json.loads(call(command, *search, **there).stdout)
    assert run["count"] == 12
    assert json.loads(call(command, "export", run["codes"][0], **there).stdout)["matrices"]["H"]
