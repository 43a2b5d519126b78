"""The WSGI application, set up from the environment."""

from .factory import create_app
from .settings import Settings

server = create_app(Settings.from_environment()).server
