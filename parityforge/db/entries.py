"""A code in the catalog, and the one way in: through the checkers."""

import logging
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, delete, insert, select, update
from sqlalchemy.dialects.sqlite import insert as upsert

from parityforge.base.content import JsonObject, is_bounds
from parityforge.base.errors import CheckError, InputError
from parityforge.base.version import VERSION
from parityforge.base.wording import ID_DIGITS
from parityforge.claims.claim import Proof
from parityforge.claims.judge import Assessment
from parityforge.claims.question import Facts
from parityforge.constructions.registry import assess, code_from_definition, facts_of, family, title
from parityforge.db.claims import proofs_about
from parityforge.db.schema import MOST_VALUES, codes, properties, standings
from parityforge.formats.export import codegen_options, export_proven

if TYPE_CHECKING:
    from parityforge.constructions.code import Code
    from parityforge.db.runs import Run

CHECK_SECONDS = 60.0
"""How long a check may take, unless the user says otherwise, before distances become bounds."""

MAX_TEXT = 10_000


@dataclass(frozen=True, eq=False)
class Entry:
    """A catalogued code. ``code`` rebuilds the code itself, with its matrices."""

    id: str
    family: str
    field_order: int
    polynomial: list[int]
    parameters: JsonObject
    name: str
    note: str
    origin: JsonObject
    """How it first came: ``how`` and ``version``, and where known ``command``, ``spec``, ``seed``,
    ``file`` and ``published``."""
    definition: JsonObject = field(repr=False)
    _proofs: tuple[Proof, ...] = field(default=(), init=False, repr=False)
    """The claims of trusted runs whose bounds it meets."""

    @property
    def title(self) -> str:
        """What the code does, in one line of plain words."""
        return title(self.family, self.field_order, self.parameters)

    @property
    def assessment(self) -> Assessment:
        """How good it is for what it does: ``status``, ``beats_published``, ``label``, ``text``."""
        return assess(self.family, entry_facts(self), self._proofs)

    @cached_property
    def code(self) -> "Code":
        """The code. A record that no longer matches its id is a `CheckError`."""
        code = code_from_definition(self.family, self.field_order, self.definition)
        if code.id != self.id:
            raise CheckError(
                f"The record of code {self.id[:12]} has been altered: it no longer has its id.",
                {"stored_id": self.id, "computed_id": code.id},
            )
        return code

    @cached_property
    def _shown(self) -> JsonObject:
        """The parameters for a reader, with any that an earlier release did not store."""
        try:
            newer = family(self.family).newer_figures(self.parameters, lambda: self.code)
        except (CheckError, InputError, LookupError, TypeError):  # A damaged record is still shown.
            newer = {}
        return self.parameters | newer

    def export(
        self,
        format: str = "json",
        *,
        matrix: str | None = None,
        prefix: str | None = None,
        invert: bool = False,
        correct: int | None = None,
        invert_mask: int | str | None = None,
        ports: str | Sequence[str] | None = None,
        registers: str | Sequence[str] | None = None,
        address_bits: int | None = None,
        no_bench: bool = False,
    ) -> bytes:
        """The result of `export_code`, with the stored parameters, name, note and assessment."""
        options = codegen_options(locals())
        about: JsonObject = {"parameters": self.parameters, "name": self.name, "note": self.note}
        return export_proven(self.code, format, self._proofs, about | {"matrix": matrix}, **options)

    def to_json(self) -> JsonObject:
        """What ``--json`` prints."""
        return {
            "id": self.id,
            "title": self.title,
            "assessment": self.assessment.to_json(),
            "family": self.family,
            "field": self.field_order,
            "polynomial": self.polynomial,
            "parameters": self.parameters,
            "name": self.name,
            "note": self.note,
            "origin": self.origin,
        }


def entry_of(row: Sequence[Any]) -> Entry:
    """The entry in a row of the table of codes, without what runs have proven of it."""
    _, id_, family, order, polynomial, _, name, note, origin, parameters, definition = row
    return Entry(id_, family, order, polynomial, parameters, name, note, origin, definition)


def entries_at(connection: Connection, numbers: Sequence[int]) -> list[Entry]:
    """The entries with these row numbers, each with what runs have proven of it."""
    found: dict[int, Entry] = {}
    for start in range(0, len(numbers), MOST_VALUES):
        batch = select(codes).where(codes.c.number.in_(numbers[start : start + MOST_VALUES]))
        entries = {row.number: entry_of(row) for row in connection.execute(batch)}
        proofs = proofs_about(connection, {n: entry_facts(e) for n, e in entries.items()})
        found |= {number: with_proofs(entry, proofs[number]) for number, entry in entries.items()}
    return [found[number] for number in numbers]


def with_proofs(entry: Entry, proofs: Iterable[Proof]) -> Entry:
    """A new entry, once it has been told what runs have proven of it."""
    object.__setattr__(entry, "_proofs", tuple(proofs))  # The public constructor takes none.
    return entry


def entry_facts(entry: Entry) -> Facts:
    """An entry's parameters in the common terms that questions use."""
    return facts_of(entry.family, entry.field_order, entry.parameters)


