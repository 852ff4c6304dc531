"""The stored bytes, against the manual and against shards that were written once and for all."""

import shutil
import struct
from pathlib import Path

import numpy as np
import pytest

from parityforge import kappa1, rc, read_shards, reed_solomon, repair_shards, scrub_shards
from parityforge.shards.checksums import checked, with_checksum
from parityforge.shards.inventory import Inventory
from tests.support.shards import geometry, reference_shards, snapshot

HERE = Path(__file__).parent
"""Never write the shards in its folders again: every later release must read them."""

FROZEN = [(1, "rc", 4000), (1, "cyclic", 99), (1, "array", 99)]
FROZEN += [(2, "array", 2000), (2, "cyclic", 99), (2, "reed-solomon", 2000)]


@pytest.mark.parametrize(("version", "family", "size"), FROZEN)
def test_frozen_shards_are_read_and_repaired_in_their_version(version, family, size, back):
    folder = shutil.copytree(HERE / f"shards_version_{version}" / family, back.with_name("s"))
    data = bytes(i * i % 251 for i in range(size))
    survey = Inventory.of(sorted(folder.iterdir())).only_file()
    found = scrub_shards(folder)
    assert (found.state, found.version, found.damaged) == ("repairable", version, [])
    assert read_shards(None, folder, back).erased == found.missing
    assert back.read_bytes() == data
    before = snapshot(folder)
    assert list(repair_shards(folder).written.values()) == found.missing
    assert snapshot(folder).items() > before.items()
    cell_size, key = survey.encoding.cell_size, survey.shards[0].header.key
    shards = [path.read_bytes() for path in sorted(folder.iterdir())]
    assert shards == reference_shards(survey.code, data, version, cell_size, key)


@pytest.mark.parametrize("size", [0, 7, 50_000])
@pytest.mark.parametrize("code", [rc(5), kappa1(7), reed_solomon(7, 4, field=256)], ids=str)
def test_shards_are_as_the_manual_says(code, size, data, encode, small_batches):
    paths = encode(data[:size], code)
    shards = [path.read_bytes() for path in paths]
    (key,) = struct.unpack_from("<I", shards[0], 80)
    assert shards == reference_shards(code, data[:size], 2, geometry(paths[0])[1], key)


@pytest.mark.parametrize("size", [1, 9, 84])
def test_every_flipped_bit_is_corrected_and_no_pair_is_taken_for_one(size):
    random = np.random.default_rng(size)
    content = random.bytes(size)
    stored = int.from_bytes(with_checksum(content), "little")
    for bit in range(8 * size + 32):
        once = stored ^ 1 << bit
        twice = once ^ 1 << (bit + int(random.integers(1, 8 * size + 32))) % (8 * size + 32)
        assert checked(once.to_bytes(size + 4, "little")) is None
        assert checked(once.to_bytes(size + 4, "little"), correct=True) == content
        assert checked(twice.to_bytes(size + 4, "little"), correct=True) is None
