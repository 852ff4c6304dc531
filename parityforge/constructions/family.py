"""All that the rest of parityforge knows about a family of codes.

Each family's folder has a ``family.py`` with a subclass. Listing codes loads those modules, so they
import nothing as heavy as NumPy, except inside the methods that need a code's matrices.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import log2
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from parityforge.base.content import JsonObject
from parityforge.claims.judge import Theory
from parityforge.claims.question import Facts
from parityforge.constructions.figure import Figure
from parityforge.constructions.table import Published, Table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

Constructions: TypeAlias = Mapping[str, Callable[..., "Code"]]

THIS_CODE = "This code"


class Costs(NamedTuple):
    """A table with a column for each code, the code's own first, and sentences about it."""

    headings: list[str]
    rows: list[list[str]]
    notes: list[str]


class Family(Theory, ABC):
    """A family's codes, and how they are described, tabulated and judged."""

    subject: str
    """That of the questions which its codes answer."""
    columns: Sequence[str] = ("length", "dimension", "redundancy", "distance")
    """The parameters that tell its codes apart in a list."""
    figures: Mapping[str, Figure] = MappingProxyType({})
    """The parameters that are not shown by their name and plain value."""
    tables: Sequence[Table] = ()
    shares_codes = False
    """Whether a code that is entered in one of its tables may fill cells of another."""
    filters: Mapping[str, str] = MappingProxyType({"field": "field", "length": "length"})
    """The facts by which a catalog is narrowed down for a question, each with its parameter."""
    usual_formats: Sequence[str] = ("verilog", "c")
    """The exports that its users most often want, the likeliest first."""
    analyses: Sequence[str] = ()
    """The subcommands of ``analyze`` that are made for its codes."""

    @abstractmethod
    def code_class(self, field: int) -> "type[Code]":
        """The class of its codes over the field of this order."""

    @abstractmethod
    def title(self, facts: Facts) -> str:
        """One line that says what a code does. It claims only what the facts prove."""

    def constructions(self) -> Constructions:
        """Each becomes ``construct NAME``, and its ``Annotated[type, "help"]`` parameters options.

        A type is int, float, bool, str, a Literal, ``tuple[int, ...]`` or a `Code`, or optional.
        """
        return {}

    def facts(self, field: int, parameters: JsonObject) -> Facts:
        """A code's parameters in the common terms that questions, tables and titles use."""
        return parameters | {"field": field, "subject": self.subject}

    def newer_figures(self, parameters: JsonObject, code: Callable[[], "Code"]) -> JsonObject:
        """The parameters that an earlier release did not store, and that must be shown too."""
        return {}

    def published(self) -> Iterable[tuple[Table, Published]]:
        """The published values that its tables show beside ours."""
        return ()

    def promises(self, facts: Facts) -> Iterable[str]:
        """What the code guarantees, in whole sentences. The title is the short form."""
        return ()

    def costs(self, code: "Code", facts: Facts) -> Costs:
        """What a code costs beside the alternatives: by default, its bits beside the raw cells'."""
        if not isinstance(facts.get("messages"), int):
            return Costs([], [], [])
        most = facts["length"] * log2(facts["levels" if "levels" in facts else "field"])
        cells = ["cells", str(facts["length"]), str(facts["length"])]
        bits = ["bits in a word", f"{log2(facts['messages']):.2f}", f"{most:.2f}"]
        return Costs([THIS_CODE, "No protection"], [cells, bits], [])
