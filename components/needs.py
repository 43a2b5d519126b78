"""What a view shows in place of its plots when the data does not suit it."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from .context import Context
from .controls import text


def needs(
    context: Context, path: str, lack: str, remedy: str, examples: Mapping[str, str]
) -> Component:
    """A card with what the view at `path` lacks, how to supply it, and examples that have it.

    `lack` names one of the view's `texts`. `examples` holds the label of each link, by the key of
    its data set.
    """
    prefix = context.services.settings.url_prefix
    links = [
        html.A(label, href=f"{prefix}{path}?data={key}", className="button primary")
        for key, label in examples.items()
    ]
    own = html.A("Open your own data", href=f"{prefix}data", className="button")
    return html.Div(
        [
            text(lack, look="summary"),
            html.P(remedy),
            html.Div([*links, own], className="ways"),
        ],
        className="card needs",
    )
