"""Builds the Dash app."""

from pathlib import Path

from dash import Dash
from flask import Flask

from . import guard, jobs, logs, routes, shell
from .library import DataSet
from .services import Services
from .settings import Settings
from .views import VIEWS

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" href="PREFIXassets/polar.svg" type="image/svg+xml">
{%css%}
</head>
<body data-root="PREFIX" data-status="busy">
<div id="offline" role="alert"></div>
<div id="toast" role="status"></div>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""


def create_app(settings: Settings, first: DataSet | None = None) -> Dash:
    """The dashboard. It opens on `first`, or else on the default example."""
    server, prefix = Flask(__name__, static_folder=None), settings.url_prefix
    logs.install(server, settings)
    # Higher levels take longer than a slider move's sums, and save few of its bytes.
    server.config.update(COMPRESS_LEVEL=1, COMPRESS_BR_LEVEL=1, COMPRESS_ZSTD_LEVEL=1)
    guard.install(server, settings)
    services = Services.start(settings, server, first)
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Polar",
        update_title=None,
        index_string=_INDEX.replace("PREFIX", prefix),
        url_base_pathname=prefix,
        assets_folder=str(Path(__file__).parent.parent / "assets"),
        external_stylesheets=[f"{prefix}_theme.css"],
        # Dash serves plotly.js, but loads it only for a `dcc.Graph`.
        external_scripts=[f"{prefix}_dash-component-suites/plotly/package_data/plotly.min.js"],
        compress=True,
        health_endpoint="healthz",
        suppress_callback_exceptions=True,
        shared_storage=None,
        enable_mcp=False,
        add_log_handler=False,
    )
    server.register_blueprint(routes.blueprint(services))
    shell.install(app, services)
    jobs.install(app, services)
    for view in VIEWS.values():
        view.register(app, services)
    guard.restrain(server, app.csp_hashes())
    return app
