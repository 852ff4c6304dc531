"""The family of cyclic lowest-density MDS array codes, and the lengths at which they exist."""

from collections.abc import Iterable
from types import MappingProxyType
from typing import TYPE_CHECKING

from parityforge.base.wording import counted
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.judge import Remark
from parityforge.claims.question import COUNT, Facts, Objective, Question
from parityforge.constructions.disk_family import DiskFamily
from parityforge.constructions.family import Constructions
from parityforge.constructions.table import Axis, Numbers, Published, Table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

CYCLIC = "cyclic array"
"""The subject of binary systematic lowest-density MDS codes, whatever their period."""

_FEWEST_UPDATES = Objective("fewest updates", ("density",), "changes fewer parities with a write")


def _table_heading(numbers: Numbers) -> str:
    cells = counted(numbers["parity_cells"], "parity cell")
    return f"Cyclic lowest-density MDS codes, {cells} a column"


def _column_heading(numbers: Numbers) -> str:
    period = f", period {numbers['period']}" if numbers["period"] > 1 else ""
    return f"r = {numbers['redundancy']}{period}"


def _is_void(numbers: Numbers) -> bool:
    length, lost = numbers["length"], numbers["redundancy"]
    fits = length % numbers["period"] == 0 and length * numbers["parity_cells"] % lost == 0
    return length <= lost or not fits


_EXISTENCE = Table(
    Axis(_table_heading, {"parity_cells": "="}),
    Axis("n = {length}", {"length": "="}),
    Axis(_column_heading, {"redundancy": "=", "period": "divides"}),
    COUNT,
    "Whether a binary systematic code exists, with n disks of which any r may be lost.",
    merit=lambda facts: 1,
    label=lambda facts: "exists",
    takes=lambda code, facts: facts["period"] < facts["length"],
    is_void=_is_void,
)


class _Cyclic(DiskFamily):
    subject = CYCLIC
    columns = ("length", "redundancy", "rows", "period", "parity_cells", "density")
    usual_formats = ("latex", "c")
    tables = (_EXISTENCE,)
    filters = MappingProxyType({name: name for name in ("length", "redundancy", "parity_cells")})

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.cyclic.code import CyclicCode

        return CyclicCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.cyclic.kappa import kappa1, kappa2, kappa3
        from parityforge.constructions.cyclic.published import pike

        return {"kappa1": kappa1, "kappa2": kappa2, "kappa3": kappa3, "pike": pike}

    def title(self, facts: Facts) -> str:
        period, kinds = facts["period"], []
        if period < facts["length"]:
            kinds.append(f"{period}-quasi-cyclic" if period > 1 else "cyclic")
        if facts.get("lowest_density"):
            kinds.append("lowest-density")
        return f"{super().title(facts)}, {' '.join([*kinds, 'MDS'])}"

    def optima(self, facts: Facts, asked: Question | None) -> Iterable[Claim]:
        yield from super().optima(facts, asked)
        if facts.get("mds") and facts.get("lowest_density"):
            lost, density = facts["redundancy"], (facts["density"],)
            question = Question.of(CYCLIC, f"that survives {lost} losses", redundancy=("=", lost))
            evidence = f"counting, as each data cell is in just {lost} checks"
            yield Claim(question, _FEWEST_UPDATES, Scope.every("code"), density, density, evidence)

    def literature(self, facts: Facts) -> Iterable[Remark]:
        if (facts["redundancy"], facts["period"]) == (2, 1):
            yield Remark("Codes of this kind are the C-Codes of Li and Shu.")

    def published(self) -> Iterable[tuple[Table, Published]]:
        from parityforge.constructions.cyclic.literature import published_codes

        return [(_EXISTENCE, code) for code in published_codes()]


FAMILY = _Cyclic()
