"""The cache of compiled kernels, as seen by one process after another."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import parityforge

KERNEL = """
from parityforge.algebra.jit import kernel
from parityforge.constant import VALUE

@kernel
def answer():
    return VALUE
"""
ASK = "from parityforge.probe import answer; print(answer(), len(answer.stats.cache_hits))"


def test_a_kernel_is_cached_until_anything_that_it_imports_changes(tmp_path):
    package = shutil.copytree(Path(parityforge.__file__).parent, tmp_path / "parityforge")
    (package / "probe.py").write_text(KERNEL)

    def ask(value, cache):
        (package / "constant.py").write_text(f"VALUE = {value}")
        environment = os.environ | {"PARITYFORGE_CACHE": str(cache)}
        command = [sys.executable, "-B", "-c", ASK]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert ask(1, tmp_path / "cache") == ["1", "0"]
    assert ask(1, tmp_path / "cache") == ["1", "1"]
    assert ask(2, tmp_path / "cache") == ["2", "0"]
    assert ask(3, package / "probe.py" / "unwritable") == ["3", "0"]


@pytest.mark.slow
def test_a_bad_cache_only_costs_time_and_processors_keep_apart(tmp_path):
    (tmp_path / "probe.py").write_text(
        "from parityforge.algebra.jit import kernel\n@kernel\ndef answer():\n    return 7\n"
    )
    cache = tmp_path / "cache"

    def ask(first="", **variables):
        command = [sys.executable, "-c", first + ASK.replace("parityforge.", "")]
        environment = os.environ | {"PARITYFORGE_CACHE": str(cache)} | variables
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, text=True, capture_output=True
        )
        return done.stdout.split(), done.stderr

    full_disk = (
        "import logging, resource; logging.basicConfig(level='INFO');"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100));"
    )
    answer, notice = ask(full_disk, PYTHONDONTWRITEBYTECODE="1")
    assert answer == ["7", "0"]
    assert f"The cache {cache} is full" in notice
    assert ask() == (["7", "0"], "")
    [ours] = (path for path in cache.rglob("*") if path.is_file())
    assert ask(NUMBA_CPU_NAME="generic") == (["7", "0"], "")
    [theirs] = (path for path in cache.rglob("*") if path.is_file() and path != ours)
    for damaged in (ours.read_bytes()[:-99], theirs.read_bytes()):
        ours.write_bytes(damaged)
        assert ask() == (["7", "0"], "")
    assert ask() == (["7", "1"], "")
