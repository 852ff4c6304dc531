"""Replacing shards: second writers, readers in the middle, and what an interruption leaves."""

import itertools
import os
import shutil
import signal
import stat
from functools import partial
from pathlib import Path

import pytest

from parityforge import (
    InputError,
    RunError,
    evenodd,
    kappa1,
    read_shards,
    repair_shards,
    scrub_files,
    scrub_shards,
    write_shards,
)
from tests.support.cli import run
from tests.support.shards import before_each_step, snapshot, stopped, wreck

CODE, OLD, NEW = evenodd(3), b"old" * 900, b"new" * 900


@pytest.fixture
def write(encode):
    return lambda content, code=CODE: encode(content, code)


@pytest.fixture
def decoded(back, tmp_path):
    def decode(shards=tmp_path / "shards"):
        read_shards(None, shards, back)
        return back.read_bytes()

    return decode


@pytest.fixture
def staged(encode):
    """The old shards, with some of the new ones staged beside them."""

    def stage(columns):
        new, old = encode(NEW, CODE, folder="new"), encode(OLD, CODE)
        return old, [Path(shutil.copy(new[j], f"{old[j]}.new")) for j in columns]

    return stage


def test_a_second_writer_is_refused_at_every_step(write, decoded, tmp_path):
    folder, steps = write(OLD)[0].parent, []
    (tmp_path / "third").mkdir()
    (third := tmp_path / "third" / "file").write_bytes(b"third")

    def intrude(step):
        before = snapshot(folder)
        for force in (False, True):
            with pytest.raises(InputError, match="Another command is writing"):
                write_shards(CODE, third, folder, replace=force)
        assert "Another command" in run("repair", folder).refusal()
        steps.append(decoded())
        assert (scrub_shards(folder).state, snapshot(folder)) == ("intact", before)

    with before_each_step(intrude):
        write(NEW)
    assert [content for content, _ in itertools.groupby(steps)] == [OLD, NEW]
    assert (decoded(), len(snapshot(folder))) == (NEW, CODE.length)


def test_a_repair_keeps_writers_out_but_not_those_of_other_files(write, encode):
    paths, refusals = write(OLD), []
    paths[0].unlink()

    def intrude(*_):
        encode(NEW, CODE, name="other")
        with pytest.raises(InputError, match="Another command") as refusal:
            write(NEW)
        refusals.append(refusal)

    repair_shards(paths, progress=intrude)
    assert len(refusals) == 2
    assert [found.state for found in scrub_files(paths[0].parent)] == ["intact"] * 2


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_lock_dies_with_its_process(write, tmp_path):
    folder, source = write(OLD)[0].parent, tmp_path / "file"
    source.write_bytes(NEW)
    if not (child := os.fork()):
        try:
            pause = lambda *_: os.kill(os.getpid(), signal.SIGSTOP)  # noqa: E731
            write_shards(CODE, source, folder, progress=pause)
        finally:
            os._exit(1)
    try:
        assert os.WIFSTOPPED(os.waitpid(child, os.WUNTRACED)[1])
        assert "Another command" in run("repair", folder).refusal()
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    before = snapshot(folder)
    with pytest.raises(InputError, match="other content"):
        write_shards(CODE, source, folder, replace=False)
    assert snapshot(folder) == before
    assert (run("repair", folder).status, len(snapshot(folder))) == (0, CODE.length)


@pytest.mark.parametrize("columns", [[1], [1, 2], [1, 2, 3, 4], [0, 1, 2, 3, 4]])
def test_a_whole_set_is_never_dropped_for_staged_shards(columns, staged, decoded, tmp_path):
    old, _ = staged(columns)
    folder, before = old[0].parent, snapshot(old[0].parent)
    (tmp_path / "file").write_bytes(NEW)
    with pytest.raises(InputError, match="other content"):
        write_shards(CODE, tmp_path / "file", folder, replace=False)
    assert (decoded(), snapshot(folder)) == (OLD, before)
    assert repair_shards(folder, quick=True).written == {}
    assert (decoded(), sorted(folder.iterdir())) == (OLD, old)


