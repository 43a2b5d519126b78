"""What the public objects show in a notebook."""

import re
from html import unescape

import numpy as np
import pytest

import polar
from tests.awkward import DATA, MARKUP

SETS = [[[1, 10], [3, 30]], [[2, 10], [4, 50]]]


def rows(shown):
    lines = re.findall("<tr>(.*?)</tr>", shown._repr_html_())
    return [list(map(unescape, re.findall("<t[hd][^>]*>(.*?)</t[hd]>", line))) for line in lines]


@pytest.fixture
def front():
    samples = polar.Samples(
        SETS, names=["cost", "cargo"], maximise="cargo", units={"cost": "$"}, designs=["a", "b"]
    )
    return polar.RandomFront(samples, reference=[5, 0])


def test_samples_give_each_objective_its_range(front):
    assert rows(front.samples) == [
        ["objective", "goal", "least", "greatest"],
        ["cost ($)", "lower is better", "1", "4"],
        ["cargo", "higher is better", "10", "50"],
    ]


def test_a_front_gives_its_frame_and_what_is_typical(front):
    head, cost, _ = rows(front)
    assert head[2:] == ["low", "high", "reference", "mean", "reached in 2 of 2"]
    assert cost[2:] == ["1", "4", "5", "3.5", "4"]


def test_what_is_sure_is_never_rounded_to_the_good_side():
    front = polar.RandomFront(polar.Samples([[[1, 1]], [[2.0001, 2.0001]]]))
    assert rows(front)[1][-1] == "2.001"


def test_a_surface_shows_both_ends_of_many_directions(front):
    surface = front.slice([1, 1], ("cost", "cargo")).mean()
    shown = rows(surface)
    assert (len(shown), shown[1], shown[-1]) == (12, ["0", "1.5", "0"], ["200", "5", "40"])
    assert "11 of 201 rows" in surface._repr_html_()


def test_the_reference_never_passes_for_a_result(front):
    assert rows(front.slice([1, 0]).mean())[1] == ["0", "1.5", "any"]
    assert rows(front.slice([1, 0]))[2][2:] == ["any", "any"]
    hopeless = polar.RandomFront(front.samples, reference=[0, 0])
    assert rows(hopeless.slice([1, 1]).mean())[1] == ["0", "–", "–"]


def test_a_recommendation_lists_the_best_first(front):
    ranking = polar.recommend(front, [3, 30])
    assert [(row[0], row[2]) for row in rows(ranking)[1:]] == [("b", "50%"), ("a", "0%")]


def test_a_comparison_ranks_its_groups():
    groups = {MARKUP: polar.Samples([[[3, 3]]]), "b": polar.Samples([[[1, 1]], [[1, 2]]])}
    comparison = polar.compare(groups, reference=[4, 4])
    assert rows(comparison)[1:] == [
        ["b", "2", "7.5", "0 to 26.56", "–"],
        [MARKUP, "1", "1", "–", "–"],
    ]
    assert "too few samples" in comparison._repr_html_()
    assert "<img" not in comparison._repr_html_()


def test_fits_and_models_give_their_numbers():
    section = polar.RandomFront(polar.example("tabu-search")).slice([1, 1])
    for fit, start in (
        (polar.fit_maxima(section), "location"),
        (polar.fit_excess(section, 0.75), "threshold"),
    ):
        found = dict(zip(*rows(fit), strict=True))
        assert float(found[start]) == pytest.approx(getattr(fit, start)[0], rel=1e-3)
        assert int(found["values"]) == fit.counts[0]
    x = np.linspace(0, 1, 12)
    model = polar.Surrogate({MARKUP: x}, np.column_stack([x**2, (1 - x) ** 2]))
    assert rows(model)[1][:3] == ["f1", "12", "1"]
    assert "<img" not in model._repr_html_()
    assert repr(model) == "<Surrogate: 12 experiments, 1 input, 2 objectives (f1, f2)>"


@pytest.mark.parametrize("name", DATA)
def test_awkward_data_stays_text_in_a_short_table(name):
    front = polar.RandomFront(DATA[name]())
    names = front.samples.names
    ray, curve = (front.slice([1] * len(names), pair) for pair in ((), names[:2]))
    ranking = polar.recommend(front, [np.nan] * len(names))
    for shown in (front.samples, front, ray, curve, curve.mean(), ranking):
        tags = set(re.findall(r"<(\w+)", shown._repr_html_()))
        assert tags <= {"div", "b", "table", "thead", "tbody", "tr", "th", "td", "small"}
        assert len(rows(shown)) <= 33
        assert "nan" not in [cell for row in rows(shown) for cell in row]
