import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import polar
from benchmarks.harness import serving, settled
from components.factory import create_app
from components.server import slide
from components.settings import Settings
from components.views.explore import Explore
from tests.browser.driving import hold, plot, release, slider, state, trace, weights

# For each moving trace: its colours, and the boxes of its marks on the screen.
MARKS = """Object.fromEntries(uids.map(uid => {
    const group = plot.querySelector(overlay ? `.overlay [data-uid=${uid}]` : `.trace${uid}`);
    const marks = [...group.querySelectorAll("path, circle, text")].filter(mark => {
        const {fill, stroke, strokeWidth} = getComputedStyle(mark);
        return fill !== "none" || (stroke !== "none" && strokeWidth !== "0px");
    });
    return [uid, marks.map(mark => {
        const {left, top, right, bottom} = mark.getBoundingClientRect();
        const style = getComputedStyle(mark);
        const paint = style.fill === "none" ? style.stroke : style.fill;
        const colour = paint.match(/[\\d.]+/g).slice(0, 3).map(Number);
        const box = [left, top, right, bottom];
        return [mark.tagName === "text", ...box, ...colour];
    }).sort((a, b) => a[0] - b[0] || a[1] - b[1])];
}))"""


def marks(page, name, uids, overlay):
    return plot(page, name, f"((uids, overlay) => {MARKS})({uids}, {int(overlay)})")


def overlaid(page, name):
    return plot(page, name, "[...plot.querySelectorAll('.overlay > svg')].map(g => g.dataset.uid)")


def test_the_plots_follow_before_release_and_the_last_position_wins(visit, origin):
    page = visit(f"{origin}/explore")
    sentence = page.locator(".summary").inner_text()
    ranges = "[plot.layout.xaxis.range, plot.layout.yaxis.range, plot._fullLayout._size]"
    axes = plot(page, "trade-off", ranges)

    hold(page, "cost", 0.95)
    assert page.locator(".summary").inner_text() != sentence
    assert {"mean", "committed", "outcomes", "band0", "band1"} <= set(overlaid(page, "profile"))
    assert {"mean", "sure", "committed", "gap", "faint", "band0", "here"} <= set(
        overlaid(page, "trade-off")
    )
    assert "w" not in state(page)

    box = slider(page, "cost").bounding_box()
    page.mouse.move(box["x"] + box["width"] * 0.2, box["y"] + 10, steps=30)
    release(page)
    final = [float(each) for each in state(page)["w"].split(",")]
    assert final[0] < 25
    assert_allclose(weights(page), final, atol=0.05)
    expected = polar.RandomFront(polar.example()).slice(final, ("cost", "cargo")).mean().points
    assert_allclose(trace(page, "trade-off", "mean"), expected[:, [0, 2]])
    assert page.locator(".overlay > svg, .overlaid").count() == 0
    assert plot(page, "trade-off", ranges) == axes


def test_answers_come_ahead_of_the_pointer_and_stop_on_release(visit, origin, monkeypatch):
    monkeypatch.setattr(slide, "_QUICK", 600)
    page, asked = visit(f"{origin}/explore"), []
    page.on("request", lambda request: "/_ahead/" in request.url and asked.append(request.url))
    box = slider(page, "cargo").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 10)
    page.mouse.down()
    page.wait_for_function(
        "() => performance.getEntriesByType('resource').some(each => each.name.includes('_ahead'))"
    )
    page.route("**/_ahead/**", lambda route: None)  # From now on, the network has stalled.
    page.evaluate("document.addEventListener('polar:drawn', e => window.lastDrawn = e.detail)")
    page.mouse.move(box["x"] + box["width"] / 2 + 8, box["y"] + 10)
    page.wait_for_function("() => window.lastDrawn?.state === polar.address.query()")
    assert weights(page)[2] > 50
    release(page)
    before = len(asked)
    page.wait_for_timeout(200)
    assert len(asked) == before
    page.unroute_all(behavior="ignoreErrors")


def test_a_finger_drags_a_slider(visit, origin):
    page = visit(f"{origin}/explore", phone=True)
    box, touch = slider(page, "cost").bounding_box(), page.context.new_cdp_session(page)
    for kind, share in [("Start", 0.5), ("Move", 0.7), ("Move", 0.8), ("Move", 1)]:
        point = {"x": box["x"] + box["width"] * share, "y": box["y"] + box["height"] / 2}
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [point]})
    expect(page.locator("[data-plot=profile] .overlay [data-uid=mean]")).to_be_attached()
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_url("**w=100,50,50,50")


