"""The routes for the glossary (`js/help`) and for a figure that stands alone (`js/figures`)."""

from collections.abc import Callable

from flask import Blueprint, Response, request

from polar import InputError

from ..figures.alone import alone
from ..page.caption import caption
from ..page.glossary import TERMS
from ..page.view import View
from .scene import encoded

_FINDINGS = ("summary", "answer", "outlook", "verdict", "duel", "{}-finding", "{}-guide")
"""The texts of a view that a caption starts with, where `{}` is the plot's name."""


def install(routes: Blueprint, requested: Callable[[str], View]) -> None:
    @routes.get("/_glossary")
    def glossary() -> Response:
        return Response(encoded([term._asdict() for term in TERMS]), mimetype="application/json")

    @routes.get("/_figure/<path>")
    def figure(path: str) -> Response:
        view, name = requested(path), request.args.get("figure", "")
        plot, texts = view.plots().get(name), view.texts()
        if view.waiting:
            raise InputError("This is still being worked out. Try again in a moment.")
        if plot is None:
            raise InputError("There is nothing in this plot to download.")
        findings = [texts.get(each.format(name), "") for each in _FINDINGS]
        text = caption(view.context, view.context.data.title, findings)
        answer = {"figure": alone(plot.figure()), "caption": text}
        return Response(encoded(answer), mimetype="application/json")
