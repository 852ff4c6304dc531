"""A complete search of one shape, including the codes whose d1 exceeds the distance of C.

Put an information set of C0 first, so that G0 = [I A]. The words of C that are zero there form a
code K of dimension k and distance at least d1, with check matrix [P I]. The tree chooses the k
columns of P, then the l rows of A. A word (x, xA + c) of C lies outside C0 when c in K is not
zero, and the words of the dual of C0 are (-Ay, y): so both distances are tested row by row.

Cells may be permuted and scaled. So columns and rows ascend, each is its least multiple, and
no exchange of two rows of P may give a smaller P.
"""

from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.elements import tables_of
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import null_space, product
from parityforge.algebra.reach import add_column, drop_column, empty_reach
from parityforge.algebra.space import Numbers, Space
from parityforge.constructions.linear.bounds import least_redundancy
from parityforge.constructions.partitioned.code import PartitionedCode
from parityforge.constructions.partitioned.shape import Demand, Shape
from parityforge.search.plan import Pulse

_MAX_ROWS = 2**20
LIMIT = "q^(n - l) may be at most 2^20"

WORK_PER_UNIT = 10**7
_WORK_PER_NODE = 2000


def reaches(shape: Shape, demand: Demand) -> bool:
    """Whether the tables of this shape are small enough."""
    return bool(demand.order ** (shape.length - shape.masking) <= _MAX_ROWS)


def search(
    shape: Shape, demand: Demand, branch: list[int], pulse: Pulse
) -> tuple[PartitionedCode | None, list[list[int]]]:
    """Search a branch for a while. Return a code, or else the branches that are left.

    A branch is a path of choices, and then the least choice to try after them. The root is [0].
    """
    tree = _Tree(shape, demand)
    node = tree.root()
    for choice in branch[:-1]:
        node = tree.child(node, choice)
    choices, work = tree.choices(node), 0
    stack = [(node, choices[choices >= branch[-1]])]
    while stack and work < WORK_PER_UNIT:
        pulse()
        parent, choices = stack.pop()
        if len(choices):
            node = tree.child(parent, int(choices[0]))
            if len(node.path) == shape.dimension + shape.masking:
                return tree.code(node.path), []
            stack += [(parent, choices[1:]), (node, tree.choices(node))]
            work += _WORK_PER_NODE + len(node.table) // 8 + len(node.candidates) * len(node.sums)
    return None, [[*node.path, int(left[0])] for node, left in reversed(stack) if len(left)]


class _Node(NamedTuple):
    path: tuple[int, ...]
    candidates: Numbers
    """The next choices that keep d1."""
    table: NDArray[np.uint8]
    """While P grows, the tree's one table of the fewest columns of [P I] that give each vector.
    After that, the distance of each vector from the non-zero words of K."""
    sums: Numbers
    """A row (xA, the weight of x) for each x lighter than d1 - 1."""


