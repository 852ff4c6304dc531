"""Distances and weights: against the first release, and against GUAVA's ``minimum-weight``.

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

from benchmarks.harness import best_seconds, released_checkout, report_ratio, run, scratch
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
answers = [str(function(generator, order)) for generator in generators]
print(json.dumps([answers, time.perf_counter() - start, time.process_time() - used]))
"""


class Timing(NamedTuple):
    """One kind of code in one process, start-up excluded."""

    answers: list[str]
    seconds: float
    cpu_seconds: float


def timed(checkout: Path, kind: tuple, cores: set[int]) -> Timing:
    """Run some sources' parityforge on some cores."""
    pinned = ["taskset", "--cpu-list", ",".join(map(str, cores)), "env", f"PYTHONPATH={checkout}"]
    finished = run([*pinned, sys.executable, "-P", "-c", _TIMING, json.dumps(kind)])
    return Timing(*json.loads(finished.output))


def against_release() -> None:
    """Each kind of code on one core, and then a long check on all cores against one."""
    here, cores = Path(__file__).parents[1], os.sched_getaffinity(0)
    with released_checkout() as released:
        for kind in KINDS:
            ours, theirs = (timed(checkout, kind, {min(cores)}) for checkout in (here, released))
            title = "{0} of {4} random [{2},{3}] over GF({1})".format(*kind)
            if ours.answers != theirs.answers:
                raise SystemExit(f"{title}: {ours.answers}, but the release has {theirs.answers}.")
            report_ratio(title, ours.cpu_seconds, theirs.cpu_seconds, "the release", "s of CPU")
    for kind in [("minimum_distance", 2, 1024, 33, 1), ("minimum_distance", 2, 144, 50, 1)]:
        together, alone = (timed(here, kind, some).seconds for some in (cores, {min(cores)}))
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


_CANDIDATE_LOOP = """
import json, sys, time
import numpy as np
from parityforge import minimum_distance

half, target, firsts = json.loads(sys.argv[1])
places = np.arange(half)
circulants = ((first >> places & 1)[places - places[:, None]] for first in firsts)
generators = [np.hstack([np.eye(half, dtype=int), circulant]) for circulant in circulants]
for _ in range(2):  # The first round loads the kernels.
    used = time.process_time()
    reached = [minimum_distance(rows, target=target).lower >= target for rows in generators]
print(json.dumps([sum(reached), time.process_time() - used]))
"""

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


def candidate_loop(checkout: Path, half: int, target: int, firsts: list[int]) -> tuple[int, float]:
    """How many double-circulant codes reach the target, and the processor time for each."""
    python = ["env", f"PYTHONPATH={checkout}", sys.executable, "-P", "-c", _CANDIDATE_LOOP]
    reached, seconds = json.loads(run([*python, json.dumps([half, target, firsts])]).output)
    return reached, seconds / len(firsts)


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
    here = Path(__file__).parents[1]
    reached, ours = candidate_loop(here, half, target, firsts)
    title = f"a [{2 * half},{half}] candidate with target {target}"
    print(
        f"{1 / ours:,.0f} candidates a second, of which {reached} in {len(firsts)} reach {target}"
    )
    with released_checkout() as released:
        theirs = candidate_loop(released, half, target, firsts)
    in_gap, few = (
        gap_loop(half, target, firsts[:100]),
        candidate_loop(here, half, target, firsts[:100]),
    )
    if reached != theirs[0] or few[0] != in_gap[0]:
        raise SystemExit("The loops disagree on how many codes reach the target.")
    for against, (_, seconds) in {"the release": theirs, "GUAVA": in_gap}.items():
        report_ratio(title, ours * 1e6, seconds * 1e6, against, "us of CPU")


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
    against_release()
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
