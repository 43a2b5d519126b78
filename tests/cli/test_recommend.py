import json
import re
from pathlib import Path

import numpy as np
import pytest

import polar
from polar.cli import main


@pytest.mark.parametrize("score", ["chance", "squared"])
def test_the_ranking_matches_the_engine(capsys, score):
    command = ["recommend", "--example", "four-bar-truss", "--target", "1500,0.012", "--count", "3"]
    command += [] if score == "chance" else ["--score", score]
    front, target = polar.RandomFront(polar.example("four-bar-truss")), [1500, 0.012]
    ranking = polar.recommend(front, target, score=score)
    assert main([*command, "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [row["design"] for row in data["designs"]] == list(map(str, ranking.designs[:3]))
    assert [row["loss"] for row in data["designs"]] == ranking.loss[:3].tolist()
    assert data["reach"] == polar.reach(front, target, 0.9).tolist()
    assert front.probability(data["nearest"]) >= np.array(0.9) > data["probability"]
    assert main(command) == 0
    text = capsys.readouterr().out
    assert all(each in text for each in ("Some design", "nearest target"))


def test_runs_are_said_to_share_nothing(capsys):
    assert main(["recommend", "--example", "tabu-search", "--target", "cost 1=5.7e6"]) == 0
    assert "Each solution was seen once" in capsys.readouterr().out


def test_no_design_is_the_likeliest_when_none_has_a_chance(capsys):
    for cargo, named in ((535_000, True), (900_000, False)):
        assert main(["recommend", "--example", "bulk-carrier", "--target", f"cargo={cargo}"]) == 0
        assert ("likeliest" in capsys.readouterr().out) == named


def test_a_missing_target_is_explained(capsys):
    assert main(["recommend", "--example", "tabu-search"]) == 2
    assert "Give a target" in capsys.readouterr().err


def test_groups_are_said_to_be_pooled_and_named_once(capsys):
    assert main(["recommend", "--example", "flow-shop", "--target", "4000,20000"]) == 0
    printed = capsys.readouterr().out
    assert "All 7 groups are pooled." in printed
    assert len(re.findall(r"^run \w+ / \d+, no\. \d+ ", printed, re.MULTILINE)) == 10


def test_the_shortlist_does_not_write_over_the_report(capsys, tmp_path, monkeypatch):
    session = Path(__file__).parent.parent / "sessions" / "version-1.polar"
    monkeypatch.chdir(tmp_path)
    assert main(["report", str(session), "--output", "out", "--csv", "./out"]) == 2
    assert "name the same file" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
