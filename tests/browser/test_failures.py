import csv
import io

import numpy as np
from playwright.sync_api import expect

import polar
from benchmarks.harness import settled
from tests.browser.driving import choose, download, pixel, press, state, trace

SHIP = "decide?rule=,,,0&target=10,any,535000,0&design=624"
SOIL = "<b>soil</b>"


def dikes(factors=True):
    """The low dike floods in heavy rain on clay or peat, and is late at random."""
    rng = np.random.default_rng(0)
    rain, soil = rng.random(120), rng.choice(["clay", "loam", "peat"], 120)
    low = np.column_stack([2.0 * ((rain > 0.5) & (soil != "loam")), np.arange(120) % 5 == 0])
    sets = np.stack([low, np.tile([0.5, 0.25], (120, 1))], axis=1)
    given = {"rain": rain, SOIL: soil} if factors else None
    return polar.Samples(sets, names=["flood", "delay"], designs=["low", "high"], factors=given)


def test_the_box_is_dragged_moved_typed_and_kept(visit, origin):
    page = visit(f"{origin}/{SHIP}")
    press(page, "When does it fail?")
    card, own = page.locator(".card.fails"), page.locator(".fails .own")
    expect(card).to_contain_text("speed is above 17.2 knots and block coefficient is above 0.684")
    speed, block = polar.example().factors.values()

    grip = page.get_by_role("slider", name="Lower edge of speed (knots)")
    x, y = pixel(page, "misses", 17.2, 0.72)
    place = grip.bounding_box()
    assert abs(place["x"] + place["width"] / 2 - x) < 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(pixel(page, "misses", 16, 0.72)[0], y, steps=3)
    expect(own).to_contain_text("Your box holds all 11 misses")
    page.mouse.up()
    settled(page)
    edge = float(state(page)["box"].split("_")[0])
    assert abs(edge - 16) < 0.03
    expect(own).to_contain_text(f"of the {((speed >= edge) & (block >= 0.684)).sum()} such")

    grip.press("Home")
    settled(page)
    expect(grip).to_be_focused()
    assert state(page)["box"] == ",0.684_"
    field = page.get_by_role("textbox", name="speed (knots), to")
    for text, box in (("fast", ",0.684_"), ("17,5", "_17.5,0.684_")):
        field.fill(text)
        field.press("Enter")
        settled(page)
        assert state(page)["box"] == box
    page.reload()
    settled(page)
    expect(field).to_have_value("17.5")
    assert np.nanmax(trace(page, "misses", "box")[:, 0]) == 17.5

    press(page, "Back to Polar’s box")
    press(page, "Compare with design 80")
    expect(card.get_by_role("row").nth(1)).to_contain_text("3 of 145 of 14")
    press(page, "Switch to design 80")
    expect(card).to_contain_text("9 of the 13 such scenarios")
    card.get_by_role("button", name="Cargo falls below").click()
    settled(page)
    expect(card).to_contain_text("scenario 13 (")
    expect(grip).to_be_hidden()
    assert len(trace(page, "misses", "missed")) == 3


def test_labels_are_ticked_and_noise_gets_no_box(visit, serve):
    samples = dikes()
    page = visit(f"{serve(samples)}/decide?target=1,0.5&design=low")
    card = page.locator(".card.fails")
    expect(card).to_contain_text(f"{SOIL} is clay or peat")
    expect(card).to_contain_text("Design high does best inside the box")
    assert len(trace(page, "misses", "box")) == 12
    page.get_by_role("checkbox", name="peat").uncheck()
    settled(page)
    assert state(page)["box"].endswith("_,0")
    rows = list(csv.DictReader(io.StringIO(download(page, "Factors", "CSV").decode("utf-8-sig"))))
    assert {row[SOIL] for row in rows if row["in the box"] == "yes"} == {"clay"}
    assert b"rain" in download(page, "Factors", "SVG")
    choose(page, "Horizontal factor", SOIL)
    assert state(page)["factor-y"] == "rain"

    card.get_by_role("button", name="no pattern in the factors that beats chance").click()
    settled(page)
    assert not len(trace(page, "misses", "box"))


def test_without_factors_it_says_how_to_add_them(visit, serve):
    page = visit(f"{serve(dikes(factors=False))}/decide?target=1,any&design=low")
    expect(page.locator(".card.fails")).to_contain_text("Polar needs factors")
    expect(page.locator("[data-plot=misses]")).to_be_hidden()
