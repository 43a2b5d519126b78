"""Logs go to standard output, without users' data or the secrets in their links."""

import logging
import logging.config
import re
import time
import traceback
from typing import Any

from flask import Flask, Response, g, request

from ..health import is_health_check
from ..settings import Settings

_SECRETS = re.compile(r"\?\S+|(?<=://)\S+(?=@)|[0-9a-f]{32,}")
"""A query, the login in a URL, or a key."""
_requests = logging.getLogger("polar.requests")


class Discreet(logging.Formatter):
    """Gives an error's type and place. Its message can quote a name, a value or a statement."""

    def format(self, record: logging.LogRecord) -> str:
        message = " ".join(_SECRETS.sub("[hidden]", record.getMessage()).splitlines())
        lines = [f"{self.formatTime(record)} {record.levelname} {record.name}: {message}"]
        error = record.exc_info[1] if record.exc_info else None
        for _ in range(5):
            if error is None:
                break
            lines += [frame.rstrip() for frame in traceback.format_tb(error.__traceback__)]
            lines.append(type(error).__qualname__)
            error = error.__cause__ or error.__context__
        return "\n".join(lines)


def configuration(*, requests: bool = True) -> dict[str, Any]:
    """For `logging.config.dictConfig`, and for gunicorn's `logconfig_dict`."""
    to_output = {"class": "logging.StreamHandler", "stream": "ext://sys.stdout"}
    levels = {
        "polar.requests": "INFO" if requests else "WARNING",
        "gunicorn.error": "INFO",
        "gunicorn.access": "WARNING",  # Its lines hold the query.
        "waitress.queue": "ERROR",  # It warns of every request that waits its turn.
    }
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"discreet": {"()": Discreet}},
        "handlers": {"output": to_output | {"formatter": "discreet"}},
        "root": {"level": "WARNING", "handlers": ["output"]},
        "loggers": {name: {"level": level, "propagate": True} for name, level in levels.items()},
    }


def start(*, requests: bool) -> None:
    """Take over this process's logging."""
    logging.config.dictConfig(configuration(requests=requests))


def install(server: Flask, settings: Settings) -> None:
    """Log each request by its route's pattern, which holds nothing that the user wrote."""

    @server.before_request
    def begin() -> None:
        g.began = time.perf_counter()

    @server.after_request
    def end(response: Response) -> Response:
        if not (response.status_code == 200 and is_health_check(request.path, settings)):
            taken = 1e3 * (time.perf_counter() - g.get("began", time.perf_counter()))
            route = request.url_rule or "-"
            _requests.info("%s %s %d %.0f ms", request.method, route, response.status_code, taken)
        return response
