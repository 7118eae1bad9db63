"""Waits for the compiled half's work, and turns Ctrl-C into a request to stop."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from types import FrameType
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._result import Solution
from .error import ClpZincWarning, _error, _warning

if TYPE_CHECKING:
    from ._native import Job

Report = TypeVar("Report")


class Task(Generic[Report]):
    """A job, and the solutions that have come from it."""

    def __init__(self, job: Job[Report], members: dict[str, Any] | None = None, *, can_stop: bool = True) -> None:
        self.job = job
        self.found: list[tuple[Solution, float]] = []
        """Each with the seconds that it took."""
        self.is_done = False
        self.interrupted = False
        self._members = members or {}
        self._can_stop = can_stop
        self._taken = 0

    def wait(self, until: Callable[[], object] = lambda: False) -> None:
        """Returns when the job is done or `until` holds. A second Ctrl-C, or any other exception, abandons the job."""
        while True:
            try:
                while not (self.is_done or until()):
                    self._receive()
                return
            except BaseException as exception:
                self.job.stop()
                if self.interrupted or not (self._can_stop and isinstance(exception, KeyboardInterrupt)):
                    raise
                self.interrupted = True

    def _receive(self) -> None:
        """It may be interrupted anywhere, and no solution is lost or repeated: `found` grows in a single step."""
        received = self._taken + len(self.found)
        is_done = self.job.wait(received)
        solutions = self.job.solutions(received, self._members)
        self.found += [(Solution(values, text, objective), time) for values, text, objective, time in solutions]
        for warning in self.job.warnings():
            warn(_warning(warning))
        self.is_done = is_done

    def take(self) -> tuple[Solution, float]:
        """Removes the oldest solution."""
        self._taken += 1
        return self.found.pop(0)

    def finish(self) -> Report:
        """Waits for the end, and gives what the job gave or raises its error."""
        self.wait()
        report, error = self.job.report()
        if error:
            raise _error(error)
        return report

    async def in_thread(self, call: Callable[[], Any]) -> Any:
        """Waits without blocking the event loop. Cancelling stops the job."""
        import asyncio

        try:
            return await asyncio.to_thread(call)
        except asyncio.CancelledError:
            self.job.stop()
            raise


def warn(warning: ClpZincWarning) -> None:
    """Lays the warning at the line that called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
