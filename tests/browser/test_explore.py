import csv
import io
import math
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import polar
from benchmarks.harness import settled
from tests import awkward
from tests.browser.driving import (
    choose,
    download,
    hold,
    open_view,
    pixel,
    plot,
    press,
    release,
    slider,
    state,
    toggle,
    trace,
    weights,
)


def sentence(page):
    return page.locator(".summary").inner_text()


@pytest.fixture(scope="module")
def carrier():
    return polar.RandomFront(polar.example())


def test_it_opens_on_a_legal_ship_and_fits_the_screen(visit, origin):
    page = visit(origin)
    assert page.title() == "Bulk carrier · Explore · Polar"
    assert state(page) == {"rule": ",,,0"}
    expect(page.locator(".summary")).to_contain_text(re.compile("Design 800 .* is legal"))
    page.set_viewport_size({"width": 1280, "height": 720})
    settled(page)
    for part in ("[data-plot=profile]", "[data-plot=trade-off]", ".plot-key"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 1440, "height": 900})
    settled(page)
    assert page.eval_on_selector("main", "main => main.scrollHeight <= main.clientHeight")
    assert page.locator("[data-title*=Share], [data-title*=Cloud]").count() == 0


def test_one_switch_gives_the_four_way_trade_off_and_a_reload_keeps_it(visit, origin):
    page = visit(origin)
    expect(slider(page, "violation")).to_be_hidden()
    toggle(page, "Only legal ships")
    page.reload()
    settled(page)
    expect(slider(page, "violation")).to_be_visible()
    expect(page.locator(".summary")).to_contain_text("Design 960")
    choose(page, "Data set", "four-bar-truss")
    choose(page, "Data set", "bulk-carrier")
    expect(page.get_by_role("switch", name="Only legal ships")).to_be_checked()


def test_a_rule_is_typed_beside_its_slider_and_one_too_strict_is_undone(visit, origin):
    page = visit(origin)
    field = page.get_by_label("Rule: weight must be at most")
    field.fill("8000")
    field.press("Enter")
    settled(page)
    assert state(page) == {"rule": ",8000,,0"}
    assert float(re.search(r"weight.≤.([\d,]+)", sentence(page))[1].replace(",", "")) <= 8000
    field.fill("80")
    field.press("Enter")
    expect(page.locator(".problem")).to_contain_text("No design keeps the rule weight ≤ 80 t")
    press(page, "Undo")
    expect(field).to_have_value("8000")


def test_a_constraint_in_other_data_is_offered_as_a_rule(visit, serve):
    page = visit(serve(polar.example().select(["violation", "cost", "cargo"])))
    toggle(page, "Require violation ≤ 0")
    assert state(page) == {"rule": "0"}
    assert "keeps the rule violation ≤ 0" in sentence(page)


def test_the_inputs_and_decide_are_one_click_away(visit, origin):
    page = visit(origin)
    page.get_by_text("Its inputs").click()
    expect(page.locator(".outlook dl")).to_contain_text(re.compile("length.*beam", re.IGNORECASE))
    press(page, "Take it to Decide")
    assert "/decide?" in page.url
    assert state(page) == {"rule": ",,,0", "design": "800", "target": "10.65,8995.0,456400.0,"}
    expect(page.locator("main")).to_contain_text(re.compile("esign 800.*116", re.DOTALL))


def test_the_decide_tab_starts_from_the_design_that_explore_names(visit, origin):
    page = visit(f"{origin}/explore?w=70,30")
    named = re.match(r"Design \d+ ", sentence(page))[0]
    open_view(page, "decide")
    expect(page.locator(".answer .summary")).to_contain_text(named)


def test_hovering_names_a_design_and_clicking_moves_the_sliders_there(visit, origin):
    page = visit(f"{origin}/explore")
    point = trace(page, "trade-off", "committed")[60]
    page.mouse.move(*pixel(page, "trade-off", *point))
    label = page.locator("[data-plot=trade-off] .hovertext")
    expect(label).to_contain_text(
        re.compile("Design .*cost: .*£/t.*weight: .*cargo: .*violation: ")
    )
    expect(page.locator("[data-plot=profile] .overlay [data-uid=echo] circle")).to_have_count(4)

    page.mouse.click(*pixel(page, "trade-off", *point))
    page.wait_for_url("**w=**")
    settled(page)
    assert_allclose(trace(page, "trade-off", "here")[0], point, rtol=0.02)
    cost, weight, cargo, violation = weights(page)
    assert cost > weight == violation > cargo


