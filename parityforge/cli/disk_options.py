"""The options with which the analyses of disk arrays take their rates."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from parityforge.base.errors import InputError

if TYPE_CHECKING:
    from parityforge.analysis.mttdl.chain import DiskRates

FailureRateOption = Annotated[
    float | None, Option(help="Random failures an hour in the array. Default: 100/8760.")
]
DiskMttfOption = Annotated[
    float | None,
    Option(metavar="HOURS", help="The mean life of a disk, in place of --failure-rate."),
]
ClusterRateOption = Annotated[
    float | None, Option(help="Failures an hour next to a failed disk. Default: the failure rate.")
]
RepairRateOption = Annotated[float, Option(help="Repairs an hour.")]
RingOption = Annotated[bool, Option("--ring", help="The last disk is next to the first.")]


def disk_rates(
    disks: int | None,
    failure: float | None,
    mttf: float | None,
    cluster: float | None,
    repair: float,
) -> "DiskRates":
    """The rates of an array of so many disks, with the defaults filled in."""
    from parityforge.analysis.mttdl.chain import THESIS_FAILURE_RATE, DiskRates

    if mttf is not None:
        if disks is None or failure is not None or not mttf > 0:
            raise InputError("--disk-mttf needs hours above 0, a code's id, and no --failure-rate.")
        failure = disks / mttf
    failure = THESIS_FAILURE_RATE if failure is None else failure
    return DiskRates(failure, failure if cluster is None else cluster, repair)
