"""Names for the kinds of array that the engine passes around."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])

ENDLESS = 1e305
"""From this size on, a value leaves floating point no room for a reference behind it."""


def frozen(array: _Array) -> _Array:
    """Make `array` read-only: results are shared, so an edit in place would corrupt others."""
    array.flags.writeable = False
    return array


def saturated(values: Floats) -> Floats:
    """`values`, infinite from `ENDLESS` on. Optimisers write the largest float as a penalty.

    >>> saturated(np.array([1e300, -1.7976931348623157e308])).tolist()
    [1e+300, -inf]
    """
    low, high = (end.reduce(values, axis=None, initial=0) for end in (np.fmin, np.fmax))
    if max(-low, high) < ENDLESS:
        return values
    return np.where(abs(values) >= ENDLESS, np.copysign(np.inf, values), values)
