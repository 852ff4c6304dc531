"""What a word's decoder does, in plain words."""

from collections.abc import Iterator

from parityforge.base.wording import counted
from parityforge.claims.question import Facts
from parityforge.constructions.linear.questions import data_text, over

_INITIALS = {1: "S", 2: "D", 3: "T", 4: "Q"}
_WEIGHTS = {1: "single", 2: "double", 3: "triple"}


def size_text(facts: Facts) -> str:
    """The start of a word's title."""
    order = facts["field"]
    return (
        f"{data_text(facts['dimension'], order)} in {counted(facts['length'], 'cell')}{over(order)}"
    )


def errors_text(correct: int, detect: int, run: int, order: int = 2) -> str:
    """The errors that are corrected and detected. ``run`` is the most adjacent ones corrected.

    A decoder of runs takes some heavier errors for runs, so it is never said to detect them.

    >>> [errors_text(*promise) for promise in ((0, 1, 0), (1, 2, 1), (4, 4, 4), (1, 2, 2))]
    ['detects 1 error', 'SEC-DED', 'corrects 4 errors', 'corrects 1 error or 2 adjacent ones']
    """
    corrects = f"corrects {counted(correct, 'error')}"
    if run > correct:
        return f"{corrects} or {run} adjacent ones"
    if not correct:
        return f"detects {counted(detect, 'error')}" if detect > 0 else ""
    if correct < 4 and detect in _INITIALS and order == 2:
        initials = f"{_INITIALS[correct]}EC"
        return f"{initials}-{_INITIALS[detect]}ED" if detect > correct else initials
    return f"{corrects}, detects {detect}" if detect > correct else corrects


def own_errors_text(facts: Facts) -> str:
    """`errors_text` of a word's own decoder."""
    return errors_text(facts["correct"], facts["detect"], facts["corrected_run"], facts["field"])


def weight_text(weight: int) -> str:
    """The errors of one weight.

    >>> weight_text(3), weight_text(5)
    ('triple errors', 'errors of weight 5')
    """
    return f"{_WEIGHTS[weight]} errors" if weight in _WEIGHTS else f"errors of weight {weight}"


def word_promises(facts: Facts) -> Iterator[str]:
    """What a word's title abbreviates."""
    correct, detect, run = facts["correct"], facts["detect"], facts["corrected_run"]
    if correct:
        yield f"Any {counted(correct, 'error')} in a word can be corrected."
    if run > correct:
        yield (
            f"So can a run of up to {run} neighbouring errors. "
            f"Some other patterns of {correct + 1} errors may be taken for such a run."
        )
    elif detect > correct:
        yield f"A word with up to {counted(detect, 'error')} never gives wrong data unnoticed."
    if stuck := facts["d0"] - 1:
        yield f"The writer masks any {counted(stuck, 'stuck cell')}, if it knows of them."
