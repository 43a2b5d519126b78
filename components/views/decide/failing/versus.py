"""The design that does best inside the box, beside the selected one."""

from dash import html
from dash.development.base_component import Component

from polar.decide.decision import Choice
from polar.decide.failing.rival import Contest
from polar.decide.wording import titled
from polar.sessions.shortlist import input_text

from ....figures.style import shortened
from ....page.context import Context
from ....page.controls import button, table_frame


def offer(context: Context, contest: Contest, comparing: bool) -> list[Component]:
    if not (sentence := contest.sentence()):
        return []
    if not (rival := contest.rival):
        return [html.P(sentence)]
    name = shortened(titled(context.point_noun, rival.name), 28)
    name = name[:1].lower() + name[1:]
    if not comparing:
        return [html.P(sentence), button(f"Compare with {name}", {"versus": "1"})]
    buttons = [
        button(f"Switch to {name}", {"design": rival.name, "versus": ""}),
        button("Hide the comparison", {"versus": ""}, look="link"),
    ]
    table = _table(context, contest, [contest.choice, rival])
    return [html.P(sentence), table, html.Div(buttons, className="buttons")]


def _table(context: Context, contest: Contest, both: list[Choice]) -> Component:
    held, total = int(contest.within.sum()), len(contest.within)
    inner = [int(contest.hits[each.index]) for each in both]
    outer = [each.chance.hits - hits for each, hits in zip(both, inner, strict=True)]
    rows = [
        ("Meets the target inside", [f"{hits:,} of {held:,}" for hits in inner]),
        ("Meets it outside", [f"{hits:,} of {total - held:,}" for hits in outer]),
    ]
    typical = [contest.typical(each) for each in both]
    rows += [
        (f"Typical {axis.objective.title} inside", [axis.text(each[m]) for each in typical])
        for m, axis in enumerate(context.axes)
        if not contest.decision.settled[m]
    ]
    inputs = ((name, [input_text(each.inputs[name]) for each in both]) for name in both[0].inputs)
    rows += [(name, texts) for name, texts in inputs if texts[0] != texts[1]]
    names = (shortened(titled(context.point_noun, each.name), 20) for each in both)
    head = html.Tr([html.Td(), *(html.Th(n, scope="col", className="number") for n in names)])
    lines = [
        html.Tr([html.Th(label, scope="row"), *(html.Td(t, className="number") for t in texts)])
        for label, texts in rows
    ]
    return table_frame("The two designs", head, lines)
