"""The family of cooperating interleavings, over R_p and over GF(256)."""

from collections.abc import Iterable
from functools import cache
from types import MappingProxyType
from typing import TYPE_CHECKING

from parityforge.base.content import proven
from parityforge.base.wording import percentage
from parityforge.claims.judge import Remark
from parityforge.claims.question import Facts, Relation
from parityforge.constructions.disk_family import FEWEST_CLUSTERED, DiskFamily, losses_text
from parityforge.constructions.family import Constructions
from parityforge.constructions.rc.literature import beside_published
from parityforge.constructions.table import Axis, Published, Table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

_BYTES = 256
_HEADING = "Correctable {redundancy}-erasures, {parities_per_column} parities a data column"
_SHAPE: dict[str, Relation] = {"redundancy": "=", "parities_per_column": "="}
_SOURCE = "Cassuto 2008, section 3.4, recounted"


def _label(facts: Facts) -> str:
    share = percentage(facts["patterns"] - facts["fatal"], facts["patterns"])
    clustered = facts["fatal_clustered"]
    return f"{share}, {clustered} clustered fatal" if clustered else share


def _table(heading: str, columns: Axis, field: int) -> Table:
    """Of the codes that survive any r - 1 losses."""
    return Table(
        Axis(heading, _SHAPE),
        Axis("k = {data_columns}", {"data_columns": "="}),
        columns,
        FEWEST_CLUSTERED,
        "The share of those losses that k data disks survive. "
        "The best code has the fewest fatal losses that are clustered, and then the fewest in all.",
        merit=lambda facts: -facts["fatal_clustered"] - facts["fatal"] / (facts["patterns"] + 1),
        label=_label,
        takes=lambda code, facts: (
            facts["field"] == field
            and "fatal" in facts
            and "parities_per_column" in facts
            and proven(facts["distance"]) >= facts["redundancy"]
        ),
        is_void=lambda numbers: numbers.get("repair_reads", 0) > numbers["data_columns"],
    )


_BY_PRIME = _table(_HEADING, Axis("p = {prime}", {"prime": "="}), 2)
_BY_READS = _table(
    _HEADING + ", over GF(256), by repair reads",
    Axis("reads = {repair_reads}", {"repair_reads": "<="}),
    _BYTES,
)


@cache
def _thesis_codes() -> tuple[Published, ...]:
    """The thesis's code as printed, at the small primes that its theorems cover."""
    from parityforge.constructions.rc.published import rc

    checked = (rc(prime).check().parameters for prime in (5, 11, 13, 19))
    return tuple(Published(parameters | {"field": 2}, _SOURCE) for parameters in checked)


class _Rc(DiskFamily):
    columns = (
        *("data_columns", "redundancy", "prime", "fatal", "fatal_clustered"),
        *("repair_reads", "update_cost"),
    )
    tables = (_BY_PRIME, _BY_READS)
    filters = MappingProxyType(
        {name: name for name in ("data_columns", "redundancy", "prime", "repair_reads")}
    )

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.rc.code import RcCode
        from parityforge.constructions.rc.demand_code import DemandCode

        return DemandCode if field == _BYTES else RcCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.rc.published import evenodd, interleaved_parity, rc

        return {"rc": rc, "evenodd": evenodd, "interleaved-parity": interleaved_parity}

    def title(self, facts: Facts) -> str:
        ring = f"p = {facts['prime']}" if "prime" in facts else f"GF({facts['field']})"
        disks = f"{facts['data_columns']} data + {facts['redundancy']} parity disks"
        return f"{disks}, {ring}: {losses_text(facts)}"

    def literature(self, facts: Facts) -> Iterable[Remark]:
        return beside_published(facts)

    def published(self) -> Iterable[tuple[Table, Published]]:
        return [(_BY_PRIME, code) for code in _thesis_codes()]


FAMILY = _Rc()
