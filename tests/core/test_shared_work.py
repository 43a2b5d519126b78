"""What does not depend on the frame is worked out once, and gives the answers of a fresh start."""

import pickle

import moocore
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import polar
from polar.kernels import dominance
from polar.kernels.by_design import ByDesign

seeds = st.integers(0, 2**32)


@settings(max_examples=40)
@given(seeds, st.sampled_from([1, 2, 511, 512, 513, 1_500]), st.integers(2, 9), st.integers(0, 4))
def test_sets_of_bits_find_moocores_points_with_ties_and_copies(seed, size, objectives, digits):
    rng = np.random.default_rng(seed)
    points, maximise = rng.normal(size=(size, objectives)), rng.random(objectives) < 0.5
    points = (points - points.mean(axis=1, keepdims=True)).round(digits)
    points = points[rng.integers(size, size=size)] * np.where(maximise, -1, 1)
    expected = moocore.is_nondominated(points, maximise=maximise)
    assert_array_equal(dominance.by_bits(points, maximise), expected)


def test_a_front_of_large_samples_keeps_moocores_points():
    values = np.random.default_rng(0).normal(size=(2, 3_000, 5))
    front = polar.RandomFront(polar.Samples(values, maximise="f2"), worst_case=True)
    masks = [moocore.is_nondominated(each, maximise=np.arange(5) != 1) for each in values]
    assert_array_equal(front._kept, np.flatnonzero(masks))


@given(seeds)
def test_order_statistics_of_designs_with_unequal_records(seed):
    rng = np.random.default_rng(seed)
    values, owners = rng.normal(size=(30, 2)).round(1), rng.integers(6, size=30)
    signs, ranks = np.array([1.0, -1]), rng.integers(1, 7, size=7)
    found = ByDesign(values, owners, 7).ranked(signs, ranks)
    for design, rank in enumerate(ranks):
        own = np.sort(values[owners == design] * signs, axis=0)[::-1] * signs
        assert_array_equal(found[:, design], own[[rank - 1, -1]] if rank <= len(own) else np.nan)


@given(seeds, st.booleans())
def test_a_later_front_is_that_of_fresh_samples(seed, worst_case):
    rng = np.random.default_rng(seed)
    values = rng.integers(1, 9, size=(6, 12, 3)).astype(float)
    values[rng.random(values.shape) < 0.03] = np.nan
    used = polar.Samples(values, designs=range(12), maximise="f3")
    polar.RandomFront(used).slice([1, 1, 1]).committed(0.5)
    for _ in range(3):
        options = {"worst_case": worst_case, "rules": [rng.choice([np.nan, 5, 7]), np.nan, 2]}
        options["reference"] = [0.5, 2, 9] if worst_case else [rng.uniform(5, 9), 9, 0.5]
        log = ["f2"] * rng.integers(2)
        fresh = polar.Samples(values, designs=range(12), maximise="f3", log=log)
        ours, theirs = (polar.RandomFront(it, **options) for it in (used._with_log(log), fresh))
        assert_array_equal(ours._kept, theirs._kept)
        assert ours.samples.notes == theirs.samples.notes
        assert ours.probability([4, 4, 4]) == theirs.probability([4, 4, 4])
        first, second = (
            each.slice([1, 2, 1], ("f1", "f2"), resolution=5) for each in (ours, theirs)
        )
        assert_allclose(first.lengths, second.lengths)
        assert_allclose(first.committed(0.5).lengths, second.committed(0.5).lengths)


def test_a_front_can_still_be_sent_to_a_worker():
    front = polar.RandomFront(polar.Samples([[[1, 4], [4, 1]]] * 2, designs="ab"), rules=[3, 9])
    front.slice([1, 1]).committed(1)
    assert pickle.loads(pickle.dumps(front)).slice([1, 1]).committed(1).designs == ["a"]
