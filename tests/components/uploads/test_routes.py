import csv
import io
import zipfile
from contextlib import closing

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage

import polar
from components.settings import Settings
from components.storage import Store
from tests.awkward import MARKUP

RUNS = "run,cost ($),cargo,state\n1,3,5,COMPLETE\n1,4,7,COMPLETE\n2,2,4,COMPLETE\n2,,,FAIL\n"
MB = 2**20


@pytest.fixture
def stored(tmp_path):
    """What a receipt's key opens, read apart from the dashboard."""
    with closing(Store(Settings(tmp_path))) as store:
        yield lambda receipt: polar.Samples._from_records(store.load(receipt["key"]))


def test_the_guesses_are_shown_and_the_edits_are_stored(user, stored):
    form = user.upload(RUNS)
    assert form["sentence"] == "2 runs, 3 points, 2 objectives; 1 failed point left out"
    assert [(each["column"], each["role"], each["unit"]) for each in form["columns"]] == [
        ("run", "sample", ""),
        ("cost", "objective", "$"),
        ("cargo", "objective", ""),
        ("state", "constraint", ""),
    ]
    user.edit(column="cargo", maximised=True)
    user.edit(column="cargo", unit=" t ")
    user.edit(column="cost", log=True)
    user.edit(column="cost", name="price")
    receipt = user.keep()
    samples = stored(receipt)
    assert receipt["title"] == "runs"
    assert (samples.maximised, samples.log) == (("cargo",), ("price",))
    assert samples.units == {"price": "$", "cargo": "t"}
    assert [each.tolist() for each in samples.sets] == [[[3, 5], [4, 7]], [[2, 4]]]
    assert 'The column "cost" is shown as "price".' in samples.notes
    assert user.keep()["expired"]


@pytest.mark.parametrize("name", ["jmetal_FUN.tsv", "optuna_trials.csv", "water_portfolios.csv"])
def test_real_results_are_stored_as_python_reads_them(user, stored, shared_data, name):
    path = shared_data / "results" / name
    user.upload({name: path.read_bytes()})
    receipt = user.keep()
    samples, expected = stored(receipt), polar.read(path)
    assert samples.names == expected.names
    np.testing.assert_array_equal(samples.sets, expected.sets)
    assert "figures" in user.client.get(f"/_scene/explore?data={receipt['key']}").json


def test_folders_are_groups_and_each_file_is_a_step(user, stored):
    files = {f"out/{a}/FUN{n}.csv": f"{n}.5,2.5\n" for a in ("nsga2", "smpso") for n in range(700)}
    form = user.upload(files)
    done = [step["done"] for step in user.steps]
    assert done == sorted(done) and 20 < len(done) < len(files) and done[-1] <= 1
    assert (form["title"], form["heading"]) == ("out", "Preview of 1,400 files")
    assert {name: len(each) for name, each in stored(user.keep()).groups.items()} == {
        "nsga2": 700,
        "smpso": 700,
    }


def test_dates_offer_periods_and_a_reduction(user, stored):
    form = user.upload("Date,a,b\n2023-12-31,1,5\n2024-01-01,2,1\n2024-01-02,1,3\n")
    assert [(each["option"], each["value"]) for each in form["settings"]] == [
        ("sample", ["day"]),
        ("group", ["year"]),
        ("reduce", None),
    ]
    user.edit(options={"sample": ["month"]})
    user.edit(options={"reduce": "max"})
    assert [each.tolist() for each in stored(user.keep()).sets] == [[[1, 5]], [[2, 3]]]


def test_edits_are_undone_one_by_one_or_all_at_once(user):
    first = user.upload(RUNS)
    second = user.edit(column="state", role="ignored")
    third = user.edit(column="cost", name="cargo")
    assert 'Two objectives are named "cargo"' in third["question"]["text"]
    assert user.edit(restart=True) == first | {"edited": True}
    assert [user.edit(undo=True) for _ in range(4)] == [third, second, first, first]


@pytest.mark.parametrize(
    "edit",
    [
        {},
        {"options": []},
        {"options": {"path": "runs.csv"}},
        {"options": {"encoding": 5}},
        {"options": {"header": "one"}},
        {"options": {"sample": {"a": 1}}},
        {"column": "cost", "role": "chief"},
        {"column": "cost", "log": "yes"},
        {"column": "cost", "unit": "x" * 201},
        {"column": "absent", "log": True},
        {"columns": ["cost", "absent"], "log": True},
        {"columns": [["cost"]], "log": True},
        {"corrections": [5]},
    ],
    ids=str,
)
def test_a_bad_edit_is_refused_and_changes_nothing(user, caplog, edit):
    first = user.upload(RUNS)
    assert "problem" in user.edit(**edit)
    assert user.post("edit", json={"draft": user.token}) == first
    assert not caplog.records


@pytest.mark.parametrize(
    ("files", "message"),
    [({}, "No file"), ("", "no rows"), ({"a.pkl": b"\x80\x04K\x01."}, ".npy")],
)
def test_a_hopeless_upload_leaves_the_draft_as_it_was(user, files, message):
    first = user.upload(RUNS)
    assert message in user.upload(files)["problem"]
    assert user.post("edit", json={"draft": user.token}) == first


