"""Three small Dash components, whose other halves are in `native.js`."""

from typing import Any, ClassVar

from dash.development.base_component import Component


class _Native(Component):
    _namespace = "polar"
    _prop_names: ClassVar[list[str]] = ["children", "attributes"]  # type: ignore[misc]
    _valid_wildcard_attributes: ClassVar[list[str]] = []  # type: ignore[misc]

    def __init__(self, attributes: dict[str, Any], children: Any = None) -> None:
        self._type = type(self).__name__
        super().__init__(attributes=attributes, children=children)  # type: ignore[no-untyped-call]


class Input(_Native):
    """An `<input>` that Dash does not watch: Dash's own slider would cost a third of a drag."""


class Canvas(_Native):
    """An element for Plotly to draw in, and to be cleared from when the page changes."""


class Page(_Native):
    """The root of a page. Once it is in the document, the scripts fill it."""
