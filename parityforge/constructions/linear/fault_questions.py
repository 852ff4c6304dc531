"""The facts and questions of words with a burst, a symbol or a shape.

A symbol's size and a shape's pattern are in the names of their facts, so a claim about one is never
applied to another.
"""

from collections.abc import Iterator
from dataclasses import replace

from parityforge.base.wording import counted
from parityforge.claims.claim import Claim
from parityforge.claims.question import SHORTEST, Facts, Question, Relation
from parityforge.constructions.linear.fault_bounds import COUNTING, least_checks
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.questions import LINEAR, Protection
from parityforge.constructions.linear.wording import corrected_text, detected_text


def fault_facts(model: FaultModel) -> Facts:
    """What the decoder of a model that is not plain is sure to do.

    >>> fault_facts(FaultModel(1, 2, symbol_bits=4, detect_symbols=1))
    {'correct': 1, 'sure_to_detect': 2, 'detected_symbols_of_4': 1}
    """
    facts = {
        "correct": model.correct,
        "sure_to_detect": model.detect,
        "corrected_burst": model.burst,
        f"corrected_symbols_of_{model.symbol_bits}": model.correct_symbols,
        f"detected_symbols_of_{model.symbol_bits}": model.detect_symbols,
    }
    facts |= {f"corrected_shape_{shape}": 1 for shape in model.correct_shapes}
    facts |= {f"detected_shape_{s}": 1 for s in model.correct_shapes + model.detect_shapes}
    return {name: value for name, value in facts.items() if value}


def fault_question(
    model: FaultModel, dimension: int, stuck: int = 0, **further: tuple[Relation, float]
) -> Question:
    """For a word of at least so many data bits that keeps the model.

    >>> fault_question(FaultModel(burst=3), 64).words
    'of 64 data bits that corrects a burst of 3'
    """
    further |= {name: (">=", value) for name, value in fault_facts(model).items()}
    question = Protection(2, model.distance, stuck + 1).question(
        dimension=dimension, length=None, extra="", **further
    )
    duties = {
        "corrects": corrected_text(model),
        "detects": detected_text(model),
        "masks": counted(stuck, "stuck cell") if stuck else "",
    }
    does = " and ".join(f"{verb} {what}" for verb, what in duties.items() if what)
    return replace(question, words=f"of {counted(dimension, 'data bit')} that {does}")


def fault_optima(model: FaultModel, facts: Facts) -> Iterator[Claim]:
    """That no word is shorter, if none has enough syndromes.

    It binds partitioned codes too, since their words with nothing masked form a linear code.
    """
    length, data = facts["length"], facts["dimension"]
    if all(n - data < least_checks(model, n) for n in reversed(range(data, length))):
        question = fault_question(model, data)
        yield Claim(question, SHORTEST, LINEAR, (length,), (length,), COUNTING)
