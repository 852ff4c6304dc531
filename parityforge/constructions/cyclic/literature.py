"""The lengths at which cyclic codes are in print."""

from collections.abc import Iterator
from functools import cache

from parityforge.algebra.integers import is_prime, multiplicative_order
from parityforge.base.errors import CheckError
from parityforge.constructions.cyclic.kappa import kappa2
from parityforge.constructions.cyclic.published import PIKE_SOURCE, pike
from parityforge.constructions.table import Published

_LONGEST_LISTED = 64
_MOST_PARITIES = 4
_SOURCE = "Cassuto 2008, Table 4.1"
_PAST_ITS_THEOREM = (
    "Cassuto 2008, section 4.4, at primes that its condition leaves out, checked here"
)


@cache
def published_codes() -> tuple[Published, ...]:
    """The codes of Cassuto 2008's constructions up to length 64, and Pike's."""
    primes = filter(is_prime, range(3, _LONGEST_LISTED + 2))
    members = (member for prime in primes for member in _members(prime))
    listed = (m for m in members if m.facts["redundancy"] < m.facts["length"] <= _LONGEST_LISTED)
    return *listed, _published("Pike", pike().length, 2, 1, PIKE_SOURCE)


def _members(prime: int) -> Iterator[Published]:
    """The kappa codes of one prime.

    The thesis asks that 2 be primitive modulo p. That is neither necessary nor sufficient for
    kappa2 to be MDS, so each of those is checked.
    """
    yield _published(f"kappa1({prime})", prime - 1, 2, 1, _SOURCE)
    yield _published(f"kappa3({prime})", 2 * (prime - 1), 2, 2, _SOURCE)
    source = _SOURCE if multiplicative_order(2, prime) == prime - 1 else _PAST_ITS_THEOREM
    for redundancy in range(3, _MOST_PARITIES + 1):
        if (prime - 1) % redundancy == 0 and redundancy < prime - 1:
            try:
                kappa2(prime, redundancy)
            except CheckError:
                continue
            yield _published(f"kappa2({prime})", prime - 1, redundancy, 1, source)


def _published(name: str, length: int, redundancy: int, period: int, source: str) -> Published:
    facts = {"length": length, "redundancy": redundancy, "period": period, "parity_cells": 1}
    return Published(facts, source, name)
