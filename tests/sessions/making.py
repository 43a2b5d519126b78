"""A small fleet, and sessions on it."""

import html
import re
from datetime import UTC, datetime

import numpy as np

import polar
from polar.sessions.edits import Edit
from polar.sessions.question import Question
from polar.sessions.session import Session

TIME = datetime(2026, 1, 31, 9, tzinfo=UTC)
SETS = [
    [[1, 10], [3, 30], [6, 50]],
    [[4, 10], [3, 30], [7, 60]],
    [[2, 12], [3, 28], [np.nan, 1]],
    [[2, 9], [5, 31], [8, 55]],
]


def ships():
    return polar.Samples(
        SETS,
        names=["cost", "cargo"],
        maximise="cargo",
        units={"cost": "£"},
        designs=["light", "steady", "large"],
        inputs={"hull": ["b", "c", "a"], "length": [90, 150, 210]},
    )


def asking(*target, names=("cost", "cargo"), **settings):
    blank = (None,) * len(names)
    return Question(names, target or blank, blank, blank, blank, blank, (), names[:2], **settings)


def edit(number, kind, item=None, text="", question=None):
    return Edit(f"{number:08x}", TIME, kind, "" if item is None else f"{item:08x}", text, question)


def session(*edits, settings=None):
    return Session("Ships", "design", settings or asking(3, 28), edits)


def words(report):
    """The text of a report, without its plots."""
    text = re.sub(r"<(style|svg).*?</\1>", "", report.decode(), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", text)).split())
