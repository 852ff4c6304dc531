"""The locators of a code's cells, which prove its distance and decode it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import index
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.cosets import longest_run
from parityforge.algebra.field import Field, Matrix
from parityforge.algebra.linear import null_space, rank
from parityforge.algebra.polynomials import embedding, splitting_field
from parityforge.base.content import Json, JsonObject
from parityforge.base.errors import InputError
from parityforge.checkers.distance.locators import locator_rows, locators_hold
from parityforge.checkers.distance.minimum import Distance
from parityforge.constructions.linear.algebraic_decoder import AlgebraicDecoder


@dataclass(frozen=True, eq=False)
class Locators:
    """The claim that sum c_i v_i x_i^j = 0 for every codeword c and every j < ``distance`` - 1.

    The x_i are the ``points`` and the v_i the ``multipliers``, in an extension ``field``.
    """

    field: Field
    points: Matrix
    multipliers: Matrix
    distance: int
    lightest: tuple[int, ...] = ()
    """If known, the cells of a codeword that weighs just ``distance``."""

    def checks(self) -> Matrix:
        """The rows v x^j."""
        return locator_rows(self.points, self.multipliers, self.distance, self.field)

    def select(self, cells: ArrayLike) -> Self:
        """The locators of some of the cells, in a new order."""
        chosen = np.asarray(cells)
        kept = tuple(np.flatnonzero(np.isin(chosen, self.lightest)).tolist())
        return replace(
            self,
            points=self.points[chosen],
            multipliers=self.multipliers[chosen],
            lightest=kept if len(kept) == len(self.lightest) else (),
        )

    def scaled(self, factors: Matrix, field: Field) -> Self:
        """The locators of a check matrix whose columns are multiplied by elements of ``field``."""
        lifted = embedding(field, self.field)[factors]
        return replace(self, multipliers=self.field.multiply(self.multipliers, lifted))

    def hold_for(self, check: Matrix, field: Field, free: Iterable[int] = ()) -> bool:
        """Whether these are locators of a check matrix. Only ``free`` cells may have v = 0."""
        return set(np.flatnonzero(self.multipliers == 0).tolist()) <= set(free) and locators_hold(
            check, field, self.points, self.multipliers, self.distance, self.field
        )

    def exact_distance(
        self, check: Matrix, field: Field, outside: Matrix | None = None
    ) -> Distance | None:
        """For locators that hold: the distance, if ``lightest`` has a word that attains it."""
        cells = list(self.lightest)
        if len(cells) != self.distance:
            return None
        for values in null_space(check[:, cells], field):
            word = np.zeros(check.shape[1], dtype=field.dtype)
            word[cells] = values
            if outside is None or rank(np.vstack([outside, word]), field) > rank(outside, field):
                return Distance(self.distance, self.distance, word)
        return None

    def decoder(self, field: Field) -> AlgebraicDecoder:
        """The algebraic decoder of the code over ``field`` that has these locators."""
        return AlgebraicDecoder(self.checks(), self.points, self.distance, field, self.field)

    def to_json(self) -> JsonObject:
        """Their part of a code's definition."""
        return {
            "field": self.field.order,
            "distance": self.distance,
            "points": self.points.tolist(),
            "multipliers": self.multipliers.tolist(),
            "lightest": list(self.lightest),
        }

    @classmethod
    def from_json(cls, stored: Json) -> Self | None:
        """The inverse of `to_json`; None for None."""
        if stored is None:
            return None
        field = Field.of(index(stored["field"]))
        points, multipliers = (
            field.array(stored[name], f"list of locator {name}")
            for name in ("points", "multipliers")
        )
        lightest = tuple(map(index, stored.get("lightest", ())))
        return cls(field, points, multipliers, index(stored["distance"]), lightest)

    def require_fit(self, length: int, field: Field) -> Self:
        """The same locators, if their sizes suit a code. `hold_for` checks them against H."""
        if self.field.characteristic != field.characteristic or self.field.degree % field.degree:
            raise InputError(f"The locators are in {self.field}, which does not extend {field}.")
        if self.points.shape != (length,) or self.multipliers.shape != (length,):
            raise InputError(
                f"The locators need a point and a multiplier for each of the {length} cells."
            )
        if not 2 <= self.distance <= length:
            raise InputError(f"The locators' distance must be 2 to {length}, not {self.distance}.")
        if len(set(self.lightest) & set(range(length))) < len(self.lightest):
            raise InputError(
                f"The locators' lightest word must name distinct cells from 0 to {length - 1}."
            )
        return self


def bch_locators(zeros: Iterable[int], length: int, field: Field) -> Locators | None:
    """Those of a cyclic code's BCH bound; None without zeros, or if their field is too large.

    >>> bch_locators([1, 2, 4], 7, Field.of(2)).points.tolist()
    [1, 2, 4, 3, 6, 7, 5]
    """
    run = longest_run(zeros, length)
    if not run.size or (extension := splitting_field(length, field)) is None:
        return None
    logs = np.arange(length) * ((extension.order - 1) // length)
    points, multipliers = (extension.power_of_primitive(e * logs) for e in (run.step, run.first))
    return Locators(extension, points, multipliers, run.size + 1)
