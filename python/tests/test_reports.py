"""Trees, comparisons and explanations."""

import html
import json
import re
from pathlib import Path

import pandas as pd
import pytest
from support import model_of

from clpzinc import ClpZincError, ClpZincWarning, Location, Model, Status, Verdict

SBDS = "sbds(label(q), square_board(q))"


def framed_page(markup: str) -> str:
    found = re.fullmatch(r'<iframe [^<>]*sandbox="allow-scripts" [^<>]*srcdoc="([^"<>]*)"></iframe>', markup)
    assert found
    return html.unescape(found[1])


def test_a_tree(queens: Model, tmp_path: Path) -> None:
    tree = queens.explore(SBDS, all_solutions=True)
    assert (tree.status, tree.solutions, tree.notice) == (Status.ALL_SOLUTIONS, 12, None)
    assert repr(tree) == f"<SearchTree: {tree.statistics['nodes']} nodes, {tree.failures} failures, 12 solutions>"
    assert framed_page(tree._repr_html_()) == tree.to_html()
    for name, mark in ("t.html", "<!DOCTYPE html>"), ("t.SVG", "<svg"), ("t.dot", "digraph"):
        tree.save(tmp_path / name)
        assert mark in (tmp_path / name).read_text(encoding="utf-8")
    assert len(tree.to_svg((500, 400))) < len(tree.to_svg((50_000, 5_000)))
    with pytest.raises(ValueError, match=r"\.html, \.svg, \.dot"):
        tree.save(tmp_path / "t.png")


def test_a_tree_says_that_it_is_cut_short(queens: Model) -> None:
    tree = queens.explore(all_solutions=True, max_nodes=10)
    assert (tree.nodes, tree.notice) == (10, "The search stopped at its limit of 10 nodes.")


def test_a_comparison_as_a_frame(queens: Model, tmp_path: Path) -> None:
    comparison = queens.compare({"plain": "label(q)", "SBDS": SBDS}, baselines=True, all_solutions=True)
    frame = comparison.to_frame()
    assert frame["goal"].tolist() == ["(the model's search)", "(free search)", "plain", "SBDS"]
    assert frame["solutions"].tolist() == [92, 92, 92, 12]
    assert comparison.history().groupby("goal").size()["SBDS"] == 12
    assert len(str(comparison).splitlines()) == 5
    assert framed_page(comparison._repr_html_()) == comparison.to_html()

    comparison.save(tmp_path / "runs.csv")
    comparison.save(tmp_path / "runs.json")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "runs.csv", dtype={"objective": "Int64"}), frame)
    assert json.loads((tmp_path / "runs.json").read_text())["runs"] == comparison.runs


def test_objectives_stay_exact_beside_a_missing_one() -> None:
    large = 2**53 + 1
    model = model_of(f"var 0..{large}: x; solve maximize x;")
    objectives = model.compare([f"x = {large}", "prune"]).to_frame()["objective"]
    assert (objectives[0], objectives.isna()[1]) == (large, True)


def test_a_faulty_goal_does_not_lose_the_others(queens: Model) -> None:
    with pytest.warns(ClpZincWarning, match=r"lable\(q\) could not be run"):
        comparison = queens.compare(["lable(q)", "label(q)"])
    assert [run["status"] for run in comparison.runs] == ["error", "satisfied"]
    assert str(comparison.errors["lable(q)"].location) == "<goal>:1:1"
    with pytest.raises(ClpZincError, match="lable"):
        queens.compare("lable(q)")


RISING = """int: n; array[1..n] of var 1..9: x;
constraint :: "<b>rising" forall(i in 2..n)(x[i - 1] < x[i]);
constraint x[n] < x[n - 2];
constraint x[1] > 1;
"""


def test_an_explanation_names_the_constraints_in_conflict() -> None:
    explanation = model_of(RISING, n=5).explain()
    assert (explanation.verdict, explanation.is_minimal) == (Verdict.UNSATISFIABLE, True)
    assert [(it.name, it.text, it.values) for it in explanation.members if it.kind == "constraint"] == [
        ("<b>rising", "x[i - 1] < x[i]", [("i", "4")]),
        ("<b>rising", "x[i - 1] < x[i]", [("i", "5")]),
        (None, "x[n] < x[n - 2]", []),
    ]
    assert explanation.members[-1].location == Location("<string>", (3, 3), (12, 26))
    page = explanation._repr_html_()
    assert page.count("<pre") == 2
    shown = html.unescape(re.sub("<.*?>", " ", page))
    assert shown.split() == str(explanation).split()


def test_the_other_questions_and_verdicts(queens: Model) -> None:
    correction = model_of(RISING, n=5).explain(drop=True)
    assert (correction.is_correction, len(correction.members)) == (True, 1)
    assert [it.values for it in model_of(RISING, n=5).explain(whole_items=True).members] == [[], []]
    assert queens.explain().verdict is Verdict.SATISFIABLE
    assert "nothing to explain" in queens.explain()._repr_html_()
    assert queens.explain("q[1] = q[2]").verdict is Verdict.REMOVED_BY_GOAL
