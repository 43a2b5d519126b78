"""One stack for all of these tests. Whatever a test stops is started again for the next."""

import re
import signal
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg
import pytest
import redis

from tests.stack.image import Image
from tests.stack.people import Person
from tests.stack.processes import eventually, program
from tests.stack.services import Nginx, Postgres, Redis, Replica, Worker, compose


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.xdist_group("stack"))


@pytest.fixture(scope="session")
def folder():
    """Not pytest's own, which no other user can enter."""
    with tempfile.TemporaryDirectory(prefix="polar-stack-") as name:
        Path(name).chmod(0o755)
        yield Path(name)


@pytest.fixture(scope="session")
def image(folder):
    return Image(folder / "image")


@pytest.fixture(scope="session")
def _postgres(folder):
    with Postgres(folder) as postgres:
        yield postgres


@pytest.fixture
def postgres(_postgres):
    return _postgres.start().wait()


class Stack:
    def __init__(self, folder, image, postgres):
        self.postgres, self.redis = postgres, Redis(folder)
        self.settings = compose("polar")["environment"] | {
            "POLAR_DATABASE_URL": postgres.start().wait().create("polar"),
            "POLAR_CACHE_URL": f"redis://127.0.0.1:{self.redis.port}/0",
        }
        self.replicas = [Replica(image, folder, **self.settings) for _ in range(2)]
        self.nginx = Nginx(folder, self.replicas)
        self.cache = redis.Redis("127.0.0.1", self.redis.port, retry=None)
        self.worker = Worker(image, folder, self.cache, **self.settings)
        self.services = [self.redis, *self.replicas, self.nginx, self.worker]
        self._visits = 0

    def mend(self):
        for service in [each.start() for each in (self.postgres, *self.services)]:
            service.signal(signal.SIGCONT)
            service.wait()
        person = Person().sign_in(self.replicas[0])
        for replica in self.replicas:
            eventually(lambda replica=replica: self.is_caching(person, replica))
        eventually(lambda: person.ask(self.nginx, "readyz").ok)
        return person

    def is_caching(self, person, replica):
        self._visits += 1
        before = self.answers()
        person.get(replica, "_scene/explore", data="four-bar-truss", visit=self._visits)
        return self.answers() - before

    def answers(self):
        """The keys of the finished plots in Redis."""
        return {key for key in self.cache.keys("*") if re.fullmatch(rb"polar:\w+:\w{64}", key)}

    @contextmanager
    def holding_up_writes(self):
        with psycopg.connect(self.postgres.url("polar")) as connection:
            connection.execute("LOCK TABLE polar_data_sets IN EXCLUSIVE MODE")
            yield connection.rollback


@pytest.fixture(scope="session")
def _stack(request, folder, _postgres):
    program("nginx"), program("redis-server")  # Skip before the image is built.
    stack = Stack(folder, request.getfixturevalue("image"), _postgres)
    with ExitStack() as running:
        for service in stack.services:
            running.enter_context(service)
        yield stack


@pytest.fixture
def person(_stack):
    """Signed in to a stack that is whole."""
    return _stack.mend()


@pytest.fixture
def stack(_stack, person):
    return _stack
