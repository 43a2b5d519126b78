"""What is guessed, what is asked, and what the options override."""

import moocore
import numpy as np
import pytest

import polar
from tests.readers.looking import inputs, noted, points, refusal


def sizes(samples):
    return {label: len(group) for label, group in samples.groups.items()}


def test_runs_that_repeat_across_algorithms_stay_apart():
    samples = polar.read(moocore.get_dataset_path("tpls50x20_1_MWT.csv"))
    assert samples.names == ("Makespan", "WeightedTardiness")
    assert list(sizes(samples).values()) == [15] * 7
    assert samples.labels[0] == "1to2 / 1"


def test_every_guess_is_noted(read):
    assert read(
        "Run ID,design,generation,x1,cost,mass,who\n1,A,9,0.5,1,2,me\n2,A,9,0.5,3,4,me\n"
    ).notes == (
        'Each "Run ID" is taken as a sample: 2 runs.',
        'Each "design" is taken as a design: 1 design.',
        '2 columns taken as objectives: "cost", "mass".',
        'Lower is taken to be better for every objective. Where higher is, use "maximise".',
        '1 column kept as an input: "x1".',
        '2 columns not used: "generation", "who".',
    )


def test_two_sample_columns_are_asked_about_unless_they_agree(read):
    assert read("run,seed,a,b\n1,71,1,2\n2,13,3,4\n").labels == ("1", "2")
    crossed = "scenario,seed,a,b\nwet,1,1,2\nwet,2,3,4\ndry,1,5,6\n"
    assert refusal(read, crossed).choices == ("scenario", "seed", ("scenario", "seed"))
    assert read(crossed, sample=["scenario", "seed"]).labels == ("wet / 1", "wet / 2", "dry / 1")


def test_an_unknown_label_that_splits_the_runs_is_asked_about(read):
    content = "recipe,run,a,b\nold,1,1,2\nold,2,3,4\nnew,1,5,6\nnew,2,7,8\n"
    assert refusal(read, content).option == "group"
    assert sizes(read(content, group="recipe")) == {"old": 2, "new": 2}
    assert inputs(read(content, inputs="recipe")) == {"recipe": [["old", "new"]] * 2}


def test_an_unknown_counter_is_not_taken_for_an_objective(read):
    content = "Lauf,a,b\n" + "".join(f"{n // 2 + 1},{n * 1.5},{9.5 - n}\n" for n in range(6))
    assert refusal(read, content).choices == ("Lauf",)
    assert len(read(content, sample="Lauf")) == 3


def test_trial_names_a_sample_only_where_it_repeats(read):
    assert len(read("trial,a,b\n1,1,2\n1,2,1\n2,3,4\n")) == 2
    assert points(read("trial,a,b\n1,1,2\n2,2,1\n")) == [[[1, 2], [2, 1]]]


def test_labels_keep_their_spelling(read):
    assert read("run,a,b\n1.1,1,2\n1.10,3,4\n007,5,6\nNA,7,8\n", sample="run").labels == (
        ("1.1", "1.10", "007", "NA")
    )


def test_designs_and_inputs_stay_with_their_rows(read):
    content = "scenario,design,width,a,b\ns1,7,0.5,1,2\ns2,8,0.75,3,4\ns1,8,0.75,,6\ns2,7,0.5,7,8\n"
    samples = read(content, objectives=["b", "a"])
    assert points(samples) == [[[2, 1]], [[4, 3], [8, 7]]]
    assert [each.tolist() for each in samples.designs] == [[7], [8, 7]]
    assert inputs(samples) == {"width": [[0.5], [0.75, 0.5]]}
    error = refusal(read, content + "s2,7,0.5,1,1\n", design="design")
    assert 'line 6 repeats the design "7"' in str(error)


def test_repeated_designs_with_no_sample_are_asked_about(read):
    content = "design,weather,a,b\nA,wet,1.5,2.5\nA,dry,3,4.5\nB,wet,5,6.5\nB,dry,7,8.5\n"
    assert refusal(read, content).choices == ("weather", ())


@pytest.mark.parametrize(
    ("column", "good", "bad"),
    [
        ("feasible", "TRUE", "FALSE"),
        ("is_feasible", "1", "0"),
        ("infeasible", "no", "yes"),
        ("g1", "-1", "0.5"),
        ("Constr1", "0", "-0.5"),
        ("status", "ok", "infeasible"),
    ],
)
def test_an_infeasible_row_attains_nothing_but_its_sample_counts(read, column, good, bad):
    content = f"run,a,b,{column}\n1,1,2,{good}\n2,0,0,{bad}\n"
    assert points(read(content)) == [[[1, 2]], []]
    assert noted(read(content), "1 infeasible point left out")
    assert points(read(content, ignore=column)) == [[[1, 2]], [[0, 0]]]


def test_unknown_is_not_bad(read):
    samples = read(
        "run,a,b,state\n1,1,2,done\n2,,2,done\n3,error,,FAILED\n4,0,0,running\n5,3,4,\n6,5,6,ok\n"
    )
    assert (samples.labels, points(samples)) == (
        ("1", "3", "5", "6"),
        [[[1, 2]], [], [[3, 4]], [[5, 6]]],
    )
    assert noted(samples, "1 FAILED, 1 running")
    assert noted(samples, "1 point with an unknown constraint or state kept")
    assert 'line 3: "odd"' in str(refusal(read, "a,b,state\n1,2,FAIL\n3,4,odd\n"))


