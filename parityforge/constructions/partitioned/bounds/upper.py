"""Upper bounds on partitioned codes.

The dual of C0 is an [n, n - l, d0] code. The words of C that vanish on an information set of C0
form an [n - l, k, d1] code. The bounds rest on these two, so they hold also when d1 exceeds the
distance of C. Only the bound of Heegard's section V does not, and no proof here relies on it.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from parityforge.constructions.linear.bounds import MOST_SPARE, least_redundancy, sphere_symbols
from parityforge.constructions.partitioned.bounds.linear_program import MAX_LP_LENGTH, is_infeasible
from parityforge.constructions.partitioned.shape import Demand, Shape


class Bound(NamedTuple):
    """The best that any code can do, the simplest bound that shows it, and every bound's value."""

    value: int
    name: str
    values: dict[str, int]


def meets_singleton(shape: Shape, demand: Demand) -> bool:
    """Whether l >= d0 - 1 and r >= d1 - 1."""
    return shape.masking >= demand.d0 - 1 and shape.redundancy >= demand.d1 - 1


def meets_hamming(shape: Shape, demand: Demand) -> bool:
    """Whether both l and r meet `least_redundancy`."""
    # With l = d0 - 1 the code C0 is MDS, so none of its words is lighter than d1.
    whole = demand.pure or shape.masking == demand.d0 - 1
    cells = shape.length if whole else shape.length - shape.masking
    return (
        meets_singleton(shape, demand)
        and shape.masking >= least_redundancy(shape.length, demand.d0, demand.order)
        and shape.redundancy >= least_redundancy(cells, demand.d1, demand.order)
    )


def meets_linear_program(shape: Shape, demand: Demand) -> bool:
    """Whether no bound here rules the shape out."""
    return meets_hamming(shape, demand) and not is_infeasible(shape, demand)


def open_shapes(length: int, dimension: int, demand: Demand) -> list[Shape]:
    """The ways to split n - k into l and r that the Hamming and Singleton bounds allow."""
    shapes = (Shape(length, dimension, masking) for masking in range(length - dimension + 1))
    return [shape for shape in shapes if meets_hamming(shape, demand)]


@lru_cache(maxsize=2**14)
def has_room(length: int, dimension: int, demand: Demand) -> bool:
    """False only if the Hamming and Singleton bounds rule out every shape. It is always quick."""
    if length - dimension > MOST_SPARE:
        return True
    if length < dimension:
        return False
    splits = range(least_redundancy(length, demand.d0, demand.order), length - dimension + 1)
    return any(meets_hamming(Shape(length, dimension, masking), demand) for masking in splits)


def ruled_out_by(length: int, demand: Demand) -> str | None:
    """The name of a bound that leaves no room for even one message symbol, if there is one."""
    if demand.d1 + demand.d0 - 1 > length:
        return "Singleton"
    if length > MAX_LP_LENGTH:
        return None
    bound = dimension_bound(length, demand)
    return None if bound.value else bound.name


def dimension_bound(length: int, demand: Demand) -> Bound:
    """No code of this length has a larger dimension. Zero means that there is no code.

    >>> dimension_bound(15, Demand(2, d1=3, d0=3))[:2]
    (7, 'Hamming')
    """
    spare = _least_spare(lambda symbols: (length, length - symbols), demand)
    return _best({name: max(0, length - symbols) for name, symbols in spare.items()}, spare)


def length_bound(dimension: int, demand: Demand) -> Bound:
    """No code of this dimension is shorter.

    >>> length_bound(10, Demand(2, d1=3, d0=3)).values["section V"]
    17
    """
    spare = _least_spare(lambda symbols: (dimension + symbols, dimension), demand)
    return _best({name: dimension + symbols for name, symbols in spare.items()}, spare)


def _best(values: dict[str, int], spare: dict[str, int]) -> Bound:
    proven = [name for name in values if name != "section V"]
    value = values[max(proven, key=spare.__getitem__)]
    return Bound(value, next(name for name in proven if values[name] == value), values)


def _least_spare(size: Callable[[int], tuple[int, int]], demand: Demand) -> dict[str, int]:
    """For each bound, the least n - k that it allows; ``size`` gives the n and k of each n - k."""

    def first(start: int, allows: Callable[[int, int], bool]) -> int:
        return next(s for s in count(start) if size(s)[1] < 1 or allows(*size(s)))

    def section_five(length: int, dimension: int) -> bool:
        return all(
            length - dimension >= one - 1 + sphere_symbols(length, (other - 1) // 2, demand.order)
            for one, other in ((demand.d0, demand.d1), (demand.d1, demand.d0))
        )

    def program(length: int, dimension: int) -> bool:
        shapes = open_shapes(length, dimension, demand)
        return any(not is_infeasible(shape, demand) for shape in shapes)

    singleton = demand.d1 + demand.d0 - 2
    hamming = first(singleton, lambda n, k: bool(open_shapes(n, k, demand)))
    spare = {"Singleton": singleton, "Hamming": hamming, "section V": first(0, section_five)}
    if size(hamming)[0] <= MAX_LP_LENGTH:
        spare["linear programming"] = first(hamming, program)
    return spare
