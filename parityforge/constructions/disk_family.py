"""What the families of disk arrays share: cyclic, rc and other array codes."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType

from parityforge.base.content import Json, JsonObject, is_bounds, proven
from parityforge.base.wording import counted, percentage, value_text
from parityforge.checkers.erasure.demand import Demand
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
_SIZES = range(1, 33)
"""The numbers of lost disks that can have a parameter of their own."""


def fatal_name(size: int) -> str:
    """The name of the fact that counts the fatal losses of so many disks."""
    return f"fatal_of_{size}"


def estimate_name(size: int) -> str:
    """The name of the parameter that estimates fatal losses which are too many to count."""
    return f"estimated_fatal_of_{size}"


def smallest_first(redundancy: int) -> Objective:
    """The fewest fatal losses of one disk, then of two, and so on."""
    sizes = tuple(map(fatal_name, range(1, redundancy + 1)))
    return Objective("fewest fatal losses", sizes, "has fewer fatal losses (smallest ones first)")


def _estimate_text(figures: Json) -> str:
    lower, upper = figures["interval"]
    about = f"about {figures['estimate']:.3g}" if figures["estimate"] else "none drawn"
    return (
        f"{about} of {figures['total']:.3g} (95% interval {lower:.3g} to {upper:.3g}, "
        f"from {figures['samples']:,} samples)"
    )


class DiskFamily(Family):
    """Codes whose columns are disks, which are lost whole."""

    subject = ARRAY
    usual_formats: Sequence[str] = ("isal", "go", "c")
    figures: Mapping[str, Figure] = MappingProxyType(
        {
            "mds": Figure("MDS"),
            "data_columns": Figure("data disks"),
            "patterns": Figure("losses of r disks"),
            "fatal": Figure("fatal losses", measure=_LOSSES),
            "fatal_clustered": Figure("fatal clustered", measure=_LOSSES),
            "fatal_example": Figure("disks of one fatal loss"),
            "forced_fatal": Figure("fatal by the zeros alone", measure=_LOSSES),
            "repair_reads_all": Figure("repair reads of any disk"),
            "rack_size": Figure("disks in a rack"),
            "survive_racks": Figure("racks survived"),
            "survive_disks": Figure("disks survived beside those racks"),
            "repair_in_rack": Figure("data disks repaired in their rack"),
            "repair_all_in_rack": Figure("all disks repaired in their rack"),
            **{fatal_name(size): Figure(f"fatal losses of {size}") for size in _SIZES},
            **{
                estimate_name(size): Figure(f"fatal losses of {size}, estimated", _estimate_text)
                for size in _SIZES
            },
            "correctable": Figure(
                "correctable", survived_text, _LOSSES._replace(more_is_better=True)
            ),
        }
    )

    def facts(self, field: int, parameters: JsonObject) -> Facts:
        """Over GF(256), also the fatal losses of each size that the parameters settle."""
        facts = super().facts(field, parameters)
        if field > 2 and facts["redundancy"] in _SIZES:
            facts |= dict.fromkeys(map(fatal_name, _SIZES[: proven(facts["distance"]) - 1]), 0)
            if "fatal" in facts:
                facts[fatal_name(facts["redundancy"])] = facts["fatal"]
        return facts

    def title(self, facts: Facts) -> str:
        order = facts["field"]
        size = f"over GF({order})" if order > 2 else f"of {counted(facts['rows'], 'row')}"
        return f"{counted(facts['length'], 'disk')} {size}: {losses_text(facts)}"

    def promises(self, facts: Facts) -> Iterable[str]:
        if not facts["dimension"]:
            return
        if sure := proven(facts["distance"]) - 1:
            yield f"Any {sure} of the {facts['length']} disks can be lost and rebuilt."
        if racks := _racks_survived(facts):
            yield f"So can {racks}, where disks 0 to {facts['rack_size'] - 1} are the first rack."
        if facts.get("fatal"):
            yield (
                f"Of the {facts['patterns']:,} ways to lose {facts['redundancy']} disks, "
                f"{facts['fatal']:,} lose data."
            )
        if reads := _most(facts.get("repair_reads")):
            disk = "Any disk" if _is_every_repair_local(facts) else "A data disk"
            yield f"{disk} is rebuilt from no more than {reads} others."
        if facts.get("repair_in_rack"):
            disk = "any disk" if facts["repair_all_in_rack"] else "a data disk"
            yield f"The repair of {disk} reads only its own rack of {facts['rack_size']}."

    def optima(self, facts: Facts, asked: Question | None) -> Iterable[Claim]:
        if not facts["redundancy"] or not facts["dimension"]:
            return
        yield from _by_singleton(facts, asked)
        if facts["field"] > 2:
            yield from distance_optima(facts, asked)
        if facts.get("fatal") == 0 and asked:
            evidence = "counting, as it has none"
            for objective in (FEWEST_CLUSTERED, smallest_first(facts["redundancy"])):
                none = (0,) * len(objective.facts)
                yield Claim(asked, objective, Scope.every("answer"), none, none, evidence)
        elif facts.get("maximally_recoverable") and facts["fatal"]:
            yield from _by_zeros(facts)


def losses_text(facts: Facts) -> str:
    """The losses of whole disks that are survived, and the reads of a repair."""
    sure = proven(facts["distance"]) - 1
    text = f"survives any {sure} lost" if sure > 0 else "does not survive every lost disk"
    if racks := _racks_survived(facts):
        text += f", or {racks}"
    elif facts.get("fatal") and facts["redundancy"] > sure:
        share = percentage(facts["patterns"] - facts["fatal"], facts["patterns"])
        text += f", {share} of losses of {facts['redundancy']}"
    if "repair_reads" in facts:
        text += f"; repair reads {_reads_text(facts)}"
    return text


def _reads_text(facts: Facts) -> str:
    is_all = _is_every_repair_local(facts)
    text = value_text(facts["repair_reads"]) + (" for any disk" if is_all else "")
    if facts.get("repair_in_rack"):
        whose = "" if facts["repair_all_in_rack"] or not is_all else " for data"
        size = "" if "survive_racks" in facts else f" of {facts['rack_size']}"
        text += f", in its rack{size}{whose}"
    return text


def _racks_survived(facts: Facts) -> str:
    if "survive_racks" not in facts:
        return ""
    return Demand(facts["survive_disks"], facts["survive_racks"], facts["rack_size"]).loss_words


def _most(reads: Json) -> int | None:
    most: int | None = reads["upper"] if is_bounds(reads) else reads
    return most


def _is_every_repair_local(facts: Facts) -> bool:
    """Whether the parities of a code with local groups are as cheap to rebuild as its data."""
    reads = _most(facts.get("repair_reads_all"))
    has_groups = facts["field"] > 2 and "constituents" not in facts and not facts.get("mds")
    return has_groups and reads is not None and reads == _most(facts["repair_reads"])


def _by_singleton(facts: Facts, asked: Question | None) -> Iterable[Claim]:
    """The Singleton bound: the data must fit in the disks left after any d - 1 are lost."""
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
    """The bound from the zeros of H: some losses are fatal whatever its other entries are.

    A maximally recoverable code has no other fatal losses.
    """
    scope = Scope("zeros", "the codes with the same zeros in their matrix")
    evidence, fatal = "counting, as it is maximally recoverable", facts["fatal"]
    yield Claim(Question.of(ARRAY), FEWEST_FATAL, scope, (fatal,), (fatal,), evidence)
    if not facts["fatal_clustered"]:
        yield Claim(Question.of(ARRAY), FEWEST_CLUSTERED, scope, (0, fatal), (0, fatal), evidence)
    objective = smallest_first(facts["redundancy"])
    if by_size := objective.value_of(facts):
        yield Claim(Question.of(ARRAY), objective, scope, by_size, by_size, evidence)
