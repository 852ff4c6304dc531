"""The cost of an exhaustive search, from random slices through its tree."""

import statistics
import time
from math import sqrt
from random import Random

from parityforge.base.errors import InputError
from parityforge.search.cyclic.fastest_tree import tree_of
from parityforge.search.cyclic.shape import Shape
from parityforge.search.cyclic.tree import Branch, Tree
from parityforge.search.plan import Estimate, Pulse

_SECONDS = 3.0
_FEWEST_SAMPLES, _MOST_SAMPLES = 4, 1000
_NODES_PER_SAMPLE = 300
_TIMED_STEPS = 500_000
_MOST_DIGITS = 250


def estimate_tree(shape: Shape, pulse: Pulse, budget: float = _SECONDS) -> Estimate:
    """The processor time for the whole tree of a shape, from a few seconds of samples."""
    if shape.digits() > _MOST_DIGITS:
        raise InputError(f"There are over 10^{_MOST_DIGITS} such arrays, too many to estimate.")
    tree, chance = tree_of(shape), Random(0)
    tree.warm_up()
    samples: list[float] = []
    seconds, steps = 0.0, 0
    deadline = time.thread_time() + budget
    while len(samples) < _FEWEST_SAMPLES or (
        time.thread_time() < deadline and len(samples) < _MOST_SAMPLES
    ):
        size, node = sample_steps(tree, chance, pulse)
        samples.append(size)
        began = time.thread_time()
        steps += tree.advance(Branch([*node, 0]), _TIMED_STEPS).steps
        seconds += time.thread_time() - began
    mean = statistics.fmean(samples) or 1.0
    error = statistics.stdev(size / mean for size in samples) / sqrt(len(samples))
    return Estimate(mean * seconds / max(1, steps) / 3600, error, len(samples))


def sample_steps(tree: Tree, chance: Random, pulse: Pulse) -> tuple[float, list[int]]:
    """An unbiased guess at the steps in the whole tree, and one of the deepest nodes that it met.

    A few nodes of each level are drawn from all the children of those above, and each stands for
    ``weight`` others. One node a level would be Knuth's estimate, which a lopsided tree defeats.
    """
    width = max(1, _NODES_PER_SAMPLE // tree.height)
    nodes: list[list[int]] = [[]]
    weight, total = 1.0, 0.0
    for _ in range(tree.height - 1):
        children = []
        for node in nodes:
            choices, steps = tree.children(node, pulse)
            children += [(node, choice) for choice in choices]
            total += weight * steps
        if not children:
            return total, nodes[0]
        nodes = [[*node, c] for node, c in chance.sample(children, min(width, len(children)))]
        weight *= len(children) / len(nodes)
    for node in nodes:
        rest: Branch | None = Branch.below(node)
        while rest is not None:
            pulse()
            _, rest, steps = tree.advance(rest)
            total += weight * steps
    return total, nodes[0]
