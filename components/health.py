"""The health checks. `python -m polar.components.health PORT` asks the server on this machine.

That is the container's check: a slim image has no curl, and the URL prefix is a setting.
"""

import sys
from http.client import HTTPConnection

from .settings import Settings


def is_health_check(path: str, settings: Settings) -> bool:
    """A monitor asks these with no password, and by whatever name it has for the server."""
    return path in (f"{settings.url_prefix}healthz", f"{settings.url_prefix}readyz")


if __name__ == "__main__":
    connection = HTTPConnection("127.0.0.1", int(sys.argv[1]), timeout=4)
    connection.request("GET", f"{Settings.from_environment().url_prefix}healthz")
    sys.exit(connection.getresponse().status != 200)
