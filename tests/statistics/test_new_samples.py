"""What fronts and bands promise of new samples."""

import math

import numpy as np
import pytest
from scipy import stats

import polar
from benchmarks.calibration import levels, means
from polar.explore import held_back
from polar.explore.whole_band import whole_spread
from polar.statistics.levels import Level


@pytest.mark.parametrize(("needed", "total"), [(1, 1), (5, 5), (9, 10), (116, 128)])
def test_the_least_chance_is_that_at_which_so_many_hits_are_just_plausible(needed, total):
    assert stats.binom.sf(needed - 1, total, Level(needed, total).least) == pytest.approx(0.05)


def test_the_spread_of_whole_fronts_is_its_definition():
    lengths = np.random.default_rng(0).gamma(3, size=(24, 7))
    worst = []
    for n, own in enumerate(lengths):
        others = np.delete(lengths, n, axis=0)
        worst.append((abs(own - others.mean(axis=0)) / others.std(axis=0, ddof=1)).max())
    assert whole_spread(lengths, 0.9) == pytest.approx(sorted(worst)[math.ceil(0.9 * 25) - 1])
    assert whole_spread(lengths[:8], 0.9) == math.inf
    assert whole_spread(np.full((30, 3), 0.1), 0.9) == 0


def test_they_hold_on_new_samples():
    claims = list(levels.run(np.random.default_rng(15), repeats=60))
    assert claims
    assert [each.row for each in claims if not each.met] == []


@pytest.mark.parametrize("seed", range(5))
def test_a_stretch_is_held_back_where_easing_the_hidden_objective_would_lengthen_it(seed):
    values = np.random.default_rng(seed).random((1, 6, 4))
    front, weights = polar.RandomFront(polar.Samples(values)), np.array([1, 1, 1, 6.0])
    section = front.slice(weights, ("f1", "f2"))
    held = held_back.of_the_mean(front, section, [0, 1])
    scaled = (front.reference - values[0]) / np.ptp(front.bounds, axis=0)
    with np.errstate(divide="ignore"):
        ratios = scaled[None] / section.directions[:, None]
    setting = ratios[np.arange(201), ratios.min(axis=2).argmax(axis=1)].argmin(axis=1)
    assert (setting[:-1][held.steps] >= 2).all()
    assert held.steps.sum() >= (setting >= 2).sum() - 12
    assert held.objective == setting[held.middle]


def test_the_band_of_the_mean_holds():
    claims = list(means.run(np.random.default_rng(0), repeats=150))
    assert [claim.row for claim in claims if not claim.met] == []
