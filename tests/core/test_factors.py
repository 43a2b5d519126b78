import numpy as np
import pandas as pd
import pytest

import polar
from polar import internal
from polar.problems import bulk_carrier, four_bar_truss

SETS = [[[1, 2, 3]], [[2, 1, np.nan]], [[3, 3, 1]]]
FACTORS = {"speed (knots)": [14, 16, 17.5], "sea": ["calm", None, "rough"]}


def lists(samples):
    return {name: column.tolist() for name, column in samples.factors.items()}


def test_factors_follow_their_samples():
    samples = polar.Samples(SETS, factors=FACTORS)
    assert lists(samples) == {"speed (knots)": [14, 17.5], "sea": ["calm", "rough"]}
    assert lists(samples.select(["f1", "f2"]))["sea"] == ["calm", "", "rough"]
    assert lists(polar.RandomFront(samples, rules={"f1": 2}).samples) == lists(samples)
    some = samples._records.with_samples(np.array([False, False, True]))
    assert lists(internal.from_records(some)) == {"speed (knots)": [17.5], "sea": ["rough"]}


def test_a_frame_gives_numbers_and_labels():
    frame = pd.DataFrame(
        {
            "count": pd.array([1, None, 3], "Int64"),
            "kind": pd.Categorical([1, 2, 1]),
            "wet": [True, False, True],
        }
    )
    np.testing.assert_equal(
        lists(polar.Samples(np.ones((3, 1, 2)), factors=frame)),
        {"count": [1, np.nan, 3], "kind": ["1", "2", "1"], "wet": ["True", "False", "True"]},
    )


@pytest.mark.parametrize(
    ("factors", "message"),
    [
        ([1, 2, 3], "must map names"),
        ({"a": [1, 2]}, '"a" has 2 values. Give one for each of the 3 samples'),
        ({"a": np.ones((3, 2))}, "flat list"),
        ({"a": [1, np.inf, 2]}, 'Sample 2: the factor "a" is infinite'),
    ],
)
def test_bad_factors_are_refused(factors, message):
    with pytest.raises(polar.InputError, match=message):
        polar.Samples(SETS, factors=factors)


def test_a_sample_is_worded_with_its_factors():
    samples = polar.Samples(SETS, factors=FACTORS)
    assert internal.sample_words(samples, 1) == "sample 3 (speed 17.5 knots, sea rough)"
    assert internal.sample_words(samples, 1, ["sea"]) == "sample 3 (sea rough)"
    assert internal.sample_words(samples, 0, most=1) == "sample 1 (speed 14 knots, and 1 more)"
    assert internal.sample_words(polar.Samples(SETS), 0) == "sample 1"
    assert "sample 1 (speed 14 knots, sea calm)" in samples._repr_html_()


def test_factors_change_the_digest_but_not_the_fingerprint():
    bare, full = polar.Samples(SETS)._records, polar.Samples(SETS, factors=FACTORS)._records
    assert bare.digest == bare.fingerprint == full.fingerprint != full.digest


def test_the_examples_factors_give_their_outcomes():
    ships, trusses = polar.example("bulk-carrier"), polar.example("four-bar-truss")
    hulls = [each[7] for each in ships.inputs.values()]
    scenario = [ships.factors[name][7] for name in ("speed (knots)", "block coefficient")]
    np.testing.assert_allclose(bulk_carrier.evaluate(*hulls, *scenario), ships.sets[7])
    bars = np.column_stack([each[7] for each in trusses.inputs.values()])
    errors = np.array([each[7] for each in trusses.factors.values()])
    np.testing.assert_allclose(four_bar_truss.evaluate(bars * (1 + errors / 100)), trusses.sets[7])
