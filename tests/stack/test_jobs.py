"""Jobs on a real Redis, with real Celery workers."""

import os
import pickle
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
import redis
from flask import Flask
from kombu.exceptions import OperationalError
from playwright.sync_api import expect
from polar.components.services import workers
from polar.components.services.board import Board
from polar.components.services.broker import queue
from polar.components.services.cache import SUBJECT, name_of
from polar.components.services.container import Services
from polar.components.services.jobs import Unfinished
from polar.components.services.outcomes import Failed, Outcome
from polar.components.settings import Settings

from benchmarks.harness import settled
from polar.base.progress import report
from tests.needs import chromium
from tests.stack.processes import Service, eventually, free_port, is_listening, program


@pytest.fixture(scope="module")
def urls(tmp_path_factory):
    """One Redis, by every way in."""
    folder, plain, secure = tmp_path_factory.mktemp("redis"), free_port(), free_port()
    subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-newkey", "rsa:2048", "-nodes", "-keyout", "key", "-out", "certificate"]
    make = [program("openssl"), "req", "-x509", *subject, *files]
    subprocess.run(make, cwd=folder, check=True, capture_output=True)
    options = f"--port {plain} --tls-port {secure} --bind 127.0.0.1 --unixsocket s"
    options += " --tls-cert-file certificate --tls-key-file key --tls-auth-clients no"
    command = [program("redis-server"), "--save", "", *options.split()]
    with Service(command, folder / "log", lambda: is_listening(plain), cwd=folder) as server:
        server.wait()
        yield {
            "plain": f"redis://127.0.0.1:{plain}?db=1&socket_timeout=2",
            "secure": f"rediss://127.0.0.1:{secure}/2?ssl_ca_certs={folder}/certificate",
            "socket": f"unix://{folder}/s?db=3",
        }


class Team:
    """Replicas in this process, and workers in their own. A job lasts until its file is there."""

    def __init__(self, folder, stack, url):
        self.folder, self._stack = folder, stack
        self.settings = Settings(folder, cache_url=url)
        self.redis = redis.Redis.from_url(url)
        self.redis.flushdb()

    def replica(self):
        return Services.start(self.settings, Flask(__name__))

    def worker(self, **more):
        before = len(self.redis.keys("*:workers"))
        given = os.environ | {"POLAR_CACHE_URL": self.settings.cache_url} | more
        command = [sys.executable, "-m", "polar.components.jobs.worker", "--concurrency=1"]

        def ready():
            return len(self.redis.keys("*:workers")) > before

        worker = Service(command, self.folder / "worker.log", ready, env=given)
        return self._stack.enter_context(worker).wait()

    def ask(self, replica, name):
        """Gives the process group in which the job ended."""
        gate, log, home = self.folder / name, self.folder / f"{name}.log", os.getpgrp()

        def work():
            with log.open("a") as file:
                print("here" if os.getpgrp() == home else "away", file=file)
            while not gate.exists():
                report(0.5, "Here" if os.getpgrp() == home else "Away")
                time.sleep(0.02)
            return 1 / 0 if gate.read_text() else os.getpgrp()

        return replica.jobs.result(name, work, lambda _: 0)

    def says(self, replica, name, seconds=60):
        self.ask(replica, name)
        (watch,) = replica.jobs.await_for([name_of(name)], seconds)
        return watch and watch.text

    def finish(self, replica, name):
        (self.folder / name).touch()
        eventually(lambda: not isinstance(self.ask(replica, name), Unfinished))
        return self.ask(replica, name)

    def runs(self, name):
        return (self.folder / f"{name}.log").read_text().split()


@pytest.fixture
def team(request, urls, tmp_path, monkeypatch):
    monkeypatch.setenv("CELERY_BROKER_URL", "memory://")
    monkeypatch.setattr(workers, "_LONG", 0.1)
    SUBJECT.set("")
    with ExitStack() as stack:
        yield Team(tmp_path, stack, urls[getattr(request, "param", "plain")])


