"""How a word compares with the classical codes of its size. No search reads this.

Brouwer's table is old, so a code that passes it is never said to beat a published one.
"""

from collections.abc import Iterator

from parityforge.base.content import is_bounds, proven
from parityforge.base.wording import counted
from parityforge.claims.judge import Remark
from parityforge.claims.question import Facts
from parityforge.constructions.linear.brouwer import Tabulated, shortest_known, tabulated

_LOOK_FURTHER = (
    "That table dates from 2006, so this need not be new: compare it with codetables.de."
)
_LEAST_COMPARED = 5
"""Below this distance the bounds settle the length of nearly every word."""


def beside_classical(facts: Facts) -> Iterator[Remark]:
    """With only errors, or only stuck cells, a word is a classical code or the dual of one."""
    lesser, distance = sorted((facts["d1"], facts["d0"]))
    length, dimension, order = facts["length"], facts["dimension"], facts["field"]
    is_plain = lesser == 1 and facts["corrected_run"] <= facts["correct"]
    if is_plain and (order, facts["d1"]) == (2, 4) and (remark := _sec_ded(length, dimension)):
        yield Remark(remark)
    bounds = tabulated(length, dimension, order)
    if bounds and "distance" in facts:
        own = facts["distance"]
        yield Remark(beside_table(bounds, proven(own), own["upper"] if is_bounds(own) else own))
        if own != distance or distance > bounds.lower:
            return
    is_compared = is_plain and distance >= _LEAST_COMPARED and not facts["is_unsettled"]
    if is_compared and (known := shortest_known(dimension, distance, order)):
        yield Remark(_beside_shortest(length - known, distance))


def beside_table(bounds: Tabulated, least: int, most: int | None) -> str:
    """Where a code stands whose distance is proven to lie from ``least`` to ``most``.

    >>> beside_table(Tabulated(15, 17), 14, 14)
    "Brouwer's table has distance 15 at this size, and rules out more than 17."
    """
    if least > bounds.lower:
        return f"Its distance passes the {bounds.lower} in Brouwer's table. {_LOOK_FURTHER}"
    if least == bounds.upper:
        return "Its distance equals the best in Brouwer's table."
    if least == bounds.lower:
        relation = "equals" if most == least else "is at least"
        return (
            f"Its distance {relation} the best known in Brouwer's table, "
            f"which rules out more than {bounds.upper}."
        )
    limit = (
        "which is optimal"
        if bounds.lower == bounds.upper
        else f"and rules out more than {bounds.upper}"
    )
    return f"Brouwer's table has distance {bounds.lower} at this size, {limit}."


def _beside_shortest(excess: int, distance: int) -> str:
    best = f"the best code of distance {distance} in Brouwer's table."
    if not excess:
        return f"It is as short as {best}"
    cells = counted(abs(excess), "cell")
    if excess > 0:
        return f"It is {cells} longer than {best}"
    return f"It is {cells} shorter than {best} {_LOOK_FURTHER}"


def _sec_ded(length: int, dimension: int) -> str:
    """The known codes of this size, if it has the fewest check bits.

    With r check bits, Panchenko's code has 5 * 2^(r - 4) cells, and so serves no longer word.

    >>> _sec_ded(64, 57)
    'It is the extended Hamming code, the only one of its size.'
    """
    longest = 2 ** (length - dimension - 1)
    if length == longest:
        return "It is the extended Hamming code, the only one of its size."
    if 2 * length <= longest:
        return ""
    if 8 * length <= 5 * longest and length - dimension > 5:
        return "The usual codes of this size are Hsiao's, and for low miscorrection Panchenko's."
    return "The usual codes of this size are Hsiao's."
