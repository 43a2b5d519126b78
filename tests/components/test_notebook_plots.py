import numpy as np
import plotly.graph_objects as go
import pytest

import polar
from components import plot
from components.notebook_plots import KINDS
from components.views.for_notebooks import COMPARED
from tests.awkward import DATA, sphere


@pytest.fixture(scope="module")
def samples():
    return polar.Samples(sphere(12, 20, 3), names=["cost", "mass", "cargo"], maximise="cargo")


@pytest.fixture(scope="module")
def front(samples):
    return polar.RandomFront(samples)


def trace(figure, uid):
    return next(each for each in figure.data if each.uid == uid)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_stands_alone_and_keeps_names_as_text(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("POLAR_HOME", str(tmp_path))
    figure = plot(polar.RandomFront(DATA["groups" if kind in COMPARED else "markup"]()), kind)
    assert "Rules: none." in figure.layout.meta["caption"]
    assert not any(each.uid == "here" for each in figure.data)
    assert isinstance(figure, go.Figure)
    assert figure.layout.title.text and figure.layout.title.subtitle.text
    assert kind in ("hypervolumes", "correlation", "ranking") or any(
        each.showlegend for each in figure.data
    )
    written = repr(figure.update_layout(meta=None).to_plotly_json())
    assert "<img" not in written and "<a " not in written
    assert not [*tmp_path.iterdir()]


@pytest.mark.parametrize("worst_case", [False, True])
def test_the_trade_off_is_the_engines_in_the_fronts_own_frame(samples, worst_case):
    reference = [0, 0, 2] if worst_case else [2, 2, 0]
    bounds = [[0, 0, 0], [1, 3, 2]]
    front = polar.RandomFront(samples, bounds=bounds, reference=reference, worst_case=worst_case)
    weights, pair = [300, 0.5, 100], ("cargo", "cost")
    figure = plot(front, "trade-off", weights=weights, objectives=pair, share=0.75)
    section = front.slice(weights, pair)
    for uid, surface in {"mean": section.mean(), "sure": section.attained(0.75)}.items():
        drawn = trace(figure, uid)
        np.testing.assert_allclose([drawn.x, drawn.y], surface.points[:, [2, 0]].T)
    assert ("worst case" in figure.layout.title.text) == worst_case
    assert ("is as bad as" in figure.layout.title.subtitle.text) == worst_case


def test_the_map_holds_the_points_that_its_chances_are_of(front):
    cells = trace(plot(front, "probability", objectives=["cost", "cargo"]), "cells")
    points = cells.customdata[::9, ::9].reshape(-1, 3)
    np.testing.assert_allclose(cells.z[::9, ::9].ravel(), front.probability(points), atol=1e-4)
    np.testing.assert_allclose(cells.customdata[0, :, 0], cells.x)


def test_decides_figure_draws_the_named_design_against_the_target():
    ships = polar.RandomFront(polar.example(), rules={"violation": 0})
    figure = plot(
        ships,
        "decision",
        target=[10, np.nan, 535_000, np.nan],
        design=80,
        objectives=["cost", "cargo"],
    )
    assert "Design 80 meets the target in 116 of 128" in figure.layout.title.subtitle.text
    assert np.isfinite(np.array(trace(figure, "meets").x, dtype=float)).sum() == 116
    with pytest.raises(polar.InputError, match='No design "x"'):
        plot(ships, "decision", design="x")


def test_compares_figures_give_the_verdict_of_the_comparison_and_its_test():
    comparison = polar.compare(polar.example("flow-shop").groups, permutations=199)
    figure = plot(comparison, "difference", between=["anytime", "double"])
    assert comparison.test("anytime", "double").verdict in figure.layout.meta["caption"]
    assert "permutation" in figure.layout.meta["caption"]
    ranked = trace(plot(comparison, "ranking"), "means").x
    np.testing.assert_allclose(ranked, comparison.ranking.hypervolume)
    with pytest.raises(polar.InputError, match="two of the groups"):
        plot(comparison, "groups", between=["anytime", "other"])


def test_the_surface_takes_its_level(front):
    figure = plot(front, "surface", objectives=["cargo", "mass", "cost"], levels=0.25, dark=True)
    expected = front.slice([1, 1, 1], ["cargo", "mass", "cost"], resolution=37).quantile(0.25)
    np.testing.assert_allclose(trace(figure, "quantile").z, expected.points[:, 0])


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("map", {}, "The kinds are: profile, trade-off"),
        ("trade-off", {"objectives": ["cost", "carg"]}, 'No objective "carg"'),
        ("surface", {"objectives": ["cost", "mass"]}, "takes 3 objectives, not 2"),
        ("profile", {"weights": [1, -1, 1]}, '"mass" has -1'),
        ("profile", {"levels": [5, 95]}, "from 0 to 1"),
        ("probability", {"share": 0.5}, "does not take share"),
        ("trade-off", {"weights": [0, 0, 1]}, "some priority"),
    ],
)
def test_bad_options_are_explained(front, kind, options, message):
    with pytest.raises(polar.InputError, match=message):
        plot(front, kind, **options)


@pytest.mark.parametrize(
    ("name", "kind", "message"),
    [
        ("no-points", "profile", "nothing to plot"),
        ("one-sample", "deviation", "at least two samples"),
        ("one-point", "surface", "three objectives or more"),
    ],
)
def test_data_that_does_not_suit_is_explained(name, kind, message):
    with pytest.raises(polar.InputError, match=message):
        plot(polar.RandomFront(DATA[name]()), kind)
