"""Solutions as they are found, other threads, and Ctrl-C."""

import asyncio
import itertools
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import TypeVar

import pytest
from support import model_of

from clpzinc import ClpZincError, Model, Status
from clpzinc._solutions import LOOKAHEAD
from clpzinc._task import Task

COUNTLESS = "array[1..80] of var 0..1: x;"
RECEIVE = Task._receive
T = TypeVar("T")


@pytest.fixture(autouse=True)
def usual_ctrl_c() -> Iterator[None]:
    """A shell starts its background jobs with the signal ignored."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


def test_solutions_come_before_the_search_ends() -> None:
    with model_of(COUNTLESS).solutions("label(x)") as solutions:
        first = [result["x"][-2:] for result in itertools.islice(solutions, 4)]
    assert first == [[0, 0], [0, 1], [1, 0], [1, 1]]
    assert solutions.result is not None
    assert (solutions.result.status, solutions.result["x"][-2:]) == (Status.SATISFIED, [1, 1])
    assert solutions.result.statistics["nSolutions"] <= 4 + 2 * LOOKAHEAD, "the search must wait for the loop"
    assert list(solutions) == []


def test_iterating_gives_what_solving_gives(queens: Model) -> None:
    solutions = queens.solutions()
    assert [result.solution for result in solutions] == queens.solve(all_solutions=True).solution
    assert solutions.result is not None
    assert solutions.result.status is Status.ALL_SOLUTIONS


def test_a_loop_that_is_left_early_claims_no_optimum() -> None:
    model = model_of("var 1..5: x; solve maximize x;")
    assert [result.objective for result in model.solutions("label([x])")] == [1, 2, 3, 4, 5]
    with model.solutions("label([x])") as solutions:
        next(solutions)
    assert solutions.result is not None
    assert (solutions.result.status, solutions.result.objective) == (Status.SATISFIED, 1)


def test_an_error_ends_the_loop() -> None:
    solutions = model_of('var 1..3: x; output [show(assert(fix(x) < 2, "big", x))];').solutions("label([x])")
    assert next(solutions)["x"] == 1
    with pytest.raises(ClpZincError, match="big"):
        next(solutions)


def press_ctrl_c(monkeypatch: pytest.MonkeyPatch, after_waits: int) -> None:
    """Another thread sends the signal, which it can do only if the search has let go of the interpreter's lock."""
    is_due, waits = threading.Event(), itertools.count(1)

    def counted(task: Task[object]) -> None:
        if next(waits) == after_waits:
            is_due.set()
        RECEIVE(task)

    def press() -> None:
        is_due.wait()
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Task, "_receive", counted)
    threading.Thread(target=press, daemon=True).start()


def interrupted(monkeypatch: pytest.MonkeyPatch, call: Callable[[], T], has_solution: Callable[[T], object]) -> T:
    """Presses Ctrl-C later and later, until the search has had time for a solution."""
    for doubling in range(1, 13):
        press_ctrl_c(monkeypatch, after_waits=2**doubling)
        if has_solution(answer := call()):
            return answer
    pytest.fail("Ctrl-C loses the solutions")


def test_ctrl_c_keeps_the_best_so_far(endless: Model, monkeypatch: pytest.MonkeyPatch) -> None:
    result = interrupted(monkeypatch, endless.solve, len)
    assert (result.status, result.objective, result.interrupted) == (Status.SATISFIED, 30, True)
    assert sorted(result["hole"]) == list(range(1, 31))


def test_ctrl_c_loses_and_repeats_no_solution(monkeypatch: pytest.MonkeyPatch) -> None:
    result = interrupted(monkeypatch, lambda: model_of(COUNTLESS).solve("label(x)", all_solutions=True), len)
    numbers = [int("".join(map(str, solution.x)), 2) for solution in result]
    assert numbers == list(range(result.statistics["nSolutions"]))


def test_ctrl_c_ends_a_loop(endless: Model, monkeypatch: pytest.MonkeyPatch) -> None:
    solutions = endless.solutions()
    next(solutions)
    press_ctrl_c(monkeypatch, after_waits=1)
    assert list(solutions) == []
    assert solutions.result is not None
    assert (solutions.result.objective, solutions.result.interrupted) == (30, True)


def test_ctrl_c_keeps_a_tree_and_a_comparison(endless: Model, monkeypatch: pytest.MonkeyPatch) -> None:
    tree = interrupted(monkeypatch, lambda: endless.explore(max_nodes=10**9), lambda tree: tree.solutions)
    assert (tree.interrupted, tree.notice) == (True, "The search was stopped by its time limit or an interrupt.")
    comparison = interrupted(monkeypatch, lambda: endless.compare(["true", "true"]), lambda it: len(it.history()))
    assert (comparison.interrupted, [run["objective"] for run in comparison.runs]) == (True, [30])


def test_ctrl_c_and_a_time_limit_end_an_explanation(endless: Model, monkeypatch: pytest.MonkeyPatch) -> None:
    endless.add_string("constraint max(hole) < 30;")
    assert not endless.explain(time_limit=0.05).is_minimal
    press_ctrl_c(monkeypatch, after_waits=2)
    assert endless.explain().interrupted


def test_a_second_ctrl_c_is_raised(endless: Model, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(Task, "_receive", lambda _: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        endless.solve()


def test_another_exception_is_raised(endless: Model) -> None:
    endless["unused"] = 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning, match="unused"):
            endless.solve()


def test_searches_run_beside_an_event_loop(queens: Model, endless: Model) -> None:
    async def main() -> tuple[int, int]:
        background = asyncio.create_task(endless.solve_async())
        count = len([result async for result in queens.solutions()])
        result = await queens.solve_async(all_solutions=True)
        background.cancel()
        return count, len(result)

    # It returns only once the cancelled search has let go of its thread.
    assert asyncio.run(main()) == (92, 92)


def test_consumers_of_one_iterator_share_its_solutions() -> None:
    solutions = model_of("array[1..10] of var 0..1: x;").solutions()

    async def consume() -> list[tuple[int, ...]]:
        return [tuple(result["x"]) async for result in solutions]

    async def both() -> list[tuple[int, ...]]:
        first, second = await asyncio.gather(consume(), consume())
        return first + second

    assert sorted(asyncio.run(both())) == list(itertools.product([0, 1], repeat=10))


def test_ctrl_c_in_the_body_of_a_loop_leaves_the_result() -> None:
    with pytest.raises(KeyboardInterrupt), model_of(COUNTLESS).solutions() as solutions:
        first = next(solutions)
        raise KeyboardInterrupt
    assert solutions.result is not None
    assert (solutions.result["x"], solutions.result.interrupted) == (first["x"], True)
