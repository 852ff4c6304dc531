"""What the benchmarks share: timing, building C baselines, and the form of a result."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
PARITYFORGE = [sys.executable, "-m", "parityforge"]


class Finished(NamedTuple):
    """A command that has run."""

    seconds: float
    megabytes: float
    """The peak resident memory of its largest process."""
    output: str


def best_seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several timings."""
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        timings.append(time.perf_counter() - start)
    return min(timings)


def run(command: Sequence[object]) -> Finished:
    """Run a command that must succeed, and measure it whole."""
    arguments = [str(part) for part in command]
    start = time.perf_counter()
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{' '.join(arguments)} ended with status {process.returncode}")
    return Finished(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder that is removed afterwards."""
    with tempfile.TemporaryDirectory(prefix="parityforge-benchmark-") as folder:
        yield Path(folder)


@contextmanager
def baseline(source: str, *libraries: str) -> Iterator[Path]:
    """Build ``baselines/<source>`` with full optimisation, and give the program's path."""
    with scratch() as folder:
        program = folder / Path(source).stem
        flags = ["-O3", "-march=native", "-o", program, *(f"-l{name}" for name in libraries)]
        run(["cc", HERE / "baselines" / source, *flags])
        yield program


def report_ratio(what: str, ours: float, theirs: float, against: str, unit: str = "s") -> None:
    """Print two costs from the same run, and how many times smaller ours is."""
    print(
        f"{what}: {ours:.4g} {unit}; {against}: {theirs:.4g} {unit}; ratio {theirs / ours:.2f}",
        flush=True,
    )
