import gc
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import numpy as np
import pytest
from flask import Flask

import polar
from components.factory import create_app
from components.services.cache import Cache
from components.services.library import DataSet, Library
from components.settings import Settings
from tests.awkward import sphere
from tests.components.waiting import finished


@pytest.fixture
def cache(tmp_path):
    return Cache(Flask(__name__), Settings(tmp_path, max_cache_mb=20))


def changed(values):
    values = values.copy()
    values[25, 20, 1] = 1.5  # In the middle, where an array's repr has "...".
    return values


@pytest.mark.parametrize(
    "other",
    [
        lambda values: polar.Samples(changed(values), maximise=True),
        lambda values: polar.Samples(values, maximise=["f1", "f2"]),
        lambda values: polar.Samples(values, maximise=True, log="f1"),
        lambda values: polar.Samples(values, maximise=True, units={"f1": "kg"}),
        lambda values: polar.Samples(values.reshape(40, 50, 3), maximise=True),
    ],
    ids=["one value", "a direction", "a scale", "a unit", "the sample of each row"],
)
@pytest.mark.parametrize("route", ["_scene", "_moves"])
def test_data_sets_that_differ_never_share_a_result(tmp_path, monkeypatch, other, route):
    values = sphere(50, 40, 3)
    assert repr(values) == repr(changed(values))
    first, second = polar.Samples(values, maximise=True), other(values)

    def answer(client, samples):
        """The same link, with other data behind it."""
        monkeypatch.setattr(Library, "open", lambda _, key: DataSet(key, "Data", samples))
        return client.get(f"/{route}/explore").json

    used, fresh = (create_app(Settings(tmp_path)).server.test_client() for _ in range(2))
    assert answer(used, first) != answer(used, second) == answer(fresh, second)


def test_an_answer_is_computed_once_for_each_key(cache):
    answers = iter([b"first", b"second"])
    found = [cache.shared(key, lambda: next(answers)) for key in (["a", 1], ["a", 2], ["a", 1])]
    assert found == [b"first", b"second", b"first"]


def test_an_array_cannot_be_a_key(cache):
    with pytest.raises(TypeError):
        cache.shared(np.zeros(3), bytes)


def test_the_least_recently_used_object_goes_when_the_bytes_run_out(cache):
    def get(key):
        return cache.local(key, object, lambda _: 2_400_000)

    held = [get(key) for key in range(5)]
    get(0), get(5)
    assert get(0) is held[0]
    assert get(1) is not held[1]


def test_requests_that_come_together_share_one_computation(cache):
    everyone, calls = threading.Barrier(4), []

    def compute():
        calls.append(np.sort(np.random.default_rng(0).random(1_000_000)))
        return object()

    def request(_):
        everyone.wait()
        return cache.local("key", compute, lambda _: 0)

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(request, range(4)))) == len(calls) == 1


def test_a_redis_url_that_cannot_be_used_stops_start_up(tmp_path, monkeypatch):
    url = f"unix://{tmp_path}/redis.sock"
    with pytest.raises(polar.InputError, match="POLAR_CACHE_URL has an option"):
        create_app(Settings(tmp_path, cache_url=f"{url}?colour=red"))
    monkeypatch.delitem(sys.modules, "components.services.redis_cache")
    monkeypatch.setitem(sys.modules, "redis", None)
    with pytest.raises(polar.InputError, match=r"polar-fronts\[redis]"):
        create_app(Settings(tmp_path, cache_url=url))


def test_a_failure_is_not_kept(cache):
    with pytest.raises(ZeroDivisionError):
        cache.local("key", lambda: 1 / 0, int)
    assert cache.local("key", lambda: 5, int) == 5


def test_deleted_data_leaves_memory_with_all_that_came_of_it(tmp_path, monkeypatch):
    made = []
    monkeypatch.setattr(Library, "__init__", noting(Library.__init__, made))
    monkeypatch.setattr(polar.RandomFront, "__init__", noting(polar.RandomFront.__init__, made))
    client = create_app(Settings(tmp_path)).server.test_client()
    samples = polar.Samples(sphere(12, 5, 2))
    receipt = made.pop()().add("Secret", samples)
    made.append(weakref.ref(samples))
    del samples
    assert "figures" in finished(client, f"/_scene/uncertainty?data={receipt.key}")
    gc.collect()
    assert len(made) > 1 and made[0]() is not None
    assert client.post("/_data/delete", json=asdict(receipt)).text == "{}\n"
    gc.collect()
    assert [each() for each in made] == [None] * len(made)


def noting(initialise, made):
    def noted(self, *arguments, **options):
        made.append(weakref.ref(self))
        initialise(self, *arguments, **options)

    return noted


def test_the_jobs_folder_of_an_earlier_release_is_emptied_of_its_own_files(tmp_path):
    (tmp_path / "jobs/a1/b2").mkdir(parents=True)
    for name in ("cache.db", "cache.db-wal", "a1/b2/c3.val", "mine.txt"):
        (tmp_path / "jobs" / name).touch()
    create_app(Settings(tmp_path))
    assert [each.name for each in (tmp_path / "jobs").rglob("*")] == ["mine.txt"]
