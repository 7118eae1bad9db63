"""The options of a search."""

from __future__ import annotations

import operator
from datetime import timedelta
from typing import Any, Literal, TypedDict


class Options(TypedDict, total=False):
    """The keyword arguments of `solve`, `solutions`, `explore` and `compare`.

    all_solutions: every solution; of an optimisation, each that improves on the last.
    intermediate_solutions: each improving solution of an optimisation.
    nr_solutions: as `all_solutions`, but stop after this many.
    time_limit: a `timedelta` or seconds, counted from the call. `timeout` is another name for it.
    max_nodes: stop after this many nodes. The search then runs on one thread.
    processes: the number of threads.
    random_seed: the seed of random choices.
    free_search: let the solver depart from the model's search.
    max_steps: how many steps the evaluation of the goal may take before it is refused.
    learning, exploration, restoration, optimisation: as the command's flags of those names.
    """

    all_solutions: bool
    intermediate_solutions: bool | None
    nr_solutions: int | None
    time_limit: timedelta | float | None
    timeout: timedelta | float | None
    max_nodes: int | None
    processes: int | None
    random_seed: int | None
    free_search: bool
    max_steps: int | None
    learning: Literal["auto", "on", "off"]
    exploration: Literal["depth-first", "breadth-first", "best-first", "iterative-deepening", "limited-discrepancy"]
    restoration: Literal["trailing", "copying", "recomputation"]
    optimisation: Literal["branch-and-bound", "restart"]


def checked(options: Options) -> dict[str, Any]:
    """Every option, in the type that the compiled half takes."""
    known = Options.__annotations__
    for name in options:
        if name not in known:
            raise TypeError(f"there is no option {name!r}; the options are {', '.join(known)}")
    given: dict[str, Any] = {**dict.fromkeys(known), **options}
    for name in ("all_solutions", "intermediate_solutions", "free_search"):
        given[name] = bool(given[name])
    for name in ("nr_solutions", "max_nodes", "processes", "max_steps"):
        if given[name] is not None and not 0 < _integer(name, given[name]) < 2**63:
            raise ValueError(f"{name} must be positive and fit in 64 bits, or be None")
    for name in ("learning", "exploration", "restoration", "optimisation"):
        given[name] = None if given[name] is None else str(given[name])
    given["random_seed"] = _integer("random_seed", given["random_seed"] or 0) % 2**64
    if given["timeout"] is not None and given["time_limit"] is not None:
        raise TypeError("timeout is another name for time_limit; give only one")
    given["time_limit"] = _seconds(given["time_limit"] if given["timeout"] is None else given["timeout"])
    return given


def _integer(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def _seconds(limit: timedelta | float | None) -> float | None:
    if limit is None:
        return None
    seconds = limit.total_seconds() if isinstance(limit, timedelta) else float(limit)
    if not seconds >= 0:
        raise ValueError(f"time_limit must be zero or more, not {limit!r}")
    return seconds
