import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import polar
from polar.explore.maps import slice_map
from tests import definition

seeds = st.integers(0, 2**32)


@given(seeds, st.integers(2, 5), st.booleans())
def test_points_sets_and_grids_match_the_definition(seed, objectives, worst_case):
    rng = np.random.default_rng(seed)
    samples = definition.awkward_front(rng, objectives).samples
    front = polar.RandomFront(samples, worst_case=worst_case)
    signs = np.array([1 if (n in samples.maximised) != worst_case else -1 for n in samples.names])
    targets = rng.choice([np.nan, -1, 2, 3, 4, 5, 6, 7], size=(6, objectives))
    hits = np.array(
        [[(~(s * signs < t * signs)).all(axis=1).any() for t in targets] for s in samples.sets]
    )
    assert_array_equal(front.probability(targets), hits.mean(axis=0))
    assert front.joint_probability(targets[:2]) == hits[:, :2].all(axis=1).mean()
    xs, ys = targets[:, 1], targets[:4, 0]
    cells = [[y, x, *targets[0, 2:]] for x in xs for y in ys]
    grid = front.grid_probability(("f2", "f1"), (xs, ys), limits=targets[0])
    assert_array_equal(grid.ravel(), front.probability(cells))


@given(seeds, st.integers(2, 6), st.sampled_from([1e-12, 1, 1e12]), st.sampled_from([0, 1e9]))
def test_an_attained_front_is_attained_despite_rounding(seed, objectives, scale, offset):
    rng = np.random.default_rng(seed)
    base = definition.awkward_front(rng, objectives).samples
    sets = [(points + offset) * scale for points in base.sets]
    front = polar.RandomFront(polar.Samples(sets, maximise=base.maximised, log=base.log))
    section = front.slice(definition.awkward_weights(rng, objectives), ("f1", "f2"))
    for share in (0.1, 0.5, 0.8):
        surface = section.attained(share)
        assert (front.probability(surface.points) >= share)[surface.reached].all()


@pytest.mark.parametrize("objectives", [2, 3])
def test_moocores_attainment_surfaces_have_their_probability(objectives):
    sets = np.random.default_rng(0).random((8, 10, objectives))
    eaf = moocore.eaf(sets.reshape(-1, objectives), np.repeat(np.arange(8), 10))
    front = polar.RandomFront(polar.Samples(sets))
    assert_allclose(front.probability(eaf[:, :-1]), eaf[:, -1] / 100)
    median = front.slice([1] * objectives).attained(0.5)
    assert not median.side(eaf[eaf[:, -1] == 50, :-1]).any()


@given(seeds, st.integers(2, 6))
def test_the_map_is_the_probability_of_its_points(seed, objectives):
    rng = np.random.default_rng(seed)
    front = definition.awkward_front(rng, objectives)
    weights = definition.awkward_weights(rng, objectives)
    weights[0] += 0.37
    drawn = slice_map(front, weights, ("f2", "f1"), resolution=17)
    assert_array_equal(drawn.points[:, 0, 1], drawn.xs)
    assert_array_equal(drawn.points[0, :, 0], drawn.ys)
    directions, radii = front.coordinates(drawn.points.reshape(-1, objectives))
    expected = (front.along(directions).lengths >= radii).mean(axis=0)
    assert_array_equal(drawn.probability.ravel(), expected)


def test_deviation_matches_the_definition_and_the_map():
    front = polar.RandomFront(polar.Samples(np.random.default_rng(1).random((9, 12, 3))))
    mean = front.slice([1, 2, 1], ("f1", "f2")).mean()
    drawn = slice_map(front, [1, 2, 1], ("f1", "f2"), resolution=20)
    points = drawn.points.reshape(-1, 3)
    directions, radii = front.coordinates(points)
    lengths = definition.lengths(front, directions)
    expected = ((lengths - radii) * (lengths.mean(axis=0) - radii) < 0).mean(axis=0)
    assert_allclose(front.deviation_probability(points, mean), expected)
    assert np.isclose(drawn.deviation(mean).ravel(), expected).mean() > 0.99
    assert not front.deviation_probability(points, front).any()
