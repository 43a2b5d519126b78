"""Where each of two groups is better."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from polar.comparing.leads import leads
from tests import awkward


def test_many_wins_by_a_hair_do_not_outweigh_fewer_by_a_mile():
    """As with NSGA-II, which finds each objective's very end, against NSGA-III."""
    rng = np.random.default_rng(0)
    inner = awkward.sphere(15, 60, 5)
    corners = 1e-4 * rng.uniform(0.5, 1, size=(15, 5, 5)) + np.eye(5)
    ends = polar.Samples(np.hstack([1.3 * inner, corners - 1e-4 * (1 - np.eye(5)) / 2]))
    middle = polar.Samples(np.hstack([inner, corners]))
    comparison = polar.compare({"ends": ends, "middle": middle}, reference=[3] * 5)
    test = comparison.test("ends", "middle")
    assert (test.better == 1).sum() > (test.better == -1).sum()
    assert test.verdict.startswith(
        "middle is better than ends on the whole, though ends leads by a"
    )
    found = leads(comparison, test)
    assert found.winner == comparison.ranking.labels[0] == "middle"
    assert found.slight[:, -1].all()


@pytest.mark.parametrize("worst_case", [False, True])
def test_each_cell_is_the_chance_at_its_weights(worst_case):
    values = awkward.sphere(24, 20, 4)
    values[..., 1] = 7
    values[12:, :, 0] += 0.5
    values[12:, :, 3] += 0.2
    groups = {
        label: polar.Samples([*each, []], maximise="f4")
        for label, each in (("a", values[:12]), ("b", values[12:]))
    }
    comparison = polar.compare(groups, worst_case=worst_case)
    found = leads(comparison, comparison.test("b", "a"))
    assert (found.winner, found.columns.tolist()) == ("a", [0, 2, 3])
    expected = [[comparison.chance("a", "b", each) for each in row] for row in found.weights]
    assert_allclose(found.chance, expected)
    assert found.chance[0, -1] > 0.5 > found.chance[2, -1]
    low, high = (each(values[:12], axis=1).mean(axis=0) for each in (np.min, np.max))
    best, worst = [low[0], low[2], high[3]], [high[0], high[2], low[3]]
    assert_allclose(found.means[:, 0], worst if worst_case else best)
