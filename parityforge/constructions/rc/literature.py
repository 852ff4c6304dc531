"""How a disk code compares with the published layouts of its size. No search reads this."""

import json
from collections.abc import Iterator
from functools import cache
from math import comb

from parityforge.base.content import JsonObject, interval, proven
from parityforge.base.wording import value_text
from parityforge.claims.judge import Remark
from parityforge.claims.question import Facts

_COSTS = ("fatal", "fatal_clustered", "repair_reads", "update_cost")
"""Those that a list shows. To beat a published code is to be better in one and worse in none."""
_MOST_PATTERNS = 10**7
"""No larger SHEC is counted while a reader waits."""


def beside_published(facts: Facts) -> Iterator[Remark]:
    """For a code whose data disks feed all the parities but one."""
    redundancy = facts["redundancy"]
    if "fatal" not in facts or facts.get("parities_per_column") != redundancy - 1:
        return
    if redundancy < 3 or proven(facts["distance"]) < redundancy:
        return
    if facts["constituents"] == redundancy and facts["patterns"] <= _MOST_PATTERNS:
        yield from _beside_shec(facts)
    if redundancy == 4:
        yield from _beside_two_groups(facts)


def _beside_shec(facts: Facts) -> Iterator[Remark]:
    if not (theirs := _shec_figures(facts["data_columns"], facts["redundancy"])):
        return
    pairs = [(interval(facts.get(name)), interval(theirs.get(name))) for name in _COSTS]
    gains = [other[0] - own[1] if own and other else -1 for own, other in pairs]
    continued = "" if theirs["is_in_ceph"] else ", continued past its own limit,"
    text = (
        f"Like Ceph's SHEC, it has a group for each parity. SHEC{continued} has "
        f"{theirs['fatal']:,} fatal losses to its {facts['fatal']:,}, and "
        f"{theirs['fatal_clustered']:,} clustered ones to its {facts['fatal_clustered']:,}"
    )
    prices = {
        "repair_reads": "reads {} disks to repair one",
        "update_cost": "makes {} updates a write",
    }
    cheaper = [
        prices[name].format(f"only {value_text(theirs[name])}")
        for name, gain in zip(_COSTS, gains, strict=True)
        if gain < 0 and name in prices and name in theirs
    ]
    text += f", but it {' and '.join(cheaper)}." if cheaper else "."
    yield Remark(text, beats=min(gains) >= 0 and max(gains) > 0)


@cache
def _shec_figures(data_columns: int, redundancy: int) -> JsonObject:
    """Counted once, and then kept beside the kernels, so that listing codes loads no checker."""
    from parityforge.algebra.cache import keep, recall

    key = f"figures of SHEC({data_columns},{redundancy},{redundancy - 1}), {_COSTS}"
    if (content := recall(key)) is None:
        from parityforge.constructions.rc.shec import has_shec, is_within_ceph_limits, shec

        figures = {}
        if has_shec(data_columns, redundancy):
            checked = shec(data_columns, redundancy, redundancy - 1).check().parameters
            figures = {name: checked[name] for name in _COSTS if name in checked}
            figures["is_in_ceph"] = is_within_ceph_limits(data_columns, redundancy)
        keep(key, content := json.dumps(figures if "fatal" in figures else {}).encode())
    return dict(json.loads(content))


def _beside_two_groups(facts: Facts) -> Iterator[Remark]:
    """Beside two groups, as equal as can be, with a parity each and two shared ones.

    Four losses among one group and its three parities are fatal, whatever the coefficients. More
    groups lose less only by reading more, so they never beat that layout.
    """
    smaller = facts["data_columns"] // 2
    larger = facts["data_columns"] - smaller
    theirs = "Cassuto 2008's RC code and the LRC of Huang et al. 2012"
    forced = comb(smaller + 3, 4) + comb(larger + 3, 4)
    if facts["constituents"] == 2:
        yield Remark(f"It has two groups, like {theirs}.")
    elif facts["fatal"] < forced and proven(facts.get("repair_reads")) > larger:
        yield Remark(
            f"The two groups of {theirs} force {forced:,} fatal losses of four, "
            f"but those read only {larger} disks to repair one."
        )
