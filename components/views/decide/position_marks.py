"""People's positions, laid over the plots of the Decide view."""

from collections.abc import Sequence

from polar.base.arrays import Floats
from polar.sessions.positions import Person

from ...figures.fronts import joined
from ...figures.style import Trace, mark, plain, shortened
from ...theme import Palette, faded


def lettered(people: Sequence[Person], x: Floats, y: Floats, palette: Palette) -> Trace:
    """A line for each person through their (n, L) points, with their letter on each point."""

    def each_point(texts: list[str]) -> list[str]:
        return [text for text in texts for _ in range(x.shape[1] + 1)]

    return mark(
        "people",
        joined(x),
        joined(y),
        name="Positions",
        mode="lines+markers+text",
        line={"color": faded(palette.accent, 0.5), "width": 1, "dash": "2px,3px"},
        marker={"size": 16, "color": palette.accent, "line": {"color": palette.card, "width": 1}},
        text=each_point([person.letter for person in people]),
        textfont={"size": 10, "weight": 600, "color": palette.card},
        hoverinfo="text",
        hovertext=each_point([plain(shortened(person.pin.name, 60)) for person in people]),
        cliponaxis=False,
    )
