import io

import pandas as pd
import pytest

CROSSED = "scenario,seed,a,b\nwet,1,1,2\nwet,2,3,4\ndry,1,5,6\n"
BLOCKS = "recipe,run,a,b\nold,1,1,2\nold,2,3,4\nnew,1,5,6\nnew,2,7,8\n"
COUNTER = "Lauf,a,b\n" + "".join(f"{n // 2 + 1},{n * 1.5},{9.5 - n}\n" for n in range(6))
ROW_NUMBERS = "Zeile,a,b\n" + "".join(f"{n + 1},{n * 1.5},{9.5 - n}\n" for n in range(6))
DESIGNS = "design,weather,a,b\nA,wet,1.5,2.5\nA,dry,3,4.5\nB,wet,5,6.5\nB,dry,7,8.5\n"
DATES = "Date,a,b\n01/02/2024,1,2\n01/02/2024,2,1\n01/03/2024,3,4\n02/03/2024,3,4\n"
WIDE = ",".join(f"m{n}" for n in range(40)) + "\n" + ",".join(["1.5"] * 40) + "\n"


def workbook(**sheets):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer) as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False)
    return {"book.xlsx": buffer.getvalue()}


BOOK = workbook(old={"a": [1.5, 2], "b": [2.5, 1]}, new={"c": [1.5], "d": [2.5], "e": [3.5]})


def two(first, second):
    return {"1.csv": f"{first}\n1.5,2.5\n", "2.csv": f"{second}\n2.5,1.5\n"}


def answer(user, form, label):
    answers = {each["label"]: each["edit"] for each in form["question"]["answers"]}
    return user.edit(**answers[label])


def roles(form, role):
    return [each["name"] for each in form["columns"] if each["role"] == role]


@pytest.mark.parametrize(
    ("files", "label", "loaded"),
    [
        (CROSSED, 'Each "scenario" is a sample', "2 scenarios, 3 points"),
        (CROSSED, 'Each combination of "scenario" and "seed" is a sample', "3 runs"),
        (BLOCKS, 'Each "recipe" is a group', "2 groups, 4 runs"),
        (BLOCKS, "No column names the group", "2 runs"),
        (COUNTER, 'Each "Lauf" is a sample', "3 samples"),
        (COUNTER, "Keep these objectives", "1 sample, 6 points, 3 objectives"),
        (ROW_NUMBERS, 'Objectives: "a", "b"', "1 sample, 6 points, 2 objectives"),
        (DESIGNS, 'Each "weather" is a sample', "2 samples"),
        ("a,b\n1,2\n2,1\na,b\n3,4\n4,3\n", "Each stretch of rows is a sample", "2 runs"),
        ("cv,cost\n0.9,2\n0.8,1\n", "Constraints: none", "1 sample, 2 points"),
        ("a;b\n1,234;2,345\n", "Comma, as in 1.234,5", "1 sample, 1 point"),
        (DATES, "Day first, as in 31/01", "3 days"),
        ("0,1\n3,4\n2,5\n", "It is a point", "1 sample, 3 points"),
        ("0,1\n3,4\n2,5\n", "It names the columns", "1 sample, 2 points"),
        (BOOK, 'Read "new"', "1 sample, 1 point, 3 objectives"),
        ("a,b\n2,-inf\n3,1\n", 'Higher "b" is better', "1 sample, 1 point"),
        (two("a (minimise),b", "a (maximise),b"), 'Lower "a" is better', "2 runs"),
        (two("a (kg),b", "a (kilo),b"), 'They are all in "kg"', "2 runs"),
        ("a,b,state\n1,2,FAIL\n3,4,odd\n", 'Do not use "state"', "1 sample, 2 points"),
        ("run,a,b\n1,1,2\n,3,4\n2,3,1\n", 'Do not use "run"', "1 sample, 3 points"),
        ({"1.csv": "a,b,c\n1,2,3\n", "2.csv": "a,b\n2,1\n"}, "Keep these objectives", "1 run"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_button_settles_each_question(user, files, label, loaded):
    form = user.upload(files)
    assert '" option' not in form["question"]["text"]
    assert "problem" in user.keep()
    form = answer(user, form, label)
    assert form["sentence"].startswith(loaded)
    assert "key" in user.keep()


def test_a_name_with_a_quote_gets_the_same_remedies(user):
    form = user.upload('a,c,"pipe 2"" width"\n2.5,1.5,-inf\n3.5,0.5,1\n')
    labels = [each["label"] for each in form["question"]["answers"]]
    assert labels == ['Higher "pipe 2" width" is better', 'Do not use "pipe 2" width"']


def test_a_log_scale_that_cannot_be_is_taken_back(user):
    user.upload("a,b\n0,2\n3,1\n")
    form = answer(user, user.edit(column="a", log=True), 'Use a linear scale for "a"')
    assert form["sentence"] == "1 sample, 2 points, 2 objectives"


def test_too_many_objectives_are_chosen_from_none(user):
    form = user.upload(WIDE)
    assert "at most 32 objectives" in form["question"]["text"]
    answer(user, form, "Start with no objectives")
    user.edit(column="m38", role="objective")
    form = user.edit(column="m39", role="objective")
    assert (roles(form, "objective"), len(roles(form, "input"))) == (["m38", "m39"], 38)


def test_a_study_with_one_objective_can_take_a_parameter_as_another(user, shared_data):
    journal = shared_data / "results" / "optuna_journal.log"
    form = user.upload({journal.name: journal.read_bytes()})
    assert '" option' not in form["question"]["text"]
    answer(user, form, "Choose objectives from its columns")
    form = user.edit(options={"study": ["single_optimization"]})
    form = user.edit(column=roles(form, "input")[0], role="objective")
    assert form["sentence"].startswith("1 study, 10 points, 2 objectives")


def test_another_sheet_drops_what_was_said_of_columns_that_it_lacks(user):
    user.upload(BOOK)
    user.edit(options={"sheet": ["old"]})
    user.edit(column="a", maximised=True)
    assert user.edit(options={"decimal": "."})["columns"][0]["maximised"]
    user.edit(options={"sheet": []})
    assert user.edit(options={"sheet": ["new"]})["sentence"].endswith("3 objectives")


def test_a_role_left_on_a_column_that_has_gone_can_be_guessed_again(user):
    user.upload("Date,a,b\n2024-01-30,1,2\n2024-01-31,2,1\n")
    user.edit(options={"sample": ["week"]})
    form = answer(user, user.edit(column="Date", role="ignored"), "Let Polar guess the sample")
    assert form["sentence"].startswith("1 sample")
