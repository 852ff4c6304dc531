"""`search linear` beside Brouwer's table, in seeded cells.

    python -m benchmarks.linear [--seed S] [--cells 40] [--seconds 60] [--field 2]

Each cell gets so many seconds of processor time on one core, compiling apart. Its code is then
checked on its full matrices, outside that time, and the distance printed is the checked one.
"""

import argparse
import random
import time
from contextlib import suppress

from parityforge import LinearSpec, minimum_distance
from parityforge.algebra.field import Field
from parityforge.base.threads import one_core
from parityforge.constructions.linear.brouwer import tabulated
from parityforge.search.plan import Stopped
from parityforge.search.quasi_twisted.search import warm_up

SIZES = {2: ((24, 128), (6, 32)), 3: ((16, 80), (4, 16)), 4: ((16, 64), (4, 12))}
"""By field, the ranges of the length and of the dimension."""


def seeded_cells(order: int, seed: int, count: int) -> list[tuple[int, int]]:
    """Distinct lengths and dimensions, with at least one check symbol."""
    draw, cells = random.Random(seed), set()
    while len(cells) < count:
        length, dimension = (draw.randint(*limits) for limits in SIZES[order])
        if dimension < length:
            cells.add((length, dimension))
    return sorted(cells)


def search(spec: LinearSpec, seconds: float) -> tuple[int, float]:
    """The checked distance of the best code, and the processor seconds of the search."""
    start = time.process_time()

    def pulse() -> None:
        if time.process_time() - start > seconds:
            raise Stopped

    plan = spec.plan()
    tally = plan.new_tally()
    with one_core(), suppress(Stopped):
        plan.prepare(pulse)
        for unit in plan.units():
            if plan.is_settled(tally):
                break
            if plan.wants(tally, unit.task) and (result := plan.work(unit.task, pulse).result):
                plan.absorb(tally, result)
    spent = time.process_time() - start
    [code] = plan.harvest(tally)
    assert (code.length, code.dimension) == (spec.length, spec.dimension)
    return minimum_distance(code.matrix("G"), spec.field).lower, spent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cells", type=int, default=40)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--field", type=int, default=2, choices=SIZES)
    asked = parser.parse_args()
    for order in {asked.field, 3}:
        warm_up(Field.of(order))
    gaps = []
    print("    n   k  found  table  seconds")
    for length, dimension in seeded_cells(asked.field, asked.seed, asked.cells):
        spec = LinearSpec(length=length, dimension=dimension, field=asked.field)
        distance, spent = search(spec, asked.seconds)
        known = tabulated(length, dimension, asked.field).lower
        gaps.append(known - distance)
        remark = f"  {gaps[-1]} below" if gaps[-1] > 0 else ""
        print(f"{length:5}{dimension:4}{distance:7}{known:7}{spent:9.1f}{remark}", flush=True)
    reached = sum(gap <= 0 for gap in gaps)
    print(f"{reached} of {len(gaps)} reach the table's distance; the widest gap is {max(gaps)}.")
    distance, spent = search(LinearSpec(length=30, dimension=15, field=3), asked.seconds)
    print(f"The ternary search reaches [30,15,{distance}] in {spent:.1f} s.")


if __name__ == "__main__":
    main()
