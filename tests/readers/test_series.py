"""Groups that only the files' names tell apart."""

import numpy as np
import pytest

import polar


def saved(folder, names):
    for n, name in enumerate(names):
        path, points = folder / name, np.array([[1.5, 2.5], [2.5, 1.5]]) + n
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".npy":
            np.save(path, points)
        else:
            np.savetxt(path, points, delimiter=",")
    return folder


def spelled(pattern, groups):
    return [pattern.format(group, run) for group in groups for run in (1, 2, 10)]


@pytest.mark.parametrize(
    ("pattern", "groups"),
    [
        ("{}_seed{}.csv", ["nsga2", "nsga3"]),
        ("{}_{}.npy", ["nsga2", "nsga3"]),
        ("{}-{:02}.txt", ["moead", "nsga2"]),
        ("{}_s{}.csv", ["moead", "nsga2"]),
        ("dtlz2_{}_run_{}_front.csv", ["NSGA-II", "NSGA-III"]),
        ("{}_{}.csv", ["nsga2_100", "nsga3_100"]),
        ("{1}_{0}.csv", ["nsga2", "spea2"]),
        ("{}_seed={}.csv", ["rate0.1", "rate0.5"]),
        ("{}_seed{}.csv", ["pop_50", "pop_100"]),
        ("seed{1}/{0}.csv", ["nsga2", "nsga3"]),
        ("{0}/{0}_seed{1}.csv", ["nsga2", "nsga3"]),
    ],
)
def test_names_give_the_groups_and_their_runs_can_be_paired(tmp_path, pattern, groups):
    names = spelled(pattern, groups)
    samples = polar.read(saved(tmp_path, names))
    assert samples._size.startswith("6 runs")
    firsts = {label: sorted(each[0, 0] for each in it.sets) for label, it in samples.groups.items()}
    assert firsts == {groups[0]: [1.5, 2.5, 3.5], groups[1]: [4.5, 5.5, 6.5]}
    assert polar.compare(samples.groups, paired=True).chance(*groups, [1, 1]) == 1


@pytest.mark.parametrize(
    "names",
    [
        ["nsga2.csv", "nsga3.csv", "spea2.csv", "spea3.csv"],
        ["run_1.csv", "run_2.csv", "run_3.csv", "run_4.csv"],
        [f"front_2024-0{month}-0{day}.csv" for month in (1, 2) for day in (1, 2)],
        [f"front_20240{month}01_{time}.csv" for month in (1, 2) for time in (1200, 1300)],
        ["a_1.csv", "a_2.csv", "b_1.csv", "c_1.csv"],
    ],
)
def test_other_names_give_none(tmp_path, names):
    assert not polar.read(saved(tmp_path, names)).groups


def test_the_guess_is_noted_and_can_be_refused(tmp_path):
    saved(tmp_path, spelled("{}_seed{}.csv", "ab"))
    assert 'The files’ names give 2 groups: "a", "b".' in polar.read(tmp_path).notes
    assert not polar.read(tmp_path, group=()).groups


def test_algorithms_in_one_problems_folder_are_not_merged(tmp_path):
    saved(tmp_path, [*spelled("zdt/{}_{}.csv", "ab"), *spelled("wfg/{}_{}.csv", "ab")])
    assert [*polar.read(tmp_path).groups] == ["wfg / a", "wfg / b", "zdt / a", "zdt / b"]
