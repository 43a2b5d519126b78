"""`python -m polar.components.health PORT` fails unless the dashboard on this machine answers.

It is the container's health check: a slim image has no curl, and the URL prefix is a setting.
"""

import sys
from http.client import HTTPConnection

from .settings import Settings

if __name__ == "__main__":
    connection = HTTPConnection("127.0.0.1", int(sys.argv[1]), timeout=4)
    connection.request("GET", f"{Settings.from_environment().url_prefix}healthz")
    sys.exit(connection.getresponse().status != 200)
