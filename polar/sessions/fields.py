"""Typed access to a JSON object that came from a file or a browser, and so may hold anything."""

import math
from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any

from ..base.checks import InputError
from ..base.words import count


class Fields:
    """Each method gives one field, or refuses it by name."""

    def __init__(self, document: object, what: str) -> None:
        if not isinstance(document, dict):
            raise InputError(f"{what} must be a JSON object.")
        self._document, self._what = document, what

    def get(self, key: str) -> Any:
        return self._document.get(key)

    def refusal(self, key: str, rule: str) -> InputError:
        return InputError(f'{self._what}: "{key}" must be {rule}.')

    def text(self, key: str, most: int = 10_000) -> str:
        """Empty if it is missing."""
        value = self._document.get(key, "")
        if not isinstance(value, str) or len(value) > most:
            raise self.refusal(key, f"text of at most {most:,} characters")
        return value

    def choice(self, key: str, choices: Collection[str]) -> str:
        value = self.text(key)
        if value not in choices:
            raise self.refusal(key, f"one of: {', '.join(choices)}")
        return value

    def time(self, key: str) -> datetime:
        try:
            value = datetime.fromisoformat(self.text(key))
            if value.tzinfo:
                return value.astimezone(UTC)
        except (ValueError, OverflowError):
            pass
        raise self.refusal(key, "a time such as 2026-01-31T09:00:00+00:00")

    def flag(self, key: str) -> bool:
        value = self._document.get(key, False)
        if not isinstance(value, bool):
            raise self.refusal(key, "true or false")
        return value

    def share(self, key: str) -> float:
        value = self.get(key)
        if not _is_number(value) or not 0 <= value <= 1:
            raise self.refusal(key, "a number from 0 to 1")
        return float(value)

    def items(self, key: str, most: int) -> list[Any]:
        value = self.get(key)
        if not isinstance(value, list | tuple) or len(value) > most:
            raise self.refusal(key, f"a list of at most {most:,} items")
        return list(value)

    def names(self, key: str, among: Collection[str]) -> tuple[str, ...]:
        names = self.items(key, len(among))
        if not all(isinstance(name, str) and name in among for name in names):
            raise self.refusal(key, f"a list of names from: {', '.join(among)}")
        if len(set(names)) < len(names):
            raise self.refusal(key, "a list with no name twice")
        return tuple(names)

    def numbers(self, key: str, length: int) -> tuple[float | None, ...]:
        values = self.items(key, length)
        if len(values) < length or not all(each is None or _is_number(each) for each in values):
            raise self.refusal(key, f"a list of {length} numbers or nulls")
        return tuple(None if each is None else float(each) for each in values)

    def rows(self, key: str, numbers: int) -> tuple[Any, ...]:
        """Rows of a name and so many numbers or nulls; none if the field is missing."""
        rows = self.items(key, 1_000) if key in self._document else []
        for row in rows:
            fits = isinstance(row, list | tuple) and len(row) == numbers + 1
            if not (fits and isinstance(row[0], str)) or not all(
                each is None or _is_number(each) for each in row[1:]
            ):
                raise self.refusal(
                    key, f"a list of rows, each a name and {count(numbers, 'number')}"
                )
        return tuple((name, *(v if v is None else float(v) for v in rest)) for name, *rest in rows)


def _is_number(value: Any) -> bool:
    try:
        return type(value) in (int, float) and math.isfinite(value)
    except OverflowError:
        return False
