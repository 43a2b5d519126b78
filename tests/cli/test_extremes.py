import json

import pytest

import polar
from polar.cli import main

RUNS = ["extremes", "--example", "tabu-search"]


def test_json_matches_the_engine(capsys):
    flags = ["--axes", "cost 1,cost 2", "--periods", "50,1000", "--more", "100", "--json"]
    assert main([*RUNS, "--threshold", "mean", *flags]) == 0
    data = json.loads(capsys.readouterr().out)
    front = polar.RandomFront(polar.example("tabu-search"))
    section = front.slice([1, 1], front.samples.names, resolution=11)
    fit = polar.fit_excess(section, section.mean())
    near, far, more = data["levels"]
    assert data["shape"] == fit.shape.tolist()
    assert near["points"] == fit.return_level(50).points.tolist()
    assert near["high"]["points"] == fit.band(50).high.points.tolist()
    assert near["empirical"]["points"] == section.attained(0.02).points.tolist()
    assert more["points"] == fit.return_level(fit.period_for(100)).points.tolist()
    assert far["empirical"] is None
    assert any(each.startswith("Far beyond the data: 1,000 runs") for each in far["cautions"])


@pytest.mark.parametrize(
    ("flags", "side", "other"), [([], "best", "worst"), (["--worst-case"], "worst", "best")]
)
def test_the_table_says_which_side_it_is_about(capsys, flags, side, other):
    assert main([*RUNS, *flags]) == 0
    printed = capsys.readouterr().out
    assert printed.startswith(f"The {side} runs")
    assert f"the {side} so far" in printed and f"the {other} so far" not in printed
    costs = {
        name: float(line.split()[-1].replace(",", ""))
        for line in printed.splitlines()
        for name in ("worse end", "better end", "milder end")
        if name in line
    }
    assert costs["worse end"] > costs["milder end" if flags else "better end"]


def test_the_worst_day_in_a_thousand_has_happened_a_few_times(capsys, shared_data):
    flags = ["--worst-case", "--threshold", "0.95", "--periods", "1000", "--json"]
    assert main(["extremes", str(shared_data / "air"), *flags]) == 0
    (level,) = json.loads(capsys.readouterr().out)["levels"]
    days = polar.read(shared_data / "air")
    assert 2 <= sum((day >= level["points"][0]).all() for day in days.sets) <= 7
    assert level["cautions"] == []


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--threshold", "0.99"], "Too few extremes"),
        (["--threshold", "high"], '"high" is not a level'),
        (["--threshold", "0.5", "--block", "2"], "Give one of them"),
        (["--block", "10", "--periods", "10"], "longer than the block"),
    ],
)
def test_bad_flags_are_refused(capsys, flags, message):
    assert main([*RUNS, *flags]) == 2
    assert message in capsys.readouterr().err


def test_an_objective_without_weight_is_not_given_the_reference_as_its_level(capsys):
    assert main([*RUNS, "--weights", "1,0", "--periods", "50"]) == 0
    rows = capsys.readouterr().out.split("\n\n")[1].splitlines()[1:]
    assert [row.split()[-1] for row in rows] == ["any"] * 5
    best = min(each[:, 0].min() for each in polar.example("tabu-search").sets)
    assert best <= float(rows[-1].split()[-2].replace(",", "")) < best + 1_000


@pytest.mark.parametrize(("example", "pooled"), [("flow-shop", True), ("tabu-search", False)])
def test_groups_are_said_to_be_pooled(capsys, example, pooled):
    assert main(["extremes", "--example", example, "--periods", "50"]) == 0
    assert ("groups are pooled." in capsys.readouterr().out) == pooled
