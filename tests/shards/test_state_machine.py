"""Seeded histories of two files in one folder, under all that can happen to their shards."""

import os
import random
import shutil
from collections import Counter

import pytest

from parityforge import (
    InputError,
    ParityforgeError,
    evenodd,
    kappa1,
    read_shards,
    reed_solomon,
    repair_files,
    scrub_files,
    write_shards,
)
from parityforge.shards.folders import Site
from tests.support.shards import before_each_step, overwrite, snapshot, stopped

CODES = [evenodd(3), kappa1(7), reed_solomon(4, 2, field=256)]
NAMES = ["a", "a", "a", "b"]


class History:
    """Each method does one thing at random, and checks what a user may count on."""

    def __init__(self, root, seed, is_linked):
        self.root, self.random, self.seen = root, random.Random(seed), Counter()
        self.store = root / "store"
        self.folder = self.store / "shards"
        self.folder.mkdir(parents=True)
        self.contents = {
            name: [self.random.randbytes(n) for n in (1500, 1500, 90)] for name in "ab"
        }
        self.whole_sets = {}
        for column in range(4) if is_linked else ():
            (self.store / f"disk{column}").mkdir()
            name = f"a.0{column}.shard"
            (self.folder / name).symlink_to(self.store / f"disk{column}" / name)

    def files(self, name):
        return sorted(path for path in self.folder.glob(f"{name}.*") if path.is_file())

    def decoded(self, name):
        try:
            read_shards(None, self.files(name), self.root / "back")
        except ParityforgeError:
            return None
        content = (self.root / "back").read_bytes()
        assert content in self.contents[name]
        return content

    def state(self):
        return {name: self.decoded(name) for name in "ab"}

    def is_whole(self, name, content):
        """Told from the bytes alone: does every shard of some encoding of it lie here?"""
        held = {path.read_bytes() for path in self.files(name)}
        return any(of == content and shards <= held for (of, _), shards in self.whole_sets.items())

    def writer(self, name, force):
        content, code = self.random.choice(self.contents[name]), self.random.choice(CODES)
        source = self.root / str(self.contents[name].index(content)) / name
        source.parent.mkdir(exist_ok=True)
        source.write_bytes(content)
        if (content, code.id) not in self.whole_sets:
            paths = write_shards(code, source, self.root / "clean")
            self.whole_sets[content, code.id] = {path.read_bytes() for path in paths}
        return content, lambda: write_shards(code, source, self.folder, replace=force)

    def perform(self, work, name):
        """Run a writer to its end, to a kill, or with others at work in the middle of it."""
        step, fate = self.random.randrange(24), self.random.choice(["end", "kill", "kill", "race"])
        if fate == "kill":
            return "killed" if stopped(step, work) else "done"
        with before_each_step(lambda n: fate == "race" and n == step and self.intrude(name)):
            work()
        return "done"

    def intrude(self, name):
        if (
            name is None
            or not (self.folder / f".{Site(self.folder, name).mark}.lock.part").exists()
        ):
            return  # The first writer has let go.
        before = snapshot(self.store)
        assert self.decoded(name) is not None or self.known[name] is None
        with pytest.raises(InputError, match="Another command"):
            self.writer(name, self.random.random() < 0.5)[1]()
        assert snapshot(self.store) == before
        self.seen["second writer"] += 1

    def encode(self):
        name, force = self.random.choice(NAMES), self.random.random() < 0.7
        (content, work), before = self.writer(name, force), snapshot(self.store)
        try:
            outcome = self.perform(work, name)
        except InputError:
            outcome = "refused"
            assert not force
            assert snapshot(self.store) == before
        after = self.state()
        if outcome == "done":
            assert after[name] == content
            assert not list(self.folder.glob(f"{name}.*.new"))
        if self.known[name] not in (None, after[name]):
            assert force
            assert after[name] == content
            assert self.is_whole(name, content)
            self.seen[f"replaced and {outcome}"] += 1
        assert after | {name: None} == self.known | {name: None}
        self.seen[f"encode {outcome}"] += 1

    def repair(self):
        quick, results, before = self.random.random() < 0.3, [], snapshot(self.store)
        if not self.files("?"):
            return
        had_staged = any(self.folder.glob("*.new"))
        try:
            outcome = self.perform(
                lambda: results.extend(repair_files(self.folder, quick=quick)), None
            )
        except ParityforgeError:
            outcome = "refused"
        if outcome == "refused" or (results and all(done.error for done in results)):
            assert snapshot(self.store) == before
        after = self.state()
        assert all(after[name] == known for name, known in self.known.items() if known)
        if outcome == "done" and not quick and not any(done.error for done in results):
            assert {found.state for found in scrub_files(self.folder)} == {"intact"}
            self.seen["repaired"] += 1
            self.seen["cleared up"] += had_staged

    def harm(self):
        if not (files := self.files(self.random.choice(NAMES))):
            return
        path, other = self.random.choice(files), self.random.choice(files)
        size, kind = path.stat().st_size, self.random.randrange(6)
        if kind < 2:
            path.resolve().unlink()
        elif kind == 2:
            overwrite(path, max(0, size - self.random.randrange(900)), self.random.randbytes(20))
        elif kind == 3:
            overwrite(path, 0, bytes(self.random.choice([100, 4200])))
        elif kind == 4:
            os.truncate(path, self.random.choice([0, max(0, size - 100), size + 1]))
        elif other != path:
            shutil.copyfile(other, path)
            path.write_bytes(path.read_bytes() + self.random.choice([b"", b"x"]))

    def run(self, steps):
        for _ in range(steps):
            self.known = self.state()
            for name, contents in self.contents.items():
                if sum(self.is_whole(name, content) for content in contents) == 1:
                    assert self.known[name] is not None
            self.random.choice([self.encode, self.encode, self.repair, self.harm, self.harm])()
        return self.seen


def test_no_history_loses_a_file(tmp_path):
    seen = Counter()
    for seed in range(int(os.environ.get("SEEDS", 6))):
        seen += History(tmp_path / str(seed), seed, is_linked=seed % 3 == 2).run(50)
    kinds = ["encode killed", "encode refused", "replaced and done", "replaced and killed"]
    assert all(seen[kind] for kind in [*kinds, "second writer", "repaired", "cleared up"])
