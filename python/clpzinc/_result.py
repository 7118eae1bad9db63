"""What solving gives."""

from __future__ import annotations

import enum
from collections.abc import Iterator
from typing import Any


class Status(enum.Enum):
    """What a search has shown. With a goal, it speaks of the solutions that the goal allows."""

    UNKNOWN = enum.auto()
    """No solution was found, but there may be one."""
    UNSATISFIABLE = enum.auto()
    """There is no solution."""
    SATISFIED = enum.auto()
    """There is a solution, and there may be more or better ones."""
    ALL_SOLUTIONS = enum.auto()
    """Every solution was found."""
    OPTIMAL_SOLUTION = enum.auto()
    """The last solution is a best one."""

    def has_solution(self) -> bool:
        """Whether a solution was found."""
        return self not in (Status.UNKNOWN, Status.UNSATISFIABLE)

    def __str__(self) -> str:
        return self.name


class Solution:
    """One solution. A value is `solution.q` or `solution["q"]`, and `vars(solution)` has them all.

    An optimisation's has `objective` too. It prints as the model's output item says.
    """

    __slots__ = ("__dict__", "_objective", "_text")

    def __init__(self, values: dict[str, Any], text: str, objective: float | None) -> None:
        if objective is not None:
            values.setdefault("objective", objective)
        self.__dict__ = values
        self._text = text
        self._objective = objective

    def __getitem__(self, name: str) -> Any:
        try:
            return self.__dict__[name]
        except KeyError:
            raise KeyError(self._lack_of(name)) from None

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(self._lack_of(name))

    def __contains__(self, name: str) -> bool:
        return name in self.__dict__

    def __iter__(self) -> Iterator[str]:
        return iter(self.__dict__)

    def _lack_of(self, name: str) -> str:
        return f"the solution has {list(self.__dict__)} but no {name!r}; to add a declaration, mark it `:: output`"

    def __eq__(self, other: object) -> bool:
        return self.__dict__ == other.__dict__ if isinstance(other, Solution) else NotImplemented

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Solution({', '.join(f'{name}={value!r}' for name, value in self.__dict__.items())})"


class Result:
    """How a search ended, and its solutions.

    `result["q"]` is a value of the last solution, `result[2]` is the third solution, and `result[2, "q"]` is a value of
    that. `len` counts the solutions, and `for` goes through them.
    """

    status: Status
    solution: Any
    """A `Solution`, or `None` if there is none. It is a list of them if the options asked for several."""
    statistics: dict[str, Any]
    """Counts such as `nodes` and `failures`, and times as `timedelta`, under the names that MiniZinc uses."""
    interrupted: bool
    """Whether Ctrl-C stopped the search."""

    def __init__(
        self,
        status: Status,
        solution: Solution | list[Solution] | None,
        statistics: dict[str, Any],
        interrupted: bool = False,
    ) -> None:
        self.status = status
        self.solution = solution
        self.statistics = statistics
        self.interrupted = interrupted

    @property
    def objective(self) -> float | None:
        """The objective of the last solution, which is the best. `None` if there is no objective or no solution."""
        return self._all[-1]._objective if self._all else None

    @property
    def _all(self) -> list[Solution]:
        if self.solution is None:
            return []
        return self.solution if isinstance(self.solution, list) else [self.solution]

    def __getitem__(self, key: str | int | slice | tuple[int, str]) -> Any:
        if isinstance(key, tuple):
            return self[key[0]][key[1]]
        if not self._all and not isinstance(key, slice):
            raise KeyError(f"there is no solution: the status is {self.status}")
        return self._all[-1][key] if isinstance(key, str) else self._all[key]

    def __contains__(self, item: str | Solution) -> bool:
        return any(item in last for last in self._all[-1:]) if isinstance(item, str) else item in self._all

    def __len__(self) -> int:
        return len(self._all)

    def __iter__(self) -> Iterator[Solution]:
        return iter(self._all)

    def __str__(self) -> str:
        return "----------\n".join(str(it).removesuffix("\n") + "\n" for it in self._all)[:-1] or str(self.status)

    def __repr__(self) -> str:
        solution = f"<{len(self)} solutions>" if len(self) > _MOST_SHOWN else repr(self.solution)
        return f"Result(status=Status.{self.status}, solution={solution}{', interrupted=True' * self.interrupted})"


_MOST_SHOWN = 10
