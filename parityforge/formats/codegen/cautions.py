"""The warnings for generated code that does other than its title says."""

from dataclasses import replace

from parityforge.base.content import is_bounds, proven
from parityforge.base.wording import value_text
from parityforge.constructions.word_code import WordCode
from parityforge.formats.codegen.error_patterns import in_words, promise_of
from parityforge.formats.request import ExportRequest

_ADVICE = "import or construct it again with a longer --time-limit"


def decoder_warnings(request: ExportRequest) -> list[str]:
    """Where the decoder differs from what the title promises."""
    return _of_own_choice(request) + _of_unfinished_check(request)


def _of_own_choice(request: ExportRequest) -> list[str]:
    """That ``--correct`` has replaced the decoder of the title."""
    if request.correct is None:
        return []
    chosen, option = promise_of(request), f"--correct {request.correct}"
    if chosen == promise_of(replace(request, correct=None)):
        return []
    return [f"with {option} the decoder is not the title's: it {in_words(chosen)}"]


def _of_unfinished_check(request: ExportRequest) -> list[str]:
    """That the decoder may do less than the code allows, or promises more than is proven."""
    code, parameters = request.code, request.parameters
    if request.choice or not isinstance(code, WordCode):
        return []
    name = next((name for name in ("distance", "d1", "errors") if name in parameters), "")
    if not is_bounds(bounds := parameters.get(name)):
        return []
    has_promise = "promise" in code.definition()
    if name == "errors" or (has_promise and "promise" not in parameters):
        return [f"its check timed out before it proved what the decoder promises; {_ADVICE}"]
    if has_promise or request.correct is not None:
        return []
    return [
        f"its check timed out with {name} {value_text(bounds)}, so the decoder works to "
        f"{proven(bounds)} and may be weaker than the code; {_ADVICE}"
    ]


def writer_warnings(request: ExportRequest) -> list[str]:
    """That a partitioned code's writer may mask fewer stuck cells than the code can."""
    if not is_bounds(bounds := request.parameters.get("d0")):
        return []
    return [
        f"its check timed out with d0 {value_text(bounds)}, so the writer works to "
        f"{proven(bounds)} and may mask fewer stuck cells than the code can; {_ADVICE}"
    ]
