"""The three jobs of the front page. Each is a short form for one search."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlencode


class Job(NamedTuple):
    """Its answers honour every one of its ``fields``."""

    heading: str
    about: str
    fields: tuple[str, ...]
    counts: bool = False
    """Whether the number of codes is part of the answer."""


JOBS = {
    "memory": Job(
        "Protect a memory word",
        "SEC-DED, bursts or failed chips, in the fewest cells and with the lightest check matrix.",
        (
            *("data_bits", "correct", "stuck", "detect", "adjacent", "optimize", "burst"),
            *("symbol_bits", "correct_symbols", "detect_symbols"),
            *("correct_shapes", "detect_shapes"),
        ),
    ),
    "rc": Job(
        "Protect a disk array",
        "Survive the loss of racks and disks, and repair with fewer reads than Reed-Solomon.",
        (
            *("data_columns", "redundancy", "repair_reads", "rack_size", "survive_racks"),
            *("survive_disks", "repair_all", "repair_in_rack", "prime", "parities_per_column"),
        ),
    ),
    "cyclic": Job(
        "Explore cyclic codes",
        "Lowest-density MDS array codes: an example, a count, or a proof that there is none.",
        ("length", "redundancy", "period", "parity_cells"),
        counts=True,
    ),
}


def detour(name: str, typed: Mapping[str, str]) -> tuple[str, str] | None:
    """The words and the address of a link to the job that answers what this one has refused."""
    if name != "rc" or typed.get("redundancy", "").strip() != "2":
        return None
    data, query = typed.get("data_columns", "").strip(), {}
    if data.isdecimal() and len(data) < 4:
        disks = int(data) + 2
        # The two checks must divide the parity cells, so an odd array needs two in a column.
        query = {"length": disks} | ({"parity_cells": 2} if disks % 2 else {})
    address = f"/jobs/cyclic?{urlencode(query)}".removesuffix("?")
    return "Open the cyclic form for RAID-6.", address
