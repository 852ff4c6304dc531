"""A strongly systematic array code over R_p whose entries are zeros and powers of alpha."""

from collections.abc import Sequence
from operator import index
from typing import Self

import numpy as np

from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.ring import Ring
from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.erasure.by_determinants import Exponents, profile_over_ring
from parityforge.checkers.erasure.profile import ErasureProfile
from parityforge.constructions.array.measures import erasures_to_count, require_size
from parityforge.constructions.code import Verdict
from parityforge.constructions.rc.interleaving import Interleaving, require_columns


def require_shape(prime: int, data_columns: int, redundancy: int) -> None:
    """Refuse a code that cannot be, or is too large, before any of it is built."""
    rows = Ring(prime).prime - 1
    require_columns(data_columns, redundancy)
    require_size(redundancy * rows, (data_columns + redundancy) * rows)


class RcCode(Interleaving):
    """Data columns of p - 1 cells, each of which feeds some of r parity columns.

    ``data_columns[j][i]`` is e if the j-th data column from the left adds alpha^e times itself to
    parity i, and None if it does not feed that parity. Parity i is column ``parity_positions[i]``
    of the array; by default the parities come last (Cassuto 2008, section 3.4.2).

    >>> code = RcCode(3, [[0, 0], [0, 1], [0, 2]])
    >>> code.length, code.rows, code.check().parameters["mds"]
    (5, 2, True)
    """

    columns: tuple[Exponents, ...]
    """All the columns of H over R_p, in physical order."""

    def __init__(
        self,
        prime: int,
        data_columns: Sequence[Sequence[int | None]],
        parity_positions: Sequence[int] | None = None,
    ) -> None:
        self.prime, self.rows = index(prime), index(prime) - 1
        self.redundancy = len(data_columns[0]) if len(data_columns) else 0
        self.length = len(data_columns) + self.redundancy
        require_shape(self.prime, len(data_columns), self.redundancy)
        self.data_columns = tuple(
            tuple(None if e is None else index(e) % self.prime for e in column)
            for column in data_columns
        )
        self.columns = self._lay_out(self.data_columns, parity_positions, zero=None, one=0)

    def definition(self) -> JsonObject:
        return {
            "prime": self.prime,
            "data_columns": [list(column) for column in self.data_columns],
            "parity_positions": list(self.parity_positions),
        }

    @classmethod
    def from_definition(cls, definition: JsonObject, field: Field) -> Self:
        if field.order != 2:
            raise InputError(f"An rc code with a prime is binary, not over GF({field.order}).")
        return cls(definition["prime"], definition["data_columns"], definition["parity_positions"])

    def _check_matrix(self) -> Matrix:
        ring = Ring(self.prime)
        check = np.zeros((self.redundancy, self.rows, self.length, self.rows), dtype=np.uint8)
        for place, column in enumerate(self.columns):
            for parity, exponent in enumerate(column):
                if exponent is not None:
                    check[parity, :, place] = ring.power_matrix(exponent)
        return check.reshape(self.redundancy * self.rows, -1)

    def check(self, time_limit: float | None = None) -> Verdict:
        """Count the fatal patterns by binary rank. The code is valid whatever their number."""
        return Verdict(True, self._parameters(time_limit, prime=self.prime))

    def profile_over_ring(
        self, most_erasures: int | None = None, *, ring: bool = False
    ) -> ErasureProfile:
        """The erasure profile from determinants over R_p: a second opinion on the binary rank."""
        erasures = erasures_to_count(self, most_erasures)
        return profile_over_ring(self.prime, self.columns, erasures, ring)

    def describe(self) -> str:
        return self._table(f"H over R_{self.prime}, as exponents of alpha")
