"""What a word's decoder does, in plain words."""

from collections.abc import Iterator

from parityforge.base.wording import counted
from parityforge.claims.question import Facts
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.questions import data_text, over

_INITIALS = {1: "S", 2: "D", 3: "T", 4: "Q"}
_NUMBERS = {2: "two", 3: "three", 4: "four"}
_MOST_SHAPES_NAMED = 4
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


def own_model(facts: Facts) -> FaultModel | None:
    """A word's fault model, if it has a burst, a symbol or a shape."""
    model = FaultModel.from_json(facts.get("promise"))
    return None if model is None or model.is_plain else model


def model_text(model: FaultModel) -> str:
    """What any binary decoder does, as in a title.

    >>> model_text(FaultModel.asked(symbol_bits=4, detect_symbols=1))
    'SEC-DED, detects one 4-bit symbol'
    >>> model_text(FaultModel.asked(detect=2, burst=3, correct_shapes="1001"))
    'corrects a burst of 3 or the shape 1001, detects 2 errors'
    """
    if model.is_plain:
        return errors_text(model.correct, model.detect, model.adjacent)
    if model.correct and not model.clustered:
        random = errors_text(model.correct, model.detect, 0)
        return f"{random}, detects {detected_text(model, with_random=False)}"
    parts = {"corrects": corrected_text(model), "detects": detected_text(model)}
    return ", ".join(f"{verb} {errors}" for verb, errors in parts.items() if errors)


def corrected_text(model: FaultModel) -> str:
    """The errors that are corrected, without those that others imply."""
    implied = max(model.correct_symbols, min(model.burst, 1))
    return _either(
        counted(model.correct, "error") if model.correct > implied else "",
        f"a burst of {model.burst}" if model.burst else "",
        _symbols_text(model.correct_symbols, model.symbol_bits),
        _shapes_text(model.correct_shapes),
    )


def detected_text(model: FaultModel, with_random: bool = True) -> str:
    """The further errors that are detected."""
    has_random = with_random and model.detect > max(model.correct, model.detect_symbols)
    has_symbols = model.detect_symbols > model.correct_symbols
    return _either(
        counted(model.detect, "error") if has_random else "",
        _symbols_text(model.detect_symbols, model.symbol_bits) if has_symbols else "",
        _shapes_text(model.detect_shapes),
    )


def _either(*parts: str) -> str:
    return " or ".join(filter(None, parts))


def _symbols_text(count: int, bits: int) -> str:
    if count <= 1:
        return f"one {bits}-bit symbol" if count else ""
    return f"{_NUMBERS.get(count, count)} {bits}-bit symbols"


def _shapes_text(shapes: tuple[str, ...]) -> str:
    if len(shapes) > _MOST_SHAPES_NAMED:
        return f"any of {len(shapes)} shapes"
    return f"the shape {' or '.join(shapes)}" if shapes else ""


def own_errors_text(facts: Facts) -> str:
    """What a word's own decoder corrects and detects."""
    if model := own_model(facts):
        return model_text(model)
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
    if model := own_model(facts):
        yield from _clustered_promises(model)
    if stuck := facts["d0"] - 1:
        yield f"The writer masks any {counted(stuck, 'stuck cell')}, if it knows of them."


def _clustered_promises(model: FaultModel) -> Iterator[str]:
    bits, unnoticed = model.symbol_bits, "never gives wrong data unnoticed."
    if model.burst:
        yield f"Any errors within {model.burst} neighbouring cells can be corrected."
    if model.correct_symbols:
        yield f"Any errors within {_symbols_text(model.correct_symbols, bits)} can be corrected."
    if model.detect_symbols > model.correct_symbols:
        yield f"A word with errors within {_symbols_text(model.detect_symbols, bits)} {unnoticed}"
    if bits:
        yield f"Cells 0 to {bits - 1} are the first symbol, and so on."
    if model.correct_shapes:
        yield f"The shape {' or '.join(model.correct_shapes)} can be corrected at any place."
    if model.detect_shapes:
        yield f"The shape {' or '.join(model.detect_shapes)}, at any place, {unnoticed}"
