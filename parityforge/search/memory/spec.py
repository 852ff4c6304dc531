"""What may be asked of a search for a memory word."""

from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from parityforge.base.content import JsonObject
from parityforge.base.errors import InputError
from parityforge.constructions.figure import share_text
from parityforge.constructions.linear.fault_model import LONGEST, FaultModel, read_shapes
from parityforge.constructions.linear.fault_options import HELP
from parityforge.search.spec import Form, Spec

if TYPE_CHECKING:
    from parityforge.claims.claim import Claim
    from parityforge.search.memory.goal import Goal
    from parityforge.search.plan import Plan
    from parityforge.search.result import Result

MAX_DATA_BITS = 4096
MAX_ERRORS = 32
MAX_CHECK_BITS = 512
_DATA_BITS_WITH_TWO_AND_RUNS = 512


class MemorySpec(Spec):
    """Find the code that protects a memory word: by default SEC-DED, with the lightest H.

    Without stuck cells the data bits come first, and H is [P I].

    >>> MemorySpec(data_bits=64, stuck=2).arguments()
    {'data_bits': 64, 'stuck': 2}
    """

    family: ClassVar[str] = "memory"
    _form: ClassVar[Form] = Form(
        {
            "correct": "errors to correct",
            "detect": "errors to detect",
            "stuck": "stuck cells",
            "burst": "burst to correct",
            "correct_symbols": "symbols to correct",
            "detect_symbols": "symbols to detect",
            "correct_shapes": "shapes to correct",
            "detect_shapes": "shapes to detect",
            "symbol_bits": "bits in a symbol",
            "adjacent": "adjacent errors to correct",
        },
        unfolded=("correct", "stuck"),
        folds={
            "Failed chips (symbols)": ("symbol_bits", "correct_symbols", "detect_symbols"),
            "Bursts and neighbouring errors": (
                *("adjacent", "burst", "correct_shapes", "detect_shapes"),
            ),
        },
    )

    data_bits: int = Field(
        ge=1, le=MAX_DATA_BITS, description="The width without check bits, such as 64."
    )
    correct: int = Field(default=1, ge=0, le=MAX_ERRORS, description=HELP["correct"])
    detect: int | None = Field(
        default=None,
        ge=0,
        le=2 * MAX_ERRORS,
        description=HELP["detect"],
    )
    stuck: int = Field(
        default=0,
        ge=0,
        le=2 * MAX_ERRORS,
        description="Cells fixed at 0 or 1, which the writer knows of and masks.",
    )
    adjacent: int | None = Field(default=None, ge=1, le=3, description=HELP["adjacent"])
    burst: int | None = Field(default=None, ge=1, le=LONGEST, description=HELP["burst"])
    symbol_bits: int | None = Field(default=None, ge=1, le=LONGEST, description=HELP["symbol_bits"])
    correct_symbols: int | None = Field(
        default=None, ge=0, le=MAX_ERRORS, description=HELP["correct_symbols"]
    )
    detect_symbols: int | None = Field(
        default=None, ge=0, le=MAX_ERRORS, description=HELP["detect_symbols"]
    )
    correct_shapes: str | None = Field(default=None, description=HELP["correct_shapes"])
    detect_shapes: str | None = Field(default=None, description=HELP["detect_shapes"])
    optimize: Literal["length", "ones", "miscorrection"] = Field(
        default="length",
        description="What to minimise: the cells, then the ones in H; or, in the fewest cells, "
        "the ones or the share of heavier errors that are miscorrected.",
    )
    check_bits: int | None = Field(
        default=None,
        ge=1,
        le=MAX_CHECK_BITS,
        description="The rows of H: more than the fewest give a lighter or safer code.",
    )

    @field_validator("correct_shapes", "detect_shapes", mode="before")
    @classmethod
    def _spell_shapes(cls, shapes: Any) -> str | None:
        """Any list of shapes, in one spelling."""
        listed = shapes if isinstance(shapes, str | list | tuple | None) else str(shapes)
        return ",".join(read_shapes(listed)) or None

    @property
    def _model(self) -> FaultModel:
        return FaultModel.asked(**{name: getattr(self, name) for name in HELP})

    @model_validator(mode="after")
    def _require_one_question(self) -> Self:
        if self.method not in ("auto", "local"):
            raise InputError(
                f"The memory search has the methods auto and local, not {self.method}."
            )
        model = self._model
        if not model._is_plain:
            return self
        if not model.detect and not self.stuck:
            raise InputError("A word that detects no error and masks no stuck cell needs no code.")
        if not model.detect and (self.check_bits or self.optimize == "miscorrection"):
            raise InputError(
                "A word that detects no error has no check bits to choose or optimise."
            )
        if model._has_runs:
            self._require_runs()
        return self

    def _require_runs(self) -> None:
        if not self.correct:
            raise InputError("To correct adjacent errors, a code must correct single ones too.")
        if self._model.detect > self.correct + 1:
            raise InputError(
                f"Correcting adjacent errors takes some heavier errors for them, "
                f"so detect can be at most {self.correct + 1}, not {self.detect}."
            )
        if self.correct == 2 and self.data_bits > _DATA_BITS_WITH_TWO_AND_RUNS:
            raise InputError(
                f"Two errors and three adjacent ones are limited to "
                f"{_DATA_BITS_WITH_TWO_AND_RUNS} data bits, not {self.data_bits}."
            )

    def plan(self) -> "Plan":
        from parityforge.search.memory.faults.goal import FaultGoal
        from parityforge.search.memory.faults.plan import FaultPlan
        from parityforge.search.memory.plan import MemoryPlan

        goal = self._goal().require_reach()
        if isinstance(goal, FaultGoal):
            return FaultPlan(goal, self.seed, self.time_limit)
        return MemoryPlan(goal, self.seed, self.time_limit)

    def _claims(self, result: "Result") -> "list[Claim]":
        from parityforge.search.memory.claims import word_claims

        return word_claims(self._goal(), result)

    @classmethod
    def _footnote(cls, details: JsonObject, parameters: JsonObject) -> str:
        default, best = parameters.get("default_miscorrection"), details.get("best") or {}
        if "default_miscorrection" in best or default in (None, parameters.get("miscorrection")):
            return ""
        return (
            "That share is for STRICT = 1: the Verilog decoder with its defaults "
            f"miscorrects {share_text(default)}."
        )

    def _goal(self) -> "Goal":
        from parityforge.constructions.linear.decoding_promise import plain_promise
        from parityforge.search.memory.faults.goal import FaultGoal
        from parityforge.search.memory.goal import Goal

        model = self._model
        asked = (
            self.data_bits,
            plain_promise(model),
            self.stuck,
            self.optimize,
            self.check_bits,
        )
        return Goal(*asked) if model._is_plain else FaultGoal(*asked, model)
