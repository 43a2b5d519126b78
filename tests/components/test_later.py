import itertools
import threading

import pytest

import polar
from components.page.view import View
from components.views import VIEWS
from polar.base.lazy import cached_property

SAMPLES = polar.Samples([[[1, 2]], [[2, 1]]])


@pytest.fixture
def slow(monkeypatch):
    """A view whose one sentence comes from work that ends when the test lets it."""

    class Slow(View):
        path = title = "slow"
        gate, calls, outcomes = threading.Event(), [], ["42"]

        def layout(self):
            return []

        def texts(self):
            return {"answer": self.later("the answer", self.work, len) or "not yet"}

        def table(self, name):
            self.texts()

        def work(self):
            self.calls.append(1)
            self.gate.wait()
            outcome = self.outcomes.pop(0)
            if isinstance(outcome, Exception):
                raise outcome
            return outcome

    monkeypatch.setitem(VIEWS, "slow", Slow)
    yield Slow
    Slow.gate.set()


def finish(slow, client):
    (job,) = client.get("/_scene/slow").json["waiting"]
    assert client.get(f"/_working?jobs={job}").json["all"]
    slow.gate.set()
    while client.get(f"/_working?jobs={job}").json["all"]:
        pass


def test_a_scene_comes_without_slow_work_and_then_with_it(slow, client_for):
    client = client_for(SAMPLES)
    assert client.get("/_moves/slow").json["texts"] == {"answer": "not yet"}
    assert not slow.calls
    early = client.get("/_scene/slow").json
    assert (early["texts"]["answer"], [*early["waiting"].values()]) == ("not yet", ["the answer"])
    assert "still being worked out" in client.get("/_table/slow/any").json["problem"]
    finish(slow, client)
    late = client.get("/_scene/slow").json
    assert (late["texts"]["answer"], late["waiting"]) == ("42", {})
    assert client.get("/_moves/slow?w=1,2").json["texts"] == {"answer": "42"}
    assert len(slow.calls) == 1
    assert client.get("/_moves/slow?ref=9,9").json["texts"] == {"answer": "not yet"}


def test_the_result_arrives_when_every_request_goes_to_another_process(slow, client_for):
    clients, slow.outcomes = itertools.cycle([client_for(SAMPLES) for _ in range(3)]), ["42"] * 3
    rounds = 0
    while jobs := (scene := next(clients).get("/_scene/slow").json)["waiting"]:
        if (rounds := rounds + 1) == 2:
            slow.gate.set()
        while next(clients).get(f"/_working?jobs={','.join(jobs)}").json["all"]:
            pass
    assert scene["texts"]["answer"] == "42" and rounds >= 2 and len(slow.calls) <= 3


def test_a_refusal_is_kept(slow, client_for):
    client, slow.outcomes = client_for(SAMPLES), [polar.InputError("Too large.")]
    finish(slow, client)
    assert [client.get("/_scene/slow").json for _ in range(2)] == [{"problem": "Too large."}] * 2
    assert len(slow.calls) == 1


def test_a_fault_is_reported_and_the_work_tried_again(slow, client_for):
    client, slow.outcomes = client_for(SAMPLES), [MemoryError(), "42"]
    finish(slow, client)
    assert client.get("/_scene/slow").status_code == 500
    slow.gate.clear()
    finish(slow, client)
    assert client.get("/_scene/slow").json["texts"]["answer"] == "42"


def test_a_slow_property_holds_up_no_other_instance():
    begun, gate = threading.Event(), threading.Event()

    class Holder:
        def __init__(self, work):
            self.work = work

        @cached_property
        def value(self):
            return self.work()

    slow, quick = Holder(lambda: (begun.set(), gate.wait(20))[1]), Holder(object)
    thread = threading.Thread(target=lambda: slow.value)
    thread.start()
    begun.wait()
    assert quick.value is quick.value
    gate.set()
    thread.join()
    assert slow.value is True
