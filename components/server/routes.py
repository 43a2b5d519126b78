"""The routes beside Dash's own. Those that start with an underscore are the page's alone."""

from flask import Blueprint, Response, abort, request

from polar import InputError, internal
from polar.base.spreadsheet import as_csv

from ..page.context import Context
from ..page.state import State
from ..page.view import View
from ..services.container import Services
from ..storage import StoreError
from ..theme import style_sheet
from ..views import VIEWS
from . import ahead, reading_aids, scene


def blueprint(services: Services) -> Blueprint:
    routes = Blueprint("polar", __name__, url_prefix=services.settings.url_prefix)

    def requested(path: str) -> View:
        if path not in VIEWS or not VIEWS[path].draws_front:
            abort(404)
        state = {key: text for key, text in request.args.items() if key not in ahead.OWN_KEYS}
        return VIEWS[path](Context(services, State(state)))

    ahead.install(routes, requested)
    reading_aids.install(routes, requested)

    @routes.get("/_scene/<path>")
    def whole(path: str) -> Response:
        view = requested(path)
        digest = internal.records(view.context.data.samples).digest
        key = [path, digest, view.context.state.values, view.revision()]
        body = services.cache.shared(
            key, lambda: scene.encoded(scene.whole(view)), keep=lambda: view.complete
        )
        return _json(body)

    @routes.get("/_table/<path>/<name>")
    def table(path: str, name: str) -> Response:
        view = requested(path)
        found = view.table(name)
        if view.waiting:
            raise InputError("These numbers are still being worked out. Try again in a moment.")
        if found is None:
            raise InputError("There is nothing in this plot to download.")
        return Response(as_csv(found), mimetype="text/csv")

    @routes.get("/readyz")
    def ready() -> Response:
        """Whether the database answers. Dash's /healthz says only that the process lives."""
        try:
            services.store.describe("0" * 32)
        except StoreError as error:
            return Response(str(error), 503, mimetype="text/plain")
        return Response("OK", mimetype="text/plain")

    @routes.get("/_theme.css")
    def theme() -> Response:
        return Response(style_sheet(), mimetype="text/css")

    @routes.errorhandler(InputError)
    def problem(error: InputError) -> Response:
        # An answer for the page to show, not a fault: browsers log any other status as an error.
        return _json(scene.encoded({"problem": str(error)}))

    return routes


def _json(body: bytes) -> Response:
    return Response(body, mimetype="application/json", headers={"Cache-Control": "no-store"})
