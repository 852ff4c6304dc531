"""A checked parameter as a reader meets it: its label, its text, and what it measures."""

from collections.abc import Callable
from math import floor
from typing import NamedTuple

from parityforge.base.content import Json, JsonObject, is_bounds
from parityforge.base.wording import count_text


class Measure(NamedTuple):
    """What a figure is a figure of. Codes are ranked by the figure only where this is the same."""

    parameter: str
    """The parameter that says it, such as the weight of the errors. A greater one is safer."""
    words: Callable[[int], str]
    """What follows the figure, for a value of that parameter: "of triple errors"."""
    more_is_better: bool = False
    """Of the figure itself."""


class Figure(NamedTuple):
    """How one parameter is shown."""

    label: str
    spelling: Callable[[Json], str] | None = None
    measure: Measure | None = None
    remark: Callable[[JsonObject], str] | None = None
    """What follows the figure and its measure, given all the code's parameters."""

    def text(self, value: Json, parameters: JsonObject) -> str:
        """The value, with what it measures. It is empty for a parameter that the code lacks.

        >>> measure = Measure("weight", lambda weight: f"of errors of weight {weight}")
        >>> Figure("miscorrection", share_text, measure).text(0.5625, {"weight": 3})
        '56.25% of errors of weight 3'
        """
        if value is None:
            return ""
        text = (self.spelling or plain_text)(value)
        if self.measure and self.measure.parameter in parameters:
            text = f"{text} {self.measure.words(parameters[self.measure.parameter])}"
        return text + self.remark(parameters) if self.remark else text


def plain_text(value: Json) -> str:
    """Any parameter in words, and never as JSON."""
    if isinstance(value, list):
        separator = "; " if any(isinstance(item, list | dict) for item in value) else ", "
        return separator.join(map(plain_text, value)) or "none"
    if isinstance(value, dict) and not is_bounds(value):
        return ", ".join(f"{key} {plain_text(item)}" for key, item in value.items())
    if type(value) is int and abs(value) < 10**12:
        return f"{value:,}"
    return f"{value:.4g}" if isinstance(value, float) else count_text(value)


def share_text(share: float) -> str:
    """A percentage. Only none is 0%, and only all is 100%."""
    if share in (0, 1):
        return f"{share:.0%}"
    return "under 0.01%" if share < 1e-4 else "over 99.99%" if share > 0.9999 else f"{share:.2%}"


def survived_text(share: float) -> str:
    """A percentage that is rounded down, as in a code's title.

    >>> survived_text(0.99999)
    '99.99%'
    """
    return share_text(floor(share * 10**4 + 1e-9) / 10**4)
