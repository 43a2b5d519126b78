"""`python app.py` serves the dashboard; `app:server` is its WSGI application."""

import sys

if __name__ == "__main__":
    from components.serve import main

    sys.exit(main())
else:
    from components.wsgi import server as server
