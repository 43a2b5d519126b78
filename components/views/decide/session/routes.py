"""A session's routes. A key is enough to read; every write must prove the secret."""

import io
import re
from dataclasses import asdict, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, jsonify, redirect, request, send_file
from werkzeug.wrappers import Response as AnyResponse

from polar import InputError, internal
from polar.report import report
from polar.sessions import file
from polar.sessions.edits import ASKING, Edit
from polar.sessions.fields import Fields
from polar.sessions.question import Question
from polar.sessions.session import Session

from ....page.context import Context
from ....page.state import State
from ....services.container import Services
from ....storage import Absent, Access, Forbidden, StoreError
from ..state import choice_of, decision_of
from .state import front_for, question_of, session_of, state_of

_LARGEST_COMMAND = 2**18


def blueprint(services: Services) -> Blueprint:
    prefix, sessions = services.settings.url_prefix, services.store.sessions
    routes = Blueprint("sessions", __name__, url_prefix=prefix)

    def context_of(state: object, **fixed: str) -> Context:
        if not isinstance(state, dict) or not all(isinstance(v, str) for v in state.values()):
            raise InputError('The request: "state" must be an object of texts.')
        return Context(services, State(state | fixed))

    @routes.get("/session/<key>")
    def reopen(key: str) -> AnyResponse:
        """Every link leads here. The browser keeps the secret, after the #, to itself."""
        context, state = context_of({"data": key}), {}
        try:
            if session := session_of(context):
                state = state_of(context, session.settings)
        except InputError:
            pass  # The page says why.
        query = urlencode({"data": key} | {k: v for k, v in state.items() if v}, safe=",")
        return redirect(f"{prefix}decide?{query}")

    @routes.post("/_session/start")
    def start() -> Response:
        body = _body()
        access, context = Access.owned_by(body.text("owner")), context_of(body.get("state"))
        if not sessions.find(access.key):
            sessions.start(access, _unsaved(context), internal.records(context.data.samples))
        return jsonify(key=access.key, secret=access.secret)

    @routes.post("/_session/save")
    def save() -> Response:
        """With no edit, this keeps the state as the settings; with neither, it tries the secret."""
        body = _body()
        access = Access.to(body.text("key"), body.text("secret"))
        state = body.get("state") or {}
        context = context_of(state, data=access.key)
        if state and state.get("data") != access.key and (session := session_of(context)):
            # Made before the page moved into the session, under its source's default pair.
            pair = zip("xy", session.settings.pair, strict=True)
            context = context_of(state | {k: state.get(k) or v for k, v in pair}, data=access.key)
        if body.get("edit") is not None:
            sessions.append(
                access, _edit(context, body.get("edit")), internal.records(context.data.samples)
            )
        elif body.get("state"):
            sessions.settle(access, _settings(context))
        return jsonify(revision=sessions.revision(access.key))

    @routes.get("/_session/revision")
    def revision() -> Response:
        return jsonify(revision=sessions.revision(request.args.get("data", "")))

    @routes.post("/_session/delete")
    def delete() -> Response:
        owner = _body().text("owner")
        with services.library.deleting(Access.owned_by(owner).key):
            sessions.delete(owner)
        return jsonify({})

    @routes.post("/_session/own")
    def own() -> Response:
        """The secret, for a browser that has opened the owner's link."""
        body = _body()
        access = Access.owned_by(body.text("owner"))
        if access.key != body.text("key"):
            raise Forbidden("That is not the owner’s link to this session.")
        sessions.revision(access.key)  # Which says so if the link has been withdrawn.
        return jsonify(secret=access.secret)

    @routes.post("/_session/reissue")
    def reissue() -> Response:
        body = _body()
        with services.library.deleting(Access.owned_by(body.text("owner")).key):
            access = sessions.reissue(body.text("owner"), body.text("successor"))
        return jsonify(key=access.key, secret=access.secret)

    @routes.post("/_session/import")
    def take_in() -> Response:
        access, upload = Access.owned_by(request.form.get("owner", "")), request.files.get("file")
        if upload is None:
            raise InputError("No file arrived. Choose the file again.")
        session, samples = file.read(upload.stream, upload.filename or "The file")
        sessions.start(access, session, internal.records(samples))
        return jsonify(key=access.key, secret=access.secret, title=session.title)

    @routes.get("/_session/export")
    def export() -> Response:
        context, buffer = context_of(request.args.to_dict()), io.BytesIO()
        session = session_of(context) or _unsaved(context)
        file.write(buffer, session, context.data.samples)
        return _download(buffer.getvalue(), session.title, file.SUFFIX)

    @routes.get("/_session/report")
    def write_report() -> Response:
        """Until a design is chosen, it is about what the page shows."""
        context = context_of(request.args.to_dict())
        session = session_of(context) or _unsaved(context)
        if not session.chosen:
            session.settings = _settings(context)
        content = report(session, context.data.samples, partial(front_for, context))
        return _download(content, session.title, "-report.html")

    @routes.errorhandler(InputError)
    def problem(error: InputError) -> tuple[Response, int]:
        """`fate` tells the page whether to try again. Browsers log all but 200 as errors."""
        fates = {Forbidden: "forbidden", Absent: "absent", StoreError: "later"}
        fate = next((fates[kind] for kind in fates if isinstance(error, kind)), "refused")
        return jsonify(problem=str(error), fate=fate), 403 if fate == "forbidden" else 200

    @routes.after_request
    def never_cached(response: Response) -> Response:
        response.headers["Cache-Control"] = "no-store"
        return response

    return routes


def _body() -> Fields:
    request.max_content_length = _LARGEST_COMMAND
    return Fields(request.get_json(silent=True), "The request")


def _settings(context: Context) -> Question:
    """What the page shows. It names a design only if one was selected."""
    decision = decision_of(context)
    choice = choice_of(context, decision)
    selected = choice and choice.name == context.state.text("design")
    return question_of(context, decision, context.state.text("design") if selected else "")


def _unsaved(context: Context) -> Session:
    return Session(context.data.title[:1000], context.point_noun, _settings(context))


def _edit(context: Context, given: Any) -> Edit:
    """The server sets the time, and works out what a pin is of from the state."""
    kind = Fields(given, "An edit").text("kind")
    document = given | {"time": datetime.now(UTC).isoformat(), "question": None}
    if kind in ASKING:
        decision = decision_of(context)
        question = question_of(context, decision)
        if kind == "design":
            if not (choice := choice_of(context, decision)):
                raise InputError(f"There is no {context.point_noun} to pin.")
            question = replace(question, design=choice.name)
        document["question"] = asdict(question)
    return Edit.read(document, context.data.samples.names)


def _download(content: bytes, title: str, ending: str) -> Response:
    name = "-".join(re.findall(r"\w+", title.lower()))[:60] or "polar"
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name + ending)
