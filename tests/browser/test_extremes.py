import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import settled
from tests.awkward import DATA
from tests.browser.driving import (
    choose,
    download,
    hold,
    pixel,
    plot,
    press,
    release,
    state,
    toggle,
    trace,
    weights,
)


def answer(page):
    return page.locator("[data-text=answer]")


def test_the_question_is_asked_and_answered_on_either_side(visit, origin):
    page = visit(f"{origin}/extremes?data=tabu-search")
    expect(answer(page)).to_contain_text("100 more runs are as likely as not to find")
    expect(page.locator("[data-plot=levels]")).to_be_in_viewport(ratio=1)
    page.get_by_text("Can the answer be trusted?").click()
    expect(page.locator("[data-plot=rarity] .tracevalues")).to_be_visible()
    settled(page)
    page.get_by_label("Number of runs").fill("2000")
    page.keyboard.press("Enter")
    expect(page.locator(".doubt", has_text="Far beyond the data")).to_be_visible()
    press(page, "Show the worst instead")
    expect(answer(page)).to_contain_text(
        "bad side, about once in 2,000 runs, expect a solution as bad as"
    )
    expect(page.get_by_role("switch", name="Show the worst")).to_be_checked()
    choose(page, "Fit to", "top1")
    expect(answer(page)).to_contain_text("Too few extremes")
    expect(page.locator(".plots")).to_be_hidden()
    press(page, "Fit to all runs")
    expect(page.locator("[data-plot=levels] .tracelevel0")).to_be_visible()
    assert download(page, "Rare fronts", "CSV").count(b'"Once in 2,000 runs"') == 201


def test_the_plots_follow_a_drag_and_a_click(visit, origin):
    page = visit(f"{origin}/extremes?data=tabu-search&rare-map=1&rare-check=1")
    before, ring = answer(page).inner_text(), trace(page, "levels", "here")
    hold(page, "cost 1", 0.9)
    assert answer(page).inner_text() != before
    for name, uid in ("levels", "here"), ("rarity", "values"), ("excess", "threshold"):
        expect(page.locator(f"[data-plot={name}] .overlay [data-uid={uid}]")).to_be_attached()
    release(page)
    assert trace(page, "levels", "here")[0, 0] < ring[0, 0]
    assert len(trace(page, "levels", "band0")) == 402
    page.mouse.click(*pixel(page, "levels", *trace(page, "levels", "level0")[150]))
    page.wait_for_function("() => +document.querySelector('[data-key=w]').value < 50")
    settled(page)
    assert weights(page)[0] < weights(page)[1]
    whole = np.ptp(plot(page, "levels", "plot.layout.xaxis.range"))
    toggle(page, "Close-up")
    low, high = plot(page, "levels", "plot.layout.xaxis.range")
    assert low < trace(page, "levels", "here")[0, 0] < high < low + whole / 3


def test_too_few_samples_lead_to_an_example(visit, serve):
    page = visit(f"{serve(DATA['one-sample']())}/extremes?w=10,20,30")
    expect(page.locator(".needs:visible")).to_contain_text("needs at least 10 samples")
    expect(page.locator(".toolbar")).to_be_hidden()
    page.get_by_role("link", name="Weibull parts").click()
    expect(page.locator("[data-plot=law] .tracegumbel256")).to_be_visible(timeout=30_000)
    assert state(page) == {"data": "weibull"}
