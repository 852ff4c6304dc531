"""The front page with its three jobs, their answers, and loading the bundled records."""

from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from parityforge.base.command_line import command_line
from parityforge.base.errors import InputError, NotFoundError
from parityforge.db.answers import answer
from parityforge.db.catalog import count_runs
from parityforge.db.importing.bundled import bundled_groups
from parityforge.web.contents.forms import (
    Refusal,
    form_of_arguments,
    refusal,
    search_fields,
    spec_of_form,
)
from parityforge.web.contents.jobs import JOBS, detour
from parityforge.web.contents.lead import lead
from parityforge.web.contents.lists import listing
from parityforge.web.launching import latest_run
from parityforge.web.loading import loaded_records
from parityforge.web.rendering import page
from parityforge.web.service import Form, Served, Service

router = APIRouter(include_in_schema=False)

_NEWEST = 5


@router.get("/")
def home(request: Request, service: Served) -> HTMLResponse:
    """A short form for each job, and the newest codes."""
    catalog = service.catalog
    return page(
        request,
        "home.html",
        jobs=[(name, job, search_fields(name, {}, job.fields)) for name, job in JOBS.items()],
        total=catalog.count(),
        runs=count_runs(catalog),
        newest=listing(catalog.codes(sort="-added", limit=_NEWEST), {}),
        loading=service.loading,
        records=loaded_records(catalog),
    )


@router.get("/jobs/{name}")
def job(request: Request, service: Served, name: str) -> HTMLResponse:
    """The best known answer to a job's form, and the search that could give one."""
    if name not in JOBS:
        raise NotFoundError(f"There is no job {name!r}: choose from {', '.join(JOBS)}.")
    typed, only = request.query_params, JOBS[name].fields
    form = {"name": name, "job": JOBS[name], "fields": search_fields(name, typed, only)}
    if not typed:
        return page(request, "job.html", 200, **form, answer=None, detour=None)
    try:
        spec = spec_of_form(name, typed, only)
        known = answer(service.catalog, spec)
    except InputError as error:
        refused = {"problem": refusal(error, name, typed, only), "detour": detour(name, typed)}
        return page(request, "job.html", 400, **form, **refused, answer=None)
    best = None
    if known.entries and not known.stronger:
        best = lead(known.entries[0], known.assessments[0], known.entries[0].id in known.bundled)
    arguments = form_of_arguments(spec.arguments())
    return page(
        request,
        "job.html",
        200,
        **form,
        answer=known,
        best=best,
        answers=listing(known.entries, assessments=known.assessments),
        run=latest_run(service.catalog, spec),
        arguments=arguments,
        command=command_line(f"search {name}", spec.arguments()),
        full_form="/launch?" + urlencode({"family": name} | arguments),
    )


@router.get("/records")
def records(request: Request, service: Served) -> HTMLResponse:
    """The offer to load the bundled records, and its progress."""
    return _records_page(request, service)


@router.post("/records")
def load_records(request: Request, service: Served, form: Form) -> Response:
    """Begin to load them."""
    try:
        service.authorised(form.get("token", ""))
    except HTTPException as error:
        return _records_page(request, service, Refusal(error.detail, ("token",)), error.status_code)
    service.loading.start(service.catalog)
    return RedirectResponse("/records", 303)


def _records_page(
    request: Request, service: Service, problem: Refusal | None = None, status: int = 200
) -> HTMLResponse:
    checks = sum(len(entries) for _, entries in bundled_groups())
    loaded, total = loaded_records(service.catalog)
    about = {"loading": service.loading, "checks": checks, "loaded": loaded, "total": total}
    return page(request, "records.html", status, problem=problem, **about)
