import re

import pytest
from playwright.sync_api import expect

from components.views import VIEWS
from tests.awkward import DATA
from tests.browser.driving import hold, open_view

SWITCHES = ["each", "points", "solutions", "straying", "enough", "places", "luck", "duel", "time"]
UNFOLDED = "drawn=worst&map=1&" + "&".join(f"{key}=1" for key in SWITCHES)
FILLED = "areas => areas.map(area => !!area.querySelector('.main-svg, .empty:not(:empty)'))"


def assert_sound(page):
    expect(page.locator(".problem")).to_be_hidden()
    text = page.locator("main").inner_text()
    assert not any(word in text for word in ("NaN", "nan ", "undefined", "null"))
    assert page.evaluate("document.documentElement.scrollWidth <= document.body.clientWidth")


@pytest.mark.parametrize("name", DATA)
def test_every_view_opens_and_follows_a_slider(visit, serve, name):
    samples = DATA[name]()
    page = visit(f"{serve(samples)}/?{UNFOLDED}")
    for view in VIEWS.values():
        open_view(page, view.path)
        assert_sound(page)
        if view.path == "uncertainty" and not page.locator(".needs:visible").count():
            filled = page.eval_on_selector_all(".plot-area:visible", FILLED)
            assert filled == [True] * (7 if samples.designs is None else 8)
        if view.draws_front:
            hold(page, samples.names[0], 0.8, steps=1)
            expect(page.locator(":is(.summary, .lack):visible").first).not_to_be_empty()
            assert_sound(page)
            page.mouse.up()


@pytest.mark.parametrize(
    ("name", "views"),
    [
        ("no-points", ["explore", "uncertainty", "decide", "compare", "extremes", "experiments"]),
        ("one-sample", ["uncertainty", "compare", "extremes", "experiments"]),
    ],
)
def test_a_view_that_does_not_apply_says_why_and_offers_an_example(visit, serve, name, views):
    page = visit(serve(DATA[name]()))
    for path in views:
        open_view(page, path)
        card = page.locator(".needs:visible")
        expect(card.locator(".lack")).not_to_be_empty()
        expect(card.locator(".primary").first).to_have_attribute(
            "href", re.compile(f"{path}.data=")
        )
        expect(page.locator(".plot:visible")).to_have_count(0)


def test_every_view_fits_a_phone(visit, serve):
    page = visit(serve(DATA["long-names"]()), phone=True)
    for path, view in VIEWS.items():
        open_view(page, view.path)
        assert_sound(page)
        assert page.evaluate("document.body.clientWidth") == 390
        if path == "decide":
            expect(page.locator(".answer .summary")).to_be_in_viewport()
        elif view.draws_front:
            expect(page.get_by_role("slider", name="Priority of").first).to_be_in_viewport()
