"""The ranked table of designs."""

from itertools import groupby

from dash import html
from dash.development.base_component import Component

from polar.base.arrays import Indices
from polar.base.words import count, plural
from polar.decide import table as described
from polar.decide.decision import Choice, Decision
from polar.decide.table import Column
from polar.decide.wording import rankings

from ...figures.plot import Table
from ...figures.style import shortened
from ...page.context import Context
from ...page.controls import aria, button, downloads, optional, part, select, table_frame
from . import narrowing

_FIRST_ROWS, _MOST_ROWS = 5, 200


def layout(context: Context) -> Component:
    outcomes = select("Show", "outcomes", {"": "Typical and bad day", "regret": "Worst regret"})
    header = [
        html.H2(context.side.leaders),
        select("Rank by", "score", rankings(context.side)),
        optional("regret", [outcomes], look="inline"),
        downloads("designs", "the ranking", ["csv"]),
    ]
    body = [html.Header(header), part("designs"), *narrowing.layout(context)]
    return html.Section(body, className="card designs")


def has_regret(decision: Decision) -> bool:
    return not (decision.designs.once or decision.designs.repeated)


def listing(context: Context, decision: Decision, choice: Choice | None) -> list[Component]:
    """The first rows in the state's order, and the selected design wherever it stands."""
    if not choice:
        return [html.P(f"There are no {plural(context.point_noun)} to rank.", className="guide")]
    readable = described.worth_reading(decision, _columns(context, decision))
    regret = context.state.text("outcomes") == "regret" and has_regret(decision)
    hidden = ("typical", "bad") if regret else ("regret",)
    every = [each for each in readable if each.kind not in hidden]
    wanted = int(context.state.number("rows", _FIRST_ROWS, 1, _MOST_ROWS))
    order = _sorted(context, decision, every)
    shown = list(dict.fromkeys([*order[:wanted].tolist(), choice.index]))
    rows = [_row(context, decision, every, design, design == choice.index) for design in shown]
    guide = [f"{min(wanted, len(order)):,} of {count(len(order), context.point_noun)}."]
    if left_out := len(decision.designs) - len(order):
        guide.append(f"The ranges of inputs leave out {left_out:,} more.")
    if decision.ranking == "squared":
        guide.append(f"This order seeks the closest {context.point_noun}, and not the best.")
    guide.append(described.key(every))
    if any(column.misses(design) for column in every for design in shown):
        guide.append("Values in red are worse than their limit.")
    foot: list[Component] = [html.P(" ".join(guide), className="guide")]
    if wanted < min(len(order), _MOST_ROWS):
        foot.append(button("Show more", {"rows": str(min(5 * wanted, _MOST_ROWS))}, look="link"))
    if wanted > _FIRST_ROWS:
        foot.append(button("Show fewer", {"rows": ""}, look="link"))
    if decision.designs.once:
        foot.append(_no_chances(context))
    return [table_frame("Ranking", _head(context, every), rows), html.Footer(foot)]


def _no_chances(context: Context) -> Component:
    address = f"{context.services.settings.url_prefix}decide?data=bulk-carrier&rule=,,,0"
    lack = "To rank by chance, Polar needs the same designs tried in several scenarios, as in the "
    return html.P([lack, html.A("bulk carrier", href=address), "."], className="guide")


def table(context: Context, decision: Decision) -> Table:
    """The whole ranking in the state's order, unrounded, for a spreadsheet."""
    rank, *rest = every = _columns(context, decision)
    order, titles = _sorted(context, decision, every), [each.full_title for each in rest]
    names = map(decision.designs.name, order.tolist())
    cells = [rank.values[order].tolist(), names, *(each.values[order].tolist() for each in rest)]
    header = [rank.title, context.point_noun.capitalize(), *titles]
    return Table(header, zip(*cells, strict=True))


def _columns(context: Context, decision: Decision) -> list[Column]:
    return [described.ranks(decision), *described.columns(decision, context.axes)]


def _key(context: Context, column: Column) -> str:
    """A column's name in the state's `sort`. An objective keeps its place in the data set."""
    if column.place is None:
        return column.kind
    own = column.place if column.kind == "input" else context.columns[column.place]
    return f"{column.kind}{own}"


def _sorting(context: Context, every: list[Column]) -> tuple[Column, bool]:
    """The column to sort by, and whether in reverse. One that is no longer there is the rank."""
    key = context.state.text("sort")
    found = next((each for each in every if _key(context, each) == key.removeprefix("-")), None)
    return (found, key.startswith("-")) if found else (every[0], False)


def _sorted(context: Context, decision: Decision, every: list[Column]) -> Indices:
    column, reverse = _sorting(context, every)
    return column.sorted(decision.order, reverse)


def _head(context: Context, every: list[Column]) -> list[Component]:
    current, reverse = _sorting(context, every)
    names = {each.title: each.name for each in context.objectives}

    def short(title: str) -> str:
        """A long title loses its unit first, since names often differ only at their end."""
        return title if len(title) <= 26 else shortened(names.get(title, title), 26)

    def heading(column: Column) -> Component:
        on = column is current
        way = "descending" if column.high_first != reverse else "ascending"
        own = _key(context, column)
        key = f"-{own}" if on and not reverse else "" if column is every[0] else own
        return html.Th(
            button(short(column.title), {"sort": key}, look="link"),
            scope="col",
            rowSpan=1 if column.group else 2,
            className="number",
            title=column.hint or column.title,
            **aria(sort=way if on else "none"),
        )

    top = [heading(each) for each in every if not each.group]
    top.insert(1, html.Th(context.point_noun.capitalize(), scope="col", rowSpan=2))
    grouped = [each for each in every if each.group]
    top += [
        html.Th(short(name), scope="colgroup", colSpan=len(list(run)), title=name)
        for name, run in groupby(grouped, lambda each: each.group)
    ]
    return [html.Tr(top), html.Tr([heading(each) for each in grouped])]


def _row(
    context: Context, decision: Decision, every: list[Column], design: int, selected: bool
) -> Component:
    cells: list[Component] = []
    for column in every:
        look = "number strong" if column.kind == "chance" else "number"
        value = column.text(design)
        shown = html.Mark(value, title="Worse than the limit") if column.misses(design) else value
        cells.append(html.Td(shown, className=look))
    name = decision.designs.name(design)
    pick = button(shortened(name, 28), {"design": name}, look="link pick")
    cells.insert(1, html.Th(pick, scope="row", title=name))
    return html.Tr(cells, **aria(current=str(selected).lower()))
