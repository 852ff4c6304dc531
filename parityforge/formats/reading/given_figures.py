"""The figures of a partitioned code's matrices, for a user who has given them.

`check` reports them only for a code with a promise. Any other has the same parameters in every
basis of G0 and every order of its cells.
"""

from dataclasses import replace

from parityforge.base.content import is_bounds
from parityforge.constructions.code import Code, Verdict
from parityforge.constructions.linear.figures import count_ones
from parityforge.constructions.partitioned.code import PartitionedCode


def with_given_figures(code: Code, verdict: Verdict) -> Verdict:
    """The verdict, and for a valid binary partitioned code its ones and runs too."""
    if not (isinstance(code, PartitionedCode) and code.field.order == 2 and verdict.valid):
        return verdict
    parameters, figures = verdict.parameters, count_ones(code.matrix("H"), code.matrix("G0"))
    if "promise" not in parameters and not is_bounds(d1 := parameters["d1"]):
        figures |= code._figures().runs((d1 - 1) // 2)
    return replace(verdict, parameters=parameters | figures)
