"""Models, options and results."""

import copy
import pickle
import subprocess
import sys
from datetime import timedelta
from pathlib import Path
from typing import Any

import pytest
from support import model_of

from clpzinc import AnonEnum, ClpZincWarning, ConstrEnum, Model, Status


def test_the_first_solution(queens: Model) -> None:
    result = queens.solve(goal="sbds(label(q), square_board(q))")
    assert result["q"] == result.solution.q == result.solution["q"] == [1, 5, 8, 6, 3, 7, 2, 4]
    assert (result.status, result.objective, len(result), result.interrupted) == (Status.SATISFIED, None, 1, False)
    assert result.statistics["nodes"] > result.statistics["failures"] > 0
    assert isinstance(result.statistics["solveTime"], timedelta)
    assert str(result) == "[1, 5, 8, 6, 3, 7, 2, 4]"


def test_all_solutions(queens: Model) -> None:
    result = queens.solve("label(q)", all_solutions=True)
    boards = [solution.q for solution in result]
    assert (result.status, len(result), len({*map(tuple, boards)})) == (Status.ALL_SOLUTIONS, 92, 92)
    assert boards == sorted(boards) == [result[number, "q"] for number in range(92)]
    assert result["q"] == result[-1].q == result.solution[-1].q
    assert "<92 solutions>" in repr(result)


def test_a_number_of_solutions_is_a_list_even_if_it_is_one(queens: Model) -> None:
    assert [len(queens.solve(nr_solutions=count).solution) for count in (1, 3)] == [1, 3]


def test_optimising() -> None:
    model = model_of("var 1..9: x; solve maximize 2 * x;")
    best = model.solve("x = 2 ; x = 7 ; x = 4")
    assert (best.status, best.objective, best["x"], best["objective"]) == (Status.OPTIMAL_SOLUTION, 14, 7, 14)
    assert [it.objective for it in model.solve("x = 2 ; x = 7 ; x = 4", intermediate_solutions=True)] == [4, 14]
    assert model_of("var 1..9: x; solve minimize x / 4;").solve().objective == 0.25


def test_a_variable_called_objective_is_not_taken_for_the_objective() -> None:
    result = model_of("var 1..9: objective; solve minimize -objective;").solve()
    assert (result["objective"], result.objective) == (9, -9)


def test_no_solution(queens: Model) -> None:
    queens["n"] = 3
    result = queens.solve()
    assert (result.status, result.solution, result.objective, len(result)) == (Status.UNSATISFIABLE, None, None, 0)
    assert not result.status.has_solution()
    with pytest.raises(KeyError, match="UNSATISFIABLE"):
        result["q"]


def test_a_name_that_the_solution_lacks(queens: Model) -> None:
    result = queens.solve()
    with pytest.raises(KeyError, match=":: output"):
        result["n"]
    assert not hasattr(result.solution, "n")
    assert ("q" in result, "n" in result) == (True, False)


def test_each_type_of_value() -> None:
    model = model_of("""
        enum Day = {Mon, Tue}; enum Slot = On(Day) ++ _(1..2);
        var bool: b; var 0.5..0.5: f; var Day: d; var Slot: on; var Slot: other; var opt 1..2: o;
        var set of 1..5: s; var set of Day: days; tuple(var 1..1, var bool): t; record(var 2..2: z): r;
        array[0..1, Day, 1..1] of var int: cube; array[1..2, 1..0] of var int: empty;
        set of int: wide :: output = 1..1000000000; set of float: interval :: output = 0.5..1.5;
        int: endless :: output = infinity;
        constraint b /\\ d = Tue /\\ on = On(Mon) /\\ other = max(Slot) /\\ absent(o) /\\ not t.2;
        constraint s = {1, 2, 5} /\\ days = {Tue} /\\ forall(i in 0..1, j in Day)(cube[i, j, 1] = 10 * i + j);
    """)
    values = vars(model.solve().solution)
    assert values["b"] is True
    assert values == {
        "b": True,
        "f": 0.5,
        "d": "Tue",
        "on": ConstrEnum("On", "Mon"),
        "other": AnonEnum("Slot", 4),
        "o": None,
        "s": {1, 2, 5},
        "days": {"Tue"},
        "t": (1, False),
        "r": {"z": 2},
        "cube": [[[1], [2]], [[11], [12]]],
        "empty": [[], []],
        "wide": range(1, 1000000001),
        "interval": [(0.5, 1.5)],
        "endless": float("inf"),
    }


