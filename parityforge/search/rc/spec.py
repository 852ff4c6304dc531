"""The spec of a search for a disk code."""

from collections.abc import Callable
from math import comb
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from parityforge.base.errors import InputError
from parityforge.base.settings import SettingError
from parityforge.checkers.erasure.demand import Demand
from parityforge.search.rc import MOST_DATA_COLUMNS, MOST_DISKS, MOST_PARITIES
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.checkers.erasure.by_determinants import Exponents
    from parityforge.claims.claim import Claim
    from parityforge.constructions.code import Code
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

    With a demand (survive_disks, rack_size, repair_all or repair_in_rack) it chooses local groups,
    their racks and coefficients over GF(256), for up to 255 disks. The best code then has the
    fewest fatal losses, the smallest losses first.
    """

    family: ClassVar[str] = "rc"
    _form: ClassVar[Form] = Form(
        {
            "data_columns": "data disks",
            "redundancy": "parity disks",
            "rack_size": "disks in a rack",
            "survive_racks": "racks to survive",
            "survive_disks": "disks to survive",
            "repair_all": "repair parity disks alike",
        },
        unfolded=("redundancy", "repair_reads"),
        folds={
            "Racks, and the losses to survive": (
                *("rack_size", "survive_racks", "survive_disks"),
                *("repair_all", "repair_in_rack", "reorder"),
            )
        },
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
        le=MOST_DISKS - 1,
        description="k: the array holds this many disks' worth of your files. "
        "With a prime the default is 2p, or all the given columns.",
    )
    redundancy: int = Field(
        default=4,
        ge=1,
        le=MOST_PARITIES,
        description="r, added to the data disks. By default any r - 1 lost disks are survived.",
    )
    repair_reads: int | None = Field(
        default=None,
        ge=1,
        description="A cap on the disks read to rebuild one data disk. Reed-Solomon reads k.",
    )
    rack_size: int | None = Field(
        default=None,
        ge=1,
        description="So many neighbouring disks fail together, as a rack or zone.",
    )
    survive_racks: int | None = Field(
        default=None,
        ge=0,
        description="The racks that may be lost at once. Default: 1, or 0 with repair in rack.",
    )
    survive_disks: int | None = Field(
        default=None,
        ge=0,
        description="The disks that may be lost, beside those racks. Default: 0 with a rack size, "
        "and else r - 1.",
    )
    repair_all: bool = Field(
        default=False,
        description="The cap on reads, and repair within a rack, hold for parity disks too.",
    )
    repair_in_rack: bool = Field(
        default=False, description="The repair of one disk reads only its own rack."
    )
    reorder: str | None = Field(
        default=None,
        description="The id of a code over GF(256): keep its columns, and order them for racks.",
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
        "RC code's. Default: those of a short local search. With reorder, it is filled in.",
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
        if demand := self._demand():
            return self._demand_plan(demand)
        return self._byte_plan() if self._is_over_bytes() else self._ring_plan()

    def _with_codes(self, look_up: "Callable[[str], Code]") -> Self:
        if self.reorder is None or self.columns is not None:
            return self
        from parityforge.search.rc.topology.given import columns_text

        code = look_up(self.reorder)
        return self.model_copy(update={"reorder": code.id, "columns": columns_text(code)})

    def _demand(self) -> Demand | None:
        """With its defaults filled in. None if the search is that for clustered losses."""
        size, racks, disks = self.rack_size, self.survive_racks, self.survive_disks
        if size is None and disks is None and not self.repair_all:
            return None
        if racks is None:
            racks = 0 if size is None or self.repair_in_rack else 1
        if disks is None:
            disks = self.redundancy - 1 if size is None else 0
        return Demand(disks, racks, size, self.repair_reads, self.repair_all, self.repair_in_rack)

    def _demand_plan(self, demand: Demand) -> "Plan":
        from parityforge.search.rc.plan import ChainPlan
        from parityforge.search.rc.topology.demand_chains import DemandChains
        from parityforge.search.rc.topology.given import read_given
        from parityforge.search.rc.topology.refusal import required_space
        from parityforge.search.rc.topology.reorder import OrderChains

        if self.reorder is None:
            space = required_space(*self._shape(), demand)
            return ChainPlan(DemandChains(space), self.seed, self.chains)
        self._shape()
        order = OrderChains(*read_given(self.columns or ""), demand)
        return ChainPlan(order, self.seed, self.chains)

    def _shape(self) -> tuple[int, int]:
        """The data and parity disks of a code for a demand."""
        if self.reorder is None:
            return self.data_columns or 1, self.redundancy
        if self.columns is None:
            raise InputError("There is no catalog here to find the code to reorder: use search rc.")
        words = self.columns.split(",")
        parities = sum(word.startswith("p") for word in words)
        data = len(words) - parities
        redundancy = self.arguments().get("redundancy", parities)
        if (self.data_columns or data, redundancy) != (data, parities):
            raise InputError(f"The code to reorder has {data} + {parities} disks: give no others.")
        return data, parities

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.base.content import canonical_json
        from parityforge.claims.question import Question, Relation
        from parityforge.constructions.disk_family import ARRAY
        from parityforge.search.rc.claims import loss_claims

        if demand := self._demand():
            from parityforge.search.rc.topology.question import demand_claims, question_of

            kind = canonical_json(["groups" if self.reorder is None else "orders", self.reorder])
            return demand_claims(question_of(*self._shape(), demand), kind, result)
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
        if self.rack_size is None and (self.survive_racks or self.repair_in_rack or self.reorder):
            raise InputError("Racks need their size: give a value for rack_size.")
        if demand := self._demand():
            self._require_demand(demand)
        else:
            self._require_interleaving()
        return self

    def _require_demand(self, demand: Demand) -> None:
        others = ["prime", "parities_per_column", "constituents", "parity_positions", "update_cost"]
        for name in others if self.reorder else [*others, "columns"]:
            if getattr(self, name) is not None:
                raise InputError(
                    f"With racks, survive_disks or repair_all the search chooses its own groups "
                    f"over GF(256), and takes no {name}."
                )
        if self.field not in (None, 256) or self.method not in ("auto", "local"):
            raise InputError("A demand is searched for over GF(256), by the local method only.")
        if self.data_columns is None and self.reorder is None:
            raise InputError("The rc search needs a value for data_columns.")
        if (length := (self.data_columns or 0) + self.redundancy) > MOST_DISKS:
            raise InputError(f"The search is limited to {MOST_DISKS} disks, not {length}.")
        if self.reorder and not (demand.racks or demand.in_rack):
            raise InputError("An order matters only for racks to survive, or for repair_in_rack.")
        if not demand.words:
            raise InputError("This demand asks for nothing: give disks or racks to survive.")

    def _require_interleaving(self) -> None:
        redundancy, fed = self.redundancy, self.fed_parities
        over_bytes = self._is_over_bytes()
        advice = "unless survive_disks or rack_size says what must be survived"
        if not 3 <= redundancy <= 6:
            raid = " For RAID-6, use the cyclic search." if redundancy == 2 else ""
            raise SettingError(
                "redundancy", f"cannot be {redundancy}: it is 3 to 6, {advice}.{raid}"
            )
        if (self.data_columns or 0) > MOST_DATA_COLUMNS:
            limit = f"it is at most {MOST_DATA_COLUMNS}, {advice}"
            raise SettingError("data_columns", f"cannot be {self.data_columns}: {limit}.")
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
