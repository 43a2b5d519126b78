"""Celery's queue. A message only names a job; all else is on the board."""

from typing import Any

import redis
from celery import Celery
from kombu.transport import redis as transport
from redis.connection import parse_url

from ..settings import Settings

TASK = "polar.solve"


class _Channel(transport.Channel):
    """Reads the URL as the cache's client does. Celery's own reading checks no certificate."""

    def _connparams(self, asynchronous: bool = False) -> dict[str, Any]:
        given: dict[str, Any] = parse_url(self.connection.client.transport_options["url"])  # type: ignore[no-untyped-call]
        self.connection_class = given.pop("connection_class", redis.Connection)
        usual: dict[str, Any] = super()._connparams(asynchronous)  # type: ignore[no-untyped-call]
        if "path" in given:
            for name in ("host", "port", "socket_keepalive", "socket_keepalive_options"):
                usual.pop(name, None)
        return usual | given


class _Transport(transport.Transport):
    Channel = _Channel


class _App(Celery):  # type: ignore[misc]
    """Deaf to CELERY_BROKER_URL and its kin, which Celery puts before any setting."""

    def connection_for_read(self, url: object = None, **options: Any) -> Any:
        return super().connection_for_read("localhost", **options | {"transport": _Transport})

    def connection_for_write(self, url: object = None, **options: Any) -> Any:
        return super().connection_for_write("localhost", **options | {"transport": _Transport})


def queue(settings: Settings, crew: str) -> Celery:
    """Each crew has a queue of its own, so no worker gets a job that it cannot run."""
    app = _App("polar", backend="disabled")
    app.conf.update(
        task_default_queue=f"polar-{crew}",
        task_ignore_result=True,
        accept_content=["json"],
        broker_transport_options={"url": settings.cache_url},
    )
    return app
