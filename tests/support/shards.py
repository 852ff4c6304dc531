"""Shards written slowly from docs/reference/shards.md alone, and ways to damage them."""

import hashlib
import itertools
import json
import os
import struct
import zlib
from contextlib import contextmanager, suppress

import numpy as np
import pytest

from parityforge import ArrayCodec


def with_crc(content):
    return content + struct.pack("<I", zlib.crc32(content))


def reference_shards(code, data, version, cell_size, key=0):
    codec = ArrayCodec(code, cell_size)
    record = {"family": code.family, "definition": code.definition()}
    record |= {"field": code.field.order} if version == 2 else {}
    definition = json.dumps(record, sort_keys=True, separators=(",", ":")).encode()
    common = b"PFSHARD\n" + struct.pack("<I", version) + bytes.fromhex(code.id)
    common += struct.pack("<Q", len(data)) + hashlib.sha256(data).digest()
    size, shards = codec.code.rows * cell_size, []
    for j, column in enumerate(map(bytes, codec.encode(data))):
        last = key if version == 2 else zlib.crc32(definition + column)
        header = with_crc(common + struct.pack("<IIII", cell_size, j, len(definition), last))
        if version == 1:
            shards.append(header + definition + column)
            continue
        shard = header + bytes(4008) + header + 2 * with_crc(definition)
        for b in range(len(column) // size):
            block = column[b * size : (b + 1) * size]
            checksum = zlib.crc32(block) + key + b * code.length + j
            shard += block + struct.pack("<I", checksum % 2**32)
        shards.append(shard)
    return shards


def geometry(path):
    """The offset of a version 2 shard's first block, and its cell size."""
    cell_size, _, definition = struct.unpack_from("<III", path.read_bytes(), 68)
    return 4192 + 2 * definition, cell_size


def overwrite(path, at, content):
    with path.open("r+b") as stream:
        stream.seek(at)
        stream.write(content)


def flip(path, at, bits=1):
    overwrite(path, at, bytes([path.read_bytes()[at] ^ bits]))


def flip_at_random(paths, count, seed):
    random = np.random.default_rng(seed)
    for path in random.choice(paths, count):
        flip(path, int(random.integers(path.stat().st_size)), 1 << int(random.integers(8)))


def snapshot(folder):
    """Every file under a folder, hidden ones too."""
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def wreck(path, block, rows):
    """Damage a block of a version 2 shard beyond what its checksum can correct."""
    start, cell_size = geometry(path)
    for at in range(3):
        flip(path, start + block * (rows * cell_size + 4) + at, 0xB7)


@contextmanager
def before_each_step(action):
    """Call ``action(n)`` before the n-th call that changes a folder or waits for the disk."""
    steps, is_acting = itertools.count(), False

    def hooked(function):
        def call(*arguments, **options):
            nonlocal is_acting
            if not is_acting:
                is_acting = True
                try:
                    action(next(steps))
                finally:
                    is_acting = False
            return function(*arguments, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "unlink", "symlink", "fsync"):
            patch.setattr(os, name, hooked(getattr(os, name)))
        yield


class Killed(BaseException):
    pass


def stopped(step, work):
    """Leave the folders as a kill before this step would, with no fork. Did it get that far?"""

    def refuse(number):
        if number >= step:
            raise Killed

    with suppress(Killed), before_each_step(refuse):
        work()
        return False
    return True
