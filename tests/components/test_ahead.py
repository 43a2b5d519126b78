"""The answers that are streamed ahead of a slider."""

import gzip
import time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from benchmarks.frames import split, unpacked
from components.server import ahead, scene
from components.server.packed_moves import packed
from components.views.explore import Explore


@pytest.fixture
def patient(monkeypatch):
    monkeypatch.setattr(ahead, "_QUICK", 600)
    monkeypatch.setattr(Explore, "steps_ahead", 201)


@pytest.mark.parametrize(
    ("view", "query", "slider", "state"),
    [
        ("explore", "rule=,,,0&each=1&w=20", "w.2", "w=20,,{}"),
        ("decide", "rule=,,,0&target=10,any,500000", "w.0", "w={}"),
        ("uncertainty", "data=tabu-search", "w.1", "w=,{}"),
        ("compare", "data=flow-shop&time=1", "at", "at={}"),
        ("explore", "data=tabu-search", "ref.0", "ref={}"),
    ],
)
def test_each_frame_is_the_answer_for_its_position(client_for, patient, view, query, slider, state):
    client, positions = client_for(), [3, 2, 5]
    path = f"/_ahead/{view}?{query}&slider={slider}&positions=3,2,5"
    stream = gzip.decompress(client.get(path, headers={"Accept-Encoding": "gzip"}).data)
    assert stream == client.get(path).data
    for position, frame in zip(positions, split(stream), strict=True):
        found = unpacked(frame)
        plain = client.get(f"/_moves/{view}?{state.format(position)}&{query}").json
        assert found["texts"] == plain["texts"]
        assert found["moves"].keys() == plain["moves"].keys()
        for name, traces in plain["moves"].items():
            for ours, theirs in zip(found["moves"][name], traces, strict=True):
                for key in "xy":
                    exact = np.array(theirs[key], dtype=float)
                    span = np.ptp(exact[np.isfinite(exact)]) if np.isfinite(exact).any() else 0
                    assert_allclose(np.array(ours[key], dtype=float), exact, 0, span / 60_000)


def test_a_drag_draws_every_other_point_of_the_exact_curve(client_for):
    client, state = client_for(), "explore?data=tabu-search&w=30"
    frame = unpacked(client.get(f"/_ahead/{state}&slider=w.0&positions=30").data)
    whole = client.get(f"/_moves/{state}").json
    coarse, fine = (each["moves"]["trade-off"][-2] for each in (frame, whole))
    assert coarse["uid"] == "mean"
    assert_allclose(coarse["x"], fine["x"][::2], rtol=1e-5)


@given(st.lists(st.floats(-1e30, 1e30) | st.sampled_from([np.nan, np.inf]), min_size=13))
def test_a_number_keeps_16_bits_of_its_distance_from_the_value_nearest_to_zero(numbers):
    values = np.array(numbers)
    answer = unpacked(packed({"moves": {"plot": [{"x": values, "y": 1e6 + np.arange(13) / 13}]}}))
    (trace,), finite = answer["moves"]["plot"], np.isfinite(values)
    assert (np.isnan(trace["x"]) == ~finite).all()
    assert_allclose(trace["x"][finite], values[finite], rtol=2**-15, atol=1e-7)
    assert_allclose(trace["y"] - 1e6, np.arange(13) / 13, atol=2e-5)


def test_work_is_shared_through_the_cache_and_ends_when_the_page_hangs_up(
    client_for, patient, monkeypatch
):
    done, moves = [], scene.moves
    monkeypatch.setattr(scene, "moves", lambda view: (done.append(view), moves(view))[1])
    client, path = client_for(), "/_ahead/explore?data=tabu-search&slider=w.0&positions="
    with client.get(f"{path}1,2,3,4,5", buffered=False) as response:
        next(response.response)
        next(response.response)
    assert len(done) == 2
    assert len([*split(client.get(f"{path}2,3,1").data)]) == 3
    assert len(done) == 3


def test_slow_work_gives_one_answer_at_a_time(client_for, monkeypatch):
    monkeypatch.setattr(scene, "moves", lambda _: time.sleep(2 * ahead._QUICK) or {})
    stream = client_for().get("/_ahead/explore?data=tabu-search&slider=w.0&positions=1,2,3").data
    assert len([*split(stream)]) == 1


def test_bad_input_is_explained(client_for):
    client, path = client_for(), "/_ahead/explore?data=tabu-search"
    assert "Name a slider" in client.get(f"{path}&slider=w.x").json["problem"]
    frame = client.get(f"{path}&slider=w.0&positions=101").data
    assert '"101" for "w"' in unpacked(frame)["problem"]
