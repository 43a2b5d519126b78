"""The values that a level may take. A smooth law knows nothing of 0, of 100% or of a rule."""

from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Floats
from ..base.words import written
from ..data.natural_bounds import guessed
from ..front import RandomFront
from ..section import Section

_KNOWN: WeakKeyDictionary[RandomFront, Floats] = WeakKeyDictionary()


def possible(front: RandomFront) -> Floats:
    """(2, M) the least and the greatest value of each objective; infinite where there is none.

    An objective keeps its rule, stays on the side of 0 where all its values are, and stays within
    100% if it is a percentage or a share.
    """
    if front not in _KNOWN:
        values, objectives = front._given._values, front._frame.objectives
        ends = np.outer([-np.inf, np.inf], np.ones(len(objectives)))
        for m, objective in enumerate(objectives if len(values) else ()):
            least, most = values[:, m].min(), values[:, m].max()
            low = 0 if least >= 0 else -np.inf
            high = 0 if least < 0 and most <= 0 else guessed(objective, np.array([least, most]))[1]
            rule = front.rules[m]
            ruled = (
                (np.fmax(low, rule), high) if objective.maximised else (low, np.fmin(high, rule))
            )
            ends[:, m] = ruled
        _KNOWN[front] = ends
    return _KNOWN[front]


def corner(section: Section) -> Floats:
    """(M,) the furthest that each objective can go, in the frame."""
    frame, front = section._frame, section._front
    if front is None:
        return np.full(len(frame.names), np.inf)
    return np.where(frame.live, np.maximum(frame.inward(_far(front)), 0), np.inf)


def furthest(corner: Floats, directions: Floats) -> Floats:
    """(K,) the greatest possible length along each direction."""
    ratios = np.divide(corner, directions, np.full(directions.shape, np.inf), where=directions > 0)
    return np.asarray(ratios.min(axis=1))


def stops(section: Section, lengths: Floats) -> list[str]:
    """The limits that these (K,) lengths lie at, as in "violation = 0"."""
    if section._front is None:
        return []
    reach = (lengths[:, None] * section.directions).max(axis=0)
    met = (reach >= corner(section) * (1 - 1e-9)) & (reach > 0)
    limits = zip(section._frame.objectives, _far(section._front), met.tolist(), strict=True)
    return [f"{each.name} = {written(end)} {each.unit}".rstrip() for each, end, at in limits if at]


def stopped(section: Section, lengths: Floats) -> str:
    """A sentence on that, if there are any."""
    if found := stops(section, lengths):
        return f"The level stops at {' and '.join(found)}, which is taken to be as far as can be."
    return ""


def _far(front: RandomFront) -> Floats:
    low, high = possible(front)
    return np.asarray(np.where(front._frame.orientation.signs > 0, high, low))
