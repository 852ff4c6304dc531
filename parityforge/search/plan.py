"""The contract between a search method and the coordinator that runs it.

Units may finish in any order, on any machine, more than once. The coordinator absorbs each one's
result exactly once, in the order of a depth-first walk: a unit, then its ``rest``, then the next
unit. So a run that ends by itself has the same result on every engine and after any kill.

A run that is stopped early also absorbs, into a copy of its tally, the results that were waiting
for an earlier unit. So a "partial" report must not assume that the units before a result are done.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError, RunError

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

Pulse: TypeAlias = Callable[[], None]
"""Called by a unit every 50 ms or so. It raises `Stopped` when the unit is no longer wanted."""

Tally: TypeAlias = JsonObject
"""All that a run remembers. It is saved at every commit, so it stays small and plain JSON."""

Ending: TypeAlias = Literal["covered", "settled", "partial"]
"""Every unit was done; or `Plan.is_settled` held; or neither, as yet."""

Goal: TypeAlias = Literal["cover", "find"]
"""What an estimate is the cost of: all the space, or on average the codes that were asked for."""


class Stopped(Exception):
    """Raised by a pulse to abandon a unit."""


class PluginError(RunError):
    """The user's own code raised. Their traceback follows the sentence. It is not tried again."""


def steady() -> None:
    """A pulse that never stops anything."""


class Unit(NamedTuple):
    """A piece of work of about 0.2 to 2 seconds; a solver's may take up to a minute."""

    task: Json
    share: float = 0.0
    """Its estimated part of the run, or in ``rest`` of its parent; only progress depends on it."""


class Outcome(NamedTuple):
    """What a unit found, and the units that together do what it left undone."""

    result: Json = None
    rest: Sequence[Unit] = ()
    """One unit is a checkpoint. Several are a split, which lets other workers help."""


@dataclass(frozen=True)
class Report:
    """What a run has found. Its spec makes typed claims of ``exhausted`` and ``details``."""

    summary: str
    """One or two sentences for a person: what was found, beside the bound if there is one."""
    exhausted: bool = False
    """All of the plan's ``space`` was covered, by search or by proof."""
    details: JsonObject = field(default_factory=dict)
    """Further keys of the run's JSON. A count not exact is ``{"lower": a, "upper": None}``."""


class Estimate(NamedTuple):
    """The expected cost of a search on this machine, from a random sample of it."""

    core_hours: float
    relative_error: float
    """The standard error of the sample, as a fraction of ``core_hours``."""
    samples: int


class Plan(ABC):
    """One spec, cut into units the same way every time."""

    version: str
    """The method's name and a number, such as ``pairs-1``. It changes whenever the units, the
    results or the tally change meaning; a run begun under another version is not resumed."""

    space: str
    """In words, exactly what is searched: what ``exhausted`` and an empty result speak of."""

    default_time_limit: float | None = None
    """Seconds after which the run stops if the spec sets no limit."""

    plugin: JsonObject | None = None
    """For a user's own search, the ``hash`` of its source and the ``name`` for ``--plugin``."""

    parcel: bytes | None = None
    """For a user's own search, its code: see `registry.spec_class_at`."""

    @abstractmethod
    def units(self) -> Iterator[Unit]:
        """The first units, made lazily and cheaply. There may be no end to them."""

    @abstractmethod
    def work(self, task: Json, pulse: Pulse) -> Outcome:
        """Do one unit: a pure function of the spec and the task, which never reads a clock."""

    @abstractmethod
    def new_tally(self) -> Tally:
        """The tally before any unit."""

    @abstractmethod
    def absorb(self, tally: Tally, result: Json) -> Iterable["Code"]:
        """Add a result that is not None to the tally, in place. Return the codes to store now."""

    @abstractmethod
    def accepts(self, parameters: JsonObject) -> bool:
        """Whether checked parameters meet the spec. A code that does not fails the run."""

    @abstractmethod
    def report(self, tally: Tally, ending: Ending) -> Report:
        """What may be claimed from this tally."""

    def is_settled(self, tally: Tally) -> bool:
        """Whether the run has what it was asked for, so that the other units need not be done."""
        return False

    def wants(self, tally: Tally, task: Json) -> bool:
        """Whether a unit can still matter. Once false, it stays so, also for the unit's rest."""
        return True

    def merge(self, earlier: Json, later: Json) -> Json:
        """One result that stands for two consecutive ones, or None. It saves a large cluster's
        coordinator memory where nearly every unit has a result. It cannot go with `wants`."""
        return None

    def harvest(self, tally: Tally) -> Iterable["Code"]:
        """The best codes so far, stored whenever the run stops, in place of an earlier harvest."""
        return ()

    def rank(self, parameters: JsonObject) -> Sequence[float]:
        """A sort key that puts the run's best code first. Ties keep the order of finding."""
        return ()

    def prepare(self, pulse: Pulse) -> None:  # noqa: B027 (most plans have nothing to do)
        """Work out what the other methods need, if that can take long. A time limit bounds it."""

    def warm_up(self) -> None:  # noqa: B027 (a plan without kernels has nothing to do)
        """Compile the kernels of `work` and of the check, on small inputs. It is not timed."""

    def sample_cost(self, seconds: float, pulse: Pulse) -> Estimate | None:
        """The cost of all the units, sampled for about so long, if it can be. It gives a live run
        its progress and time left, which otherwise follow the shares of its units."""
        return None

    def estimate(self, pulse: Pulse) -> Estimate:
        """Sample the search for a few seconds, without running it."""
        raise InputError(
            "This search cannot be estimated: only an exhaustive or local cyclic one can, "
            "or a plug-in's."
        )

    def estimates(self, pulse: Pulse) -> dict[Goal, Estimate]:
        """Every cost that can be sampled. The first is `estimate`."""
        return {"cover": self.estimate(pulse)}
