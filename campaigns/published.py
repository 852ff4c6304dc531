"""The published constructions that ship beside the searches' results, for comparison."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from parityforge.constructions.cyclic.published import PIKE_SOURCE
from parityforge.constructions.partitioned.heegard import published_rows

_PRIMES = (5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47)
_KAPPA2 = [(p, 3) for p in (13, 19, 31, 37, 43, 61)] + [(p, 4) for p in (29, 37, 53, 61)]


class Published(NamedTuple):
    """The arguments of ``parityforge construct``, and where the construction is printed."""

    family: str
    name: str
    arguments: dict[str, Any]
    source: str


def published() -> Iterator[Published]:
    """Those of about the sizes that the campaigns search."""
    for prime in _PRIMES:
        yield Published("cyclic", "kappa1", {"prime": prime}, "Cassuto 2008, section 4.4")
    for prime, redundancy in _KAPPA2:
        arguments = {"prime": prime, "redundancy": redundancy}
        yield Published("cyclic", "kappa2", arguments, "Cassuto 2008, section 4.4")
    yield Published("cyclic", "pike", {}, PIKE_SOURCE)
    for prime in _PRIMES[:6]:
        yield Published("cyclic", "kappa3", {"prime": prime}, "Cassuto 2008, section 4.5")
        yield Published("rc", "evenodd", {"prime": prime}, "Cassuto 2008, section 3.3.2")
    for prime in (5, 11, 13, 19):  # The thesis asks that 2 be primitive.
        yield Published("rc", "rc", {"prime": prime}, "Cassuto 2008, section 3.4")
    for row in published_rows():
        if row.length <= 63:
            arguments = {"length": row.length, "d1": row.d1, "d0": row.d0, "field": row.order}
            yield Published("partitioned", "partitioned-bch", arguments, row.source)
