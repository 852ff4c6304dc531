"""The family of partitioned codes, with its tables by length and by the sizes of memory words."""

from collections.abc import Iterable
from types import MappingProxyType
from typing import TYPE_CHECKING

from parityforge.base.content import Json
from parityforge.base.wording import counted
from parityforge.claims.claim import Claim
from parityforge.claims.judge import Remark
from parityforge.claims.question import MOST_DATA, SHORTEST, Facts, Question
from parityforge.constructions.family import Constructions
from parityforge.constructions.figure import Figure, Measure
from parityforge.constructions.linear.questions import HAMMING_AND_SINGLETON, LINEAR, Protection
from parityforge.constructions.linear.word_family import WordFamily
from parityforge.constructions.partitioned.bounds.upper import has_room
from parityforge.constructions.partitioned.heegard import published_rows
from parityforge.constructions.partitioned.literature import beside_heegard
from parityforge.constructions.partitioned.shape import Demand
from parityforge.constructions.table import Axis, Published, Table

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

_WORD_SIZES = (8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096)
_CAPTION = (
    "Linear codes with k data symbols in n cells, that correct (d1 - 1) / 2 errors "
    "and mask d0 - 1 stuck cells."
)


def _is_memory_word(code: "Code", facts: Facts) -> bool:
    """Whether it has a usual word's data bits and is not cyclic.

    A cyclic code is tabulated with the others of its length, whatever its dimension.
    """
    return facts["dimension"] in _WORD_SIZES and not getattr(code, "_polynomials", None)


_BY_WORD = Table(
    Axis("Partitioned codes over GF({field}) for memory words: shortest n", {"field": "="}),
    Axis("k = {dimension}", {"dimension": ">="}),
    Axis("d1 = {d1}, d0 = {d0}", {"d1": ">=", "d0": ">="}),
    SHORTEST,
    _CAPTION,
    merit=lambda facts: -facts["length"],
    label=lambda facts: str(facts["length"]),
    takes=_is_memory_word,
)
_BY_LENGTH = Table(
    Axis(
        "Partitioned codes over GF({field}), n = {length}: largest k", {"field": "=", "length": "="}
    ),
    Axis("d1 = {d1}", {"d1": ">="}),
    Axis("d0 = {d0}", {"d0": ">="}),
    MOST_DATA,
    _CAPTION,
    merit=lambda facts: facts["dimension"],
    label=lambda facts: str(facts["dimension"]),
)


def _pairs_text(pairs: Json) -> str:
    """What is survived at once.

    >>> _pairs_text([[2, 1], [3, 0]])
    '2 stuck cells with 1 error; 3 stuck cells with 0 errors'
    """
    return "; ".join(f"{counted(u, 'stuck cell')} with {counted(t, 'error')}" for u, t in pairs)


class _Partitioned(WordFamily):
    columns = ("field", "length", "dimension", "masking", "d1", "d0", "ones", "miscorrection")
    figures = MappingProxyType(
        {
            **WordFamily.figures,
            "masking": Figure("masking cells"),
            "masking_ones": Figure("ones in G0"),
            "lightest_words": Figure("lightest words", None, Measure("d1", "of weight {}".format)),
            "defects_and_errors": Figure("stuck cells and errors at once", _pairs_text),
        }
    )
    tables = (_BY_WORD, _BY_LENGTH)
    shares_codes = True
    filters = MappingProxyType({**WordFamily.filters, "d1": "d1", "d0": "d0"})

    def code_class(self, field: int) -> "type[Code]":
        from parityforge.constructions.partitioned.code import PartitionedCode

        return PartitionedCode

    def constructions(self) -> Constructions:
        from parityforge.constructions.partitioned import derived
        from parityforge.constructions.partitioned.published import cyclic
        from parityforge.constructions.partitioned.published.defect_matching import defect_matching

        return {
            "partitioned-bch": cyclic.partitioned_bch,
            "partitioned-cyclic": cyclic.partitioned_cyclic,
            "partitioned-burst": cyclic.partitioned_burst,
            "partitioned-dual": derived.dual,
            "partitioned-systematic": derived.systematic,
            "defect-matching": defect_matching,
            "with-promise": derived.with_promise,
        }

    def has_room(self, length: int, dimension: int, protection: Protection) -> bool:
        return has_room(length, dimension, Demand(*protection))

    def obstacle(self, asked: Question) -> Claim | None:
        numbers = {fact: int(number) for fact, number in asked.numbers.items()}
        protection = Protection(numbers["field"], numbers["d1"], numbers["d0"])
        if "length" not in numbers or self.has_room(numbers["length"], 1, protection):
            return None
        question = protection.question(length=numbers["length"])
        return Claim(question, MOST_DATA, LINEAR, evidence=HAMMING_AND_SINGLETON, is_empty=True)

    def literature(self, facts: Facts) -> Iterable[Remark]:
        return *beside_heegard(facts), *super().literature(facts)

    def published(self) -> Iterable[tuple[Table, Published]]:
        """Heegard's rows, at their designed distances."""
        for row in published_rows():
            sizes = {"field": row.order, "length": row.length, "dimension": row.dimension}
            yield _BY_LENGTH, Published(sizes | {"d1": row.d1, "d0": row.d0}, row.source)


FAMILY = _Partitioned()
