"""Seeded chains that choose the coefficients for a demand. A layout is H, as a list of rows."""

from collections.abc import Iterator
from math import comb, sqrt
from typing import NamedTuple

import numpy as np

from parityforge.algebra.field import Matrix
from parityforge.base.content import JsonObject
from parityforge.checkers.erasure.by_racks import work_to_check
from parityforge.search.plan import Pulse
from parityforge.search.rc.chains import Leg, Merit
from parityforge.search.rc.over_bytes.spans import Weights
from parityforge.search.rc.topology import starts
from parityforge.search.rc.topology.moves import fatal_at
from parityforge.search.rc.topology.space import Space

_SWEEPS = (10, 20, 40, 80, 160)
"""How often the first chains, and then all later ones, choose each column again on average."""
_WORK_PER_LEG, _WORK_OF_PLANE, _WORK_OF_RACKS = 10**7, 10**4, 500
"""In sets of columns, of about 100 nanoseconds each."""
_FEW_SETS = 2 * 10**5
_HOTTEST, _COLDEST = 0.12, 0.04
"""The heat, over the standard deviation of the weights of a column's choices."""
_MOST_REDRAWS, _WORK_OF_REDRAWS = 2000, 2 * 10**9
_UNCOUNTED = 2**62
"""More than any count, so that of two codes the one that is proven further is the better."""


class Score(NamedTuple):
    """Of one H. The least is the best."""

    is_unfit: bool
    """Whether it misses the demand, or gives no code."""
    fatal_racks: int
    merit: Merit
    """The fatal losses of 1, 2, ... disks as far as they were counted, and then `_UNCOUNTED`."""

    @property
    def counts(self) -> list[int]:
        """The merit without its last entry."""
        return self.merit[:-1]


