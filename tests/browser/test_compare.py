import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import settled
from polar.comparing.groups import pool
from tests import awkward
from tests.browser.driving import (
    choose,
    download,
    hold,
    press,
    release,
    state,
    toggle,
    trace,
    weights,
)
from tests.comparing.test_like_with_like import on_instances
from tests.components.views.test_compare import years


def test_from_no_groups_to_a_verdict_on_two_algorithms(visit, origin):
    page = visit(f"{origin}/compare")
    page.get_by_role("link", name="Compare seven flow-shop algorithms").click()
    expect(page.locator("[data-text=verdict]")).to_contain_text("adaptFocus ranks best of 7")
    settled(page)
    expect(page.get_by_label("Group", exact=True)).to_be_hidden()
    assert page.evaluate(
        "(main => main.scrollHeight <= main.clientHeight)(document.querySelector('main'))"
    )

    expect(page.locator("[data-text=specialists]")).to_contain_text("adaptFocus when makespan")
    page.get_by_text("How do two of them differ?").click()
    expect(page.locator("[data-text=duel]")).to_contain_text("1to2 is better when makespan")
    settled(page)
    chance, dot = page.locator("[data-text=chance]"), trace(page, "trade-off", "here0")
    before = chance.inner_text()
    hold(page, "makespan", 0.95)
    assert chance.inner_text() != before
    expect(page.locator("[data-plot=trade-off] .overlay [data-uid^=mean]")).to_have_count(7)
    release(page)
    assert trace(page, "trade-off", "here0")[0, 0] < dot[0, 0]

    choose(page, "First group", "2to1")
    assert (state(page)["first"], state(page)["second"]) == ("2to1", "1to2")
    press(page, "Best two")
    expect(chance).to_contain_text("one run of adaptFocus beats one of double")
    expect(page.get_by_label("First group")).to_have_value("double")
    toggle(page, "Paired")
    expect(chance).to_contain_text("its partner in")
    assert b"adaptFocus,15," in download(page, "Ranking", "CSV")


def test_two_algorithms_lead_with_the_map_and_a_table_that_says_where(visit, serve):
    page = visit(f"{serve(awkward.groups())}/compare")
    page.set_viewport_size({"width": 1280, "height": 720})
    expect(page.locator("[data-text=verdict]")).to_contain_text("permutation test")
    expect(page.locator("[data-plot=difference] .heatmaplayer image")).to_be_in_viewport(ratio=0.9)
    page.locator("#part-where tbody tr").nth(1).get_by_role("button").last.click()
    settled(page)
    assert list(weights(page)) == [100, 0, 0]


def test_a_click_on_an_instance_maps_it(visit, serve):
    page = visit(f"{serve(pool(on_instances()))}/compare")
    expect(page.locator("[data-text=verdict]")).to_contain_text("A is ahead on 4 of 5 instances")
    page.get_by_role("button", name="p4: B").click()
    expect(page.locator("[data-text=difference-finding]")).to_contain_text("B leads most")
    assert state(page)["instance"] == "p4"


def test_the_slider_moves_through_the_years(visit, serve):
    page = visit(f"{serve(years({2019: 3, 2020: 1, 2021: 2}))}/compare?worst=1&time=1")
    finding, median = page.locator("[data-text=latest-finding]"), trace(page, "moment", "median")
    expect(finding).to_contain_text("From 2020 to 2021")
    page.get_by_role("slider", name="Group shown").press("ArrowLeft")
    expect(finding).to_contain_text("From 2019 to 2020")
    settled(page)
    assert np.array_equal(trace(page, "moment", "median")[100] < median[100], [True, True])
    expect(page.locator("[data-plot=maps] .heatmaplayer image")).to_have_count(3)
    page.reload()
    settled(page)
    expect(page.get_by_role("slider", name="Group shown")).to_have_value("1")
    expect(page.locator("#part-steps tbody tr")).to_have_count(2)

    choose(page, "Before and after", "2019")
    expect(page.locator("[data-text=verdict]")).to_contain_text("2020–2021 is better than 2019")
    expect(page.get_by_label("First group")).to_be_hidden()
