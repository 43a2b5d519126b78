"""What some tests need of the machine. `python -m tests.needs` fetches a browser if it has none."""

import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress

import pytest

_FETCH = ["playwright", "install", "--no-shell", "chromium"]
_NO_LIBRARIES = ("missing dependencies", "error while loading shared libraries")


def _installing(debian, elsewhere):
    return f"sudo apt-get install {debian}" if shutil.which("apt-get") else elsewhere


BROWSER = "They need Chromium: " + _installing(
    "chromium", ".venv/bin/playwright install --with-deps chromium"
)
SERVICES = "They need nginx, PostgreSQL and Redis: " + _installing(
    "nginx postgresql redis-server", "brew install nginx postgresql redis"
)
FIREFOX = "They need Firefox: " + _installing("firefox-esr", "brew install --cask firefox")
NODE = "They need Node: " + _installing("nodejs npm", "brew install node")


@contextmanager
def chromium(*flags):
    """Skips the test on a machine that has no Chromium, or lacks the libraries to start it."""
    from playwright.sync_api import Error

    from benchmarks import harness

    with ExitStack() as stack:
        try:
            browser = stack.enter_context(harness.chromium(*flags))
        except (RuntimeError, Error) as error:
            if any(sign in str(error) for sign in ("Chromium is missing", *_NO_LIBRARIES)):
                pytest.skip(BROWSER)
            raise
        yield browser


def firefox_program():
    """Skips the test on a machine that has no Firefox."""
    names = ("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox")
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(FIREFOX)


def fetch_browser():
    with suppress(pytest.skip.Exception), chromium():
        return
    print("Fetching Chromium for the browser tests…", flush=True)
    with suppress(subprocess.SubprocessError):
        command = [sys.executable, "-m", *_FETCH]
        subprocess.run(command, check=True, timeout=600, capture_output=True)
        return
    print("The download failed. The other tests will run.")


if __name__ == "__main__":
    fetch_browser()
