"""The coordinator: it drives one run to its end, and is that run's only writer.

What it holds in memory may be lost at any instant. Each save is one transaction with the tally,
the units opened and closed, and the codes that those units gave, so the catalog always holds a
state from which the run goes on to the same result.
"""

import dataclasses
import time
from collections.abc import Callable
from concurrent.futures import wait
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from parityforge.base.command_line import plugin_record
from parityforge.base.compiling import in_background
from parityforge.base.content import JsonObject
from parityforge.base.errors import ParityforgeError, RunError
from parityforge.db.journal import Checkpoint, Journal, Key
from parityforge.db.runs import State
from parityforge.search.plan import Ending, Plan, PluginError, Report
from parityforge.search.result import Result
from parityforge.search.spec import Spec
from parityforge.workers.candidates import CandidateChecker, Checks
from parityforge.workers.dispatch import Dispatcher
from parityforge.workers.engine import Engine, describe, log
from parityforge.workers.forecast import Forecast
from parityforge.workers.frontier import Frontier, best_so_far, everything_so_far
from parityforge.workers.pace import Pace
from parityforge.workers.preparation import NOT_READY, Preparation

if TYPE_CHECKING:
    from parityforge.constructions.code import Code

_Result = TypeVar("_Result")

SAVE_SECONDS = 0.25
_REPORT_SECONDS = 5.0
_STOPPING_SECONDS = 0.8
"""The time that a stopping run may spend on its best codes. A resume stores any that it missed."""
_UNSETTLED = "The check of a candidate did not settle in time, so that code is not claimed."


class _Cancelled(Exception):
    """Someone has asked, through the catalog, that the run stop."""


