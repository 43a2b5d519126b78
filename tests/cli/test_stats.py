import json

import polar
from polar.cli import main, stats


def test_json_matches_the_engine(capsys):
    flags = ["--axes", "cost 1,cost 2", "--expectiles", "0.2", "--json"]
    assert main(["stats", "--example", "tabu-search", *flags]) == 0
    data = json.loads(capsys.readouterr().out)
    front = polar.RandomFront(polar.example("tabu-search"))
    assert data["hypervolumes"]["value"] == front.hypervolumes().tolist()
    assert data["vorobev"]["deviation"] == front.vorobev().deviation
    assert len(data["correlation"]) == 11


def test_one_sample_says_what_needs_two(capsys, monkeypatch):
    front = polar.RandomFront(polar.Samples([[[1, 2], [2, 1]]]))
    monkeypatch.setattr(stats, "load_front", lambda _: front)
    assert main(["stats", "--each"]) == 0
    assert "need at least two samples" in capsys.readouterr().out
