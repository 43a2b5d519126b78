"""The user's own functions of lengths, and the length that minimises a mean score."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats
from ..base.checks import InputError, as_floats

Score = Callable[[Floats, Floats], ArrayLike]
Transform = Callable[[Floats], ArrayLike]

_STEPS = 32
_WIDENINGS = 12
_GOLDEN = (5**0.5 - 1) / 2
_SECTIONS = 64


def evaluate(function: Callable[..., ArrayLike], what: str, *lengths: Floats) -> Floats:
    """`function` of arrays of lengths, checked to give a number for each."""
    advice = "Give a function that works on numpy arrays, element by element."
    if not callable(function):
        raise InputError(f"{what} is of type {type(function).__name__}. {advice}")
    with np.errstate(all="ignore"):
        values = as_floats(function(*lengths), f"{what}'s values")
    if values.shape != lengths[0].shape:
        raise InputError(
            f"{what} gave the shape {values.shape} for lengths of {lengths[0].shape}. {advice}"
        )
    return values


def finite(function: Callable[..., ArrayLike], what: str, *lengths: Floats) -> Floats:
    """As `evaluate`, for values that are to be added up."""
    values = evaluate(function, what, *lengths)
    for place in np.argwhere(~np.isfinite(values))[:1]:
        at = " and ".join(f"{each[tuple(place)]:g}" for each in lengths)
        raise InputError(
            f"{what} is {values[tuple(place)]} at {at}. Make it finite for lengths of 0 or more."
        )
    return values


def minimiser(score: Score, lengths: Floats, average: Callable[[Floats], Floats]) -> Floats:
    """(K,) the a ≥ 0 with the least `average` of score(a, lengths), for (N, K) lengths.

    A coarse search finds the best basin, and golden sections then find its floor.
    """

    def risk(guess: Floats) -> Floats:
        scores = evaluate(score, "The score", np.broadcast_to(guess, lengths.shape), lengths)
        with np.errstate(all="ignore"):
            mean = average(scores)
        return np.where(np.isnan(mean), np.inf, mean)

    # Scores with a kink or a step have their least value at one of the lengths themselves.
    observed = np.sort(lengths, axis=0)[:: -(-len(lengths) // (4 * _STEPS))]
    top = np.where(lengths.any(axis=0), 2 * lengths.max(axis=0), 1)
    for _ in range(_WIDENINGS):
        guesses = np.vstack([observed, np.linspace(0, top, _STEPS + 1)])
        risks = np.array([risk(guess) for guess in guesses])
        best, least = guesses[risks.argmin(axis=0), np.arange(len(top))], risks.min(axis=0)
        falling = best == top
        if not falling.any():
            break
        top = np.where(falling, 8 * top, top)
    if falling.any() or not np.isfinite(least).all():
        raise InputError(
            "The mean score has no finite least value along some directions. "
            "Give a score that grows as its two lengths move apart."
        )
    refined = _golden_sections(risk, np.maximum(best - top / _STEPS, 0), best + top / _STEPS)
    return np.where(risk(refined) < least, refined, best)


def _golden_sections(risk: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    for _ in range(_SECTIONS):
        step = _GOLDEN * (high - low)
        left, right = high - step, low + step
        lower = risk(left) <= risk(right)
        low, high = np.where(lower, low, left), np.where(lower, right, high)
    return (low + high) / 2
