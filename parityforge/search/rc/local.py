"""Seeded chains of tabu walks, with the order annealed between one walk and the next."""

import numpy as np

from parityforge.base.content import JsonObject
from parityforge.constructions.rc.published import rc
from parityforge.search.plan import Pulse, steady
from parityforge.search.rc.chains import Leg
from parityforge.search.rc.groups import even_groups
from parityforge.search.rc.minors import score_of
from parityforge.search.rc.order import improve_order
from parityforge.search.rc.space import Integers, Score, Space
from parityforge.search.rc.tabu import Temper, walk

WALKS_PER_CHAIN = 24

_STEPS_PER_WALK = 100
_WORK_PER_LEG = 2 * 10**8
_TEMPERS = ((4, 4), (2, 8), (16, 4), (1, 6), (8, 8), (32, 6))
"""The pressure and the tenure of each chain in turn: no one pair is best at every size."""
_MOST_SEVERITY = 1 << 12


def run_leg(space: Space, seed: int, task: JsonObject, pulse: Pulse) -> Leg[Integers]:
    """Go on with the chain ``task["chain"]`` from its checkpoint, or begin it."""
    chain, done, severity = task["chain"], task.get("walks", 0), task.get("severity", 0)
    generator = np.random.default_rng([seed, chain, done])

    def ordered(layout: Integers) -> Integers:
        pulse()
        return improve_order(space, layout, int(generator.integers(2**30)))

    layout = np.array(task["layout"]) if done else _random_layout(space, generator)
    steps = min(_STEPS_PER_WALK, 1 + _WORK_PER_LEG // space.work_per_step)
    walks = min(WALKS_PER_CHAIN - done, 1 + _WORK_PER_LEG // (steps * space.work_per_step))
    met: list[tuple[Score, Integers]] = []
    for _ in range(walks):
        temper = Temper(*_TEMPERS[chain % len(_TEMPERS)], severity)
        walked = walk(space, ordered(layout), steps, temper, int(generator.integers(2**30)), pulse)
        leanest, layout = ordered(walked.leanest), walked.last
        met += [(walked.score, walked.best), (score_of(space, leanest), leanest)]
        if not walked.score.admissible:
            severity = min(_MOST_SEVERITY, 16 + 2 * severity)
    score, best = min(met, key=lambda pair: pair[0])
    if not (done or score.admissible) and (thesis := _thesis_layout(space)) is not None:
        # Where divisors of zero abound, few layouts are admissible: go on from one that is.
        best = layout = ordered(thesis)
        score, severity = score_of(space, best), _MOST_SEVERITY
    rest = {"chain": chain, "walks": done + walks, "severity": severity, "layout": layout.tolist()}
    return Leg(best if score.admissible else None, rest if done + walks < WALKS_PER_CHAIN else None)


def _random_layout(space: Space, generator: np.random.Generator) -> Integers:
    """Groups of even size, which have the fewest patterns that no exponents can save."""
    sizes = even_groups(space.data_columns, space.constituents, space.least_group)
    groups = np.array(
        [g for turn in range(sizes[0]) for g, size in enumerate(sizes) if turn < size]
    )
    within = generator.integers(space.per_support, size=space.data_columns)
    return space.arrange(space.numbers.start + groups * space.per_support + within)


def _thesis_layout(space: Space) -> Integers | None:
    """The RC code's columns, if the space has room for them."""
    shape = space.redundancy, space.parities_per_column
    if shape != (4, 3) or space.constituents < 2 or space.data_columns > 2 * space.prime:
        return None
    columns = rc(space.prime, data_columns=space.data_columns).data_columns
    layout = space.arrange([space.number((c[1], c[2], c[0], c[3])) for c in columns])
    return layout if score_of(space, layout).admissible else None


def warm_up_walks(space: Space) -> None:
    """Compile the kernels, which are the same for all spaces whose elements fit the same word."""
    tiny = Space(3 if space.prime < 32 else 37, 1, 3, 2, 3, None, 1)
    walk(tiny, improve_order(tiny, tiny.arrange([3]), 0), 1, Temper(1, 1, 1), 0, steady)
