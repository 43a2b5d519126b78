"""gunicorn's settings, for `--config=python:polar.components.replica`.

There is one worker unless WEB_CONCURRENCY asks for more. nginx keeps a browser with the replica
that has prepared its data, but cannot choose among the workers of one replica.
"""

from gunicorn.workers.gthread import ThreadWorker

from .services import logs


class Worker(ThreadWorker):  # type: ignore[misc]
    """gunicorn's threaded worker, with one change."""

    def set_accept_enabled(self, enabled: bool) -> None:
        """Refuse connections while stopping, so that the proxy tries another replica.

        gunicorn would leave them waiting in the queue until it exits, and then reset them.
        """
        super().set_accept_enabled(enabled)
        if not self.alive:
            for listener in self.sockets:
                listener.close()


wsgi_app = "polar.components.wsgi:server"
worker_class = Worker
threads = 400  # Started as they are needed, so that no request stands behind a slow one.
keepalive = 75  # Longer than nginx's, which so never sends on a connection that is closing.
graceful_timeout = 30  # Within `stop_grace_period` in compose.yaml.
timeout = 120  # A long read can hold Python's lock, and with it the worker's heartbeat.
control_socket_disable = True
logconfig_dict = logs.configuration()
