"""``parityforge analyze compare``."""

from pathlib import Path
from typing import Annotated

from typer import Option

from parityforge.base.wording import counted
from parityforge.cli.disk_options import (
    ClusterRateOption,
    DiskMttfOption,
    FailureRateOption,
    RepairRateOption,
    RingOption,
    disk_rates,
)
from parityforge.cli.options import CatalogOption, IdArgument, JsonOption
from parityforge.cli.output import emit, note, table


def command(
    id: IdArgument,
    rack_size: Annotated[
        int | None,
        Option(metavar="DISKS", help="Count the losses of racks of so many consecutive disks."),
    ] = None,
    afr: Annotated[
        float, Option(help="The annual failure rate of a disk, as a fraction: 0.01 is 1%.")
    ] = 0.01,
    disk_tb: Annotated[float, Option(help="The size of a disk, in TB.")] = 20.0,
    rebuild_mb_per_s: Annotated[
        float, Option(help="The MB a second that one repair may read, from all its disks together.")
    ] = 100.0,
    failure_rate: FailureRateOption = None,
    disk_mttf: DiskMttfOption = None,
    cluster_rate: ClusterRateOption = None,
    repair_rate: RepairRateOption = 1.0,
    ring: RingOption = False,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the comparison, as svg, png or pdf.")
    ] = None,
    catalog: CatalogOption = None,
    as_json: JsonOption = False,
) -> None:
    """Set an array code beside Reed-Solomon, two LRCs and Ceph's SHEC of its size.

    --afr, --disk-tb and --rebuild-mb-per-s give the chance of loss in a year, and the other rates
    the MTTDL.
    """
    from parityforge.analysis.comparison.figures import compare
    from parityforge.analysis.comparison.text import comparison_table
    from parityforge.constructions.array.measures import require_array_code
    from parityforge.db.catalog import Catalog

    with Catalog(catalog, read_only=True) as opened:
        code = require_array_code(opened.get(id).code)
    rates = disk_rates(code.length, failure_rate, disk_mttf, cluster_rate, repair_rate)
    disks = {"afr": afr, "disk_tb": disk_tb, "rebuild_mb_per_s": rebuild_mb_per_s}
    result = compare(code, rack_size=rack_size, rates=rates, ring=ring, **disks)
    if plot is not None:
        from parityforge.analysis.comparison.plot import comparison_figure
        from parityforge.analysis.plot_file import write_plot

        write_plot(plot, lambda: comparison_figure(result))
        note(f"Wrote {plot}.")
    racks = f", in racks of {rack_size}" if rack_size else ""
    heading = (
        f"{counted(result['data_columns'], 'data disk')} and "
        f"{counted(code.redundancy, 'parity disk')}{racks}."
    )
    parts = [heading, table(*comparison_table(result)), "\n".join(result["notes"])]
    parts += result["verdicts"]
    emit(result, "\n\n".join(parts), as_json, plot)
