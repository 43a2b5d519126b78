"""EMA Workbench's results, and the tar archives that hold them."""

import io
import json
import tarfile
import zipfile

import numpy as np
import pandas as pd
import pytest

import polar
from polar.readers import parse
from polar.readers.load import limits
from tests.readers.looking import inputs, noted, points, refusal

EXPERIMENTS = pd.DataFrame(
    {
        "seed": [7, 3, 5] * 2,
        "soil": ["clay", "sand", "clay"] * 2,
        "x1": [0.25] * 6,
        "height": [2.5] * 3 + [0.5] * 3,
        "scenario": [40, 41, 42] * 2,
        "policy": ["dike"] * 3 + ["pump"] * 3,
        "model": "river",
    }
)
OUTCOMES = {"cost": np.array([20.0] * 3 + [10] * 3), "harm": np.array([1, 2.5, 3, 5.5, 7, 9])}
SETS = [[[20, 1], [10, 5.5]], [[20, 2.5], [10, 7]], [[20, 3], [10, 9]]]
LEVEL = np.array([1, 5, 0]) + np.arange(6.0)[:, None]


def as_csv(values, header=False):
    return pd.DataFrame(values).to_csv(index=False, header=header)


def new_files(**series):
    listed = [["ScalarOutcome", name, f"{name}.cls"] for name in OUTCOMES]
    listed += [["TimeSeriesOutcome", name, f"{name}.csv"] for name in series]
    return {
        "experiments.csv": as_csv(EXPERIMENTS, header=True),
        "metadata.json": json.dumps({"version": 0.1, "outcomes": listed}),
        **{f"{name}.cls": as_csv(values) for name, values in OUTCOMES.items()},
        **{f"{name}.csv": as_csv(values, header=True) for name, values in series.items()},
    }


def old_files():
    return {
        "experiments.csv": as_csv(EXPERIMENTS, header=True),
        "experiments metadata.csv": "seed,<i8\n",
        "outcomes metadata.csv": "cost,(6L,)\nharm,(6,)\nlevel,(6, 3)\nmap,(6, 2, 2)",
        **{f"{name}.csv": as_csv(it) for name, it in {**OUTCOMES, "level": LEVEL}.items()},
    }


def tar(files, mode="w:gz", links=()):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))
        for name, target in links:
            entry = tarfile.TarInfo(name)
            entry.type, entry.linkname = tarfile.SYMTYPE, target
            archive.addfile(entry)
    return buffer.getvalue()


def assert_is_the_study(samples):
    assert (samples.names, points(samples)) == (("cost", "harm"), SETS)
    assert {name: it.tolist() for name, it in samples.factors.items()} == {
        "seed": [7, 3, 5],
        "soil": ["clay", "sand", "clay"],
    }
    assert inputs(samples) == {"height": [[2.5, 0.5]] * 3}
    assert samples.designs[2].tolist() == ["dike", "pump"]


@pytest.mark.parametrize("files", [new_files(level=LEVEL), old_files()], ids=["new", "old"])
def test_an_archive_however_it_is_packed(read, write, files):
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        for name, text in files.items():
            archive.writestr(f"study/{name}", text)
    paths = [write(text, f"unpacked/{name}") for name, text in files.items()]
    for samples in (
        read(tar(files), "a.tar.gz"),
        read(tar({f"./{name}": text for name, text in files.items()}, "w"), "a.tar"),
        read(zipped.getvalue(), "a.zip"),
        polar.read(paths[0].parent),
        parse([(name, text.encode()) for name, text in files.items()]).preview().samples,
    ):
        assert_is_the_study(samples)
        assert noted(samples, '"level_last"') and noted(samples, 'one value left out: "x1"')


def test_the_pair_and_the_tables_made_of_it(write):
    outcomes = pd.DataFrame(OUTCOMES)
    apart = write(outcomes.to_csv(), "a.csv"), write(EXPERIMENTS.to_csv(), "b.csv")
    for sources in (
        [(EXPERIMENTS, OUTCOMES)],
        [EXPERIMENTS.astype({"policy": "category", "scenario": object}), OUTCOMES],
        [EXPERIMENTS, outcomes],
        apart,
        [write(EXPERIMENTS.join(outcomes).to_csv())],
        [(EXPERIMENTS[rows], outcomes[rows].to_dict("list")) for rows in (slice(3), slice(3, 6))],
    ):
        assert_is_the_study(polar.read(*sources))


def test_scenarios_are_found_by_their_factors():
    order = [0, 1, 2, 5, 3, 4]
    outcomes = {name: values[order] for name, values in OUTCOMES.items()}
    for table in (EXPERIMENTS.drop(columns="scenario"), EXPERIMENTS.assign(scenario=range(6))):
        assert_is_the_study(polar.read((table.iloc[order], outcomes)))


