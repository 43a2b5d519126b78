import moocore
import numpy as np
import pytest

from polar.surrogate import improvement
from polar.surrogate.improvement import expected_improvement


def case(objectives, points=12):
    rng = np.random.default_rng(objectives)
    front = abs(rng.normal(size=(points, objectives)))
    front /= np.linalg.norm(front, axis=1, keepdims=True)
    means = rng.uniform(0.4, 0.8, (4, objectives))
    return means, rng.uniform(0.05, 0.3, means.shape), front, np.full(objectives, 0.05)


def added(outcomes, front, reference):
    volume = moocore.Hypervolume(ref=reference, maximise=True)
    return np.array([volume(np.vstack([front, each])) for each in outcomes]) - volume(front)


@pytest.mark.parametrize("objectives", [2, 3, 4])
def test_it_agrees_with_monte_carlo_on_exact_hypervolumes(objectives):
    means, deviations, front, reference = case(objectives)
    found = expected_improvement(means, deviations, front, reference)
    rng = np.random.default_rng(0)
    for mean, deviation, value in zip(means, deviations, found, strict=True):
        gains = added(rng.normal(mean, deviation, (4000, objectives)), front, reference)
        assert abs(value - gains.mean()) < 4 * gains.std() / np.sqrt(len(gains))


@pytest.mark.parametrize("objectives", [2, 3, 5])
def test_a_sure_outcome_adds_its_own_hypervolume_even_with_ties(objectives):
    rng = np.random.default_rng(1)
    front, outcomes = rng.integers(0, 6, (2, 30, objectives)) + np.array([0, 0.5])[:, None, None]
    reference = np.zeros(objectives)
    found = expected_improvement(outcomes, 0 * outcomes, front, reference)
    assert found.any()
    assert found == pytest.approx(added(outcomes, front, reference))


def test_with_nothing_beyond_the_reference_all_of_the_box_is_gained():
    sure = np.array([[2.0, 3.0]])
    assert expected_improvement(sure, 0 * sure, -sure, np.zeros(2)) == [6]


@pytest.mark.parametrize("objectives", [3, 7])
def test_the_estimate_for_many_boxes_is_near_the_exact_value(objectives, monkeypatch):
    exact = expected_improvement(*case(objectives))
    monkeypatch.setattr(improvement, "_MOST_BOXES", 0)
    estimate = expected_improvement(*case(objectives))
    assert (estimate != exact).all()
    assert estimate == pytest.approx(exact, rel=0.03)
