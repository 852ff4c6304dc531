"""The one place that decides how Ray starts, so that it reaches nothing outside this machine.

Left alone, Ray finds its address by aiming a socket at a public DNS server, listens on that
address, and runs a dashboard process that probes cloud metadata addresses, even with the
dashboard and usage statistics turned off.
"""

import logging
import os
import secrets
import sys
from typing import Any

from parityforge.base.errors import RunError

_ALWAYS = {
    # Forces loopback, on Linux too. On a user's cluster the driver takes its node's address.
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
    "RAY_USAGE_STATS_ENABLED": "0",
    # Else `uv run` uploads the working folder and builds a second environment.
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}
# A task on a node that is cut off fails only when its connection does, however soon Ray declares
# the node dead. By default that takes seven minutes. Ray's servers allow a ping every 60 s.
_UNLESS_SET = {
    "RAY_grpc_client_keepalive_time_ms": "65000",
    "RAY_grpc_client_keepalive_timeout_ms": "20000",
}
_OF_ANOTHER_CLUSTER = (
    *("RAY_ADDRESS", "RAY_REDIS_ADDRESS", "RAY_JOB_CONFIG_JSON_ENV_VAR"),
    *("RAY_AUTH_TOKEN_PATH", "RAY_USE_TLS"),
)


def local_settings(folder: str) -> dict[str, str]:
    """The environment of a private Ray. Socket paths must fit 107 bytes, so ``folder`` is short."""
    token = secrets.token_hex(32)
    return _ALWAYS | {"RAY_AUTH_MODE": "token", "RAY_AUTH_TOKEN": token, "RAY_TMPDIR": folder}


def import_ray(settings: dict[str, str]) -> Any:
    """Import Ray under these settings, which it reads on import, and take its dashboard out."""
    if "ray" in sys.modules:
        raise RunError("Ray was imported before its network settings were made.")
    os.environ.update(settings)
    import ray
    import ray._private.node

    node = ray._private.node.Node
    if not hasattr(node, "start_api_server"):
        raise RunError(f"Ray {ray.__version__} cannot be kept from contacting outside addresses.")
    node.start_api_server = lambda self, **options: None
    return ray


def start_ray(address: str | None, workers: int | None, folder: str) -> Any:
    """Start a private Ray on loopback, or join the cluster at ``address``. Return the module."""
    quiet = {"logging_level": logging.ERROR, "log_to_driver": False}
    if address is not None:
        ray = import_ray(_UNLESS_SET | dict(os.environ) | _ALWAYS)
        ray.init(address=address, **quiet)
        return ray
    for name in _OF_ANOTHER_CLUSTER:
        os.environ.pop(name, None)
    ray = import_ray(local_settings(folder))
    ray.init(
        address="local",
        include_dashboard=False,
        num_cpus=workers,
        num_gpus=0,
        object_store_memory=100 * 2**20,
        **quiet,
    )
    return ray
