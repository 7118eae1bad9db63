"""The values of MiniZinc's for which Python has no type of its own."""

from typing import Any, NamedTuple


class AnonEnum(NamedTuple):
    """A member of an enum that has no names, by its position from 1."""

    enumName: str
    value: int

    def __str__(self) -> str:
        return f"to_enum({self.enumName},{self.value})"


class ConstrEnum(NamedTuple):
    """A member that a constructor makes, such as `On(Mon)`. In the definition of an enum, the argument is a set."""

    constructor: str
    argument: Any

    def __str__(self) -> str:
        return f"{self.constructor}({self.argument})"


class Annotation(NamedTuple):
    """An annotation with arguments, such as `restart_luby(100)`. One without any is just its name."""

    name: str
    arguments: tuple[Any, ...]
