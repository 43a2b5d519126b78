"""JSON, MATLAB's files, and Parquet with an index or partitions."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import polar
from polar.readers import parse
from tests.readers.looking import inputs, points, refusal

FRONT = [[1.5, 9], [4, 5], [8, 2]]
FRAME = pd.DataFrame(FRONT, columns=["cost", "mass"])


@pytest.mark.parametrize(
    "text",
    [
        *(
            FRAME.to_json(orient=it)
            for it in ("records", "columns", "index", "split", "table", "values")
        ),
        FRAME.to_json(orient="records", lines=True),
        json.dumps(FRAME.to_dict("list")),
        json.dumps({"seed": 1, "front": FRONT}),
        json.dumps({"F": FRONT, "X": [[1], [2], [3]]}),
        json.dumps({"solutions": [{"objectives": it, "variables": [1, 2]} for it in FRONT]}),
    ],
)
def test_json(read, text):
    assert points(read(text, "front.json")) == [FRONT]


def test_json_of_several_runs(read, write):
    runs = [FRONT, FRONT[:1]]
    assert points(read(json.dumps(runs), "a.json")) == runs
    assert points(read(json.dumps({"run1": runs[0], "run2": runs[1]}), "a.json")) == runs
    paths = [write(json.dumps(each), f"out/run{n}.json") for n, each in enumerate(runs)]
    assert points(polar.read(paths[0].parent)) == runs


def test_json_that_is_no_table(read):
    assert "not a table" in str(refusal(read, '{"lr": 0.1}', "a.json"))
    assert refusal(read, "[[1, 2],\n[3, 4", "a.json").line == 2


def mat(variables, **options):
    stream = io.BytesIO()
    savemat(stream, variables, **options)
    return stream.getvalue()


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize(
    "variables",
    [
        {"front": FRONT, "note": "text", "seed": 3},
        {"x": np.ones((3, 4), np.int16), "fval": FRONT, "population": np.ones((9, 4))},
        {"result": {"PopObj": FRONT, "time": 1.5}},
        {"cost": FRAME["cost"].to_numpy(), "mass": FRAME["mass"].to_numpy()},
    ],
)
def test_matlab(read, variables, compressed):
    assert points(read(mat(variables, do_compression=compressed), "a.mat")) == [FRONT]


def test_matlab_with_pages_or_unknown_matrices(read):
    assert points(read(mat({"runs": np.dstack([FRONT] * 4)}), "a.mat")) == [FRONT] * 4
    two = mat({"early": np.ones((3, 2)), "late": FRONT})
    assert refusal(read, two, "a.mat").choices[:2] == ("early", "late")
    assert points(read(two, "a.mat", sheet="late")) == [FRONT]


def test_a_damaged_matlab_file_gives_samples_or_a_message():
    whole = mat({"x": np.ones((3, 1)), "fval": FRONT})
    for at in range(124, len(whole), 2):
        preview = parse([("a.mat", whole[:at] + b"\x63" + whole[at + 1 :])]).preview()
        assert preview.samples or preview.error


def test_parquet_keeps_the_keys_of_a_concatenation(tmp_path):
    frame = pd.concat({"a": FRAME, "b": FRAME[:2]})
    frame.to_parquet(tmp_path / "a.parquet")
    samples = polar.read(tmp_path / "a.parquet")
    assert (samples.labels, points(samples)) == (("a", "b"), [FRONT, FRONT[:2]])
    assert samples.notes == polar.read(frame).notes


def test_parquet_in_partitions(tmp_path):
    for rows in (FRAME[:2], FRAME[2:]):
        runs = [rows.assign(method=m, run=n, x1=7) for m in ("a b", "c") for n in (1, 2)]
        pd.concat(runs).to_parquet(tmp_path / "out", partition_cols=["method", "run"], index=False)
    (tmp_path / "out" / "_SUCCESS").touch()
    samples = polar.read(tmp_path / "out")
    assert [sorted(each) for each in points(samples)] == [FRONT] * 4
    assert (list(samples.groups), list(inputs(samples))) == (["a b", "c"], ["x1"])
