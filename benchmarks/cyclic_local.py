"""The local search for two parities beside its own estimate, and the price of longer codes.

Times are processor time, from the end of compiling to the first find. A time to a find is about
exponentially distributed, so a mean over 30 seeds has a standard error of 18%.
"""

import argparse
import sys
import time
from collections.abc import Sequence
from statistics import mean

from benchmarks.harness import report_ratio
from parityforge import CyclicSpec, estimate_search


def seconds_to_find(length: int, seed: int) -> float:
    """The processor time of one search, with no catalog. Its code is checked afterwards."""
    began = time.process_time()
    plan = CyclicSpec(length=length, method="local", seed=seed).plan()
    results = (plan.work(unit.task, lambda: None).result for unit in plan.units())
    result = next(filter(None, results))
    seconds = time.process_time() - began
    (code,) = plan.absorb(plan.new_tally(), result)
    if not plan.accepts(code.check().require()):
        raise SystemExit(f"Seed {seed} gave a code that does not answer the search.")
    return seconds


def estimated_seconds(length: int) -> float:
    return 3600 * estimate_search(CyclicSpec(length=length, method="local")).core_hours


def main(arguments: Sequence[str] = ()) -> None:
    """Time real finds at short lengths, and price those at long ones."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lengths", type=int, nargs="*", default=[38, 40])
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--prices", type=int, nargs="*", default=[44, 48, 50, 54, 56, 62])
    options = parser.parse_args(arguments)
    for length in options.lengths:
        CyclicSpec(length=length, method="local").plan().warm_up()
        ours = mean(seconds_to_find(length, seed) for seed in range(options.seeds))
        what = f"mean time to a find at length {length} over {options.seeds} seeds"
        report_ratio(what, ours, estimated_seconds(length), "--estimate")
    for length in options.prices:
        hours = estimated_seconds(length) / 3600
        print(f"a find at length {length}, by --estimate: {hours:.3g} core-hours", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
