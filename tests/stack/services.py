"""The services of compose.yaml, with its commands and settings, moved to the loopback."""

import os
import pwd
import re
import signal
import subprocess
from contextlib import contextmanager, suppress

import psutil
import psycopg
import redis
import yaml

from tests.installing import ROOT
from tests.stack.processes import Service, as_user, free_port, is_listening, own_folder, program

ENV_FILE = {
    "POSTGRES_PASSWORD": "database-secret",
    "POLAR_PASSWORD": "the team's password",
    "POLAR_URL_PREFIX": "/tools/polar/",
    "JOBS": "1",
    "POLAR_MAX_UPLOAD_MB": "4",
}


def _filled(text):
    def value(found):
        name, kind, default = found.groups()
        return ENV_FILE.get(name, default) if kind == ":-" else ENV_FILE[name]

    return re.sub(r"\$\{(\w+)(:[-?])?(.*?)}", value, text)


def compose(service):
    def fill(value):
        if isinstance(value, dict):
            return {key: fill(each) for key, each in value.items()}
        return list(map(fill, value)) if isinstance(value, list) else _filled(str(value))

    return fill(yaml.safe_load((ROOT / "compose.yaml").read_text())["services"][service])


class Redis(Service):
    def __init__(self, folder):
        self.port = port = free_port()
        name, *options = compose("redis")["command"]
        command = [program(name), *options, "--bind", "127.0.0.1", "--port", port]
        super().__init__(command, folder / "redis.log", lambda: is_listening(port), cwd=folder)


class Postgres(Service):
    def __init__(self, folder):
        self.port = free_port()
        # initdb wants a user with a name.
        self.owner = pwd.getpwnam("nobody").pw_uid if os.geteuid() == 0 else os.geteuid()
        self.folder = own_folder(folder / "postgres", self.owner)
        options = {"cwd": self.folder, "env": {"PATH": os.environ["PATH"]}, **as_user(self.owner)}
        (self.folder / "password").write_text(ENV_FILE["POSTGRES_PASSWORD"])
        login = ["--username=polar", "--pwfile=password", "--auth=scram-sha-256"]
        create = [program("initdb"), "--no-sync", "--encoding=UTF8", *login, "data"]
        subprocess.run(create, check=True, capture_output=True, **options)
        name, *settings = compose("postgres")["command"]
        settings.append("--fsync=off")  # It matters when the machine stops, not the process.
        command = [program(name), *settings, "-D", "data", "-h127.0.0.1", "-p", self.port, "-k", ""]
        # Its children leave the group. On SIGQUIT it ends them all, and saves nothing.
        log = folder / "postgres.log"
        super().__init__(command, log, self._answers, quit=signal.SIGQUIT, **options)

    def url(self, name):
        shipped = compose("polar")["environment"]["POLAR_DATABASE_URL"]
        return shipped.replace("postgres:5432/polar", f"127.0.0.1:{self.port}/{name}")

    def sql(self, statement, name="postgres"):
        with psycopg.connect(self.url(name), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def create(self, name, options=""):
        self.sql(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    @contextmanager
    def suspended(self):
        main = psutil.Process(self.process.pid)
        main.suspend()
        processes = [main, *main.children()]
        try:
            for each in processes:
                with suppress(psutil.NoSuchProcess):
                    each.suspend()
            yield
        finally:
            for each in processes:
                with suppress(psutil.NoSuchProcess):
                    each.resume()

    def _answers(self):
        with suppress(psycopg.OperationalError):
            return self.sql("SELECT 1")


class Replica(Service):
    def __init__(self, image, folder, **settings):
        self.port = port = free_port()
        log = folder / f"replica-{port}.log"
        command, options = image.command(port), image.options(**settings)
        super().__init__(command, log, lambda: is_listening(port), **options)

    def stop(self):
        super().stop()
        while is_listening(self.port):  # Its worker holds the port for a moment longer.
            pass


class Worker(Service):
    def __init__(self, image, folder, cache, **settings):
        command, options = compose("worker")["command"], image.options(**settings)
        self._cache = cache
        super().__init__(command, folder / "worker.log", lambda: cache.keys("*:workers"), **options)

    def stop(self):
        """What it kept alive in Redis then runs out at once, to spare the tests the wait."""
        super().stop()
        with suppress(redis.ConnectionError):
            for key in [*self._cache.keys("*:workers"), *self._cache.keys("*:run")]:
                if 0 <= self._cache.ttl(key) <= 10:
                    self._cache.delete(key)


class Nginx(Service):
    """It is told the replicas' addresses, or else asks the DNS on the port `dns`."""

    def __init__(self, folder, replicas, dns=None):
        self.port = port = free_port()
        shipped = compose("nginx")
        text = (ROOT / shipped["volumes"][0].partition(":")[0]).read_text()
        text = re.sub(r"\$\{(\w+)}", lambda found: shipped["environment"][found[1]], text)
        # In Docker, the one name has an address for each replica.
        (line,) = re.findall("server polar:8050 .*", text)
        lines = [line.replace("polar:8050", f"127.0.0.1:{each.port}") for each in replicas]
        if dns:
            text = text.replace("127.0.0.11 valid=5s", f"127.0.0.1:{dns} valid=1s")
            text = text.replace("polar:8050", f"polar:{replicas[0].port}")
        else:
            text = text.replace(line, "\n".join(lines).replace(" resolve ", " "))
            text = re.sub("resolver .*", "", text)
        inner = shipped["ports"][0].rpartition(":")[2]
        text = text.replace(f"listen {inner} ", f"listen 127.0.0.1:{port} ")
        home = own_folder(folder / "nginx")
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = "".join(f"{kind}_temp_path {home}/{kind};" for kind in kinds)
        main = f"daemon off; pid {home}/pid; events {{}} http {{ {paths}\n{text} }}"
        (home / "nginx.conf").write_text(main)
        command = [program("nginx"), "-e", "stderr", "-p", home, "-c", home / "nginx.conf"]
        super().__init__(command, folder / "nginx.log", lambda: is_listening(port), **as_user())
