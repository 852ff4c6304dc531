"""The encoder beside ISA-L's, and the commands on shards beside the first release's.

The arguments are ``encoding``, which needs libisal2, or sizes of files in MB. The default is all.
"""

import ctypes
import filecmp
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

import numpy as np

from benchmarks.harness import PARITYFORGE, Finished, released_checkout, report_ratio, run, scratch
from parityforge import ArrayCodec, Code, MatrixArrayCode, reed_solomon

MEGABYTES = (10, 200, 1000)
REPEATS = 3
CHECKOUT = Path(__file__).resolve().parents[1]

COLUMNS = ((1 << 16, 40), (1 << 20, 7), (10**6, 7))
"""The bytes of a column, and the repeats. At a power of two, all columns share their cache sets."""


def byte_codes() -> Iterator[tuple[str, Code]]:
    """LRCs, whose matrices have zeros and ones, and Reed-Solomon codes, whose are dense."""
    for path in sorted((CHECKOUT / "tests/support/disk-codes").glob("*.txt")):
        yield path.stem, MatrixArrayCode.from_check(np.loadtxt(path, dtype=int), 1, 256)
    for data, parity in ((10, 4), (10, 6), (48, 6), (108, 20)):
        yield f"Reed-Solomon {data} + {parity}", reed_solomon(data + parity, data, field=256)


def encoding() -> None:
    """Both fill the same buffers by the same matrix, in turns. The times are of the processor."""
    isal, generator = ctypes.CDLL("libisal.so.2"), np.random.default_rng(0)
    for name, code in byte_codes():
        codec = ArrayCodec(code, 64)
        matrix = np.ascontiguousarray(codec.code.parity_equations())
        data, parity = codec.code.data_cells(), codec.code.parity_cells()
        tables = np.zeros(32 * matrix.size, dtype=np.uint8)
        isal.ec_init_tables(len(data), len(parity), matrix.ctypes, tables.ctypes)
        for size, repeats in COLUMNS:
            columns = codec.encode(generator.bytes(len(data) * size))
            inputs, outputs = (columns.ctypes.data + size * disks for disks in (data, parity))
            arguments = size, len(data), len(parity), tables.ctypes, inputs.ctypes, outputs.ctypes
            expected, columns[parity] = columns[parity], 0
            isal.ec_encode_data(*arguments)
            if not np.array_equal(columns[parity], expected):
                raise SystemExit(f"ISA-L gives other parities for {name}")
            ours, theirs = [], []
            for _ in range(repeats):
                start = time.thread_time()
                codec.fill_parity(columns)
                middle = time.thread_time()
                isal.ec_encode_data(*arguments)
                theirs.append(time.thread_time() - middle)
                ours.append(middle - start)
            scale, what = 1e12 / (len(data) * size), f"{name}, columns of {size:,} bytes"
            report_ratio(what, min(ours) * scale, min(theirs) * scale, "ISA-L", "ms a GB")


def fill(path: Path, megabytes: int) -> None:
    generator = np.random.default_rng(0)
    with path.open("wb") as stream:
        stream.writelines(generator.bytes(10**6) for _ in range(megabytes))
    os.sync()


def in_checkout(checkout: Path, *arguments: object) -> Finished:
    with chdir(checkout):
        return run(["env", f"PYTHONPATH={checkout}", *PARITYFORGE, *arguments])


def round_trip(checkout: Path, source: Path, shards: Path) -> tuple[Finished, Finished]:
    """Encode with the thesis's code of 26 disks, lose two shards, and decode."""
    catalog, back = ["--catalog", shards.with_suffix(".db")], source.with_name("back")
    shutil.rmtree(shards, ignore_errors=True)
    in_checkout(checkout, "construct", "rc", "--prime", 11, *catalog)
    encoded = in_checkout(checkout, "encode", "c4861e67", source, "-o", shards, *catalog)
    for shard in sorted(shards.iterdir())[5:7]:
        shard.unlink()
    decoded = in_checkout(checkout, "decode", shards, "-o", back)
    if not filecmp.cmp(source, back, shallow=False):
        raise SystemExit("The file did not come back")
    back.unlink()
    return encoded, decoded


def commands(sizes: list[int]) -> None:
    """Their time and their memory, for files of so many MB."""
    with released_checkout() as released, scratch() as folder:
        source, shards = folder / "file", folder / "ours"
        for megabytes in sizes:
            fill(source, megabytes)
            theirs, ours = [], []
            for _ in range(REPEATS):
                theirs.append(round_trip(released, source, folder / "theirs"))
                ours.append(round_trip(CHECKOUT, source, shards))
            best = {}
            for i, name in enumerate(("encode", "decode")):
                best[name], old = min(trip[i] for trip in ours), min(trip[i] for trip in theirs)
                what = f"{name} {megabytes} MB"
                report_ratio(what, best[name].seconds, old.seconds, "the first release")
            best |= {name: in_checkout(CHECKOUT, name, shards) for name in ("repair", "scrub")}
            for name in ("repair", "scrub"):
                what = f"{name} {megabytes} MB"
                report_ratio(what, best[name].seconds, best["decode"].seconds, "decode")
            peaks = ", ".join(f"{name} {done.megabytes:.0f}" for name, done in best.items())
            print(f"MB of memory at the peak: {peaks}", flush=True)


def main() -> None:
    asked = sys.argv[1:] or ["encoding", *map(str, MEGABYTES)]
    if "encoding" in asked:
        encoding()
    if sizes := [int(word) for word in asked if word != "encoding"]:
        commands(sizes)


if __name__ == "__main__":
    main()
