"""The bodies of the HTTP API, as its OpenAPI description shows them."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from parityforge.db.runs import State
from parityforge.search.registry import search_names, spec_class


class CodeRecord(BaseModel):
    """A code, as `parityforge list --json` gives it."""

    id: str
    title: str = Field(description="What the code does, in one line.")
    assessment: dict[str, Any] = Field(
        description="How good it is for what it does: `status`, `objectives`, `text`."
    )
    family: str
    field: int
    polynomial: list[int]
    parameters: dict[str, Any] = Field(
        description='Checked properties. A distance is an integer, or {"lower": a, "upper": b}.'
    )
    name: str
    note: str
    origin: dict[str, Any]


class CodePage(BaseModel):
    """A page of codes, and how many there are in all."""

    total: int
    limit: int
    offset: int
    codes: list[CodeRecord]


class RunRecord(BaseModel):
    """A run, as `parityforge runs --json` gives it. It has further keys, such as `count`."""

    model_config = ConfigDict(extra="allow")

    run: int
    state: State
    queued: bool
    timed_out: bool = Field(description="It is `finished` only by its time limit.")
    family: str
    spec: dict[str, Any]
    space: str
    exhausted: bool
    codes: list[str] = Field(description="Ids, best first.")
    summary: str
    seconds: float
    progress: float | None = Field(description="The estimated part of the search that is done.")
    rate: float | None = Field(description="Units a second.")
    seconds_left: float | None


class RunPage(BaseModel):
    """A page of runs, newest first, and how many there are in all."""

    total: int
    limit: int
    offset: int
    runs: list[RunRecord]


def _describe_specs(schema: dict[str, Any]) -> None:
    schema["anyOf"] = [spec_class(family).model_json_schema() for family in search_names()]


def _list_families(schema: dict[str, Any]) -> None:
    schema["enum"] = search_names()


class SearchOrder(BaseModel):
    """A search to launch."""

    model_config = ConfigDict(extra="forbid")

    family: str = Field(json_schema_extra=_list_families)
    spec: dict[str, Any] = Field(json_schema_extra=_describe_specs)
    fresh: bool = Field(default=False, description="Search again even if a run has finished it.")


class ResumeOrder(BaseModel):
    """How to go on with a run."""

    model_config = ConfigDict(extra="forbid")

    time_limit: float | None = Field(default=None, description="Search this many more seconds.")
    restart: bool = Field(default=False, description="Drop the run's progress.")
