#!/usr/bin/env python3
"""Usage: python_overhead.py COMMAND

Times all solutions of 12 queens from the installed Python package, and from the `clpzinc` binary at COMMAND. Both are
whole processes, so Python's time includes its start and the import. It fails if Python takes over 1.1 times as long.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

MODEL = str(Path(__file__).resolve().parents[1] / "examples/queens.mzn")
SOLUTIONS = 14200
ROUNDS = 21
BOUND = 1.1

PROLOGUE = "import sys, clpzinc; model = clpzinc.Model(sys.argv[1]); model['n'] = 12; "
SCRIPTS = {
    "solve": "print(len(model.solve(all_solutions=True)))",
    "solutions": "print(sum(1 for _ in model.solutions()))",
}


def seconds(words: list[str]) -> float:
    started = time.perf_counter()
    output = subprocess.run(words, capture_output=True, check=True).stdout
    elapsed = time.perf_counter() - started
    count = output.count(b"----------") or int(output)
    if count != SOLUTIONS:
        sys.exit(f"{words} gave {count} solutions")
    return elapsed


def main(command: str) -> None:
    runs = {"command": [command, "solve", MODEL, "-D", "n=12", "-a"]}
    runs |= {name: [sys.executable, "-c", PROLOGUE + script, MODEL] for name, script in SCRIPTS.items()}
    # The runs take turns, so that a drift in the machine's speed falls on all alike.
    rounds = [{name: seconds(words) for name, words in runs.items()} for _ in range(ROUNDS)]
    ratios = {name: statistics.median(times[name] / times["command"] for times in rounds) for name in runs}
    for name, ratio in ratios.items():
        print(f"{name:10} {statistics.median(times[name] for times in rounds):.3f} s  {ratio:.2f} times the command")
    if max(ratios.values()) > BOUND:
        sys.exit(f"Python takes more than {BOUND} times as long as the command")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
