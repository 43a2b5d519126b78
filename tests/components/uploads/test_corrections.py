import json
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from components.settings import Settings
from components.storage import Store
from tests.awkward import DATA
from tests.components.storage.test_versions import KEY
from tests.components.uploads.test_scenarios import answer, roles
from tests.components.views.test_sessions import Editor
from tests.sessions.making import words

LAB = "experiment,solvent,temperature (°C),time (h),catalyst loading (mol%),yield (%),cost (£)\n"
for n in range(30):
    heat, hours, load = 40 + 20 * (n % 4), 2 ** (n // 4 % 4), (0.5, 1, 2, 3, 5)[n % 5]
    results = f"{20 + 0.3 * heat + 2 * hours + 5 * load + n % 7:.1f},{3 + 4 * load + n / 50:.2f}"
    LAB += f"{n + 1},{('THF', 'toluene', 'ethanol')[n % 3]},{heat},{hours},{load},{results}\n"
SETTINGS = ["solvent", "temperature", "time", "catalyst loading"]


@pytest.fixture
def load(tmp_path):
    with closing(Store(Settings(tmp_path))) as store:
        yield store.load


def goals(form):
    return {it["name"]: it["maximised"] for it in form["columns"] if it["role"] == "objective"}


def revise(user, key):
    return user.post("edit", json={"draft": json.dumps([key])})


def test_a_lab_table_needs_no_correction(user, load):
    form = user.upload(LAB)
    assert goals(form) == {"yield": True, "cost": False}
    assert (form["views"][0], form["doubt"], form["edited"]) == ("Experiments", None, False)
    receipt = user.keep()
    assert list(load(receipt["key"]).inputs) == SETTINGS
    assert receipt["corrections"]["edits"] == []


def test_a_proposal_gives_way_to_the_user_and_moves_no_other_column(user):
    before = roles(user.upload(LAB))
    assert goals(user.edit(column="yield", maximised=False)) == {"yield": False, "cost": False}
    assert roles(user.edit(column="time", role="objective")) == before | {"time": "objective"}


def test_runs_of_one_row_each_are_offered_as_experiments(user):
    assert user.upload(LAB.replace("experiment", "run"))["views"][0] == "Experiments"
    assert user.upload(LAB.replace("experiment", "scenario"))["doubt"] is None
    form = user.upload(LAB.replace("experiment", "sample"))
    form = answer(user, form["doubt"], 'These are experiments, and "sample" only numbers them')
    assert (form["sentence"], form["doubt"]) == ("1 sample, 30 points, 2 objectives", None)
    assert form["views"][0] == "Experiments"


@pytest.mark.parametrize("stored", [False, True])
def test_several_columns_change_in_one_step(user, stored):
    first = user.upload(LAB)
    if stored:
        first = revise(user, user.keep()["key"])
    form = user.edit(columns=SETTINGS[1:], role="objective", maximised=True)
    assert goals(form) == dict.fromkeys([*SETTINGS[1:], "yield"], True) | {"cost": False}
    form = user.edit(columns=["time", "solvent"], role="ignored")
    assert [roles(form)[each] for each in SETTINGS] == ["ignored", "objective"] * 2
    user.edit(undo=True)
    assert user.edit(undo=True) == first


def test_an_edit_is_a_new_data_set_and_the_old_stays_as_it_was(user, load, client_for, user_of):
    user.upload(LAB)
    old = user.keep("Lab")
    before = load(old["key"]).digest
    user = user_of(client_for())  # After a restart.
    assert not revise(user, old["key"])["ready"]
    user.edit(column="experiment", role="objective", name="order", log=True)
    user.edit(column="cost", unit="k£", maximised=True)
    new = user.keep()
    records = load(new["key"])
    found = {each.title: (each.maximised, each.log) for each in records.objectives}
    assert found == {"yield (%)": (True, False), "cost (k£)": (True, False), "order": (False, True)}
    assert records.values[:, list(found).index("order")].tolist() == list(range(1, 31))
    assert (new["title"], load(old["key"]).digest) == ("Lab (edited)", before)
    assert new["corrections"]["from"] == old["corrections"]["made"]

    user.post("delete", json=old)
    assert user.edit(undo=True)["expired"]
    assert "figures" in user.client.get(f"/_scene/explore?data={new['key']}").json


def test_a_change_that_the_data_does_not_allow_is_explained_and_not_stored(user):
    user.upload(LAB)
    form = revise(user, user.keep()["key"])
    assert "objective" not in next(it for it in form["columns"] if it["name"] == "solvent")["roles"]
    form = user.edit(column="cost", role="input")
    assert "needs 2 to" in form["question"]["text"] and not form["ready"]
    assert "needs 2 to" in user.keep()["problem"]
    assert user.edit(column="time", role="objective")["ready"]
    assert goals(user.edit(restart=True)) == {"yield": True, "cost": False}


@pytest.mark.parametrize("token", ["[", "[]", "[1]", '["tabu-search", 1]', '["tabu-search", {}]'])
def test_a_broken_token_is_refused(user, caplog, token):
    assert "did not understand" in user.post("edit", json={"draft": token})["problem"]
    assert not caplog.records


def test_data_stored_at_version_1_can_be_edited(client_for, user_of, tmp_path, load):
    shutil.copy(Path(__file__).parents[1] / "storage/version-1.sqlite", tmp_path / "polar.sqlite")
    user = user_of(client_for())
    assert goals(revise(user, KEY)) == {"cost": False, "貨物": True}
    user.edit(column="length", role="objective", unit="m")
    records = load(user.keep()["key"])
    assert [each.title for each in records.objectives] == ["cost (£/t)", "貨物 (t)", "length (m)"]
    assert records.sample_groups == load(KEY).sample_groups


def test_corrections_carry_to_the_next_file_but_its_decimal_mark_does_not(user):
    user.upload("a;b;c\n1,234;2,345;3,456\n")
    user.edit(options={"decimal": ","})
    user.edit(column="a", maximised=True, name="gain")
    user.edit(column="c", role="input")
    corrections = user.keep()["corrections"]
    assert user.upload("c;b;a\n1,234;2,345;3,456\n")["correctable"] == corrections["key"]
    form = user.edit(corrections=[*corrections["edits"], {"column": "gone", "log": True}])
    assert (goals(form), form["correctable"]) == ({"gain": True, "b": False}, None)
    assert form["question"]["option"] == "decimal"


def test_a_session_stays_whole_when_its_data_is_edited(user):
    user.upload(LAB)
    key = user.keep()["key"]
    editor = Editor(user.client, data=key)
    editor.edit("choose", item=editor.edit("design", {"target": "60,15"})["id"])
    before = words(editor.get("/_session/report").data)
    for source in (key, editor.key):
        assert ("experiment" in roles(revise(user, source))) == (source == key)
        user.edit(column="yield", maximised=False)
        assert user.keep()["key"] != source
    assert "yield" in before and words(editor.get("/_session/report").data) == before


@pytest.mark.parametrize("name", DATA)
def test_a_goal_of_any_awkward_data_set_can_be_turned(client_for, user_of, load, name):
    samples = DATA[name]()
    user, first = user_of(client_for(samples)), samples.names[0]
    higher = not goals(revise(user, "given"))[first]
    form = user.edit(column=first, maximised=higher)
    if form["question"]:
        assert "infinite" in form["question"]["text"]
    else:
        assert load(user.keep()["key"]).objectives[0].maximised == higher
