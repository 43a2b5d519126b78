import io
import json

import pytest


class Uploader:
    """Makes the requests that the Data view's scripts make."""

    def __init__(self, client):
        self.client = client
        self.token = None

    def post(self, route, **request):
        response = self.client.post(f"/_data/{route}", headers={"X-Polar": "1"}, **request)
        *self.steps, answer = map(json.loads, filter(None, response.text.split("\n")))
        self.token = answer.get("draft", self.token)
        return answer.get("form", answer)

    def upload(self, files):
        """`files` is one file's content, or contents by name."""
        files = files if isinstance(files, dict) else {"runs.csv": files}
        parts = [
            (io.BytesIO(content.encode() if isinstance(content, str) else content), name)
            for name, content in files.items()
        ]
        return self.post("upload", data={"files": parts})

    def edit(self, **edit):
        return self.post("edit", json={"draft": self.token, "edit": edit})

    def keep(self, title=""):
        return self.post("keep", json={"draft": self.token, "title": title})


@pytest.fixture
def user_of():
    return Uploader


@pytest.fixture
def user(client_for):
    return Uploader(client_for())
