"""Solutions one at a time, as they are found."""

from __future__ import annotations

import threading
from datetime import timedelta
from typing import TYPE_CHECKING

from ._result import Result, Solution, Status
from ._task import Task

if TYPE_CHECKING:
    from typing_extensions import Self

    from ._native import _Outcome

LOOKAHEAD = 1024
"""The search pauses when it is this many solutions ahead of the loop. With fewer, a quick search has to wait."""


class Solutions:
    """An iterator, for `for` or `async for`, that gives a `Result` with one solution each time.

    The search runs beside the loop. It stops when the iterator is closed or dropped, or its `with` block ends.
    """

    result: Result | None
    """Once the iterator is used up or closed: the final status and statistics, with the last solution that it gave."""

    def __init__(self, task: Task[_Outcome]) -> None:
        self.result = None
        self._task = task
        self._last: Solution | None = None
        self._turn = threading.Lock()

    def _advance(self) -> Result | None:
        """Several threads or tasks may share the iterator, and each solution goes to one of them."""
        with self._turn:
            return self._take()

    def _take(self) -> Result | None:
        if self.result is not None:
            return None
        task = self._task
        if not task.found:
            task.wait(until=lambda: task.found)
        if not task.found:
            self._conclude()
            return None
        self._last, seconds = task.take()
        return Result(Status.SATISFIED, self._last, {"time": timedelta(0, seconds)})

    def _conclude(self) -> None:
        name, statistics = self._task.finish()
        status = Status[name]
        if self._task.found:
            # What the search has shown is not true of the solutions that were given.
            status = Status.UNKNOWN if self._last is None else Status.SATISFIED
        self.result = Result(status, self._last, statistics, self._task.interrupted)

    def close(self) -> None:
        """Stops the search, and waits until it has ended."""
        self._task.job.stop()
        with self._turn:
            if self.result is None:
                self._conclude()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Result:
        if (result := self._advance()) is None:
            raise StopIteration
        return result

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Result:
        result: Result | None = await self._task.in_thread(self._advance)
        if result is None:
            raise StopAsyncIteration
        return result

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is KeyboardInterrupt:
            self._task.interrupted = True
        if kind in (None, KeyboardInterrupt):
            self.close()
        else:
            self._task.job.stop()
