import csv
import io
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import polar
from benchmarks.harness import settled
from tests.browser.driving import (
    download,
    hold,
    pixel,
    plot,
    press,
    release,
    state,
    trace,
    weights,
)
from tests.browser.test_drag import marks

NAN = np.nan


@pytest.fixture(scope="module")
def front():
    return polar.RandomFront(polar.example())


def target(page):
    return np.array(state(page)["target"].replace("any", "nan").split(","), dtype=float)


def field(page, name):
    return page.locator(".limits, .ranges").get_by_role("textbox", name=name)


def enter(page, name, text):
    field(page, name).fill(text)
    field(page, name).press("Enter")
    settled(page)


def summary(page):
    return page.locator(".answer .summary")


def test_from_a_wish_to_a_ship(visit, origin, front):
    page = visit(f"{origin}/decide?rule=,,,0")
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(summary(page)).to_have_text("Design 800 meets the target in 116 of 128 scenarios.")
    expect(field(page, "violation")).to_be_hidden()
    expect(page.locator("[data-plot=held]")).to_be_in_viewport(ratio=1)
    assert state(page) == {"rule": ",,,0"}

    press(page, "Free weight")
    enter(page, "cost", "10")
    enter(page, "cargo", "600000")
    assert state(page) == {"rule": ",,,0", "target": "10,any,600000,0"}
    assert weights(page) == [50] * 4
    reach = polar.reach(front, target(page), 0.9)[2]
    expect(page.locator("main")).to_contain_text(f"hindsight: {reach // 100 * 100:,.0f} t/year")
    expect(page.locator(".verdict")).to_contain_text("Out of reach")

    press(page, "Ease the target until one design meets it")
    ranking = polar.recommend(front, target(page), score="chance")
    assert ranking.probability[0] >= 0.9
    expect(summary(page)).to_contain_text(f"Design {ranking.designs[0]} meets")
    rows = list(csv.reader(io.StringIO(download(page, "the ranking", "CSV").decode("utf-8-sig"))))
    assert [float(row[2]) for row in rows[1:]] == ranking.probability.tolist()
    page.go_back()
    expect(field(page, "cargo")).to_have_value("600 000")
    press(page, "With hindsight: 535,000 t/year")
    assert state(page)["target"] == "10,any,535000,0"
    expect(page.locator(".bar .primary")).to_have_text("Choose design 80")

    page.get_by_text("Narrow by inputs").click()
    enter(page, "beam (m), to", "31,0")
    assert state(page)["input-high"].strip(",") == "31"
    expect(page.locator(".bar .primary")).to_have_text("Choose design 624")
    page.get_by_role("combobox", name="Show").select_option("regret")
    expect(page.get_by_role("columnheader", name="worst regret")).to_have_count(3)


def test_the_answer_follows_a_target_that_is_dragged_about_the_plot(visit, origin, front):
    page = visit(f"{origin}/decide?target=any,any,any,0")
    page.evaluate("document.addEventListener('polar:drawn', e => window.lastDrawn = e.detail)")
    page.mouse.move(*pixel(page, "held", 11, 500_000))
    page.mouse.down()
    page.mouse.move(*pixel(page, "held", 9.5, 550_000), steps=8)
    page.wait_for_function("() => window.lastDrawn?.state === polar.address.query()")
    cost, cargo = (float(field(page, n).input_value().replace(" ", "")) for n in ("cost", "cargo"))
    chance = polar.recommend(front, [cost, NAN, cargo, 0], score="chance").probability[0]
    expect(summary(page)).to_contain_text(f"in {chance * 128:.0f} of 128")
    assert 0 < chance < 1
    assert plot(page, "held", "!!plot.querySelector('.overlay [data-uid=committed] path')")
    assert state(page)["target"] == "any,any,any,0"
    release(page)
    assert_allclose(target(page), [9.5, NAN, 550_000, 0], rtol=0.01)


