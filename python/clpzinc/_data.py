"""Rewrites data in Python's own lists, dicts and numbers, which the compiled half reads.

NumPy and pandas are never imported here. If an object is one of theirs, they are loaded already.
"""

from __future__ import annotations

import enum
import sys
from collections.abc import Iterable, Iterator, Mapping, MappingView
from collections.abc import Set as AbstractSet
from typing import Any


def simplified(value: Any) -> object:
    """One step towards the built-in types. What is inside the result may need another."""
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if numpy and isinstance(value, (numpy.ndarray, numpy.generic)) and not isinstance(value, numpy.floating):
        _refuse_times(value)
        return value.tolist()
    if pandas and isinstance(value, pandas.DataFrame):
        columns = [_cells(column) for _, column in value.items()]
        rows = ([column[row] for column in columns] for row in range(len(value)))
        return _labelled(value.index, [_labelled(value.columns, row) for row in rows])
    if pandas and isinstance(value, pandas.Series):
        return _labelled(value.index, _cells(value))
    if pandas and value is pandas.NA:
        return None
    return _standard(value)


def _standard(value: Any) -> object:
    import dataclasses
    import decimal
    import numbers

    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    # A float would round a large whole number.
    if isinstance(value, (numbers.Rational, decimal.Decimal)) and abs(float(value)) < 2**63 and value % 1 == 0:
        return round(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    # The keys of a dict count as a set, but they have an order.
    if isinstance(value, AbstractSet) and not isinstance(value, MappingView):
        return set(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, Iterator):
        raise TypeError("an iterator inside other data could be read only once; make it a list")
    if isinstance(value, (Iterable, enum.EnumMeta)) and not isinstance(value, (bytes, bytearray)):
        return list(value)
    raise TypeError(f"MiniZinc has no value like {type(value).__name__!r}")


def _refuse_times(array: Any) -> None:
    """NumPy would give some of them as counts of nanoseconds."""
    if array.dtype.kind in "mM":
        raise TypeError("MiniZinc has no dates or durations; give them as numbers")


def _cells(series: Any) -> list[object]:
    return [None if is_missing else cell for cell, is_missing in zip(series.tolist(), series.isna(), strict=True)]


def _labelled(index: Any, entries: list[Any]) -> object:
    """The 0, 1, 2, ... that pandas gives to unlabelled rows only say what their order is."""
    if index.name is None and index.dtype.kind in "iu" and index.tolist() == list(range(len(index))):
        return entries
    if not index.is_unique:
        raise ValueError(f"the label {index[index.duplicated()].tolist()[0]!r} is there twice")
    return dict(zip(index.tolist(), entries, strict=True))
