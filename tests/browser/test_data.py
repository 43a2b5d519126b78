import csv
import json

import pytest
from playwright.sync_api import expect

from benchmarks.harness import serving, settled
from components.factory import create_app
from components.settings import Settings
from tests.awkward import MARKUP
from tests.browser.driving import choose, download, state
from tests.browser.test_accessibility import violations
from tests.components.uploads.test_corrections import LAB

RUNS = "run,cost ($),cargo,width\n1,3,5,0.5\n1,4,7,0.7\n2,2,4,0.6\n2,5,8,0.2\n"


def previewed(page):
    page.wait_for_selector("[data-place=draft][aria-busy=false]", state="attached")


def pick(page, content, name="runs.csv"):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content.encode()})
    previewed(page)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def goal(page, column, word):
    return page.get_by_label(f"Goal of {column}").get_by_label(word)


def open_in(page, view="Explore"):
    click(page, f"Open in {view}")
    page.wait_for_url(f"**/{view.lower()}?data=*")
    settled(page)


def show_data(page):
    page.get_by_role("link", name="Data", exact=True).click()
    settled(page)


def assert_six_tabs_fit(page):
    page.eval_on_selector(
        "nav",
        """(nav, titles) => nav.replaceChildren(
            ...titles.map((text) => Object.assign(nav.firstChild.cloneNode(), { text })))""",
        ["Explore", "Uncertainty", "Decide", "Compare", "Extremes", "Data"],
    )
    page.evaluate("scrollTo(0, 0)")
    for width in (360, 830):
        page.set_viewport_size({"width": width, "height": 800})
        expect(page.locator("nav a").last).to_be_in_viewport(ratio=0.99)
        expect(page.get_by_role("button", name="Share")).to_be_in_viewport(ratio=0.99)


def test_from_a_file_to_explore_and_on_to_deletion(visit, serve):
    origin = serve(url_prefix="/team/") + "/team"
    page = visit(f"{origin}/?w=10,20")
    choose(page, "Data set", "+")
    pick(page, RUNS)
    expect(page.locator(".loaded")).to_have_text("2 runs, 4 points, 3 objectives")
    page.get_by_label("Role of width").select_option("input")
    goal(page, "cargo", "Higher").check()
    page.get_by_label("Title").fill("Ships")
    previewed(page)
    page.reload()
    expect(page.get_by_label("Role of width")).to_have_value("input")
    page.get_by_label("Log scale for cost").check()
    page.get_by_label("Unit of cargo").fill("t")  # The click that follows is what commits it.
    open_in(page)
    assert list(state(page)) == ["data"]
    assert page.title() == "Ships · Explore · Polar"
    expect(page.locator(".slider").last).to_contain_text("cargo thigher is better")

    guest = visit(f"{origin}/data")
    expect(guest.locator("body")).not_to_contain_text("Ships")
    guest.goto(page.url)
    show_data(guest)
    expect(guest.locator(".open-now")).to_contain_text("cost ($)Lower, log2 to 5")
    expect(guest.locator("ul.recent button")).to_have_text(["Forget"])

    choose(page, "Data set", "tabu-search")
    page.get_by_label("Data set").select_option(label="Ships")
    settled(page)
    show_data(page)
    click(page, "Delete Ships")
    click(page, "Cancel")
    click(page, "Delete Ships")
    click(page, "Delete")
    expect(page.locator(".open-now h3")).to_have_text("Bulk carrier")
    expect(page.locator(".page")).not_to_contain_text("Ships")
    guest.reload()
    expect(guest.locator(".open-now")).to_contain_text("may have been deleted")
    click(guest, "Forget Ships")
    expect(guest.locator(".page")).not_to_contain_text("Ships")


def test_a_folder_dropped_on_any_view_or_picked_gives_groups(visit, origin, tmp_path):
    for name in [f"{group}/run{n}.csv" for group in ("old", "new", ".git") for n in range(120)]:
        path = tmp_path / "results" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("a,b\n1.5,2.5\n")
    page = visit(origin)
    dragged = {"items": [], "files": [str(tmp_path / "results")], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 600, "y": 70, "data": dragged})
    loaded = page.locator(".loaded")
    expect(loaded).to_have_text("2 groups, 240 runs, 240 points, 2 objectives", timeout=30_000)
    click(page, "Discard")
    expect(loaded).to_be_hidden()
    with page.expect_file_chooser() as chooser:
        click(page, "Choose a folder")
    chooser.value.set_files(tmp_path / "results")
    expect(loaded).to_have_text("2 groups, 240 runs, 240 points, 2 objectives", timeout=30_000)
    expect(page.get_by_label("Title")).to_have_value("results")


