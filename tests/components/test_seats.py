"""Jobs: whose turn it is, and what becomes of one that nobody awaits."""

import threading
from contextvars import copy_context

import numpy as np
import pytest
from flask import Flask

import polar
from components.services.cache import Cache
from components.services.jobs import Jobs, Unfinished
from components.services.outcomes import within
from components.services.seats import PERSON
from components.settings import Settings
from polar.base import progress
from tests.awkward import sphere
from tests.stack.processes import eventually


class Office:
    """Each job lasts until it is let go, or stopped."""

    def __init__(self, home):
        self.jobs = Jobs(Cache(Flask(__name__), Settings(home)))
        self.begun, self.gates, self.names = [], {}, {}

    def ask(self, person, key):
        gate = self.gates.setdefault(key, threading.Event())

        def work():
            self.begun.append(key)
            while not gate.wait(0.01):
                progress.report(0.5, "Halfway")
            return key

        def asking():
            PERSON.set(person)
            return self.jobs.result(key, work, len)

        found = copy_context().run(asking)
        if isinstance(found, Unfinished):
            self.names[key] = found.job
        return found

    def watch(self, key, seconds=60):
        return self.jobs.await_for([self.names[key]], seconds)[0]


@pytest.fixture
def office(tmp_path):
    yield (office := Office(tmp_path))
    for gate in office.gates.values():
        gate.set()


def test_one_persons_queue_holds_up_nobody_else(office):
    for key in ("a1", "a2", "a3", "a4"):
        office.ask("Ann", key)
    office.ask("Bob", "b1"), office.ask("Bob", "b2")
    eventually(lambda: office.begun == ["a1", "a2", "b1"])
    assert office.watch("a3").text == "Waiting for its turn"
    office.gates["b1"].set()
    eventually(lambda: office.begun[3:] == ["b2"])
    assert office.ask("Ann", "b1") == "b1"


def test_a_job_that_nobody_awaits_ends_whether_or_not_it_has_begun(office):
    for key in ("a1", "a2", "a3"):
        office.ask("Ann", key)
    eventually(lambda: (office.watch("a1").done, office.watch("a1").text) == (0.5, "Halfway"))
    for key in ("a3", "a1"):
        eventually(lambda key=key: not office.watch(key, 0))
    assert office.begun == ["a1", "a2"] and office.watch("a2")
    office.gates["a1"].set()
    eventually(lambda: office.ask("Ann", "a1") == "a1")


def test_a_result_that_one_job_needed_is_ready_for_all(office):
    def outer():
        return within("inner", lambda: "found", len) + " twice"

    eventually(lambda: office.jobs.result("outer", outer, len) == "found twice")
    assert office.jobs.result("inner", str, len, start=False) == "found"


@pytest.mark.parametrize(
    "work",
    [
        lambda front: polar.RandomFront(front.samples),
        lambda front: front.hypervolumes(),
        lambda front: front.vorobev(),
        lambda front: front.along(np.ones((5, 3))),
        lambda front: front.probability(np.ones((5, 3))),
    ],
)
def test_the_engine_can_be_stopped_and_is_none_the_worse(work):
    def stop():
        raise progress.Stopped

    front, fresh = (polar.RandomFront(polar.Samples(sphere(6, 20, 3))) for _ in range(2))
    with pytest.raises(progress.Stopped), progress.watched(progress.Watch(stop)):
        work(front)
    assert repr(work(front)) == repr(work(fresh))
