"""What the plan of chains needs to know of the codes that it searches.

A chain is one seeded local search, from a fresh start to its end. It is run in legs of about a
second, each from the checkpoint that the last one left. A layout is a code's columns in physical
order, as JSON in the kind's own form. A merit is a list of counts, of which the least is the best.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from parityforge.base.content import Json, JsonObject
from parityforge.base.wording import percentage
from parityforge.constructions.code import Code
from parityforge.search.plan import Pulse

Merit: TypeAlias = list[int]
Best = TypeVar("Best")


class Leg(NamedTuple, Generic[Best]):
    """What one part of a chain found, and where the chain goes on."""

    best: Best | None
    """The best layout that it met among those that may be an answer."""
    checkpoint: JsonObject | None
    """The task of the next leg, or None if the chain is over."""


class ChainKind(ABC):
    """A space of disk codes: how a chain moves in it, and what may be said of the best code."""

    version: str
    """The plan's version. It changes when a checkpoint, a layout or a merit changes meaning."""

    description: str
    """The space in words."""

    is_empty: bool = False
    """Whether counting alone shows that the space has no code."""

    @abstractmethod
    def run_leg(self, seed: int, task: JsonObject, pulse: Pulse) -> Leg[JsonObject]:
        """Begin or go on with chain ``task["chain"]``. A best has a ``layout`` and a ``merit``."""

    def is_answer(self, merit: Merit) -> bool:
        """Whether a best layout meets the spec. One that does not is reported, and not stored."""
        return True

    @abstractmethod
    def code(self, layout: Json) -> Code:
        """The code of a layout."""

    @abstractmethod
    def accepts(self, parameters: JsonObject) -> bool:
        """Whether a code with these checked parameters is in the space."""

    @abstractmethod
    def rank(self, parameters: JsonObject) -> Sequence[float]:
        """A sort key on checked parameters, in the same order as the merits."""

    @abstractmethod
    def is_best(self, merit: Merit) -> bool:
        """Whether a bound proves that no code of the space is better."""

    def is_enough(self, merit: Merit) -> bool:
        """Whether the run stops at a code of this merit."""
        return self.is_best(merit)

    @abstractmethod
    def summary(self, merit: Merit | None, proven: bool) -> str:
        """The best code found, if any, in words. ``proven`` says that the space has no better."""

    @abstractmethod
    def details(self, merit: Merit | None) -> JsonObject:
        """The figures of the summary, as keys of the run's JSON."""

    def layout_details(self, layout: Json) -> JsonObject:
        """Further keys, for a layout that says more than its code does."""
        return {}

    @abstractmethod
    def warm_up(self) -> None:
        """Compile the kernels of the chains and of the check, on a tiny code."""


def share_text(fatal: int, total: int) -> str:
    """The correctable share."""
    return percentage(total - fatal, total)


def found_text(size: int, total: int, fatal: int, clustered: int) -> str:
    """The start of a summary's first sentence."""
    of_them = f"{clustered:,}" if clustered else "none"
    return (
        f"Found a code that corrects {share_text(fatal, total)} of the losses of {size} columns: "
        f"{fatal:,} of {total:,} are fatal, {of_them} of them clustered"
    )
