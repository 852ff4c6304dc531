"""The private Ray: what it touches, and what it leaves behind."""

import ipaddress
import os
import re
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from parityforge import RunError, search_codes
from parityforge.workers import auto_engine
from tests.support import cli
from tests.support.outside import isolated, program
from tests.support.processes import alive, at_work, busy_workers, descendants, until

ENDLESS = ["search", "cyclic", "--length", 40, "--all", "--engine", "ray", "--workers", 2]


@pytest.fixture
def temporary():
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        yield Path(folder)


def test_a_local_run_listens_on_and_connects_to_loopback_only(tmp_path, temporary):
    """It runs with no network but loopback, so that a failure here reaches nobody."""
    strace = program("strace", "strace")
    calls = "trace=bind,connect,sendto,sendmsg,sendmmsg,execve"
    trace = [strace, "-f", "--seccomp-bpf", "-s", "200", "-e", calls, "-o", tmp_path / "trace"]
    search = ["search", "cyclic", "--length", "24", "--all", "--engine", "ray", "--json"]
    command = [*isolated(strace), *trace, *cli.PARITYFORGE, *search]
    environment = os.environ | {"TMPDIR": str(temporary), "RAY_ADDRESS": "127.0.0.1:1"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=True)
    assert '"count": 576' in done.stdout

    text = (tmp_path / "trace").read_text()
    found = set(re.findall(r'(?:inet_addr\(|inet_pton\(AF_INET6, )"([^"]+)"', text))
    assert found
    assert all(ipaddress.ip_address(host.removeprefix("::ffff:")).is_loopback for host in found)
    assert "raylet" in text
    assert "dashboard/dashboard.py" not in text
    assert not list(temporary.iterdir())  # And strace ends only when every process has.


@pytest.mark.parametrize(
    ("ending", "status"),
    [
        (signal.SIGINT, 130),
        pytest.param(signal.SIGTERM, 130, marks=pytest.mark.slow),
        (signal.SIGKILL, -9),
    ],
)
def test_nothing_is_left_behind(catalog, temporary, ending, status):
    process = cli.start(*ENDLESS, env=os.environ | {"TMPDIR": str(temporary)})
    at_work(catalog, process)
    until(lambda: busy_workers(process))
    started = descendants(process)
    assert list(temporary.iterdir())
    process.send_signal(ending)
    assert cli.finish(process).status == status
    if ending == signal.SIGKILL:
        until(lambda: not alive(started), timeout=30)
    assert not alive(started)
    assert not list(temporary.iterdir())
    assert catalog.run(1).state == "interrupted"


@pytest.mark.slow
def test_a_unit_that_keeps_failing_on_ray_fails_the_run(catalog, toy):
    with pytest.raises(RunError, match="the toy broke"):
        search_codes(toy(size=30, raises_at=12), catalog=catalog, engine="ray", workers=1)
    assert (catalog.run(1).state, catalog.run(1).exhausted) == ("failed", False)


@pytest.mark.slow
def test_auto_moves_a_long_run_to_ray(catalog, toy, monkeypatch):
    monkeypatch.setattr(auto_engine, "_TRIAL_SECONDS", 0.1)
    on_ray, submit = [], auto_engine.RayEngine.submit
    monkeypatch.setattr(auto_engine.RayEngine, "submit", lambda *both: on_ray.append(submit(*both)))

    def stop_when_moved(run):
        if len(on_ray) > 30 and run.state == "running":
            catalog.cancel(run.number, wait=0)

    spec = toy(size=10**6, pause=0.02)
    run = search_codes(spec, catalog=catalog, workers=2, progress=stop_when_moved)
    assert run.state == "cancelled"
    assert run.units > len(on_ray) > 30
