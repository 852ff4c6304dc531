"""Seeded chains that choose two coefficients of one column at a time, and anneal the order.

A layout is the columns of H in physical order, each as a row. A parity's column has one non-zero
entry. So has that of a data disk that feeds one parity, and the two can stand in for each other.
"""

from dataclasses import dataclass
from functools import cached_property
from math import comb, sqrt

import numpy as np

from parityforge.algebra.byte_field import byte_field
from parityforge.algebra.field import Matrix
from parityforge.base.content import JsonObject
from parityforge.constructions.rc.byte_code import ByteRcCode
from parityforge.search.plan import Pulse, steady
from parityforge.search.rc.chains import Leg
from parityforge.search.rc.order import light_order
from parityforge.search.rc.over_bytes.plane import weights_of_points
from parityforge.search.rc.over_bytes.spans import Count, count_fatal, fatal_lines
from parityforge.search.rc.over_bytes.starts import first_columns
from parityforge.search.rc.over_bytes.zeros import Feeds, forced_by

_SWEEPS = (20, 40, 80, 160, 320, 640)
"""How often the first chains, and then all later ones, choose each data column again."""
_WORK_PER_LEG = 10**8
_WORK_OF_PLANE = 50_000
"""In sets of r - 1 columns, of about 10 nanoseconds each."""
_HOTTEST, _COLDEST = 0.088, 0.055
"""The heat, over the standard deviation of the weights of a column's choices."""
_MOST_PRESSURE = 31
_ORDERINGS, _LAST_ORDERINGS = 3, 20


@dataclass(frozen=True)
class ByteSpace:
    """The codes over GF(256) whose H has a given pattern of zeros."""

    feeds: Feeds
    redundancy: int
    parity_positions: tuple[int, ...] | None

    @property
    def length(self) -> int:
        """The columns of the array."""
        return len(self.feeds) + self.redundancy

    @property
    def correctable(self) -> int:
        """Every loss of so many columns must be correctable."""
        return min(len(self.feeds[0]), self.redundancy - 1)

    @cached_property
    def forced(self) -> int:
        """The fatal patterns of a maximally recoverable code."""
        return forced_by(self.feeds, self.redundancy)

    def arrange(self, data: Matrix) -> Matrix:
        """Some layout of these data columns, with the parities where they must be."""
        places = self.parity_positions or tuple(range(len(data), self.length))
        return ByteRcCode(data.tolist(), places).matrix("H").T.copy()

    def is_parity(self, layout: Matrix) -> Matrix:
        """For each place, whether it holds a parity."""
        units = np.flatnonzero(np.count_nonzero(layout, axis=1) == 1)
        _, first = np.unique(layout[units].argmax(axis=1), return_index=True)
        return np.isin(np.arange(self.length), self.parity_positions or units[first])

    def code(self, layout: Matrix) -> ByteRcCode:
        """The code of a layout, with its parities renamed in the order of their positions.

        Each data column is scaled to begin with 1, which makes an LRC's local parities plain XORs.
        """
        is_parity = self.is_parity(layout)
        field, data = byte_field(), layout[~is_parity]
        firsts = data[np.arange(len(data)), (data != 0).argmax(axis=1)]
        data = field.multiply(data, field.invert(firsts)[:, None])[
            :, layout[is_parity].argmax(axis=1)
        ]
        return ByteRcCode(data.tolist(), np.flatnonzero(is_parity).tolist())


def run_leg(space: ByteSpace, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
    """Go on with the chain ``task["chain"]`` from its checkpoint, or begin it.

    While some fatal pattern is clustered in the best order found, such patterns weigh ever more.
    """
    chain, done, pressure = task["chain"], task.get("steps", 0), task.get("pressure", 0)
    generator = np.random.default_rng([seed, chain, done])
    total = _SWEEPS[min(chain, len(_SWEEPS) - 1)] * len(space.feeds)
    sets = comb(space.length - 1, space.redundancy - 1)
    end = min(total, done + 1 + _WORK_PER_LEG // (_WORK_OF_PLANE + sets))
    if done:
        layout = np.array(task["layout"], dtype=np.uint8)
    else:
        by_algebra = chain % 2 == 0
        data = first_columns(space.feeds, space.redundancy, generator, by_algebra, pulse)
        layout = space.arrange(data)
    best: JsonObject | None = None
    is_new = not done
    while done < end:
        places = generator.permutation(np.flatnonzero(~space.is_parity(layout)))
        for place in places[: 0 if is_new else end - done]:
            pulse()
            heat = sqrt(sets / 256) * (_HOTTEST + (_COLDEST - _HOTTEST) * done / total)
            _choose_again(space, layout, int(place), pressure, heat, generator)
            done += 1
        (layout, count), is_new = _ordered(space, layout, generator, pulse), False
        met: JsonObject = {"merit": [count.clustered, count.fatal], "layout": layout.tolist()}
        if count.fatal == space.forced:
            return Leg(met, None)
        if not count.broken and (best is None or met["merit"] < best["merit"]):
            best = met
        pressure = min(_MOST_PRESSURE, 2 * pressure + 1) if count.clustered else pressure // 2
    rest = {"chain": chain, "steps": done, "pressure": pressure, "layout": layout.tolist()}
    return Leg(best, rest if done < total else None)


def _choose_again(
    space: ByteSpace,
    layout: Matrix,
    place: int,
    pressure: int,
    heat: float,
    generator: np.random.Generator,
) -> None:
    """Draw two coefficients, each pair with a chance of exp(-weight / heat)."""
    first, second = generator.permutation(np.flatnonzero(layout[place]))[:2].tolist()
    lines = fatal_lines(layout, place, (first, second), space.correctable, pressure)
    weights = weights_of_points(lines)[1:, 1:].ravel()
    near = np.flatnonzero(weights <= weights.min() + int(12 * heat))
    drawn = near[(weights[near] - heat * generator.gumbel(size=len(near))).argmin()]
    layout[place, [second, first]] = 1 + np.array(divmod(drawn, 255))


def _ordered(
    space: ByteSpace, layout: Matrix, generator: np.random.Generator, pulse: Pulse
) -> tuple[Matrix, Count]:
    """The columns reordered to have no more fatal clustered patterns, and perhaps fewer.

    It tries more orders once the code is maximally recoverable, as only the order is then left.
    """
    count = count_fatal(layout, space.correctable)
    for _ in range(_LAST_ORDERINGS if count.fatal == space.forced else _ORDERINGS):
        if count.clustered:
            pulse()
            kinds = space.is_parity(layout) & (space.parity_positions is not None)
            order = light_order(count.pairs, kinds, int(generator.integers(2**30)))
            after = count_fatal(layout[order], space.correctable)
            if after.clustered <= count.clustered:
                layout, count = layout[order], after
    return layout, count


def warm_up_chains() -> None:
    """Compile the kernels, which are the same for every space."""
    space, generator = ByteSpace([(0, 1)], 3, None), np.random.default_rng(0)
    layout = space.arrange(np.array([[1, 1, 0]]))
    _choose_again(space, layout, 0, 1, 1.0, generator)
    _ordered(space, layout, generator, steady)
