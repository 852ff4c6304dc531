"""What a binary code costs in silicon, and how often it miscorrects, as checked parameters."""

from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import Matrix
from parityforge.base.content import JsonObject
from parityforge.checkers.distance.minimum import Distance
from parityforge.checkers.faults.collision import Collision, find_collision
from parityforge.checkers.faults.kinds import Symbols
from parityforge.checkers.faults.outcomes import QUICK, THOROUGH, OutcomeCounter
from parityforge.checkers.miscorrection import (
    LONGEST_RUN,
    light_word_counts,
    longest_run,
    run_miscorrection,
)
from parityforge.constructions.code import Verdict
from parityforge.constructions.linear.decoding_promise import DecodingPromise
from parityforge.constructions.linear.exported_decoder import lenient_counter, strict_counter
from parityforge.constructions.linear.fault_check import collision_in
from parityforge.constructions.linear.fault_model import FaultModel
from parityforge.constructions.linear.lenient import is_lenient

FIGURES = (
    *("ones", "heaviest_row", "masking_ones", "lightest_words"),
    *("miscorrection", "default_miscorrection", "miscorrection_weight"),
    *("adjacent", "adjacent_miscorrection"),
)


def count_ones(check: Matrix, masking: Matrix) -> JsonObject:
    """The ones of H and of its heaviest row, and those of G0 if there is one."""
    loads = np.count_nonzero(check, axis=1)
    figures = {"ones": int(loads.sum()), "heaviest_row": int(loads.max(initial=0))}
    return figures | ({"masking_ones": int(masking.sum())} if len(masking) else {})


@dataclass(frozen=True, eq=False)
class Figures:
    """Of the code with these independent rows. The words of ``masking`` change no message."""

    generator: Matrix
    check: Matrix
    masking: Matrix
    unread: NDArray[np.intp]
    """The cells without which the message is read."""

    def verdict(
        self,
        parameters: JsonObject,
        distance: Distance,
        promise: FaultModel | None,
        with_matrices: bool = True,
    ) -> Verdict:
        """Hold the code to its promise, if it makes one, and add the figures to its parameters.

        A promise that the time limit left unproven is not among them.
        """
        if promise and (broken := self._broken(promise, distance)):
            collision, reason = broken
            errors = [list(cells) for cells in collision]
            witness = {"promise": promise.to_json(), "errors": errors}
            return Verdict(False, parameters, witness, f"{reason}: {collision}.")
        figures = count_ones(self.check, self.masking) if with_matrices else {}
        if promise and (distance.lower >= promise.distance or not promise.is_plain):
            figures["promise"] = promise.to_json()
        elif promise or not distance.exact:
            return Verdict(True, parameters | figures)
        promise = promise or DecodingPromise.usual(distance.lower).model
        if distance.exact and (counts := self._counts(distance.lower)):
            figures["lightest_words"] = counts[0][-1] - counts[1][-1]
        figures |= self.shares(promise, distance.lower)
        if with_matrices and promise.is_plain:
            figures |= self.runs(promise.correct)
        return Verdict(True, parameters | figures)

    def _broken(self, model: FaultModel, distance: Distance) -> tuple[Collision, str] | None:
        """Two errors that show the promise to be false, and the part of it that fails."""
        if distance.word is not None and distance.upper < model.distance:
            cells = np.flatnonzero(distance.word).tolist()
            split = min(model.correct, len(cells) // 2)
            return Collision(tuple(cells[:split]), tuple(cells[split:])), (
                f"To correct {model.correct} and detect {model.detect} errors takes distance "
                f"{model.distance}, but the code has a word of weight {distance.upper}"
            )
        if model.is_plain and not model.has_runs:
            return None
        if model.has_runs:  # Its decoders need a syndrome for each error, also with masking.
            found = find_collision(self.check, self.masking[:0], model.corrected)
            return found and (found, f"Runs of up to {model.adjacent} errors cannot be corrected")
        found = collision_in(model, self.check, self.masking)
        return found and (found, "The code does not keep its promise")

    def runs(self, correct: int) -> JsonObject:
        """The longest runs that a decoder could correct too, and what it would then miscorrect."""
        adjacent = longest_run(self.check, correct) if 0 < correct < LONGEST_RUN else None
        if adjacent is None:
            return {}
        share = self._run_share(correct, adjacent) if adjacent > correct else None
        return {"adjacent": adjacent} | ({} if share is None else {"adjacent_miscorrection": share})

    def shares(self, model: FaultModel, proven_distance: int) -> JsonObject:
        """The miscorrection of the default and the strict decoder, if it can be counted."""
        if (share := self.miscorrection(model, proven_distance)) is None:
            return {}
        default = self.default_miscorrection(model, share)
        figures = {} if default is None else {"default_miscorrection": default}
        return figures | {"miscorrection": share, "miscorrection_weight": model.first_unsafe_weight}

    def default_miscorrection(self, model: FaultModel, strict_share: float) -> float | None:
        """The same share as `miscorrection`, for the Verilog decoder without STRICT."""
        if model.detect != 2 or not is_lenient(self.check, model):
            return strict_share
        return _silent_share(
            lenient_counter(self.check, self.masking, self.unread, THOROUGH), model
        )

    def miscorrection(self, promise: FaultModel, proven_distance: int) -> float | None:
        """The share of the errors just heavier than promised that give a wrong message silently.

        Without runs, such an error is a word of the promised distance with ``correct`` of its ones
        taken out. Each is counted once if no two correctable errors have the same syndrome.
        """
        if not promise.is_plain:
            return _silent_share(strict_counter(self.check, self.masking, promise, QUICK), promise)
        if promise.has_runs:
            return self._run_share(promise.correct, promise.adjacent)
        if proven_distance > promise.distance:
            return 0.0
        counts = self._counts(promise.distance)
        if counts is None or any(counts[0][1 : 2 * promise.correct + 1]):
            return None
        errors = (counts[0][-1] - counts[1][-1]) * comb(promise.distance, promise.correct)
        return errors / comb(self.check.shape[1], promise.detect + 1)

    def _run_share(self, correct: int, adjacent: int) -> float | None:
        """If a masking word is light enough to tell two of the errors apart, nothing is said."""
        masked = light_word_counts(self.masking, correct + 1 + adjacent)
        if masked is None or any(masked[1:]):
            return None
        return run_miscorrection(self.check, correct, adjacent)

    def _counts(self, heaviest: int) -> tuple[list[int], list[int]] | None:
        """The light words of the code, and of its masking subcode."""
        known: dict[int, tuple[list[int], list[int]] | None] = self.__dict__.setdefault(
            "_known", {}
        )
        if heaviest not in known:
            masked = light_word_counts(self.masking, heaviest)
            whole = masked and light_word_counts(self.generator, heaviest)
            known[heaviest] = (whole, masked) if whole and masked else None
        return known[heaviest]


def _silent_share(counter: OutcomeCounter | None, model: FaultModel) -> float | None:
    found = counter and counter.of_kind(Symbols(1, model.first_unsafe_weight))
    return found.silent / found.total if found and found.total else None
