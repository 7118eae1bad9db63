"""Programmable search for MiniZinc, with a solver of its own.

>>> model = Model()
>>> model.add_string("int: n; var 1..n: x;")
>>> model["n"] = 3
>>> model.solve(goal="x = n ; x = 1")["x"]
3
"""

from . import _native
from ._explanation import Explanation, Member, Verdict
from ._model import Model
from ._options import Options
from ._reports import Comparison, SearchTree
from ._result import Result, Solution, Status
from ._solutions import Solutions
from .error import ClpZincError, ClpZincWarning, Location, MiniZincError
from .types import Annotation, AnonEnum, ConstrEnum

__version__: str = _native.VERSION

__all__ = [
    "Annotation",
    "AnonEnum",
    "ClpZincError",
    "ClpZincWarning",
    "Comparison",
    "ConstrEnum",
    "Explanation",
    "Location",
    "Member",
    "MiniZincError",
    "Model",
    "Options",
    "Result",
    "SearchTree",
    "Solution",
    "Solutions",
    "Status",
    "Verdict",
    "__version__",
]
