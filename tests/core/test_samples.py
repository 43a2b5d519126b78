import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import polar

ONE = [[[1, 2]]]


def test_samples_differ_in_size_and_may_be_empty():
    samples = polar.Samples([[[1, 2], [3, 4]], [], [[5, 6]]], maximise="f2", units={"f1": "kg"})
    assert len(samples) == 3
    assert [points.shape for points in samples.sets] == [(2, 2), (0, 2), (1, 2)]
    assert (samples.names, samples.maximised, samples.units) == (
        ("f1", "f2"),
        ("f2",),
        {"f1": "kg"},
    )
    assert samples.notes == ("1 empty sample counted as reaching nothing.",)


def test_the_values_are_copied_and_read_only():
    values = np.ones((2, 3, 2))
    samples = polar.Samples(values)
    values[:] = 5
    assert samples.sets[0].max() == 1
    with pytest.raises(ValueError, match="read-only"):
        samples.sets[0][0, 0] = 2


def test_a_label_and_its_inputs_stay_with_their_row():
    sets = [[[1, 2], [np.nan, 3], [4, 5]], [[1, np.inf], [2, 3], [4, 5]]]
    samples = polar.Samples(sets, designs="abc", inputs={"x": [10, 20, 30]})
    assert [each.tolist() for each in samples.designs] == [["a", "c"], ["b", "c"]]
    assert [each.tolist() for each in samples.inputs["x"]] == [[10, 30], [20, 30]]
    assert samples.notes == (
        "1 design with an infinitely bad value left out.",
        "1 design with a missing value left out (f1: 1 missing).",
    )


def test_select_reorders_and_brings_back_what_lacked_only_the_others():
    samples = polar.Samples([[[1, 2, 3], [4, np.nan, 6]], [[7, np.nan, 9]]], maximise="f3")
    assert len(samples) == 1
    chosen = samples.select(["f3", "f1"])
    assert [points.tolist() for points in chosen.sets] == [[[3, 1], [6, 4]], [[9, 7]]]
    assert chosen.maximised == ("f3",)


def test_tables_bring_their_names_and_masked_values_are_missing():
    assert polar.Samples([pd.DataFrame({"a": [1], "b": [2]})]).names == ("a", "b")
    masked = np.ma.array([[1, 2], [3, 4]], mask=[[0, 1], [0, 0]])
    assert_array_equal(polar.Samples([masked]).sets[0], [[3, 4]])


@pytest.mark.parametrize(
    ("sets", "options", "message"),
    [
        ([], {}, "no samples"),
        ("runs.csv", {}, "use polar.read"),
        ([[1, 2], [3, 4]], {}, r"Sample 1 has shape \(2,\).*wrap its points"),
        ([[[1, 2]], [[1, 2, 3]]], {}, "Sample 2 has 3 columns for 2 objectives"),
        ([[[1, 2], [3]]], {}, "sample 1 must be real numbers"),
        ([[[1, 2]], [[1j, 2]]], {}, "sample 2 must be real numbers"),
        ([[[1]]], {}, "2 to 32"),
        (np.ones((1, 1, 33)), {}, "2 to 32"),
        ([[[1, np.nan]]], {}, r"No row has a value for every objective \(f2: 1 missing\)"),
        ([[[1, -np.inf]]], {}, '"f2" is -inf, which is infinitely good'),
        ([[[1, 0]]], {"log": "f2"}, '"f2" is 0, but a log scale needs values above 0'),
        (ONE, {"names": ["a", "a"]}, '"a"'),
        (ONE, {"maximise": "f3"}, 'No objective "f3". The objectives are: f1, f2.'),
        (ONE, {"units": ["kg"]}, "units must map names to units"),
        (ONE, {"designs": "ab"}, "Sample 1 has 1 rows, but there are 2 designs"),
        ([[[1, 2], [3, 4]]], {"designs": "aa"}, "same label"),
        (ONE, {"designs": "a", "inputs": {"x": [1, 2]}}, 'The input "x" has 2 values'),
        ([pd.DataFrame(ONE[0], columns=list(c)) for c in ("ab", "ba")], {}, "different columns"),
    ],
)
def test_bad_input_is_explained(sets, options, message):
    with pytest.raises(polar.InputError, match=message):
        polar.Samples(sets, **options)