def entry_promises(entry: Entry) -> list[str]:
    """What an entry's title abbreviates, in whole sentences."""
    return list(family(entry.family).promises(entry_facts(entry)))


def assessments_in(run: "Run", entries: Iterable[Entry]) -> list[Assessment]:
    """How good some codes are as answers to what a run was asked."""
    asked = run._claims[0].problem if run._claims else None
    return [assess(entry.family, entry_facts(entry), entry._proofs, asked) for entry in entries]


@dataclass(frozen=True)
class Checked:
    """A code with the parameters that the checkers gave it, ready to be stored."""

    code: "Code"
    parameters: JsonObject
    origin: JsonObject
    name: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        for text in (self.name, self.note):
            if len(text) > MAX_TEXT:
                raise InputError(f"A name or note may have at most {MAX_TEXT} characters.")


def store_code(connection: Connection, checked: Checked) -> int:
    """Add a code and return its row number. A known code keeps its origin and its best bounds."""
    code, parameters = checked.code, checked.parameters
    name, note = (text.encode(errors="replace").decode() for text in (checked.name, checked.note))
    known = connection.execute(select(codes).where(codes.c.id == code.id)).first()
    if known is None:
        row = {
            "id": code.id,
            "family": code.family,
            "field": code.field.order,
            "polynomial": code.field.polynomial,
            "added": time.time(),
            "name": name,
            "note": note,
            "origin": {"version": VERSION} | checked.origin,
            "parameters": parameters,
            "definition": code.definition(),
        }
        number: int = connection.execute(insert(codes), row).lastrowid
    else:
        number = known.number
        definition, parameters = _merged(entry_of(known), checked)
        definition = _locators_in(known.definition) | _locators_in(code.definition()) | definition
        published = {key: text for key, text in checked.origin.items() if key == "published"}
        changes = {
            "name": name or known.name,
            "note": note or known.note,
            "origin": known.origin | published,
            "definition": definition,
            "parameters": parameters,
        }
        connection.execute(update(codes).where(codes.c.number == number), changes)
        connection.execute(delete(properties).where(properties.c.code == number))
    rows = [
        {"code": number, "name": key, "lower": lower, "upper": upper}
        for key, lower, upper in numbers_in({"field": code.field.order} | parameters)
    ]
    connection.execute(insert(properties), rows)
    _record_standing(connection, number, code, parameters)
    return number


def _merged(known: Entry, checked: Checked) -> tuple[JsonObject, JsonObject]:
    """The definition and the parameters to keep of a code that comes again.

    Where one id allows several matrices, the figures go with the matrix. The stored one stays,
    except against a search's, since a run's claims are about the matrix that it optimised.
    """
    new, names = checked.parameters, checked.code.matrix_figures
    best = known.parameters if _doubt(known.parameters) < _doubt(new) else new
    if not names:
        return known.definition, best
    definition = checked.code.definition()
    replaces = definition == known.definition or checked.origin.get("how") == "search"
    differs = any(known.parameters.get(name, new.get(name)) != new.get(name) for name in names)
    if differs and definition != known.definition:
        logging.getLogger("parityforge").warning(
            f"The catalog has code {known.id[:ID_DIGITS]} with another check matrix, "
            + ("which the search's now replaces." if replaces else "and keeps that one.")
        )
    source = new if replaces else known.parameters
    parameters = {name: value for name, value in best.items() if name not in names}
    parameters |= {name: source[name] for name in names if name in source}
    return definition if replaces else known.definition, parameters


def _locators_in(definition: JsonObject) -> JsonObject:
    """The error locators in a definition.

    They hold for every check matrix of the code, so a stored code never loses them.
    """
    return {key: definition[key] for key in ("locators", "masking_locators") if key in definition}


def numbers_in(parameters: JsonObject) -> Iterator[tuple[str, float | None, float | None]]:
    """The name, lower bound and upper bound of each top-level number."""
    for name, value in parameters.items():
        if is_bounds(value):
            yield name, _real(value["lower"]), _real(value["upper"])
        elif isinstance(value, int | float):
            yield name, _real(value), _real(value)


def _real(number: float | None) -> float | None:
    return None if number is None else float(max(-1e308, min(number, 1e308)))


def _doubt(parameters: JsonObject) -> float:
    """The total width of the parameters that are only bounds. Less is better known."""
    return sum(
        1e9 if lower is None or upper is None else upper - lower
        for _, lower, upper in numbers_in(parameters)
    )


def _record_standing(
    connection: Connection, number: int, code: "Code", parameters: JsonObject
) -> None:
    facts = facts_of(code.family, code.field.order, parameters)
    table = next((table for table in family(code.family).tables if table.takes(code, facts)), None)
    if table and (headings := table.cell(facts)):
        title, row, column = headings
        cell = {"family": code.family, "table_name": title, "row_name": row, "column_name": column}
        entry = {"code": number, "merit": float(table.merit(facts))}
        connection.execute(
            upsert(standings)
            .values(cell | entry)
            .on_conflict_do_update(
                index_elements=list(cell),
                set_=entry,
                where=(standings.c.merit < entry["merit"]) | (standings.c.code == number),
            )
        )
