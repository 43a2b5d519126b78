import math

import moocore
import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from polar.problems.moocore_runs import moocore_runs
from polar.statistics.source import Source, one_sample


def unit_front(sets):
    samples = polar.Samples(sets, maximise=True)
    return polar.RandomFront(samples, reference=[0] * len(samples.names))


def volume(*sets):
    return moocore.hypervolume(np.vstack(sets), ref=0, maximise=True)


def test_vorobev_matches_moocore_on_cpfs():
    front = polar.RandomFront(moocore_runs("CPFs.txt.xz"), reference=[2, 200])
    table, ours = moocore.get_dataset("CPFs.txt.xz"), front.vorobev()
    points, sets = table[:, :2], table[:, 2]
    theirs, mean = (
        moocore.vorob_t(points, sets, ref=(2, 200)),
        moocore.eaf(points, sets, percentiles=[44]),
    )
    assert ours.share == 0.44
    assert_allclose(front.hypervolumes().mean(), theirs["avg_hyp"])
    assert_allclose(ours.levels[44], moocore.hypervolume(theirs["ve"], ref=(2, 200)))
    assert_allclose(ours.hypervolume, moocore.hypervolume(mean[:, :2], ref=(2, 200)))
    assert_allclose(ours.deviation, moocore.vorob_dev(points, sets, ref=(2, 200), ve=mean[:, :2]))


def test_vorobev_levels_match_moocore_in_three_objectives():
    sets = np.random.default_rng(0).random((5, 9, 3))
    eaf = moocore.eaf(-sets.reshape(-1, 3), np.repeat(np.arange(5), 9))
    expected = [volume(-eaf[eaf[:, 3] == level, :3]) for level in np.unique(eaf[:, 3])]
    assert_allclose(unit_front(sets).vorobev().levels, expected)


@pytest.mark.parametrize("objectives", range(2, 11))
def test_spheres_of_random_radius(objectives):
    rng = np.random.default_rng(objectives)
    radii, sphere = rng.uniform(1, 2, 7), abs(rng.normal(size=(10, objectives)))
    sphere /= np.linalg.norm(sphere, axis=1, keepdims=True)
    samples = polar.Samples(radii[:, None, None] * sphere, maximise=True)
    bounds = np.outer([0, 1], np.ones(objectives))
    front = polar.RandomFront(samples, bounds=bounds, reference=bounds[0])
    assert_allclose(front.along(sphere).mean().lengths, radii.mean())
    assert_allclose(front.along(sphere).sd(), radii.std(ddof=1))
    assert_allclose(front.probability(1.5 * sphere), np.mean(radii >= 1.5))
    volumes, vorobev = radii**objectives * volume(sphere), front.vorobev()
    middle = volumes[volumes >= volumes.mean()].min()
    assert_allclose(front.hypervolumes(), volumes)
    assert vorobev.share == np.mean(volumes >= middle)
    assert_allclose(
        [vorobev.hypervolume, vorobev.deviation], [middle, abs(volumes - middle).mean()]
    )
    whole = Source(lambda rays: np.full(len(rays), 1.5), (one_sample(bounds[1:]),), 1, 1)
    ball = polar.Surface(front._frame, sphere, np.full(10, 1.5), whole)
    exact = (0.75 * math.pi**0.5) ** objectives / math.gamma(objectives / 2 + 1)
    assert_allclose(ball.hypervolume().value, exact, rtol=0.002 if objectives <= 4 else 0.01)
    assert_allclose(ball.utility(transform=np.square).value, 2.25)


@pytest.mark.parametrize("objectives", [2, 3, 4, 6, 8])
def test_estimates_are_accurate(objectives):
    sets = np.random.default_rng(3).random((2, 20, objectives))
    front, rtol = unit_front(sets), 0.002 if objectives <= 4 else 0.01
    a, b = map(front.slice([1] * objectives).sample, (0, 1))
    assert_allclose((a | b).hypervolume().value, volume(*sets), rtol=rtol)
    assert_allclose(a.distance(b).value, 2 * volume(*sets) - sum(map(volume, sets)), rtol=rtol)
    assert_allclose(front.hypervolumes(rays=65_536), list(map(volume, sets)), rtol=rtol)


@pytest.mark.parametrize("objectives", [3, 8])
def test_errors_cover_the_truth_as_often_as_they_claim(objectives):
    rng, covered = np.random.default_rng(0), []
    for seed in range(60):
        front = unit_front(rng.random((5, 10, objectives)))
        value, error = front._hypervolumes(polar.front.Effort(1024, seed))
        covered += list(abs(value - front.hypervolumes()) <= error)
    assert 0.9 <= np.mean(covered) <= 0.99


def test_vorobev_errors_cover_the_truth():
    front = unit_front(np.random.default_rng(0).random((7, 8, 3)))
    exact, estimates = front.vorobev(), [front.vorobev(rays=1024, seed=n) for n in range(80)]
    assert (
        np.mean([abs(e.deviation - exact.deviation) <= e.deviation_error for e in estimates]) > 0.87
    )


@pytest.mark.parametrize(
    ("sets", "expected"),
    [
        ([np.empty((0, 2))] * 2, [0, 0]),
        ([[[1, 1]], np.empty((0, 2))], [1, 0]),
        ([[[1, 7]], [[2, 7]]], [1.2, 0.2]),
        ([[[1e12, 1e-12, 7]], [[2e12, 2e-12, 7]], np.empty((0, 3))], [1.44, 0.04, 0]),
        ([np.eye(32)[:2], np.zeros((1, 32)), np.ones((1, 32))], [0.44 * 1.2**30, 1.2**32, 0.2**32]),
    ],
)
def test_awkward_data(sets, expected):
    front = polar.RandomFront(polar.Samples(sets))
    weights = np.ones(len(front.samples.names))
    assert_allclose(front.hypervolumes(), expected, rtol=0.01)
    assert_allclose(front.vorobev(rays=4096).levels.mean(), np.mean(expected), rtol=0.01)
    section = front.slice(weights, ("f1", "f2"), resolution=5)
    assert_allclose(section.sample(0).hypervolume().value, expected[0], rtol=0.01)
    assert section.mean().valid == any(expected)
    assert np.isfinite(front.utilities(rays=256).value).all()
    assert front.probability(weights * np.nan) == np.mean(np.array(expected) > 0)
    assert np.isfinite(front.deviation_probability(weights, section.mean())).all()
