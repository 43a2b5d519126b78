"""Penalties, diverged values and settings at the limits of floating point."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from polar.explore.axis_scale import Scale

PENALTY = sys.float_info.max


@pytest.mark.parametrize("make", [polar.Samples, polar.read])
def test_the_largest_float_is_infinite(make):
    sets = np.array([[[1, 4], [PENALTY, 0]], [[2, 2], [4, 1]]])
    samples = make(sets)
    assert [each.tolist() for each in samples.sets] == [[[1, 4]], [[2, 2], [4, 1]]]
    assert "1 point with an infinitely bad value left out." in samples.notes
    assert sets[0, 1, 0] == PENALTY
    with pytest.raises(polar.InputError, match="infinitely good"):
        make(sets, maximise=True)


@pytest.mark.parametrize("maximise", [False, True])
def test_a_wide_log_scale_keeps_its_reference_within_floats(maximise):
    samples = polar.Samples([[[1e-300, 1], [1e300, 1]], [[1, 2]]], log="f1", maximise=maximise)
    front = polar.RandomFront(samples, bounds=[[1e-300, 0], [1e300, 3]])
    assert 0 < front.reference[0] < np.inf
    assert_allclose(front.slice([1, 0]).sample(1).points[0, 0], 1)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"reference": [1e300, 5]}, 'reference of "f1" is over 1e\\+250 times as far'),
        ({"bounds": [[0, 0], [1e-320, 5]], "reference": [9, 9]}, "widen the bounds"),
        ({"bounds": [[-1e308, 0], [1e308, 5]]}, 'bounds of "f1" cannot be infinite'),
    ],
)
def test_a_frame_that_would_overflow_is_refused(settings, message):
    with pytest.raises(polar.InputError, match=message):
        polar.RandomFront(polar.Samples([[[1, 4], [4, 1]]]), **settings)


def test_values_beside_a_diverged_one_are_not_shown_as_zero():
    diverged, plain = Scale.each_of(polar.RandomFront(polar.Samples([[[0.25, 4], [1e30, 0]]])))
    assert diverged.text(0.25) == "0.25"
    assert plain.text(1e-15) == "0"
