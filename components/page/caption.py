"""The caption of a figure that stands alone."""

import re
from collections.abc import Iterable

from polar import internal
from polar.base.words import count, number
from polar.decide.designs import designs_of

from .viewpoint import Viewpoint

_SENTENCE = re.compile(r"(?<=\.)\s+(?=[A-Z])")
_FOR_THE_POINTER = ("Click ", "Drag ", "Hover ", "Zoom ", "The ring ", "The corner that faces")


def caption(context: Viewpoint, data: str, findings: Iterable[str]) -> str:
    """What is found and by which test, and then all that it takes to draw the figure again."""
    said = [sentence for each in findings for sentence in _SENTENCE.split(each)]
    kept = [each for each in dict.fromkeys(said) if each and not each.startswith(_FOR_THE_POINTER)]
    about = ", ".join(filter(None, [data, context.group, size(context)]))
    rows = zip(
        context.axes, context.weights.tolist(), context.front.reference.tolist(), strict=True
    )
    live = [row for row in rows if not row[0].pinned]
    settings = {
        "Data": about + ", showing the bad side" * context.worst_case,
        "Priorities": ", ".join(f"{axis.objective.name} {number(w)}" for axis, w, _ in live),
        "Rules": ", ".join(context.rule_texts) or "none",
        "Reference": ", ".join(f"{axis.objective.name} {axis.amount(at)}" for axis, _, at in live),
    }
    text = " ".join([*kept, *(f"{name}: {value}." for name, value in settings.items())])
    return re.sub(r"\byour (?=priorit|rule)", "the ", text.replace("\N{NO-BREAK SPACE}", " "))


def size(context: Viewpoint) -> str:
    """What the data on show holds. Designs count once, however many samples they are in."""
    samples = context.front.samples
    records = internal.records(samples)
    if records.design is not None and not (designs := designs_of(samples)).once:
        held = count(len(designs), records.point_noun)
        among = count(len(samples), records.sample_noun)
        return f"{held} in {among}, {len(samples.names)} objectives"
    return internal.size(samples)