def test_directions_and_units(read):
    content = "time (min),cargo (t) (maximise),mass (kg),mass (lb)\n1,2,3,4\n"
    samples = read(content)
    assert samples.names == ("time", "cargo", "mass (kg)", "mass (lb)")
    assert (samples.maximised, samples.units) == (("cargo",), {"time": "min", "cargo": "t"})
    assert read(content, minimise="cargo").maximised == ()
    assert read(content, maximise=True, minimise="time").maximised == samples.names[1:]
    assert read(content, units={"time": "s"}).units["time"] == "s"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"objectives": ["a", "z"]},
            'No column "z" for the "objectives" option. The columns are: "run"',
        ),
        (
            {"maximise": "run"},
            'No objective "run" for the "maximise" option. The objectives are: a, b',
        ),
        ({"maximise": "a", "minimise": "a"}, "in both"),
        ({"objectives": ["a", "b"], "sample": "a"}, "in both"),
        ({"objectives": ["a", "A"]}, "named twice"),
        ({"objectives": ["a", "file"]}, "only labels the rows"),
        ({"names": ["x"]}, "Give one for each"),
        ({"reduce": "sum"}, '"reduce" must be "max" or'),
        ({"sample": 3}, "must be a name or a list of names"),
        ({"header": -1}, '"header" must be'),
        ({"units": "kg"}, '"units" must map'),
        ({"sheet": "one"}, 'No sheet "one"'),
    ],
)
def test_wrong_options(read, options, message):
    assert message in str(refusal(read, "run,a,b\n1,2,3\n", **options))


def test_one_front_with_inputs_and_units(shared_data):
    path = shared_data / "results" / "water_portfolios.csv"
    samples = polar.read(path, objectives=polar.read(path).names[8:])
    expected = np.loadtxt(path, delimiter=",", skiprows=1)
    np.testing.assert_array_equal(samples.sets, [expected[:, 8:]])
    np.testing.assert_array_equal([each[0] for each in samples.inputs.values()], expected[:, :8].T)
    assert (samples.units["cost"], samples.units["leases"]) == ("$", "#")


def test_without_groups_the_runs_of_different_algorithms_still_stay_apart(read):
    samples = read("algorithm,run,a,b\nx,1,1,2\ny,1,3,4\n", group=())
    assert (samples.labels, samples.groups) == (("x / 1", "y / 1"), {})


def test_a_would_be_constraint_that_no_row_meets_is_asked_about(read):
    content = "cv,cost\n0.9,2\n0.8,1\n"
    assert refusal(read, content).choices == ((),)  # As a constraint, it would leave one objective.
    assert refusal(read, "cv,cost,mass\n0.9,2,1\n0.8,1,2\n").choices == (("cv",), ())
    assert read(content, constraints=()).names == ("cv", "cost")


def test_a_trait_of_the_points_is_no_reason_to_ask(read):
    samples = read("material,a,b\nsteel,1,2\nsteel,2,3\nsteel,2,4\noak,3,1\n")
    assert inputs(samples) == {"material": [["steel", "steel", "steel", "oak"]]}
    assert noted(samples, 'If they are samples, name it in the "sample" option')
    for yes, no in (("True", "False"), ("1", "0")):
        samples = read(f"run,a,b,is_pareto\n1,1,2,{yes}\n1,2,1,{yes}\n1,3,3,{no}\n1,4,4,{no}\n")
        assert (samples.names, len(samples)) == (("a", "b"), 1)


@pytest.mark.parametrize(
    ("name", "labels"),
    [("case", ["S1", "S1", "S1", "S2"]), ("weather_id", "1122"), ("sea", "aabbcc")],
)
def test_blocks_that_look_planned_are_asked_about(read, name, labels):
    content = f"{name},a,b\n" + "".join(f"{label},1.5,2.5\n" for label in labels)
    assert refusal(read, content).choices == ((name,), ())


def test_a_label_that_each_scenario_has_once_is_the_design(read):
    samples = read("ship,scenario,a,b\nAda,1,1,2\nAda,2,3,4\nBea,1,5,6\nBea,2,7,8\n")
    assert [each.tolist() for each in samples.designs] == [["Ada", "Bea"]] * 2


def test_numbered_objectives_leave_the_other_columns_as_inputs(read):
    samples = read("width,obj1,obj2,elapsed\n1,2,3,4.5\n")
    assert (samples.names, list(samples.inputs)) == (("obj1", "obj2"), ["width", "elapsed"])
    assert len(read("precision,recall,f1\n0.1,0.2,0.3\n").names) == 3


def test_an_objective_may_count_up(read):
    rows = [[n, n * 1.5, 9.5 - n] for n in range(8)]
    assert points(polar.read(np.array(rows))) == [rows]
    content = "n_trucks,a,b\n" + "".join("{},{},{}\n".format(*row) for row in rows)
    assert points(read(content)) == [rows]
    assert refusal(polar.read, moocore.get_dataset("ran.10pts.9d.10")).choices == ("f10",)


def test_scenarios_may_be_named_by_fractions(read):
    samples = read("scenario,cost,draw\n2.6,1,2.5\n2.6,2,1.5\n8.5,3,3.5\n")
    assert (samples.labels, samples.names) == (("2.6", "8.5"), ("cost", "draw"))


def test_too_few_objectives_names_the_cell_that_is_not_a_number(read):
    with pytest.raises(polar.InputError, match='"0:01:30" in column "taken" is not a plain number'):
        read("run,taken,error\n1,0:01:30,2\n2,0:02:10,1\n")


def test_a_picture_is_refused_as_one(read):
    with pytest.raises(polar.InputError, match="front is a picture or a PDF"):
        read(b"\x89PNG\r\n\x1a\n" + bytes(200), "front")