@pytest.mark.parametrize(
    ("query", "zoom"),
    [("each=1", False), ("levels=0.1,0.5,0.9", True), ("log=1,1,1,0", False)],
    ids=["whole", "zoomed", "log"],
)
def test_the_moving_drawing_coincides_with_plotly(visit, origin, query, zoom, monkeypatch):
    monkeypatch.setattr(Explore, "steps_ahead", 201)
    page = visit(f"{origin}/?{query}")
    if zoom:
        area = page.locator("[data-plot=trade-off] .nsewdrag").bounding_box()
        page.mouse.move(area["x"] + 12, area["y"] + 25)
        page.mouse.down()
        page.mouse.move(area["x"] + area["width"] * 0.7, area["y"] + area["height"] * 0.7, steps=4)
        page.mouse.up()
        page.wait_for_function(
            "() => document.querySelector('[data-plot=trade-off]').layout.xaxis.range[1] < 13"
        )
    before = plot(page, "trade-off", "plot.layout.xaxis.range")
    hold(page, "cargo", 0.7)
    names = ("profile", "trade-off", "hidden")
    moving = {name: marks(page, name, overlaid(page, name), overlay=True) for name in names}
    release(page)
    assert plot(page, "trade-off", "plot.layout.xaxis.range") == before
    for name, traces in moving.items():
        assert len(traces) >= 4
        for uid, drawn in marks(page, name, list(traces), overlay=False).items():
            if not drawn:  # The overlay keeps a path of no length for a trace that is all gaps.
                assert all(mark[1:3] == mark[3:5] for mark in traces[uid]), uid
                continue
            ours, theirs = np.array(traces[uid], dtype=float), np.array(drawn, dtype=float)
            if uid in (
                "samples",
                "outcomes",
                "faint",
            ):  # Plotly draws a path for each sample, and the overlay one for all.
                theirs = np.concatenate([theirs.min(0)[:3], theirs.max(0)[3:]])[None]
            assert_allclose(ours, theirs, atol=1.1, err_msg=f"{name}: {uid}")


def test_the_label_of_a_faint_stretch_stays_within_the_plot(visit, origin):
    page = visit(f"{origin}/explore?rule=,,,0&w=82")
    area = page.locator("[data-plot=trade-off] .nsewdrag").bounding_box()
    label = page.locator("[data-plot=trade-off] .tracesetter text").bounding_box()
    assert area["x"] < label["x"] < area["x"] + area["width"] - label["width"]


def test_an_answer_that_is_current_does_not_fade(visit, origin):
    page = visit(f"{origin}/explore")
    hold(page, "cost", 0.8)
    slider(page, "cost").dispatch_event("input")  # As a move of less than one position does.
    page.wait_for_timeout(600)
    expect(page.locator(".headline")).to_have_css("opacity", "1")


def test_the_keyboard_moves_a_slider(visit, origin):
    page = visit(f"{origin}/explore")
    slider(page, "weight").press("End")
    slider(page, "weight").press("ArrowLeft")
    settled(page)
    assert state(page)["w"] == "50,99,50,50"
    expect(slider(page, "weight")).to_be_focused()


def test_the_page_says_when_the_server_is_gone_and_recovers(visit, tmp_path):
    def dashboard():
        return create_app(Settings(tmp_path)).server

    with serving(dashboard()) as origin:
        page = visit(f"{origin}/?data=tabu-search", tolerate="net::ERR_")
        before = trace(page, "trade-off", "here")
    slider(page, "cost 1").press("End")
    expect(page.locator("#offline")).to_contain_text("The server is not answering")

    with serving(dashboard(), port=int(origin.rpartition(":")[2])):
        expect(page.locator("#offline")).to_be_empty(timeout=20_000)
        settled(page)
        assert state(page)["w"] == "100,50"
        assert trace(page, "trade-off", "here")[0, 0] < before[0, 0]
        page.close()


def test_the_sentence_does_not_wait_for_plotly_and_a_failed_download_is_retried(visit, origin):
    page = visit(f"{origin}/data", tolerate="net::ERR_")
    page.route("**/plotly.*.js", lambda route: route.abort())
    page.goto(f"{origin}/?data=tabu-search")
    expect(page.locator(".summary")).to_contain_text("In 90 of 100 runs")
    assert not page.locator(".main-svg").count()
    page.unroute("**/plotly.*.js")
    expect(page.locator("[data-plot=profile] .main-svg").first).to_be_visible(timeout=20_000)
