"""Anyone can edit a link, so no value in one may crash a view or set it endless work."""

import pytest

from components.page.state import State
from components.views import VIEWS
from tests import awkward
from tests.surrogate.lab import lab

ODD = ["1e18", "-1e18", "1e100,1e100", "-1e100", "1e308", "1e-320", "nan", "0", "<é>", "1," * 500]


@pytest.mark.parametrize("view", [path for path, view in VIEWS.items() if view.draws_front])
def test_every_key_that_a_view_reads_is_checked(client_for, monkeypatch, view):
    read, folds, text, flag = set(), set(), State.text, State.flag
    monkeypatch.setattr(State, "text", lambda *given: read.add(given[1]) or text(*given))
    monkeypatch.setattr(State, "flag", lambda *given: folds.add(given[1]) or flag(*given))
    client = client_for(lab() if view == "experiments" else awkward.groups())
    client.get(f"/_scene/{view}")
    opened = dict.fromkeys(folds - {"worst", "paired"}, "1")
    assert "figures" in client.get(f"/_scene/{view}", query_string=opened).json
    keys = sorted(read - folds)
    assert len(keys) > 10
    for key in keys:
        for value in ODD:
            answer = client.get(f"/_scene/{view}", query_string=opened | {key: value})
            assert answer.status_code == 200, f"{key}={value}"
