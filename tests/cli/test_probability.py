import json

import numpy as np

import polar
from polar.cli import main

COMMAND = ["probability", "--example", "tabu-search"]


def test_targets_and_grids_match_the_engine(capsys):
    front = polar.RandomFront(polar.example("tabu-search"))
    targets = [[5.47e6, np.nan], [5.8e6, 5.9e6]]
    flags = ["--target", "cost 1=5.47e6", "--target", "5.8e6,5.9e6", "--deviation", "vorobev"]
    assert main([*COMMAND, *flags, "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["probability"] == front.probability(targets).tolist()
    assert data["joint_probability"] == front.joint_probability(targets)
    assert main([*COMMAND, *flags]) == 0
    assert "Every target is reached in" in capsys.readouterr().out
    assert main([*COMMAND, "--axes", "cost 1,cost 2", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["probability"] == front.grid_probability(data["axes"], data["grid"]).tolist()


def test_a_missing_target_is_explained(capsys):
    assert main(COMMAND) == 2
    assert "Give a target" in capsys.readouterr().err


def test_any_leaves_an_objective_free_and_pooling_is_stated(capsys):
    assert main(["probability", "--example", "flow-shop", "--target", "3870,any", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    least = [points[:, 0].min() for points in polar.example("flow-shop").sets]
    assert data["probability"] == [sum(each <= 3870 for each in least) / 105]
    assert "All 7 groups are pooled." in data["notes"]
