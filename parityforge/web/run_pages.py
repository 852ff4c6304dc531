"""The pages that launch and watch runs. Their forms carry the token, and work without scripts."""

from collections.abc import Mapping
from typing import Literal

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from parityforge.base.errors import InputError
from parityforge.db.catalog import count_runs
from parityforge.db.entries import assessments_in
from parityforge.search.registry import SPECS, search_names, spec_class
from parityforge.web.code_pages import PAGE_SIZE, PageNumber
from parityforge.web.contents.forms import search_fields, spec_of_form
from parityforge.web.contents.lists import listing
from parityforge.web.rendering import page
from parityforge.web.service import Form, Served

router = APIRouter(include_in_schema=False)

_FIRST = next(iter(SPECS))


@router.get("/runs")
def runs(request: Request, service: Served, number: PageNumber = 1) -> HTMLResponse:
    """The runs, with live progress."""
    offset = (number - 1) * PAGE_SIZE
    shown = service.catalog.runs(limit=PAGE_SIZE, offset=offset, with_codes=False)
    pages = -(-count_runs(service.catalog) // PAGE_SIZE)
    return page(request, "runs.html", runs=shown, number=number, pages=pages)


@router.get("/runs/{number}")
def run(request: Request, service: Served, number: int, reused: bool = False) -> HTMLResponse:
    """One run, and its best codes."""
    shown = service.catalog.run(number)
    entries = [service.catalog.get(code) for code in shown.codes[:PAGE_SIZE]]
    found = listing(entries, {"run": number}, assessments=assessments_in(shown, entries))
    return page(request, "run.html", run=shown, found=found, reused=reused)


@router.post("/runs/{number}/{action}")
def steer(
    service: Served, number: int, action: Literal["cancel", "resume"], form: Form
) -> Response:
    """Cancel or resume a run."""
    launcher = service.authorised(form.get("token", ""))
    if action == "cancel":
        service.catalog.cancel(number)
    else:
        launcher.resume(number)
    return RedirectResponse(f"/runs/{number}", 303)


@router.get("/launch")
def launch_form(request: Request, service: Served, family: str = _FIRST) -> HTMLResponse:
    """The form for a family's search."""
    service.authorised(service.token)  # A published catalog has no form.
    return _launch_page(request, family, request.query_params)


@router.post("/launch")
def launch(request: Request, service: Served, form: Form, family: str = _FIRST) -> Response:
    """Queue the search of a form, or show the form again with what is wrong."""
    try:
        launcher = service.authorised(form.get("token", ""))
        started = launcher.search(spec_of_form(family, form), fresh="fresh" in form)
    except InputError as error:
        return _launch_page(request, family, form, str(error), 400)
    except HTTPException as error:
        if service.launcher is None:
            raise
        return _launch_page(request, family, form, error.detail, error.status_code)
    return RedirectResponse(f"/runs/{started.number}" + "?reused=true" * started.reused, 303)


def _launch_page(
    request: Request, family: str, form: Mapping[str, str], problem: str = "", status: int = 200
) -> HTMLResponse:
    about = {"family": family, "searches": search_names(), "about": spec_class(family).__doc__}
    fields = search_fields(family, form)
    return page(request, "launch.html", status, fields=fields, problem=problem, **about)
