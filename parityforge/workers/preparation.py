"""A plan's preparation, and how much of it counts as the run's time."""

import threading

from parityforge.base.compiling import working_time
from parityforge.search.plan import Plan, Stopped

FREE_SECONDS = 2.0
"""So much does not count, so that even the shortest time limit gives most first answers."""

NOT_READY = (
    "The time limit came while the first code was being constructed. "
    "`resume --time-limit SECONDS` begins that again, with more time."
)


class Preparation:
    """`Plan.prepare`, done in one thread while another watches its time."""

    def __init__(self, plan: Plan, time_left: float | None) -> None:
        """With None for ``time_left`` it may take any time, and none of that counts."""
        self._plan, self._time_left = plan, time_left
        self._began = working_time()
        self._abandoned = threading.Event()

    def do(self) -> None:
        self._plan.prepare(self._pulse)

    def abandon(self) -> None:
        """Make `do` stop at its next pulse."""
        self._abandoned.set()

    @property
    def seconds(self) -> float:
        """The time that counts so far."""
        if self._time_left is None:
            return 0.0
        return max(0.0, working_time() - self._began - FREE_SECONDS)

    @property
    def is_overdue(self) -> bool:
        return self._time_left is not None and self.seconds > self._time_left

    def _pulse(self) -> None:
        if self._abandoned.is_set():
            raise Stopped
