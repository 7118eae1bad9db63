#!/usr/bin/env python3
"""Fills corpus/ with the programs in the project's examples, manual and tests, and with calls of its library."""

import hashlib
import math
import random
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
ROOT = FUZZ.parent
LONGEST = 1500
RUST_STRING = re.compile(r'r#"(.*?)"#|\'\\?.\'|//[^\n]*|"((?:[^"\\]|\\.)*)"', re.DOTALL)
SIGNATURE = re.compile(r"^(?:predicate|test|function [^\n]*?:) +(\w+)\(([^=;]*?)\)\s*(?:=|;|::)", re.MULTILINE)
VARIABLES = "var -2..3: x; var int: u; var bool: b; var opt 0..2: o; var set of 0..2: s; "
# For each type, fixed values and then variables.
EDGES = {
    "set of": (["{}", "{1}", "1..3", "{-1, 2}", "1..2", "1..infinity", "0..4611686018427387904"], ["s"]),
    "bool": (["true", "false"], ["b", "x > 0"]),
    "float": (["0.0", "-1.5", "2.0", "1e308", "infinity"], ["x / 2"]),
    "string": (['""', '"a b"', '"é"'], []),
    "ann": (["input_order"], []),
    "": (["0", "1", "1", "2", "2", "3", "-1", "9223372036854775806", "-9223372036854775807", "infinity"], ["x", "u"]),
}


def add(target: str, text: str) -> None:
    if len(text) <= LONGEST:
        folder = FUZZ / "corpus" / target
        folder.mkdir(parents=True, exist_ok=True)
        (folder / hashlib.sha1(text.encode()).hexdigest()).write_text(text)


def strings(path: Path) -> Iterator[str]:
    for raw, escaped in RUST_STRING.findall(path.read_text()):
        yield raw or re.sub(r"\\(.)", lambda it: {"n": "\n", "t": "\t"}.get(it[1], it[1]), escaped)


def add_program(clpzinc: str, text: str) -> None:
    add("model", text)
    command = [clpzinc, "compile", "-", "--emit", "fzn", "--max-steps", "20000"]
    try:
        compiled = subprocess.run(command, input=text, text=True, capture_output=True, timeout=0.5, check=False)
    except subprocess.TimeoutExpired:
        return
    if compiled.returncode == 0:
        add("flatzinc", compiled.stdout)


def edge_value(declared: str, draw: random.Random) -> str:
    array = re.match(r"\s*(?:array *\[(.*?)\]|list) of (.*)", declared, re.DOTALL)
    if array:
        dimensions = (array[1] or "").count(",") + 1
        ranges = [draw.choice([(1, 0), (1, 1), (1, 2), (1, 2), (1, 2), (0, 1), (1, 3)]) for _ in range(dimensions)]
        count = math.prod(high - low + 1 for low, high in ranges)
        index_sets = "".join(f"{low}..{high}, " for low, high in ranges)
        return f"array{dimensions}d({index_sets}[{', '.join(edge_value(array[2], draw) for _ in range(count))}])"
    fixed, variables = next(values for word, values in EDGES.items() if word in declared)
    if re.search(r"\b(opt|any)\b", declared):
        fixed, variables = [*fixed, "<>"], [*variables, "o"]
    may_vary = variables and re.search(r"\b(var|any)\b", declared)
    return draw.choice(variables if may_vary and draw.random() < 0.5 else fixed)


def library_calls(draw: random.Random) -> Iterator[str]:
    """A model for each function of the library, which calls it with values at the edges of their types."""
    for path in sorted((ROOT / "library").glob("*/*.mzn")):
        include = 'include "globals.mzn"; ' if path.parent.name == "globals" else ""
        for name, parameters in SIGNATURE.findall(path.read_text()):
            types = [it.split(":")[0] for it in re.split(r",(?![^\[]*\])", parameters) if it.strip()]
            call = f"{name}({', '.join(edge_value(it, draw) for it in types)})"
            yield include + VARIABLES + draw.choice([f"any: r :: output = {call};", f"constraint {call};"])


def main(clpzinc: str) -> None:
    for text in library_calls(random.Random(0)):
        add("model", text)
    for extension in ["dzn", "json"]:
        data = (FUZZ / "models" / f"data.{extension}").read_text()
        add(extension, data)
        # A long array is read in a way of its own.
        add(extension, data.replace("0.5, 2e3", "1," * 299 + "0.5").replace("1..1, 1..2", "1..2, 1..150"))
    add("model", f"any: a = [|{'|'.join(['1,-2,3,4'] * 70)}|]; output [show(a)];")
    for path in (ROOT / "examples").iterdir():
        add_program(clpzinc, re.sub(r"(?m)^%.*\n", "", path.read_text()) + "n = 4;")
    for path in (ROOT / "docs").glob("*.md"):
        for block in re.findall(r"```(?:prolog|minizinc)\n(.*?)```", path.read_text(), re.DOTALL):
            add("goal" if ":-" in block else "model", re.sub(r"(?m)^(include|%).*\n", "", block))
    for path in [*(ROOT / "tests").rglob("*.rs"), ROOT / "src/syntax/tests.rs"]:
        for text in strings(path):
            if ";" in text and re.search(r"\b(var|int|constraint|output|enum)\b", text):
                add_program(clpzinc, text)
            elif ":-" in text:
                add("goal", text)
            elif re.search(r"[(=<]", text) and "`" not in text:
                if "strategies" in path.parts:
                    add("goal", f":- {text}.")
                else:
                    add("model", f"output [show({text})];")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "clpzinc")