def test_questions_and_dates_are_settled_on_a_phone(visit, origin):
    page = visit(f"{origin}/data", phone=True)
    pick(page, "Date;a;b\n01/02/2024;1,234;2,345\n02/02/2024;2,234;1,345\n")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_disabled()
    click(page, "Day first, as in 31/01")
    click(page, "Comma, as in 1.234,5")
    expect(page.locator(".loaded")).to_contain_text("2 days, 2 points")
    page.get_by_label("A sample is").select_option(label="A month")
    page.get_by_label("A sample’s rows").select_option(label="Only their maximum")
    expect(page.locator(".loaded")).to_contain_text("1 month, 1 point")
    click(page, "Undo")
    expect(page.locator(".loaded")).to_contain_text("1 month, 2 points")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert_six_tabs_fit(page)


def test_a_failed_upload_changes_nothing(visit, serve, shared_data):
    page = visit(f"{serve(max_upload_mb=1)}/data?data=tabu-search")
    page.set_input_files("input[name=files]", shared_data / "results" / "optuna_trials.csv")
    previewed(page)
    sent = []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    pick(page, "1,2\n" * 500_000)
    expect(page.locator(".problem")).to_contain_text("That is 2 MB. One upload can hold 1 MB")
    assert not sent
    pick(page, "")
    expect(page.locator(".problem")).to_contain_text("no rows of data")

    page.route("**/_data/upload", lambda route: None)
    page.set_input_files("input[name=files]", shared_data / "results" / "jmetal_FUN.tsv")
    expect(page.get_by_role("progressbar")).to_be_visible()
    click(page, "Cancel")
    previewed(page)
    expect(page.locator(".loaded")).to_have_text("1 run, 60 points, 5 objectives")
    assert state(page) == {"data": "tabu-search"}


def test_a_restart_keeps_links_and_an_expired_preview_is_made_again(visit, tmp_path):
    with serving(create_app(Settings(tmp_path)).server) as origin:
        page = visit(f"{origin}/data", tolerate="ERR_")
        pick(page, RUNS, "first.csv")
        open_in(page)
        show_data(page)
        pick(page, RUNS)
        page.get_by_label("Role of width").select_option("input")
        previewed(page)
    with serving(create_app(Settings(tmp_path)).server, int(origin.rpartition(":")[2])):
        click(page, "Open in Explore")
        expect(page.locator(".problem")).to_contain_text("This preview has expired")
        click(page, "Upload them again")
        expect(page.locator(".loaded")).to_have_text("2 runs, 4 points, 2 objectives")
        page.get_by_role("link", name="first").click()
        settled(page)
        expect(page.locator(".size")).to_have_text("2 runs, 4 points, 3 objectives")


def test_names_stay_text_from_the_preview_to_the_exports(visit, origin):
    page = visit(f"{origin}/data")
    pick(page, "run,<img src=x>,=1+1\n<img src=y>,1,2\n<b>,2,1\n", "<img src=z>.csv")
    expect(page.get_by_label("Name of <img src=x>")).to_have_value("<img src=x>")
    expect(page.locator(".draft")).to_contain_text("Preview of <img src=z>.csv")
    page.get_by_label("Title").fill(MARKUP)
    assert page.locator("img").count() == 0
    open_in(page)
    expect(page.locator("[data-plot=trade-off] .xtitle")).to_have_text("<img src=x>")
    assert b"<img" not in download(page, "Trade-off", "SVG")
    exported = download(page, "Trade-off", "CSV").decode("utf-8-sig")
    assert next(csv.reader(exported.splitlines())) == ["front", "<img src=x>", "'=1+1"]
    show_data(page)
    click(page, f"Delete {MARKUP}")
    expect(page.get_by_role("dialog")).to_contain_text(MARKUP)
    assert page.locator("img").count() == 0


