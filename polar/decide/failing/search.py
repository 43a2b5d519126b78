"""The box that best explains some misses, unless chance could have made it.

Among many factors and few samples, some thin slice is free of misses by luck at every step, and a
peel can follow those and pass by one plain cause. So a second peel starts from the best single cut.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Mask
from .boxes import LEVEL, Box, Factors, inside, is_range, pruned, rounded
from .peeling import Peeler, score

FEWEST = 5
"""No pattern is sought in fewer misses than this, or fewer successes."""
_MOST_SHUFFLED = 400
_BATCHES = (24, 50, 125)
_MOST_LABELS = 40
_NEARLY = 0.85
_STANDS_OUT = 4
"""In standard deviations, which the best of all cuts seldom reaches by chance."""


class Pattern(NamedTuple):
    box: Box
    p_value: float


def too_varied(factors: Factors) -> list[str]:
    """The factors whose labels all but name the samples, and so would fit any misses."""
    return [
        name
        for name, each in factors.items()
        if each.dtype.kind != "f" and len(np.unique(each)) > min(len(each) / 3, _MOST_LABELS)
    ]


def searchable(factors: Factors) -> Factors:
    """Less those that are too varied, or do not vary."""
    left_out = too_varied(factors)
    return {
        name: each
        for name, each in factors.items()
        if name not in left_out and len(np.unique(each[each == each])) > 1
    }


def search(factors: Factors, missed: Mask, seed: int = 0) -> Pattern:
    """The pruned box, and the chance of as clear a one if the factors had no part in the misses."""
    total, factors = len(missed), searchable(factors)
    if not factors or min(missed.sum(), total - missed.sum()) < FEWEST:
        return Pattern({}, 1.0)
    peeler, rng = Peeler(factors, total), np.random.default_rng(seed)
    if total <= _MOST_SHUFFLED:
        p_value, trusted = _shuffled(peeler, missed, rng)
    else:
        p_value, trusted = _held_out(factors, missed, rng), (True, True)
    if p_value > LEVEL:
        return Pattern({}, p_value)
    return Pattern(rounded(_best(peeler, factors, missed, trusted), factors, total), p_value)


def _best(
    peeler: Peeler, factors: Factors, missed: Mask, trusted: tuple[bool, bool] = (True, True)
) -> Box:
    """The better of the plain peel and that from the best cut, where they are `trusted`."""
    boxes = [peeler.best(missed)] if trusted[0] else []
    if trusted[1] and (start := peeler.split(missed)):
        boxes.append(_deepened(start, factors, missed))

    def merit(box: Box) -> tuple[float, int]:
        held = missed[inside(box, factors, len(missed))]
        return float(score(int(held.sum()), len(held), int(missed.sum()))), -len(box)

    boxes = [pruned(box, factors, missed) for box in boxes]
    best = max(boxes, key=merit, default={})
    # A best cut hugs the misses that were seen, so the plain peel stands unless it went astray.
    alike = boxes and boxes[0].keys() == best.keys()
    return boxes[0] if alike and merit(boxes[0])[0] >= _NEARLY * merit(best)[0] else best


def _deepened(box: Box, factors: Factors, missed: Mask) -> Box:
    """Go on cutting while one cut stands out and raises the score, and then peel."""
    total, misses = len(missed), int(missed.sum())
    while True:
        held = inside(box, factors, total)
        size, hits = int(held.sum()), int(missed[held].sum())
        rest = Peeler({name: each[held] for name, each in factors.items()}, size)
        deviation = (hits * (size - hits) / size) ** 0.5
        cut = _both(box, rest.split(missed[held]))
        left = missed[inside(cut, factors, total)]
        plain = rest.splits(missed[held][:, None])[0][0] > _STANDS_OUT * deviation
        if not plain or score(int(left.sum()), len(left), misses) <= score(hits, size, misses):
            return _both(box, rest.best(missed[held], misses))
        box = cut


def _both(outer: Box, inner: Box) -> Box:
    """A box with the limits that were found within it."""
    box = outer | inner
    for name, first in outer.items():
        if is_range(first) and is_range(last := box[name]):
            box[name] = max(first[0], last[0]), min(first[1], last[1])
    return box


def _shuffled(
    peeler: Peeler, missed: Mask, rng: np.random.Generator
) -> tuple[float, tuple[bool, bool]]:
    """The p-value from 199 shuffles, and whether the peel and the best cut each beat them.

    Every set of misses takes the better of its two ranks, so the second try costs no false boxes.
    It stops once both of the real ones must be too low.
    """

    def merits(sets: Mask) -> Floats:
        return np.stack([peeler.scores(sets), peeler.splits(sets)[0]])

    found, most = merits(missed[:, None]), LEVEL * (sum(_BATCHES) + 1)
    for size in _BATCHES:
        shuffles = rng.permuted(np.repeat(missed[:, None], size, axis=1), axis=0)
        found = np.hstack([found, merits(shuffles)])
        ranks = (found[:, None, :] >= found[:, :, None]).sum(axis=2)
        if ranks[:, 0].min() > most:
            break
    better = ranks.min(axis=0)
    return float((better <= better[0]).mean()), (ranks[0, 0] <= most, ranks[1, 0] <= most)


def _held_out(factors: Factors, missed: Mask, rng: np.random.Generator) -> float:
    """Find a box in each half, and put it to Fisher's exact test in the other."""
    from scipy.stats import hypergeom

    order = rng.permutation(len(missed))
    order = order[np.argsort(missed[order], kind="stable")]
    halves, p_values = (order[::2], order[1::2]), []
    for found, tested in (halves, halves[::-1]):
        some = {name: each[found] for name, each in factors.items()}
        box = _best(Peeler(some, len(found)), some, missed[found])
        held, new = inside(box, factors, len(missed))[tested], missed[tested]
        p_values.append(float(hypergeom.sf(new[held].sum() - 1, len(new), new.sum(), held.sum())))
    return min(2 * min(p_values), 1.0)
