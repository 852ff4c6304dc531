"""``decode --salvage``: each byte is right, or else it is zero and named as lost."""

import os

import numpy as np
import pytest

from parityforge import ByteRcCode, CheckError, evenodd, kappa1, reed_solomon, salvage_shards
from tests.support.cli import run
from tests.support.shards import flip, geometry, reference_shards, wreck

LOCAL = ByteRcCode([[1, 0, 1], [1, 0, 2], [0, 1, 3], [0, 1, 4]])


def with_gaps(data, lost):
    expected = bytearray(data)
    for start, stop in lost:
        expected[start:stop] = bytes(stop - start)
    return expected


def flip_unseen(path, block, rows):
    """Add the CRC's polynomial to a block, which its checksum cannot see."""
    start, cell_size = geometry(path)
    for at, bits in enumerate((0x1DB710641).to_bytes(5, "little")):
        flip(path, start + block * (rows * cell_size + 4) + at, bits)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("code", [evenodd(5), kappa1(7), reed_solomon(6, 4, field=256)], ids=str)
def test_just_the_damaged_cells_of_fatal_stripes_are_lost(
    code, seed, encode, data, back, small_batches
):
    paths, random = encode(code=code), np.random.default_rng(seed)
    rows, cell_size = getattr(code, "rows", 1), geometry(paths[0])[1]
    cells = code.data_cells() if hasattr(code, "rows") else np.arange(4)
    stripes = -(-len(data) // (len(cells) * cell_size))
    erased = random.random((stripes, code.length)) < 0.25
    for stripe, column in np.argwhere(erased):
        wreck(paths[column], stripe, rows)
    fatal = erased.sum(axis=1) > 2  # These codes survive any two losses, and no three.
    expected = np.repeat((erased & fatal[:, None])[:, cells // rows], cell_size)[: len(data)]
    lost = salvage_shards(None, paths, back).lost
    named = np.frombuffer(with_gaps(b"\1" * len(data), lost), dtype=np.uint8) == 0
    assert expected.any()
    assert np.array_equal(named, expected)
    assert back.read_bytes() == with_gaps(data, lost)


def test_the_command_names_the_gaps_and_exits_with_1(encode, data, back):
    paths = encode(code=evenodd(5))
    whole = run("decode", *paths[2:], "-o", back, "--salvage", "--json")
    assert (whole.status, whole.json["lost"], back.read_bytes()) == (0, [], data)
    wreck(paths[2], 1, 4)
    assert "--salvage" in run("decode", *paths[2:], "-o", back).err
    done = run("decode", *paths[2:], "-o", back, "--salvage", "--json")
    assert (done.status, done.json["lost"]) == (1, [[1280, 2048]])
    piped = run("decode", *paths[2:], "-o", "-", "--salvage")
    assert piped.data == back.read_bytes() == with_gaps(data, [(1280, 2048)])
    assert (piped.status, "Bytes 1280 to 2047 are lost." in piped.err) == (1, True)


def test_a_tail_that_no_shard_reaches_is_a_gap(encode, data, back, small_batches):
    paths = encode(code=evenodd(5))
    for path in paths:
        os.truncate(path, geometry(path)[0] + 3 * 260 + 7)
    assert salvage_shards(None, paths, back).lost == [(3 * 1280, len(data))]
    assert back.read_bytes() == data[: 3 * 1280].ljust(len(data), b"\0")


def test_a_whole_local_group_is_rebuilt_in_a_lost_stripe(encode, data, back):
    paths = encode(code=LOCAL)
    cells = LOCAL.data_cells().tolist()
    for column in (cells[0], cells[2], cells[3], LOCAL.parity_cells()[-1]):
        wreck(paths[column], 0, 1)
    assert salvage_shards(None, paths, back).lost == [(512, 1024)]
    assert back.read_bytes() == with_gaps(data, [(512, 1024)])


def test_a_corrected_block_is_kept_only_if_the_digest_confirms_it(encode, data, back):
    paths = encode(code=evenodd(5))
    flip(paths[2], geometry(paths[2])[0] + 9)
    assert salvage_shards(None, paths[2:], back).lost == []
    flip_unseen(paths[2], 0, 4)  # The correction of the flip now gives a wrong block.
    assert salvage_shards(None, paths[2:], back).lost == [(0, 768)]
    assert back.read_bytes() == with_gaps(data, [(0, 768)])


def test_damage_that_passes_its_checksum_is_not_passed_on(encode, data, back):
    paths = encode(code=evenodd(5))
    flip_unseen(paths[2], 1, 4)
    assert salvage_shards(None, paths[1:], back).lost == [(1280, 2560)]
    for output in (back, "-"):  # With no parity to spare, any byte may be the wrong one.
        done = run("decode", *paths[2:], "-o", output, "--salvage")
        assert (done.status, done.data, "Nothing can be salvaged" in done.err) == (1, b"", True)
    assert back.read_bytes() == with_gaps(data, [(1280, 2560)])


def test_version_1_is_salvaged_by_whole_shards(encode, data, back):
    paths = encode(code=evenodd(5))
    for path, shard in zip(paths, reference_shards(evenodd(5), data, 1, 2500), strict=True):
        path.write_bytes(shard)
    flip(paths[1], 5000)
    with pytest.raises(CheckError, match="Nothing can be salvaged"):
        salvage_shards(None, [paths[1], paths[6]], back)
    assert not back.exists()
    assert salvage_shards(None, paths[:5], back).lost == [(10_000, 20_000)]
    assert back.read_bytes() == with_gaps(data, [(10_000, 20_000)])
