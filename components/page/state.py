"""The page's state, which is the query of its URL. Anyone can edit that, so all is checked."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from polar import InputError

_HUGE = 1e100
"""Far beyond any real value, with room left for its square."""


@dataclass(frozen=True)
class State:
    """Typed access to the query. A missing or empty value is the default."""

    values: Mapping[str, str]

    def text(self, key: str, default: str = "") -> str:
        return self.values.get(key) or default

    def changed(self, key: str, index: int | None, value: str) -> "State":
        """This with another value for a key, or for a place in its list."""
        if index is not None:
            places = self.text(key).split(",")
            places += [""] * (index + 1 - len(places))
            value = ",".join([*places[:index], value, *places[index + 1 :]])
        return State({**self.values, key: value})

    def flag(self, key: str) -> bool:
        return self.text(key) == "1"

    def number(self, key: str, default: float, low: float, high: float) -> float:
        return _number(key, self.text(key), default, low, high)

    def numbers(self, key: str, default: str, low: float, high: float, most: int) -> list[float]:
        """A list with commas between its numbers."""
        parts = [part for part in self.text(key, default).split(",") if part]
        if len(parts) > most:
            raise InputError(f'The link has {len(parts)} values for "{key}". Give {most} at most.')
        return [_number(key, part, math.nan, low, high) for part in parts]

    def each(
        self, key: str, defaults: Sequence[float], low: float = -_HUGE, high: float = _HUGE
    ) -> list[float]:
        """A list with a place for each of the `defaults`."""
        parts = self.text(key).split(",") + [""] * len(defaults)
        pairs = zip(parts, defaults, strict=False)
        return [_number(key, part, default, low, high) for part, default in pairs]


def _number(key: str, text: str, default: float, low: float, high: float) -> float:
    if not text:
        return default
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (math.isfinite(value) and low <= value <= high):
        limits = f" from {low:g} to {high:g}" if math.isfinite(low) else ""
        raise InputError(f'The link has "{text}" for "{key}". Make it a number{limits}.')
    return value if abs(value) * _HUGE >= 1 else 0.0
