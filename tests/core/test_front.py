import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polar
from polar.explore.recorded_points import Recorded
from tests import awkward, definition

SAMPLES = polar.Samples([[[0, 10], [5, 20], [99, -99]], [[1, 15]]], maximise="f2")


def test_the_default_frame_comes_from_the_non_dominated_points():
    front = polar.RandomFront(SAMPLES)
    assert_array_equal(front.bounds, [[0, 10], [5, 20]])
    assert_allclose(front.reference, [6, 8])


def test_nan_keeps_a_default_and_points_behind_the_reference_are_owned_up_to():
    front = polar.RandomFront(SAMPLES, bounds=[[np.nan, 0], [10, np.nan]], reference=[4, np.nan])
    assert_array_equal(front.bounds, [[0, 0], [10, 20]])
    assert_allclose(front.reference, [4, -4])
    assert front.notes == ("1 non-dominated point left out for not beating the reference.",)


def test_the_worst_case_reverses_every_objective():
    front = polar.RandomFront(SAMPLES, worst_case=True)
    assert_allclose(front.slice([1, 1]).quantile(1).points, [[99, -99]])


def test_ranks_survive_rounding():
    samples = polar.Samples(np.arange(1, 101).reshape(100, 1, 1) * [1, 1], maximise=True)
    section = polar.RandomFront(samples).slice([1, 1])
    for percent in range(1, 101):  # 0.07 * 100 is a little over 7.
        assert_allclose(section.quantile(percent / 100).points, [[percent] * 2])
        assert_allclose(section.attained(percent / 100).points, [[101 - percent] * 2])
    assert_allclose(section.quantile(0).points, [[1, 1]])


def test_empty_samples_count_and_can_leave_nothing_reached():
    section = polar.RandomFront(polar.Samples([[[1, 3], [3, 1]], [], [], []])).slice([1, 1])
    assert_allclose(section.mean().lengths, section.lengths[0] / 4)
    assert section.attained(0.25).reached.all()
    assert not section.attained(0.26).reached.any()


def test_without_any_point_nothing_is_reached():
    front = polar.RandomFront(polar.Samples([[], []], names=["a", "b"]))
    assert np.isnan(front.bounds).all()
    assert not front.slice([1, 1], ("a", "b")).mean().reached.any()


def test_when_every_objective_is_constant_the_front_is_that_point():
    front = polar.RandomFront(polar.Samples([[[3, 4]], [[3, 4], [5, 6]]]))
    assert_array_equal(front.slice([1, 2], ("f1", "f2"), resolution=3).mean().points, [[3, 4]] * 3)
    assert "f1 is 3 on every front" in front.notes[0]


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_points_whose_squares_leave_the_range_of_floats(scale):
    samples = polar.Samples([np.array([[3, 4], [4, 1]]) * scale], maximise=True)
    front = polar.RandomFront(samples, bounds=[[0, 0], [1, 1]], reference=[0, 0])
    section = front.slice([1, 1], ("f1", "f2"), resolution=9)
    assert_allclose(section.lengths, definition.lengths(front, section.directions), rtol=1e-12)


def test_a_few_diverged_values_are_pointed_out_with_a_bound_that_leaves_them_out():
    samples = awkward.diverged()
    front = polar.RandomFront(samples)
    assert front.notes == ("3 values of loss, as far out as 900, take up 99.9% of its axis.",)
    bound = front._crowded[0].bound
    assert bound == samples.sets[0][3:, 0].max()
    tight = polar.RandomFront(samples, bounds=[[np.nan] * 3, [bound, np.nan, np.nan]])
    assert tight.notes == ("3 non-dominated points left out for not beating the reference.",)
    assert polar.RandomFront(polar.example()).notes == ()


def test_recorded_points_are_ranked_by_their_length_and_keep_their_origin():
    sets = [[[1, 9], [4, 4], [9, 1]], [[2, 9], [5, 5], [3, 3]]]
    samples = polar.Samples(sets, designs="abc", inputs={"x": [10, 20, 30]})
    best = Recorded.furthest(polar.RandomFront(samples), np.sqrt([0.5, 0.5]), most=2)
    assert_array_equal(best.values, [[3, 3], [4, 4]])
    assert best.origins == {"sample": ["2", "1"], "design": ["c", "b"]}
    assert best.inputs == {"x": [30, 20]}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reference": [1, 2, 3]}, r"each of the 2 objectives \(f1, f2\)"),
        ({"reference": [np.inf, 1]}, 'reference of "f1" cannot be infinite'),
        ({"bounds": [0, 1]}, "two rows, low then high"),
        ({"bounds": [[5, 0], [1, 30]]}, 'bounds of "f1" are 5 and 1'),
        ({"bounds": [[1, 0], [1, 30]]}, 'bounds of "f1" are 1 and 1'),
    ],
)
def test_a_bad_frame_is_explained(options, message):
    with pytest.raises(polar.InputError, match=message):
        polar.RandomFront(SAMPLES, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: polar.RandomFront([[[1, 2]]]), "takes Samples, not a list"),
        (lambda front: front.slice([0, 0]), "all 0"),
        (lambda front: front.slice([1, -1]), '"f2" has -1'),
        (lambda front: front.slice([1, np.nan]), '"f2" has nan'),
        (lambda front: front.slice([1, 1], ["f1"]), "two or three objectives, not 1"),
        (lambda front: front.slice([1, 1], ["f1", "f1"]), "named twice"),
        (lambda front: front.slice([1, 1], ["f1", "f9"]), 'No objective "f9"'),
        (lambda front: front.slice([1, 1], ["f1", "f2"], resolution=1), "resolution must be"),
        (lambda front: front.along([[1, 1], [0, 0]]), "all 0 in row 2"),
        (lambda front: front.slice([1, 1]).quantile(90), "such as 0.9 for 90%, not 90"),
        (lambda front: front.slice([1, 1]).attained(np.nan), "from 0 to 1"),
    ],
)
def test_a_bad_request_is_explained(call, message):
    with pytest.raises(polar.InputError, match=message):
        call(polar.RandomFront(SAMPLES))


def test_a_slice_too_large_for_memory_is_refused():
    front = polar.RandomFront(polar.Samples([np.eye(3)]))
    with pytest.raises(polar.InputError, match="Lower the resolution"):
        front.slice([1, 1, 1], ("f1", "f2", "f3"), resolution=100_000)
