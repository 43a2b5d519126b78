"""Extreme value laws for the lengths, fitted along every direction at once."""

from .choice import fit_extremes
from .excess import fit_excess
from .maxima import fit_maxima

__all__ = ["fit_excess", "fit_extremes", "fit_maxima"]
