"""Arrays, Parquet, data frames and pymoo's results."""

import io
import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.problems.functional import FunctionalProblem

import polar
from tests.readers.looking import inputs, points, refusal

CUBE = np.arange(12.0).reshape(3, 2, 2)


def test_npy(tmp_path):
    padded = CUBE.copy()
    padded[0, 1] = padded[1] = np.nan
    for array, expected in ((CUBE, CUBE), (CUBE[0], CUBE[:1]), (padded, [CUBE[0, :1], CUBE[2]])):
        np.save(tmp_path / "a.npy", array)
        assert points(polar.read(tmp_path / "a.npy")) == [each.tolist() for each in expected]


def test_npz(tmp_path):
    path = tmp_path / "a.npz"
    np.savez_compressed(path, CUBE)
    assert points(polar.read(path)) == CUBE.tolist()
    np.savez(path, wet=CUBE[0], dry=CUBE[1, :1], none=np.empty((0, 2)))
    assert points(polar.read(path)) == [CUBE[0].tolist(), [[4, 5]], []]
    assert polar.read(path).labels == ("wet", "dry", "none")
    np.savez(path, X=CUBE[0], F=CUBE[1], G=[1, -1])
    assert points(polar.read(path)) == [[[6, 7]]]
    assert inputs(polar.read(path)) == {"x1": [[2]], "x2": [[3]]}


def test_nothing_is_unpickled(read, tmp_path):
    np.save(tmp_path / "a.npy", np.array([CUBE[0], None], dtype=object))
    assert "Python objects" in str(refusal(polar.read, tmp_path / "a.npy"))
    for name in ("a.pkl", "a.pt", "a.csv"):
        assert "numpy.save" in str(refusal(read, pickle.dumps(CUBE), name))


def test_platemo_is_told_how_to_export(read):
    assert "writematrix" in str(refusal(read, b"MATLAB 5.0 MAT-file", "NSGAII_DTLZ2_M3_1.mat"))


class Tensor:
    """Like PyTorch's, it becomes an array only once it is detached."""

    def detach(self):
        return self

    def cpu(self):
        return CUBE[:, None]


@pytest.mark.parametrize("source", [CUBE, CUBE.tolist(), list(CUBE), Tensor(), [Tensor()]])
def test_anything_like_an_array(source):
    samples = polar.read(source, names=["cost ($)", "cargo"], maximise="cargo")
    assert points(samples) == CUBE.tolist()
    assert (samples.units, samples.maximised) == ({"cost": "$"}, ("cargo",))


def test_the_points_of_an_array_can_be_designs():
    assert polar.read(CUBE, design="point").designs[2].tolist() == [1, 2]


def test_arrays_that_cannot_be_read():
    assert "Reshape it" in str(refusal(polar.read, np.ones(3)))
    assert "cannot read a dict" in str(refusal(polar.read, {"a": [1]}))
    assert "set 2, row 1: -inf" in str(refusal(polar.read, np.where(CUBE == 4, -np.inf, CUBE)))
    assert "at most 32 objectives" in str(refusal(polar.read, np.ones((2, 33))))


def test_frames_and_parquet(tmp_path):
    frame = pd.DataFrame(
        {
            "method": pd.Categorical(["x", "x", "x", "y"]),
            "seed": [2**62, 2**62 + 1, 2**62 + 1, 1],
            "a": pd.array([1, 3, None, 5], dtype="Int64"),
            "b": ["2.5", "4", "1", "6"],
            "feasible": [True, True, True, False],
        }
    )
    frame.to_parquet(tmp_path / "a.parquet")
    for source in (frame, frame.set_index("seed"), pa.table(frame), tmp_path / "a.parquet"):
        samples = polar.read(source)
        assert points(samples) == [[[1, 2.5]], [[3, 4]], []]
        assert list(samples.groups) == ["x", "y"]


def test_the_samples_do_not_share_the_caller_s_memory():
    array = CUBE[0].copy()
    samples = polar.read(array)
    array[:] = 0
    assert points(samples) == [CUBE[0].tolist()]


def test_pymoo_results():
    hopeless = FunctionalProblem(2, [sum, max], constr_ieq=[lambda x: 1.0], xl=0, xu=1)
    results = [
        minimize(problem, NSGA2(pop_size=10), ("n_gen", 2), seed=seed)
        for seed, problem in enumerate([get_problem("bnh"), get_problem("bnh"), hopeless])
    ]
    results.append(
        minimize(hopeless, NSGA2(10, return_least_infeasible=True), ("n_gen", 2), seed=0)
    )
    samples = polar.read(results)
    assert points(samples) == [results[0].F.tolist(), results[1].F.tolist(), [], []]
    np.testing.assert_array_equal(samples.inputs["x2"][1], results[1].X[:, 1])


def test_frames_joined_under_keys_stay_apart():
    frame = pd.DataFrame({"a": [1, 2], "b": [4, 3]})
    assert polar.read(pd.concat({"x": frame, "y": frame})).labels == ("x", "y")
    runs = frame.assign(run=[1, 2])
    assert list(polar.read(pd.concat({"x": runs, "y": runs})).groups) == ["x", "y"]


def test_other_containers():
    ragged = np.array([np.ones((1, 2)), np.zeros((2, 2))], dtype=object)
    assert points(polar.read(ragged)) == [[[1, 1]], [[0, 0]] * 2]
    assert points(polar.read([None, np.ones((1, 2))])) == [[], [[1, 1]]]
    assert points(polar.read(io.StringIO("a,b\n1,2\n"), io.BytesIO(b"a,b\n3,4\n"))) == [
        [[1, 2]],
        [[3, 4]],
    ]
