"""`python app.py` serves the dashboard; `app:server` is its WSGI application."""

import sys

if __name__ == "__main__":
    from components.serve import main

    sys.exit(main())
elif __name__ != "__mp_main__":  # The name under which a background job's worker imports it.
    from components.wsgi import server as server
