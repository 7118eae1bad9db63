from pathlib import Path

import pytest

import clpzinc


@pytest.fixture
def root() -> Path:
    """The folder that holds `examples` and `docs`."""
    return Path(__file__).parents[2]


@pytest.fixture
def queens(root: Path) -> clpzinc.Model:
    model = clpzinc.Model(root / "examples/queens.mzn")
    model["n"] = 8
    return model


@pytest.fixture
def endless() -> clpzinc.Model:
    """It has a solution at once, but the proof that 30 pigeons need 30 holes never ends."""
    model = clpzinc.Model()
    model.add_string("""
        array[1..30] of var 1..30: hole;
        constraint forall(i, j in 1..30 where i < j)(abs(hole[i] - hole[j]) > 0);
        solve minimize max(hole);
    """)
    return model