def test_limits(endless: Model) -> None:
    by_nodes = endless.solve(max_nodes=200, learning="off")
    assert (by_nodes.status, by_nodes.objective, by_nodes.statistics["nodes"]) == (Status.SATISFIED, 30, 200)
    for result in endless.solve(time_limit=0.05), endless.solve(timeout=timedelta(milliseconds=50)):
        assert result.status in (Status.SATISFIED, Status.UNKNOWN)
        assert not result.interrupted


def test_the_engine_s_options_reach_it(queens: Model) -> None:
    def first(**options: Any) -> list[int]:
        return list(queens.solve("base_search(q, input_order, indomain_random)", **options)["q"])

    assert first(random_seed=1) == first(random_seed=1) != first(random_seed=-2)
    assert queens.solve(all_solutions=True, learning="off").statistics["nogoods"] == 0
    assert queens.solve(all_solutions=True, learning="on").statistics["nogoods"] > 0
    assert queens.solve("label(q)", exploration="limited-discrepancy")["q"] != queens.solve("label(q)")["q"]
    assert len(queens.solve(all_solutions=True, processes=2)) == 92
    with pytest.warns(ClpZincWarning, match="one thread"):
        queens.solve(processes=2, restoration="copying")


@pytest.mark.parametrize(
    ("options", "kind"),
    [
        ({"all_solution": True}, TypeError),
        ({"nr_solutions": 0}, ValueError),
        ({"nr_solutions": 1.5}, TypeError),
        ({"time_limit": -1}, ValueError),
        ({"time_limit": float("nan")}, ValueError),
        ({"time_limit": 1, "timeout": 1}, TypeError),
        ({"learning": True}, ValueError),
        ({"goal": ["label(q)"]}, TypeError),
    ],
)
def test_a_wrong_option_is_refused(queens: Model, options: dict[str, Any], kind: type[Exception]) -> None:
    with pytest.raises(kind, match=next(iter(options))):
        queens.solve(**options)


def test_a_branch_leaves_its_model_alone(queens: Model) -> None:
    with queens.branch() as child:
        child["n"] = 6
        child.add_string("constraint q[1] = 3;")
        assert child.solve()["q"] == [3, 6, 2, 5, 1, 4]
    copy.copy(queens).add_string("constraint false;")
    assert len(queens.solve(all_solutions=True)) == 92


def test_models_and_results_can_go_to_another_process(queens: Model) -> None:
    result = pickle.loads(pickle.dumps(queens)).solve(nr_solutions=2)
    again = pickle.loads(pickle.dumps(result))
    assert (again.solution, str(again), again.status) == (result.solution, str(result), result.status)


def test_files_are_found_after_a_change_of_directory(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/x.mzn").write_text("int: n; var n..n: x;")
    (tmp_path / "m.mzn").write_text('include "x.mzn";')
    (tmp_path / "n.dzn").write_text("n = 4;")
    monkeypatch.chdir(tmp_path)
    model = Model(["m.mzn", Path("n.dzn")])
    model.add_include_directory("parts")
    with pytest.raises(FileNotFoundError):
        model.add_file("missing.mzn")
    monkeypatch.chdir(tmp_path.parent)
    assert model.solve()["x"] == 4


def test_compiled_models_give_the_same_solution(queens: Model, tmp_path: Path) -> None:
    goal = "labeling_list(reverse(q), 1, n)"
    (tmp_path / "queens.fzn").write_text(queens.to_flatzinc(goal))
    for compiled in model_of(queens.to_minizinc(goal, portable=True)), Model(tmp_path / "queens.fzn"):
        assert compiled.solve()["q"] == [4, 2, 7, 3, 6, 8, 5, 1]


def test_solving_loads_nothing_that_is_slow_to_import() -> None:
    script = """
import sys, clpzinc
model = clpzinc.Model()
model.add_string("array[1..2] of int: a; var a[1]..a[2]: x;")
model["a"] = [1, 2]
model.solve()
print(sorted({"asyncio", "dataclasses", "json", "numpy", "pandas"} & {*sys.modules}))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"
