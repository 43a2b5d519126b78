import json
import sys
import threading

import pytest
from numpy.testing import assert_allclose
from scipy.stats import ttest_1samp

import polar
from polar.cli import main, stats, waiting
from polar.statistics import brisk
from tests.awkward import sphere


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


def stats_of(front, monkeypatch, capsys, *flags):
    monkeypatch.setattr(stats, "load_front", lambda _: front)
    assert main(["stats", *flags]) == 0
    return capsys.readouterr()


@pytest.mark.parametrize("confidence", [0.8, 0.95])
def test_the_band_of_the_mean_is_students(capsys, monkeypatch, confidence):
    front = polar.RandomFront(polar.Samples(sphere(5, 9, 2)), reference=[9, 9])
    printed = stats_of(front, monkeypatch, capsys, "--json", f"--confidence={confidence}")
    band = [each["lengths"] for each in json.loads(printed.out)["fronts"] if "band" in each["name"]]
    assert_allclose(
        band, ttest_1samp(front.slice([1, 1]).lengths, 0).confidence_interval(confidence)
    )


def test_named_samples_show_their_factors(capsys, monkeypatch):
    samples = polar.Samples([[[1, 1]], [[2, 2]]], factors={"rain (mm)": [3, 40]})
    printed = stats_of(polar.RandomFront(samples), monkeypatch, capsys)
    assert "Least hypervolume: sample 2 (rain 40 mm)" in printed.out


@pytest.mark.parametrize(("objectives", "rays"), [(3, None), (7, 512)])
def test_large_data_gets_fewer_directions_and_says_so(capsys, monkeypatch, objectives, rays):
    monkeypatch.setattr(brisk, "_SMALL", 100)
    monkeypatch.setattr(brisk, "_OPERATIONS", 1)
    front = polar.RandomFront(polar.Samples(sphere(3, 400, objectives)))
    data = json.loads(stats_of(front, monkeypatch, capsys, "--json").out)
    assert data["hypervolumes"]["value"] == front.hypervolumes(rays=rays).tolist()
    assert all(data["hypervolumes"]["error"]) == bool(rays)
    assert ("--rays 2048" in data["notes"][-1]) == bool(data["vorobev"]["deviation_error"])


def test_slow_work_shows_on_a_terminal_alone_and_is_wiped(capsys, monkeypatch):
    front, shown = polar.RandomFront(polar.Samples(sphere(3, 9, 2))), threading.Event()
    assert not stats_of(front, monkeypatch, capsys).err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(waiting, "_PATIENCE", 0)
    lines, utilities = [], front.utilities

    def write(text, **_):
        lines.append(text)
        if "Step 2 of 3: R2 utilities" in text:
            shown.set()

    monkeypatch.setattr(waiting, "print", write, raising=False)
    monkeypatch.setattr(front, "utilities", lambda **given: shown.wait(30) and utilities(**given))
    assert "Vorob'ev front" in stats_of(front, monkeypatch, capsys).out
    assert shown.is_set()
    assert not lines[-1].strip()
