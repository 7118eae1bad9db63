"""Python's values are read by the types that the model declares."""

import collections
import dataclasses
import enum
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pytest
from support import model_of

from clpzinc import Annotation, AnonEnum, ClpZincError, ConstrEnum, error

Day = enum.IntEnum("Day", ["Mon", "Tue"])


class Shift(NamedTuple):
    hours: int
    day: str


@dataclasses.dataclass
class Job:
    hours: int
    day: str


def read_back(declared: str, value: object) -> Any:
    return model_of(f"enum Day = {{Mon, Tue}}; {declared}: x :: output;", x=value).solve()["x"]


BY_DAYS = pd.DataFrame([[4, 3], [2, 1]], index=["Tue", "Mon"], columns=["Tue", "Mon"])
JOBS = pd.DataFrame({"hours": [3, 4], "cost": [0.5, None]})
SHIFT = "record(int: hours, Day: day)"


@pytest.mark.parametrize(
    ("declared", "value", "expected"),
    [
        ("int", -(2**62) - 1, -(2**62) - 1),
        ("float", 0.1 + 0.2, 0.1 + 0.2),
        ("float", 2, 2.0),
        ("array[int] of int", [Fraction(2**53 + 1), Decimal(2**53 + 1)], [2**53 + 1] * 2),
        ("set of float", {1, 2}, {1.0, 2.0}),
        ("array[int] of float", [Fraction(1, 4), Decimal("0.5")], [0.25, 0.5]),
        ("opt int", None, None),
        ("Day", Day.Tue, "Tue"),
        ("Day", AnonEnum("Day", 2), "Tue"),
        ("ann", Annotation("restart_luby", (5,)), Annotation("restart_luby", (5,))),
        ("set of int", range(1, 4), {1, 2, 3}),
        ("set of int", range(0), set()),
        ("set of int", range(9, 0, -4), {1, 5, 9}),
        ("set of int", range(10**12), range(10**12)),
        ("set of Day", frozenset({Day.Mon}), {"Mon"}),
        ("array[0..2] of int", range(3), [0, 1, 2]),
        ("array[int] of int", (i * i for i in range(3)), [0, 1, 4]),
        ("array[int] of int", {3: 0, 1: 0}.keys(), [3, 1]),
        ("array[int] of int", collections.deque([2, 1]), [2, 1]),
        ("array[int] of set of int", [{1}, [], range(2)], [{1}, set(), {0, 1}]),
        ("array[Day] of int", collections.Counter({Day.Tue: 2, Day.Mon: 1}), [1, 2]),
        ("array[1..2, Day] of int", {(i, d): i * d for d in Day for i in (2, 1)}, [[1, 2], [2, 4]]),
        ("tuple(int, Day)", Shift(3, "Mon"), (3, "Mon")),
        (SHIFT, Shift(3, "Mon"), {"day": "Mon", "hours": 3}),
        (f"array[int] of {SHIFT}", [Job(3, "Mon")], [{"day": "Mon", "hours": 3}]),
        ("int", np.uint8(3), 3),
        ("float", np.longdouble(0.5), 0.5),
        ("bool", np.True_, True),
        ("array[1..2, 1..3] of int", np.arange(6).reshape(3, 2).T, [[0, 2, 4], [1, 3, 5]]),
        ("array[int, int] of int", np.eye(2), [[1, 0], [0, 1]]),
        ("array[int] of Day", np.array(["Tue", "Mon"]), ["Tue", "Mon"]),
        ("array[int] of opt int", np.ma.array([1, 2], mask=[True, False]), [None, 2]),
        ("array[Day] of int", pd.Series({"Tue": 2, "Mon": 1}), [1, 2]),
        ("array[5..6] of int", pd.Series([2, 1]), [2, 1]),
        ("array[5..6] of int", pd.Series([2, 1], index=[0, 1]), [2, 1]),
        ("array[1..2] of int", pd.Series([2, 1], index=[2, 1]), [1, 2]),
        ("array[int] of opt int", pd.Series([1, None]), [1, None]),
        ("array[int] of opt int", pd.Series([2**60 + 1, None], dtype="Int64"), [2**60 + 1, None]),
        ("set of Day", BY_DAYS.index, {"Mon", "Tue"}),
        ("array[Day, Day] of int", BY_DAYS, [[1, 2], [3, 4]]),
        ("array[Day, Day] of int", BY_DAYS.stack(), [[1, 2], [3, 4]]),
        ("array[1..1, 1..2] of int", pd.DataFrame([[7, 8]]), [[7, 8]]),
        (
            "array[int] of record(int: hours, opt float: cost)",
            JOBS,
            [{"cost": 0.5, "hours": 3}, {"cost": None, "hours": 4}],
        ),
    ],
)
def test_a_value_arrives_as_it_was_meant(declared: str, value: object, expected: object) -> None:
    found = read_back(declared, value)
    assert (found, type(found)) == (expected, type(expected))


