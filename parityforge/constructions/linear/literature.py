"""How a binary word compares with the classical codes of its size. No search reads this."""

from collections.abc import Iterator

from parityforge.base.wording import counted
from parityforge.claims.judge import Remark
from parityforge.claims.question import Facts

_BROUWER = {16: (26, 30, 35), 32: (43, 49, 56), 64: (77, 83, 91), 128: (143, 150, 159)}
"""Brouwer's tables, as GUAVA has them: by dimension, the shortest known binary linear codes of
distance 5, 7 and 9. Each even distance takes one more cell."""


def beside_classical(facts: Facts) -> Iterator[Remark]:
    """With only errors, or only stuck cells, a word is a classical code or the dual of one."""
    lesser, distance = sorted((facts["d1"], facts["d0"]))
    if facts["field"] != 2 or lesser > 1 or facts["corrected_run"] > facts["correct"]:
        return
    if facts["d1"] == 4 and (remark := _sec_ded(facts["length"], facts["dimension"])):
        yield Remark(remark)
    if 5 <= distance <= 10 and facts["dimension"] in _BROUWER:
        known = _BROUWER[facts["dimension"]][(distance - 5) // 2] + 1 - distance % 2
        excess = facts["length"] - known
        cells = f"{counted(abs(excess), 'cell')} {'longer' if excess > 0 else 'shorter'} than"
        relation = cells if excess else "as short as"
        yield Remark(f"It is {relation} the best code in Brouwer's tables.", excess < 0)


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
