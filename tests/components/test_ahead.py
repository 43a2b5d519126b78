"""The answers that are streamed ahead of a slider."""

import gzip
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import polar
from benchmarks.frames import split, unpacked
from components.server import ahead, scene, slide
from components.server.packed_moves import SKIPPED, packed
from components.server.turns import Turns
from components.views.explore import Explore
from polar.base.progress import checkpoint


@pytest.fixture
def patient(monkeypatch):
    monkeypatch.setattr(slide, "_QUICK", 600)
    monkeypatch.setattr(Explore, "steps_ahead", 201)


@pytest.mark.parametrize(
    ("view", "query", "slider", "state"),
    [
        ("explore", "rule=,,,0&each=1&w=20", "w.2", "w=20,,{}"),
        ("explore", "data=flow-shop&levels=whole", "w.0", "w={}"),
        ("uncertainty", "map=1&straying=1&enough=1&places=1", "w.3", "w=,,,{}"),
        ("extremes", "data=tabu-search", "w.0", "w={}"),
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
    with client.get(f"{path}1,2,3,4,5,6,7,8,9", buffered=False) as response:
        assert len([*split(next(filter(None, response.response)))]) == 4
    assert len(done) == 4
    assert len([*split(client.get(f"{path}2,5,1").data)]) == 3
    assert len(done) == 5


def test_nothing_is_worked_out_for_a_page_that_has_gone(client_for, monkeypatch):
    monkeypatch.setattr(scene, "moves", lambda _: pytest.fail("It was worked out."))
    gone = {"waitress.client_disconnected": lambda: True}
    path = "/_ahead/explore?data=tabu-search&slider=w.0&positions=1,2"
    assert client_for().get(path, environ_overrides=gone).data == b""


def test_long_work_stops_when_the_page_goes(client_for, monkeypatch):
    left, steps = [], []

    def long(_):
        left.append(True)
        for step in range(5000):
            steps.append(step)
            checkpoint()
            time.sleep(0.001)

    monkeypatch.setattr(scene, "moves", long)
    gone = {"waitress.client_disconnected": lambda: bool(left)}
    path = "/_ahead/explore?data=tabu-search&slider=w.0&positions=1,2"
    assert client_for().get(path, environ_overrides=gone).data == b""
    assert 0 < len(steps) < 5000


def test_only_the_same_drag_waits_for_an_earlier_stream(client_for, patient, monkeypatch):
    monkeypatch.setattr(ahead, "Turns", lambda _: Turns(600))
    client = client_for()
    path = "/_ahead/explore?data=tabu-search&slider=w.0&positions=1,2,3,4,5&drag="

    def whole(drag):
        with client.application.test_client().get(path + drag) as response:
            return len([*split(response.data)])

    with ThreadPoolExecutor(2) as pool:
        with client.get(f"{path}a", buffered=False) as response:
            next(filter(None, response.response))
            same, other = pool.submit(whole, "a"), pool.submit(whole, "b")
            assert other.result(60) == 5
            assert not wait([same], 0.2).done
        assert same.result(60) == 5


def test_someone_who_has_left_two_streams_at_work_waits_for_one_to_end(client_for):
    client, left = client_for(), []
    path = "/_ahead/explore?data=tabu-search&slider=w.0&positions=1"
    leaving = {"waitress.client_disconnected": lambda: bool(left)}
    with ThreadPoolExecutor(1) as pool, ExitStack() as streams:
        for _ in range(2):
            streams.enter_context(client.get(path, environ_overrides=leaving, buffered=False))
        left.append(True)
        third = pool.submit(lambda: client.application.test_client().get(path).data)
        assert not wait([third], 0.3).done
    assert len([*split(third.result())]) == 1


def test_large_data_is_announced_before_its_first_answer(client_for):
    path = "/_ahead/explore?slider=w.0&positions=1"
    many = polar.Samples(np.random.default_rng(0).random((12_000, 1, 2)))
    for samples, slow in ((None, False), (many, True)):
        with client_for(samples).get(path) as response:
            assert ("X-Polar-Slow" in response.headers) == slow


def test_a_frame_is_the_same_alone_as_in_company(client_for, patient):
    path = "/_ahead/explore?rule=,,,0&slider=w.0&positions="
    positions = ["0", "100", "37", "38", "101", "5"]
    together = [*split(client_for().get(path + ",".join(positions)).data)]
    client = client_for()
    assert together == [client.get(path + each).data for each in positions]


def test_what_the_pointer_has_passed_is_skipped_but_never_the_last(client_for, patient):
    client, path = client_for(), "/_ahead/explore?data=tabu-search&slider=w.0&positions=1,2,3"
    whole = [*split(client.get(path).data)]
    for due, skipped in (("-50,-50,-50", 2), ("-50,1e6,1e6", 1), (",1e6,1e6", 0)):
        found = [*split(client.get(f"{path}&due={due}").data)]
        assert found == [SKIPPED] * skipped + whole[skipped:]


def test_slow_work_gives_one_answer_at_a_time(client_for, monkeypatch):
    monkeypatch.setattr(scene, "moves", lambda _: time.sleep(2 * slide._QUICK) or {})
    stream = client_for().get("/_ahead/explore?data=tabu-search&slider=w.0&positions=1,2,3").data
    assert len([*split(stream)]) == 1


def test_bad_input_is_explained(client_for):
    client, path = client_for(), "/_ahead/explore?data=tabu-search"
    assert "Name a slider" in client.get(f"{path}&slider=w.x").json["problem"]
    assert '"soon" for "due"' in client.get(f"{path}&slider=w.0&due=soon").json["problem"]
    frame = client.get(f"{path}&slider=w.0&positions=101").data
    assert '"101" for "w"' in unpacked(frame)["problem"]
