"""What a view shows in place of its plots when the data does not suit it."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from .context import Context
from .controls import optional


def needs(
    context: Context, path: str, lack: str | Component, remedy: str, examples: Mapping[str, str]
) -> Component:
    """A card with what the view at `path` lacks, how to supply it, and examples that have it.

    `lack` may be a `controls.text`, where it depends on the state. `examples` holds the label of
    each link, by the key of its data set.
    """
    prefix = context.services.settings.url_prefix
    links = []
    for key, label in examples.items():
        rule = context.services.library.opening(key.partition("&")[0])
        href = f"{prefix}{path}?data={key}" + (f"&rule={rule}" if rule else "")
        links.append(html.A(label, href=href, className="button primary"))
    own = html.A("Open your own data", href=f"{prefix}data", className="button")
    return html.Div(
        [
            html.Div(lack, className="lack"),
            html.P(remedy),
            html.Div([*links, own], className="ways"),
        ],
        className="card needs",
    )


def needs_points(context: Context, path: str) -> Component:
    """The card for data of which no row counts."""
    lack = f"No {context.sample_noun} has a feasible {context.point_noun}."
    remedy = (
        "This view needs one, with a value for every objective in use. The notes on the data say "
        "what was left out."
    )
    return needs(context, path, lack, remedy, {"bulk-carrier": "Try the bulk carrier"})


def instead(name: str, card: Component) -> Component:
    """A card that takes the place of all that follows it, while the view's `shown` has its name."""
    return optional(name, [card], look="instead")
