"""The Data view's routes. They take bytes and options, and never the name of a file to open."""

import io
from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, abort, request
from werkzeug.formparser import parse_form_data

from polar import InputError, internal
from polar.readers import Progress
from polar.readers.load.limits import MOST_FILES

from ..services.container import Services
from ..services.library import legible
from .draft import Draft
from .drafts import Drafts
from .edits import given
from .form import form, signature
from .progress import reporting
from .revision import Revision
from .template import template

_LARGEST_COMMAND = 2**20
_Command = Callable[[dict[str, Any], Progress], dict[str, Any]]


def blueprint(services: Services, drafts: Drafts) -> Blueprint:
    routes = Blueprint("uploads", __name__, url_prefix=f"{services.settings.url_prefix}_data")

    def command(work: _Command) -> None:
        """Add a route, named after `work`, that takes a JSON object."""

        def answer() -> Response:
            request.max_content_length = _LARGEST_COMMAND
            body = request.get_json()
            if not isinstance(body, dict):
                abort(400)
            return reporting(lambda progress: work(body, progress))

        routes.add_url_rule(work.__name__, work.__name__, answer, methods=["POST"])

    @routes.post("upload")
    def upload() -> Response:
        uploads = _uploads()

        def read(progress: Progress) -> dict[str, Any]:
            draft = _first_draft(uploads, progress)
            return {"form": form(draft), "draft": drafts.add(draft)}

        return reporting(read)

    @command
    def edit(body: dict[str, Any], progress: Progress) -> dict[str, Any]:
        """Without an edit, this is how a page that was reloaded gets its draft back."""
        token = given(body, "draft", str)
        if Revision.has(token):
            revision = Revision.of(token, services.library)
            if "edit" in body:
                revision = revision.after(given(body, "edit", dict))
            return {"form": form(revision), "draft": revision.token}
        draft = drafts.get(token, progress)
        if "edit" in body:
            draft = draft.after(given(body, "edit", dict), progress)
        return {"form": form(draft), "draft": drafts.replace(token, draft)}

    @command
    def keep(body: dict[str, Any], progress: Progress) -> dict[str, Any]:
        token = given(body, "draft", str)
        stored = Revision.has(token)
        draft = Revision.of(token, services.library) if stored else drafts.get(token, progress)
        title = " ".join(legible(given(body, "title", str)).split()) or draft.title
        samples = draft.samples()
        receipt = services.library.add(title, samples)
        drafts.discard(token)
        corrections = {
            "key": signature(draft),
            "edits": draft.corrections,
            "made": internal.records(samples).digest,
            "from": draft.records.digest if isinstance(draft, Revision) else None,
        }
        return {
            "key": receipt.key,
            "secret": receipt.secret,
            "title": title,
            "size": internal.size(samples),
            "corrections": corrections,
        }

    @command
    def discard(body: dict[str, Any], progress: Progress) -> dict[str, Any]:
        drafts.discard(given(body, "draft", str))
        return {}

    @command
    def delete(body: dict[str, Any], progress: Progress) -> dict[str, Any]:
        key = given(body, "key", str)
        with services.library.deleting(key):
            services.store.delete(key, given(body, "secret", str))
        return {}

    @routes.get("polar-template.csv")
    def download() -> Response:
        return Response(template(), mimetype="text/csv")

    return routes


def _uploads() -> list[tuple[str, bytes]]:
    """The request's files. They stay in memory: thousands of temporary files could not be open."""
    _, _, files = parse_form_data(
        request.environ,
        stream_factory=lambda *_, **__: io.BytesIO(),
        max_content_length=request.max_content_length,
        max_form_memory_size=_LARGEST_COMMAND,
        max_form_parts=MOST_FILES,
    )
    return [(each.filename or "file", each.stream.read()) for each in files.getlist("files")]


def _first_draft(uploads: list[tuple[str, bytes]], progress: Progress) -> Draft:
    """Refuses files that no setting could make readable."""
    if not uploads:
        raise InputError("No file arrived. Choose the files again.")
    draft = Draft.of(uploads, progress)
    error = draft.preview.error
    # A fault in one line may come from taking the wrong line for the column names.
    if error and not (error.option or draft.preview.columns or error.line):
        raise InputError(error.problem)
    return draft
