"""The family of array codes that come as matrices."""

from typing import TYPE_CHECKING

from parityforge.constructions.disk_family import DiskFamily
from parityforge.constructions.table import Axis, distance_table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

_BINARY = Axis(
    "Greatest distance of n columns of height {rows}, with k data cells",
    {"rows": "=", "field": "="},
)
_OVER_A_FIELD = Axis("Greatest distance over GF({field})", {"rows": "=", "field": "="})


class _Array(DiskFamily):
    columns = ("length", "rows", "dimension", "distance", "fatal", "repair_reads", "update_cost")
    tables = (
        distance_table(_BINARY, lambda code, facts: facts["field"] == 2),
        distance_table(_OVER_A_FIELD),
    )

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.array.code import MatrixArrayCode

        return MatrixArrayCode


FAMILY = _Array()
