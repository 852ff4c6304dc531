"""The pages of the catalog: its tables, its list of codes, and each code."""

from collections.abc import Collection, Iterator

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from parityforge.analysis.faults.counts import is_countable
from parityforge.base.errors import InputError, NotFoundError
from parityforge.base.wording import ID_DIGITS
from parityforge.constructions.array.view import as_array_code
from parityforge.constructions.array_code import ArrayCode
from parityforge.constructions.registry import FAMILIES, family, figure
from parityforge.db.catalog import selecting
from parityforge.db.conditions import split_conditions
from parityforge.db.entries import Entry
from parityforge.db.importing.bundled import bundled_codes, checked_record
from parityforge.db.tables import grid
from parityforge.formats.export import FORMATS, formats_for, pictures_for
from parityforge.formats.request import INDEX_ARRAY, ExportRequest
from parityforge.formats.writing.pictures import bare_svg, caption_of
from parityforge.web.contents.costs import costs
from parityforge.web.contents.faults import faults
from parityforge.web.contents.forms import Refusal
from parityforge.web.contents.lead import FOR_DESIGNS, lead
from parityforge.web.contents.lists import listing
from parityforge.web.contents.table_layout import parts_of
from parityforge.web.exports import download
from parityforge.web.paging import PAGE_SIZE, PageNumber, Place, paging
from parityforge.web.rendering import page
from parityforge.web.service import Served, Service

router = APIRouter(include_in_schema=False)


@router.get("/tables/{family}")
def tables(
    request: Request, service: Served, family: str, table: str | None = None, number: PageNumber = 1
) -> HTMLResponse:
    """A family's table of best known codes."""
    if family not in FAMILIES:
        raise NotFoundError(f"There is no family {family!r}.")
    shown = grid(service.catalog, family, table, max(number, 1))
    place = Place(max(1, min(number, shown.pages)), shown.pages)
    if place.number < number:
        shown = grid(service.catalog, family, table, place.number)
    pieces = parts_of(shown)
    return page(request, "tables.html", family=family, grid=shown, pieces=pieces, place=place)


@router.get("/codes")
def codes(
    request: Request,
    service: Served,
    family: str = "",
    where: str = "",
    sort: str = "",
    run: int | None = None,
    number: PageNumber = 1,
) -> HTMLResponse:
    """The codes that meet a filter. One that cannot be read stays in its form, to be mended."""
    form = {"family": family, "where": where, "sort": sort, "run": run}
    at_fault = "where"
    try:
        with selecting(service.catalog, family or None, run, split_conditions(where)) as selection:
            total, at_fault = selection.count(), "sort"
            place = paging(total, number)
            entries = selection.page(sort.strip() or "added", PAGE_SIZE, place.offset)
    except NotFoundError:
        raise
    except InputError as error:
        return page(request, "codes.html", 400, form=form, problem=Refusal(str(error), (at_fault,)))
    found = listing(entries, {key: value for key, value in form.items() if value}, sort.strip())
    return page(request, "codes.html", 200, found=found, total=total, form=form, place=place)


@router.get("/codes/{id}")
def code(request: Request, service: Served, id: str, picture: str = "") -> HTMLResponse:
    """One code: what it promises, what it costs, and how to use it."""
    entry, is_bundled = _find(service, id)
    formats = {name: FORMATS[name] for name in formats_for(entry.code)}
    pictures = pictures_for(entry.code) if "svg" in formats else []
    picture = next(
        (name for name in (picture, INDEX_ARRAY, "H", *pictures) if name in pictures), ""
    )
    finders = () if is_bundled else service.catalog.runs(code=id, limit=PAGE_SIZE, with_codes=False)
    return page(
        request,
        "code.html",
        entry=entry,
        is_bundled=is_bundled,
        best=lead(entry, entry.assessment, is_bundled),
        costs=costs(entry),
        faults=faults(entry),
        commands=list(_commands(entry, formats, is_bundled)),
        formats=sorted(formats.items(), key=lambda item: item[0] not in FOR_DESIGNS),
        properties=list(_properties(entry)),
        pictures=pictures,
        picture=picture,
        caption=picture and caption_of(ExportRequest(entry.code, entry.parameters, picture)),
        runs=finders,
    )


@router.get("/codes/{id}/picture")
async def code_picture(service: Served, id: str, name: str | None = None) -> Response:
    """A picture without its caption, which the page sets in type that does not shrink."""

    def draw(entry: Entry) -> bytes:
        return bare_svg(ExportRequest(entry.code, entry.parameters, name))

    return await download(lambda: _find(service, id)[0], draw, "svg", is_saved=False)


@router.get("/codes/{id}/file")
async def code_file(service: Served, id: str, format: str = "json") -> Response:
    """A download that also serves a code of the bundled records."""
    return await download(lambda: _find(service, id)[0], lambda entry: entry.export(format), format)


def _find(service: Service, id: str) -> tuple[Entry, bool]:
    """The catalog's code whose id begins so, or else the bundled one; and which of them it is."""
    try:
        return service.catalog.get(id), False
    except NotFoundError:
        matches = [whole for whole in bundled_codes() if whole.startswith(id.strip().lower())]
        if len(matches) > 1:
            message = f"Several bundled codes have an id that begins with {id!r}: give more of it."
            raise InputError(message) from None
        if not matches or (entry := checked_record(matches[0])) is None:
            raise
        return entry, True


def _properties(entry: Entry) -> Iterator[tuple[str, str]]:
    for name, value in entry._shown.items():
        shown = figure(name, [entry.family])
        if text := shown.text(value, entry._shown):
            yield shown.label, text


def _commands(entry: Entry, formats: Collection[str], is_bundled: bool) -> Iterator[str]:
    short = entry.id[:ID_DIGITS]
    if is_bundled:
        yield "parityforge import --bundled"
    for name in (name for name in FOR_DESIGNS if name in formats):
        stem = "ecc_isal" if name == "isal" else "ecc"
        yield f"parityforge export {short} --format {name} -o {stem}{FORMATS[name].suffix}"
    if isinstance(entry.code, ArrayCode):
        yield f"parityforge encode {short} data.bin -o shards"
        yield "parityforge repair shards"
        yield "parityforge decode shards -o recovered.bin"
    else:
        yield f"parityforge encode {short} messages.txt -o words.txt"
        yield f"parityforge decode {short} words.txt"
    if as_array_code(entry.code) is not None:
        yield f"parityforge analyze compare {short}"
    if is_countable(entry.code):
        yield f"parityforge analyze faults {short}"
    for analysis in family(entry.family).analyses:
        yield f"parityforge analyze {analysis} {short}"
