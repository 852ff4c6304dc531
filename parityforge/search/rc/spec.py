"""The spec of a search for a cooperating interleaving."""

from math import comb
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from parityforge.base.errors import InputError
from parityforge.search.rc import MOST_DATA_COLUMNS
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.checkers.erasure.by_determinants import Exponents
    from parityforge.claims.claim import Claim
    from parityforge.search.plan import Plan
    from parityforge.search.result import Result

PRIMES = (3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)
"""Those for which an element of R_p fits a machine word."""

_MOST_SHIFTS = 250_000


class RcSpec(Spec):
    """Find a code for a disk array that loses few sets of r disks, and is cheap to update.

    The search chooses the parities that each data column feeds, its coefficients, and the order of
    all columns. Every loss of r - 1 columns is correctable. The best code has the fewest fatal
    clustered patterns of r columns, and then the fewest fatal patterns in all; a bound is printed
    beside it. The methods cp and ilp order and assign a given set of columns over R_p. With no
    limit given, any method but exhaustive stops after a minute.
    """

    family: ClassVar[str] = "rc"
    _form: ClassVar[Form] = Form(
        {"data_columns": "data disks", "redundancy": "parity disks"},
        unfolded=("redundancy", "repair_reads"),
        one_of=("data_columns", "prime"),
    )

    prime: int | None = Field(
        default=None,
        description="For a code of XORs alone: an odd prime p up to 61; a column has p - 1 cells.",
    )
    field: int | None = Field(
        default=None,
        description="256, for a code over GF(256), as ISA-L takes. The default without a prime.",
    )
    data_columns: int | None = Field(
        default=None,
        ge=1,
        le=MOST_DATA_COLUMNS,
        description="k, the data disks. With a prime the default is 2p, or all the given columns.",
    )
    redundancy: int = Field(default=4, ge=3, le=6, description="r, the parity disks.")
    repair_reads: int | None = Field(
        default=None, ge=1, description="A cap on the disks read to rebuild one data disk."
    )
    parities_per_column: int | None = Field(
        default=None,
        description="The parities that a data column feeds. Default: r - 1, so 3. "
        "Over GF(256) it may be fewer, at a lower distance.",
    )
    constituents: int | None = Field(
        default=None,
        ge=1,
        description="The most sets of parities that data columns feed; RC has 2. Default: all.",
    )
    parity_positions: tuple[int, ...] | None = Field(
        default=None, description="The places of the parities, from 0. Default: anywhere."
    )
    update_cost: float | None = Field(
        default=None,
        description="A cap on the parity cells that change with a data cell, on average. "
        "Default: that of the RC code, 5 - 4/p.",
    )
    columns: str | None = Field(
        default=None,
        description="For cp and ilp: columns of exponents, as '0,-,2,1 0,4,-,1', or 'rc' for the "
        "RC code's. Default: those of a short local search.",
    )
    chains: int | None = Field(
        default=None,
        ge=1,
        description="Stop a local search after so many chains: the same result on any machine.",
    )

    @property
    def fed_parities(self) -> int:
        """``parities_per_column``, with its default filled in."""
        return self.redundancy - 1 if self.parities_per_column is None else self.parities_per_column

    def plan(self) -> "Plan":
        return self._byte_plan() if self._is_over_bytes() else self._ring_plan()

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.base.content import canonical_json
        from parityforge.claims.question import Question, Relation
        from parityforge.constructions.disk_family import ARRAY
        from parityforge.search.rc.claims import loss_claims

        prime, given = (None, None) if self._is_over_bytes() else self._ring()
        equal = {
            "data_columns": self._data_columns(prime, given),
            "redundancy": self.redundancy,
            "parities_per_column": self.fed_parities,
            "prime": prime,
        }
        conditions: dict[str, tuple[Relation, float]] = {
            name: ("=", number) for name, number in equal.items() if number
        }
        if self.repair_reads:
            conditions["repair_reads"] = ("<=", self.repair_reads)
        is_solved = given is not None or self.method in ("cp", "ilp")
        columns = (self.columns or self.seed) if is_solved else None
        narrowing = [self.constituents, self.parity_positions, self.update_cost, columns]
        return loss_claims(Question.of(ARRAY, "", **conditions), canonical_json(narrowing), result)

    def _ring(self) -> "tuple[int, list[Exponents] | None]":
        """The prime, and the columns if they are given."""
        prime = self.prime or _chosen_prime(self.data_columns or 1, self.redundancy)
        if self.columns is None:
            return prime, None
        from parityforge.search.rc.columns import read_columns

        return prime, read_columns(self.columns, prime, self.redundancy)

    def _data_columns(self, prime: int | None, given: "list[Exponents] | None") -> int:
        return self.data_columns or (len(given) if given else 2 * (prime or 1))

    def _is_over_bytes(self) -> bool:
        """GF(256) is the choice where it can be: its codes lose less, and cost less to update."""
        return self.prime is None and self.columns is None and self.method in ("auto", "local")

    def _byte_plan(self) -> "Plan":
        from parityforge.search.rc.over_bytes.byte_chains import ByteChains
        from parityforge.search.rc.over_bytes.chain import ByteSpace
        from parityforge.search.rc.over_bytes.zeros import best_feeds
        from parityforge.search.rc.plan import ChainPlan

        count, redundancy, fed = self.data_columns or 1, self.redundancy, self.fed_parities
        constituents = self.constituents or comb(redundancy, fed)
        feeds = best_feeds(count, redundancy, fed, constituents, self.repair_reads)
        space = ByteSpace(feeds, redundancy, self._places(count))
        plan = ChainPlan(ByteChains(space, self.repair_reads, constituents), self.seed, self.chains)
        if self.field is None:
            plan.remark = " GF(256) was chosen, as ISA-L takes it: for XORs alone, give a prime."
        return plan

    def _ring_plan(self) -> "Plan":
        from parityforge.search.rc.methods import plan_for, space_of

        redundancy, (prime, given) = self.redundancy, self._ring()
        count = self._data_columns(prime, given)
        shape = self.fed_parities, self.constituents, self._places(count), self.update_cost
        space = space_of(prime, count, redundancy, *shape, self.repair_reads)
        plan = plan_for(space, self.method, self.seed, self.chains, given)
        if self.prime is None:
            plan.remark = f" The prime {prime} was chosen, as the {self.method} method is for R_p."
        return plan

    def _places(self, data_columns: int) -> tuple[int, ...] | None:
        from parityforge.constructions.rc.interleaving import checked_positions

        if self.parity_positions is None:
            return None
        length = data_columns + self.redundancy
        return tuple(sorted(checked_positions(self.parity_positions, length, self.redundancy)))

    @model_validator(mode="after")
    def _require_conditions(self) -> Self:
        redundancy, fed = self.redundancy, self.fed_parities
        over_bytes = self._is_over_bytes()
        self._require_alphabet()
        if over_bytes and not 1 <= fed <= redundancy:
            raise InputError(f"A data column must feed 1 to {redundancy} parities, not {fed}.")
        if not over_bytes and fed not in (redundancy - 1, redundancy):
            raise InputError(
                f"A data column must feed {redundancy - 1} or {redundancy} parities, not {fed}, "
                f"for every loss of {redundancy - 1} columns to be correctable."
            )
        if (self.constituents or 1) > (most := comb(redundancy, fed)):
            raise InputError(
                f"With {fed} of {redundancy} parities a column, the constituent codes can be "
                f"at most {most}, not {self.constituents}."
            )
        if self.update_cost is not None and self.update_cost < fed:
            raise InputError(
                f"The update cost cannot be {self.update_cost:g}: a cell feeds {fed} parities."
            )
        if self.columns is not None and self.method in ("local", "exhaustive"):
            raise InputError(f"The {self.method} method chooses its own columns: use cp or ilp.")
        if self.chains and (self.method not in ("auto", "local") or self.columns is not None):
            raise InputError("Only the local method has chains.")
        return self

    def _require_alphabet(self) -> None:
        if self.field not in (None, 256):
            raise InputError(f"The field must be 256, not {self.field}: for XORs, give a prime.")
        if self.field and self.prime is not None:
            raise InputError("Give a prime or the field 256, and only one of them.")
        if self.field and not self._is_over_bytes():
            what = f"The {self.method} method" if self.columns is None else "A set of columns"
            raise InputError(f"{what} is for codes over R_p: give a prime in place of the field.")
        if self.prime is None:
            if self.columns is not None:
                raise InputError("The exponents of the columns need their prime.")
            if self.data_columns is None:
                raise InputError("The rc search needs a value for data_columns, or for prime.")
        elif self.prime not in PRIMES:
            raise InputError(f"The prime must be an odd prime up to 61, not {self.prime}.")
        elif self.prime > (largest := _primes_for(self.redundancy)[-1]):
            raise InputError(f"With {self.redundancy} parities the prime is limited to {largest}.")


def _primes_for(redundancy: int) -> list[int]:
    return [prime for prime in PRIMES if prime ** (redundancy - 1) <= _MOST_SHIFTS]


def _chosen_prime(data_columns: int, redundancy: int) -> int:
    """The least at which R_p is a field and the RC code has so many columns, or else the last.

    >>> _chosen_prime(6, 4), _chosen_prime(12, 4)
    (3, 11)
    """
    fields = [p for p in _primes_for(redundancy) if len({2**e % p for e in range(p)}) == p - 1]
    return next((prime for prime in fields if 2 * prime >= data_columns), fields[-1])
