"""Errors are exceptions, and warnings are Python's."""

import pickle
from pathlib import Path

import pytest
from support import model_of

from clpzinc import ClpZincError, ClpZincWarning, Location, MiniZincError, Model, error


def test_an_error_has_its_place_and_its_message(tmp_path: Path) -> None:
    path = tmp_path / "m.mzn"
    path.write_text("var 1..3: size;\nconstraint sise > 1;\n")
    with pytest.raises(MiniZincError) as caught:
        Model(path).solve()
    for fault in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert (type(fault), fault.message) == (error.TypeError, "undefined identifier `sise`")
        assert fault.location == Location(str(path), (2, 2), (12, 15))
        assert "constraint sise > 1;" in str(fault)
        assert "did you mean `size`?" in str(fault)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("var 1..3 x;", error.SyntaxError),
        ('include "nowhere.mzn";', error.IncludeError),
        ("int: n;", error.TypeError),
        ("int: n = 1 div 0;", error.EvaluationError),
        ('constraint assert(false, "no");', error.AssertionError),
    ],
)
def test_each_kind_of_error_has_a_class(text: str, kind: type[ClpZincError]) -> None:
    with pytest.raises(kind) as caught:
        model_of(text).solve()
    assert caught.value.location is not None
    assert caught.value.location.file == "<string>"


def test_a_fault_in_the_goal(queens: Model) -> None:
    for call in queens.check, queens.solve, queens.explore, queens.explain, queens.to_minizinc:
        with pytest.raises(ClpZincError, match="lable") as caught:
            call("true, lable(q)")
        assert str(caught.value.location) == "<goal>:1:7"


def test_checking_needs_no_data() -> None:
    model = model_of("int: n; var 1..n: x;")
    model.check()
    with pytest.raises(error.TypeError, match="`n`"):
        model.solve()


def test_a_model_that_fails_at_once_says_where() -> None:
    with pytest.warns(error.InconsistencyWarning, match="x > 5"):
        assert len(model_of("var 1..3: x; constraint x > 5;").solve()) == 0


def test_a_warning_is_laid_at_the_caller(queens: Model) -> None:
    queens["m"] = 3
    with pytest.warns(ClpZincWarning, match="does not declare `m`") as caught:
        queens.solve()
    assert [warning.filename for warning in caught] == [__file__]
