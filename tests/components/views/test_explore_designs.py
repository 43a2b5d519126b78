"""Explore where the samples share designs, and the rules that every view keeps."""

import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import polar
from components import plot
from components.views import VIEWS
from polar.rules import likely_constraints
from tests.components.views.test_explore_view import rows, traces

LEGAL = "rule=,,,0"
BOLD_AND_SAFE = polar.Samples(
    [[[1, 1], [3, 2]]] * 5 + [[[6, 6], [2, 3]]] * 5,
    names=["cost", "mass"],
    designs=["bold", "safe"],
)


@pytest.fixture(scope="module")
def ships():
    return polar.example()


def summary(client, query):
    return client.get(f"/_moves/explore?{query}").json["texts"]["summary"].replace("\xa0", " ")


def test_the_first_screen_names_a_legal_ship(client_for):
    client = client_for()
    assert 'data-rule=",,,0"' in client.get("/").text
    assert summary(client, LEGAL) == (
        "Design 800 suits your priorities best. In 116 of 128 scenarios it is legal and delivers "
        "all of: cost ≤ 10.65 £/t, weight ≤ 8,995 t, cargo ≥ 456,400 t/year."
    )


def test_a_link_without_a_rule_has_none(client_for):
    assert re.fullmatch(
        r"Design 960 .* violation ≤ .* It is not legal\.", summary(client_for(), "")
    )
    assert 'data-rule=""' in client_for(BOLD_AND_SAFE).get("/").text


@pytest.mark.parametrize("query", ["w=80,20,60,35", f"w=10,90,70&{LEGAL}", "w=100,0,0,0&share=0.5"])
def test_the_named_design_does_what_the_sentence_says_as_it_is_rounded(client_for, ships, query):
    sentence = summary(client_for(), query).replace(",", "")
    design, often = map(int, re.match(r"Design (\d+) .* In (\d+) of 128", sentence).groups())
    own = np.array([each[design] for each in ships.sets])
    met = own[:, 3] <= (0 if "is legal" in sentence else np.inf)
    for name, sign, limit in re.findall(r"(\w+) ([≤≥]) ([\d.]*\d)", sentence):
        column = own[:, ships.names.index(name)]
        met &= column <= float(limit) if sign == "≤" else column >= float(limit)
    assert met.sum() == often >= (64 if "share" in query else 116)


def test_the_plots_hold_the_committed_front_and_the_designs_own_outcomes(client_for, ships):
    answer = client_for().get(f"/_scene/explore?w=30,60,90&{LEGAL}").json
    front = polar.RandomFront(ships, rules={"violation": 0})
    committed = front.slice([30, 60, 90, 50], ("cost", "cargo")).committed(0.9)
    line = traces(answer, "trade-off")["committed"]
    assert_allclose([line["x"], line["y"]], committed.points[:, [0, 2]].T)
    named = [int(re.match(r"<b>Design (\d+)", each)[1]) for each in line["hovertext"]]
    assert named == committed.designs.tolist()

    (design,) = front.slice([30, 60, 90, 50]).committed(0.9).designs
    own = np.array([each[design] for each in ships.sets])
    profile = traces(answer, "profile")
    heights = np.array(profile["outcomes"]["y"], dtype=float).reshape(-1, 4)[:, :3]
    for m, sign in enumerate([-1, -1, 1]):
        assert np.corrcoef(heights[:, m], sign * own[own[:, 3] == 0, m])[0, 1] > 0.9999
    assert "Best of all designs in each scenario" in json.dumps(answer["parts"]["key"])


def test_a_stretch_that_a_hidden_objective_sets_is_faint_and_named(client_for):
    client = client_for()
    answer = client.get("/_scene/explore?w=50,50,50,100").json
    drawn = traces(answer, "trade-off")
    assert drawn["setter"]["text"] == ["limited by violation"]
    assert np.isfinite(np.array(drawn["faint"]["x"], dtype=float)).sum() > 100
    assert "limited by violation, not by these two" in answer["texts"]["trade-off-guide"]
    free = traces(client.get("/_scene/explore?w=50,0,50,0").json, "trade-off")
    assert (free["faint"]["x"], free["setter"]["text"]) == ([None], [""])


def test_a_download_has_the_designs_and_what_they_deliver(client_for):
    header, *body = rows(client_for(BOLD_AND_SAFE), "/_table/explore/profile?ref=7,7")
    assert header == ["front", "cost", "mass", "design", "delivers cost", "delivers mass"]
    assert body[-1][0] == "one design in 90%"
    assert body[-1][3:] == ["safe", "3.0", "3.0"]


def test_designs_that_were_seldom_tried_say_so(client_for):
    values = np.array(BOLD_AND_SAFE.sets, dtype=float)
    values[:3, 0] = values[3:5, 1] = np.nan
    texts = (
        client_for(polar.Samples(values, designs=["a", "b"])).get("/_scene/explore").json["texts"]
    )
    assert texts["summary"].endswith("none has a usable result in more than 8.")


def test_a_caption_keeps_a_finding_about_drag(client_for):
    samples = polar.Samples(BOLD_AND_SAFE.sets, names=["drag", "ring"], designs=["bold", "safe"])
    caption = client_for(samples).get("/_figure/explore?figure=trade-off&ref=7,7").json["caption"]
    assert "drag ≤ 3, ring ≤ 3" in caption


def test_a_notebook_figure_has_them_too():
    figure = plot(polar.RandomFront(BOLD_AND_SAFE, reference=[7, 7]), "trade-off")
    assert "safe suits your priorities best" in figure.layout.title.subtitle.text
    assert {"committed", "gap"} <= {each.uid for each in figure.data if each.showlegend}


def test_a_share_that_no_design_keeps_up_says_what_to_do(client_for):
    texts = client_for(BOLD_AND_SAFE).get("/_scene/explore?rule=2.5").json["texts"]
    assert texts["summary"].startswith("No one design can be counted on in 9 of 10 samples")
    assert "ease a rule" in texts["outlook"]


@pytest.mark.parametrize("view", ["explore", "uncertainty", "decide"])
def test_a_rule_that_leaves_nothing_says_how_far_to_ease_it(client_for, view):
    assert VIEWS[view].draws_front
    problem = client_for(BOLD_AND_SAFE).get(f"/_scene/{view}?rule=0.5").json["problem"]
    assert problem == "No design keeps the rule cost ≤ 0.5: the best is 1. Ease it, or clear it."


def test_a_damage_that_is_often_zero_is_no_constraint_where_several_are():
    values = np.maximum(np.random.default_rng(0).normal(size=(4, 50, 6)), 0) + (np.arange(6) < 3)
    several = polar.Samples(values, names=["a", "b", "c", "north", "south", "violation"])
    assert likely_constraints(several).tolist() == [False] * 5 + [True]
    assert likely_constraints(several.select(["a", "north"])).tolist() == [
        False,
        True,
    ]


def test_a_rule_holds_for_an_objective_that_is_not_in_use(client_for):
    client = client_for()
    assert summary(client, f"{LEGAL}&use=1,1,1,0") == summary(client, LEGAL)
