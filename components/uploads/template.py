"""A small file in the plainest layout, for people to fill with their own results."""

from polar.base.spreadsheet import as_csv

from ..figures.plot import Table

_HEADER = ["scenario", "design", "cost (€)", "output (t) (maximise)", "input_size"]
_DESIGNS = {"small": (100, 40, 1), "medium": (150, 70, 2), "large": (240, 90, 3)}
_SCENARIOS = {"mild": (0.9, 1.1), "usual": (1, 1), "harsh": (1.2, 0.8)}


def template() -> bytes:
    """Three made-up designs in three scenarios, as CSV."""
    rows = [
        [scenario, design, round(cost * price), round(output * yield_), size]
        for scenario, (price, yield_) in _SCENARIOS.items()
        for design, (cost, output, size) in _DESIGNS.items()
    ]
    return as_csv(Table(_HEADER, rows))
