"""Permissions of what is written, and disks that take no writes."""

import errno
import os
import shutil
from pathlib import Path

import pytest

from parityforge import RunError, evenodd, read_shards, repair_shards, scrub_shards, write_shards
from parityforge.base.files import atomic_file
from tests.support.cli import run
from tests.support.shards import flip, snapshot

CODE = evenodd(3)


@pytest.fixture(autouse=True)
def _usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


def modes(paths):
    return {path.stat().st_mode & 0o7777 for path in paths}


@pytest.mark.parametrize(
    ("source", "expected"),
    [(0o600, 0o600), (0o400, 0o600), (0o640, 0o640), (0o644, 0o644), (0o777, 0o644)],
)
def test_nobody_may_read_more_than_before(source, expected, tmp_path, back):
    file, folder, drafts = tmp_path / "file", tmp_path / "shards", set()
    file.write_bytes(b"secret")

    def look(*_):
        drafts.update(modes(tmp_path.rglob(".*-*.part")))

    for _ in range(2):  # The second replaces shards and a file that all may read.
        file.chmod(source)
        paths = write_shards(CODE, file, folder, progress=look)
        paths[0].unlink()
        repair_shards(folder, progress=look)
        read_shards(None, folder, back)
        assert modes([*paths, back]) == drafts == {expected}
        for path in [*paths, back]:
            path.chmod(0o644)


def test_a_replaced_file_keeps_its_mode(back):
    back.touch()
    back.chmod(0o660)
    with atomic_file(back) as stream:
        stream.write(b"new")
    assert modes([back]) == {0o660}


@pytest.mark.skipif(os.geteuid() != 0, reason="only root gives files away")
def test_a_repair_by_root_leaves_the_shards_to_their_owner(encode):
    paths = encode(code=CODE)
    for path in paths:
        os.chown(path, 1234, 5678)
    paths[0].unlink()
    flip(paths[1], 6000)
    repair_shards(paths)
    assert {(path.stat().st_uid, path.stat().st_gid) for path in paths} == {(1234, 5678)}


def test_a_group_that_cannot_be_kept_gets_nothing(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    (file := tmp_path / "file").write_bytes(b"secret")
    file.chmod(0o640)
    monkeypatch.setattr(os, "fchown", refuse)
    assert modes(write_shards(CODE, file, tmp_path / "shards")) == {0o600}


@pytest.fixture
def disks(encode, tmp_path):
    for j, path in enumerate(encode(code=CODE)):
        (tmp_path / "disks" / str(j)).mkdir(parents=True)
        shutil.move(path, tmp_path / "disks" / str(j))
    return sorted((tmp_path / "disks").iterdir())


def make_read_only(folders, monkeypatch):
    opener = os.open

    def guarded(path, flags, *rest):
        if Path(path).parent in folders and flags & (os.O_WRONLY | os.O_RDWR):
            raise OSError(errno.EROFS, os.strerror(errno.EROFS))
        return opener(path, flags, *rest)

    monkeypatch.setattr(os, "open", guarded)


def make_full(folders, monkeypatch):
    fsync = os.fsync

    def guarded(descriptor):
        drafts = (path.stat() for folder in folders for path in folder.glob(".*.part"))
        if any(os.path.samestat(os.fstat(descriptor), draft) for draft in drafts):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", guarded)


@pytest.mark.parametrize("spoil", [make_read_only, make_full])
def test_one_bad_disk_does_not_stop_the_repair_of_the_others(spoil, disks, tmp_path, monkeypatch):
    original, paths = snapshot(disks[0].parent), [next(disk.iterdir()) for disk in disks]
    flip(paths[0], 6000)
    flip(paths[1], 9000)
    paths[4].unlink()
    spoil(disks[:1], monkeypatch)
    done = run("repair", *disks, "--json")
    assert (done.status, done.json["written"]) == (1, {str(paths[1]): 1, str(paths[4]): 4})
    assert f"Cannot write {paths[0]}" in done.err
    with pytest.raises(RunError, match="Cannot write"):
        repair_shards(disks)
    assert run("repair", *disks, "-o", tmp_path / "spare").status == 1
    assert scrub_shards([tmp_path / "spare", *disks[1:]]).state == "intact"
    flip(paths[0], 6000)
    assert snapshot(disks[0].parent) == original


def test_read_only_shards_are_read_and_need_no_repair(disks, data, monkeypatch):
    make_read_only(disks, monkeypatch)
    assert run("decode", *disks, "-o", "-").data == data
    assert run("scrub", *disks).status == run("repair", *disks).status == 0


def test_a_disk_that_cannot_be_read_costs_only_its_shard(disks, data, monkeypatch):
    paths = [next(disk.iterdir()) for disk in disks]
    paths[4].unlink()

    def failing(method):
        def call(path, *arguments):
            if disks[0] in (path, path.parent):
                raise OSError(errno.EIO, os.strerror(errno.EIO))
            return method(path, *arguments)

        return call

    for name in ("iterdir", "open"):
        monkeypatch.setattr(Path, name, failing(getattr(Path, name)))
    decoded = run("decode", *disks, "-o", "-")
    assert (decoded.data, f"{disks[0]} cannot be read" in decoded.err) == (data, True)
    done = run("repair", *disks, "--json")
    assert (done.status, done.json["written"]) == (1, {str(paths[4]): 4})
    assert "Cannot read" in run("scrub", disks[0]).refusal()
