"""The WSGI application, set up from the environment."""

import logging
import sys

from polar import InputError

from .factory import create_app
from .server.guard import OPEN_TO_ALL
from .services import logs
from .settings import Settings

logs.start(requests=True)
try:
    _settings = Settings.from_environment()
    server = create_app(_settings).server
except InputError as error:
    print(error, flush=True)
    sys.exit(4)  # The code on which gunicorn gives up, rather than start another worker.
if not _settings.password:
    logging.getLogger("polar").warning(OPEN_TO_ALL)
