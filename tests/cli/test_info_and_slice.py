import json

import pytest
from numpy.testing import assert_allclose

import polar
from polar.cli import main


@pytest.fixture
def runs(tmp_path):
    file = tmp_path / "runs.csv"
    file.write_text("run,cost (£),cargo\n1,0,10\n1,5,20\n1,9,0\n2,1,15\n", encoding="utf-8")
    return [str(file), "--maximise", "cargo"]


def printed(capsys, *arguments):
    assert main(arguments) == 0
    return capsys.readouterr().out


def test_info_gives_the_size_and_the_frame(capsys, runs):
    data = json.loads(printed(capsys, "info", *runs, "--json"))
    assert (data["samples"], data["points"], data["non_dominated"]) == (2, 4, 3)
    assert [list(each.values()) for each in data["objectives"]] == [
        ["cost", "£", "minimise", False, 0, 5, 6],
        ["cargo", "", "maximise", False, 10, 20, 8],
    ]
    lines = [line.split() for line in printed(capsys, "info", *runs, "--high=cost=10").splitlines()]
    assert ["cost", "(£)", "minimise", "linear", "0", "10", "12"] in lines


def test_slice_prints_a_row_for_each_front(capsys, runs):
    table = printed(capsys, "slice", *runs, "--weights=cost=0", "--quantiles=0,1", "--attained=1")
    assert [line.split()[-1] for line in table.splitlines()[:5]] == [
        "cargo",
        "17.5",
        "15",
        "20",
        "15",
    ]


def test_a_slice_over_axes_without_weight_says_so(capsys):
    command = "slice", "--example=bulk-carrier", "--axes=cost,cargo", "--resolution=2"
    assert "no weight" in printed(capsys, *command, "--weights=cost=0,cargo=0")
    assert "no weight" not in printed(capsys, *command, "--weights=cost=0")


def test_slice_as_json_matches_the_engine(capsys):
    flags = ["--weights", "1,2,3,4", "--axes", "cargo,cost", "--resolution", "7", "--json"]
    data = json.loads(printed(capsys, "slice", "--example", "bulk-carrier", *flags))
    front = polar.RandomFront(polar.example())
    section = front.slice([1, 2, 3, 4], ("cargo", "cost"), resolution=7)
    assert_allclose(data["directions"], section.directions)
    assert_allclose(data["mean"]["points"], section.mean().points)
    assert_allclose(data["quantiles"][2]["points"], section.quantile(0.9).points)


def test_the_reference_is_not_given_as_a_result(capsys, runs):
    data = json.loads(printed(capsys, "slice", *runs, "--reference", "0.5,0", "--json"))
    assert data["quantiles"][0]["points"] == [[None, None]]
    assert "reaches nothing" in data["notes"][-1]


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--weights=1", "--weights has 1 numbers for 2 objectives (cost, cargo)."),
        ("--weights=1,x", '--weights: "1,x" is not a list of numbers.'),
        ("--axes=cost,carg", 'No objective "carg". The objectives are: cost, cargo.'),
        ("--quantiles=90", "must be from 0 to 1"),
        ("--reference=cost=1,200", '"200" has no name'),
    ],
)
def test_bad_input_exits_with_2_and_a_message(capsys, runs, flag, message):
    assert main(["slice", *runs, flag]) == 2
    out, error = capsys.readouterr()
    assert not out
    assert message in error


def test_the_worst_case_is_taken_and_stated(capsys, runs):
    data = json.loads(printed(capsys, "slice", *runs, "--worst-case", "--quantiles=1", "--json"))
    assert_allclose(data["quantiles"][0]["points"], [[9, 0]], atol=1e-12)
    assert any(note.startswith("Worst case") for note in data["notes"])


def test_a_committed_slice_names_the_design_but_recommends_none_of_the_worst(capsys):
    flags = ["slice", "--example=bulk-carrier", "--rules=violation=0", "--committed=0.9"]
    assert json.loads(printed(capsys, *flags, "--json"))["committed"][0]["designs"] == [800]
    assert "At these weights, take 800." in printed(capsys, *flags)
    assert "At these weights" not in printed(capsys, *flags, "--worst-case")
