"""What a run has found, as its record keeps it. Its claims follow from this and from its spec."""

from typing import NamedTuple

from parityforge.base.content import JsonObject


class Result(NamedTuple):
    """The ``space`` of a plan, and the ``exhausted`` and ``details`` of its report.

    The details may be empty, and may be those of any release.
    """

    space: str
    exhausted: bool = False
    details: JsonObject = {}  # noqa: RUF012 (it is never changed)
