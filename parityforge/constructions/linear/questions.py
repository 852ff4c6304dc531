"""The questions about a word of cells, and what the Hamming and Singleton bounds say of them.

Linear, partitioned and Reed-Solomon codes all answer them. Beside its parameters, a word's facts
have ``d1``, the distance that its decoder uses; ``d0``, one more than the stuck cells that it
masks; and the ``correct``, ``detect`` and ``corrected_run`` of its decoder.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from parityforge.base.content import JsonObject, proven
from parityforge.base.wording import counted
from parityforge.claims.claim import Claim, Scope
from parityforge.claims.question import (
    MOST_DATA,
    SHORTEST,
    Facts,
    Objective,
    Question,
    Relation,
)

WORD = "word"
LINEAR = Scope.every("linear code")
HAMMING_AND_SINGLETON = "the Hamming and Singleton bounds"

LIGHTEST = Objective(
    "lightest in systematic form", ("length", "all_ones", "heaviest_row"), "has fewer ones"
)
"""An H without an identity may be lighter, but needs another matrix to encode."""
SAFEST = Objective("least miscorrection", ("length", "miscorrection"), "miscorrects less")


class Protection(NamedTuple):
    """Distances of at least ``d1`` and ``d0``, over the field of ``order`` elements."""

    order: int
    d1: int
    d0: int = 1

    def question(
        self,
        *,
        dimension: int | None = None,
        length: int | None = None,
        extra: str = "",
        **further: tuple[Relation, float],
    ) -> Question:
        """For at least ``dimension`` data symbols, or else for ``length`` cells.

        ``extra`` says the ``further`` conditions in words.

        >>> Protection(2, 4, 3).question(dimension=64).words
        'of 64 data bits with distance 4 and 2 stuck cells masked'
        """
        if dimension is None:
            size, further["length"] = counted(length or 0, "cell"), ("=", length or 0)
        else:
            size, further["dimension"] = data_text(dimension, self.order), (">=", dimension)
        demands = [f"distance {self.d1}"] if self.d1 > 1 or self.d0 == 1 else []
        if self.d0 > 1:
            demands.append(f"{counted(self.d0 - 1, 'stuck cell')} masked")
        words = f"of {size}{over(self.order)} with {' and '.join(filter(None, [*demands, extra]))}"
        further |= {"field": ("=", self.order), "d1": (">=", self.d1), "d0": (">=", self.d0)}
        return Question.of(WORD, words, **further)


Room: TypeAlias = Callable[[int, int, Protection], bool]
"""Whether the bounds allow a code of this length and dimension."""


def data_text(dimension: int, order: int) -> str:
    """The data of a word, as bits or as symbols."""
    return counted(dimension, "data bit" if order == 2 else "data symbol")


def over(order: int) -> str:
    """The field, to follow a size, unless it is binary."""
    return f" over GF({order})" if order > 2 else ""


def word_facts(parameters: JsonObject) -> Facts:
    """The facts that every word has beside its parameters."""
    distance = proven(parameters["d1" if "d1" in parameters else "distance"])
    correct = max(0, distance - 1) // 2
    usual = {"correct": correct, "detect": distance - 1 - correct, "adjacent": correct}
    promise = usual | parameters.get("promise", {})
    facts = {"d1": promise["correct"] + promise["detect"] + 1}
    facts["d0"] = proven(parameters.get("d0", 1))
    facts |= {"correct": promise["correct"], "detect": promise["detect"]}
    facts |= {"corrected_run": promise["adjacent"], "masking": parameters.get("masking", 0)}
    if "ones" in parameters:
        facts["all_ones"] = parameters["ones"] + parameters.get("masking_ones", 0)
    return facts


def size_optima(facts: Facts, asked: Question | None, has_room: Room) -> Iterator[Claim]:
    """That no word is shorter, or holds more, if there is no room for one that is or does."""
    length, dimension = facts["length"], facts["dimension"]
    numbers = asked.numbers if asked else facts
    if "d1" not in numbers:
        return
    d1 = int(numbers["d1"])
    if not asked and facts["corrected_run"] > facts["correct"]:
        d1 = 2 * facts["correct"] + 1  # Its decoder takes some heavier errors for runs.
    protection = Protection(facts["field"], d1, int(numbers["d0"]))
    least = int(numbers.get("dimension", 0))
    if least and not has_room(length - 1, least, protection):
        question = protection.question(dimension=least)
        yield Claim(question, SHORTEST, LINEAR, (length,), (length,), HAMMING_AND_SINGLETON)
    if "length" in numbers and not has_room(length, dimension + 1, protection):
        question = protection.question(length=length)
        yield Claim(question, MOST_DATA, LINEAR, (dimension,), (dimension,), HAMMING_AND_SINGLETON)
