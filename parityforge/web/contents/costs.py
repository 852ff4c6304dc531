"""What a code costs beside the codes that one would otherwise use."""

from functools import lru_cache
from math import comb

from parityforge.analysis.comparison.figures import compare
from parityforge.analysis.comparison.text import comparison_table
from parityforge.base.errors import InputError
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.family import THIS_CODE, Costs
from parityforge.constructions.registry import family
from parityforge.db.entries import Entry, entry_facts

_MOST_LOSSES, _MOST_CHECKS = 300_000, 256
"""A page counts no more than this while its reader waits."""


def costs(entry: Entry) -> Costs:
    """Any code that can be put on disks gets their comparison, and another its family's own."""
    if (array := as_array_code(entry.code)) is not None:
        return _array_costs(array, entry.parameters.get("rack_size"))
    return family(entry.family).costs(entry.code, entry_facts(entry) | entry._shown)


@lru_cache(maxsize=64)
def _array_costs(code: ArrayCode, rack_size: int | None) -> Costs:
    if comb(code.length, code.redundancy) > _MOST_LOSSES or len(code.matrix("H")) > _MOST_CHECKS:
        return Costs([], [], ["It is too large to compare here: use parityforge analyze compare."])
    try:
        comparison = compare(code, rack_size=rack_size)
    except InputError as error:
        return Costs([], [], [str(error)])
    headings, rows = comparison_table(comparison)
    return Costs([THIS_CODE, *headings[2:]], rows, [*comparison["verdicts"], *comparison["notes"]])
