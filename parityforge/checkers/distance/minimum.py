"""The minimum distance of any linear code, with a word that attains it."""

import time
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from parityforge.algebra.field import DEFAULT_ORDER, Field, Matrix
from parityforge.base.content import Json
from parityforge.base.errors import InputError
from parityforge.base.watching import Progress
from parityforge.base.wording import duration
from parityforge.checkers.distance import short_codes
from parityforge.checkers.distance.information_sets import Candidates
from parityforge.checkers.distance.search import DistanceSearch
from parityforge.checkers.weights import HasRowSpace, Pulse, is_code, user_row_space


@dataclass(frozen=True, eq=False)
class Distance:
    """Proven bounds on a distance, and a word of weight ``upper``.

    Where there is no word to weigh, both bounds are the length plus one and ``word`` is None.
    """

    lower: int
    upper: int
    word: Matrix | None

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper

    def to_json(self) -> Json:
        """An integer when exact, else both bounds."""
        return self.lower if self.exact else {"lower": self.lower, "upper": self.upper}

    def __str__(self) -> str:
        return str(self.lower) if self.exact else f"at least {self.lower}, at most {self.upper}"


class _OutOfTime(Exception):
    pass


def minimum_distance(
    generator: ArrayLike | HasRowSpace,
    field: Field | int = DEFAULT_ORDER,
    *,
    outside: ArrayLike | HasRowSpace | None = None,
    time_limit: float | None = None,
    pulse: Pulse | None = None,
    at_least: int = 1,
    target: int | None = None,
    effort: float = inf,
) -> Distance:
    """The least weight of a word in the row space of ``generator`` but not that of ``outside``.

    Either may be a code. A partitioned code stays outside its masking words, which gives d1.
    A galois array brings its own field, and the word that is returned is in its numbering.

    The result is exact unless one of these stops the work early: ``time_limit``, in seconds;
    ``effort``, in estimated seconds, which stops at the same point on every machine; ``target``,
    once it is known whether the distance reaches it. ``at_least`` is a bound that the caller has
    proven, and is trusted. ``pulse`` is called every few hundredths of a second, and may raise.

    >>> found = minimum_distance([[1, 1, 1, 1, 1], [1, 1, 0, 0, 0]], outside=[[1, 1, 0, 0, 0]])
    >>> found.to_json(), found.word.tolist()
    (3, [0, 0, 1, 1, 1])
    """
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"The time limit must be zero or more seconds, not {time_limit}.")
    deadline = inf if time_limit is None else time.monotonic() + time_limit
    field = Field.for_arrays(field, generator, outside)
    rows, field, excluded, known, has_tall_columns = user_row_space(generator, field)
    if has_tall_columns:
        raise InputError(
            "An array code's distance counts columns, and its check() gives that: for the fewest "
            'cells in a word, pass its matrix("G").'
        )
    may_try = min(effort, inf if time_limit is None else time_limit) >= short_codes.SECONDS
    if may_try and field.order == 2 and outside is None and excluded is None:
        if pulse is not None:
            pulse()
        if settled := short_codes.settle_short(rows, at_least, target):
            lower, lightest = settled
            return _distance(lower, lightest, at_least)
    if outside is None:
        proven, word = known()
        at_least = max(at_least, proven)
        if word is not None and np.count_nonzero(word) == proven == at_least:
            return Distance(proven, proven, word)
    elif is_code(outside):
        excluded, its_field, *_ = outside._row_space()
        if its_field != field:
            raise InputError(f"The code to stay outside of is over {its_field}, not {field}.")
    else:
        excluded = field.array(cast(ArrayLike, outside), "matrix to stay outside of")
    if excluded is not None and excluded.size and excluded.shape[1:] != rows.shape[1:]:
        raise InputError(f"The rows to stay outside of must have {rows.shape[1]} symbols each.")
    candidates = Candidates(rows, excluded, field)
    if len(candidates.excluded) == candidates.dimension:
        return Distance(candidates.length + 1, candidates.length + 1, None)

    def tick(search: DistanceSearch) -> None:
        if pulse is not None:
            pulse()
        if progress.due:
            _report(progress, search, deadline - time.monotonic())
        if time.monotonic() >= deadline:
            raise _OutOfTime

    search = DistanceSearch(candidates, at_least, target, tick)
    with Progress("Distance") as progress, suppress(_OutOfTime):
        while not search.settled and search.step(
            effort - search.spent, deadline - time.monotonic()
        ):
            tick(search)
    word, images = search.word, field.images_of(generator, "generator matrix")
    if images is not None:
        word = images.argsort().astype(field.dtype)[word]
    return _distance(search.lower, word, at_least)


def _distance(lower: int, lightest: Matrix, at_least: int) -> Distance:
    upper = int(np.count_nonzero(lightest))
    if upper < at_least:
        raise InputError(f"The distance is not at least {at_least}: a word weighs {upper}.")
    return Distance(min(lower, upper), upper, lightest)


def _report(progress: Progress, search: DistanceSearch, seconds: float) -> None:
    """Show the bounds and the time to the end, or to the time limit if that comes first."""
    figures, fraction = f"between {search.lower} and {search.upper}", None
    left = progress.seconds_left(search.done, search.left)
    if left is not None and left < inf:
        figures += f", about {duration(left)} left"
        fraction = search.done / (search.done + search.left)
    elif left is not None:
        figures += ", out of reach"
    if left is not None and seconds < left:
        figures += f", stopping in {duration(max(seconds, 0))}"
    progress.report(fraction, figures)
