"""An integer program over the columns of H stacked on G0.

One variable counts the cells with each column (h, g). H and G0 must be orthogonal, any d1 - 1 of
the h independent, and any d0 - 1 of the g. So C itself has distance d1: the model is of pure codes.
"""

from collections.abc import Iterator
from math import prod

import numpy as np

from parityforge.algebra.field import Field
from parityforge.algebra.space import Numbers, Space
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Demand, Shape
from parityforge.search.partitioned.assembly import assemble
from parityforge.search.plan import Pulse
from parityforge.search.solvers import Program, Solver

_MAX_COLUMNS = 2**14
_MAX_SUBSPACES = 2**14
LIMIT = "q^(n - k) may be at most 2^14, and so may the subspaces that each distance constrains"


def reaches(shape: Shape, demand: Demand) -> bool:
    """Whether the program of this shape is small enough."""
    q = demand.order

    def subspaces(whole: int, size: int) -> int:
        ratios = [(q ** (whole - step) - 1, q ** (step + 1) - 1) for step in range(size)]
        return int(prod(top for top, _ in ratios) // prod(bottom for _, bottom in ratios))

    sides = ((shape.redundancy, demand.d1), (shape.masking, demand.d0))
    return q ** (shape.length - shape.dimension) <= _MAX_COLUMNS and all(
        subspaces(rows, size) <= _MAX_SUBSPACES for rows, d in sides for size in range(d - 1)
    )


def solve(
    shape: Shape, demand: Demand, solver: Solver, effort: float, seed: int, pulse: Pulse
) -> tuple[PartitionedCode | None, bool]:
    """A code if one was found, and whether it is proven that there is none."""
    field, program = Field.of(demand.order), Program()
    top, bottom = Space(field, shape.redundancy), Space(field, shape.masking)
    pairs = Space(field, shape.redundancy + shape.masking)
    columns = pairs.digits(np.append(0, pairs.points()))
    h, g = columns[:, : top.dimension], columns[:, top.dimension :]
    usable = (h.any(axis=1) | (demand.d1 == 1)) & (g.any(axis=1) | (demand.d0 == 1))
    h, g = h[usable], g[usable]

    most = 1 if max(demand.d1, demand.d0) > 2 else shape.length
    cells = [program.variable(upper=most) for _ in h]
    program.require(cells, shape.length, shape.length)
    _require_distance(program, top, top.numbers(h), demand.d1, shape.length, pulse)
    _require_distance(program, bottom, bottom.numbers(g), demand.d0, shape.length, pulse)
    p = field.characteristic
    products = field.multiply(h[:, :, None], g[:, None, :]).reshape(len(cells), -1).astype(np.int64)
    for entries in products.T:
        for digits in (entries // p**place % p for place in range(field.degree)):
            carries = program.variable(upper=shape.length * (p - 1) // p)
            terms = {cell: int(digits[cell]) for cell in np.flatnonzero(digits).tolist()}
            program.require(terms | {carries: -p}, 0, 0)

    solution = program.solve(solver, effort, seed, pulse)
    if not solution.values:
        return None, solution.status == "infeasible"
    chosen = np.repeat(cells, solution.values[: len(cells)])
    return assemble(h[chosen].T, g[chosen].T, shape.dimension, field), False


def _require_distance(
    program: Program, space: Space, vectors: Numbers, distance: int, length: int, pulse: Pulse
) -> None:
    """No subspace of dimension below ``distance`` - 1 holds more cells than its dimension.

    The matrix has full rank, so after a change of basis it holds each unit vector.
    """
    points, counts = space.multiples(vectors).min(axis=-1), {}
    for point in space.points().tolist():
        counts[point] = program.variable(int(point in space.units), 1 if distance > 2 else length)
        terms = dict.fromkeys(np.flatnonzero(points == point).tolist(), 1)
        program.require(terms | {counts[point]: -1}, 0, 0)
    for size, members in _subspaces(space, distance - 2, pulse):
        program.require([counts[point] for point in members if point in counts], upper=size)


def _subspaces(space: Space, largest: int, pulse: Pulse) -> Iterator[tuple[int, list[int]]]:
    """Each subspace of dimension 2 to ``largest``, with its vectors.

    Each comes once, from the basis whose every vector is the least one outside the span before it.
    """
    points = space.points()
    level = [(np.zeros(1, dtype=np.int64), 0)]
    for size in range(1, largest + 1):
        grown = []
        for members, last in level:
            pulse()
            later = points[points > last]
            fresh = space.add(space.multiples(later)[:, :, None], members)
            for index in np.flatnonzero(fresh.min(axis=(1, 2)) == later):
                grown.append((np.append(members, fresh[index]), int(later[index])))
        level = grown
        if size > 1:
            yield from ((size, members.tolist()) for members, _ in level)
