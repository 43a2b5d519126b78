"""A change of the frame or of a rule never looks for the non-dominated points again."""

import pytest

import polar
from polar.kernels import dominance


@pytest.mark.parametrize("change", ["ref=9,9", "low=0,0", "log=1,0", "rule=3", "rule=3&ref=9,9"])
def test_the_page_finds_the_fronts_once(client_for, monkeypatch, change):
    client = client_for(polar.Samples([[[1, 4], [4, 1]], [[2, 2], [3, 3]]], designs="ab"))
    client.get("/_scene/explore")
    monkeypatch.delattr(dominance, "non_dominated")
    assert client.get(f"/_scene/explore?{change}").json["figures"]
