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
        ("{0}/seed{1}/front_seed{1}.csv", ["nsga2", "nsga3"]),
        ("{0}_run{1}_seed10{1}.csv", ["nsga2", "nsga3"]),
        ("{0}_seed{1}_20240101_12{1:02}00.csv", ["nsga2", "nsga3"]),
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
        [f"run_{run}.csv" for run in range(1, 31)] + ["reference.csv"],
        [f"{year}_0{month}.csv" for year in (2019, 2020) for month in (1, 2)] + ["baseline.csv"],
        [f"{size}_{run}.csv" for size in (50, 100) for run in (1, 2)] + ["baseline.csv"],
        [f"{year}_Q{quarter}.csv" for year in (2019, 2020) for quarter in (1, 2)],
        [f"{month}_{year}.csv" for year in (2019, 2020) for month in ("Jan", "Feb")],
        [f"run{run}_2024-01-0{1 + run // 2}.csv" for run in range(4)],
    ],
)
def test_other_names_give_none(tmp_path, names):
    assert not polar.read(saved(tmp_path, names)).groups


@pytest.mark.parametrize(
    ("pattern", "values", "groups"),
    [
        ("{0}_seed{1}{2}_2024-01-0{1}.csv", [1, 2], "a b"),
        ("{0}_2024-0{1}-0{2}.csv", [1, 2], "a b"),
        ("{0}_{1}_{2}.csv", [50, 100, 200], "a_50 a_100 a_200 b_50 b_100 b_200"),
        ("{0}_{2}_{1}.csv", [0.1, 0.5, 1.5], "a_0.1 a_0.5 a_1.5 b_0.1 b_0.5 b_1.5"),
        ("{0}_{1}_0{2}.csv", [1000, 2000], "a_1000 a_2000 b_1000 b_2000"),
        ("{1}/seed{2}/{0}.csv", ["wfg", "zdt"], "wfg/a wfg/b zdt/a zdt/b"),
    ],
)
def test_settings_part_groups_but_dates_and_runs_do_not(tmp_path, pattern, values, groups):
    names = [
        pattern.format(name, value, run) for name in "ab" for value in values for run in (1, 2)
    ]
    found = polar.read(saved(tmp_path, names)).groups
    sizes = {label.replace(" ", ""): len(each) for label, each in found.items()}
    assert sizes == dict.fromkeys(groups.split(), len(names) // len(groups.split()))


def test_an_odd_file_joins_no_group(tmp_path):
    found = polar.read(saved(tmp_path, [*spelled("{}_{}.csv", "ab"), "true_front.csv"])).groups
    assert {label: len(each) for label, each in found.items()} == {"a": 3, "b": 3, "true_front": 1}


def test_the_guess_is_noted_and_can_be_refused(tmp_path):
    saved(tmp_path, spelled("{}_seed{}.csv", "ab"))
    assert 'The files’ names give 2 groups: "a", "b".' in polar.read(tmp_path).notes
    assert not polar.read(tmp_path, group=()).groups


def test_algorithms_in_one_problems_folder_are_not_merged(tmp_path):
    saved(tmp_path, [*spelled("zdt/{}_{}.csv", "ab"), *spelled("wfg/{}_{}.csv", "ab")])
    samples = polar.read(tmp_path)
    assert [*samples.groups] == ["wfg / a", "wfg / b", "zdt / a", "zdt / b"]
    assert any(note.startswith("The files’ names give 4 groups") for note in samples.notes)
