"""A model with its data, and all that can be done with one."""

from __future__ import annotations

import enum
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from . import _native, error
from ._data import simplified
from ._explanation import Explanation
from ._options import Options, checked
from ._reports import Comparison, SearchTree
from ._result import Result, Status
from ._solutions import LOOKAHEAD, Solutions
from ._task import Task, warn

if TYPE_CHECKING:
    from datetime import timedelta

    import pandas
    from typing_extensions import Unpack

    from ._native import _Outcome

FilePath = str | os.PathLike[str]


class Model:
    """MiniZinc models, data and clauses. `model["n"] = 8` gives a parameter or an enum its value.

    The files and the values are read afresh by each call, so a model can be changed and solved again. A `goal` is the
    search to run, in place of any in the files. `Options` describes the other keyword arguments.

    A search releases the interpreter's lock. Ctrl-C stops it, and the call returns what it has so far.
    """

    def __init__(self, files: FilePath | Iterable[FilePath] | None = None) -> None:
        self._sources: list[str | tuple[str, str]] = []
        self._folders: list[str] = []
        self._data: dict[str, Any] = {}
        for file in _one_or_many(files):
            self.add_file(file)

    def add_file(self, file: FilePath) -> None:
        """Adds a `.mzn`, `.clpzinc`, `.dzn`, `.json`, `.csv` or `.tsv` file."""
        os.stat(file)
        self._sources.append(_absolute(file))

    def add_string(self, code: str) -> None:
        """Adds MiniZinc items or clauses. Give data by `model[name] = value`, which needs no quoting."""
        number = 1 + sum(isinstance(source, tuple) for source in self._sources)
        self._sources.append(("<string>" if number == 1 else f"<string {number}>", code))

    def add_include_directory(self, folder: FilePath) -> None:
        """Adds a folder in which included files are looked for."""
        self._folders.append(_absolute(folder))

    def __setitem__(self, name: str, value: object) -> None:
        if not isinstance(name, str):
            raise TypeError(f"the name of a parameter is a string, not {name!r}")
        self._data[name] = list(value) if isinstance(value, Iterator) else value

    def __getitem__(self, name: str) -> Any:
        return self._data[name]

    def __delitem__(self, name: str) -> None:
        del self._data[name]

    def __contains__(self, name: str) -> bool:
        return name in self._data

    def update(self, data: Mapping[str, object] | pandas.DataFrame) -> None:
        """Sets the value of each key of a dict, or of each column of a data frame."""
        for name, value in data.items():
            self[str(name)] = value

    def copy(self) -> Model:
        """A model that can be added to without changing this one."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _sources=self._sources[:], _folders=self._folders[:], _data=self._data.copy())
        return twin

    __copy__ = copy

    @contextmanager
    def branch(self) -> Iterator[Model]:
        """`with model.branch() as child:` gives a copy, as in the `minizinc` package."""
        yield self.copy()

    def __repr__(self) -> str:
        names = [source if isinstance(source, str) else source[0] for source in self._sources]
        return f"<Model of {names} with data for {list(self._data)}>"

    def solve(self, goal: str | None = None, **options: Unpack[Options]) -> Result:
        """Finds the first solution, or the best if the model optimises, or those that the options ask for."""
        return _result(self._solve(goal, options), options)

    async def solve_async(self, goal: str | None = None, **options: Unpack[Options]) -> Result:
        """As `solve`, without blocking the event loop. Cancelling it stops the search."""
        task = self._solve(goal, options)
        await task.in_thread(task.wait)
        return _result(task, options)

    def solutions(self, goal: str | None = None, **options: Unpack[Options]) -> Solutions:
        """Gives every solution as soon as it is found; of an optimisation, each that improves on the last."""
        options.setdefault("all_solutions", True)
        options.setdefault("intermediate_solutions", True)
        return Solutions(self._solve(goal, options, LOOKAHEAD))

    def explore(self, goal: str | None = None, **options: Unpack[Options]) -> SearchTree:
        """Searches as `solve` does, and keeps the tree. It stops at 100,000 nodes unless `max_nodes` is given."""
        settings = checked(options)
        task = Task(self._program(goal, settings["max_steps"]).explore(settings))
        return SearchTree(task.finish(), task.interrupted)

    def compare(
        self, goals: str | Iterable[str] | Mapping[str, str], *, baselines: bool = False, **options: Unpack[Options]
    ) -> Comparison:
        """Runs each goal in turn, with the whole of the limits. A dict gives each goal a name.

        `baselines` puts two rows first: the model's own search, and free search. A goal with a fault gets a warning
        and the status `error`, so that the others are not lost. If none can run, the first error is raised.
        """
        settings = checked(options)
        named = list(goals.items()) if isinstance(goals, Mapping) else [(goal, goal) for goal in _one_or_many(goals)]
        task = Task(self._program(None, settings["max_steps"]).compare(named, baselines, settings))
        comparison = Comparison(task.finish(), task.interrupted)
        for name, fault in comparison.errors.items():
            if all(run["status"] == "error" for run in comparison.runs):
                raise fault
            warn(error.ClpZincWarning(fault.message, fault.location, f"{name} could not be run: {fault}"))
        return comparison

    def explain(
        self,
        goal: str | None = None,
        *,
        drop: bool = False,
        whole_items: bool = False,
        time_limit: timedelta | float | None = None,
        random_seed: int | None = None,
        max_steps: int | None = None,
    ) -> Explanation:
        """Says why there is no solution, by a minimal set of constraints that cannot hold together.

        With `drop` it gives a smallest set without which there is a solution. With `whole_items` it names constraint
        items and not their instances, which is faster. At a time limit or Ctrl-C it gives the best set so far.
        """
        settings = checked({"time_limit": time_limit, "random_seed": random_seed, "max_steps": max_steps})
        task = Task(self._program(goal, max_steps).explain(bool(drop), bool(whole_items), settings))
        return Explanation(*task.finish(), task.interrupted)

    def check(self, goal: str | None = None) -> None:
        """Raises an error if there is a fault that can be found without solving. Parameters need no values."""
        Task(self._program(goal).check(), can_stop=False).finish()

    def to_minizinc(self, goal: str | None = None, *, portable: bool = False) -> str:
        """One MiniZinc model with the data and the compiled goal. A `portable` one has only standard annotations."""
        return Task(self._program(goal).to_minizinc(portable), can_stop=False).finish()

    def to_flatzinc(self, goal: str | None = None) -> str:
        """FlatZinc, with the global constraints of the bundled solver."""
        return Task(self._program(goal).to_flatzinc(), can_stop=False).finish()

    def _solve(self, goal: str | None, options: Options, lookahead: int | None = None) -> Task[_Outcome]:
        settings = checked(options)
        enums: list[Any] = [value for value in self._data.values() if isinstance(value, enum.EnumMeta)]
        members = {member.name: member for members in enums for member in members}
        return Task(self._program(goal, settings["max_steps"]).solve(settings, lookahead), members)

    def _program(self, goal: str | None, max_steps: int | None = None) -> _native.Program:
        if not isinstance(goal, str | None):
            raise TypeError(f"a goal is a string, not {goal!r}")
        program = _native.Program(self._sources, self._folders, goal, max_steps)
        for line, (name, value) in enumerate(self._data.items(), start=1):
            try:
                program.give(name, value, simplified)
            except (TypeError, ValueError, OverflowError) as cause:
                location = error.Location("<data>", (line, line), (1, len(name)))
                raise error.TypeError(f"in the data for `{name}`: {cause}", location) from None
        return program


def _result(task: Task[_Outcome], options: Options) -> Result:
    status, statistics = task.finish()
    solutions = [solution for solution, _ in task.found]
    if options.get("all_solutions") or options.get("intermediate_solutions") or options.get("nr_solutions"):
        return Result(Status[status], solutions, statistics, task.interrupted)
    return Result(Status[status], solutions[-1] if solutions else None, statistics, task.interrupted)


def _one_or_many(items: Any) -> Iterable[Any]:
    if items is None:
        return []
    return [items] if isinstance(items, (str, os.PathLike)) else list(items)


def _absolute(path: FilePath) -> str:
    """The working directory may change before the file is read."""
    return os.path.join(os.getcwd(), path)
