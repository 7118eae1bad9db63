"""Errors and warnings. The classes have the names of the `minizinc` package's, so use them as `error.TypeError`."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ._native import _Message


class Location(NamedTuple):
    """The first and the last character of a part of a file. Lines and columns count from 1."""

    file: str
    lines: tuple[int, int]
    columns: tuple[int, int]

    def __str__(self) -> str:
        return f"{self.file}:{self.lines[0]}:{self.columns[0]}"


class _Placed(Exception):
    """It prints as the command would, with the lines that it speaks of."""

    message: str
    """The cause, in one line."""
    location: Location | None
    """Where the cause lies. The file of a goal is `<goal>`, and that of a value from Python is `<data>`."""

    def __init__(self, message: str, location: Location | None = None, text: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.location = location
        self._text = text or message

    def __str__(self) -> str:
        return self._text


class ClpZincError(_Placed):
    """A fault in a model, its data or a goal."""


class ClpZincWarning(_Placed, UserWarning):
    """Something in a model, its data or a goal that is probably a slip."""


class InconsistencyWarning(ClpZincWarning):
    """The model fails before any search. This says where."""


MiniZincError = ClpZincError
MiniZincWarning = ClpZincWarning


class SyntaxError(ClpZincError):
    """A text cannot be parsed."""


class TypeError(ClpZincError):
    """A name is unknown, a type does not fit, or a parameter has no value."""


class IncludeError(ClpZincError):
    """An included file is not found."""


class CyclicIncludeError(ClpZincError):
    """A file comes to include itself."""


class EvaluationError(ClpZincError):
    """Evaluating the model or the goal went wrong."""


class AssertionError(EvaluationError):
    """A call of `assert` failed."""


_BY_KIND: dict[str | None, type[ClpZincError]] = {
    "syntax error": SyntaxError,
    "JSON parsing error": SyntaxError,
    "type error": TypeError,
    "include error": IncludeError,
    "cyclic include error": CyclicIncludeError,
    "evaluation error": EvaluationError,
    "result of evaluation is undefined": EvaluationError,
    "assertion failed": AssertionError,
}


def _error(parts: _Message) -> ClpZincError:
    kind, message, place, text = parts
    return _BY_KIND.get(kind, ClpZincError)(message, place and Location(*place), text.removeprefix("Error: "))


def _warning(parts: _Message) -> ClpZincWarning:
    kind, message, place, text = parts
    category = InconsistencyWarning if kind == "model inconsistency" else ClpZincWarning
    return category(message, place and Location(*place), text.removeprefix("Warning: "))
