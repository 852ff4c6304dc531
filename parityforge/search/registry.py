"""The families that can be searched."""

from typing import TYPE_CHECKING

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.base.loading import load
from parityforge.search.result import Result

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.plan import Plan
    from parityforge.search.spec import Spec

SPECS = {
    "cyclic": "parityforge.search.cyclic.spec:CyclicSpec",
    "partitioned": "parityforge.search.partitioned.spec:PartitionedSpec",
    "memory": "parityforge.search.memory.spec:MemorySpec",
    "linear": "parityforge.search.linear.spec:LinearSpec",
    "rc": "parityforge.search.rc.spec:RcSpec",
    "partially-stuck": "parityforge.search.partially_stuck.spec:PartiallyStuckSpec",
}

ADDED: "dict[str, type[Spec]]" = {}
"""The users' own searches whose classes this process has defined."""


def add_search(spec: "type[Spec]") -> None:
    """Make a user's search known, in place of an earlier one of theirs with its name."""
    if spec.family in SPECS:
        raise InputError(f"{spec.__name__} needs another family: {spec.family} is built in.")
    ADDED[spec.family] = spec


def search_names() -> list[str]:
    """The families that can be searched now."""
    return [*SPECS, *ADDED]


def spec_class(family: str) -> "type[Spec]":
    """The spec of a family's searches. No name makes it load a plug-in."""
    if family in ADDED:
        return ADDED[family]
    if family not in SPECS:
        names = ", ".join(search_names())
        raise InputError(f"There is no search for {family!r}: choose from {names}.")
    return spec_class_at(SPECS[family])


def address_of(spec: "Spec", plan: "Plan") -> str | bytes:
    """How another process gets a spec's class: ``module:name``, or a user's code itself."""
    return plan.parcel or f"{type(spec).__module__}:{type(spec).__name__}"


def spec_class_at(address: str | bytes) -> "type[Spec]":
    """The inverse of `address_of`."""
    if isinstance(address, bytes):
        found: type[Spec] = load("parityforge.search.candidates.source:unpack")(address)
    else:
        found = load(address)
    return found


def claims_of(run: JsonObject) -> "list[Claim]":
    """The claims of a run's record. One of a search that is not installed, or damaged, has none."""
    try:
        spec = spec_class(run["family"])(**run["spec"])
        return spec._claims(Result(run["space"], bool(run["exhausted"]), run["details"]))
    except (LookupError, TypeError, ValueError):
        return []
