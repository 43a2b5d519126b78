"""Which objectives are guessed to want a log scale."""

import numpy as np
import pytest

import polar
from polar.surrogate.scales import loss_like

LOSSES = np.geomspace(0.01, 10, 12)


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        (LOSSES, ["f2"]),
        (LOSSES[::2], []),
        (np.linspace(0.01, 10, 12), []),
        (LOSSES + 10, []),
        (-LOSSES, []),
        (np.append(LOSSES, 0), []),
    ],
    ids=["long tail", "few", "even", "narrow", "negative", "zero"],
)
def test_only_enough_positive_results_with_a_long_tail_do(results, expected):
    points = np.column_stack([np.arange(len(results)), results])
    assert loss_like(polar.Samples([points])) == expected


def test_a_zero_in_a_row_that_is_left_out_rules_it_out():
    points = np.column_stack([np.append(np.arange(12), np.nan), np.append(LOSSES, 0)])
    assert loss_like(polar.Samples([points])) == []
