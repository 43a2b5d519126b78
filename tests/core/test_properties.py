"""What must not change a result, and what must hold of every one."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import polar
from tests import definition

cases = given(st.integers(0, 2**32), st.integers(2, 6))


def setting(seed, objectives):
    rng = np.random.default_rng(seed)
    sets = definition.ragged_sets(rng, objectives, ties=rng.random() < 0.5)
    return rng, sets, definition.awkward_weights(rng, objectives)


def fronts(sets, weights, **options):
    """(3, K, M) the mean, a quantile and an attained front of a slice."""
    front = polar.RandomFront(polar.Samples(sets, **options))
    section = front.slice(weights, ("f1", "f2"), resolution=15)
    surfaces = section.mean(), section.quantile(0.7), section.attained(0.5)
    return np.array([surface.points for surface in surfaces])


@cases
def test_negating_an_objective_and_flipping_its_direction_changes_nothing(seed, objectives):
    rng, sets, weights = setting(seed, objectives)
    signs = rng.choice([-1, 1], objectives)
    flipped = [f"f{m + 1}" for m in np.flatnonzero(signs < 0)]
    negated = fronts([points * signs for points in sets], weights, maximise=flipped)
    assert_array_equal(negated * signs, fronts(sets, weights))


@cases
def test_changing_units_changes_nothing(seed, objectives):
    rng, sets, weights = setting(seed, objectives)
    scales = 10 ** rng.uniform(-9, 9, objectives)
    shifts = scales * rng.uniform(-300, 300, objectives)
    converted = fronts([points * scales + shifts for points in sets], weights)
    assert_allclose((converted - shifts) / scales, fronts(sets, weights), atol=1e-9)


@cases
def test_reordering_objectives_changes_nothing(seed, objectives):
    rng, sets, weights = setting(seed, objectives)
    order = rng.permutation(objectives)
    names = [f"f{m + 1}" for m in order]
    reordered = fronts([points[:, order] for points in sets], weights[order], names=names)
    assert_allclose(reordered, fronts(sets, weights)[..., order], atol=1e-12)


@cases
def test_dominated_points_and_the_order_of_rows_change_nothing(seed, objectives):
    rng, sets, weights = setting(seed, objectives)
    worse = [points + rng.choice([0, 0.1, 1e6], points.shape) for points in sets]
    mixed = [rng.permutation(np.vstack(pair)) for pair in zip(sets, worse, strict=True)]
    assert_array_equal(fronts(mixed, weights), fronts(sets, weights))


@cases
def test_a_constant_objective_changes_nothing(seed, objectives):
    _, sets, weights = setting(seed, objectives)
    widened = fronts([np.insert(points, objectives, 7, axis=1) for points in sets], [*weights, 3])
    assert_allclose(widened[..., :-1], fronts(sets, weights), atol=1e-12)
    assert (widened[..., -1] == 7).all()


@cases
def test_a_log_scale_is_the_linear_scale_of_the_logarithms(seed, objectives):
    _, sets, weights = setting(seed, objectives)
    expected = np.exp(fronts([np.log(points) for points in sets], weights))
    assert_allclose(fronts(sets, weights, log=True), expected, rtol=1e-12)


@cases
def test_quantiles_are_nested(seed, objectives):
    rng = np.random.default_rng(seed)
    front = definition.awkward_front(rng, objectives)
    section = front.along(rng.random((20, objectives)))
    better = np.where(np.isin(front.samples.names, front.samples.maximised), 1, -1)
    points = np.array([section.quantile(step / 10).points * better for step in range(11)])
    assert (np.diff(points, axis=0) >= 0).all()


@cases
def test_no_point_of_a_mean_or_quantile_front_beats_another(seed, objectives):
    rng = np.random.default_rng(seed)
    section = definition.awkward_front(rng, objectives).along(rng.random((60, objectives)))
    for surface in (section.mean(), *map(section.quantile, (0, 0.3, 0.5, 1))):
        points = surface.lengths[:, None] * section.directions
        assert not (points[:, None] > points * (1 + 1e-9)).all(axis=2).any()
        assert surface.valid == surface.lengths.all()
