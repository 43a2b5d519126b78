import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settled
from tests.browser.driving import press, state, trace
from tests.browser.test_accessibility import SUITED, UNFOLD, violations
from tests.browser.test_experiments import changing_data
from tests.surrogate.lab import lab

ROOT = Path(__file__).parents[2]
NUMBER_TYPE = re.compile(r"""type["']?\s*[=:,]\s*["']number["']""")


def enter(page, field, text):
    field.fill("")
    field.press_sequentially(text)
    field.press("Enter")
    settled(page)


def test_no_source_makes_the_number_field_that_drops_a_comma():
    for made in ('{"type": "number"}', 'type: "number"', "dcc.Input(type='number')"):
        assert NUMBER_TYPE.search(made)
    files = [*ROOT.glob("components/**/*.py"), *ROOT.glob("assets/**/*.*js")]
    assert len(files) > 100
    assert [each.name for each in files if NUMBER_TYPE.search(each.read_text("utf-8"))] == []


@pytest.mark.parametrize(("view", "own"), [("decide", "input-high"), ("extremes", "rare-n")])
def test_each_kind_of_field_takes_a_comma(visit, origin, view, own):
    page = visit(f"{origin}/{view}?data={SUITED.get(view, 'bulk-carrier')}")
    page.evaluate(UNFOLD)
    assert page.locator("input[data-key][type=text]:not([data-number])").count() == 0
    for key, text, value in [(own, "2 000,0", "2000"), ("ref", "9.999.999,5", "9999999.5")]:
        enter(page, page.locator(f"[data-key={key}]").first, text)
        assert state(page)[key].strip(",") == value


def test_a_doubtful_number_is_asked_about_and_a_wrong_one_refused(visit, origin):
    page = visit(f"{origin}/decide?target=10,any,any,0")
    cost = page.get_by_label(re.compile("^cost.*, at most"))
    cost.fill("10,5")
    expect(page.locator(".understood")).to_have_text("= 10.5")
    cost.press("Enter")
    expect(cost).to_have_value("10.5")
    enter(page, cost, "9 kg")
    assert "with no unit" in cost.evaluate("field => field.validationMessage")
    enter(page, cost, "9,250")
    page.keyboard.press("Enter")
    assert violations(page) == []
    press(page, "Cancel")
    expect(cost).to_have_value("9,250")
    assert state(page)["target"] == "10.5,any,any,0"
    page.keyboard.press("Enter")
    press(page, "9.25 (between 9 and 10)")
    expect(page).to_have_url(re.compile("target=9.25,any,any,0"))

    # Someone who has typed a decimal comma may mean thousands by a point.
    rule = page.get_by_label("Rule: weight must be at most")
    rule.fill("9.125")
    rule.press("Tab")
    press(page, "9125 (thousands)")
    expect(page).to_have_url(re.compile("rule=,9125"))
    enter(page, cost, "any")
    assert state(page)["target"] == "any,any,any,0"


def test_results_typed_with_commas_are_stored_as_meant(visit, serve):
    page = visit(f"{serve(lab())}/experiments", locale="de-DE")
    page.set_default_timeout(120_000)
    press(page, "Suggest")
    cost, gain = (page.get_by_label(f"{name}, experiment 1") for name in ("cost (£)", "yield"))
    gain.fill("0,5")
    cost.fill("3.250")
    page.reload()
    settled(page)
    expect(gain).to_have_value("0.5")
    press(page, "Save results")
    expect(cost).to_be_focused()
    assert "data" not in state(page)
    cost.press("Enter")
    press(page, "3.25 (between 3 and 4)")
    changing_data(page, page.get_by_role("button", name="Save results").click)
    assert trace(page, "belief", "results")[-1].tolist() == [3.25, 0.5]