def containing_itself() -> list[object]:
    loop: list[object] = []
    loop.append(loop)
    return loop


@pytest.mark.parametrize(
    ("declared", "value", "cause"),
    [
        ("int", 2**63, "64 bits"),
        ("int", np.uint64(2**63), "64 bits"),
        ("int", 1.5, "expected an integer, found `1.5`"),
        ("int", "8", 'expected an integer, found the string "8"'),
        ("int", Day.Mon, "found a member of an enum"),
        ("int", object(), "no value like 'object'"),
        ("float", float("nan"), "NaN"),
        ("string", b"bytes", "no value like 'bytes'"),
        ("string", "\ud800", "surrogates"),
        ("Day", "Wed", "`Wed` is not a member of `Day`"),
        ("array[int] of Day", pd.Series([Day.Tue]), "expected a member of `Day`, found `2`"),
        ("set of Day", range(1, 3), "expected a member of `Day`, found `1`"),
        ("array[1..2] of int", pd.DataFrame({"id": [0, 1], "w": [5, 6]}).set_index("id")["w"], "index set"),
        ("array[int] of int", {2, 1}, "expected an array, found a set"),
        ("array[int] of int", containing_itself(), "nested"),
        ("array[int, int] of int", [iter([1])], "only once"),
        ("array[int] of int", np.array(["2020-01-01"], dtype="datetime64[ns]"), "dates"),
        ("array[int] of int", pd.Series(pd.to_datetime(["2020-01-01"])), "Timestamp"),
        ("array[1..2, 1..3] of int", np.zeros((3, 2)), "does not fit"),
        ("array[Day] of int", pd.Series([1, 2, 3], index=["Mon", "Tue", "Mon"]), "'Mon' is there twice"),
        ("array[1..2] of int", pd.Series([2, 1]).sort_values(), "index set"),
        ("array[1..2] of int", pd.Series([1, None]), "opt"),
    ],
)
def test_a_value_that_does_not_fit_is_refused(declared: str, value: object, cause: str) -> None:
    with pytest.raises(ClpZincError, match=cause):
        read_back(declared, value)


@pytest.mark.parametrize("text", ['"; constraint false; %', "\\(1 + 1)", "\\", "a\nb\0", "naïve 🙂", ""])
def test_a_string_is_only_a_string(text: str) -> None:
    assert read_back("string", text) == text


def test_a_name_is_only_a_name() -> None:
    names = ["New York", "a; constraint false", "var"]
    result = model_of("enum City; var City: x;", City=names).solve(all_solutions=True)
    assert [solution.x for solution in result] == names
    with pytest.raises(error.TypeError, match="cannot be a name"):
        model_of("enum City;", City=["a'}; constraint false; %"]).solve()


def test_an_enum_of_python_s_comes_back_as_its_members() -> None:
    text = "enum Day; enum Slot; var Day: day; var set of Day: days; var Slot: slot;"
    model = model_of(text, Day=Day, Slot=["Off", ConstrEnum("On", Day)])
    model.add_string("constraint day = Tue /\\ days = {Mon} /\\ slot = On(Tue);")
    result = model.solve()
    assert result["day"] is Day.Tue
    assert (result["days"], result["slot"]) == ({Day.Mon}, ConstrEnum("On", Day.Tue))


def test_a_set_cannot_give_an_enum_its_order() -> None:
    with pytest.raises(error.TypeError, match="in their order"):
        model_of("enum Day;", Day={"Mon", "Tue"}).solve()


def test_the_columns_of_a_frame_give_arrays() -> None:
    stock = pd.DataFrame({"weight": [3, 8], "price": [7.25, 12.5]}, index=["lamp", "rope"])
    model = model_of("enum Item; array[Item] of int: weight; array[Item] of float: price; var Item: x;")
    model.add_string("solve maximize weight[x] * price[x];")
    model["Item"] = stock.index
    model.update(stock.iloc[::-1])
    result = model.solve()
    assert (result["x"], result.objective) == ("rope", 100.0)


def test_data_are_read_by_each_call() -> None:
    model = model_of("array[int] of int: x :: output;", x=[1])
    model["x"].append(2)
    assert model.solve()["x"] == [1, 2]
    del model["x"]
    assert "x" not in model