class Coordinator:
    """One stretch of one run. ``on_save`` is called whenever the run's record has changed."""

    def __init__(
        self, journal: Journal, spec: Spec, plan: Plan, engine: Engine, on_save: Callable[[], None]
    ) -> None:
        self._journal = journal
        self._spec = spec
        self._plan = plan
        self._engine = engine
        self._on_save = on_save
        self._checker = CandidateChecker(spec, plan)
        self._unsettled = self._is_preparing = False

    def run(self, has_limit: bool = False) -> None:
        """Search until the end, the time limit or a cancel. Ctrl-C and failure are raised again.

        ``has_limit`` says that the user gave a time limit for this stretch, apart from the spec's.
        """
        try:
            try:
                self._wait_for_turn()
                # A plan's default limit is for its search: it never withholds the first code.
                if not self._prepare(is_bounded=has_limit or self._spec.time_limit is not None):
                    return
                self._get_ready()
                ending = self._search()
            finally:
                self._engine.abandon()
            self._end("finished", ending, deadline=None)
        except _Cancelled:
            self._stop("cancelled")
        except KeyboardInterrupt:
            self._stop("interrupted")
            raise
        except Exception as error:
            log.debug("The run failed.", exc_info=True)
            message = str(error) if isinstance(error, PluginError) else f"{describe(error)}."
            with suppress(ParityforgeError):  # On a full disk the run shows as interrupted instead.
                self._journal.end({"state": "failed", "error": message, "claims": []}, harvest=None)
            raise RunError(f"Run {self._journal.number} could not go on. {message}") from error

    def _wait_for_turn(self) -> None:
        while not self._journal.is_first_in_queue():
            self._save({})
            time.sleep(2 * SAVE_SECONDS)
        self._save({"queued": False})
        self._engine.start()

    def _prepare(self, is_bounded: bool) -> bool:
        """Prepare the plan, or end the run and return False if the time limit comes first."""
        state = self._journal.checkpoint()
        preparation = Preparation(self._plan, state.time_left if is_bounded else None)
        self._is_preparing = True
        try:
            doing = in_background(preparation.do)
            while not wait([doing], timeout=SAVE_SECONDS).done:
                if preparation.is_overdue:
                    self._end_unprepared(state)
                    return False
                self._save({})
        finally:
            preparation.abandon()
        doing.result()
        self._is_preparing = False
        self._save({"seconds": state.seconds + preparation.seconds})
        return True

    def _end_unprepared(self, state: Checkpoint) -> None:
        """Finish at the time limit. What an earlier stretch has found and said stays."""
        values: JsonObject = {"state": "finished", "ending": "partial"}
        if state.seconds:
            log.info(NOT_READY)
        else:
            values["summary"] = NOT_READY
        self._journal.end(values | {"seconds": state.time_budget}, harvest=None)

    def _get_ready(self) -> None:
        """Wait for the run's kernels and its workers. None of this counts as its time."""
        self._attend(self._plan.warm_up)
        while not self._engine.capacity():
            self._engine.collect(SAVE_SECONDS)
            self._save({})

    def _search(self) -> Ending:
        state = self._journal.checkpoint()
        frontier = Frontier(self._plan, state)
        forecast = Forecast(inherited=state.share_done)
        dispatcher = Dispatcher(self._spec, frontier, self._engine, forecast)
        pace = Pace(state, forecast)
        inherited = [key for key, unit in state.open_units.items() if unit.result is not None]
        next_save = next_report = time.monotonic()
        # A check that ran out of time at the last stop comes first now.
        codes = best_so_far(self._plan, state)[1] if state.unsettled else []
        while True:
            codes += frontier.absorb()
            pace.tick(waiting=dispatcher.is_waiting())
            in_time = state.time_left != 0
            if in_time:
                dispatcher.fill()
            over = frontier.ending != "partial" or not in_time or frontier.fault is not None
            if over or time.monotonic() >= next_save:
                self._checker.allow(state.time_left)
                found, self._unsettled = self._check(codes)
                if self._unsettled:  # The units since the last save are done again on resuming.
                    return "partial"
                values, changed = frontier.take_changes()
                values |= pace.measure()
                if found or time.monotonic() >= next_report:
                    values |= self._record(self._live_report(state, inherited), "partial")
                    next_report = time.monotonic() + _REPORT_SECONDS
                self._heed(self._journal.save(values, changed, found))
                self._engine.expect(values["seconds_left"])
                codes.clear()
                next_save = time.monotonic() + SAVE_SECONDS
            if frontier.fault is not None:
                raise PluginError(frontier.fault)
            if over:
                return frontier.ending
            dispatcher.gather(timeout=0.05)

    def _live_report(self, state: Checkpoint, inherited: list[Key]) -> Report:
        """It also counts results that waited at the last stop, whose codes were stored then."""
        waiting = {key: state.open_units[key] for key in inherited if key in state.open_units}
        tally = state.tally
        if waiting:
            tally, _ = everything_so_far(self._plan, dataclasses.replace(state, open_units=waiting))
        return self._plan.report(tally, "partial")

    def _stop(self, state: State) -> None:
        if self._is_preparing:  # The plan can report nothing yet.
            return self._journal.end({"state": state}, harvest=None)
        self._checker.allow(0)
        try:
            self._end(state, "partial", deadline=time.monotonic() + _STOPPING_SECONDS)
        except Exception:
            log.debug("The best codes so far were not stored.", exc_info=True)
            self._journal.end({"state": state}, harvest=None)

    def _end(self, state: State, ending: Ending, deadline: float | None) -> None:
        """Report from what was saved, store the best codes, and give the run up."""

        def conclude() -> tuple[Checkpoint, Report, Checks]:
            saved = self._journal.checkpoint()
            tally, codes = best_so_far(self._plan, saved)
            return saved, self._plan.report(tally, ending), self._checker.check(codes)

        saved, report, (harvest, out_of_time) = self._attend(conclude, deadline)
        values: JsonObject = {"state": state}
        if out_of_time:  # The report speaks of a code that is not proven.
            report, ending = Report(""), "partial"
        if out_of_time or self._unsettled:
            summary = f"{report.summary} {_UNSETTLED}".lstrip()
            report = Report(summary, details=report.details | {"unsettled": True})
            if state == "finished":
                values["seconds"] = max(saved.seconds, saved.time_budget or 0)
        keeps_earlier = out_of_time and not harvest
        self._journal.end(values | self._record(report, ending), None if keeps_earlier else harvest)

    def _record(self, report: Report, ending: Ending) -> JsonObject:
        """What the catalog keeps of a report. Only a run that has ended has exhausted its space."""
        exhausted = bool(report.exhausted) and ending != "partial"
        claims = self._spec._claims(Result(self._plan.space, exhausted, report.details))
        details = report.details | plugin_record(self._plan.plugin)
        texts = {"summary": report.summary, "details": details}
        return texts | {"ending": ending, "exhausted": exhausted, "claims": claims}

    def _check(self, codes: list["Code"]) -> Checks:
        return self._attend(partial(self._checker.check, codes)) if codes else Checks([], False)

    def _attend(self, action: Callable[[], _Result], deadline: float | None = None) -> _Result:
        """Do something slow in a thread, and stay able to stop meanwhile."""
        doing = in_background(action)
        if deadline is not None:
            return doing.result(timeout=max(0.0, deadline - time.monotonic()))
        while not wait([doing], timeout=SAVE_SECONDS).done:
            self._save({})
        return doing.result()

    def _save(self, values: JsonObject) -> None:
        self._heed(self._journal.save(values))

    def _heed(self, cancel_requested: bool) -> None:
        if cancel_requested:
            raise _Cancelled
        self._on_save()
