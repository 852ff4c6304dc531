"""Distances and weights: random codes of many shapes, and beside GUAVA's ``minimum-weight``.

With the path of a file of codes, each a line ``n,k,d`` and k rows of bits: settle them on one core.
With ``candidates [HALF TARGET]``: only the loop over short codes that a search makes.
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.harness import best_seconds, report_ratio, run, scratch
from parityforge import LinearCode, minimum_distance
from parityforge.base.cores import usable_cores
from parityforge.base.threads import one_core

_GUAVA = "lib/gap/pkg/guava/bin/*/minimum-weight"

KINDS = [
    ("minimum_distance", 2, 1024, 31, 1),
    ("weight_distribution", 2, 1024, 28, 1),
    ("minimum_distance", 2, 110, 40, 8),
    ("minimum_distance", 2, 128, 44, 2),
    ("minimum_distance", 2, 120, 60, 20),
    ("minimum_distance", 2, 120, 76, 1),
    ("minimum_distance", 2, 200, 160, 4),
    ("minimum_distance", 2, 64, 32, 300),
    ("minimum_distance", 3, 70, 26, 3),
]
"""A function, and its random codes: their field's order, length, dimension and number."""

_TIMING = """
import json, sys, time
import numpy as np
import parityforge

name, order, length, dimension, count = json.loads(sys.argv[1])
function, random = getattr(parityforge, name), np.random.default_rng(0)
for shape in [(20, 60), (24, 900), (40, 80)][: 3 if order == 2 else 1]:  # To load the kernels.
    if name == "minimum_distance" or shape[0] < 30:
        function(random.integers(order, size=shape), order)
generators = random.integers(order, size=(count, dimension, length))
start, used = time.perf_counter(), time.process_time()
for generator in generators:
    function(generator, order)
print(json.dumps([time.perf_counter() - start, time.process_time() - used]))
"""


class Timing(NamedTuple):
    """One kind of code in one process, start-up excluded."""

    seconds: float
    cpu_seconds: float


def timed(kind: tuple, cores: set[int]) -> Timing:
    """Measure one kind of code in a process that is held to these cores."""
    pinned = ["taskset", "--cpu-list", ",".join(map(str, cores))]
    finished = run([*pinned, sys.executable, "-c", _TIMING, json.dumps(kind)])
    return Timing(*json.loads(finished.output))


def random_codes() -> None:
    """Each kind of code on one core, and then a long check on all cores against one."""
    cores = os.sched_getaffinity(0)
    for kind in KINDS:
        title = "{0} of {4} random [{2},{3}] over GF({1})".format(*kind)
        print(f"{title}: {timed(kind, {min(cores)}).cpu_seconds:.3g} s of CPU", flush=True)
    for kind in [("minimum_distance", 2, 1024, 33, 1), ("minimum_distance", 2, 144, 50, 1)]:
        together, alone = (timed(kind, some).seconds for some in (cores, {min(cores)}))
        report_ratio(f"[{kind[2]},{kind[3]}] on {usable_cores()} cores", together, alone, "on one")


def random_generator(seed: int) -> np.ndarray:
    """In reduced echelon form, as GAP hands it to the program."""
    rows = np.random.default_rng(seed).integers(2, size=(60, 120))
    return LinearCode.from_generator(rows).matrix("G")


def guava(generator: np.ndarray) -> tuple[int, float]:
    """The distance that GUAVA finds, and its seconds."""
    program = next(Path("/usr").glob(_GUAVA), None)
    if program is None:
        raise SystemExit("GUAVA's minimum-weight is not installed (Debian: gap-guava-bin).")
    with scratch() as folder:
        heading = "{} {} 2".format(*generator.shape)
        np.savetxt(folder / "code", generator, fmt="%d", header=heading, comments="")
        seconds = run([program, "--out", folder / "answer", folder / "code"]).seconds
        return int((folder / "answer").read_text().split(":=")[1].strip("; \n")), seconds


def compare(seed: int) -> None:
    """Time both on one code, with the kernels already loaded."""
    generator = random_generator(seed)
    ours = minimum_distance(generator).to_json()
    theirs, seconds = guava(generator)
    if ours != theirs:
        raise SystemExit(f"Seed {seed}: the distance is {ours}, but GUAVA says {theirs}.")
    with one_core():
        warm = best_seconds(lambda: minimum_distance(generator))
    report_ratio(f"distance {ours} of random [120,60] code {seed}", warm, seconds, "GUAVA")


