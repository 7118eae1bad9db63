"""Why a model has no solution."""

from __future__ import annotations

import enum
from typing import Any, Literal, NamedTuple

from .error import Location


class Verdict(enum.Enum):
    """Whether there is a solution."""

    SATISFIABLE = "satisfiable"
    UNSATISFIABLE = "unsatisfiable"
    """The model has none, whatever the goal."""
    REMOVED_BY_GOAL = "removed by goal"
    """The model has solutions, and the goal removes them all."""
    UNKNOWN = "unknown"
    """The run was stopped before that was known."""

    def __str__(self) -> str:
        return self.name


class Member(NamedTuple):
    """A piece of the source that takes part in an explanation."""

    kind: Literal["constraint", "domain", "definition", "objective", "goal"]
    name: str | None
    """The name that the model gives to a constraint, or that of a declared variable."""
    text: str
    values: list[tuple[str, str]]
    """The name of each generator around it, outermost first, with the text of its value."""
    location: Location
    calls: list[Location]
    """Where the predicates that it lies in were called, innermost first."""


class Explanation:
    """It prints as `clpzinc explain` does, and shows itself in a notebook."""

    verdict: Verdict
    members: list[Member]
    """What cannot hold together or, in a correction, what to drop."""
    is_correction: bool
    """Whether the members are a set without which there is a solution."""
    is_minimal: bool
    """Whether each constraint among the members is known to be needed."""
    lists_declarations: bool
    """Whether the members include every domain and definition that matters. If not, any of those may."""
    interrupted: bool
    """Whether Ctrl-C stopped the run."""

    def __init__(self, text: str, as_json: str, interrupted: bool) -> None:
        import json

        data = json.loads(as_json)
        self._text = text
        self.verdict = Verdict(data["verdict"])
        self.members = [_member(member) for member in data["members"]]
        self.is_correction, self.is_minimal = data["correction"], data["minimal"]
        self.lists_declarations = data["listsDeclarations"]
        self.interrupted = interrupted

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        """The text has a paragraph for the verdict, one for each place, and a last one on how good the set is."""
        import html

        verdict, *rest = html.escape(self._text).split("\n\n")
        style = "border-left: 3px solid #c0392b; padding-left: 0.8em; margin: 0.8em 0; white-space: pre; overflow: auto"
        parts = (place.partition("\n") for place in rest[:-1])
        places = "".join(f'<pre style="{style}"><b>{heading}</b>\n{source}</pre>' for heading, _, source in parts)
        closing = "".join(f"<p>{text}</p>" for text in rest[-1:])
        # Without these classes, a notebook would typeset what stands between two `$` as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{verdict}</b></p>{places}{closing}</div>'


def _member(data: dict[str, Any]) -> Member:
    values = [(value["name"], value["value"]) for value in data["values"]]
    calls = [_location(call) for call in data["calls"]]
    return Member(data["kind"], data["name"], data["text"], values, _location(data["location"]), calls)


def _location(data: dict[str, Any]) -> Location:
    line, column = data["firstLine"], data["firstColumn"]
    return Location(data["filename"], (line, data.get("lastLine", line)), (column, data.get("lastColumn", column)))
