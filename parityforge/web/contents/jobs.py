"""The three jobs of the front page. Each is a short form for one search."""

from typing import NamedTuple


class Job(NamedTuple):
    """Its answers honour every one of its ``fields``."""

    heading: str
    about: str
    fields: tuple[str, ...]


JOBS = {
    "memory": Job(
        "Protect a memory word",
        "SEC-DED, bursts or failed chips, in the fewest cells and with the lightest check matrix.",
        (
            *("data_bits", "correct", "stuck", "detect", "adjacent", "optimize", "burst"),
            *(
                "symbol_bits",
                "correct_symbols",
                "detect_symbols",
                "correct_shapes",
                "detect_shapes",
            ),
        ),
    ),
    "rc": Job(
        "Protect a disk array",
        "Fewer reads to repair a disk than Reed-Solomon needs, at few fatal losses.",
        ("data_columns", "redundancy", "repair_reads", "prime", "parities_per_column"),
    ),
    "cyclic": Job(
        "Explore cyclic codes",
        "Lowest-density MDS array codes: an example, a count, or a proof that there is none.",
        ("length", "redundancy", "period", "parity_cells"),
    ),
}
