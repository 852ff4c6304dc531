"""Folders that hold the shards of more than one file."""

import shutil

import pytest

from parityforge import InputError, evenodd, kappa1, read_shards, repair_shards, scrub_shards
from tests.support.cli import run
from tests.support.shards import overwrite, snapshot

CODE = evenodd(3)


def keep(count):
    return lambda paths: [path.unlink() for path in paths[count:]]


@pytest.mark.parametrize(
    ("code", "harm", "state"),
    [
        (CODE, keep(4), "repairable"),
        (kappa1(7), keep(6), "intact"),
        (kappa1(7), keep(3), "lost"),
        (CODE, keep(1), "lost"),
        (CODE, lambda paths: [overwrite(path, 0, bytes(5000)) for path in paths], "lost"),
        (kappa1(7), lambda paths: [overwrite(path, 4184, bytes(500)) for path in paths], "lost"),
    ],
    ids=["one code", "two codes", "beyond repair", "one shard", "no header", "no definition"],
)
def test_no_file_is_overlooked(code, harm, state, encode, back):
    first = encode(b"first", CODE, name="a")
    harm(encode(b"second", code, name="b"))
    folder, lost = first[0].parent, first[1].read_bytes()
    first[1].unlink()
    assert "several files" in run("decode", folder, "-o", back).refusal()
    assert "several files" in run("decode", folder, "-o", back, "--salvage").refusal()
    for function in (scrub_shards, repair_shards):
        with pytest.raises(InputError, match="several files"):
            function(folder)
    assert run("decode", *folder.glob("a.*"), "-o", "-").data == b"first"
    found = run("scrub", folder, "--json")
    states = [(file["name"], file["state"]) for file in found.json]
    assert (found.status, states) == (1, [("a", "repairable"), ("b", state)])
    assert "2 files: " in run("scrub", folder).out
    done = run("repair", folder, "--json")
    assert (done.json[0]["written"], first[1].read_bytes()) == ({str(first[1]): 1}, lost)
    assert done.status == run("scrub", folder).status == (state == "lost")
    assert ("error" in done.json[1]) == (state == "lost")


@pytest.mark.parametrize("left", [1, 2])
def test_two_versions_in_two_folders_are_two_files(left, encode, back):
    january, february = (encode(month.encode(), CODE, folder=month) for month in ("jan", "feb"))
    keep(left)(january)
    folders = january[0].parent, february[0].parent
    assert "several files" in run("decode", *folders, "-o", back).refusal()
    assert [file["state"] for file in run("scrub", *folders, "--json").json] == ["lost", "intact"]


def test_a_disk_that_missed_a_replacement_is_no_second_file(encode, back, tmp_path):
    stale, paths = encode(b"old", CODE, folder="old")[2], encode(b"new", CODE)
    disks = [tmp_path / f"disk{j}" for j in range(5)]
    for path, disk in zip([*paths[:2], stale, *paths[3:]], disks, strict=True):
        disk.mkdir()
        shutil.move(path, disk)
    assert (read_shards(None, disks, back).erased, back.read_bytes()) == ([2], b"new")
    repair_shards(disks, tmp_path / "spare")
    assert run("scrub", *disks, tmp_path / "spare").status == 0


def test_each_file_is_repaired_in_its_own_folder(encode, tmp_path):
    sets = [encode(name.encode(), CODE, folder=f"store/{name}", name=name) for name in "ab"]
    original = snapshot(tmp_path / "store")
    for paths in sets:
        paths[3].unlink()
    assert run("repair", *(paths[0].parent for paths in sets)).status == 0
    assert snapshot(tmp_path / "store") == original


def test_files_with_one_content_each_get_their_shards_back(encode):
    first, second = (encode(b"alike", CODE, name=name) for name in "ab")
    folder, original = first[0].parent, snapshot(first[0].parent)
    first[0].unlink()
    keep(2)(second)
    assert run("decode", folder, "-o", "-").data == b"alike"
    assert [file["missing"] for file in run("scrub", folder, "--json").json] == [[0], [2, 3, 4]]
    assert (run("repair", folder).status, snapshot(folder)) == (0, original)


def test_other_things_in_the_folder_are_no_file(encode):
    paths = encode(b"only", CODE)
    for name in ("notes.txt", "._file.00.shard", "._file.01.shard"):
        paths[0].with_name(name).write_text("something")
    found = run("scrub", paths[0].parent, "--json")
    assert (found.status, len(found.json["rejected"])) == (0, 3)
    assert run("repair", paths[0].parent, "--json").json.keys() == {"written", "read", "rejected"}


@pytest.mark.parametrize("quick", [[], ["--quick"]])
def test_a_damaged_copy_of_another_column_is_in_the_way(quick, encode):
    paths = encode()
    paths[2].write_bytes(paths[3].read_bytes() + b"x")
    before = snapshot(paths[0].parent)
    refusal = run("repair", paths[0].parent, *quick).refusal()
    assert "file.02.shard is in the way of column 2, and holds column 3" in refusal
    assert snapshot(paths[0].parent) == before
