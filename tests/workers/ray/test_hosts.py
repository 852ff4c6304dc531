"""Runs on a cluster of several hosts, whose workers cannot see the plug-in's file."""

import json

import httpx
import pytest

from tests.support import cli, hosts
from tests.support.plugins import EXAMPLES, circulants_reaching, write_plugin
from tests.support.processes import latest, until

WATCHED = """
def candidate(self, index, rng):
    import os, pathlib, time

    signs = pathlib.Path({signs!r})
    host = os.environ["TEST_HOST"]
    (signs / host).touch()
    while (signs / ("hold-" + host)).exists():
        (signs / ("held-" + host)).touch()
        time.sleep(0.1)
    if (signs / "slow").exists():
        time.sleep(0.5)
    return self._example(index, rng)
"""


class Scene:
    """While the file ``slow`` exists a search takes an hour, and almost no processor time."""

    def __init__(self, network, folder):
        self.network, self.signs, self.home = network, folder / "signs", folder / "home"
        for each in (self.signs, self.home):
            each.mkdir()
        self.plugin = write_plugin(self.home / "mine.py", WATCHED.format(signs=str(self.signs)))
        self.slow = self.signs / "slow"
        self.processes = []

    def add_worker(self, name):
        return self.network.add_worker(name, without=self.home)

    def start(self, *command):
        options = ["--address", self.network.address, "--plugin", self.plugin, "--json"]
        head, environment = self.network.head, self.network.environment
        self.processes.append(head.call(cli.start, *command, *options, env=environment))
        return self.processes[-1]

    def sees_at_work(self, *names):
        for name in names:
            (self.signs / name).unlink(missing_ok=True)
        until(lambda: all((self.signs / name).exists() for name in names))

    def hold(self, name):
        """Keep a host in the middle of a task. Between two tasks, its loss would cost none."""
        (self.signs / f"hold-{name}").touch()
        until((self.signs / f"held-{name}").exists)


@pytest.fixture
def scene(tmp_path):
    if not hosts.can_be_made():
        pytest.skip("no network namespaces can be made here")
    with hosts.network() as network:
        made = Scene(network, tmp_path)
        try:
            yield made
        finally:
            for process in made.processes:
                process.terminate()
                process.communicate()


def hears_of_a_loss(process):
    return any(b"lost its worker" in line for line in process.stderr)


def test_a_count_is_exact_through_every_failure(scene, catalog):
    """And then the service launches, cancels and resumes a run on what is left of the cluster."""
    scene.slow.touch()
    first, second = scene.add_worker("first"), scene.add_worker("second")
    search = scene.start("search", "double-circulant", "--half", 9, "--distance", 5, "--all")
    scene.sees_at_work("first", "second")

    scene.hold("first")
    scene.network.cut(first)
    assert hears_of_a_loss(search)
    first.kill()
    scene.add_worker("third")
    scene.sees_at_work("second", "third")
    scene.hold("second")
    second.kill()
    assert hears_of_a_loss(search)
    saved = latest(catalog).units
    until(lambda: latest(catalog).units > saved)
    search.kill()
    until(lambda: latest(catalog).state == "interrupted")

    scene.slow.unlink()
    run = cli.finish(scene.start("resume", 1)).json
    accepted = circulants_reaching(9, 5)
    assert (run["exhausted"], run["tried"], run["count"]) == (True, 2**9, len(accepted))
    assert len(run["codes"]) == len(accepted) > 100

    steer_from_the_service(scene, catalog)


def steer_from_the_service(scene, catalog):
    served = json.loads(scene.start("serve", "--port", 0).stdout.readline())

    def post(path, **body):
        headers = {"Authorization": f"Bearer {served['token']}"}
        options = {"json": body, "headers": headers, "trust_env": False, "timeout": 120}
        scene.network.head.call(
            httpx.post, f"{served['url']}api/{path}", **options
        ).raise_for_status()

    scene.slow.touch()
    post("runs", family="double-circulant", spec={"half": 20, "distance": 9})
    try:
        until(lambda: catalog.run(2).units)
        post("runs/2/cancel")
        until(lambda: catalog.run(2).state == "cancelled")
        scene.slow.unlink()
        post("runs/2/resume")
        until(lambda: catalog.run(2).state != "running")
    finally:
        if catalog.run(2).state == "running":
            catalog.cancel(2, wait=60)
    [found] = catalog.codes(run=2)
    assert [found.parameters[name] for name in ("length", "dimension", "distance")] == [40, 20, 9]
    search = ["search", "double-circulant", "--half", 20, "--distance", 9, "--engine", "inline"]
    undisturbed = cli.run("--plugin", EXAMPLES / "double_circulant.py", *search, "--json").json
    assert undisturbed["codes"] == [found.id]
