"""The notebook and the manual."""

import doctest
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import clpzinc

# What the notebook's text says of its results.
CLAIMS = """
assert every.loc["depth first", "solutions"] == every.loc["LDS", "solutions"] == 92
assert every.loc["SBDS", "solutions"] == 12
assert every["nodes"].idxmin() == "SBDS" and every["nodes"].idxmax() == "LDS"
assert first["SBDS"].equals(first["depth first"])
assert first["restarts"].notna().all() and first["depth first"].isna().any()
assert first.count().idxmin() == "LDS"
assert [run["goal"] for run in cheapest.runs if run["status"] == "optimal"] == ["SBDS"]
assert cheapest.history().groupby("goal")["objective"].is_monotonic_decreasing.all()
"""


def test_the_notebook_runs_and_shows_what_it_says(root: Path) -> None:
    notebook = nbformat.read(root / "examples/strategies.ipynb", as_version=4)  # type: ignore[no-untyped-call]
    nbformat.validate(notebook)
    notebook.cells.append(nbformat.v4.new_code_cell(CLAIMS))  # type: ignore[no-untyped-call]
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": root / "examples"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    pages = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert {*re.findall(r'<iframe title="(.*?)"', pages)} == {"Search tree", "Comparison of goals"}
    assert "cannot hold together" in pages


def test_the_manual_shows_what_python_prints(root: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(root)
    sessions = re.findall(r"```pycon\n(.*?)```", (root / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, "python.md", None, 0)
    for results in doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples), doctest.testmod(clpzinc):
        assert results.failed == 0 < results.attempted
