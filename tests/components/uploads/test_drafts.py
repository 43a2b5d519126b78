import gzip
import json
import threading
import weakref

import pytest

from components.uploads.draft import Draft
from components.uploads.drafts import LIFETIME, Drafts, Expired
from components.uploads.progress import reporting


def quiet(done, text):
    pass


def draft(rows=1):
    content = gzip.compress(b"a,b\n" + b"1.5,2.5\n" * rows)
    return Draft.of([("runs.csv.gz", content)], quiet)


def test_a_draft_lasts_an_hour_from_its_last_use_and_is_then_freed():
    now = 0
    drafts = Drafts(2**30, clock=lambda: now)
    token = drafts.add(draft())
    now += LIFETIME - 1
    drafts.replace(token, drafts.get(token, quiet))
    now += LIFETIME - 1
    held = weakref.ref(drafts.get(token, quiet))
    now += 2
    with pytest.raises(Expired, match="has expired, and nothing was stored"):
        drafts.get(token, quiet)
    drafts._sweep()
    assert held() is None


def test_the_room_goes_by_unpacked_size_and_the_least_used_leave_first():
    large = draft(10_000)
    assert large.nbytes > 10_000 * 2 * 8
    drafts = Drafts(int(2.5 * large.nbytes))
    first, second = drafts.add(large), drafts.add(large)
    drafts.get(first, quiet)
    drafts.add(large)
    assert drafts.get(first, quiet) is large
    with pytest.raises(Expired):
        drafts.replace(second, large)


def test_a_draft_larger_than_the_room_has_it_alone():
    drafts = Drafts(10_000)
    small, large = drafts.add(draft()), drafts.add(draft(10_000))
    assert drafts.get(large, quiet)
    with pytest.raises(Expired):
        drafts.get(small, quiet)


def test_progress_arrives_while_the_work_runs_and_a_closed_page_stops_it():
    closed, ended, steps = threading.Event(), threading.Event(), []

    def work(progress):
        try:
            for name in ("first", "second"):
                progress(0.5, name)
                steps.append(name)
                closed.wait()
        finally:
            ended.set()

    response = reporting(work)
    assert json.loads(next(response.response)) == {"done": 0.5, "text": "first"}
    response.close()
    closed.set()
    ended.wait()
    assert steps == ["first"]


def test_a_fault_is_logged_and_not_shown(caplog):
    answer = json.loads(reporting(lambda progress: {}["private"]).get_data())
    assert "private" in caplog.text and "private" not in answer["problem"]
