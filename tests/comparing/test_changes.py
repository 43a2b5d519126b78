"""The signed map, against its definition, moocore and the paper's air-pollution study."""

from itertools import combinations, pairwise

import moocore
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polar

FALLS = [0.0119, 0.0247, 0.0177, 0.0071, 0.0061, 0.0309, 0.0355, 0.0256, 0.0112, 0.0137]
RISES = [0.0172, 0.0025, 0.0081, 0.0098, 0.0218, 0.0030, 0.0116, 0.0012, 0.0040, 0.0023]
TOPS = {"nitrogen_dioxide": 120, "ozone": 120, "sulphur_dioxide": 6.5}


def attained(sets, xs, ys, signs):
    cells = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)[:, :, None] * signs
    return np.mean([(each * signs >= cells).all(axis=3).any(axis=2) for each in sets], axis=0)


@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("maximise", [(), ("f2",)])
def test_the_definition_with_ties_empty_samples_and_unequal_sizes(worst_case, maximise):
    rng = np.random.default_rng(0)
    old, new = ([rng.integers(6, size=(n % 4, 2)) for n in range(size)] for size in (5, 11))
    xs, ys = np.arange(-1, 7), [4, 0, 2.5]
    signs = np.array([-1, 1 if maximise else -1]) * (-1 if worst_case else 1)
    before, after = (polar.Samples(each, maximise=maximise) for each in (old, new))
    found = polar.change(before, after, grid=(xs, ys), worst_case=worst_case)
    expected = attained(new, xs, ys, signs) - attained(old, xs, ys, signs)
    assert_allclose(found.difference, expected)
    assert_allclose(found.gain, -expected if worst_case else expected)
    assert found.fall == pytest.approx(np.maximum(-expected, 0).mean())
    assert found.rise == pytest.approx(np.maximum(expected, 0).mean())


def test_every_rectangle_of_moocore():
    groups = polar.example("flow-shop").groups
    tables = {
        label: np.vstack([np.c_[each, [n] * len(each)] for n, each in enumerate(samples.sets)])
        for label, samples in groups.items()
    }
    for before, after in pairwise(groups):
        boxes = moocore.eafdiff(tables[after], tables[before], rectangles=True)
        boxes = boxes[(boxes[:, 2] > boxes[:, 0]) & (boxes[:, 3] > boxes[:, 1])]
        xs, ys = (np.unique(boxes[:, axis]) for axis in (0, 1))
        found = polar.change(groups[before], groups[after], grid=(xs, ys)).difference
        corners = found[np.searchsorted(xs, boxes[:, 0]), np.searchsorted(ys, boxes[:, 1])]
        assert len(boxes) > 100
        assert_allclose(corners * 15, boxes[:, 4], atol=1e-12)


@pytest.mark.parametrize("pair", list(combinations(TOPS, 2)))
def test_the_air_pollution_study_uses_every_day_that_has_both(shared_data, pair):
    files = sorted((shared_data / "air").glob("*.csv"))
    years = polar.read(*files).groups.values()
    grid = [np.linspace(0, TOPS[name], 128) + 1e-5 for name in pair]
    changes = [
        polar.change(before.select(pair), after.select(pair), grid=grid, worst_case=True)
        for before, after in pairwise(years)
    ]
    days = pd.read_csv(files[8])[list(pair)].dropna().to_numpy()
    assert_allclose(changes[7].after, attained(days[:, None], *grid, 1))
    if "sulphur_dioxide" not in pair:
        assert [round(each.fall, 4) for each in changes] == FALLS
        assert [round(each.rise, 4) for each in changes] == RISES


def test_the_default_grid_spans_both_and_objectives_match_by_name():
    before = polar.Samples([[[1, 10]]], names=["a", "b"], log="b")
    after = polar.Samples([[[1000, 3]]], names=["b", "a"], log="b")
    found = polar.change(before, after)
    assert_array_equal(found.xs, np.linspace(1, 3, 128))
    assert_allclose(found.ys, np.geomspace(10, 1000, 128))
    assert (found.rise, found.fall) == (0, 1 - 1 / 128**2)


def test_what_cannot_be_mapped_is_refused():
    two, three = polar.Samples([[[1, 2]]]), polar.Samples([[[1, 2, 3]]])
    for before, after, message in [
        (three, three, "two objectives, not 3"),
        (two, three, '"after" has the objectives f1, f2, f3'),
        (two, polar.Samples([[[1, 2]]], maximise="f2"), '"f2" differs between'),
        (two, [[[1, 2]]], '"after" must be Samples'),
    ]:
        with pytest.raises(polar.InputError, match=message):
            polar.change(before, after)
