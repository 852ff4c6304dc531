"""The records that ship with the package: what its searches found, and published constructions.

The file has a JSON object on each line. A line with a ``spec`` is a run, and the codes after it are
that run's; a code with an ``origin`` of its own belongs to no run. No search ever reads the file.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files

from sqlalchemy import Connection, insert, select, update

from parityforge.base.command_line import search_origin
from parityforge.base.content import JsonObject
from parityforge.base.errors import CheckError
from parityforge.claims.claim import Proof, Proofs
from parityforge.db.audit import Fault, recheck
from parityforge.db.catalog import Catalog, store_of
from parityforge.db.claims import BUNDLED, store_claims
from parityforge.db.entries import (
    CHECK_SECONDS,
    Checked,
    Entry,
    entry_facts,
    numbers_in,
    store_code,
    with_proofs,
)
from parityforge.db.evidence import store_mark
from parityforge.db.runs import run_row
from parityforge.db.schema import findings, runs
from parityforge.search.registry import claims_of

_RUN_COLUMNS = (
    *("family", "spec", "version", "space", "ending", "exhausted", "summary", "details"),
    *("uuid", "units_done", "time_budget"),
)
_NO_PROGRESS = {"plan_version": "", "roots_drawn": 0, "share_done": 0.0, "tally": {}, "digest": ""}
_NO_OWNER = {"owner": None, "heartbeat": 0.0, "queued": False, "cancel_requested": False}


def import_bundled(
    catalog: Catalog,
    *,
    time_limit: float | None = CHECK_SECONDS,
    progress: Callable[[int, int], None] | None = None,
) -> list[Entry]:
    """Check the bundled codes again and keep them, with their runs. Safe to repeat."""
    groups = _read()
    done, total = 0, sum(len(entries) for _, entries in groups)
    ids: dict[str, None] = {}
    for run, entries in groups:
        batch = [_checked(entry, time_limit) for entry in entries]
        with store_of(catalog).writing() as connection:
            numbers = [store_code(connection, checked) for checked in batch]
            if run is not None:
                _store_run(connection, run, numbers)
        ids |= dict.fromkeys(entry.id for entry in entries)
        done += len(entries)
        if progress is not None:
            progress(done, total)
    return [catalog.get(code_id) for code_id in ids]


@cache
def bundled_groups() -> list[tuple[JsonObject | None, list[Entry]]]:
    """Each bundled run with its codes, best first, to look things up. Nothing is checked again."""
    groups = _read()
    for entry in (entry for _, entries in groups for entry in entries):
        if "promise" in entry.definition:  # A line's parameters are only its numbers.
            entry.parameters["promise"] = entry.definition["promise"]
    return groups


@cache
def bundled_runs() -> dict[str, tuple[JsonObject, list[Entry]]]:
    """The same runs with their codes, by uuid."""
    return {run["uuid"]: (run, entries) for run, entries in bundled_groups() if run}


@cache
def bundled_claims() -> list[Proof]:
    """What those runs claim."""
    lines = bundled_runs().items()
    return [Proof(claim, uuid) for uuid, (run, _) in lines for claim in claims_of(run)]


@cache
def bundled_proofs() -> Proofs:
    """The same claims, indexed by their bounds."""
    return Proofs(bundled_claims())


@cache
def bundled_codes() -> dict[str, Entry]:
    """The bundled codes by id, each with what the bundled runs prove of it."""
    entries: dict[str, Entry] = {}
    finders: dict[str, set[str]] = defaultdict(set)
    for run, group in bundled_groups():
        for entry in group:
            entries[entry.id] = entry
            finders[entry.id].update([run["uuid"]] if run else [])
    proofs = bundled_proofs()
    return {
        code: with_proofs(entry, proofs.met_by(entry_facts(entry), finders[code]))
        for code, entry in entries.items()
    }


@lru_cache(maxsize=64)
def checked_record(code_id: str) -> Entry | None:
    """The bundled code with just this id, checked again but stored nowhere."""
    if (entry := bundled_codes().get(code_id)) is None:
        return None
    parameters = _checked(entry, CHECK_SECONDS).parameters
    return with_proofs(replace(entry, parameters=parameters), entry._proofs)


def run_record(catalog: Catalog, number: int) -> JsonObject:
    """The line of a finished run."""
    with store_of(catalog).reading() as connection:
        row = run_row(connection, number)._asdict()
    times = {"started": round(row["started"]), "seconds": round(row["seconds"], 1)}
    return {name: row[name] for name in _RUN_COLUMNS} | times


def code_record(entry: Entry, *, with_origin: bool = False) -> JsonObject:
    """The line of a code. Its numbers are claims, which the import checks."""
    claims = {name: entry.parameters[name] for name, _, _ in numbers_in(entry.parameters)}
    record = {"id": entry.id, "field": entry.field_order, "polynomial": entry.polynomial}
    record |= {"parameters": claims, "definition": entry.definition}
    if with_origin:
        record |= {"family": entry.family, "name": entry.name, "origin": entry.origin}
    return record


def _read() -> list[tuple[JsonObject | None, list[Entry]]]:
    text = files("parityforge").joinpath("records.jsonl").read_text(encoding="utf-8")
    return list(_groups([json.loads(line) for line in text.splitlines()]))


def _groups(records: Sequence[JsonObject]) -> Iterator[tuple[JsonObject | None, list[Entry]]]:
    starts = [place for place, line in enumerate(records) if "spec" in line or "origin" in line]
    for start, end in zip(starts, [*starts[1:], len(records)], strict=True):
        head = records[start]
        if "spec" in head:
            origin = search_origin(head["family"], head["spec"]) | {"version": head["version"]}
            common = {"family": head["family"], "name": "", "origin": origin}
            yield head, [_entry(common | line) for line in records[start + 1 : end]]
        else:
            yield None, [_entry(head)]


def _entry(record: JsonObject) -> Entry:
    fields = {name: value for name, value in record.items() if name != "field"}
    return Entry(**fields, field_order=record["field"], note="")


def _checked(entry: Entry, time_limit: float | None) -> Checked:
    result = recheck(entry, time_limit)
    if isinstance(result, Fault):
        raise CheckError(f"The bundled code {entry.id} fails. {result.reason}", result.witness)
    return result


def _store_run(connection: Connection, run: JsonObject, codes: Sequence[int]) -> None:
    """A run that was loaded before takes the present wording, and any new mark of its evidence."""
    known = connection.scalar(select(runs.c.number).where(runs.c.uuid == run["uuid"]))
    if known is not None:
        wording = {"space": run["space"], "summary": run["summary"]}
        connection.execute(update(runs).where(runs.c.number == known), wording)
        if mark := run["details"].get("evidence"):
            store_mark(connection, known, mark)
        return
    state = {"source": BUNDLED, "state": "finished", "error": ""}
    number = connection.execute(insert(runs), run | state | _NO_PROGRESS | _NO_OWNER).lastrowid
    store_claims(connection, number, claims_of(run))
    for code in codes:
        link = {"run": number, "code": code, "provisional": False, "rank": []}
        connection.execute(insert(findings), link)
