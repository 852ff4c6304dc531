"""Whatever is killed, the run ends as if nothing had been."""

import random
import resource
import signal
import time

import pytest

from tests.support import cli
from tests.support.processes import at_work, busy_workers, latest, until
from tests.support.searches import (
    LONGER,
    SHORT,
    arguments,
    assert_undisturbed,
    undisturbed,
)

KILLS = 20


@pytest.mark.parametrize("spec", LONGER.values(), ids=LONGER)
@pytest.mark.slow
def test_the_coordinator_is_killed_again_and_again(catalog, spec):
    dice, total, saved = random.Random(spec.family), undisturbed(spec).units, set()
    command = arguments(spec)
    for kill in range(KILLS):
        process = cli.start(*command, "--engine", "inline")
        # The kills follow the run's progress, so that it cannot end before the last of them.
        at_work(catalog, process, units=2 * total * kill // (3 * KILLS))
        time.sleep(dice.uniform(0, 0.3) if latest(catalog).units < total / 2 else 0)
        process.kill()
        assert cli.finish(process).status == -signal.SIGKILL
        run = catalog.run(1)
        assert (run.state, run.exhausted) == ("interrupted", False)
        saved.add(run.units)
        command = ["resume", 1]
    assert len(saved) > 2
    assert_undisturbed(spec, cli.run("resume", 1, "--engine", "inline", "--json").json)


@pytest.mark.parametrize("spec", SHORT.values(), ids=SHORT)
@pytest.mark.slow
def test_a_worker_is_killed(spec):
    undisturbed(spec)
    process = cli.start(*arguments(spec), "--engine", "ray", "--workers", 2, "--json")
    worker = until(lambda: busy_workers(process))[0]
    worker.suspend()
    time.sleep(1)  # Had it just finished its unit, it is now given the next.
    worker.kill()
    result = cli.finish(process)
    assert "lost its worker" in result.err
    assert_undisturbed(spec, result.json)


@pytest.mark.slow
def test_a_full_disk_is_named_and_the_run_resumes(catalog):
    undisturbed(SHORT["cyclic"])
    process = cli.start(*arguments(SHORT["cyclic"]), "--engine", "inline")
    at_work(catalog, process)
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (4096, 4096))
    result = cli.finish(process)
    assert result.status == 1
    assert "is full" in result.err
    assert "Traceback" not in result.err
    assert not catalog.run(1).exhausted
    assert_undisturbed(SHORT["cyclic"], cli.run("resume", 1, "--engine", "inline", "--json").json)


def test_cancel_from_another_process(catalog):
    process = cli.start("search", "cyclic", "--length", 40, "--all", "--engine", "inline", "--json")
    at_work(catalog, process)
    assert "still running" in cli.run("resume", 1).refusal()
    [live] = cli.run("runs", "--json").json
    assert live["state"] == "running"
    assert live["rate"] > 0
    assert cli.run("cancel", 1).status == 0
    result = cli.finish(process)
    assert (result.status, result.json["state"]) == (1, "cancelled")
    assert result.json["count"]["upper"] is None
