"""Designs under scenarios, in ordinary tables."""

import numpy as np
import pandas as pd
import pytest

import polar
from polar.readers import pipeline
from tests.readers.looking import inputs, noted, points, refusal

STUDY = pd.DataFrame(
    {
        "scenario": ["dry", "mid", "wet"] * 2,
        "policy": ["dike"] * 3 + ["pump"] * 3,
        "rain (mm)": [410, 620, 930] * 2,
        "season": ["summer", "summer", "winter"] * 2,
        "cost": [20.5, 21, 22, 10, 12.5, 15],
        "damage": [1, 2.5, 3, 5.5, 7, 9],
    }
)
SETS = [[[20.5, 1], [10, 5.5]], [[21, 2.5], [12.5, 7]], [[22, 3], [15, 9]]]
BARE = STUDY.drop(columns=["rain (mm)", "season"])
WIDE = (
    "plan,cost_dry ($),cost_mid ($),cost_wet ($),damage_wet,damage_mid,damage_dry\n"
    "dike,20.5,21,22,3,2.5,1\npump,10,12.5,15,9,7,5.5\n"
)


def factors(samples):
    return {name: column.tolist() for name, column in samples.factors.items()}


def designs(samples):
    return [each.tolist() for each in samples.designs]


@pytest.mark.parametrize("seed", range(3))
def test_what_is_fixed_within_each_scenario_is_a_factor(seed):
    samples = polar.read(STUDY.sample(frac=1, random_state=seed))
    assert samples.names == ("cost", "damage")
    found = zip(samples.labels, *factors(samples).values(), strict=True)
    assert sorted(found) == [("dry", 410, "summer"), ("mid", 620, "summer"), ("wet", 930, "winter")]
    assert noted(samples, 'taken as factors, fixed within each sample: "rain", "season"')


def test_an_objective_is_not_taken_for_a_factor():
    assert polar.read(STUDY.drop(columns="cost")).names == ("rain", "damage")
    assert "rain" in polar.read(STUDY, maximise="rain").names
    assert "rain" in polar.read(STUDY, factors=()).names
    runs = STUDY.drop(columns="policy").rename(columns={"scenario": "run"})
    assert not polar.read(runs).factors


def test_a_factor_may_be_written_once_but_may_not_vary():
    once = STUDY.assign(wind=[3, None, 5, None, 4, None])
    assert factors(polar.read(once, factors="wind")) == {"wind": [3, 4, 5]}
    error = refusal(polar.read, STUDY, factors="cost", objectives=["rain", "damage"])
    assert 'row 4: column "cost" has 10.0, but an earlier row of the same sample (dry)' in str(
        error
    )


def test_an_empty_cell_does_not_make_a_factor_an_objective():
    table = STUDY.assign(wind=[None, 4.5, 5, 3, 4.5, 5], rare=[1.5, None, None, None, 2, None])
    samples = polar.read(table, ignore="rare")
    assert factors(samples)["wind"] == [3, 4.5, 5]
    assert "rare" not in polar.read(table, objectives=["cost", "damage"]).factors


def test_a_long_table_is_not_refused_for_its_many_factors(write, monkeypatch):
    monkeypatch.setattr(pipeline, "_LONG", 0)
    monkeypatch.setattr(pipeline, "_START", 900)
    many = STUDY.assign(**{f"u{n}": [n + 0.5, 1.5, 2] * 2 for n in range(40)})
    assert len(polar.read(write(many.to_csv(index=False))).factors) == 42


def test_what_is_fixed_for_each_design_is_an_input_only_if_its_name_says_so():
    samples = polar.read(BARE.assign(height=[2.5] * 3 + [0.5] * 3, lever_1=[1.5] * 3 + [7] * 3))
    assert (samples.names, list(samples.inputs)) == (("cost", "damage", "height"), ["lever_1"])
    assert noted(samples, 'A design has the same "height" in every sample')


def test_equal_factors_are_one_scenario():
    samples = polar.read(STUDY.drop(columns="scenario"), factors=["rain", "season"])
    assert points(samples) == SETS
    alone = polar.read(STUDY[:3].drop(columns=["scenario", "policy"]), factors="rain")
    assert (factors(alone), designs(alone)) == ({"rain (mm)": [410, 620, 930]}, [[1]] * 3)


def test_rows_with_equal_inputs_are_one_design(read):
    text = (
        "heat,mix,loss,time\n0.5,1,1,5\n0.7,1,4,4\n0.50,1,9,5\n0.7,1,4.5,4\n.5,1.0,8,5\n0.7,1,4,3\n"
    )
    samples = read(text, design=["heat", "mix"])
    assert designs(samples) == [["0.5 / 1", "0.7 / 1"]] * 3
    assert inputs(samples)["heat"] == [[0.5, 0.7]] * 3
    ranking = polar.recommend(polar.RandomFront(samples), [5, 6], score="chance")
    assert list(ranking.designs) == ["0.7 / 1", "0.5 / 1"]
    np.testing.assert_allclose(ranking.probability, [1, 1 / 3])
    assert noted(read(f"{text}0.7,1,4,3\n", design=["heat", "mix"]), "from 3 to 4 repeats")


def test_a_problem_beside_an_algorithm_is_the_instance():
    rows = [(a, p, run, run + 0.5, 2.5) for a in "AB" for p in ("zdt", "wfg") for run in (1, 2)]
    table = pd.DataFrame(rows, columns=["algorithm", "problem", "run", "f1", "f2"])
    for options in ({}, {"group": "algorithm"}, {"instance": "problem", "sample": "run"}):
        samples = polar.read(table, **options)
        assert (len(samples), list(samples.groups)) == (8, ["A", "B"])
        assert samples.groups["B"]._records.sample_instances == ("zdt", "zdt", "wfg", "wfg")
    assert len(polar.read(table, instance=()).groups) == 4
    alone = polar.read(table[:4])
    assert (list(alone.groups), alone._records.sample_instances) == (["zdt", "wfg"], None)


