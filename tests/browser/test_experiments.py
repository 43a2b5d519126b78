import threading

import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import settled
from components.views.experiments.tasks import Study
from polar.base.progress import Stopped
from tests.browser.driving import hold, open_view, plot, press, release, state, trace
from tests.surrogate.lab import lab


def field(page, name, number):
    return page.get_by_label(f"{name}, experiment {number}", exact=True)


def experiments(visit, origin):
    page = visit(f"{origin}/data")
    page.set_default_timeout(120_000)
    open_view(page, "experiments")
    settled(page)
    return page


def changing_data(page, act):
    before = state(page).get("data")
    act()
    page.wait_for_function("before => polar.address.get('data') !== before", arg=before or "")
    settled(page)


def test_a_round_of_experiments_from_suggestion_to_decision(visit, serve):
    page = experiments(visit, serve(lab()))
    ring = trace(page, "belief", "here")
    hold(page, "cost", 0.9)
    expect(page.locator(".overlay [data-uid=band]")).to_be_attached()
    release(page)
    assert trace(page, "belief", "here")[0, 0] < ring[0, 0]

    press(page, "Suggest")
    last = field(page, "heat", 3).input_value()
    hold(page, "cost", 0.3)
    release(page)
    assert "ask" not in state(page)
    field(page, "cost (£)", 1).fill("3.25")
    page.reload()
    settled(page)
    field(page, "yield", 1).fill("0.75")
    changing_data(page, page.get_by_role("button", name="Save results").dblclick)
    expect(page.locator(".summary")).to_contain_text("After 13 experiments")
    assert trace(page, "belief", "results")[-1].tolist() == [3.25, 0.75]
    expect(field(page, "heat", 2)).to_have_value(last)

    with page.expect_download() as caught:
        page.get_by_role("button", name="Download", exact=True).click()
    filled = caught.value.path().read_bytes().replace(b",,", b",5,0.5", 1)
    file = {"name": "done.csv", "mimeType": "text/csv", "buffer": filled}
    changing_data(page, lambda: page.get_by_label("File of results").set_input_files(file))
    expect(page.locator(".summary")).to_contain_text("After 14 experiments")
    expect(field(page, "heat", 1)).to_have_value(last)

    page.get_by_text("Is it time to stop?").click()
    page.wait_for_function("() => document.querySelector('[data-plot=doubt]').data")
    settled(page)
    page.get_by_label("Stage of the history").press("Home")
    expect(page.locator(".stages")).to_contain_text("After 6 experiments")
    settled(page)
    assert len(trace(page, "earlier", "results")) == 6

    changing_data(page, page.get_by_role("button", name="Decide").click)
    expect(page.locator(".size")).to_contain_text("128 draws")
    expect(page.locator(".designs")).to_contain_text("solvent")


def test_a_demonstration_can_be_cancelled_resumed_and_stepped(visit, serve, monkeypatch):
    believed, gate, stopped = Study.believed, threading.Event(), threading.Event()

    def held(study, progress):
        try:
            while not gate.wait(0.02):
                progress(0.25, "Fitting the model")
        except Stopped:
            stopped.set()
            raise
        return believed(study, progress)

    monkeypatch.setattr(Study, "believed", held)
    page = experiments(visit, serve())
    page.get_by_role("link", name="Try DTLZ2").click()
    expect(page.locator(".job")).to_contain_text("Fitting the model", timeout=120_000)
    expect(page.locator(".job progress")).to_have_js_property("value", 0.25)
    page.get_by_role("link", name="Explore", exact=True).click()
    settled(page)
    assert not stopped.wait(2)
    page.get_by_role("link", name="Experiments", exact=True).click()
    expect(page.locator(".job")).to_contain_text("Fitting the model")
    press(page, "Cancel")
    assert stopped.wait(60)
    assert "mean" not in plot(page, "belief", "plot.data.map(trace => trace.uid)")

    gate.set()
    press(page, "Resume")
    radii = np.hypot(*trace(page, "belief", "true").T)
    assert 1 <= radii.min() < np.median(radii) < 1.05
    changing_data(page, page.get_by_role("button", name="Run the next experiment").click)
    expect(page.locator(".summary")).to_contain_text("After 11 experiments")
    page.go_back()
    expect(page.locator(".summary")).to_contain_text("After 10 experiments")
    assert "run" not in state(page)


def test_a_job_that_fails_says_so_and_can_be_resumed(visit, serve, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Study, "believed", lambda *_: 1 / 0)
        page = visit(f"{serve(lab())}/experiments")
    expect(page.get_by_text("The work failed")).to_be_visible()
    assert len(trace(page, "belief", "results")) == 12
    press(page, "Resume")
    expect(page.locator(".summary")).to_contain_text("After 12 experiments")


def test_the_header_has_room_for_every_tab(visit, origin):
    page = visit(f"{origin}/experiments")
    for width in (360, 390, 830, 1024):
        page.set_viewport_size({"width": width, "height": 800})
        for control in page.locator(".top :is(a, button, select):not(.skip):visible").all():
            expect(control).to_be_in_viewport(ratio=0.99)
        assert page.get_by_label("Data set", exact=True).bounding_box()["width"] > 120
