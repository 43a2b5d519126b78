"""Every view's slow work, and its result, must survive the way to a worker and back."""

import pickle

import cloudpickle
import pytest

from components.services.outcomes import Work
from tests.awkward import DATA
from tests.components.waiting import finished
from tests.surrogate.lab import lab

VISITS = {
    "uncertainty?luck=1&enough=1&straying=1&places=1": DATA["groups"],
    "compare?duel=1&time=1": DATA["groups"],
    "extremes?data=weibull": DATA["groups"],
    "experiments?ask=1&history=1": lambda: lab(7),
}


@pytest.mark.parametrize("link", VISITS)
def test_a_scene_is_the_same_when_its_jobs_run_on_copies(client_for, monkeypatch, link):
    here = finished(client_for(VISITS[link]()), f"/_scene/{link}")
    outcome, sent = Work.outcome, []

    def elsewhere(work):
        sent.append(work)
        return pickle.loads(cloudpickle.dumps(outcome(pickle.loads(cloudpickle.dumps(work)))))

    monkeypatch.setattr(Work, "outcome", elsewhere)
    assert finished(client_for(VISITS[link]()), f"/_scene/{link}") == here
    assert sent and "figures" in here
