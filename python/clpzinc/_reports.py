"""Search trees and comparisons, which show themselves in a notebook."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._result import Status
from .error import ClpZincError, _error

if TYPE_CHECKING:
    import pandas

    from . import _native


class SearchTree:
    """The tree of a search. A notebook shows it as a page in which each node can be opened."""

    status: Status
    statistics: dict[str, Any]
    nodes: int
    failures: int
    solutions: int
    notice: str | None
    """Why the tree is cut short or empty, if it is."""
    interrupted: bool
    """Whether Ctrl-C stopped the search."""

    def __init__(self, tree: _native.SearchTree, interrupted: bool) -> None:
        self._tree = tree
        status, self.statistics = tree.outcome()
        self.status = Status[status]
        self.nodes, self.failures, self.solutions = tree.counts()
        self.notice = tree.notice()
        self.interrupted = interrupted

    def to_html(self) -> str:
        """A page that needs no other file."""
        return self._tree.to_html()

    def to_svg(self, size: tuple[int, int] | None = None) -> str:
        """A picture, whose subtrees are collapsed until it fits a usual screen, or this width and height in pixels."""
        return self._tree.to_svg(size)

    def to_dot(self) -> str:
        """A graph for Graphviz."""
        return self._tree.to_dot()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a `.html`, `.svg` or `.dot` file."""
        _save(path, {".html": self.to_html, ".svg": self.to_svg, ".dot": self.to_dot})

    def __repr__(self) -> str:
        return f"<SearchTree: {self._tree.to_text()}>"

    def _repr_html_(self) -> str:
        return _framed(self.to_html(), "Search tree", height=620)


class Comparison:
    """Goals side by side. It prints as a table, and a notebook shows the table with a plot."""

    runs: list[dict[str, Any]]
    """For each goal, the columns of `to_frame`, and its `history`."""
    errors: dict[str, ClpZincError]
    """By name, why a goal could not be run."""
    interrupted: bool
    """Whether Ctrl-C stopped a goal. Those after it were not run."""

    def __init__(self, comparison: _native.Comparison, interrupted: bool) -> None:
        import json

        self._comparison = comparison
        self.runs = json.loads(comparison.to_json())["runs"]
        self.errors = {name: _error(error) for name, error in comparison.errors()}
        self.interrupted = interrupted

    def to_frame(self) -> pandas.DataFrame:
        """A row for each goal, with the columns of `clpzinc compare -o FILE.csv`. It needs pandas."""
        columns = ["goal", "status", "objective", "solutions", "nodes", "failures", "first_seconds", "total_seconds"]
        return _frame(self.runs, columns)

    def history(self) -> pandas.DataFrame:
        """A row for each solution, or for a sample if a goal has over 2,000. It needs pandas."""
        points = [{"goal": run["goal"], **point} for run in self.runs for point in run["history"]]
        return _frame(points, ["goal", "solution", "seconds", "objective"])

    def to_html(self) -> str:
        """A page that needs no other file."""
        return self._comparison.to_html()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a `.html`, `.csv` or `.json` file."""
        _save(path, {".html": self.to_html, ".csv": self._comparison.to_csv, ".json": self._comparison.to_json})

    def __repr__(self) -> str:
        return self._comparison.to_text().rstrip("\n")

    def _repr_html_(self) -> str:
        return _framed(self.to_html(), "Comparison of goals", height=560 + 38 * len(self.runs))


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> pandas.DataFrame:
    import pandas

    frame = pandas.DataFrame(rows, columns=columns)
    # Beside a missing objective, pandas would round the integers to floats.
    objectives = [row["objective"] for row in rows]
    is_float = any(isinstance(objective, float) for objective in objectives)
    frame["objective"] = pandas.Series(objectives, dtype="float64" if is_float else "Int64")
    return frame


def _save(path: str | os.PathLike[str], formats: dict[str, Callable[[], str]]) -> None:
    render = formats.get(os.path.splitext(path)[1].lower())
    if render is None:
        raise ValueError(f"the name must end in one of {', '.join(formats)}")
    text = render()
    with open(path, "w", encoding="utf-8", newline="") as file:
        file.write(text)


def _framed(page: str, title: str, height: int) -> str:
    """In a frame of its own, the page's styles and scripts cannot reach the notebook's."""
    import html

    style = f"width: 100%; height: {height}px; border: 1px solid #8884; box-sizing: border-box; resize: vertical"
    return f'<iframe title="{title}" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe>'