def run_leg(space: Space, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
    """Go on with the chain ``task["chain"]`` from its checkpoint, or begin it.

    A column is chosen the more often, the more losses it was last seen to make fatal.
    """
    chain, done, length = task["chain"], task.get("steps", 0), space.length
    generator = np.random.default_rng([seed, chain, done])
    if done:
        check, blame = np.array(task["layout"], dtype=np.uint8), np.array(task["blame"])
        score = _score(space, check)
    else:
        drawn = list(_starts(space, chain, generator, pulse))
        score, check = min(drawn, key=lambda start: start[0])
        blame = np.array([len(disk) ** 4 or 1 for disk in space.groups.disks], dtype=float)
    total = _SWEEPS[min(chain, len(_SWEEPS) - 1)] * length
    best, work = (score, check.copy()), 0
    while done < total and work < _WORK_PER_LEG and (sizes := _sizes_to_weigh(space, score)):
        each = _WORK_OF_PLANE + sum(comb(length - 1, size - 1) for size in sizes)
        if space.demand.racks:
            each += space.demand.losses(length) + _WORK_OF_RACKS * space.demand.rack_loss_count(
                length
            )
        for _ in range(min(length // 2, _WORK_PER_LEG // each) + 1):
            pulse()
            disk = int(generator.choice(length, p=blame / blame.sum()))
            heat = _HOTTEST + (_COLDEST - _HOTTEST) * min(1, done / total)
            blame[disk] = 0.1 + _choose_again(space, check, disk, sizes, heat, generator)
            done, work = done + 1, work + each
        if (score := _score(space, check)) < best[0]:
            best = score, check.copy()
    found = None if best[0].is_unfit else {"merit": best[0].merit, "layout": best[1].tolist()}
    rest = {"chain": chain, "steps": done, "layout": check.tolist(), "blame": blame.tolist()}
    return Leg(found, rest if done < total and _sizes_to_weigh(space, score) else None)


def open_size(space: Space, counts: list[int]) -> int | None:
    """The first size that has more fatal losses than the zeros force, if moves can lower that."""
    pairs = enumerate(zip(counts, space.groups.forced, strict=False), start=1)
    size = next((size for size, (fatal, forced) in pairs if fatal > forced), None)
    return size if size and space.can_steer(size) and not space.is_wide else None


def _score(space: Space, check: Matrix, survived: int = 0) -> Score:
    counts, least = space.counts(check, survived), space.demand.disks
    survived = next((size for size, fatal in enumerate(counts) if fatal), len(counts))
    fatal_racks = space.fatal_racks(check, survived)[0]
    is_unfit = survived < least or fatal_racks > 0 or space.parities(check) is None
    return Score(is_unfit, fatal_racks, [*counts, _UNCOUNTED])


def _starts(
    space: Space, chain: int, generator: np.random.Generator, pulse: Pulse
) -> Iterator[tuple[Score, Matrix]]:
    """Every other chain has plain random points alone, from which annealing may go further."""
    groups, by_algebra = space.groups, chain % 2 == 0 or space.is_wide
    if by_algebra and (size := starts.coset_size(groups)):
        check = starts.on_cosets(groups, size, generator)
        yield _score(space, check, starts.structural_losses(groups)), check
    if by_algebra and space.can_count(min(groups.redundancy, groups.global_rows + 2)):
        pulse()
        if (in_subfield := starts.in_subfield(groups, generator)) is not None:
            yield _score(space, in_subfield), in_subfield
            if groups.global_rows == 3 and space.can_steer(5) and max(map(len, groups.disks)) > 1:
                check = _with_shared_disks_fitted(space, in_subfield, pulse)
                yield _score(space, check), check
    survived = groups.global_rows + min(1, groups.count)
    check = _on_fitting_points(space, survived, generator, pulse)
    yield _score(space, check, survived), check


def _with_shared_disks_fitted(space: Space, given: Matrix, pulse: Pulse) -> Matrix:
    """With three global rows, try (1, 1, 0, a, b) for each shared disk of points in a subfield.

    For the best a and b, no loss of it and two disks of each of its groups is then fatal. That
    leaves a third as many fatal losses as the best of other columns.
    """
    check = given.copy()
    for disk, membership in enumerate(space.groups.disks):
        if len(membership) > 1:
            pulse()
            check[list(membership), disk], check[-3, disk] = 1, 0
            weights = fatal_at(check, disk, (len(check) - 1, len(check) - 2), [((), 5)])
            check[-2:, disk] = divmod(weights.argmin(), 256)
    return check


def _on_fitting_points(
    space: Space, survived: int, generator: np.random.Generator, pulse: Pulse
) -> Matrix:
    """In a wide space, give another point to a disk of a fatal loss of racks, until none is."""
    points = starts.random_points(generator)
    check = starts.on_points(space.groups, points)
    if not (space.is_wide and space.demand.racks):
        return check
    fatal, disks = space.fatal_racks(check, survived)
    work = work_to_check(space.length, len(check), space.demand)
    for _ in range(min(_MOST_REDRAWS, _WORK_OF_REDRAWS // work)):
        if not fatal:
            break
        pulse()
        pair, moved = [generator.choice(disks), generator.integers(len(points))], points.copy()
        moved[pair] = points[pair[::-1]]
        tried = starts.on_points(space.groups, moved)
        if (after := space.fatal_racks(tried, survived))[0] <= fatal:
            points, check, (fatal, disks) = moved, tried, after
    return check


def _sizes_to_weigh(space: Space, score: Score) -> list[int]:
    """The last size that is at its limit, the one to lower, and a further one to break ties.

    A smaller loss that became fatal would show among those of the first.
    """
    size = open_size(space, score.counts)
    if size is None and score.fatal_racks and not space.is_wide:
        size = max(s for s in range(1, len(score.counts) + 1) if space.can_steer(s))
    if size is None:
        return []
    is_cheap = size < space.groups.redundancy and comb(space.length - 1, size) <= _FEW_SETS
    return [max(1, size - 1), size, size + 1][: 3 if is_cheap else 2]


def _choose_again(
    space: Space,
    check: Matrix,
    disk: int,
    sizes: list[int],
    heat: float,
    generator: np.random.Generator,
) -> int:
    """Draw two of the disk's coefficients. Return the losses that they leave fatal."""
    groups, demand = space.groups, space.demand
    membership = groups.disks[disk]
    rows = [*membership, *range(groups.count, groups.redundancy)]
    if len(rows) < 2:
        return 0
    free = generator.permutation(rows)[:2].tolist()

    def weights(size: int) -> Weights:
        return fatal_at(check, disk, free, [((), size)])

    allowed = np.ones((256, 256), dtype=np.bool_)
    if membership:  # The disk must stay in its home group.
        allowed[:, 0], allowed[0] = free[0] != membership[0], free[1] != membership[0]
        allowed[0, 0] = membership[0] not in free
    choices, left = np.flatnonzero(allowed), 0
    strict = [weights(sizes[0])]
    if demand.racks:
        losses = ((lost, demand.disks) for lost in demand.rack_losses(space.length))
        strict.insert(0, fatal_at(check, disk, free, losses))
    for table in strict:
        values = table.take(choices)
        choices, left = choices[values == values.min()], left + int(values.min())
    values = weights(sizes[1]).take(choices)
    energy = values - heat * sqrt(values.mean()) * generator.gumbel(size=len(values))
    is_drawn = values == values[energy.argmin()]
    choices, left = choices[is_drawn], left + int(values[is_drawn][0])
    if len(sizes) > 2 and len(choices) > 1:
        values = weights(sizes[2]).take(choices)
        choices = choices[values == values.min()]
    check[free[::-1], disk] = divmod(generator.choice(choices), 256)
    return left
