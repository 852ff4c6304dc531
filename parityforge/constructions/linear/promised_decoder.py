"""A decoder that corrects just the errors of a fault model."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parityforge.algebra.field import BINARY, Matrix
from parityforge.algebra.linear import product
from parityforge.algebra.syndromes import SyndromeTable
from parityforge.checkers.faults.listing import errors_of
from parityforge.constructions.linear.decoder import BoundedDecoder, Corrected
from parityforge.constructions.linear.fault_model import FaultModel


class PromisedDecoder:
    """Flags every other syndrome, and so reports more than the ``usual`` decoder of the code.

    Runs, bursts, symbols and shapes are corrected only in words without erasures.
    """

    def __init__(
        self,
        model: FaultModel,
        check: Matrix,
        usual: Callable[[NDArray[Any], NDArray[np.bool_]], Corrected],
        usual_is_quick: bool,
    ) -> None:
        self._model, self._check, self._usual = model, check, usual
        bounded = BoundedDecoder(check, BINARY, 2 * model.correct + 1)
        self._unerased = usual if usual_is_quick else bounded.correct

    def correct(self, received: NDArray[np.int64], erased: NDArray[np.bool_]) -> Corrected:
        """Correct a batch."""
        words, ok = received.copy(), np.zeros(len(received), dtype=np.bool_)
        whole = ~erased.any(axis=1)
        for rows, decode in ((whole, self._unerased), (~whole, self._usual)):
            if rows.any():
                words[rows], ok[rows] = decode(received[rows], erased[rows])
        ok &= np.count_nonzero((words != received) & ~erased, axis=1) <= self._model.correct
        words[~ok] = received[~ok]
        if self._model.clustered and (left := np.flatnonzero(whole & ~ok)).size:
            errors, ok[left] = self._clustered.look_up(product(received[left], self._check.T))
            words[left] ^= errors
        return Corrected(words, ok)

    @cached_property
    def _clustered(self) -> SyndromeTable:
        errors = errors_of(self._model.clustered, self._check.shape[1])
        return SyndromeTable(self._check, BINARY, errors)