def test_reload_back_and_a_pasted_link_restore_the_state(visit, origin):
    page = visit(f"{origin}/explore")
    choose(page, "Horizontal axis", "weight")
    choose(page, "Count on", "0.5")
    toggle(page, "Single scenarios")
    before = trace(page, "trade-off", "mean")
    hold(page, "cargo", 0.8)
    release(page)
    after = trace(page, "trade-off", "mean")

    other = visit(page.url)
    assert weights(other) == weights(page)
    expect(other.get_by_role("switch", name="Single scenarios")).to_be_checked()
    expect(other.get_by_label("Horizontal axis")).to_have_value("weight")
    expect(other.locator(".summary")).to_contain_text("In 64 of 128 scenarios")
    assert_allclose(trace(other, "trade-off", "mean"), after)

    page.go_back()
    settled(page)
    assert weights(page) == [50] * 4
    assert_allclose(trace(page, "trade-off", "mean"), before)


def test_choosing_the_other_axis_swaps_the_two(visit, origin):
    page = visit(f"{origin}/explore")
    before = trace(page, "trade-off", "mean")
    choose(page, "Horizontal axis", "cargo")
    expect(page.get_by_label("Vertical axis")).to_have_value("cost")
    assert_allclose(trace(page, "trade-off", "mean"), before[::-1, ::-1])


def test_the_picker_changes_the_data_and_drops_the_old_settings(visit, origin):
    page = visit(f"{origin}/?w=10,20,30,40&ref=20")
    choose(page, "Data set", "tabu-search")
    assert state(page) == {"data": "tabu-search"}
    expect(page.locator(".size")).to_have_text("100 runs, 888 points, 2 objectives")
    page.go_back()
    settled(page)
    assert weights(page) == [10, 20, 30, 40]


def test_the_objectives_in_use_can_be_changed(visit, origin):
    page = visit(f"{origin}/?w=10,20,30,40")
    page.get_by_text("Objectives in use").click()
    toggle(page, "weight")
    assert weights(page) == [10, 30, 40]
    expect(page.get_by_role("switch", name="weight")).to_be_focused()
    toggle(page, "violation")
    expect(page.get_by_role("switch", name="cost")).to_be_disabled()
    fewer = polar.RandomFront(polar.example().select(["cost", "cargo"]))
    assert_allclose(trace(page, "trade-off", "here"), fewer.slice([10, 30]).committed(0.9).points)


def test_the_reference_and_scales_are_editable_and_a_bad_value_is_undone(visit, origin):
    page = visit(f"{origin}/explore")
    page.get_by_text("Reference and scales").click()
    cost = page.locator("fieldset").first
    cost.get_by_label("Reference").fill("11")
    cost.get_by_label("Reference").press("Enter")
    settled(page)
    assert trace(page, "trade-off", "mean")[-1, 0] == pytest.approx(11)
    cost.get_by_role("switch").click()
    settled(page)
    assert plot(page, "trade-off", "plot.layout.xaxis.type") == "log"

    cost.get_by_label("Low bound").fill("99")
    cost.get_by_label("Low bound").press("Enter")
    expect(page.locator(".problem")).to_contain_text('The bounds of "cost" are 99 and')
    press(page, "Undo")
    expect(page.locator(".problem")).to_be_hidden()
    expect(cost.get_by_label("Low bound")).to_have_value("")
    assert state(page) == {"ref": "11", "log": "1"}


def test_diverged_values_are_tamed_in_one_click(visit, serve):
    page = visit(serve(awkward.diverged()))
    expect(page.locator("#part-warnings")).to_contain_text("3 values of loss, as far out as 900")
    press(page, "Tighten the bounds")
    assert plot(page, "trade-off", "plot.layout.xaxis.range[1]") < 2
    expect(page.locator("#part-warnings")).to_be_empty()


def test_a_group_is_shown_on_the_same_axes_and_named(visit, serve):
    page = visit(serve(awkward.groups()))
    expect(page.locator(".size")).to_contain_text("2 groups pooled: 12 runs")
    axis, pooled = (
        plot(page, "trade-off", "plot.layout.xaxis.range"),
        trace(page, "trade-off", "here"),
    )
    choose(page, "Group", "NSGA-II")
    expect(page.locator(".size")).to_contain_text("NSGA-II: 6 runs")
    assert plot(page, "trade-off", "plot.layout.xaxis.range") == axis
    assert (trace(page, "trade-off", "here") < pooled).all()


