"""What users see when a service stops, freezes or is killed."""

import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import redis

from components.factory import create_app
from components.services.library import GIVEN, DataSet
from components.settings import Settings
from tests.sessions.making import ships
from tests.stack.people import table
from tests.stack.processes import eventually

FAULTS = {"stopped": lambda each: each.stop(), "frozen": lambda each: each.signal(signal.SIGSTOP)}


@pytest.mark.parametrize("fault", FAULTS)
def test_without_redis_the_answers_are_the_same_and_caching_resumes(stack, person, fault):
    def answers():
        paths = [f"_{kind}/explore" for kind in ("scene", "moves")]
        return [person.get(each, path, w="9,1,5,5") for each in stack.replicas for path in paths]

    before = answers()
    FAULTS[fault](stack.redis)
    assert answers() == before
    person.upload(stack.nginx, table())
    person.edit(stack.nginx, column="mass", unit="kg")
    scene = person.get(stack.nginx, "_scene/explore", data=person.keep(stack.nginx)["key"])
    assert "kg" in scene["texts"]["summary"]
    stack.redis.start().wait().signal(signal.SIGCONT)
    for replica in stack.replicas:
        eventually(lambda replica=replica: stack.is_caching(person, replica))


def test_only_the_first_request_waits_for_a_frozen_redis(stack, tmp_path, monkeypatch):
    settings = Settings(tmp_path, cache_url=stack.settings["POLAR_CACHE_URL"])
    client, asked = create_app(settings, DataSet(GIVEN, "Ships", ships())).server.test_client(), []
    execute = redis.Redis.execute_command

    def noting(self, command, *arguments, **options):
        asked.append((threading.current_thread(), command))
        return execute(self, command, *arguments, **options)

    monkeypatch.setattr(redis.Redis, "execute_command", noting)
    stack.redis.signal(signal.SIGSTOP)
    assert all("figures" in client.get(f"/_scene/explore?w={n}").json for n in range(5))
    assert [name for thread, name in asked if thread is threading.current_thread()] == ["GET"]
    stack.redis.signal(signal.SIGCONT)
    eventually(
        lambda: client.get("/_scene/explore") and (threading.current_thread(), "SET") in asked
    )


def test_a_replica_that_missed_an_edit_does_not_store_the_upload_without_it(stack, person):
    first, second = stack.replicas
    person.upload(first, table())
    person.edit(second, column="cost", maximised=True)
    stack.redis.stop()
    assert person.keep(first)["expired"]
    stack.mend()
    # Redis came back empty, and the next edit sends it the files again.
    person.edit(second, column="mass", unit="kg")
    assert "key" in person.keep(first)


def test_postgresql_crashes_and_loses_nothing_that_was_acknowledged(stack, person):
    key, session = person.store(stack.nginx, table())["key"], person.start_session(stack.nginx)
    person.upload(stack.nginx, table(seed=1))
    answers = []

    def write():
        while not answers or "revision" in answers[-1]:
            answers.append(person.note(stack.nginx, session, len(answers)))

    thread = threading.Thread(target=write)
    thread.start()
    eventually(lambda: len(answers) > 5)
    stack.postgres.stop()
    thread.join()
    assert answers[-1]["fate"] == "later"
    assert person.keep(stack.nginx)["problem"].startswith("The database does not answer")
    for replica in stack.replicas:
        notice = person.get(replica, "_scene/explore", data=key)["problem"]
        assert notice.startswith("The database does not answer")
        assert "figures" in person.get(replica, "_scene/explore")
        assert [person.ask(replica, it).status_code for it in ("healthz", "readyz")] == [200, 503]

    stack.postgres.start().wait()
    assert "key" in person.keep(stack.nginx)
    person.note(stack.nginx, session, len(answers) - 1)
    for replica in stack.replicas:
        assert "figures" in person.get(replica, "_scene/explore", data=key)
        page = person.ask(replica, f"_scene/decide?data={session['key']}").text
        assert all(f"Note {n}." in page for n in range(len(answers)))


def test_a_killed_replica_leaves_exploring_and_its_uploads_to_the_other(stack, person):
    killed = stack.replicas[0]
    key = person.store(killed, table())["key"]
    before = person.get(killed, "_moves/explore", data=key)
    person.upload(killed, table(seed=3))
    killed.stop()
    for _ in range(12):
        person.browser.cookies.pop("polar_visitor", None)
        assert person.get(stack.nginx, "_moves/explore", data=key) == before
    with stack.holding_up_writes() as release, person.keeping(stack.nginx) as lines:
        assert "done" in next(lines), "Progress must pass nginx before the response ends."
        release()
        assert "key" in [*lines][-1]
    assert key not in stack.nginx.log.read_text()
    killed.start()  # So that it is ready by the time that another test needs it.


def test_a_suspended_postgresql_gets_a_notice_and_holds_up_nothing_else(stack, person):
    replica = stack.replicas[0]
    key = person.store(replica, table())["key"]

    def stored(_=None):
        return person.get(replica, "_moves/explore", data=key)

    before = stored()
    with stack.postgres.suspended(), ThreadPoolExecutor(30) as pool:
        waiting = [pool.submit(stored) for _ in range(30)]
        assert "figures" in person.get(replica, "_scene/explore")
        assert all("does not answer" in each.result(30)["problem"] for each in waiting)
        assert [person.ask(replica, it).status_code for it in ("healthz", "readyz")] == [200, 503]
    eventually(lambda: stored() == before)


def test_a_write_that_waits_for_a_lock_is_not_taken_for_a_stall(stack, person):
    person.upload(stack.nginx, table())
    with stack.holding_up_writes() as release, person.keeping(stack.nginx) as lines:
        time.sleep(2.5)
        release()
        assert "key" in [*lines][-1]


def test_deleted_data_leaves_redis(stack, person):
    first, second = stack.replicas
    stored = person.store(first, table(seed=7))
    before = set(stack.cache.keys("*"))
    person.get(second, "_scene/explore", data=stored["key"])
    (plot,) = set(stack.cache.keys("polar:*:*:" + "?" * 64)) - before
    person.post(first, "delete", json=stored)
    assert not stack.cache.exists(plot)
