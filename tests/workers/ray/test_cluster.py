"""Runs on an existing Ray cluster, whose nodes come and go."""

import shutil
import socket
import time
from pathlib import Path

import pytest

import parityforge
from tests.support import cli
from tests.support.cluster import cluster
from tests.support.processes import at_work, busy_workers, latest, until
from tests.support.searches import SHORT, arguments, assert_undisturbed, undisturbed


@pytest.fixture(scope="module")
def head():
    with cluster() as made:
        yield made


@pytest.fixture
def rays(head):
    """A cluster whose head has no CPUs, so that all work goes to the nodes that a test adds."""
    yield head
    for node in [*head.nodes]:
        head.kill_node(node)


def start_on(rays, folder, *command, address=None, **more):
    environment = rays.environment | {"PARITYFORGE_CATALOG": str(folder / "catalog.db")} | more
    where = ["--address", address or rays.address]
    return cli.start(*command, *where, "--json", env=environment, cwd=folder)


def says(process, words):
    """Wait for a line of its standard error."""
    return any(words.encode() in line for line in process.stderr)


@pytest.mark.parametrize("spec", SHORT.values(), ids=SHORT)
@pytest.mark.slow
def test_one_of_two_nodes_is_lost(rays, spec, tmp_path):
    undisturbed(spec)
    doomed = rays.add_node()
    process = start_on(rays, tmp_path, *arguments(spec))
    until(lambda: busy_workers(rays.process))[0].suspend()  # So that it dies with a unit in hand.
    rays.add_node()
    rays.kill_node(doomed)
    result = cli.finish(process)
    assert "lost its worker" in result.err
    assert_undisturbed(spec, result.json)


@pytest.mark.slow
def test_the_clock_runs_only_while_there_are_workers(rays, catalog, tmp_path):
    def clock_is_stopped():
        before = latest(catalog).seconds
        time.sleep(1)
        return latest(catalog).seconds == before

    process = start_on(rays, tmp_path, "search", "cyclic", "--length", 40, "--all")
    try:
        assert says(process, "Ray has 0 CPUs")
        time.sleep(1)
        assert latest(catalog).seconds < 0.5
        node = rays.add_node()
        at_work(catalog, process)
        rays.kill_node(node)
        until(clock_is_stopped, timeout=60)
        assert (latest(catalog).state, latest(catalog).rate) == ("running", None)
        done = latest(catalog).units
        rays.add_node()
        at_work(catalog, process, units=done + 1)
    finally:
        process.terminate()
        cli.finish(process)


@pytest.mark.slow
def test_a_node_that_joins_is_used(rays, catalog, tmp_path):
    """The address comes as it does inside `ray job submit`."""
    rays.add_node()
    search = ["search", "cyclic", "--length", 40, "--all"]
    process = start_on(rays, tmp_path, *search, address="auto", RAY_ADDRESS=rays.address)
    try:
        at_work(catalog, process)
        rays.add_node()
        until(lambda: len(busy_workers(rays.process)) == 2)
        assert says(process, "Ray has 2 CPUs")  # The driver counts them only once a second.
    finally:
        process.terminate()
    cli.finish(process)
    until(lambda: not busy_workers(rays.process))


@pytest.mark.slow
def test_a_worker_of_another_version_is_refused_by_name(rays, tmp_path):
    other = tmp_path / "other" / "parityforge"
    shutil.copytree(Path(parityforge.__file__).parent, other)
    version = other / "base" / "version.py"
    version.write_text(version.read_text().replace(f'"{parityforge.__version__}"', '"0.0.1"'))
    node = rays.add_node(python_path=other.parent)
    refusal = f"{socket.gethostname()} (node {node[:8]}) is refused: it has parityforge 0.0.1"
    alone = cli.finish(start_on(rays, tmp_path, *arguments(SHORT["cyclic"])))
    assert (alone.status, alone.json["state"], alone.json["units"]) == (1, "failed", 0)
    assert refusal in alone.err

    rays.add_node()
    assert_undisturbed(SHORT["cyclic"], cli.finish(start_on(rays, tmp_path, "resume", 1)).json)


def test_an_address_where_nothing_listens(catalog_path):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        result = cli.run("search", "cyclic", "--length", 6, "--address", address)
    assert result.refusal() == f"No Ray cluster answers at {address}."
    assert not catalog_path.exists()