def test_three_objectives_give_a_surface_that_keeps_its_rotation(visit, origin):
    page = visit(f"{origin}/explore")
    toggle(page, "3-D")
    expect(page.locator(".plot-key")).to_contain_text("met in 90% of these scenarios")
    choose(page, "Second surface", "0.9")
    names = plot(page, "trade-off", "plot.data.filter(t => t.type === 'mesh3d').map(t => t.name)")
    assert names == ["Mean", "90% quantile"]
    eye = "plot._fullLayout.scene._scene.getCamera().eye"
    start, box = plot(page, "trade-off", eye), page.locator("[data-plot=trade-off]").bounding_box()
    page.mouse.move(box["x"] + 250, box["y"] + 200)
    page.mouse.down()
    page.mouse.move(box["x"] + 350, box["y"] + 200, steps=3)
    page.mouse.up()
    hold(page, "violation", 0.9)
    expect(page.locator("[data-plot=trade-off]")).to_have_class(re.compile("stale"))
    release(page)
    end = plot(page, "trade-off", eye)
    assert math.dist([start[axis] for axis in "xyz"], [end[axis] for axis in "xyz"]) > 0.05
    toggle(page, "3-D")
    assert len(trace(page, "trade-off", "mean")) == 201


def test_a_fold_opens_in_sight(visit, origin):
    page = visit(origin, reduced_motion="reduce")
    page.get_by_text("Best single outcomes").click()
    expect(page.locator("#part-solutions tbody tr").last).to_be_in_viewport()


def test_downloads(visit, origin, carrier):
    page = visit(f"{origin}/explore")
    assert download(page, "Profile", "PNG").startswith(b"\x89PNG")
    drawing = download(page, "Trade-off", "SVG").decode()
    assert "cargo (t/year)" in drawing and "Best of all designs in each scenario" in drawing
    header, *rows = csv.reader(io.StringIO(download(page, "Trade-off", "CSV").decode("utf-8-sig")))
    assert header[:6] == [
        "front",
        "cost (£/t)",
        "weight (t)",
        "cargo (t/year)",
        "violation",
        "design",
    ]
    mean = np.array([row[1:5] for row in rows if row[0] == "mean"], dtype=float)
    assert_allclose(mean, carrier.slice([1, 1, 1, 1], ("cost", "cargo")).mean().points)


def test_the_theme_follows_the_system_until_it_is_chosen(visit, origin):
    def colours():
        card = page.eval_on_selector(".card", "card => getComputedStyle(card).backgroundColor")
        return card, plot(page, "profile", "plot.layout.paper_bgcolor")

    page = visit(origin, color_scheme="dark")
    assert colours() == ("rgb(23, 30, 40)", "#171e28")
    press(page, "Switch between light and dark")
    page.reload()
    settled(page)
    assert colours() == ("rgb(255, 255, 255)", "#ffffff")


def test_share_copies_the_link(visit, origin):
    page = visit(f"{origin}/?w=70", permissions=["clipboard-read", "clipboard-write"])
    press(page, "Share")
    expect(page.locator("#toast")).to_contain_text("Link copied")
    assert page.evaluate("navigator.clipboard.readText()") == page.url


def test_names_stay_text(visit, serve):
    page = visit(f"{serve(awkward.DATA['markup']())}/?points=1&solutions=1")
    expect(page.locator("[data-plot=trade-off] .xtitle")).to_have_text(awkward.MARKUP)
    expect(page.locator(".table")).to_contain_text(awkward.MARKUP)
    page.mouse.move(*pixel(page, "trade-off", *trace(page, "trade-off", "leading")[0]))
    expect(page.locator(".hovertext")).to_contain_text(awkward.MARKUP)
    assert page.locator("img, a[href*=elsewhere], .plot a[*|href]").count() == 0


@pytest.mark.parametrize("path", ["/?data=gone", "/nowhere"])
def test_a_dead_link_says_so(visit, origin, path):
    page = visit(origin + path)
    expect(page.locator("main")).to_contain_text("This link cannot be opened")
    page.get_by_role("link", name="Start again").click()
    settled(page)
    expect(page.locator(".summary")).to_contain_text("Design 800")


def test_it_works_under_a_prefix(visit, serve):
    page = visit(f"{serve(awkward.constant(), url_prefix='/team/polar/')}/team/polar/")
    toggle(page, "Raw points")
    assert page.url.endswith("/team/polar/?points=1")
    assert len(trace(page, "trade-off", "dominated"))


def test_the_worst_case_switch_turns_to_the_bad_side_and_drops_the_reference(visit, origin):
    page = visit(f"{origin}/?data=four-bar-truss&ref=2500")
    page.get_by_role("switch", name="Show the worst").click()
    settled(page)
    assert state(page) == {"data": "four-bar-truss", "worst": "1"}
    expect(page.locator(".summary")).to_contain_text("is as bad as")
    expect(page.get_by_role("switch", name="Show the worst")).to_be_checked()
