"""The families that can be searched."""

from typing import TYPE_CHECKING

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.base.loading import load
from parityforge.search.result import Result

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.spec import Spec

SPECS = {
    "cyclic": "parityforge.search.cyclic.spec:CyclicSpec",
    "partitioned": "parityforge.search.partitioned.spec:PartitionedSpec",
    "memory": "parityforge.search.memory.spec:MemorySpec",
    "linear": "parityforge.search.linear.spec:LinearSpec",
    "rc": "parityforge.search.rc.spec:RcSpec",
    "partially-stuck": "parityforge.search.partially_stuck.spec:PartiallyStuckSpec",
}


def spec_class(family: str) -> "type[Spec]":
    """The spec of a family's searches."""
    if family not in SPECS:
        raise InputError(f"There is no search for {family!r}: choose from {', '.join(SPECS)}.")
    found: type[Spec] = load(SPECS[family])
    return found


def claims_of(run: JsonObject) -> "list[Claim]":
    """The claims of a run's record. One of a search that is not installed, or damaged, has none."""
    try:
        spec = spec_class(run["family"])(**run["spec"])
        return spec._claims(Result(run["space"], bool(run["exhausted"]), run["details"]))
    except (LookupError, TypeError, ValueError):
        return []
