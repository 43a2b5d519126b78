"""`python app.py` serves the dashboard; `app:server` is its WSGI application."""

import sys

if __name__ == "__main__":
    from components.serve import main

    sys.exit(main())
else:
    from components.factory import create_app
    from components.settings import Settings

    server = create_app(Settings.from_environment()).server
