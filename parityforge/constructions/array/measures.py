"""What an array code corrects and what it costs, measured on its matrices."""

import time
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER
from parityforge.algebra.field import BINARY, Field, Matrix
from parityforge.algebra.linear import rank
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.by_matching import MOST_ROWS, forced_fatal, supports_of
from parityforge.checkers.erasure.by_rank import most_countable, profile_by_rank
from parityforge.checkers.erasure.by_structure import surely_fatal
from parityforge.checkers.erasure.over_bytes import profile_over_bytes, with_estimates
from parityforge.checkers.erasure.profile import ErasureProfile
from parityforge.constructions.array.repair_plan import repair_figures
from parityforge.constructions.array.schedule import encoding_schedule
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.array_code import ArrayCode, binary_check
from parityforge.constructions.code import Code

MOST_CELLS = 1 << 17
MOST_CHECKS = 1 << 11
MOST_ENTRIES = 1 << 26

_THOROUGH_SECONDS = 2
_SMALL_WORK = 10**8
"""Up to here binary rank is quick over GF(256) too, and a second kernel is not worth loading."""


class ArrayCosts(NamedTuple):
    """The costs of Cassuto 2008, section 3.2.1."""

    update_cost: Fraction
    """Small writes: the parity cells that change with one data cell, on average."""
    column_update_cost: Fraction
    """Full columns: the other columns that change with one column's data, on average."""
    encode_xors: int
    """The XORs of two cells with which our schedule encodes one array. Over GF(256), each
    cell is first multiplied by its factor."""

    def to_json(self) -> JsonObject:
        """The costs as plain numbers."""
        return {
            "update_cost": float(self.update_cost),
            "column_update_cost": float(self.column_update_cost),
            "encode_xors": self.encode_xors,
        }


def require_size(checks: int, cells: int, field: Field = BINARY) -> None:
    """Refuse an H too large to work with."""
    bits = field.degree
    limits = MOST_CHECKS // bits, MOST_CELLS // bits, MOST_ENTRIES // bits**2
    if checks > limits[0] or cells > limits[1] or checks * cells > limits[2]:
        raise InputError(
            f"An array code may have {limits[0]} checks, {limits[1]} cells and {limits[2]} "
            f"entries in H, and this one has {checks} checks on {cells} cells."
        )


def require_array_code(code: Code) -> ArrayCode:
    """The code as an array, if it has columns that can be lost."""
    if (array := as_array_code(code)) is None:
        is_near = code.family == "reed-solomon"
        advice = f": it is over {code.field}, and disks need GF({BYTE_ORDER})" if is_near else ""
        raise InputError(f"Code {code.id[:12]} is a {code.family} code, not an array code{advice}.")
    if array is not code:
        require_size(array.redundancy, array.length, array.field)
    return array


def is_correctable(code: ArrayCode, lost: Iterable[int]) -> bool:
    """Whether the loss of these columns can be repaired."""
    cells = [column * code.rows + row for column in set(lost) for row in range(code.rows)]
    return rank(code.matrix("H")[:, cells], code.field) == len(cells)


def array_costs(code: Code) -> ArrayCosts:
    """The update and encoding costs of any array code."""
    array = require_array_code(code)
    if array.field.order == 2:
        return ArrayCosts(*update_costs(array), encoding_schedule(array).xors)
    terms = np.count_nonzero(array.parity_equations(), axis=1)
    return ArrayCosts(*update_costs(array), int(terms.sum() - np.count_nonzero(terms)))


def update_costs(code: ArrayCode) -> tuple[Fraction, Fraction]:
    """The first two of `ArrayCosts`, which need no schedule."""
    equations = code.parity_equations()
    data, parity = code.data_cells() // code.rows, code.parity_cells() // code.rows
    holders = np.unique(data)
    reached = sum(
        len(set(parity[equations[:, data == column].any(axis=1)].tolist()) - {column})
        for column in holders.tolist()
    )
    return Fraction(int(np.count_nonzero(equations)), len(data)), Fraction(reached, len(holders))


