import io
import json
import secrets
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import asdict
from urllib.parse import parse_qsl, urlsplit

import pytest

from components.settings import Settings
from components.storage import Store, StoreError
from polar.data.packing.pieces import seal
from polar.data.packing.plain import dumps
from polar.report import report
from polar.sessions import file
from polar.sessions.session import MOST_PINS
from tests.awkward import DATA, MARKUP
from tests.sessions.making import ships, words


class Editor:
    """Does what `outbox.js` does."""

    def __init__(self, client, **state):
        self.client, self.owner = client, secrets.token_hex(16)
        self.tokens = self.post("start", owner=self.owner, state=state)
        self.key = self.tokens["key"]

    def post(self, route, **body):
        return self.client.post(f"/_session/{route}", json=body).get_json()

    def edit(self, kind, state=None, **fields):
        edit = {"id": secrets.token_hex(16), "kind": kind} | fields
        return self.post("save", **self.tokens, state=state, edit=edit) | {"id": edit["id"]}

    def get(self, route, **state):
        return self.client.get(route, query_string=state | {"data": self.key})

    def exported(self):
        return file.read(io.BytesIO(self.get("/_session/export").data), "export")


def rows(home, table):
    with closing(sqlite3.connect(home / "polar.sqlite")) as connection:
        return connection.execute(f"SELECT count(*) FROM polar_{table}").fetchone()[0]


def test_a_session_comes_back_with_its_settings_in_a_process_that_lacks_its_data(client_for):
    editor = Editor(client_for(DATA["groups"]()))
    state = {
        "use": "1,0,1",
        "log": "1,0,0",
        "high": ",,2",
        "ref": "3",
        "group": MARKUP,
        "target": "0.15,any,0.3",
        "share": "0.5",
        "w": "80,,20",
        "rule": ",0.9",
        "score": "squared",
        "x": "f3",
        "y": "f1",
    }
    editor.edit("choose", item=editor.edit("design", state)["id"])
    editor.post("save", **editor.tokens, state=state)
    before = editor.get("/_scene/decide", **state).get_json()

    editor.client = client_for(ships())
    address = urlsplit(editor.client.get(f"/session/{editor.key}").location)
    reopened = dict(parse_qsl(address.query))
    assert reopened.items() >= state.items()
    assert editor.get("/_scene/decide", **reopened).get_json()["parts"] == before["parts"]
    from_the_page = editor.get("/_session/report").data
    assert words(from_the_page) == words(report(*editor.exported()))
    assert f"Some point {before['texts']['tile-chance']}" in words(from_the_page)


@pytest.mark.parametrize(
    ("state", "pair"), [({}, ("cost", "cargo")), ({"x": "weight"}, ("weight", "cost"))]
)
def test_the_first_pin_keeps_the_trade_off_that_an_example_showed(client_for, state, pair):
    state = state | {"data": "bulk-carrier"}
    editor = Editor(client_for(ships()), **state)
    editor.edit("design", state)
    editor.edit("design", {"data": editor.key, "x": "cargo", "y": "violation"})
    session, _ = editor.exported()
    assert [edit.question.pair for edit in session.edits] == [pair, ("cargo", "violation")]


def test_a_key_neither_writes_nor_reveals_the_secret(client_for, tmp_path):
    editor, other = Editor(client_for(ships())), Editor(client_for(ships()))
    editor.edit("design")
    for secret in ("", editor.key, editor.key[1:], other.tokens["secret"]):
        for more in ({"edit": {"id": "0" * 8, "kind": "target"}}, {"state": {"share": "0.5"}}):
            body = {"key": editor.key, "secret": secret} | more
            assert editor.client.post("/_session/save", json=body).status_code == 403
    for token in (editor.key, editor.key[1:], editor.tokens["secret"]):
        editor.post("delete", owner=token)
        deleted = editor.client.post("/_data/delete", json={"key": editor.key, "secret": token})
        assert b"problem" in deleted.data
    session, _ = editor.exported()
    assert (len(session.edits), session.settings.share) == (1, 0.9)

    routes = [
        "/_scene/decide",
        "/_session/revision",
        "/_session/report",
        "/_table/decide/shortlist",
    ]
    seen = [editor.get(route).data for route in routes]
    seen += [repr(session.edits).encode(), *(each.read_bytes() for each in tmp_path.iterdir())]
    for token in (editor.key, editor.tokens["secret"], editor.owner):
        assert not any(token.encode() in each for each in seen)


