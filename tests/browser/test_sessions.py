import re
import socket
import subprocess
import sys
from contextlib import ExitStack

import numpy as np
import pytest
from playwright.sync_api import expect

import polar
from benchmarks.harness import settled
from tests.awkward import MARKUP
from tests.browser.driving import download, press, state, trace
from tests.sessions.making import ships

CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}
PATIENCE = 20_000

# Dies at the note whose text is its first argument: before the commit if that is "uncommitted",
# and otherwise between the commit and the answer.
DOOMED = """
import os, signal, sys
from polar.components import serve
from polar.components.storage import session_rows, sessions

moment, append, add = sys.argv.pop(1), sessions.Sessions.append, session_rows._add

def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)

def doomed(self, access, edit, records):
    if edit.text == moment == "uncommitted":
        session_rows._add = lambda *arguments: die(add(*arguments))
    append(self, access, edit, records)
    if edit.text == moment:
        die()

sessions.Sessions.append = doomed
serve.main()
"""


def status(page):
    return page.locator("[data-place=saving]")


def saved(page):
    expect(status(page)).to_have_text("Saved", timeout=PATIENCE)


def write(page, button, text):
    page.get_by_role("button", name=button, exact=True).click()
    page.get_by_role("dialog").get_by_role("textbox").fill(text)
    page.get_by_role("button", name="Save", exact=True).click()


def unfold_the_record(page):
    page.get_by_text("Notes, history and sharing").click()


def pins(page):
    return page.locator(".shortlist thead b")


def copied(page, button):
    page.evaluate("navigator.clipboard.writeText('')")
    page.get_by_role("button", name=button, exact=True).click()
    return page.wait_for_function("navigator.clipboard.readText()").json_value()


def fetched(page, button, path):
    with page.expect_download() as caught:
        page.get_by_role("button", name=button).click()
    caught.value.save_as(path)
    return path


def test_from_a_target_to_a_report_and_on_to_another_machine(visit, origin, serve, tmp_path):
    page = visit(f"{origin}/decide?target=10,any,530000,0")
    front = polar.RandomFront(polar.example())
    ranking = polar.recommend(front, [10, np.nan, 530_000, 0])
    best, chance = ranking.designs[ranking.probability.argmax()], ranking.probability.max()
    page.get_by_role("button", name=f"Choose design {best}").dblclick()
    write(page, f"Add a note on Design {best}", MARKUP)
    page.get_by_text("Decide with others").click()
    write(page, "Save as a position", "Finance")
    press(page, "Free cost")
    write(page, "Save as a position", "Sales")
    expect(page.locator(".people")).to_contain_text("Best for everyone")
    assert trace(page, "held", "people")[0].tolist() == [10, 530_000]
    press(page, f"Pin design {best}")
    expect(pins(page)).to_have_text([f"Design {best}", f"Design {best}"])
    page.locator(".bar").get_by_role("button", name="Undo").click()
    expect(pins(page)).to_have_count(1)
    assert download(page, "the shortlist", "CSV").count(b"\r\n") == 2

    paper = fetched(page, "Download the report", tmp_path / "report.html")
    unfold_the_record(page)
    export = fetched(page, "Export with its data", tmp_path / "ship.polar")
    other = visit(f"{serve(ships())}/decide")
    other.locator("input[name=session]").set_input_files(export)
    expect(other.locator(".shortlist .chosen")).to_contain_text(f"Design {best}", timeout=PATIENCE)
    expect(other.locator(".shortlist blockquote")).to_contain_text(MARKUP)
    assert state(other)["target"] == "any,any,530000,0"
    saved(other)

    other.goto("about:blank")
    other.context.set_offline(True)
    other.set_content(paper.read_text("utf-8"))
    expect(other.locator(".choice h2")).to_have_text(f"Design {best}")
    expect(other.locator(".lead")).to_contain_text(f"In {chance * 128:.0f} of 128 scenarios")
    expect(other.locator(".choice blockquote")).to_have_text(MARKUP)


def test_two_people_edit_while_a_third_can_only_view(visit, serve):
    origin = serve(ships(), url_prefix="/team/")
    first = visit(f"{origin}/team/decide?target=3,28", **CLIPBOARD)
    press(first, "Pin design steady")
    unfold_the_record(first)
    to_edit = copied(first, "Copy the link to edit")
    to_view, secret = to_edit.split("#edit=")
    assert copied(first, "Copy the link to view") == to_view
    second = visit(to_edit, **CLIPBOARD)
    assert secret not in second.url + copied(second, "Share")

    for page, text in ((first, "one"), (second, "two")):
        page.get_by_role("button", name="Add a note on Design steady").click()
        page.get_by_role("dialog").get_by_role("textbox").fill(text)
    press(first, "Save")
    expect(second.locator(".shortlist blockquote")).to_contain_text("one")
    press(second, "Save")
    expect(first.locator(".shortlist blockquote")).to_contain_text(["one", "two"])

    viewer = visit(f"{to_view}#edit={'0' * 32}", tolerate="403")
    expect(status(viewer)).to_contain_text("View only")
    expect(viewer.locator("[data-edit]:visible")).to_have_count(0)
    viewer.locator("[data-edit=remove]").dispatch_event("click")
    expect(viewer.get_by_role("dialog")).to_contain_text("can only view")
    assert secret not in viewer.content() + viewer.evaluate("JSON.stringify(localStorage)")
    write(second, "Rename the session", "Fleet")
    expect(viewer.locator(".record h3").first).to_have_text("Fleet")
    expect(pins(viewer)).to_have_text(["Design steady"])

    first.get_by_role("switch", name="Show the worst").click()
    settled(first)
    assert "target" not in state(first)
    first.goto(f"{origin}/team/decide")
    first.get_by_label("Data set").select_option(label="Session: Fleet")
    expect(first.get_by_role("switch", name="Show the worst")).to_be_checked()
    expect(second.get_by_role("button", name="Delete Fleet")).to_have_count(0)
    press(first, "Delete Fleet")
    first.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(first.locator("#toast")).to_have_text("“Fleet” is deleted.")
    expect(first.locator(".record")).to_contain_text("first pin")
    expect(status(second)).to_contain_text("may have been deleted")