_GAP_LOOP = """
LoadPackage("guava");;
generators := List(firsts, first -> List([0 .. half - 1], row -> Concatenation(
    IdentityMat(half, GF(2))[row + 1],
    List([0 .. half - 1], place -> QuoInt(first, 2^((place - row) mod half)) mod 2 * Z(2)))));;
used := Runtime();;
reached := Number(generators, rows -> MinimumDistance(GeneratorMatCode(rows, GF(2))) >= target);;
Print("[", reached, ",", Runtime() - used, "e-3]\\n");
QUIT;
"""


def candidate_loop(half: int, target: int, firsts: list[int]) -> tuple[int, float]:
    """How many double-circulant codes reach the target, and the processor time for each."""
    places = np.arange(half)
    circulants = ((first >> places & 1)[places - places[:, None]] for first in firsts)
    generators = [np.hstack([np.eye(half, dtype=int), circulant]) for circulant in circulants]
    for _ in range(2):  # The first round loads the kernels.
        used = time.process_time()
        reached = sum(minimum_distance(rows, target=target).lower >= target for rows in generators)
    return reached, (time.process_time() - used) / len(firsts)


def gap_loop(half: int, target: int, firsts: list[int]) -> tuple[int, float]:
    """The same in GAP. GUAVA's ``MinimumDistance`` takes no target."""
    with scratch() as folder:
        given = f"half := {half};; target := {target};; firsts := {firsts};;"
        (folder / "loop.g").write_text(given + _GAP_LOOP)
        output = run(["gap", "-q", "-b", "--quitonbreak", folder / "loop.g"]).output
    reached, seconds = json.loads(output.splitlines()[-1])
    return reached, seconds / len(firsts)


def candidates(half: int = 20, target: int = 9) -> None:
    """A plain loop over random double-circulant codes, with a target distance."""
    firsts = np.random.default_rng(0).integers(2**half, size=3000).tolist()
    reached, ours = candidate_loop(half, target, firsts)
    title = f"a [{2 * half},{half}] candidate with target {target}"
    print(
        f"{1 / ours:,.0f} candidates a second, of which {reached} in {len(firsts)} reach {target}"
    )
    reached_in_gap, theirs = gap_loop(half, target, firsts[:100])
    if reached_in_gap != candidate_loop(half, target, firsts[:100])[0]:
        raise SystemExit("The loops disagree on how many codes reach the target.")
    report_ratio(title, ours * 1e6, theirs * 1e6, "GUAVA", "us of CPU")


def tuning() -> None:
    """The pair that the tuning table shows."""
    compare(0)


def settle_file(path: Path) -> None:
    """Prove the distance that each block of a file states, and name the slowest."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    start, timings = time.perf_counter(), []
    for block in path.read_text().strip().split("\n\n"):
        heading, *rows = block.split()
        before = time.process_time()
        found = minimum_distance([list(map(int, row)) for row in rows])
        timings.append((time.process_time() - before, heading))
        if found.to_json() != int(heading.split(",")[2]):
            raise SystemExit(f"The distance of [{heading}] came out as {found}.")
    for seconds, heading in sorted(timings, reverse=True)[:6]:
        print(f"[{heading}]: {seconds:.2f} s of CPU time")
    elapsed, used = time.perf_counter() - start, sum(seconds for seconds, _ in timings)
    print(f"{len(timings)} codes settled on one core: {elapsed:.1f} s, {used:.1f} s of CPU time")


def main() -> None:
    """The ratios, then the time and memory of a whole process."""
    random_codes()
    candidates()
    for seed in range(3):
        compare(seed)
    script = "from benchmarks.distance import *; minimum_distance(random_generator(0))"
    whole = run([sys.executable, "-c", script])
    print(f"code 0 in a fresh process: {whole.seconds:.2f} s, {whole.megabytes:.0f} MB at its peak")
    if whole.megabytes >= 1000:
        raise SystemExit("The checker must stay under 1 GB.")


if __name__ == "__main__":
    if sys.argv[1:2] == ["candidates"]:
        candidates(*map(int, sys.argv[2:]))
    elif sys.argv[1:]:
        settle_file(Path(sys.argv[1]))
    else:
        main()
