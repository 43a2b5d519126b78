"""The table of recorded points that suit the sliders best, with the inputs behind them."""

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.words import number, plural
from polar.decide.designs import designs_of
from polar.explore.recorded_points import Recorded

from ...figures.plot import Table
from ...page.context import Context
from ...page.controls import downloads, fold, part, table_frame

_ON_THE_PAGE, _IN_THE_FILE = 10, 100_000


def layout(context: Context) -> Component:
    shared = not designs_of(context.in_use).once
    points = "outcomes" if shared else plural(context.point_noun)
    end = context.side.furthest
    guide = (
        f"The {points} that go furthest in the direction of your priorities, {end} first. Each is "
        f"from one {context.sample_noun}, so it may owe its place to luck."
    )
    head = [html.P(guide, className="guide"), downloads("solutions", "the ranking", ["csv"])]
    body = [html.Header(head), part("solutions")]
    inputs = ", and their inputs" if internal.records(context.in_use).inputs else ""
    title = f"{end.capitalize()} {'single' if shared else 'recorded'} {points}{inputs}"
    return fold(title, body, key="solutions", look="card")


def listing(context: Context) -> list[Component]:
    """The first few, as a table for the page."""
    points = _ranked(context, _ON_THE_PAGE)
    if not len(points.rows):
        return [html.P(f"No {context.point_noun} lies beyond the reference.")]
    origins = points.origins
    if internal.records(context.in_use).design is None:
        # By the names that Decide gives them.
        named = designs_of(context.front.samples).name
        origins = {context.point_noun: [named(row) for row in points.rows.tolist()]}
    columns = [(name, labels, "") for name, labels in origins.items()]
    columns += [
        (axis.objective.title, [axis.text(value) for value in values], "number strong")
        for axis, values in zip(context.axes, points.values.T.tolist(), strict=True)
    ]
    columns += [
        (name, [each if isinstance(each, str) else number(each) for each in values], "number")
        for name, values in [*points.inputs.items(), *points.factors.items()]
    ]
    head = html.Tr([html.Th(name, className=look, title=name) for name, _, look in columns])
    rows = [
        html.Tr([html.Td(cells[row], className=look) for _, cells, look in columns])
        for row in range(len(points.rows))
    ]
    return [table_frame("Ranking", head, rows)]


def table(context: Context) -> Table:
    """The whole ranking, unrounded, for a spreadsheet."""
    points = _ranked(context, _IN_THE_FILE)
    origins, inputs, factors = points.origins, points.inputs, points.factors
    header = [*origins, *(objective.title for objective in context.objectives), *inputs, *factors]
    columns = [*origins.values(), *points.values.T.tolist(), *inputs.values(), *factors.values()]
    return Table(header, zip(*columns, strict=True))


def _ranked(context: Context, most: int) -> Recorded:
    return Recorded.furthest(context.front, context.ray.directions[0], most)
