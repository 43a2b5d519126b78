from unittest import mock

import numpy as np
import pytest

import polar
from components.views.decide.failing import card


def ships(factors):
    x = np.linspace(0, 1, 4)
    sets = np.stack([np.column_stack([x, x]), np.full((4, 2), 0.6)], axis=1)
    return polar.Samples(sets, designs="ab", factors=factors)


def ask(client, kind="scene", **state):
    state = {"target": "0.7,any", "design": "a"} | state
    while (answer := client.get(f"/_{kind}/decide", query_string=state).json).get("waiting"):
        pass
    return answer


def test_a_drag_of_a_priority_does_none_of_the_work(client_for):
    client = client_for(ships({"x": [1, 2, 3, 4]}))
    with mock.patch.object(card, "causes") as causes, mock.patch.object(card, "patterns") as peel:
        answer = ask(client, "moves", w="10,90")
    assert list(answer["moves"]) == ["held"]
    assert not causes.called
    assert not peel.called


def test_a_downloaded_figure_says_what_was_missed(client_for):
    client = client_for(ships({"x": [1, 2, 3, 4]}))
    ask(client)
    assert "exceeds 0.7 in 1 of 4 samples" in ask(client, "figure", figure="misses")["caption"]


def test_a_named_scenario_shows_its_factors(client_for):
    answer = ask(client_for(ships({"rain (mm)": [1, 2, 3, 4]})))
    for plot, uid in (("held", "misses"), ("misses", "missed")):
        dots = next(each for each in answer["figures"][plot]["data"] if each["uid"] == uid)
        assert "(rain 4 mm)" in dots["hovertext"][0]


@pytest.mark.parametrize("box", ["3", "a_b", "1_2_3", ",7"])
def test_a_bad_box_in_a_link_is_named(client_for, box):
    client = client_for(ships({"x": [1, 2, 3, 4], "soil": list("aabb")}))
    assert '"box"' in ask(client, box=box)["problem"]


@pytest.mark.parametrize(
    ("box", "words"),
    [
        ("2.5_", "Your box holds the one miss, and 1 of the 2 such samples."),
        ("9_2", "Your box holds no sample."),
        (",_", "Your box holds no sample."),
        ("any", ""),
    ],
)
def test_an_own_box_is_counted(client_for, box, words):
    client = client_for(ships({"x": [1, 2, 3, 4], "s": list("aabb")}))
    assert ask(client, box=box)["texts"]["own-box"] == words
