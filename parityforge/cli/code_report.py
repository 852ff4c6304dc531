"""Codes and verdicts as text for a terminal."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from parityforge.base.content import Json, JsonObject, is_bounds
from parityforge.base.errors import CheckError, InputError
from parityforge.base.wording import ID_DIGITS, origin_text, value_text
from parityforge.cli.output import emit, note, one_line, table
from parityforge.formats.writing.listing import LISTINGS, cell_text

if TYPE_CHECKING:
    from parityforge.claims.judge import Assessment
    from parityforge.constructions.code import Verdict
    from parityforge.db.entries import Entry

EMPTY_CATALOG = "The catalog is empty: `parityforge import --bundled` loads the codes that ship."

_WIDEST_VALUE = 200

_COLUMNS: dict[str, Callable[["Entry"], Json]] = {
    "id": lambda entry: entry.id[:ID_DIGITS],
    "title": lambda entry: entry.title,
    "family": lambda entry: entry.family,
    "field": lambda entry: entry.field_order,
    "name": lambda entry: entry.name,
    "note": lambda entry: entry.note,
    "origin": lambda entry: origin_text(entry.origin),
    "command": lambda entry: entry.origin.get("command"),
}
_JUDGED: dict[str, Callable[["Assessment"], str]] = {
    "status": lambda judged: judged.status,
    "objectives": lambda judged: ", ".join(judged.objectives),
    "assessment": lambda judged: judged.text,
}
COLUMN_NAMES = ", ".join([*_COLUMNS, *_JUDGED])


def code_table(
    entries: Sequence["Entry"],
    columns: Sequence[str] = (),
    format: str = "table",
    assessments: Sequence["Assessment"] | None = None,
) -> str:
    """One line for each code. A column is one of `COLUMN_NAMES`, or a parameter.

    Codes that answer a question come with their ``assessments`` for it. CSV is for programs, and
    has bare values. In the other formats a status names its objective.
    """
    from parityforge.constructions.registry import is_listed

    shown = (entry._shown if columns else entry.parameters for entry in entries)
    parameters = dict.fromkeys(name for own in shown for name in own)
    usual = ["id", "family", "title", "status"]
    if any(entry.name for entry in entries):
        usual.append("name")
    names = [name.strip().replace("-", "_") for name in columns] or usual
    known = [*_COLUMNS, *_JUDGED, *parameters]
    if entries and (unknown := [n for n in names if n not in known and not is_listed(n)]):
        raise InputError(
            f"These codes have no column {unknown[0]!r}: they have {', '.join(known)}."
        )

    def cell(place: int, name: str) -> Json:
        entry = entries[place]
        if name in _JUDGED:
            judged = assessments[place] if assessments else entry.assessment
            return judged.label if name == "status" and format != "csv" else _JUDGED[name](judged)
        if name in _COLUMNS:
            return _COLUMNS[name](entry)
        value = entry._shown.get(name)
        is_read = format == "table" and value is not None
        return _parameter_text(entry.family, name, entry._shown) if is_read else value

    rows = [[cell(place, name) for name in names] for place in range(len(entries))]
    if format != "table":
        return LISTINGS[format](names, rows)
    widths = [60 if name in ("name", "note") else None for name in names]
    return table(names, (list(map(one_line, map(cell_text, row), widths)) for row in rows))


def answer_text(entry: "Entry", judged: "Assessment", is_written: bool = False) -> str:
    """What a code is, what it promises and how good it is; and how to get its file."""
    lines = [f"{entry.title} (code {entry.id[:ID_DIGITS]})", *_promises(entry)]
    lines.append(f"{judged.label[0].upper()}{judged.label[1:]}.")
    if not is_written:
        lines.append(f"For its file: {export_command(entry)}")
    return "\n".join(lines)


def export_command(entry: "Entry") -> str:
    """The command that writes a code in the format that its users most often want."""
    from parityforge.formats.export import FORMATS, usual_formats

    name = usual_formats(entry.code)[0]
    return f"parityforge export {entry.id[:ID_DIGITS]} --format {name} -o ecc{FORMATS[name].suffix}"


def _promises(entry: "Entry") -> list[str]:
    from parityforge.db.entries import entry_promises

    return [f"- {promise}" for promise in entry_promises(entry)]


def entry_text(entry: "Entry") -> str:
    """What a code does and how good it is; then its parameters, its origin and its picture."""
    about = {
        "name": entry.name,
        "note": entry.note,
        "origin": origin_text(entry.origin),
        "command": str(entry.origin.get("command", "")),
    }
    facts = {"id": entry.id, "family": entry.family, "field": f"GF({entry.field_order})"}
    facts |= _parameter_texts(entry._shown, entry.family)
    facts |= {label: one_line(text) for label, text in about.items() if text}
    lead = "\n".join([entry.title, *_promises(entry), entry.assessment.statement])
    return f"{lead}\n\n{_pairs(facts)}\n\n{entry.code.describe()}"


def verdict_record(verdict: "Verdict") -> JsonObject:
    """A check's result as JSON."""
    evidence = {} if verdict.valid else {"reason": verdict.reason, "witness": verdict.witness or {}}
    return {"valid": verdict.valid, "parameters": verdict.parameters} | evidence


def verdict_text(verdict: "Verdict", title: str = "") -> str:
    """A check's result, with the evidence against a code that fails."""
    parameters = _pairs(_parameter_texts(verdict.parameters))
    lines = ["Valid." if verdict.valid else f"Not valid. {verdict.reason}", title, parameters]
    if not verdict.valid:
        lines.append(f"Witness: {json.dumps(verdict.witness)}")
    return "\n".join(filter(None, lines))


@contextmanager
def refusing(as_json: bool) -> Iterator[None]:
    """End the command with the reason and the witness if a code fails its check."""
    try:
        yield
    except CheckError as error:
        note(str(error))
        refusal = {"valid": False, "reason": str(error), "witness": error.witness}
        emit(refusal, f"Witness: {json.dumps(error.witness)}", as_json)
        raise typer.Exit(1) from None


def _parameter_text(family: str | None, name: str, parameters: JsonObject) -> str:
    """A parameter for a reader. A share says what it is a share of, such as triple errors."""
    from parityforge.constructions.registry import figure

    shown, value = figure(name, None if family is None else [family]), parameters[name]
    is_spelt = shown.spelling and (
        shown.measure or (isinstance(value, dict) and not is_bounds(value))
    )
    return shown.text(value, parameters) if is_spelt else value_text(value)


def _parameter_texts(parameters: JsonObject, family: str | None = None) -> dict[str, str]:
    texts = {n.replace("_", " "): _parameter_text(family, n, parameters) for n in parameters}
    return {
        name: text if len(text) <= _WIDEST_VALUE else "(long: see --json)"
        for name, text in texts.items()
    }


def _pairs(facts: dict[str, str]) -> str:
    width = max(map(len, facts), default=0)
    return "\n".join(f"{label:{width}}  {text}" for label, text in facts.items())
