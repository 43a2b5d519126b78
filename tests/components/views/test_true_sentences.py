"""What Explore and Uncertainty say stays true with ties, rounding and diverged values."""

import re

import numpy as np
import pytest

import polar
from tests.awkward import DATA
from tests.components.views.test_explore_view import rows, traces
from tests.components.views.test_uncertainty import OPEN, scene


def texts(client, **state):
    found = scene(client, **OPEN, **state)["texts"]
    return {name: text.replace("\N{NO-BREAK SPACE}", " ") for name, text in found.items()}


def test_what_one_sample_reaches_is_true_as_it_is_rounded(client_for):
    samples = polar.Samples([[[1.00049, 9], [9, 1.00049]]])
    assert texts(client_for(samples), w="50,0")["chance-finding"].endswith("f1 ≤ 1.001.")


def test_equal_samples_neither_deviate_nor_rank(client_for):
    found = texts(client_for(polar.Samples([[[1, 3], [3, 1]]] * 12)), drawn=1)
    assert found["deviation-finding"].endswith("holds 12 of 12 samples there.")
    assert found["chance-finding"] == "In 12 of 12 samples, some point reaches f1 ≤ 3, f2 ≤ 3."
    assert found["single-finding"].endswith("the same as every other sample.")


def test_a_tie_for_last_place_and_a_correlation_of_few_say_so(client_for):
    samples = polar.Samples([[[1, 3], [3, 1]], [[2, 2]], [[2, 2]], [[1, 3]]])
    found = texts(client_for(samples), drawn=1)
    assert found["single-finding"].endswith("the joint least of all.")
    assert "is +0.00, on a scale" in found["correlation-finding"]
    assert found["correlation-finding"].endswith("With only 4 samples, that may well be chance.")


def test_a_diverged_value_does_not_turn_the_others_into_zero(client_for):
    samples = polar.Samples([[[0.25, 4], [1e30, 0]]])
    answer = client_for(samples).get("/_scene/explore?w=50,0&solutions=1").json
    assert float(re.search(r"≤.(.*)\.", answer["texts"]["summary"])[1].replace(",", "")) >= 0.25
    assert "'0.25'" in str(answer["parts"]["solutions"])


def test_a_free_objective_is_blank_in_the_download(client_for):
    client = client_for(polar.Samples([[[1, 4], [4, 1]]]))
    _, mean, *_ = rows(client, "/_table/explore/profile?w=50,0")
    assert (float(mean[1]), mean[2]) == (pytest.approx(1), "")


def test_the_last_value_of_the_profile_has_room(client_for):
    samples = polar.Samples(np.random.default_rng(0).uniform(0.01, 0.09, (3, 9, 5)))
    figure = client_for(samples).get("/_scene/explore?width.profile=520").json["figures"]["profile"]
    left, right = figure["layout"]["xaxis"]["range"]
    assert (right - 4) / (right - left) * 520 > 60


@pytest.mark.parametrize("view", ["explore", "uncertainty"])
def test_a_reference_of_zero_without_points_is_no_fault(client_for, view):
    answer = client_for(DATA["no-points"]()).get(f"/_scene/{view}?ref=0,0,0").json
    assert "no front to draw" in str(answer["texts"])


def test_an_axis_that_ends_a_hair_from_zero_is_labelled_zero(client_for):
    client = client_for(polar.Samples([[[1e-60, 1], [1, 0]]]))
    answer = client.get("/_scene/explore?width.profile=150").json
    assert set(traces(answer, "profile")["ticks"]["text"]) == {"0", "1.2"}


@pytest.mark.parametrize(("least", "lines"), [(1, 2), (0.0003627, 4)])
def test_long_ends_of_close_axes_take_turns_on_two_lines(client_for, least, lines):
    client = client_for(polar.Samples([least + np.eye(9)]))
    answer = client.get("/_scene/explore?width.profile=450").json
    low, high = answer["figures"]["profile"]["layout"]["yaxis"]["range"]
    heights = np.round(traces(answer, "profile")["ticks"]["y"], 6)
    assert len(set(heights)) == lines
    assert low < heights.min() < heights.max() < high