def test_the_set_that_decodes_counts_though_the_other_has_every_name(staged, decoded):
    old, _ = staged([1, 2, 3])
    for path in old[:3]:
        wreck(path, 0, CODE.rows)
    assert decoded() == NEW
    assert list(repair_shards(old[0].parent).written.values()) == [0, 4]
    assert (decoded(), sorted(old[0].parent.iterdir())) == (NEW, old)


def test_a_backup_elsewhere_does_not_complete_staged_shards(staged, decoded, tmp_path):
    old, _ = staged([0, 1, 2])
    old[0].unlink()
    assert run("repair", old[0].parent, tmp_path / "new").status == 0
    assert (decoded(), decoded(tmp_path / "new")) == (OLD, NEW)


def test_shards_that_were_not_named_are_left_alone(staged, decoded):
    old, new = staged(range(5))
    before = snapshot(old[0].parent)
    repair_shards(new)
    assert (decoded(new), snapshot(old[0].parent)) == (NEW, before)


def test_linked_shards_survive_a_kill_at_every_step(write, decoded, tmp_path):
    paths, seen = write(OLD, kappa1(7)), []
    disks = [tmp_path / f"disk{j}" for j in range(len(paths))]
    for path, disk in zip(paths, disks, strict=True):
        disk.mkdir()
        path.symlink_to(path.replace(disk / path.name))
    for step in itertools.count():
        write(OLD, kappa1(7))
        if not stopped(step, partial(write, NEW, kappa1(7))):
            break
        seen.append(decoded())
        assert decoded(disks) == seen[-1]
        repair_shards(paths[0].parent)
        assert decoded() == seen[-1]
        assert sorted(paths[0].parent.iterdir()) == list(filter(Path.is_symlink, paths)) == paths
        assert [len(list(disk.iterdir())) for disk in disks] == [1] * len(disks)
    assert [content for content, _ in itertools.groupby(seen)] == [OLD, NEW]


def test_two_links_to_one_file_are_refused(write):
    paths = write(OLD)
    paths[0].unlink()
    paths[0].symlink_to(paths[1])
    with pytest.raises(InputError, match="lead to one file"):
        write(NEW)


def test_a_reader_that_is_overtaken_starts_again(encode, data, back, small_batches):
    folder, contents = encode(code=CODE)[0].parent, []

    def overtake(*_):
        if contents:
            encode(contents.pop(), CODE)

    contents.append(data[::-1])
    assert read_shards(None, folder, back, progress=overtake).erased == []
    assert back.read_bytes() == data[::-1]
    contents.append(data)
    assert [found.state for found in scrub_files(folder, progress=overtake)] == ["intact"]
    contents.append(data[::-1])
    with back.open("wb") as stream, pytest.raises(RunError, match="changed"):
        read_shards(
            None,
            folder,
            f"/dev/fd/{stream.fileno()}",
            progress=lambda stage, *_: stage == "decoding" and overtake(),
        )
    assert data.startswith(back.read_bytes())


def test_renames_reach_the_disk_in_order(write, back, tmp_path, monkeypatch):
    events, fsync, replace = [], os.fsync, os.replace

    def syncing(descriptor):
        events.append("folder" if stat.S_ISDIR(os.fstat(descriptor).st_mode) else "file")
        fsync(descriptor)

    def steps(work):
        events.clear()
        work()
        return [event for event, _ in itertools.groupby(events)]

    paths = write(OLD)
    repair_shards(paths[:3], tmp_path / "warm")  # Compiled code is cached in files too.
    monkeypatch.setattr(os, "fsync", syncing)
    monkeypatch.setattr(os, "replace", lambda *names: events.append("rename") or replace(*names))
    once = ["file", "rename", "folder"]
    assert steps(lambda: write(NEW)) == [*once, "rename", "folder"]
    assert steps(lambda: read_shards(None, paths, back)) == once
    paths[0].unlink()
    assert steps(lambda: repair_shards(paths)) == once
    assert steps(lambda: write_shards(CODE, back, tmp_path / "a" / "b")) == ["folder", *once]
