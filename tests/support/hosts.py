"""Hosts of a Ray cluster, each a network namespace with its own address and no route outside.

Every namespace belongs to one process, which obeys the lines of its input. When that input closes,
it kills what it started, and its namespace and links vanish with it.
"""

import ctypes
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

from parityforge.workers.ray.engine import child_environment
from parityforge.workers.ray.session import import_ray, local_settings
from parityforge.workers.ray.supervisor import adopt_orphans, end_descendants

_CLONE_NEWNET = 0x40000000
_QUICK_TO_NOTICE = {
    "health_check_initial_delay_ms": 0,
    "health_check_period_ms": 500,
    "health_check_timeout_ms": 2000,
    "health_check_failure_threshold": 6,
}


_QUICK_TO_HANG_UP = {
    "RAY_grpc_client_keepalive_time_ms": "3000",
    "RAY_grpc_client_keepalive_timeout_ms": "8000",
}


_PATIENT = {
    "RAY_raylet_start_wait_time_s": "240",
    "RAY_agent_register_timeout_ms": "240000",
    "RAY_worker_register_timeout_seconds": "240",
}
_AGENT_PORTS = {
    "metrics_agent_port": 7001,
    "metrics_export_port": 7002,
    "dashboard_agent_listen_port": 7003,
    "runtime_env_agent_port": 7004,
}
"""A raylet dies if its agents take 15 s to choose their ports, as on a loaded machine they may."""


class Host:
    def __init__(self, environment):
        self.process = subprocess.Popen(
            ["unshare", "--net", "--mount", sys.executable, "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=environment,
        )
        self.answer()
        self.run("ip link set lo up")

    def run(self, command):
        """Run a program here, and return what it prints."""
        enter = ["nsenter", "--target", str(self.process.pid), "--net", "--mount"]
        return subprocess.check_output([*enter, *command.split()], text=True)

    def call(self, function, *arguments, **named):
        """Call a function in a thread that has this host's network, as do its child processes."""

        def inside():
            with open(f"/proc/{self.process.pid}/ns/net") as namespace:
                assert ctypes.CDLL(None).setns(namespace.fileno(), _CLONE_NEWNET) == 0
            return function(*arguments, **named)

        with ThreadPoolExecutor(1) as pool:
            return pool.submit(inside).result()

    def start_node(self, **options):
        print(json.dumps(options), file=self.process.stdin, flush=True)

    def answer(self):
        return next(line for line in self.process.stdout if line.startswith("answer ")).split()[1]

    def kill(self):
        self.process.stdin.close()
        self.process.wait()


class Network:
    """A switch, and on it a head without CPUs. ``environment`` has the cluster's token."""

    def __init__(self, folder, cleanup):
        self._folder, self._cleanup, self._hosts = folder, cleanup, 0
        self._settings = local_settings(folder) | _QUICK_TO_HANG_UP | _PATIENT
        self.environment = child_environment() | self._settings
        self._switch = self._new_host({})
        self._switch.run("ip link add switch up type bridge")
        self.head = self._attach("head")
        self._start(self.head, num_cpus=0, _system_config=_QUICK_TO_NOTICE)
        self.address = self.head.answer()

    def add_worker(self, name, without):
        """A node of one CPU, which sees its name as TEST_HOST, and the folder ``without`` empty."""
        host = self._attach(name)
        host.run(f"mount -t tmpfs none {without}")
        self._start(host, num_cpus=1, gcs_address=self.address, include_log_monitor=False)
        return host

    def cut(self, host):
        self._switch.run(f"ip link set {host.port} down")

    def _new_host(self, more):
        host = Host(self.environment | more)
        self._cleanup.callback(host.kill)
        return host

    def _attach(self, name):
        self._hosts += 1
        host = self._new_host({"TEST_HOST": name})
        host.address, host.port = f"10.77.0.{self._hosts}", f"port{self._hosts}"
        peer = f"peer name eth0 netns {host.process.pid}"
        self._switch.run(f"ip link add {host.port} up master switch type veth {peer}")
        host.run(f"ip address add {host.address}/24 dev eth0")
        host.run("ip link set eth0 up")
        routes = host.run("ip -4 route").splitlines()
        assert [route.split()[0] for route in routes] == ["10.77.0.0/24"]
        return host

    def _start(self, host, **options):
        options |= {"node_ip_address": host.address, "temp_dir": f"{self._folder}/{self._hosts}"}
        host.start_node(settings=self._settings, **options)


def can_be_made():
    trial = (
        "ip link add switch type bridge && ip link add port type veth peer name eth0 && nsenter -V"
    )
    command = f"unshare --net --mount sh -c '{trial} && mount -t tmpfs none /tmp'"
    return subprocess.run(command, shell=True, capture_output=True).returncode == 0


@contextmanager
def network():
    with ExitStack() as cleanup:
        folder = cleanup.enter_context(tempfile.TemporaryDirectory(prefix="pf-", dir="/tmp"))
        yield Network(folder, cleanup)


def _node_class(ray):
    """The raylet is told three of its agents' ports. It reads the fourth from a file."""

    class Node(ray._private.node.Node):
        def start_raylet(self, *arguments, **named):
            name = ray._raylet.DASHBOARD_AGENT_LISTEN_PORT_NAME
            port = _AGENT_PORTS["dashboard_agent_listen_port"]
            ray._raylet.persist_port(self.get_session_dir_path(), self.node_id, name, port)
            super().start_raylet(*arguments, **named)

    return Node


def _serve():
    """Start a node as ``ray.cluster_utils.Cluster`` does, which cannot span namespaces."""
    print("answer ready", flush=True)
    for options in map(json.loads, sys.stdin):
        ray = import_ray(options.pop("settings"))
        Path(options["temp_dir"]).mkdir()
        options |= {"num_gpus": 0, "object_store_memory": 100 * 2**20, "include_dashboard": False}
        options |= {"min_worker_port": 0, "max_worker_port": 0, "no_monitor": True}
        parameters = ray._private.parameter.RayParams(**options, **_AGENT_PORTS)
        node = _node_class(ray)(
            parameters,
            head="gcs_address" not in options,
            shutdown_at_exit=False,
            spawn_reaper=False,
        )
        print("answer", node.gcs_address, flush=True)


if __name__ == "__main__":
    adopt_orphans()
    try:
        _serve()
    finally:
        end_descendants()
    os._exit(0)