def test_edits_from_many_processes_at_once_all_count_once(client_for):
    editor = Editor(client_for(ships()))
    apps = [editor.client.application, client_for(ships()).application]

    def note(number):
        edit = {"id": f"{number // 2:08x}", "kind": "note", "text": str(number // 2)}
        client = apps[number % 2].test_client()
        return client.post("/_session/save", json=editor.tokens | {"edit": edit}).get_json()

    with ThreadPoolExecutor(6) as pool:
        assert all("revision" in answer for answer in pool.map(note, range(40)))
    assert sorted(int(note.text) for note in editor.exported()[0].notes()) == list(range(20))
    assert editor.post("start", owner=editor.owner, state={}) == editor.tokens
    assert editor.get("/_session/revision").get_json() == {"revision": 20}


def test_a_cached_scene_does_not_hide_a_new_position(client_for):
    editor = Editor(client_for(ships()))
    assert b"Finance" not in editor.get("/_scene/decide").data
    editor.edit("position", {"target": "4,any"}, text="Finance")
    figures = editor.get("/_scene/decide").get_json()["figures"]
    (people,) = (trace for trace in figures["held"]["data"] if trace["uid"] == "people")
    assert (people["x"][0], people["text"][0], people["hovertext"][0]) == (4, "A", "Finance")


def test_sessions_share_one_copy_of_the_data_which_outlives_the_upload(client_for, tmp_path):
    client = client_for(ships())
    with closing(Store(Settings(tmp_path))) as store:
        upload = store.add("Upload", ships()._records)
        first, second = Editor(client, data=upload.key), Editor(client)
        store.delete(upload.key, upload.secret)
    assert rows(tmp_path, "data_sets") == 1
    assert [each.exported()[0].title for each in (first, second)] == ["Upload", "Test data"]
    second.post("delete", owner=second.owner)
    assert second.edit("target")["fate"] == "absent"
    assert "session in this link" in second.get("/_scene/decide").get_json()["problem"]
    assert first.edit("target")["revision"] == 1
    first.post("delete", owner=first.owner)
    assert [rows(tmp_path, each) for each in ("data_sets", "pieces", "edits")] == [0, 0, 0]


def test_a_session_that_was_stored_before_rules_opens_and_a_newer_one_does_not(
    client_for, tmp_path
):
    editor = Editor(client_for(ships()), target="3,28")
    old = asdict(editor.exported()[0].settings)
    del old["rules"], old["within"]
    for version, opens in ((1, True), (3, False)):
        with closing(sqlite3.connect(tmp_path / "polar.sqlite")) as connection, connection:
            change = "UPDATE polar_sessions SET format = ?, settings = ?"
            connection.execute(change, (version, seal(dumps(old))))
        assert ("revision" in editor.edit("design")) == opens
        assert not opens or editor.exported()[0].settings.target == (3, 28)


def test_an_import_is_a_new_session_with_the_same_history(client_for):
    editor = Editor(client_for(ships()))
    editor.edit("note", item=editor.edit("design")["id"], text="a\ud800")
    before, content = editor.exported()[0], editor.get("/_session/export").data

    def imported(content):
        form = {"owner": secrets.token_hex(16), "file": (io.BytesIO(content), "a.polar")}
        return editor.client.post(
            "/_session/import", data=form, headers={"X-Polar": "1"}
        ).get_json()

    assert "a.polar: It is not a Polar session" in imported(content[:-30])["problem"]
    editor.key = imported(content)["key"]
    assert editor.key != editor.tokens["key"]
    assert editor.exported()[0].edits == before.edits


def test_the_page_is_told_whether_to_try_again(client_for, monkeypatch):
    editor = Editor(client_for(ships()))
    for answer in (
        editor.edit("explode"),
        editor.edit("note", text="x" * 5001),
        editor.edit("target", {"target": "cheap"}),
        editor.edit("target", {"target": 3}),
    ):
        assert answer["fate"] == "refused"
    for _ in range(MOST_PINS):
        editor.edit("target")
    assert "at most 50 pins" in editor.edit("target")["problem"]

    def full(*_):
        raise StoreError("The disk is full.")

    monkeypatch.setattr("components.storage.session_rows._add", full)
    assert editor.edit("note", text="x")["fate"] == "later"
    assert editor.get("/_session/revision").get_json() == {"revision": MOST_PINS}


@pytest.mark.parametrize("name", DATA)
def test_awkward_data_can_be_pinned_on_both_sides(client_for, name):
    editor = Editor(client_for(DATA[name]()))
    for worst in ("", "1"):
        for kind in ("design", "target", "position", "position"):
            answer = editor.edit(kind, {"worst": worst})
            assert "revision" in answer or (name, kind) == ("no-points", "design")
    for worst in ("", "1"):
        assert "problem" not in editor.get("/_scene/decide", worst=worst).get_json()
        assert "The positions" in words(editor.get("/_session/report", worst=worst).data)
    assert editor.get("/_table/decide/shortlist").mimetype == "text/csv"


def test_the_worst_case_page_calls_nothing_bad_good(client_for):
    editor = Editor(client_for(ships()))
    state = {"worst": "1", "target": "4,any"}
    for kind in ("design", "target", "position", "position"):
        editor.edit(kind, state)
    scene = editor.get("/_scene/decide", **state).get_json()
    del scene["parts"]["notes"], scene["parts"]["history"]
    said = json.dumps([scene["texts"], scene["parts"]])
    assert "Most exposed to them all" in said
    assert "Risk of being at least this bad" in said
    for word in ("loss", "Best", "likeliest", "Choose design", "Chance", "miss the", "Can go"):
        assert word not in said.replace('\\"loss\\"', "")


def test_withdrawn_links_do_nothing_and_the_session_goes_on_under_new_ones(client_for):
    editor = Editor(client_for(ships()))
    editor.edit("note", item=editor.edit("design")["id"], text="Kept.")
    before, successor = editor.exported()[0].edits, secrets.token_hex(16)
    for token in (editor.tokens["secret"], editor.key[1:]):
        assert editor.post("reissue", owner=token, successor=successor)["fate"] == "absent"
        assert editor.post("own", key=editor.key, owner=token)["fate"] == "forbidden"
    assert editor.post("reissue", owner=editor.owner, successor=editor.owner)["fate"] == "refused"

    tokens = editor.post("reissue", owner=editor.owner, successor=successor)
    assert editor.post("reissue", owner=editor.owner, successor=successor) == tokens
    assert "withdrawn" in editor.get("/_scene/decide").json["problem"]
    assert editor.edit("note", text="Too late.")["fate"] == "absent"
    assert editor.post("own", key=editor.key, owner=editor.owner)["fate"] == "absent"
    editor.post("delete", owner=editor.owner)

    editor.tokens, editor.key = tokens, tokens["key"]
    assert editor.exported()[0].edits == before
    assert editor.post("own", key=editor.key, owner=successor) == {"secret": tokens["secret"]}
    assert editor.edit("note", text="More.")["revision"] == 3


def test_words_about_a_pin_that_has_just_been_removed_are_refused_aloud(client_for):
    editor = Editor(client_for(ships()))
    pin = editor.edit("design")["id"]
    note = editor.edit("note", item=pin, text="First.")["id"]
    removal = editor.edit("remove", item=pin)["id"]
    for kind, item in (("note", pin), ("reword", note), ("rename", pin), ("choose", pin)):
        answer = editor.edit(kind, item=item, text="Late.")
        assert answer["fate"] == "refused" and "has been removed" in answer["problem"]
    editor.edit("undo", item=removal)
    editor.edit("note", item=pin, text="Second.")
    assert [each.text for each in editor.exported()[0].notes(pin)] == ["First.", "Second."]