def test_an_owner_comes_back_by_their_link_and_withdraws_the_others(visit, serve):
    first = visit(f"{serve(ships())}/decide?target=3,28", **CLIPBOARD)
    press(first, "Pin design steady")
    unfold_the_record(first)
    guest = visit(copied(first, "Copy the link to edit"), apart=True)
    expect(guest.get_by_role("button", name="Withdraw all links")).to_be_hidden()
    to_own = copied(first, "Copy the owner’s link")
    first.close()

    owner = visit(to_own, **CLIPBOARD)
    assert "#" not in owner.url
    guest.get_by_role("button", name="Add a note on Design steady").click()
    guest.get_by_role("dialog").get_by_role("textbox").fill("my words")
    press(owner, "Remove Design steady")
    expect(pins(owner)).to_have_count(0)
    guest.get_by_role("button", name="Save", exact=True).click()
    expect(guest.get_by_role("dialog")).to_contain_text(re.compile("been removed.*my words"))
    owner.locator(".bar").get_by_role("button", name="Undo").click()
    saved(owner)

    # The answer is lost, after the server has acted.
    owner.route("**/reissue", lambda route: (route.fetch(), route.fulfill(body="")), times=1)
    press(owner, "Withdraw all links")
    owner.get_by_role("dialog").get_by_role("button", name="Withdraw").click()
    expect(owner.get_by_role("dialog")).to_contain_text("tries again")
    expect(status(guest)).to_contain_text("links withdrawn")
    owner.reload()
    expect(pins(owner)).to_have_text(["Design steady"], timeout=PATIENCE)

    before = copied(owner, "Copy the owner’s link")
    press(owner, "Withdraw all links")
    owner.get_by_role("dialog").get_by_role("button", name="Withdraw").click()
    expect(owner.locator("#toast")).to_contain_text("old links are withdrawn")
    assert len({to_own, before, copied(owner, "Copy the owner’s link")}) == 3
    write(owner, "Add a note on Design steady", "still mine")
    expect(owner.locator(".shortlist blockquote")).to_contain_text("still mine")
    expect(owner.locator("[data-place=sessions] li")).to_have_count(1)


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts a `DOOMED` server, always at the same address and on the same database."""
    monkeypatch.setenv("POLAR_HOME", str(tmp_path / "home"))
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with ExitStack() as stack:

        def run(moment, table):
            (tmp_path / "given.csv").write_text(f"scenario,design,cost,mass\n{table}")
            flags = [moment, tmp_path / "given.csv", "--no-browser", "--port", str(port)]
            server = subprocess.Popen(
                [sys.executable, "-c", DOOMED, *flags], stdout=subprocess.PIPE
            )
            stack.enter_context(server)
            stack.callback(server.kill)
            assert any(b"Polar is running" in line for line in server.stdout)
            return server, f"http://127.0.0.1:{port}"

        yield run


def test_a_server_killed_in_the_middle_of_a_save_loses_and_repeats_nothing(visit, start):
    server, origin = start("uncommitted", "1,x,1,5\n1,y,4,2\n2,x,2,6\n2,y,5,1\n")
    page = visit(f"{origin}/decide?target=2,any", tolerate="net::ERR_")
    press(page, "Pin design x")
    unfold_the_record(page)
    write(page, "Add a note on the session", "acknowledged")
    expect(page.locator(".record blockquote")).to_have_count(1)
    write(page, "Add a note on the session", "uncommitted")
    assert server.wait() == -9
    expect(status(page)).to_contain_text("Not saved yet: a note")
    write(page, "Add a note on the session", "unacknowledged")

    another_table = "1,p,7,8\n1,q,8,7\n2,p,7,9\n2,q,9,7\n"
    server, _ = start("unacknowledged", another_table)
    assert server.wait() == -9
    write(page, "Add a note on the session", "unsent")
    expect(status(page)).to_contain_text("Not saved yet: a note; a note")
    address = page.url
    page.goto("about:blank")
    start("never", another_table)
    page.goto(address)
    settled(page)
    saved(page)
    notes = ["acknowledgedEdit", "uncommittedEdit", "unacknowledgedEdit", "unsentEdit"]
    expect(page.locator(".record blockquote")).to_have_text(notes)
    expect(pins(page)).to_have_text(["Design x"])
    expect(page.locator(".summary")).to_contain_text("in 2 of 2 scenarios")