@pytest.mark.parametrize("team", ["plain", "secure", "socket"], indirect=True)
def test_a_long_job_moves_to_a_worker_and_runs_there_once_for_all_replicas(team):
    worker, first, second = team.worker(), team.replica(), team.replica()
    eventually(lambda: team.says(first, "job") == "Away")
    eventually(lambda: team.says(second, "job") == "Away")
    # As when Celery delivers a message again, because the job has taken over an hour.
    crew = Board(team.settings, first.cache.redis).crew
    queue(team.settings, crew).send_task("polar.solve", [name_of("job"), ""])
    for replica in (first, second, team.replica()):
        assert team.finish(replica, "job") == worker.process.pid
    eventually(lambda: not team.redis.llen(f"polar-{crew}") and not team.redis.hlen("unacked"))
    assert team.runs("job") == ["here", "away"]


def test_the_queue_checks_certificates(urls, tmp_path):
    stranger = Settings(tmp_path, cache_url=urls["secure"].partition("?")[0])
    with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
        queue(stranger, "crew").connection_for_write().ensure_connection(max_retries=0)


def test_a_job_goes_on_whatever_becomes_of_the_workers(team):
    team.worker(POLAR_URL_PREFIX="/another/")
    replica = team.replica()
    worker = team.worker()
    for name in ("cancelled", "faulty", "lost"):
        eventually(lambda name=name: team.says(replica, name) == "Away")
        if name == "cancelled":
            replica.jobs.await_for([name_of(name)], 0)
            eventually(lambda: not team.redis.keys("*:run"))
        elif name == "faulty":
            # In one step, or the job may find the file while it is still empty.
            (team.folder / "draft").write_text("fail")
            (team.folder / "draft").rename(team.folder / name)
            with pytest.raises(Failed):
                team.finish(replica, name)

    eventually(lambda: team.says(replica, "spare") == "Here")
    eventually(lambda: team.redis.keys("*:work"))
    assert team.finish(replica, "spare") == os.getpgrp()

    worker.stop()
    team.redis.delete(*team.redis.keys("*:run"))  # To spare the test ten seconds.
    eventually(lambda: team.says(replica, "lost") == "Here")
    assert team.finish(replica, "lost") == os.getpgrp()
    assert team.runs("lost") == ["here", "away", "here"]


def test_a_deletion_reaches_redis_and_every_replica(team):
    team.worker()
    first, second = team.replica(), team.replica()
    SUBJECT.set("a" * 32)
    eventually(lambda: team.says(second, "job") == "Away")
    team.finish(second, "job")
    assert team.redis.keys(f"*:{'a' * 32}:*")
    first.cache.forget("a" * 32)
    eventually(lambda: second.cache.peek(name_of("job")) is None)
    assert not team.redis.keys(f"*:{'a' * 32}:*")


def test_the_board_unpickles_only_what_it_signed(team, tmp_path):
    shared = team.replica().cache.redis
    board, large = Board(team.settings, shared), Outcome(bytes(range(256)) * 10_000)
    board.keep("large", large)
    assert board.find("large") == large
    stranger = Board(Settings(tmp_path, password="another"), shared)
    assert stranger.crew != board.crew
    stranger.crew = board.crew
    assert stranger.find("large") is None
    board.keep("small", Outcome("true"))
    for key in team.redis.keys("*:small:outcome*"):
        team.redis.copy(key, key.replace(b":small:", b":moved:"))
    assert board.find("moved") is None
    team.redis.set(*team.redis.keys("*:small:outcome:*"), pickle.dumps(Outcome("lies")))
    assert board.find("small") is None


def test_a_page_follows_its_job_though_every_request_may_change_replica(stack, person):
    with chromium() as browser:
        page, errors = browser.new_page(), []
        page.set_default_timeout(90_000)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        url = f"http://127.0.0.1:{stack.nginx.port}{person.prefix}"
        # nginx can neither use this cookie nor replace it, as its longer path puts it first.
        cookies = {"polar-login": person.browser.cookies["polar-login"], "polar_visitor": "none"}
        page.context.add_cookies([{"name": k, "value": v, "url": url} for k, v in cookies.items()])
        page.goto(f"{url}experiments")
        page.get_by_role("link", name="Try DTLZ2").click()
        page.wait_for_function("() => polar.address.get('data')")
        settled(page)
        page.get_by_role("button", name="Run 10 more", exact=True).click()
        expect(page.locator(".summary")).to_contain_text("After 20 experiments", timeout=90_000)
    assert not errors
