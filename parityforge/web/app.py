"""Putting the service together."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from parityforge.base.errors import InputError, NotFoundError, ParityforgeError
from parityforge.base.version import VERSION
from parityforge.constructions.registry import FAMILIES, family
from parityforge.db.importing.bundled import bundled_codes
from parityforge.web import api, code_pages, job_pages, run_pages
from parityforge.web.guard import LOOPBACK_NAMES, guard
from parityforge.web.rendering import page
from parityforge.web.service import Service


def create_app(service: Service, hosts: Collection[str] = LOOPBACK_NAMES) -> FastAPI:
    """The application, answering to these host names."""
    # FastAPI's own pages for the API would load scripts from outside.
    app = FastAPI(title="parityforge", version=VERSION, docs_url=None, redoc_url=None)
    app.state.service = service
    for routes in (api, job_pages, code_pages, run_pages):
        app.include_router(routes.router)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.middleware("http")(partial(guard, hosts))
    for kind in (ParityforgeError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    return app


def load_families() -> None:
    """Do ahead what would make the first request for a page slow."""
    for name in FAMILIES:
        list(family(name).published())
    bundled_codes()


def _refuse(request: Request, error: Exception) -> Response:
    status, sentence = _explain(error)
    if request.url.path.startswith("/api/"):
        return JSONResponse({"detail": sentence}, status, getattr(error, "headers", None))
    return page(request, "problem.html", status, sentence=sentence)


def _explain(error: Exception) -> tuple[int, str]:
    if isinstance(error, HTTPException):
        return error.status_code, error.detail
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"][1:])) if first["type"] != "json_invalid" else ""
        return 422, f"The {place or 'body'} of the request is not acceptable: {first['msg']}."
    status = 404 if isinstance(error, NotFoundError) else 400
    return status if isinstance(error, InputError) else 500, str(error)
