#!/usr/bin/env python3
"""Usage: python_overhead.py COMMAND

Times all solutions of 12 queens from the installed Python package, and from the `clpzinc` binary at COMMAND, each in a
new process. It fails if making and solving the model in Python takes over 1.1 times as long as the whole command.
It also shows Python's whole process, with the interpreter's start and the import.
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

SCRIPT = """
import sys, time, clpzinc
started = time.perf_counter()
model = clpzinc.Model(sys.argv[1])
model["n"] = 12
count = {}
print(count, time.perf_counter() - started)
"""
COUNTS = {"solve": "len(model.solve(all_solutions=True))", "solutions": "sum(1 for _ in model.solutions())"}


def timed(words: list[str]) -> tuple[bytes, float]:
    started = time.perf_counter()
    return subprocess.run(words, capture_output=True, check=True).stdout, time.perf_counter() - started


def one_round(command: str) -> dict[str, float]:
    output, seconds = timed([command, "solve", MODEL, "-D", "n=12", "-a"])
    counts, times = {output.count(b"----------")}, {"command": seconds}
    for name, expression in COUNTS.items():
        output, seconds = timed([sys.executable, "-c", SCRIPT.format(expression), MODEL])
        count, inside = output.split()
        counts.add(int(count))
        times |= {name: float(inside), f"{name}, whole process": seconds}
    if counts != {SOLUTIONS}:
        sys.exit(f"the runs counted {counts} solutions")
    return times


def main(command: str) -> None:
    # The runs take turns, so that a drift in the machine's speed falls on all alike.
    rounds = [one_round(command) for _ in range(ROUNDS)]
    ratios = {name: statistics.median(times[name] / times["command"] for times in rounds) for name in rounds[0]}
    for name, ratio in ratios.items():
        print(f"{name:26} {statistics.median(times[name] for times in rounds):.3f} s  {ratio:.2f} times the command")
    if any(ratios[name] > BOUND for name in COUNTS):
        sys.exit(f"Python takes more than {BOUND} times as long as the command")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
