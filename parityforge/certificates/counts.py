"""The certificate of a count of cyclic codes, which may be zero."""

from collections.abc import Iterator

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.certificates.certificate import USUAL_SECONDS, Certificate, require_time
from parityforge.certificates.count_cost import count_cost
from parityforge.certificates.referee.check_count import Claim, statement
from parityforge.constructions.code import Code
from parityforge.constructions.cyclic.code import CyclicCode
from parityforge.db.catalog import Catalog
from parityforge.db.runs import Run
from parityforge.search.cyclic.spec import CyclicSpec
from parityforge.search.plan import steady


def count_claim(run: Run) -> Claim:
    """What a cyclic run claims, or an `InputError` if it claims no count."""
    if not any(claim.is_settled for claim in run._claims):
        raise InputError(
            f"Run {run.number} was not a complete search, so it claims no count to certify."
        )
    spec = CyclicSpec(**run.spec)
    shape = (getattr(spec, name) for name in Claim._fields[:5])
    return Claim._make((*shape, run.details["count"], run.details["classes"]))


def count_certificate(catalog: Catalog, run: Run, time_limit: float) -> Certificate:
    """A code of each class, and the search in Python, or in C where Python is too slow."""
    claim = count_claim(run)
    cost = count_cost(claim, time_limit)
    in_python = cost.python <= max(min(time_limit, USUAL_SECONDS), cost.c)
    seconds = cost.python if in_python else cost.c
    require_time(run.number, seconds, time_limit)
    stored = (catalog.get(code).code for code in run.codes)
    codes = stored if len(run.codes) == claim.classes else _found_again(claim)
    return Certificate(
        statement(claim),
        claim._asdict(),
        {"classes": sorted(_first_columns(code, claim.period) for code in codes)},
        "count.md",
        ("check_count.py", "search.py" if in_python else "search.c"),
        seconds,
    )


def _found_again(claim: Claim) -> Iterator[Code]:
    """A bundled run keeps only a few of its classes."""
    shape: JsonObject = dict(zip(Claim._fields[:5], claim, strict=False))
    plan = CyclicSpec(**shape, all=True).plan()
    waiting, tally = list(plan.units()), plan.new_tally()
    while waiting:
        result, rest = plan.work(waiting.pop().task, steady)
        waiting += rest
        if result is not None:
            yield from plan.absorb(tally, result)


def _first_columns(code: Code, period: int) -> list[list[list[int]]]:
    assert isinstance(code, CyclicCode)
    columns = code.index_array[:period]
    return [sorted(sorted(cell) for cell in column if len(cell) > 1) for column in columns]