def test_a_name_is_never_a_path(user, tmp_path):
    path = tmp_path / "private.csv"
    path.write_text(RUNS)
    assert "no rows" in user.upload({str(path): ""})["problem"]
    assert user.upload({f"../{path}": "a,b\n1.5,2\n"})["sentence"].startswith("1 sample")
    assert path.read_text() == RUNS


def test_the_limit_holds_to_the_megabyte_and_before_the_body_is_read(client_for, user_of):
    class Unread(io.BytesIO):
        def readinto(self, _):
            raise AssertionError("The body was read.")

        read = readinto

    user = user_of(client_for(max_upload_mb=1))
    assert user.upload("a,b\n" + "1,2\n" * (MB // 4 - 1))["sentence"].startswith(
        "1 sample, 262,143"
    )
    response = user.client.post(
        "/_data/upload",
        input_stream=Unread(bytes(MB + 5000)),
        content_type="multipart/form-data; boundary=x",
        headers={"X-Polar": "1"},
    )
    assert response.status_code == 413
    assert "1 MB at most" in response.json["problem"]


def test_an_archive_over_the_unpacked_limit_is_refused(user, monkeypatch):
    monkeypatch.setattr("polar.readers.load.limits.MOST_BYTES", MB)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("runs.csv", "1,2\n" * MB)
    assert "unpacked" in user.upload({"runs.zip": buffer.getvalue()})["problem"]


@pytest.mark.parametrize("route", ["upload", "edit", "keep", "discard", "delete"])
def test_another_site_cannot_write(user, route):
    post, path = user.client.post, f"/_data/{route}"
    assert post(path, data={"files": (io.BytesIO(b"1,2"), "a.csv")}).status_code == 403
    assert post(path, data="{}", content_type="text/plain").status_code == 403
    for site in ("cross-site", "same-site"):
        assert post(path, json={}, headers={"Sec-Fetch-Site": site}).status_code == 403
    assert "Access-Control-Allow-Origin" not in user.client.options(path).headers


def test_a_link_survives_a_restart_and_only_the_secret_deletes(user, client_for, user_of):
    user.upload(RUNS)
    key, secret = map(user.keep().get, ("key", "secret"))
    later, scene = user_of(client_for()), f"/_scene/explore?data={key}"
    assert "Only the person" in later.post("delete", json={"key": key, "secret": key})["problem"]
    assert "figures" in later.client.get(scene).json
    assert later.post("delete", json={"key": key, "secret": secret}) == {}
    assert "deleted" in user.client.get(scene).json["problem"]


def test_a_draft_outlives_a_store_that_fails(client_for, user_of, tmp_path):
    user = user_of(client_for(database_url=f"sqlite:///{tmp_path}/later/polar.sqlite"))
    user.upload(RUNS)
    assert "cannot be opened for writing" in user.keep()["problem"]
    (tmp_path / "later").mkdir()
    assert "key" in user.keep()


def test_names_stay_text_in_exports(user):
    buffer = io.StringIO()
    csv.writer(buffer).writerows([["design", MARKUP, "=1+1"], ["@A1", 1, 2], ["+B", 2, 1]])
    user.upload(buffer.getvalue())
    user.edit(column="=1+1", unit="\ud800")
    key = user.keep("\udc80")["key"]
    exported = user.client.get(f"/_table/explore/solutions?data={key}").data.decode("utf-8-sig")
    header, *rows = csv.reader(io.StringIO(exported))
    assert header[-2:] == [MARKUP, "'=1+1 (\ufffd)"]
    assert {row[-3] for row in rows} == {"'@A1", "'+B"}
    plot = user.client.get(f"/_scene/explore?data={key}").json["figures"]["trade-off"]
    assert plot["layout"]["xaxis"]["title"]["text"].startswith("&lt;img")


@pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
def test_a_study_whose_name_is_not_unicode_can_be_shown(user, tmp_path, caplog):
    caplog.set_level("ERROR", "optuna")  # pytest-xdist cannot pass on a log with such a name.
    journal = tmp_path / "journal.log"
    storage = JournalStorage(JournalFileBackend(str(journal)))
    for name in ("a\ud800", "b"):
        study = optuna.create_study(study_name=name, directions=["minimize"] * 2, storage=storage)
        study.set_metric_names(["loss", "time\ud800"])
        study.optimize(lambda trial: (trial.suggest_float("x\ud800", 1, 2), 1.5), n_trials=2)
    user.upload({journal.name: journal.read_bytes()})
    scene = user.client.get(f"/_scene/explore?data={user.keep()['key']}&each=1&solutions=1")
    assert all(f"{name}\ufffd" in scene.text for name in ("a", "time", "x"))


def test_the_template_reads_with_no_edit(user, stored):
    user.upload(user.client.get("/_data/polar-template.csv").data)
    samples = stored(user.keep())
    assert (samples.labels, samples.maximised) == (("mild", "usual", "harsh"), ("output",))
    assert (samples.units, list(samples.inputs)) == ({"cost": "€", "output": "t"}, ["input_size"])
    assert samples.designs[0].tolist() == ["small", "medium", "large"]
