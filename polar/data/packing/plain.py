"""Text, numbers and tuples as JSON that gives each back with its own type."""

import json
from typing import Any

import numpy as np

from .errors import Damaged, StoreError

_NATIVE = {str, int, float, bool, type(None)}


def dumps(document: object) -> bytes:
    """UTF-8 without escapes, since JSON's would join two lone surrogates into one character."""
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    return text.encode("utf-8", "surrogatepass")


def loads(data: bytes) -> Any:
    """The document that `dumps` was given."""
    return json.loads(data.decode("utf-8", "surrogatepass"))


def tagged(value: Any) -> object:
    """`value` in JSON's terms. A numpy scalar names its type, on which the digest depends."""
    if type(value) in _NATIVE:
        return value
    if type(value) is tuple:
        return value if set(map(type, value)) <= _NATIVE else [tagged(each) for each in value]
    if isinstance(value, np.bool_ | np.integer | np.float32 | np.float64 | np.str_):
        return {"dtype": value.dtype.str, "value": value.item()}
    raise StoreError(
        f"A label of type {type(value).__name__} cannot be stored. Use text or numbers."
    )


def untagged(value: Any) -> Any:
    """The value that `tagged` was given."""
    if isinstance(value, list):
        return tuple(value if set(map(type, value)) <= _NATIVE else map(untagged, value))
    if isinstance(value, dict):
        kind = np.dtype(value["dtype"])
        if kind.kind not in "biufU" or type(value["value"]) not in _NATIVE:
            raise Damaged
        return kind.type(value["value"])
    return value
