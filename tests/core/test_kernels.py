import tracemalloc

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import polar
from polar.kernels import cloud, lengths, sweep
from tests import definition

seeds = st.integers(0, 2**32)


def assert_matches_definition(front, section):
    assert_allclose(np.linalg.norm(section.directions, axis=1), 1)
    assert_allclose(section.lengths, definition.lengths(front, section.directions), rtol=1e-12)


@given(seeds, st.integers(2, 7), st.integers(2, 40) | st.sampled_from([201, 255, 256, 400]))
def test_curve_matches_the_definition(seed, objectives, resolution):
    rng = np.random.default_rng(seed)
    front = definition.awkward_front(rng, objectives)
    pair = rng.permutation(front.samples.names)[:2]
    section = front.slice(definition.awkward_weights(rng, objectives), pair, resolution=resolution)
    assert section.lengths.shape == (len(front.samples), resolution)
    assert_matches_definition(front, section)


@given(seeds, st.integers(3, 6))
def test_surface_matches_the_definition(seed, objectives):
    rng = np.random.default_rng(seed)
    front = definition.awkward_front(rng, objectives)
    triple = rng.permutation(front.samples.names)[:3]
    section = front.slice(definition.awkward_weights(rng, objectives), triple, resolution=5)
    assert len(section.directions) == 25
    assert_matches_definition(front, section)


@given(seeds, st.sampled_from([2, 3, 5, 32]))
def test_any_directions_match_the_definition(seed, objectives):
    rng = np.random.default_rng(seed)
    front = definition.awkward_front(rng, objectives)
    weights = [definition.awkward_weights(rng, objectives) for _ in range(6)]
    assert_matches_definition(front, front.along(weights))
    assert_matches_definition(front, front.slice(weights[0]))


@pytest.mark.parametrize("seed", range(10))
def test_samples_may_straddle_blocks(seed, monkeypatch):
    monkeypatch.setattr(cloud, "_BLOCK", 5)
    monkeypatch.setattr(lengths, "_POINTS", 3)
    monkeypatch.setattr(lengths, "_CELLS", 7)
    monkeypatch.setattr(sweep, "_CELLS", 40)
    front = definition.awkward_front(np.random.default_rng(seed), 4)
    section = front.slice([1, 2, 3, 1], ("f3", "f1"), resolution=17)
    assert_matches_definition(front, section)
    assert_matches_definition(front, front.along(section.directions))


def test_a_slice_turns_from_the_first_objective_chosen_to_the_second():
    front = polar.RandomFront(polar.Samples([np.eye(3)]))
    directions = front.slice([3, 12, 4], ("f3", "f1"), resolution=3).directions
    assert_allclose(directions * 13, [[0, 12, 5], [5 / 2**0.5, 12, 5 / 2**0.5], [5, 12, 0]])


def test_the_two_kernels_agree_on_the_bulk_carrier():
    front = polar.RandomFront(polar.example())
    section = front.slice([0.3, 0.5, 0.9, 0.7], ("cost", "cargo"))
    assert_allclose(section.lengths, front.along(section.directions).lengths, rtol=1e-13)


def test_memory_does_not_grow_with_directions_times_points():
    rng = np.random.default_rng(0)
    points = abs(rng.normal(size=(2, 10_000, 3)))
    front = polar.RandomFront(polar.Samples(points / np.linalg.norm(points, axis=2)[..., None]))
    directions = rng.random((1000, 3))
    tracemalloc.start()
    front.along(directions)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2_000_000  # One K × P array would take 160 MB.


@pytest.mark.parametrize(
    "file",
    [
        "wrots_l100w10_dat.xz",
        "CPFs.txt.xz",
        "spherical-250-10-3d.txt.xz",
        "uniform-250-10-3d.txt.xz",
    ],
)
@pytest.mark.parametrize("percentile", [10, 50, 70, 100])
def test_attained_fronts_match_moocore(file, percentile):
    table = moocore.get_dataset(file)
    values, runs = table[:, :-1], table[:, -1]
    front = polar.RandomFront(polar.Samples([values[runs == run] for run in np.unique(runs)]))
    names = front.samples.names
    section = front.slice(np.ones(len(names)), names, resolution=101 if len(names) == 2 else 15)

    corners = moocore.eaf(values, runs, percentiles=[percentile])[:, :-1]
    scaled = definition.in_frame(front, corners)
    with np.errstate(divide="ignore"):
        expected = (scaled[:, None] / section.directions).min(axis=2).max(axis=0)
    assert_allclose(section.attained(percentile / 100).lengths, expected, rtol=1e-12)
