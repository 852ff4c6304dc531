"""What the families of disk arrays share: cyclic, rc and other array codes."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType

from parityforge.base.content import is_bounds, proven
from parityforge.base.wording import counted, percentage, value_text
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import GREATEST_DISTANCE, Facts, Objective, Question
from parityforge.constructions.family import Family
from parityforge.constructions.figure import Figure, Measure, survived_text
from parityforge.constructions.linear.optima import distance_optima

ARRAY = "array"

FEWEST_FATAL = Objective("fewest fatal losses", ("fatal",), "has fewer fatal losses")
FEWEST_CLUSTERED = Objective(
    "fewest fatal losses",
    ("fatal_clustered", "fatal"),
    "has fewer fatal losses (clustered ones first)",
)

_LOSSES = Measure("redundancy", lambda lost: f"with {lost} lost")


class DiskFamily(Family):
    """Codes whose columns are disks, which are lost whole."""

    subject = ARRAY
    figures: Mapping[str, Figure] = MappingProxyType(
        {
            "mds": Figure("MDS"),
            "data_columns": Figure("data disks"),
            "patterns": Figure("losses of r disks"),
            "fatal": Figure("fatal losses", measure=_LOSSES),
            "fatal_clustered": Figure("fatal clustered", measure=_LOSSES),
            "fatal_example": Figure("disks of one fatal loss"),
            "forced_fatal": Figure("fatal by the zeros alone", measure=_LOSSES),
            "correctable": Figure(
                "correctable", survived_text, _LOSSES._replace(more_is_better=True)
            ),
        }
    )

    def title(self, facts: Facts) -> str:
        order = facts["field"]
        size = f"over GF({order})" if order > 2 else f"of {counted(facts['rows'], 'row')}"
        return f"{counted(facts['length'], 'disk')} {size}: {losses_text(facts)}"

    def promises(self, facts: Facts) -> Iterable[str]:
        if not facts["dimension"]:
            return
        if sure := proven(facts["distance"]) - 1:
            yield f"Any {sure} of the {facts['length']} disks can be lost and rebuilt."
        if facts.get("fatal"):
            yield (
                f"Of the {facts['patterns']:,} ways to lose {facts['redundancy']} disks, "
                f"{facts['fatal']:,} lose data."
            )
        reads = facts.get("repair_reads", 0)
        if reads := reads["upper"] if is_bounds(reads) else reads:
            yield f"A data disk is rebuilt from no more than {reads} others."

    def optima(self, facts: Facts, asked: Question | None) -> Iterable[Claim]:
        if not facts["redundancy"] or not facts["dimension"]:
            return
        yield from _by_singleton(facts, asked)
        if facts["field"] > 2:
            yield from distance_optima(facts, asked)
        if facts.get("fatal") == 0 and asked:
            evidence = "counting, as it has none"
            yield Claim(asked, FEWEST_CLUSTERED, Scope.every("answer"), (0, 0), (0, 0), evidence)
        elif facts.get("maximally_recoverable") and facts["fatal"]:
            yield from _by_zeros(facts)


def losses_text(facts: Facts) -> str:
    """The losses of whole disks that are survived, and the reads of a repair."""
    sure = proven(facts["distance"]) - 1
    text = f"survives any {sure} lost" if sure > 0 else "does not survive every lost disk"
    if facts.get("fatal") and facts["redundancy"] > sure:
        share = percentage(facts["patterns"] - facts["fatal"], facts["patterns"])
        text += f", {share} of losses of {facts['redundancy']}"
    if "repair_reads" in facts:
        text += f"; repair reads {value_text(facts['repair_reads'])}"
    return text


def _by_singleton(facts: Facts, asked: Question | None) -> Iterable[Claim]:
    """The data must fit in the disks that are left after any d - 1 are lost."""
    numbers = {**facts, **(asked.numbers if asked else {})}
    length, rows, data = numbers["length"], numbers["rows"], numbers["dimension"]
    distance = facts["distance"]
    if isinstance(distance, int) and data > (length - distance) * rows:
        words = f"of {counted(length, 'disk')} with as much data"
        question = Question.of(
            facts["subject"], words, length=("<=", length), rows=("=", rows), dimension=(">=", data)
        )
        evidence = "the Singleton bound" + (", as it is MDS" if facts.get("mds") else "")
        scope = Scope.every("code")
        yield Claim(question, GREATEST_DISTANCE, scope, (distance,), (distance,), evidence)


def _by_zeros(facts: Facts) -> Iterable[Claim]:
    """A maximally recoverable code loses only what every code with its zeros loses."""
    scope = Scope("zeros", "the codes with the same zeros in their matrix")
    evidence, fatal = "counting, as it is maximally recoverable", facts["fatal"]
    yield Claim(Question.of(ARRAY), FEWEST_FATAL, scope, (fatal,), (fatal,), evidence)
    if not facts["fatal_clustered"]:
        yield Claim(Question.of(ARRAY), FEWEST_CLUSTERED, scope, (0, fatal), (0, fatal), evidence)
