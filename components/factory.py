"""Builds the Dash app."""

import mimetypes
from importlib.metadata import version
from pathlib import Path

from dash import Dash
from dash.fingerprint import build_fingerprint
from flask import Flask, Response, request

from .server import guard, routes, shell, working
from .server.attendance import Attendance
from .services import logs
from .services.container import Services
from .services.library import DataSet
from .settings import Settings
from .views import VIEWS

_ASSETS = Path(__file__).parent.parent / "assets"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" href="PREFIXassets/polar.svg" type="image/svg+xml">
{%css%}
</head>
<body data-root="PREFIX" data-plotly="PLOTLY" data-rule="RULE" data-status="busy">
<div id="offline" role="alert"></div>
<div id="toast" role="status"></div>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""
# Dash serves plotly.js, but loads it only for a `dcc.Graph`.
_PLOTLY = build_fingerprint(
    "_dash-component-suites/plotly/package_data/plotly.min.js", version("plotly"), 0
)
# Dash's address for a module differs from an import's by `?m=`, so one that had both would run
# twice. The page loads only `*.page.mjs`, and those import the rest.
_IMPORTED = r"(?<!\.page)\.mjs$"
# Modules run once the document is parsed, and must be listening before the first page is laid out.
_START = 'addEventListener("DOMContentLoaded", () => new DashRenderer());'

_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
}
"""A browser refuses a file of the wrong type, and Windows may list any of these as plain text."""


def create_app(settings: Settings, first: DataSet | None = None) -> Dash:
    """The dashboard. It opens on `first`, or else on the default example."""
    server, prefix = Flask(__name__, static_folder=None), settings.url_prefix
    logs.install(server, settings)
    # Higher levels take longer than a slider move's sums, and save few of its bytes.
    server.config.update(COMPRESS_LEVEL=1, COMPRESS_BR_LEVEL=1, COMPRESS_ZSTD_LEVEL=1)
    attendance = Attendance(server, prefix)  # Before the guard, which says whose address it is.
    guard.install(server, settings)
    services = Services.start(settings, server, first)
    index = _INDEX.replace("PLOTLY", _PLOTLY).replace("RULE", services.library.opening(""))
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Polar",
        update_title=None,
        index_string=index.replace("PREFIX", prefix),
        url_base_pathname=prefix,
        assets_folder=str(_ASSETS),
        assets_ignore=_IMPORTED,
        external_stylesheets=[f"{prefix}_theme.css"],
        compress=True,
        health_endpoint="healthz",
        suppress_callback_exceptions=True,
        shared_storage=None,
        enable_mcp=False,
        add_log_handler=False,
    )
    app.renderer = _START
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    server.after_request(_keep_assets)
    server.register_blueprint(routes.blueprint(services))
    working.install(server, services, attendance)
    shell.install(app, services, attendance)
    for view in VIEWS.values():
        view.register(app, services)
    guard.restrain(server, app.csp_hashes())
    return app


def _keep_assets(response: Response) -> Response:
    """Dash puts the time of an asset's last change in its URL, so a browser need not ask again."""
    asset = (request.endpoint or "").endswith("dash_assets.static")
    if asset and "m" in request.args and response.status_code == 200:
        response.headers["Cache-Control"] = "max-age=31536000"
    return response
