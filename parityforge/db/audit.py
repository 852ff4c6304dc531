"""Checking stored codes again, against the checkers and against what was stored about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sqlalchemy import select

from parityforge.base.content import Json, JsonObject, canonical_json, interval, is_bounds
from parityforge.base.errors import CheckError, InputError
from parityforge.constructions.code import Verdict
from parityforge.db.catalog import Catalog, store_of
from parityforge.db.entries import CHECK_SECONDS, Checked, Entry, entry_of
from parityforge.db.schema import codes

_PAGE = 200


@dataclass(frozen=True)
class Fault:
    """A stored code that is not what its record says."""

    id: str
    reason: str
    witness: JsonObject


def verify_entry(entry: Entry, time_limit: float | None = CHECK_SECONDS) -> Verdict:
    """Rebuild a stored code, check it, and hold its stored parameters to the result."""
    try:
        code = entry.code
    except (CheckError, InputError) as error:
        witness = getattr(error, "witness", {"definition": entry.definition})
        return Verdict(False, {}, witness, str(error))
    verdict = code.check(time_limit)
    stored = entry.parameters | {"polynomial": entry.polynomial}
    computed = verdict.parameters | {"polynomial": list(code.field.polynomial)}
    former = computed | code._former_figures(verdict.parameters)
    for name in sorted(stored.keys() & computed.keys()) if verdict.valid else ():
        if not any(_compatible(stored[name], values[name]) for values in (computed, former)):
            witness = {"parameter": name, "stored": stored[name], "computed": computed[name]}
            reason = f"The stored {name} is {stored[name]}, but the code has {computed[name]}."
            return Verdict(False, verdict.parameters, witness, reason)
    return verdict


def recheck(entry: Entry, time_limit: float | None) -> Checked | Fault:
    """A stored code with freshly checked parameters, or what is wrong with it."""
    verdict = verify_entry(entry, time_limit)
    if not verdict.valid:
        return Fault(entry.id, verdict.reason, verdict.witness or {})
    return Checked(entry.code, verdict.parameters, entry.origin, entry.name, entry.note)


def audit_catalog(
    catalog: Catalog,
    *,
    time_limit: float | None = CHECK_SECONDS,
    progress: Callable[[int, int], None] | None = None,
) -> list[Fault]:
    """Check the file and every code in it, changing nothing. Return the codes at fault."""
    with store_of(catalog).reading() as connection:
        finding = connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()
        if finding == "ok" and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            finding = "a record refers to one that is missing"
    if finding != "ok":
        problem = " ".join(str(finding).split())
        raise CheckError(f"The catalog {catalog.path} is damaged: {problem}.", {"file": problem})
    results = (recheck(entry, time_limit) for page in walk(catalog, progress) for entry in page)
    return [result for result in results if isinstance(result, Fault)]


def walk(catalog: Catalog, progress: Callable[[int, int], None] | None) -> Iterator[list[Entry]]:
    """Every code, a page at a time. ``progress`` is told how many are done, and of how many."""
    done, last, total = 0, 0, catalog.count()
    while True:
        page = select(codes).where(codes.c.number > last).order_by(codes.c.number).limit(_PAGE)
        with store_of(catalog).reading() as connection:
            rows = connection.execute(page).all()
        if not rows:
            return
        yield [entry_of(row) for row in rows]
        done, last = done + len(rows), rows[-1].number
        if progress is not None:
            progress(done, total)


def _compatible(stored: Json, computed: Json) -> bool:
    """Equal; or, where a time limit left bounds, not contradictory."""
    if is_bounds(stored) or is_bounds(computed):
        ours, theirs = interval(stored), interval(computed)
        return bool(ours and theirs and max(ours[0], theirs[0]) <= min(ours[1], theirs[1]))
    return canonical_json(stored) == canonical_json(computed)
