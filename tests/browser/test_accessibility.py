import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.harness import settled
from components.views import VIEWS
from tests.surrogate.lab import lab

SUITED = {"compare": "flow-shop", "extremes": "tabu-search", "experiments": "try-gmm"}
UNFOLD = "document.querySelectorAll('details.fold').forEach(fold => fold.open = true)"
# Notes each control that the keyboard comes to with a ring around it.
WATCH = """() => addEventListener("focusin", ({target}) => {
    const ringed = each => getComputedStyle(each).outlineStyle !== "none";
    target.reached = ringed(target) || ringed(target.parentElement);
    window.laps = (window.laps ?? 0) + target.matches(".skip");
})"""
# The arrow keys move within a group of radio buttons, so one of each will do.
MISSED = """() => [...document.querySelectorAll("a[href], button, input, select, summary")]
    .filter(each => each.checkVisibility() && !each.disabled && !each.reached)
    .filter(each => each.type !== "radio" || each.checked)
    .filter(each => !each.closest(".modebar"))
    .map(each => each.outerHTML.slice(0, 120))"""


def violations(page, **options):
    found = (
        Axe().run(page, options={"resultTypes": ["violations"], **options}).response["violations"]
    )
    return [(each["id"], [node["html"][:120] for node in each["nodes"]]) for each in found]


@pytest.mark.parametrize("view", [*VIEWS, "own-experiments"])
def test_axe_finds_nothing_and_the_keyboard_reaches_every_control(visit, origin, serve, view):
    if view == "own-experiments":
        page = visit(f"{serve(lab())}/experiments")
    else:
        page = visit(f"{origin}/{view}?data={SUITED.get(view, 'bulk-carrier')}")
    page.evaluate(UNFOLD)
    page.get_by_label("Switch between light and dark").click()
    settled(page)
    assert violations(page, runOnly=["color-contrast"]) == []
    page.get_by_label("Switch between light and dark").click()
    settled(page)
    assert violations(page) == []

    page.evaluate(WATCH)
    page.keyboard.press("Tab")
    for _ in range(400):
        if page.evaluate("window.laps") == 2:
            break
        page.keyboard.press("Tab")
    assert page.evaluate(MISSED) == []
    expect(page.get_by_role("button", name="Skip to the results")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
