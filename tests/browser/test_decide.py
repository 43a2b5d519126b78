import csv
import io

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import polar
from benchmarks.harness import settled
from polar.base.words import percent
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

NAN = np.nan


@pytest.fixture(scope="module")
def front():
    return polar.RandomFront(polar.example())


def target(page):
    return np.array(state(page)["target"].replace("any", "nan").split(","), dtype=float)


def field(page, name):
    return page.get_by_role("textbox", name=name)


def enter(page, name, text):
    field(page, name).fill(text)
    field(page, name).press("Enter")
    settled(page)


def chance(page, tile):
    return page.locator(f".tile.{tile} .chance")


def test_from_a_wish_to_a_ship(visit, origin, front):
    page = visit(f"{origin}/decide")
    expect(field(page, "violation")).to_have_value("0")
    expect(page.locator(".designs tbody tr").first).to_be_in_viewport(ratio=1)

    press(page, "Free weight")
    enter(page, "cost", "10")
    enter(page, "cargo", "600,000")
    assert state(page)["target"] == "10,any,600000,0"
    reach = polar.reach(front, target(page), 0.9)[2]
    expect(page.locator("main")).to_contain_text(f"only go up to {reach // 100 * 100:,.0f} t/year")
    expect(chance(page, "some")).to_have_text(percent(front.probability(target(page))[0]))
    turned = np.array(state(page)["w"].split(","), dtype=float)
    assert_allclose(weights(page), turned)
    direction = front.coordinates(target(page)).directions[0]
    assert_allclose(turned / np.linalg.norm(turned), direction, atol=1e-3)

    press(page, "Use the nearest target within reach")
    expect(page.locator(".summary")).to_contain_text("Within reach")
    ranking = polar.recommend(front, target(page), score="shortfall")
    expect(chance(page, "fixed")).to_have_text(percent(ranking.probability.max()))
    assert front.probability(target(page))[0] >= 0.9
    assert target(page)[3] == 0

    rows = list(csv.reader(io.StringIO(download(page, "the ranking", "CSV").decode("utf-8-sig"))))
    assert [float(row[2]) for row in rows[1:]] == sorted(ranking.probability, reverse=True)
    page.go_back()
    expect(field(page, "cargo")).to_have_value("600,000")
    press(page, "Can only go up to 535,000 t/year")
    assert state(page)["target"] == "10,any,535000,0"
    expect(page.locator(".bar .primary")).to_have_text("Choose design 80")


def test_a_doubtful_number_is_refused_and_kept(visit, origin):
    page = visit(f"{origin}/decide?target=10,any,any,0")
    enter(page, "cost", "10,5")
    expect(field(page, "cost")).to_have_value("10,5")
    assert "such as 1,250.5" in field(page, "cost").evaluate("field => field.validationMessage")
    assert state(page)["target"] == "10,any,any,0"
    enter(page, "cost", "")
    assert state(page)["target"] == "any,any,any,0"


def test_the_plots_and_chances_follow_a_dragged_limit(visit, origin, front):
    page = visit(f"{origin}/decide?target=10.5,any,500000,0")
    page.evaluate("document.addEventListener('polar:drawn', e => window.lastDrawn = e.detail)")
    box = page.get_by_role("slider", name="Limit of weight").bounding_box()
    page.mouse.move(box["x"] + 8, box["y"] + 12)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.72, box["y"] + 12, steps=8)
    page.wait_for_function("() => window.lastDrawn?.state === polar.address.query()")
    limits = [10.5, float(field(page, "weight").input_value().replace(",", "")), 500_000, 0]
    expect(chance(page, "some")).to_have_text(percent(front.probability(limits)[0]))
    assert 0 < front.probability(limits)[0] < 1
    assert plot(page, "held", "!!plot.querySelector('.overlay [data-uid=mean] path')")
    assert plot(page, "reach", "!!plot.querySelector('.overlay [data-uid=bars]')")
    assert state(page)["target"] == "10.5,any,500000,0"
    release(page)
    assert target(page).tolist() == limits

    for _ in range(3):
        page.keyboard.press("ArrowLeft")
        settled(page)
        assert target(page)[1] > limits[1]
        limits = target(page)


def test_the_plots_set_the_target_and_the_priorities_take_it_back(visit, origin, front):
    page = visit(f"{origin}/decide?target=any,any,any,0")
    page.mouse.click(*pixel(page, "held", 11, 500_000))
    settled(page)
    assert_allclose(target(page), [11, NAN, 500_000, 0], rtol=0.01)
    page.mouse.move(*pixel(page, "reach", 1, 0.2))
    page.mouse.down()
    page.mouse.move(*pixel(page, "reach", 1.8, 0.5), steps=4)
    release(page)
    middle = (front.reference[1] + front.bounds[0, 1]) / 2
    assert_allclose(target(page), [11, middle, 500_000, 0], rtol=0.01)

    hold(page, "cargo", 0.9)
    point = front.slice(weights(page)).attained(0.9).points[0]
    shown = float(field(page, "cargo").input_value().replace(",", ""))
    assert_allclose(shown, point[2], rtol=2e-3)
    release(page)
    assert "target" not in state(page)
    press(page, "Free all")
    press(page, "Make all equal")
    assert (weights(page), "target" in state(page)) == ([50] * 4, False)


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
    expect(page.locator(".tile.fixed .title")).to_have_text(f"One fixed design: {design}")


def test_a_tap_sets_the_target_on_a_phone(visit, origin):
    page = visit(f"{origin}/decide?data=tabu-search", phone=True)
    expect(page.locator(".tile.fixed")).to_contain_text("seen once")
    page.locator("[data-plot=held]").scroll_into_view_if_needed()
    page.touchscreen.tap(*pixel(page, "held", 6.2e6, 6e6))
    settled(page)
    assert_allclose(target(page), [6.2e6, 6e6], rtol=0.005)
