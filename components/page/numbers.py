"""The field for a typed number. `assets/js/numbers/` reads it."""

from dash.development.base_component import Component

from .controls import aria, attributes
from .native import Input


def number_field(
    label: str = "", *, blank: str = "", count: tuple[int, int] | None = None, **data: object
) -> Component:
    """A field that takes a decimal point or comma, and asks about a number such as 1,250.

    It is a text field, since Chromium's own number field drops a comma, and reads 3,25 as 325.

    Args:
        label: its name for screen readers, unless it stands inside a label.
        blank: what it shows while it is empty.
        count: the least and the most, if it takes only whole numbers.
        data: its `key` and `index` in the state.
    """
    plain = {"type": "text", "placeholder": blank, "autoComplete": "off", "spellCheck": False}
    if count:
        # Only for counts: a phone's pad for decimals has no minus sign.
        plain["inputMode"] = "numeric"
        data |= {"least": count[0], "most": count[1]}
    named = aria(label=label) if label else {}
    return Input(plain | named | attributes(number="whole" if count else "any", **data))
