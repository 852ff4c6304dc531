"""``parityforge analyze profile``."""

from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from parityforge.base.errors import InputError
from parityforge.base.wording import value_text
from parityforge.cli.options import CatalogOption, IdArgument, JsonOption
from parityforge.cli.output import emit, table

if TYPE_CHECKING:
    from parityforge.checkers.erasure.profile import ErasureProfile


def command(
    id: IdArgument,
    erasures: Annotated[
        int | None, Option(metavar="N", help="The most lost columns. Default: the redundancy.")
    ] = None,
    ring: Annotated[bool, Option("--ring", help="The last column is next to the first.")] = False,
    checker: Annotated[
        Literal["rank", "determinant"],
        Option(help="Binary rank, or for an rc code determinants over R_p."),
    ] = "rank",
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Count the losses of columns that an array code cannot repair, and give its costs."""
    from parityforge.constructions.array.measures import (
        array_costs,
        erasure_profile,
        require_array_code,
    )
    from parityforge.constructions.array.repair_plan import repair_figures
    from parityforge.constructions.rc.code import RcCode
    from parityforge.db.catalog import Catalog

    with Catalog(catalog, read_only=True) as opened:
        code = require_array_code(opened.get(id).code)
    if checker == "rank":
        profile = erasure_profile(code, erasures, ring=ring, estimate=True)
    elif isinstance(code, RcCode):
        profile = code.profile_over_ring(erasures, ring=ring)
    else:
        kind = code.family if code.field.order == 2 else f"over {code.field}"
        raise InputError(f"Only an rc code has determinants over R_p, and this is {kind}.")
    costs = array_costs(code)
    is_counted = 0 < code.redundancy <= profile.most_counted
    figures = repair_figures(code, profile.fatal(code.redundancy) if is_counted else None)
    reads = figures["repair_reads"]
    repair = "not always possible" if reads is None else f"{value_text(reads)} other columns read"
    cells = f"of {code.rows} cells" if code.field.order == 2 else f"over {code.field}"
    steps = "XORs of cells" if code.field.order == 2 else "XORs of multiplied cells"
    text = (
        f"{code.length} columns {cells}, on a {'ring' if ring else 'line'}.\n\n"
        f"{_counts(profile)}\n\n{_estimates(profile)}"
        f"Small write: {float(costs.update_cost):.4f} parity cells a data cell.\n"
        f"Full column: {float(costs.column_update_cost):.4f} other columns.\n"
        f"Repair of one data column: {repair}.\n"
        f"Encoding: {costs.encode_xors:,} {steps}, "
        f"{costs.encode_xors / len(code.data_cells()):.3f} a data cell."
    )
    record = {"id": code.id, "ring": ring, "checker": checker, "counts": profile.to_json()}
    if profile.samples:
        record["estimates"] = profile.estimates()
    emit(record | costs.to_json() | figures, text, as_json)


def _counts(profile: "ErasureProfile") -> str:
    from parityforge.base.wording import percentage

    rows = []
    for size in range(1, profile.most_counted + 1):
        kinds: list[tuple[object, int, int, tuple[int, ...] | None]] = [
            count[1:] for count in profile.counts if count.erasures == size and profile.fatal(size)
        ]
        kinds.append(("any", profile.fatal(size), profile.total(size), None))
        for clusters, fatal, total, witness in kinds:
            share, example = percentage(total - fatal, total), " ".join(map(str, witness or ()))
            rows.append([size, clusters, fatal, total, share, example])
    return table(["erasures", "clusters", "fatal", "of", "correctable", "first fatal"], rows)


def _estimates(profile: "ErasureProfile") -> str:
    if not (estimates := profile.estimates()):
        return ""
    rows = []
    for row in estimates:
        fatal, total, (lower, upper) = row["estimate"], row["total"], row["interval"]
        hits = profile.sampled(row["erasures"])[0]
        about = f"about {fatal:.3g}" if hits else "none drawn"
        shares = f"{lower / total:.3g} to {upper / total:.3g}"
        rows.append([row["erasures"], about, f"{lower:.3g} to {upper:.3g}", total, shares])
    return (
        "Larger losses are too many to count. These are estimates, from "
        f"{estimates[0]['samples']:,} random losses of each size:\n\n"
        f"{table(['erasures', 'fatal', '95% interval', 'of', 'fatal share'], rows)}\n\n"
    )
