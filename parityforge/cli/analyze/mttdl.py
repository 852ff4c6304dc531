"""``parityforge analyze mttdl``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from parityforge.base.content import JsonObject
from parityforge.cli.disk_options import (
    ClusterRateOption,
    DiskMttfOption,
    FailureRateOption,
    RepairRateOption,
    RingOption,
    disk_rates,
)
from parityforge.cli.options import CatalogOption, JsonOption
from parityforge.cli.output import emit, note, table


def command(
    id: Annotated[
        str | None, Argument(metavar="[ID]", help="An array code in the catalog.")
    ] = None,
    failure_rate: FailureRateOption = None,
    disk_mttf: DiskMttfOption = None,
    cluster_rate: ClusterRateOption = None,
    repair_rate: RepairRateOption = 1.0,
    ring: RingOption = False,
    plot: Annotated[
        Path | None,
        Option(metavar="FILE", help="Draw the MTTDL against the repair rate, as svg, png or pdf."),
    ] = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Compute a disk array's mean time to data loss, beside RC and MDS codes.

    The Markov chains are those of Cassuto 2008, section 3.7, with the code's own erasure profile.
    """
    from parityforge.analysis.mttdl.chain import contenders, rates_text, solve_chains
    from parityforge.constructions.array.measures import require_array_code
    from parityforge.db.catalog import Catalog

    code = None
    if id is not None:
        with Catalog(catalog, read_only=True) as opened:
            code = require_array_code(opened.get(id).code)
    disks = None if code is None else code.length
    rates = disk_rates(disks, failure_rate, disk_mttf, cluster_rate, repair_rate)
    codes = contenders(code, ring)
    records: list[JsonObject] = []
    rows, remark = [], ""
    for name, tolerance in codes.items():
        hours = solve_chains(tolerance, rates)
        kinds = ("overall", "isolated", "clustered")
        shares = {kind: list(map(float, getattr(tolerance, kind))) for kind in kinds}
        records.append({"name": name, "correctable": shares, "mttdl_hours": hours._asdict()})
        cells = [*(f"{of[-1]:.5f}" for of in shares.values()), *(f"{h:.5e}" for h in hours)]
        if interval := hours.interval:
            records[-1] |= {"estimated": True, "mttdl_hours_interval": interval}
            cells = [f"about {of[-1]:.3f}" for of in shares.values()]
            cells += [f"{lower:.2e} to {upper:.2e}" for lower, upper in interval.values()]
            remark = (
                f"\n\nThe figures of {name} are estimates: its larger losses are too many to "
                "count, and were sampled.\nIts MTTDL is given at both ends of their 95% intervals."
            )
        rows.append([name, len(tolerance.overall) - 1, *cells])
    if plot is not None:
        from parityforge.analysis.mttdl.plot import mttdl_figure
        from parityforge.analysis.plot_file import write_plot

        write_plot(plot, lambda: mttdl_figure(codes, rates))
        note(f"Wrote {plot}.")
    title = (
        f"{rates_text(rates)}\n"
        "The correctable share of the losses of r disks, and the MTTDL in hours:"
    )
    headings = ["code", "r", "of all", "isolated", "clustered", "MTTDL random", "MTTDL clustered"]
    record = {"id": code and code.id, "rates": asdict(rates), "codes": records}
    emit(record, f"{title}\n\n{table(headings, rows)}{remark}", as_json, plot)
