"""How a partitioned code compares with Heegard's tables."""

from collections.abc import Iterator

from parityforge.base.wording import comparison_text
from parityforge.claims.judge import Remark
from parityforge.claims.question import Facts
from parityforge.constructions.partitioned.heegard import Row, published_rows
from parityforge.constructions.partitioned.shape import Demand

_KNOWN_HOST = 63, 46, 7
"""A cyclic code that was known, and has more data bits than the BCH code of Heegard's rows."""


def published_row(length: int, demand: Demand) -> Row | None:
    """Heegard's row for exactly these parameters, if there is one."""
    asked = (demand.order, length, demand.d1, demand.d0)
    return next((r for r in published_rows() if (r.order, r.length, r.d1, r.d0) == asked), None)


def beside_heegard(facts: Facts) -> Iterator[Remark]:
    """Beside the row for just these distances, or else a weaker one that the code beats.

    A row stands for the best of all the rows that promise as much.
    """
    size, d1, d0 = (facts["field"], facts["length"]), facts["d1"], facts["d0"]
    rows = [row for row in published_rows() if (row.order, row.length) == size]
    for row in sorted((r for r in rows if r.d1 <= d1 and r.d0 <= d0), key=lambda r: -r.d1 - r.d0):
        best = max(
            (r for r in rows if r.d1 >= row.d1 and r.d0 >= row.d0), key=lambda r: r.dimension
        )
        gain = facts["dimension"] - best.dimension
        if gain > 0 or (row.d1, row.d0) == (d1, d0):
            symbols = "data bits" if facts["field"] == 2 else "data symbols"
            theirs = f"the {best.dimension} of {best.source}"
            yield Remark(f"It holds {comparison_text(gain, symbols)} {theirs}.", gain > 0)
            if gain > 0 and _fits_known_host(facts):
                yield Remark(
                    "A cyclic [{},{},{}] code was known, so only the choice of the masking "
                    "subcode can be new.".format(*_KNOWN_HOST)
                )
            return


def _fits_known_host(facts: Facts) -> bool:
    """Whether C has the parameters of `_KNOWN_HOST`, or of its even-weight subcode."""
    length, dimension, distance = _KNOWN_HOST
    own = facts["field"], facts["length"], facts["dimension"] + facts["masking"], facts["d1"]
    return own in ((2, length, dimension, distance), (2, length, dimension - 1, distance + 1))
