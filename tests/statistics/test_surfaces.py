import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import polar
from polar.explore.maps import slice_map
from polar.statistics import bootstrap
from tests import definition

seeds = st.integers(0, 2**32)
FRONT = polar.RandomFront(polar.Samples(np.random.default_rng(0).random((30, 6, 3)), maximise="f2"))
SECTION = FRONT.slice([1, 1, 1], ("f1", "f2"), resolution=15)


@given(seeds, st.integers(2, 5), st.floats(0.01, 0.99))
def test_statistics_match_numpy_and_scipy(seed, objectives, level):
    rng = np.random.default_rng(seed)
    section = definition.awkward_front(rng, objectives).along(rng.random((6, objectives)))
    lengths = section.lengths
    expected = [stats.expectile(column, level) for column in lengths.T]
    assert_allclose(section.expectile(level).lengths, expected, atol=1e-7)
    scored = section.minimiser(lambda a, b: abs((a >= b) - level) * (a - b) ** 2)
    assert_allclose(scored.lengths, expected, atol=1e-6)
    lower = np.maximum(lengths.mean(axis=0) - lengths.std(axis=0, ddof=1), 0)
    assert_allclose(section.deviation(-1).lengths, lower, atol=1e-12)
    assert not section.mean().dominated.any()
    assert not section.quantile(level).dominated.any()


def test_covariance_is_that_of_the_points():
    points = np.array([SECTION.sample(n).points for n in range(30)])
    assert_allclose(SECTION.covariance(3, 9), np.cov(points[:, 3].T, points[:, 9].T)[:3, 3:])
    assert_allclose(SECTION.correlation(), np.corrcoef(SECTION.lengths.T))


def test_validity_matches_the_definition():
    section = polar.RandomFront(FRONT.samples.select(["f1", "f3"])).slice([1, 1], ("f1", "f3"))
    surface = section.deviation(4)
    points = surface.lengths[:, None] * surface.directions
    beaten = [(points > point * (1 + 1e-9)).all(axis=1).any() for point in points]
    assert any(beaten) and not surface.valid
    assert_array_equal(surface.dominated, beaten)


def test_algebra_holds_along_every_direction_and_survives_pickling():
    combined = (np.float64(2) * SECTION.mean() + FRONT.slice([1, 2, 3]).sample(4)) | (
        SECTION.quantile(1) * 2.5
    )
    for surface in (combined, pickle.loads(pickle.dumps(combined)).along([[3, 1, 2]])):
        lengths = definition.lengths(FRONT, surface.directions)
        expected = np.maximum(2 * lengths.mean(axis=0) + lengths[4], 2.5 * lengths.max(axis=0))
        assert_allclose(surface.lengths, expected)
    for factor, side in ((0.999, -1), (1, 0), (1.001, 1)):
        assert (combined.side((factor * combined).points) == side).all()


def test_bootstrap_has_the_dirichlet_spread_and_weighted_quantiles():
    draws = SECTION.bootstrap(draws=4000)
    assert_allclose(draws.sd(), SECTION.lengths.std(axis=0) / 31**0.5, rtol=0.06)
    assert_allclose(draws.mean().along(SECTION.directions).lengths, draws.mean().lengths)
    drawn = SECTION.bootstrap(statistic=lambda each: each.quantile(0.3), draws=5, seed=2)
    for weights, row in zip(next(bootstrap.weights(30, 5, 2)), drawn.lengths, strict=True):
        expected = np.quantile(SECTION.lengths, 0.3, axis=0, weights=weights, method="inverted_cdf")
        assert_array_equal(row, expected)


ONE = polar.RandomFront(polar.Samples([[[1, 2], [2, 1]]])).slice([1, 1])


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (ONE.sd, "standard deviation needs at least two samples"),
        (ONE.correlation, "correlation needs at least two samples"),
        (ONE.bootstrap, "bootstrap needs at least two samples"),
        (lambda: ONE.covariance(0, 0), "covariance needs at least two samples"),
        (lambda: ONE.deviation(1), "deviation surface needs at least two samples"),
        (lambda: ONE.sample(1), "index must be a whole number from -1 to 0"),
        (lambda: ONE.mean() | SECTION.mean(), "different frames"),
        (lambda: 0 * ONE.mean(), "multiplier must be above 0"),
        (lambda: ONE.minimiser(lambda a, b: -a), "no finite least value"),
        (lambda: ONE.mean().utility(transform=lambda x: 1), "element by element"),
        (lambda: ONE.mean().side([-np.inf, 1]), '"f1" is -inf in row 1'),
        (lambda: SECTION.bootstrap(statistic="mean"), "function from a section"),
        (lambda: FRONT.probability([1, 2]), "one number for each of the 3 objectives"),
        (lambda: FRONT.grid_probability(("f1", "f2"), [[1]]), "two lists"),
        (lambda: FRONT.hypervolumes(rays=3), "number of rays"),
        (lambda: slice_map(FRONT, [0, 0, 1], ("f1", "f2")), "both have weight 0"),
    ],
)
def test_bad_input_is_explained(work, message):
    with pytest.raises(polar.InputError, match=message):
        work()