@pytest.mark.parametrize("columns", [["cost", "damage"], ["scenario", "cost", "damage"]])
def test_a_file_for_each_design(write, columns):
    paths = [
        write(part[columns].to_csv(index=False), f"policy_{name}.csv")
        for name, part in STUDY.groupby("policy")
    ]
    assert refusal(polar.read, *paths).choices == ("file", ())
    samples = polar.read(*paths, design="file")
    assert (points(samples), designs(samples)[0]) == (SETS, ["policy_dike", "policy_pump"])
    assert polar.read(*paths, design=()).designs is None


def test_files_of_different_lengths_are_not_matched_by_row(write):
    paths = write("1 2\n3 4\n5 6\n", "a.txt"), write("1 2\n3 4\n", "b.txt")
    assert '"a" has 3 rows, but "b" has 2' in str(refusal(polar.read, *paths, design="file"))


def test_files_that_name_their_policies_are_pieces_of_one_study(write):
    paths = [write(it.to_csv(index=False), f"{name}.csv") for name, it in STUDY.groupby("policy")]
    assert points(polar.read(*paths)) == SETS


def test_a_wide_table_is_asked_about(read):
    assert refusal(read, WIDE).choices == ("suffix", ())
    samples = read(WIDE, sample="suffix")
    assert (points(samples), samples.labels) == (SETS, ("dry", "mid", "wet"))
    assert (samples.units, designs(samples)[0]) == ({"cost": "$"}, ["dike", "pump"])
    assert len(read(WIDE, sample=()).names) == 6
    assert "differ in their units" in str(refusal(read, WIDE.replace("$", "£", 1), sample="suffix"))


@pytest.mark.parametrize(
    ("heading", "side", "labels"),
    [
        ("total cost (dry),total cost (wet),risk (dry),risk (wet)", "suffix", ("dry", "wet")),
        ("dry_net_cost,wet_net_cost,dry_risk,wet_risk", "prefix", ("dry", "wet")),
        ("a_b_rcp4.5,a_b_rcp8.5,c_rcp4.5,c_rcp8.5", "suffix", ("rcp4.5", "rcp8.5")),
        ("a_scenario_1,a_scenario_2,c_scenario_1,c_scenario_2", "suffix", None),
    ],
)
def test_the_ways_to_write_a_wide_heading(read, heading, side, labels):
    text = f"{heading}\n1.5,2,3,4\n5,6,7,8\n"
    samples = read(text, sample=side)
    assert points(samples) == [[[1.5, 3], [5, 7]], [[2, 4], [6, 8]]]
    assert samples.labels == (labels or ("scenario_1", "scenario_2"))
    assert refusal(read, text).choices[0] == side


def test_headings_may_name_designs(read):
    text = "scenario,cost_A,cost_B,risk_A,risk_B\ndry,1,2,3,4\nwet,5,6,7,8\n"
    assert noted(read(text), "may be designs")
    samples = read(text, design="suffix")
    assert (points(samples)[1], designs(samples)[1]) == ([[5, 7], [6, 8]], ["A", "B"])


def test_statistics_in_headings_are_no_scenarios(read):
    samples = read("a_mean,a_std,a_max,b_mean,b_std,b_max\n1,2,3,4,5,6\n2,1,3,4,5,6\n")
    assert len(samples.names) == 6 and not noted(samples, "suffix")


def test_a_row_for_each_outcome(read):
    long = STUDY.melt(list(STUDY)[:4], var_name="metric")
    long["unit"] = long["metric"].map({"cost": "£"})
    samples = read(long.to_csv())
    assert (points(samples), samples.units) == (SETS, {"cost": "£"})
    assert list(samples.factors) == ["rain (mm)", "season"]
    assert noted(polar.read(long[:-1]), "damage: 1 missing")
    twice = pd.concat([BARE.melt(["scenario", "policy"])] * 2)
    assert 'row 13 gives "cost" a second time' in str(refusal(polar.read, twice))


def test_a_value_beside_another_objective_stays_a_column(read):
    text = "metric,value,time\ncosine,0.5,1.5\neuclid,0.7,2.5\ncosine,0.6,3.5\neuclid,0.1,0.5\n"
    assert read(text).names == ("value", "time")


def test_inputs_and_outputs_are_joined_row_by_row(write):
    tried = write("id,width,depth\n1,0.5,2\n2,0.7,3\n", "inputs.csv")
    samples = polar.read(write("id,cost,mass\n1,3,4\n2,5,1\n", "a_outputs.csv"), tried)
    assert (points(samples), inputs(samples)["depth"]) == ([[[3, 4], [5, 1]]], [[2, 3]])
    for text, message in (
        ("id,cost,mass\n2,5,1\n1,3,4\n", 'differ in column "id"'),
        ("cost,mass\n3,4\n", "has 2 rows, but"),
        ("cost,mass\n3,4\n5,x\n", "outputs.csv, line 3"),
    ):
        assert message in str(refusal(polar.read, tried, write(text, "outputs.csv")))


def test_two_runs_with_other_headings_are_not_joined(write):
    paths = write("cost,mass\n3,4\n", "a.csv"), write("price,weight\n3,4\n", "b.csv")
    assert "has no column" in str(refusal(polar.read, *paths))


def test_the_last_known_value_of_each_sample(read):
    text = "run,a,b\n1,1,2\n2,5,\n1,3,\n3,4,4\n"
    assert points(read(text, reduce="last")) == [[[3, 2]], [[4, 4]]]
