"""For each main family, searches that end by themselves within seconds."""

from functools import cache

from parityforge import CyclicSpec, PartitionedSpec, RcSpec
from parityforge.base.command_line import command_line
from tests.support.serial import run_serially

SHORT = {
    "cyclic": CyclicSpec(length=28, all=True),
    "partitioned": PartitionedSpec(length=45, cyclic=True),
    "rc": RcSpec(prime=7, chains=2),
}
LONGER = {
    "cyclic": CyclicSpec(length=30, all=True),
    "partitioned": PartitionedSpec(length=63, cyclic=True),
    "rc": RcSpec(prime=7, chains=6),
}


def arguments(spec):
    return command_line(f"search {spec.family}", spec.arguments()).split()[1:]


@cache
def undisturbed(spec):
    """The result of the plainest walk over the units, with no coordinator."""
    return run_serially(spec)


def assert_undisturbed(spec, run):
    expected = undisturbed(spec)
    assert run["state"] == "finished"
    assert run["exhausted"] == expected.report.exhausted
    assert run["summary"] == expected.report.summary
    assert run["codes"] == [code.id for code in expected.codes] != []
    assert {key: run[key] for key in expected.report.details} == expected.report.details
