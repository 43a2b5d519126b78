import json

import numpy as np
import pytest

import polar
from polar.cli import main

DATA = ["--objectives", "cost,waste", "--inputs", "heat,stirs"]


@pytest.fixture
def file(tmp_path):
    heat, stirs = np.linspace(20, 80, 14).round(1), np.arange(14) % 4
    rows = [f"{h},{s},{h + s},{(90 - h) ** 2 / (1 + s)}" for h, s in zip(heat, stirs, strict=True)]
    (tmp_path / "lab.csv").write_text("\n".join(["heat,stirs,cost,waste", *rows]))
    return str(tmp_path / "lab.csv")


def test_it_suggests_what_the_engine_does(file, capsys):
    assert main(["suggest", file, *DATA, "--count=3", "--range", "heat=10,90", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    rows = np.loadtxt(file, delimiter=",", skiprows=1)
    model = polar.Surrogate(rows[:, :2], rows[:, 2:], ranges={"x1": (10, 90)})
    candidates = model.candidates()
    heats = candidates["x1"][model.suggest(candidates, count=3)].tolist()
    assert [each["inputs"]["heat"] for each in found["suggestions"]] == heats
    for each in found["suggestions"]:
        assert each["predicted"][0] == pytest.approx(sum(each["inputs"].values()), rel=0.05)
        assert each["low"][1] < each["predicted"][1] < each["high"][1]


def test_the_table_says_what_was_guessed(file, capsys):
    assert main(["suggest", file, *DATA]) == 0
    assert "stirs  whole number, 0 to 3" in capsys.readouterr().out


def test_other_data_is_refused_with_a_remedy(file, capsys):
    assert main(["suggest", file, "--objectives", "cost,waste", "--inputs", "none"]) == 2
    assert "--inputs" in capsys.readouterr().err
    assert main(["suggest", file, *DATA, "--kind", "log"]) == 2
    assert "names no input" in capsys.readouterr().err
