"""Makes the requests that the page makes."""

import json
import secrets
from contextlib import contextmanager

import numpy as np
import requests

from tests.stack.services import ENV_FILE


def table(rows=40, seed=0):
    """A CSV of eight runs, whose values do not compress."""
    values = np.random.default_rng(seed).random((rows, 2)).tolist()
    lines = (f"r{n % 8},{cost},{mass}\n" for n, (cost, mass) in enumerate(values))
    return "run,cost,mass\n" + "".join(lines)


class Person:
    """Each request names the server that it goes to: a replica, or nginx."""

    def __init__(self, prefix=ENV_FILE["POLAR_URL_PREFIX"]):
        self.prefix, self.token = prefix, None
        self.browser = requests.Session()
        self.browser.trust_env = False
        self.browser.headers.update({"X-Polar": "1", "Connection": "close"})

    def ask(self, server, path, method="GET", **options):
        url = f"http://127.0.0.1:{server.port}{self.prefix}{path}"
        return self.browser.request(method, url, timeout=90, allow_redirects=False, **options)

    def sign_in(self, server):
        form = {"password": ENV_FILE["POLAR_PASSWORD"]}
        assert self.ask(server, "", "POST", data=form).status_code == 303
        return self

    def get(self, server, path, **query):
        response = self.ask(server, path, params=query)
        assert response.status_code == 200
        return response.json()

    def post(self, server, route, **options):
        response = self.ask(server, f"_data/{route}", "POST", **options)
        answer = json.loads(response.text.splitlines()[-1])
        self.token = answer.get("draft", self.token)
        return answer

    def upload(self, server, content):
        return self.post(server, "upload", files={"files": ("runs.csv", content)})

    def edit(self, server, **edit):
        return self.post(server, "edit", json={"draft": self.token, "edit": edit})

    def keep(self, server, title=""):
        return self.post(server, "keep", json={"draft": self.token, "title": title})

    def store(self, server, content):
        self.upload(server, content)
        return self.keep(server)

    def start_session(self, server):
        body = {"owner": secrets.token_hex(16), "state": {"data": "four-bar-truss"}}
        return self.ask(server, "_session/start", "POST", json=body).json()

    def note(self, server, session, number):
        edit = {"id": f"{number:08x}", "kind": "note", "text": f"Note {number}."}
        return self.ask(server, "_session/save", "POST", json=session | {"edit": edit}).json()

    @contextmanager
    def keeping(self, server):
        """Gives the lines of progress as they come."""
        body = {"draft": self.token, "title": ""}
        with self.ask(server, "_data/keep", "POST", json=body, stream=True) as response:
            yield map(json.loads, filter(None, response.iter_lines(chunk_size=None)))
