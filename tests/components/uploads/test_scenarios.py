from tests.readers.test_scenarios import BARE, STUDY, WIDE
from tests.readers.test_workbench import LEVEL, new_files, tar


def roles(form):
    return {each["column"]: each["role"] for each in form["columns"]}


def answer(user, asked, label):
    return user.edit(**next(it["edit"] for it in asked["answers"] if it["label"] == label))


def test_an_archive_is_stored_with_its_factors(user):
    form = user.upload({"river.tar.gz": tar(new_files(level=LEVEL))})
    assert (form["title"], roles(form)["soil"], roles(form)["height"]) == (
        "river",
        "factor",
        "input",
    )
    assert [each["label"] for each in form["settings"]] == ["An outcome’s series"]
    assert "3 objectives" in user.edit(options={"reduce": "mean"})["sentence"]
    assert "problem" not in user.keep()


def test_a_column_is_made_a_factor_or_an_instance(user):
    user.upload(STUDY.to_csv(index=False))
    assert roles(user.edit(column="rain", role="objective"))["season"] == "factor"
    found = roles(user.edit(column="rain", role="factor"))
    assert (found["rain"], found["season"]) == ("factor", "factor")
    form = user.edit(column="season", role="instance")
    assert roles(form)["season"] == "instance" and "3 scenarios" in form["sentence"]


def test_a_possible_input_is_asked_about_without_stopping_the_read(user):
    form = user.upload(BARE.assign(height=[2.5] * 3 + [0.5] * 3).to_csv(index=False))
    assert not form["question"] and "option" not in form["doubt"]["text"]
    after = answer(user, form["doubt"], '"height" is an input')
    assert (roles(after)["height"], after["doubt"]) == ("input", None)
    user.edit(undo=True)
    after = answer(user, form["doubt"], "Keep these objectives")
    assert (roles(after)["height"], after["doubt"]) == ("objective", None)


def test_a_wide_table_is_one_click_away(user):
    form = answer(user, user.upload(WIDE)["question"], "The ends of the headings are scenarios")
    assert form["sentence"] == "3 scenarios, 6 points, 2 objectives"


def test_files_can_be_made_designs(user):
    (setting,) = user.upload({"a.txt": "1 2\n3 4\n5 6\n", "b.txt": "2 1\n4 3\n6 5\n"})["settings"]
    form = user.edit(options={setting["option"]: setting["choices"][1][0]})
    assert form["sentence"].startswith("3 scenarios") and form["settings"][0]["value"] == ["file"]
