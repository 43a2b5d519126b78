"""Statistics of random Pareto fronts, for any number of objectives.

The names in `__all__`, and their attributes that have no leading underscore, are public.
The modules behind them are not.
"""

from .base.checks import InputError
from .comparing import change, compare
from .decide import failures, reach, recommend
from .extremes import fit_excess, fit_extremes, fit_maxima
from .front import RandomFront
from .problems import example
from .readers import read
from .samples import Samples
from .section import Section
from .surface import Surface
from .surrogate import Surrogate

__all__ = [
    "InputError",
    "RandomFront",
    "Samples",
    "Section",
    "Surface",
    "Surrogate",
    "change",
    "compare",
    "example",
    "failures",
    "fit_excess",
    "fit_extremes",
    "fit_maxima",
    "reach",
    "read",
    "recommend",
]
