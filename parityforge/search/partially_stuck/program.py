"""H0 and H as an integer program, for t <= 1 and u0 <= 2.

There the columns need only differ, so a code is a set of columns of H0 stacked on H: one 0/1
variable for each pair (g, h). The last cell is the one with g = 0.
"""

import numpy as np

from parityforge.algebra.field import BINARY, Field
from parityforge.algebra.space import Space
from parityforge.search.partially_stuck.goal import Goal, Target
from parityforge.search.partially_stuck.walks import Finding
from parityforge.search.plan import Pulse
from parityforge.search.solvers import Program, Solver


def solve(
    goal: Goal, target: Target, solver: Solver, effort: float, seed: int, pulse: Pulse
) -> Finding:
    """Find the matrices, prove that there are none, or give up."""
    field = Field.of(goal.field)
    numbers = np.arange(goal.errors, field.order**target.checks)
    upper, lower = (grid.ravel() for grid in np.meshgrid(np.arange(2**target.masking), numbers))
    space = Space(field, target.checks)
    h0, check = Space(BINARY, target.masking).digits(upper).T, space.digits(lower).T
    program = Program()
    variables = np.array(
        [program.variable(upper=1 if len(h0) + len(check) else goal.length) for _ in upper]
    )
    program.require(variables, goal.length, goal.length)
    if goal.strength:
        for column in range(2**target.masking):
            program.require(variables[upper == column], lower=int(column == 0), upper=1)
    if goal.errors:
        lines = space.multiples(lower).min(axis=1)
        for line in np.unique(lines):
            program.require(variables[lines == line], upper=1)
        # Any two columns are independent, so a change of basis makes the first two unit vectors.
        second = int(goal.strength > 0)
        program.require(variables[(upper == 0) & (lower == 1)], lower=1)
        program.require(variables[(upper == second) & (lower == field.order)], lower=1)

    # Each masking row is a codeword: every digit of its syndrome is a multiple of the prime.
    prime = field.characteristic
    for digits in Space(Field.of(prime), target.checks * field.degree).digits(lower).T:
        for row in [*h0, np.ones_like(digits)]:
            terms = {variable: int(d) for variable, d in enumerate(digits * row) if d}
            program.require(terms | {program.variable(upper=goal.length): -prime}, 0, 0)

    solution = program.solve(solver, effort, seed, pulse)
    if not solution.values:
        return Finding(impossible=target if solution.status == "infeasible" else None)
    chosen = np.repeat(variables, solution.values[: len(variables)])
    cells = chosen[np.argsort(-upper[chosen], kind="stable")]
    return Finding(matrices=(h0[:, cells[:-1]], check[:, cells]))
