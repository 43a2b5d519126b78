"""Many files: folders, archives, and jMetal's pairs."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import polar
from tests.readers.looking import inputs, noted, points, refusal

JMETAL = {
    "nsga2/FUN10.csv": "5.0,6.0\n",
    "nsga2/FUN9.csv": "1.0,2.0\n3.0,4.0\n",
    "nsga2/VAR9.csv": "0.1,0.2\n0.3,0.4\n",
    "nsga2/VAR10.csv": "0.5,0.6\n",
    "nsga2/HV": "0.7\n0.8\n",
    "spea2/FUN9.csv": "7.0,8.0\n",
    "spea2/VAR9.csv": "0.7,0.8\n",
    "spea2/.DS_Store": "\1\2",
    "README.md": "# Results\n",
}


@pytest.mark.parametrize("packed", [False, True])
def test_a_folder_of_folders_is_groups_of_runs(write, tmp_path, packed):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as target:
        for name, content in JMETAL.items():
            write(content, f"study/{name}")
            target.writestr(name, content)
    samples = polar.read(write(archive.getvalue(), "study.zip") if packed else tmp_path / "study")
    assert points(samples) == [[[1, 2], [3, 4]], [[5, 6]], [[7, 8]]]
    assert samples.labels == ("nsga2/FUN9", "nsga2/FUN10", "spea2/FUN9")
    assert list(samples.groups) == ["nsga2", "spea2"]
    assert inputs(samples)["x2"] == [[0.2, 0.4], [0.6], [0.8]]
    assert noted(samples, '2 files passed over as not results: "README.md", "HV".')


def test_a_var_file_that_does_not_fit_is_left_out(write):
    samples = polar.read(write("1 2\n3 4\n", "FUN.0.tsv"), write("1 2 3\n", "VAR.0.tsv"))
    assert samples.inputs == {}
    assert noted(samples, "The file VAR.0.tsv is left out")


def test_jmetal_with_spaces_for_tabs(shared_data):
    path = shared_data / "results" / "jmetal_FUN.tsv"
    np.testing.assert_array_equal(polar.read(path).sets, [np.loadtxt(path)])


def test_files_as_pymoo_users_save_them(tmp_path):
    runs = np.random.default_rng(0).random((3, 4, 2))
    np.savetxt(tmp_path / "run1.txt", runs[0])
    np.savetxt(tmp_path / "run2.txt", runs[1], header="f1 f2", delimiter=",")
    pd.DataFrame(runs[2]).to_csv(tmp_path / "run3.csv", index=False)
    np.savetxt(tmp_path / "run4.txt", np.empty((0, 2)))
    np.savetxt(tmp_path / "run5.txt", np.empty((0, 2)), header="f1 f2")
    assert points(polar.read(tmp_path)) == [*runs.tolist(), [], []]


def test_the_order_given_is_kept_unless_it_is_a_shell_s(write, tmp_path):
    two, ten, one = (write("1 2\n", f"r{n}.txt") for n in (2, 10, 1))
    assert polar.read(two, ten, one).labels == ("r2", "r10", "r1")
    assert polar.read(one, ten, two).labels == ("r1", "r2", "r10")
    assert polar.read(tmp_path / "r1*").labels == ("r1", "r10")


def test_run_numbers_that_repeat_across_files(write):
    content = "run,a,b\n1,1,2\n2,3,4\n"
    first, second = write(content, "old.csv"), write(content, "new.csv")
    assert {name: len(each) for name, each in polar.read(first, second).groups.items()} == {
        "old": 2,
        "new": 2,
    }
    assert refusal(polar.read, first, second, group=()).choices == (("file", "run"), ("run",))
    assert len(polar.read(first, second, group=(), sample="run")) == 2
    later = write("b,RUN,a\n6,3,5\n", "later.csv")
    assert points(polar.read(first, later)) == [[[1, 2]], [[3, 4]], [[5, 6]]]


def test_an_empty_file_among_files_that_name_their_seed(write):
    paths = write("seed,a,b\n7,1,2\n", "x.csv"), write("seed,a,b\n", "y.csv")
    assert points(polar.read(*paths)) == [[[1, 2]], []]


def test_sets_of_different_files_are_never_merged(write):
    paths = write("1 2\n\n3 4\n", "x.dat"), write("5 6\n\n7 8\n", "y.dat")
    assert list(polar.read(*paths).groups) == ["x", "y"]
    assert len(polar.read(*paths, sample="set", group=())) == 4


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("1 2\n", "1 2 3\n", "y.csv has 3 columns, but"),
        ("a,b\n1,2\n", "a,c\n1,2\n", 'y.csv has no column "b"'),
        ("a,b (kg)\n1,2\n", "a,b (lb)\n1,2\n", 'different units: "kg", "lb"'),
        ("a,b\n1,2\n", "a,b\n1,2\n3,x\n", 'y.csv, line 3: "x"'),
    ],
)
def test_files_that_do_not_agree(write, first, second, message):
    assert message in str(refusal(polar.read, write(first, "x.csv"), write(second, "y.csv")))


def test_paths_that_hold_nothing(write, tmp_path):
    assert "no such file" in str(refusal(polar.read, tmp_path / "gone.csv"))
    assert "has no files" in str(refusal(polar.read, tmp_path))
    assert "nothing to read" in str(refusal(polar.read))
    assert "given twice" in str(refusal(polar.read, *[write("1 2\n")] * 2))


def test_a_folder_for_each_run(write, tmp_path):
    for name in ("x/seed1", "x/seed2", "y/seed1"):
        write("1 2\n", f"{name}/F.txt")
    assert {name: len(each) for name, each in polar.read(tmp_path).groups.items()} == {
        "x": 2,
        "y": 1,
    }
    assert polar.read(tmp_path / "x").groups == {}


def test_pymoo_s_other_arrays_are_inputs_and_constraints_not_runs(write, tmp_path):
    for n in (1, 2):
        write(f"{n} 5\n7 8\n", f"seed{n}_F.txt")
        write("0.1 0.2\n0.3 0.4\n", f"seed{n}_X.txt")
        write("-1\n2\n", f"seed{n}_G.txt")
    samples = polar.read(tmp_path)
    assert points(samples) == [[[1, 5]], [[2, 5]]]
    assert inputs(samples) == {"x1": [[0.1]] * 2, "x2": [[0.2]] * 2}


def test_runs_that_are_lettered_stay_runs(write):
    assert len(polar.read(*(write("1 2\n", f"{letter}.txt") for letter in "EFG"))) == 3


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("run.log", "started\nfinished ok\n"),
        ("slurm.err", ""),
        ("r1.pkl", b"\x80\x04abc"),
        ("summary.csv", "run,hv\n1,0.5\n"),
    ],
)
def test_logs_beside_results_are_not_runs(write, tmp_path, name, content):
    write("a,b\n1,2\n", "r1.csv")
    write(content, name)
    assert points(polar.read(tmp_path)) == [[[1, 2]]]
    assert noted(polar.read(tmp_path), f'passed over as not results: "{name}"')


def test_results_may_be_named_like_logs(write, tmp_path):
    write("1 2\n", "r1.out")
    write("", "r2.out")
    assert points(polar.read(tmp_path)) == [[[1, 2]], []]
    write("3 4\n", "r3.out")
    write("1 2 3\n", "weights.txt")
    assert "weights.txt has 3 columns" in str(refusal(polar.read, tmp_path))


@pytest.mark.parametrize(("heading", "gaps"), [("", "nan nan\n"), ("a b\n", "NA NA\nNA NA\n")])
def test_a_file_of_unknown_values_is_left_out_not_counted_as_empty(write, heading, gaps):
    samples = polar.read(write(heading + gaps, "r1.txt"), write(heading + "1 2\n", "r2.txt"))
    assert (samples.labels, points(samples)) == (("r2",), [[[1, 2]]])
