"""A list of codes, with a column for each parameter that tells them apart."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from parityforge.claims.judge import Assessment
from parityforge.constructions.family import Family
from parityforge.constructions.registry import FAMILIES, family, figure
from parityforge.db.conditions import parameter_name
from parityforge.db.entries import Entry
from parityforge.web.contents.namesakes import differences


class Column(NamedTuple):
    """A heading. Its link sorts by it, or reverses the present ``order``."""

    label: str
    link: str
    order: str


class Listing(NamedTuple):
    """Each code with how good it is, the text of its cells, and what sets it apart."""

    columns: list[Column]
    rows: list[tuple[Entry, Assessment, list[str], str]]


def listing(
    entries: Sequence[Entry],
    query: Mapping[str, object] | None = None,
    sort: str = "",
    assessments: Sequence[Assessment] | None = None,
) -> Listing:
    """With the ``query`` of /codes that selects these codes, the headings sort them.

    Codes that answer a question come with their ``assessments`` for it.
    """
    families = sorted({entry.family for entry in entries} & FAMILIES.keys())
    is_one_subject = len({family(name).subject for name in families}) == 1
    usual = Family.columns
    if len(families) == 1 or (assessments and is_one_subject):
        usual = [column for name in families for column in family(name).columns]
    key = parameter_name(sort.removeprefix("-"))
    values = [{"field": entry.field_order} | entry._shown for entry in entries]
    names = [name for name in dict.fromkeys((*usual, key)) if any(name in own for own in values)]
    columns = []
    for name in names:
        order = "" if name != key else "descending" if sort.startswith("-") else "ascending"
        wanted = {**(query or {}), "sort": f"-{name}" if order == "ascending" else name}
        link = "" if query is None else f"/codes?{urlencode(wanted)}"
        columns.append(Column(figure(name, families).label, link, order))
    cells = (
        [figure(name, [entry.family]).text(own.get(name), own) for name in names]
        for entry, own in zip(entries, values, strict=True)
    )
    judged = assessments or [entry.assessment for entry in entries]
    apart = differences(entries, values, names)
    return Listing(columns, list(zip(entries, judged, cells, apart, strict=True)))
