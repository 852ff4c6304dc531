"""The pages that launch and watch runs. Their forms carry the token, and work without scripts."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Literal

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from parityforge.base.errors import InputError, NotFoundError
from parityforge.db.catalog import count_runs
from parityforge.db.entries import assessments_in
from parityforge.search.registry import SPECS, search_names, spec_class
from parityforge.web.contents.forms import (
    Refusal,
    form_of_arguments,
    refusal,
    search_fields,
    spec_of_form,
)
from parityforge.web.contents.jobs import detour
from parityforge.web.contents.lead import lead
from parityforge.web.contents.lists import listing
from parityforge.web.launching import has_progress
from parityforge.web.paging import PAGE_SIZE, PageNumber, paging
from parityforge.web.rendering import page
from parityforge.web.service import Form, Served, Service

router = APIRouter(include_in_schema=False)

_FIRST = next(iter(SPECS))


@router.get("/runs")
def runs(request: Request, service: Served, number: PageNumber = 1) -> HTMLResponse:
    """The runs, with live progress."""
    place = paging(count_runs(service.catalog), number)
    shown = service.catalog.runs(limit=PAGE_SIZE, offset=place.offset, with_codes=False)
    return page(request, "runs.html", runs=shown, place=place)


@router.get("/runs/{number}")
def run(
    request: Request, service: Served, number: int, reused: bool = False, repeated: bool = False
) -> HTMLResponse:
    """One run: its best code first, and then how far it has searched."""
    return _run_page(request, service, number, reused=reused, repeated=repeated)


@router.post("/runs/{number}/{action}")
def steer(
    request: Request, service: Served, number: int, action: Literal["cancel", "resume"], form: Form
) -> Response:
    """Cancel or resume a run. If that has been done already, its page says so."""
    try:
        launcher = service.authorised(form.get("token", ""))
        if action == "resume":
            service.presses.resume(launcher, number)
        elif service.catalog.run(number, with_codes=False).state != "finished":
            service.catalog.cancel(number)
    except InputError as error:
        return _run_page(request, service, number, Refusal(str(error)), 400)
    except HTTPException as error:
        refused = Refusal(error.detail, ("token",))
        with suppress(NotFoundError):
            return _run_page(request, service, number, refused, error.status_code)
        raise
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
        spec, key = spec_of_form(family, form), form.get("form-key", "")
        number, how = service.presses.search(launcher, spec, "fresh" in form, key)
    except InputError as error:
        return _launch_page(request, family, form, refusal(error, family, form), 400)
    except HTTPException as error:
        if service.launcher is None:
            raise
        refused = Refusal(error.detail, ("token",))
        return _launch_page(request, family, form, refused, error.status_code)
    return RedirectResponse(f"/runs/{number}?{how}=true" if how else f"/runs/{number}", 303)


@router.post("/token", status_code=204)
def check_token(service: Served, form: Form) -> None:
    """Lets a browser try a token before it keeps it."""
    service.authorised(form.get("token", ""))


def _run_page(
    request: Request,
    service: Service,
    number: int,
    problem: Refusal | None = None,
    status: int = 200,
    reused: bool = False,
    repeated: bool = False,
) -> HTMLResponse:
    shown = service.catalog.run(number)
    entries = [service.catalog.get(code) for code in shown.codes[:PAGE_SIZE]]
    assessments = assessments_in(shown, entries)
    action, obstacle = "", ""
    if shown.state == "running":
        action = "cancel"
    elif not shown.complete:
        try:
            action = "resume" if has_progress(service.catalog, shown) else "repeat"
        except InputError as error:
            obstacle = str(error)
    return page(
        request,
        "run.html",
        status,
        run=shown,
        best=lead(entries[0], assessments[0]) if entries else None,
        found=listing(entries, {"run": number}, assessments=assessments),
        action=action,
        obstacle=obstacle,
        arguments=form_of_arguments(shown.spec),
        problem=problem,
        reused=reused,
        repeated=repeated,
    )


def _launch_page(
    request: Request,
    family: str,
    form: Mapping[str, str],
    problem: Refusal | None = None,
    status: int = 200,
) -> HTMLResponse:
    return page(
        request,
        "launch.html",
        status,
        family=family,
        searches=search_names(),
        about=(spec_class(family).__doc__ or "").split(">>>")[0].strip().split("\n\n"),
        fields=search_fields(family, form),
        fresh="fresh" in form,
        problem=problem,
        detour=detour(family, form) if problem else None,
    )