@pytest.mark.parametrize(("saved", "kept"), [('{"version":2}', True), ("{broken", False)])
def test_a_later_list_is_left_alone_and_a_broken_one_replaced(visit, origin, saved, kept):
    entry = {"name": "polar.data-sets:/", "value": saved}
    storage = {"origins": [{"origin": origin, "localStorage": [entry]}]}
    page = visit(f"{origin}/data", storage_state=storage)
    pick(page, RUNS)
    open_in(page)
    show_data(page)
    expect(page.locator("ul.recent button")).to_have_text(["Delete"])
    now = page.evaluate("localStorage['polar.data-sets:/']")
    assert json.loads(now)["version"] == (2 if kept else 1)


def test_a_wide_table_and_a_possible_input_are_asked_about(visit, origin):
    page = visit(f"{origin}/data")
    pick(page, "plan,height,a_dry,a_wet,b_dry,b_wet\nA,2.5,9,8,1,2\nB,0.5,3,4,5,7\n")
    click(page, "The ends of the headings are scenarios")
    expect(page.locator(".loaded")).to_contain_text("2 scenarios, 4 points, 3 objectives")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_enabled()
    click(page, '"height" is an input')
    expect(page.get_by_label("Role of height")).to_have_value("input")
    expect(page.locator(".question")).to_have_count(0)


def test_a_lab_table_opens_in_one_click_and_is_corrected_later_for_good(visit, origin):
    page = visit(f"{origin}/data")
    page.set_default_timeout(120_000)
    pick(page, LAB, "lab.csv")
    expect(goal(page, "yield", "Higher")).to_be_checked()
    expect(page.locator(".gist")).to_have_text(
        "Input: solvent, temperature, time, catalyst loading. Not used: experiment."
    )
    expect(page.locator(".offer")).to_be_hidden()
    open_in(page, "Experiments")
    expect(page.locator(".summary")).to_contain_text("After 30 experiments")
    expect(page.locator(".summary")).to_contain_text("yield ≥")
    first = page.url

    show_data(page)
    click(page, "Change objectives and roles")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_disabled()
    page.get_by_text("Other columns", exact=True).click()
    page.get_by_label("Select temperature").check()
    page.get_by_label("Select catalyst loading").click(modifiers=["Shift"])
    expect(page.locator(".selected")).to_contain_text("3 selected")
    assert violations(page) == []
    click(page, "Lower is better")
    expect(page.locator(".loaded")).to_contain_text("5 objectives")
    page.reload()
    role = page.get_by_label("Role of temperature")
    role.focus()
    role.select_option("input")
    expect(page.locator(".loaded")).to_contain_text("4 objectives")
    expect(role).to_be_focused()
    open_in(page)
    assert page.title() == "lab (edited) · Explore · Polar"
    page.goto(first)
    expect(page.locator(".slider")).to_have_count(2)

    show_data(page)
    pick(page, LAB.replace("THF", "water"), "next week.csv")
    click(page, "Make the same corrections")
    expect(page.locator(".loaded")).to_contain_text("4 objectives")
    expect(goal(page, "yield", "Higher")).to_be_checked()
    click(page, "Undo")
    expect(page.locator(".offer")).to_be_visible()
    pick(page, LAB.replace("£", "€"))
    expect(page.locator(".offer")).to_be_hidden()
    assert json.loads(page.evaluate("localStorage['polar.corrections:/']"))["version"] == 1


def test_the_first_list_of_corrections_is_still_offered(visit, origin):
    """Every release must pass this with the list as it is."""
    saved = (
        '{"version":1,"entries":[{"key":"a7e7f2f190d57e73","made":"0","edits":[{"options":'
        '{"maximise":["cargo"]}},{"column":"width","role":"input"}]}]}'
    )
    entry = {"name": "polar.corrections:/", "value": saved}
    storage = {"origins": [{"origin": origin, "localStorage": [entry]}]}
    page = visit(f"{origin}/data", storage_state=storage)
    pick(page, RUNS)
    click(page, "Make the same corrections")
    expect(page.locator(".loaded")).to_contain_text("2 objectives")
    expect(goal(page, "cargo", "Higher")).to_be_checked()
