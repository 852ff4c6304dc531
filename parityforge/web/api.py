"""The HTTP API. A refusal is ``{"detail": sentence}``."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from parityforge.base.content import JsonObject
from parityforge.db.catalog import count_runs, selecting
from parityforge.db.entries import Entry
from parityforge.formats.export import FORMATS
from parityforge.search.registry import spec_class
from parityforge.web.exports import download
from parityforge.web.models import (
    CodePage,
    CodeRecord,
    ResumeOrder,
    RunPage,
    RunRecord,
    SearchOrder,
)
from parityforge.web.service import Served
from parityforge.workers.background import Launcher

router = APIRouter(prefix="/api")

_Limit = Annotated[int, Query(ge=1, le=1000)]
_Offset = Annotated[int, Query(ge=0, le=2**62)]
_bearer = HTTPBearer(auto_error=False, description="The token that `parityforge serve` prints.")


async def _launcher(
    service: Served, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> Launcher:
    return service.authorised(given.credentials if given else "")


_Authorised = Annotated[Launcher, Depends(_launcher)]


@router.get("/codes", response_model=CodePage)
def list_codes(
    service: Served,
    family: str | None = None,
    length: int | None = None,
    run: int | None = None,
    where: Annotated[list[str] | None, Query(description="Conditions such as d1>=4.")] = None,
    sort: Annotated[str, Query(description="A parameter, added, id or family; - reverses.")] = (
        "added"
    ),
    limit: _Limit = 100,
    offset: _Offset = 0,
) -> JsonObject:
    """Query the catalog."""
    wanted = [*(where or ()), *([] if length is None else [f"length={length}"])]
    with selecting(service.catalog, family, run, wanted) as selection:
        page, total = selection.page(sort, limit, offset), selection.count()
    return {"total": total, "limit": limit, "offset": offset, "codes": [e.to_json() for e in page]}


@router.get("/codes/{id}", response_model=CodeRecord)
def get_code(service: Served, id: str) -> JsonObject:
    """One code, by its id or any unique prefix."""
    return service.catalog.get(id).to_json()


@router.get("/codes/{id}/export", response_class=Response)
async def export_code(
    service: Served,
    id: str,
    format: Annotated[str, Query(json_schema_extra={"enum": [*FORMATS]})] = "json",
    matrix: Annotated[str | None, Query(description="One matrix or picture, by name.")] = None,
    prefix: Annotated[str | None, Query(description="Begins the names in C and Verilog.")] = None,
    invert: Annotated[bool, Query(description="In C and Verilog: invert check bits.")] = False,
    correct: Annotated[int | None, Query(description="In C and Verilog: correct so many.")] = None,
    invert_mask: Annotated[
        str | None, Query(description="In C and Verilog: the bits to invert, in hexadecimal.")
    ] = None,
    ports: Annotated[str | None, Query(description="In Verilog: syndrome,position.")] = None,
    registers: Annotated[
        str | None, Query(description="In Verilog: input,syndrome,output.")
    ] = None,
    address_bits: Annotated[
        int | None, Query(description="In Verilog: fold so many address bits into the checks.")
    ] = None,
    no_bench: Annotated[bool, Query(description="In Verilog: leave out the bench.")] = False,
) -> Response:
    """A code as a file."""

    def write(entry: Entry) -> bytes:
        return entry.export(
            format,
            matrix=matrix,
            prefix=prefix,
            invert=invert,
            correct=correct,
            invert_mask=invert_mask,
            ports=ports,
            registers=registers,
            address_bits=address_bits,
            no_bench=no_bench,
        )

    return await download(lambda: service.catalog.get(id), write, format)


@router.get("/runs", response_model=RunPage)
def list_runs(service: Served, limit: _Limit = 100, offset: _Offset = 0) -> JsonObject:
    """The runs, newest first."""
    page = [run.to_json() for run in service.catalog.runs(limit=limit, offset=offset)]
    return {"total": count_runs(service.catalog), "limit": limit, "offset": offset, "runs": page}


@router.get("/runs/{run}", response_model=RunRecord)
def get_run(service: Served, run: int) -> JsonObject:
    """One run as it stands now. Ask again to watch it."""
    return service.catalog.run(run).to_json()


@router.post("/runs", response_model=RunRecord, status_code=202)
def launch_run(launcher: _Authorised, order: SearchOrder) -> JsonObject:
    """Queue a search. If a run has finished it before, that run comes back, marked `reused`."""
    return launcher.search(spec_class(order.family)(**order.spec), order.fresh).to_json()


@router.post("/runs/{run}/cancel", response_model=RunRecord)
def cancel_run(launcher: _Authorised, run: int) -> JsonObject:
    """Stop a run. It keeps its progress."""
    return launcher.catalog.cancel(run).to_json()


@router.post("/runs/{run}/resume", response_model=RunRecord, status_code=202)
def resume_run(launcher: _Authorised, run: int, order: ResumeOrder | None = None) -> JsonObject:
    """Queue a run that has stopped."""
    order = order or ResumeOrder()
    return launcher.resume(run, order.time_limit, order.restart).to_json()