def test_scenarios_that_only_share_their_numbers_are_noted():
    samples = polar.read((EXPERIMENTS.assign(seed=range(6)), OUTCOMES))
    assert noted(samples, "may not have met the same scenarios") and "seed" not in samples.factors


def test_with_no_policy_every_setting_is_a_factor():
    table = EXPERIMENTS.assign(policy=None, scenario=range(6))
    samples = polar.read((table, OUTCOMES))
    assert list(samples.factors) == ["seed", "soil", "height"]
    assert len({each[0] for each in samples.designs}) == 1


def test_several_models_are_a_factor():
    table = pd.concat([EXPERIMENTS, EXPERIMENTS.assign(model="delta")])
    samples = polar.read((table, {name: np.tile(it, 2) for name, it in OUTCOMES.items()}))
    assert points(samples) == SETS * 2
    assert samples.factors["model"].tolist() == ["river"] * 3 + ["delta"] * 3


@pytest.mark.parametrize(("how", "first"), [("last", 0), ("mean", 2), ("min", 0), ("max", 5)])
def test_a_series_is_reduced(read, how, first):
    clock = np.tile([2000, 2001, 2002], (6, 1))
    archive = tar(new_files(level=LEVEL, TIME=clock))
    samples = read(archive, "a.tgz", reduce=how, maximise="level")
    assert samples.names == ("cost", "harm", "level")
    assert samples.sets[0][:, 2].tolist() == [first, first + 3]
    mixed = read(archive, "a.tgz", objectives=[f"level_{how}", "cost"])
    assert mixed.sets[0][:, 0].tolist() == [first, first + 3]


def test_only_series_is_a_question_and_a_gap_is_unknown():
    cut = np.where(LEVEL == 10, np.nan, LEVEL)
    pair = EXPERIMENTS, {"a": LEVEL, "b": cut, "map": np.ones((6, 2, 2))}
    assert refusal(polar.read, pair).option == "reduce"
    samples = polar.read(pair, reduce="max")
    assert noted(samples, "b: 1 missing") and noted(samples, 'not a number or a series: "map"')


def test_an_unknown_outcome_keeps_its_row(read):
    files = new_files() | {"harm.cls": as_csv([np.nan, 2.5, 3, 5.5, 7, np.nan])}
    assert points(read(tar(files), "a.tgz")) == [SETS[0][1:], SETS[1], SETS[2][:1]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"harm.cls": "1\n2\n"}, '"harm" has 2 rows, but there are 6 experiments'),
        ({"harm.cls": "1\n2\n3\nx\n5\n6\n"}, 'outcome "harm", row 4'),
        ({"harm.cls": None}, 'lacks the file "harm.cls"'),
        ({"metadata.json": '{"outcomes": [["a"'}, "list of outcomes"),
        ({"level.csv": as_csv(LEVEL[1:], header=True)}, '"level" has 5 rows'),
    ],
)
def test_a_broken_archive_is_refused(read, change, message):
    files = {name: text for name, text in (new_files(level=LEVEL) | change).items() if text}
    assert message in str(refusal(read, tar(files), "a.tar.gz"))


RUNS = {"a/FUN10.txt": "1 2\n", "a/FUN9.txt": "3 4\n", "a/._FUN9.txt": "x"}


def test_a_tar_is_a_folder_whose_links_stay_inside(read, write):
    assert points(read(tar(RUNS, "w:xz"), "a.tar.xz")) == [[[3, 4]], [[1, 2]]]
    assert len(read(tar(RUNS, links=[("a/FUN11.txt", "FUN9.txt")]), "a.tgz")) == 3
    outside = tar(RUNS, links=[("a/FUN11.txt", str(write("5 6\n", "outside.txt")))])
    assert "is a link" in str(refusal(read, outside, "a.tgz"))


def test_a_tar_that_breaks_off_is_refused(read):
    for end in (1024, 1100, 1538):
        assert "damaged or incomplete" in str(refusal(read, tar(RUNS, "w")[:end], "a.tar"))


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [("MOST_FILES", 1, "1 files"), ("MOST_BYTES", 999, "unpacked"), ("MOST_ROWS", 1, "1 rows")],
)
def test_a_tar_has_the_limits_of_a_zip(read, monkeypatch, limit, value, message):
    monkeypatch.setattr(limits, limit, value)
    for files in (RUNS, new_files()):
        assert message in str(refusal(read, tar(files | {"notes.md": " " * 1000}), "a.tgz"))
