"""A promise's outlook, against the same choice made again in plain loops."""

import numpy as np
import pytest

import polar
from polar.decide import outlook
from polar.decide.promise import promised


@pytest.mark.parametrize("total", [3, 40, 255, 256])
@pytest.mark.parametrize("share", [0.5, 0.9])
@pytest.mark.parametrize("tied", [False, True])
def test_it_is_the_share_that_each_resample_earns_on_the_samples_it_left_out(total, share, tied):
    rng = np.random.default_rng([total, tied])
    values = rng.normal(size=(total, 6, 3)) + rng.normal(0, 0.2, (6, 3))
    values = values.round() if tied else values
    samples = polar.Samples(values, designs=range(6), maximise=True)
    front = polar.RandomFront(samples, reference=[-9] * 3, rules={"f1": -2})
    promise = promised(front, np.array([2.0, 1, 1]), share)
    needed, direction = promise.commitment.needed, promise.commitment.directions[0]
    scaled = (values + 9) / np.ptp(front.bounds, axis=0)
    lengths = np.where(values[..., 0] >= -2, (scaled * (1 / direction)).min(axis=2), 0).T
    assert (np.count_nonzero(lengths, axis=1) >= min(needed, total - 1)).all()

    shares, counts = [], outlook._resamples(total)
    for drawn, jitter in zip(counts, outlook._jitter(len(counts), 6), strict=True):
        reach = np.sort(lengths.repeat(drawn, axis=1), axis=1)[:, -needed]
        design = np.lexsort((jitter, reach))[-1]
        own, usable = values[:, design], lengths[design] > 0
        counted = (drawn > 0) & usable & (lengths[design] >= reach[design])
        met = usable & (own >= own[counted].min(axis=0, initial=np.inf)).all(axis=1)
        shares += [met[drawn == 0].mean()] if (drawn == 0).any() else []
    assert promise.outlook.estimate == pytest.approx(min(np.mean(shares), promise.chance.value))


def test_a_design_that_never_missed_is_not_called_certain():
    samples = polar.Samples(np.random.default_rng(0).random((9, 3, 2)), designs=range(3))
    assert (
        polar.recommend(polar.RandomFront(samples), [2, 2], score="chance").outlook.estimate == 0.9
    )
