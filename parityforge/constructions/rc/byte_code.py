"""A systematic code over GF(256) with one symbol to a disk, in the form that ISA-L takes."""

from collections.abc import Sequence
from operator import index
from typing import Self

import numpy as np

from parityforge.algebra.byte_field import BYTE_ORDER, byte_field
from parityforge.algebra.field import Field, Matrix, integer_array
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.array.measures import require_size
from parityforge.constructions.code import Verdict
from parityforge.constructions.rc.interleaving import Interleaving, require_columns


class ByteRcCode(Interleaving):
    """Data disks that each feed some of r parity disks, over GF(256) with the polynomial 0x11d.

    The j-th data disk from the left adds ``data_columns[j][i]`` times itself to parity i, which is
    disk ``parity_positions[i]``. By default the parities come last.

    >>> parameters = ByteRcCode([[1, 0, 1], [1, 0, 2], [0, 1, 3], [0, 1, 4]]).check().parameters
    >>> [parameters[name] for name in ("fatal", "maximally_recoverable", "repair_reads")]
    [8, True, 2]
    """

    rows = 1

    def __init__(
        self, data_columns: Sequence[Sequence[int]], parity_positions: Sequence[int] | None = None
    ) -> None:
        self.field = byte_field()
        self.redundancy = len(data_columns[0]) if len(data_columns) else 0
        self.length = len(data_columns) + self.redundancy
        require_columns(len(data_columns), self.redundancy)
        require_size(self.redundancy, self.length, self.field)
        if (images := self.field.images_of(data_columns, "table of coefficients")) is not None:
            data_columns = images[integer_array(data_columns, "table of coefficients")].tolist()
        self.data_columns = tuple(tuple(map(index, column)) for column in data_columns)
        for stray in {entry for column in self.data_columns for entry in column}:
            if stray not in range(BYTE_ORDER):
                raise InputError(f"A coefficient is a byte, 0 to 255, not {stray}.")
        self._columns = self._lay_out(self.data_columns, parity_positions, zero=0, one=1)

    def definition(self) -> JsonObject:
        return {
            "data_columns": [list(column) for column in self.data_columns],
            "parity_positions": list(self.parity_positions),
        }

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        if field.order != BYTE_ORDER or "prime" in definition:
            raise InputError("An rc code is binary if it has a prime, and else over GF(256).")
        return cls(definition["data_columns"], definition["parity_positions"])

    def _check_matrix(self) -> Matrix:
        return np.array(self._columns, dtype=np.uint8).T.copy()

    def check(self, time_limit: float | None = None) -> Verdict:
        """Count the fatal patterns by binary rank. The code is valid whatever their number."""
        return Verdict(True, self._parameters(time_limit))

    def describe(self) -> str:
        return self._table("H over GF(256), with a column for each disk")