def test_a_drag_leaves_no_stale_name_in_the_legend_and_no_label_behind(visit, origin):
    page = visit(f"{origin}/decide?rule=,,,0")
    entry = page.locator("[data-plot=held] .legendtext", has_text=re.compile("^Design"))
    expect(entry).to_have_text("Design 800")
    page.mouse.move(*pixel(page, "held", 11, 510_000))
    expect(label := page.locator("[data-plot=held] .hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.move(*pixel(page, "held", 10, 520_000))
    expect(summary(page)).to_contain_text("Design 888")
    expect(entry).to_have_text("Design 888")
    page.mouse.move(*pixel(page, "held", 9.5, 350_000))
    release(page)
    expect(label).to_have_count(0)
    expect(entry).to_have_text(summary(page).inner_text().partition(" meets")[0])


def test_the_ring_follows_the_pointer_without_waiting_for_the_server(visit, origin):
    page = visit(f"{origin}/decide?target=any,any,any,0", tolerate="net::ERR_")
    page.route("**/_moves/**", lambda route: None)
    page.mouse.move(*pixel(page, "held", 11, 500_000))
    page.mouse.down()
    for point in ((10.5, 520_000), (9.5, 550_000)):
        page.mouse.move(*(there := pixel(page, "held", *point)))
        drawn = marks(page, "held", ["region", "target"], overlay=True)
        region, ring = (np.array(each[0][1:5], float).reshape(2, 2) for each in drawn.values())
        assert_allclose([ring.mean(axis=0), region[1]], [there, there], atol=2)
    expect(page.locator(".answer .tile")).to_have_css("opacity", "0.5")
    release(page)
    expect(page.locator(".answer .tile")).to_have_css("opacity", "1")
    assert_allclose(target(page), [9.5, NAN, 550_000, 0], rtol=0.01)
    page.unroute_all(behavior="ignoreErrors")


def test_priorities_choose_the_design_but_move_no_limit_unless_asked(visit, origin):
    page = visit(f"{origin}/decide?rule=,,,0")
    before = field(page, "cargo").input_value()
    hold(page, "cargo", 0.9)
    release(page)
    expect(field(page, "cargo")).to_have_value(before)
    press(page, "Set from my priorities")
    assert target(page)[2] > float(before.replace(" ", ""))

    press(page, "Free all")
    enter(page, "cost", "12")
    expect(summary(page)).to_contain_text("128 of 128")
    first = summary(page).inner_text()
    hold(page, "weight", 1)
    release(page)
    expect(summary(page)).not_to_have_text(first)
    expect(summary(page)).to_contain_text("128 of 128")
    press(page, "Make all equal")
    assert (weights(page), state(page)["target"]) == ([50] * 4, "12,any,any,any")


def test_designs_are_sorted_and_selected_from_the_keyboard(visit, origin, front):
    page = visit(f"{origin}/decide?target=10,any,550000,0")
    picks = page.locator(".designs .pick")
    picks.first.focus()
    for row in (1, 2):
        page.keyboard.press("ArrowDown")
        settled(page)
        expect(page.locator("tr[aria-current=true] .pick")).to_have_text(
            picks.nth(row).inner_text()
        )
        expect(picks.nth(row)).to_be_focused()
    design = int(state(page)["design"])
    drawn = np.vstack([trace(page, "held", uid) for uid in ("meets", "misses")])
    assert sorted(drawn[:, 0]) == sorted(np.array(front.samples.sets)[:, design, 0])

    heading = page.get_by_role("columnheader", name="beam (m)")
    heading.get_by_role("button").focus()
    beams = front.samples.inputs["beam (m)"][0]
    for way, first in (("ascending", beams.argmin()), ("descending", beams.argmax())):
        page.keyboard.press("Enter")
        expect(heading).to_have_attribute("aria-sort", way)
        expect(picks.first).to_have_text(str(first))
    expect(picks.last).to_have_text(str(design))
    page.reload()
    expect(summary(page)).to_contain_text(f"Design {design} meets")


def test_a_finger_drags_the_ring_and_scrolls_elsewhere(visit, origin):
    page = visit(f"{origin}/decide?rule=,,,0&target=11,any,500000", phone=True)
    touch = page.context.new_cdp_session(page)

    def swipe(start, stop):
        points = np.linspace(pixel(page, "held", *start), pixel(page, "held", *stop), 6).tolist()
        for step, (x, y) in enumerate(points):
            event = {"type": "touchMove" if step else "touchStart"}
            touch.send("Input.dispatchTouchEvent", event | {"touchPoints": [{"x": x, "y": y}]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe((11, 500_000), (10, 600_000))
    page.wait_for_url(lambda url: "500000" not in url)
    settled(page)
    assert_allclose(moved := target(page), [10, NAN, 600_000, NAN], rtol=0.01)
    assert page.evaluate("scrollY") == 0
    swipe((12, 500_000), (12, 640_000))
    page.wait_for_function("() => scrollY > 0")
    assert_allclose(target(page), moved)


def test_a_tap_sets_the_target_on_a_phone(visit, origin):
    page = visit(f"{origin}/decide?data=tabu-search", phone=True)
    expect(page.locator(".verdict")).to_contain_text("seen once")
    page.locator("[data-plot=held]").scroll_into_view_if_needed()
    page.touchscreen.tap(*pixel(page, "held", 6.2e6, 6e6))
    settled(page)
    assert_allclose(target(page), [6.2e6, 6e6], rtol=0.005)