class _Tree:
    def __init__(self, shape: Shape, demand: Demand) -> None:
        self.shape, self.demand, self.field = shape, demand, Field.of(demand.order)
        self.columns = Space(self.field, shape.redundancy)
        self.rows = Space(self.field, shape.dimension + shape.redundancy)
        self._reach = empty_reach(self.field, shape.redundancy, demand.d1 - 1, self.rows.dimension)
        self._entered = 0

    def root(self) -> _Node:
        for place, unit in enumerate(self.columns.units.tolist()):
            self._enter(place, unit)
        return self._column_node((), np.append(0, self.columns.points()))

    def _enter(self, place: int, column: int) -> None:
        """Put a column of [I P] in the table, in place of those from ``place`` on."""
        for count in range(self._entered, place, -1):
            drop_column(self._reach, count)
        add_column(self._reach, place, column, tables_of(self.field))
        self._entered = place + 1

    def child(self, node: _Node, choice: int) -> _Node:
        """Nodes must be made in depth-first order, since they share the table of columns."""
        path, later = (*node.path, choice), node.candidates[node.candidates >= choice]
        if len(path) < self.shape.dimension:
            self._enter(self.columns.dimension + len(node.path), choice)
            return self._column_node(path, later)
        if len(path) == self.shape.dimension:
            everything, zero = np.append(0, self.rows.points()), np.zeros((1, 2), dtype=np.int64)
            table = self._distances_from_words(path)
            return self._row_node(_Node(path, everything, table, zero[:0]), zero)
        light = node.sums[node.sums[:, 1] < self.demand.d1 - 2]
        vectors = self.rows.add(light[:, :1], self.rows.multiples(choice))
        fresh = np.stack(np.broadcast_arrays(vectors, light[:, 1:] + 1), axis=-1).reshape(-1, 2)
        return self._row_node(_Node(path, later, node.table, node.sums), fresh)

    def _column_node(self, path: tuple[int, ...], candidates: Numbers) -> _Node:
        table = self._reach.fewest
        kept = candidates[table[candidates] >= self.demand.d1 - 1]
        return _Node(path, kept, table, np.zeros((1, 2), dtype=np.int64))

    def _row_node(self, node: _Node, fresh: Numbers) -> _Node:
        kept = node.candidates
        for vector, weight in fresh:
            kept = kept[node.table[self.rows.add(kept, vector)] >= self.demand.d1 - 1 - weight]
        return _Node(node.path, kept, node.table, np.vstack([node.sums, fresh]))

    def _inner_check(self, path: tuple[int, ...]) -> Matrix:
        """[P I]."""
        return self.columns.digits([*path[: self.shape.dimension], *self.columns.units]).T

    def _distances_from_words(self, path: tuple[int, ...]) -> NDArray[np.uint8]:
        words = np.zeros(1, dtype=np.int64)
        for row in self.rows.numbers(null_space(self._inner_check(path), self.field)):
            words = np.append(words, self.rows.add(words[:, None], self.rows.multiples(row)))
        table = np.full(self.rows.size, 254, dtype=np.uint8)
        table[words[1:]] = 0
        for unit in self.rows.units:
            lines = table.reshape(-1, self.field.order, unit)
            table = np.minimum(lines, lines.min(axis=1, keepdims=True) + np.uint8(1)).ravel()
        return table

    def choices(self, node: _Node) -> Numbers:
        """The candidates that may also lead to d0."""
        dimension = self.shape.dimension
        if len(node.path) <= dimension and not self._is_least(node.path):
            return node.candidates[:0]
        if len(node.path) < dimension or not len(node.candidates):
            return node.candidates
        chosen = self.rows.digits(node.path[dimension:])
        left = self.shape.masking - len(chosen)
        digits = self._splitting(self.rows.digits(node.candidates), chosen, left - 1)
        light, weights = self._light_vectors
        weights = weights + np.count_nonzero(product(chosen, light, self.field), axis=0)
        if (weights + left < self.demand.d0).any():
            return node.candidates[:0]
        urgent = light[:, weights + left == self.demand.d0]
        for start in range(0, urgent.shape[1], 32):
            digits = digits[product(digits, urgent[:, start : start + 32], self.field).all(axis=1)]
        return self.rows.numbers(digits)

    def _is_least(self, path: tuple[int, ...]) -> bool:
        """Whether no exchange of two rows makes P smaller. If it does, it does for all longer P."""
        digits = self.columns.digits(path)
        for pair in combinations(range(self.columns.dimension), 2):
            image = digits.copy()
            image[:, pair] = digits[:, pair[::-1]]
            if tuple(np.sort(self.columns.multiples(self.columns.numbers(image)).min(-1))) < path:
                return False
        return True

    def _splitting(self, digits: Matrix, chosen: Matrix, left: int) -> Matrix:
        """The rows that leave no more equal columns in A than ``left`` rows can tell apart.

        Equal columns, with the unit columns of those rows, are checked by ``left`` + 1 rows only.
        """
        most = 1
        while most < self.rows.dimension and (
            least_redundancy(most + 1 + left, self.demand.d0, self.field.order) <= left + 1
        ):
            most += 1
        classes: dict[bytes, list[int]] = {}
        for place, column in enumerate(chosen.T):
            classes.setdefault(column.tobytes(), []).append(place)
        for places in classes.values():
            if len(places) > most:
                entries = np.sort(digits[:, places], axis=1)
                digits = digits[(entries[:, most:] != entries[:, :-most]).all(axis=1)]
        return digits

    @cached_property
    def _light_vectors(self) -> tuple[Matrix, Numbers]:
        """The vectors y lighter than d0, as columns, and their weights."""
        digits = self.rows.digits(self.rows.points())
        weights = np.count_nonzero(digits, axis=1)
        return digits[weights < self.demand.d0].T, weights[weights < self.demand.d0]

    def code(self, path: tuple[int, ...]) -> PartitionedCode:
        size = self.shape.masking
        inner = null_space(self._inner_check(path), self.field)
        message = np.pad(inner, ((0, 0), (size, 0)))
        rows = self.rows.digits(path[self.shape.dimension :])
        masking = np.hstack([np.eye(size, dtype=self.field.dtype), rows])
        return PartitionedCode.from_generators(message, masking, self.field).systematic()