def erasure_profile(
    code: Code, most_erasures: int | None = None, *, ring: bool = False, estimate: bool = False
) -> ErasureProfile:
    """The exact profile, by default up to as many erasures as the redundancy.

    Sizes with too many patterns are refused. With ``estimate`` they are sampled, over GF(256).

    >>> from parityforge.constructions.rc.published import rc
    >>> profile = erasure_profile(rc(5))
    >>> profile.fatal(3), profile.fatal(4), profile.total(4)
    (0, 155, 1001)
    """
    array = require_array_code(code)
    erasures, is_binary = erasures_to_count(array, most_erasures), array.field == BINARY
    if is_binary:
        _require_counted(erasures, _most_by_rank(array))
    profile = _exact_profile(array, erasures, ring)
    if estimate and not is_binary:
        return with_estimates(profile, array.matrix("H"), erasures)
    _require_counted(erasures, profile.most_counted)
    return profile


def _require_counted(erasures: int, most: int) -> None:
    if erasures > most:
        raise InputError(
            f"This code has too many patterns of {erasures} erasures to try: the limit is {most}."
        )


def _most_by_rank(code: ArrayCode, *work: int) -> int:
    bits = code.field.degree
    return most_countable(code.length, code.rows * bits, len(code.matrix("H")) * bits, *work)


def _exact_profile(
    code: ArrayCode, erasures: int, ring: bool, deadline: float | None = None
) -> ErasureProfile:
    """As far as it can be proven or counted."""
    most = _most_by_rank(code)
    if code.field == BINARY or erasures <= _most_by_rank(code, _SMALL_WORK):
        return profile_by_rank(*binary_check(code), min(erasures, most), ring, deadline)
    return profile_over_bytes(code.matrix("H"), erasures, ring, deadline, most)


def erasures_to_count(code: ArrayCode, asked: int | None) -> int:
    """The size of the largest patterns of a profile."""
    if asked is not None and not 1 <= asked <= code.length:
        raise InputError(f"The number of erasures must be 1 to {code.length}, not {asked}.")
    return asked or max(1, code.redundancy)


def figures_of_zeros(check: Matrix, fatal: int) -> JsonObject:
    """The losses of r disks that the zeros of this H make fatal, and whether no others are."""
    forced = forced_fatal(supports_of(check), len(check))
    return {"forced_fatal": forced, "maximally_recoverable": fatal == forced}


def measure(
    code: ArrayCode, time_limit: float | None, profile: ErasureProfile | None = None
) -> JsonObject:
    """The catalog's parameters. What the time or size limit leaves uncounted is left out.

    ``profile`` is the code's exact one, if the caller has made it.
    """
    deadline = None if time_limit is None else time.monotonic() + time_limit
    (check, bits), redundancy = binary_check(code), code.redundancy
    profile = profile or _exact_profile(code, redundancy, False, deadline)
    parameters: JsonObject = {
        "length": code.length,
        "rows": code.rows,
        "redundancy": redundancy,
        "dimension": (check.shape[1] - len(check)) // code.field.degree,
    }
    if first := next((count for count in profile.counts if count.fatal), None):
        parameters |= {"distance": first.erasures, "mds": False}
        parameters["fatal_example"] = list(first.witness or ())
    elif profile.most_erasures == redundancy:
        parameters |= {"distance": redundancy + 1, "mds": len(check) == redundancy * bits}
    else:
        parameters |= _uncounted_distance(code, profile.most_erasures + 1)
    if 0 < redundancy == profile.most_erasures:
        parameters |= {
            "patterns": profile.total(redundancy),
            "fatal": profile.fatal(redundancy),
            "fatal_clustered": profile.fatal(redundancy, clustered=True),
            "correctable": float(profile.correctable(redundancy)),
        }
        if code.field.order == BYTE_ORDER and redundancy <= MOST_ROWS:
            parameters |= figures_of_zeros(code.matrix("H"), parameters["fatal"])
    is_hurried = deadline is not None and time.monotonic() + _THOROUGH_SECONDS > deadline
    figures = repair_figures(code, parameters.get("fatal"), hurried=is_hurried)
    parameters |= {name: reads for name, reads in figures.items() if reads}
    # The XORs are left out: they belong to our scheduler, and these figures to the code for ever.
    update_cost, column_update_cost = map(float, update_costs(code))
    return parameters | {"update_cost": update_cost, "column_update_cost": column_update_cost}


def _uncounted_distance(code: ArrayCode, lower: int) -> JsonObject:
    """Bounds, unless the zeros of H show a fatal loss of the first size that was not counted."""
    example = surely_fatal(code.matrix("H")) if code.field != BINARY else None
    if example is None or len(example) > code.redundancy:
        return {"distance": {"lower": lower, "upper": code.redundancy + 1}}
    distance = lower if len(example) == lower else {"lower": lower, "upper": len(example)}
    return {"distance": distance, "mds": False, "fatal_example": example}
