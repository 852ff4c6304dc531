"""What a word costs beside the codes that one would otherwise use, computed for its own size."""

from functools import lru_cache
from itertools import count

import numpy as np

from parityforge.algebra.cosets import closure
from parityforge.base.content import JsonObject
from parityforge.claims.question import Facts
from parityforge.constructions.code import Code
from parityforge.constructions.family import THIS_CODE, Costs
from parityforge.constructions.figure import share_text
from parityforge.constructions.linear.bounds import MOST_SPARE
from parityforge.constructions.linear.columns import lightest, matrix_of, units
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.fault_bounds import least_checks
from parityforge.constructions.linear.figures import Figures, count_ones
from parityforge.constructions.linear.questions import Protection, Room
from parityforge.constructions.linear.wording import (
    errors_text,
    own_errors_text,
    own_model,
    weight_text,
)

_MOST_CELLS = 1100
"""A page counts the miscorrection of no longer word while its reader waits."""

_STRICTLY = "miscorrected with STRICT = 1"

_Column = dict[str, object]


def word_costs(code: Code, facts: Facts, has_room: Room) -> Costs:
    """Beside Hsiao's, Hamming's or a shortened BCH code, and the bound."""
    data, order, distance, stuck = facts["dimension"], facts["field"], facts["d1"], facts["d0"] - 1
    if not data:
        return Costs([], [], ["This code holds no data."])
    own = _column(own_errors_text(facts), facts["length"], data, stuck)
    columns = {THIS_CODE: own | (_figures(facts | _counted(code, facts)) if order == 2 else {})}
    notes, is_small = [], facts["length"] - data <= MOST_SPARE
    if order == 2 and distance in (3, 4):
        name = "Hsiao" if distance == 4 else "Hamming"
        columns[name] = _lightest_code(data, distance)
        notes.append(
            f"The {name} code is computed here, with the lightest columns and level rows. "
            "Other such columns may miscorrect a little more or less."
        )
    elif order == 2 and distance > 4 and is_small:
        columns["Shortened BCH"] = _usual_column(distance, data + _bch_checks(data, distance), data)
    if is_small:
        protection = Protection(order, distance, stuck + 1)
        least = next(length for length in count(data) if has_room(length, data, protection))
        if model := own_model(facts):
            least = next(n for n in count(least) if n - data >= least_checks(model, n))
        columns["Bound"] = {"cells": f"at least {least}", "spare cells": f"at least {least - data}"}
        kind = "by counting the syndromes" if model else "Hamming's and Singleton's"
        notes.append(f"The bound is {kind}, for linear codes. It may be out of reach.")
    labels = dict.fromkeys(label for column in columns.values() for label in column)
    if all(c.get(_STRICTLY) in (None, c.get("miscorrected")) for c in columns.values()):
        labels.pop(_STRICTLY, None)
    if not stuck:
        del labels["stuck cells masked"]
    rows = [
        [label, *(str(column.get(label, "")) for column in columns.values())] for label in labels
    ]
    return Costs(list(columns), rows, notes)


def _column(errors: str, length: int, data: int, stuck: int) -> _Column:
    sizes = {"cells": length, "spare cells": length - data}
    return {"errors": errors or "none", "stuck cells masked": stuck, **sizes}


def _usual_column(distance: int, length: int, data: int) -> _Column:
    return _column(errors_text(*DecodingPromise.usual(distance)), length, data, 0)


def _figures(known: JsonObject) -> _Column:
    names = {"ones in H": "ones", "heaviest row": "heaviest_row", "ones in G0": "masking_ones"}
    column: _Column = {label: known[name] for label, name in names.items() if name in known}
    if (share := known.get("miscorrection")) is None:
        return column | {"miscorrected": "not counted"}
    errors = weight_text(known["miscorrection_weight"])
    default = known.get("default_miscorrection")
    column["miscorrected"] = (
        "not counted" if default is None else f"{share_text(default)} of {errors}"
    )
    return column | {_STRICTLY: f"{share_text(share)} of {errors}"}


def _counted(code: Code, facts: Facts) -> JsonObject:
    """The figures of the matrices as they are exported, if the catalog does not hold them."""
    if "ones" in facts or "promise" in facts:
        return {}
    check, masks = code.matrix("H"), "G0" in code.matrix_names
    masking = code.matrix("G0") if masks else check[:0]
    if "miscorrection" in facts or facts["is_unsettled"] or facts["length"] > _MOST_CELLS:
        return count_ones(check, masking)
    return _measured(code._figures(), facts["d1"])  # type: ignore[attr-defined]


def _measured(figures: Figures, distance: int) -> JsonObject:
    shares = figures.shares(DecodingPromise.usual(distance).model, distance)
    return count_ones(figures.check, figures.masking) | shares


@lru_cache(maxsize=64)
def _lightest_code(data: int, distance: int) -> _Column:
    """Hsiao's code at distance 4, and Hamming's at 3, with the fewest check bits."""
    rows, chosen = next((r, found) for r in count(2) if (found := lightest(data, r, distance)))
    check = matrix_of(chosen + units(rows), rows)
    generator = np.hstack([np.eye(data, dtype=check.dtype), check[:, :data].T])
    figures = _figures(
        _measured(Figures(generator, check, check[:0], data + np.arange(rows)), distance)
    )
    return _usual_column(distance, data + rows, data) | figures


def _bch_checks(data: int, distance: int) -> int:
    """The check bits of the shortest primitive narrow-sense BCH code that holds the data.

    >>> _bch_checks(64, 5), _bch_checks(64, 6), _bch_checks(7, 5), _bch_checks(8, 5)
    (14, 15, 8, 10)
    """
    zeros = range(1, 2 * ((distance - 1) // 2) + 1)
    lengths = (2**degree - 1 for degree in count(distance.bit_length() - 1))
    sizes = ((length, len(closure(zeros, length, 2))) for length in lengths)
    return next(checks for length, checks in sizes if length - checks >= data) + 1 - distance % 2
