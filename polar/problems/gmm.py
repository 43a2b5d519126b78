"""The Gaussian mixture problem (Daulton and others): two inputs, and two objectives to maximise."""

import numpy as np

from ..base.arrays import Floats

_CENTRES = np.array([[(0.2, 0.2), (0.8, 0.2), (0.5, 0.7)], [(0.07, 0.2), (0.4, 0.8), (0.85, 0.1)]])
_WIDTHS = np.array([(0.2, 0.1, 0.1), (0.2, 0.1, 0.05)])
_HEIGHTS = np.array([0.5, 0.7, 0.7])


def evaluate(inputs: Floats) -> Floats:
    """(..., 2) values of (..., 2) inputs in [0, 1].

    >>> evaluate(np.array([0.5, 0.7])).round(3)
    array([0.707, 0.26 ])
    """
    squares = ((inputs[..., None, None, :] - _CENTRES) ** 2).sum(axis=-1)
    return np.asarray(np.exp(-squares / (2 * _WIDTHS**2)) @ _HEIGHTS)
