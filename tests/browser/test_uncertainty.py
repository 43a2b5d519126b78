import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import polar
from benchmarks.harness import settled
from components.server import scene
from tests.awkward import sphere
from tests.browser.driving import (
    choose,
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
from tests.browser.test_drag import marks, overlaid

FOLDS = ["straying", "enough", "places", "luck"]
OPEN = "&".join(f"{fold}=1" for fold in FOLDS)
SAMPLES = polar.Samples(
    sphere(12, 20, 4) * [1, 50, 4000, 1],
    names=["cost", "mass", "range", "loss %{x}"],
    maximise="range",
    log="loss %{x}",
)


def uids(page, name):
    return plot(page, name, "(plot.data ?? []).map(trace => trace.uid)")


@pytest.fixture
def gate():
    event = threading.Event()
    yield event
    event.set()


def held_until(gate, function):
    return lambda *given, **named: gate.wait() and function(*given, **named)


@pytest.mark.parametrize(
    ("query", "name", "still"),
    [
        ("rule=,,,0", "outcomes", {"axes", "ticks"}),
        ("data=tabu-search", "chance", {"cells"}),
    ],
)
def test_one_picture_leads_fits_the_screen_and_follows_a_drag(visit, origin, query, name, still):
    page = visit(f"{origin}/uncertainty?{query}")
    expect(page.locator(".plot:visible")).to_have_count(1)
    expect(page.locator(f"[data-plot={name}]")).to_be_in_viewport(ratio=1)
    assert not uids(page, "deviation")
    summary = page.locator(".summary:visible").first
    sentence = summary.inner_text()
    hold(page, "cost 1" if name == "chance" else "weight", 0.8)
    expect(summary).not_to_have_text(sentence)
    assert set(overlaid(page, name)) == set(uids(page, name)) - still
    moving = marks(page, name, overlaid(page, name), overlay=True)
    release(page)
    for uid, drawn in marks(page, name, list(moving), overlay=False).items():
        # Dots at nearly the same left edge may be listed in either order.
        apart = abs(np.array(moving[uid], float)[:, None] - np.array(drawn, float)).max(axis=2)
        assert len(moving[uid]) == len(drawn), uid
        assert max(apart.min(axis=0).max(), apart.min(axis=1).max()) <= 1.1, uid


def test_a_dot_names_its_scenario_and_the_map_unfolds(visit, origin):
    page = visit(f"{origin}/uncertainty?rule=,,,0")
    page.mouse.move(*pixel(page, "outcomes", *trace(page, "outcomes", "misses")[0]))
    expect(page.locator("[data-plot=outcomes] .hovertext")).to_contain_text("block coefficient")
    page.locator("[data-key=map] > summary").click()
    page.wait_for_url("**map=1")
    settled(page)
    assert {"sure", "committed"} <= set(uids(page, "chance"))


def test_hovering_reads_every_objective_and_clicking_turns_the_sliders(visit, serve):
    page = visit(f"{serve(SAMPLES)}/uncertainty?w=50,50,20,40")
    page.mouse.move(*pixel(page, "chance", *trace(page, "chance", "mean")[60]))
    label = page.locator("[data-plot=chance] .hovertext .line")
    expect(label).to_have_count(5)
    chance, *lines = label.all_text_contents()
    assert [line.rsplit(" ", 1)[0] for line in lines] == [
        "cost ≤",
        "mass ≤",
        "range ≥",
        "loss %{x} ≤",
    ]
    point = [float(line.rsplit(" ", 1)[1].replace(",", "")) for line in lines]
    front = polar.RandomFront(SAMPLES)
    direction = front.coordinates(point).directions[0]
    assert_allclose(direction[2:] / np.hypot(*direction[:2]), [20, 40] / np.hypot(50, 50), 0.005)
    assert 0 < front.probability(point)[0] < 1
    assert chance == f"Chance of reaching: {round(100 * front.probability(point)[0], 1):g}%"

    page.mouse.down()
    page.mouse.up()
    page.wait_for_function("() => polar.address.get('w') !== '50,50,20,40'")
    settled(page)
    assert_allclose(weights(page), 50 * direction / direction.max(), atol=0.15)


def test_a_double_click_undoes_a_zoom_and_leaves_the_sliders(visit, serve):
    page = visit(f"{serve(SAMPLES)}/uncertainty", apart=True)
    whole = plot(page, "chance", "plot.layout.xaxis.range")
    plot(page, "chance", "Plotly.relayout(plot, {'xaxis.range': [0.4, 0.9]}).then(() => 0)")
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 60"))
    page.mouse.move(*pixel(page, "chance", 0.7, 40))
    page.clock.run_for(200)
    expect(page.locator("[data-plot=chance]")).to_contain_class("clickable")
    page.mouse.dblclick(*pixel(page, "chance", 0.7, 40))
    page.clock.run_for(1000)
    assert plot(page, "chance", "plot.layout.xaxis.range") == whole
    assert "w" not in state(page)


def test_the_folds_their_controls_and_their_downloads(visit, serve):
    page = visit(f"{serve(SAMPLES)}/uncertainty")
    for fold in FOLDS:
        page.locator(f"[data-key={fold}] > summary").click()
        page.wait_for_url(f"**{fold}=1")
        settled(page)
        expect(page.locator(f"[data-key={fold}] .plot").first).to_be_in_viewport(ratio=0.5)
    choose(page, "from", "vorobev")
    expect(page.locator("[data-text=deviation-finding]")).to_contain_text("the Vorob’ev front")
    choose(page, "Standard deviations", "3")
    choose(page, "Aim", "0.1")
    expect(page.locator("[data-text=bootstrap-finding]")).to_contain_text("10%")

    front = polar.RandomFront(SAMPLES)
    curve, order = front.slice([1] * 4, ("cost", "mass")), np.argsort(front.hypervolumes())
    press(page, "Worst")
    expect(page.get_by_role("button", pressed=True)).to_have_text("Worst")
    assert_allclose(trace(page, "single", "drawn"), curve.sample(order[0]).points[:, :2])
    page.locator("[data-plot=hypervolumes]").scroll_into_view_if_needed()
    tick = page.locator("[data-plot=hypervolumes] .traceticks .point").last.bounding_box()
    page.mouse.click(tick["x"] + tick["width"] / 2, tick["y"] + tick["height"] / 2)
    page.wait_for_url(f"**drawn={order[-1] + 1}")
    settled(page)
    assert_allclose(trace(page, "chance", "drawn"), curve.sample(order[-1]).points[:, :2])

    assert download(page, "Chance of reaching", "PNG").startswith(b"\x89PNG")
    assert b"Correlation" in download(page, "Does luck carry over?", "SVG")
    assert len(download(page, "Hypervolumes", "CSV").splitlines()) == 13
    hold(page, "cost", 0.9)
    assert {"worse", "invalid"} <= set(overlaid(page, "deviation"))
    expect(page.locator(".plot.stale")).to_have_count(1)
    release(page)
    assert state(page)["beta"] == "3"


def test_slow_work_shows_and_fills_in_while_drags_go_on(visit, serve, monkeypatch, gate):
    monkeypatch.setattr(polar.RandomFront, "vorobev", held_until(gate, polar.RandomFront.vorobev))
    page = visit(f"{serve(SAMPLES)}/explore?straying=1&from=vorobev")
    page.get_by_role("link", name="Uncertainty").click()
    expect(page.locator("#working")).to_have_text("Working out the Vorob’ev front…")
    hold(page, "range", 0.8)
    assert "mean" in overlaid(page, "chance")
    page.mouse.up()
    page.wait_for_selector("body[data-status=waiting]")
    assert "vorobev" not in uids(page, "deviation")
    gate.set()
    settled(page)
    assert "vorobev" in uids(page, "deviation")
    expect(page.locator("#working")).to_be_empty()


def test_a_slow_scene_of_any_view_shows_a_sign(visit, serve, monkeypatch, gate):
    page = visit(serve(SAMPLES))
    monkeypatch.setattr(scene, "whole", held_until(gate, scene.whole))
    page.get_by_role("switch", name="Raw points").click()
    expect(page.locator("#working")).to_have_text("Working…")
    gate.set()
    settled(page)
    expect(page.locator("#working")).to_be_empty()
