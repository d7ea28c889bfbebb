"""Takes values as Python's users hold them, and names the field of one that will not do."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import TypeVar, Union

from ._errors import InputError

Path = Union[str, "os.PathLike[str]"]
_Kind = TypeVar("_Kind")

# Far deeper than any instance, so only a list that holds itself gets there.
_DEEPEST = 16


def plain(value: object, place: tuple[str | int, ...] = ()) -> object:
    """The value in the types of JSON. `place` has the keys and indices that lead to it."""
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, (Real, Decimal)):
        if not math.isfinite(value):
            raise InputError(f"{_words(place)}: {value} is not a finite number")
        return float(value)
    if len(place) > _DEEPEST:
        raise InputError(f"{_words(place[:3])}: is nested too deeply")
    if isinstance(value, Mapping):
        return {str(key): plain(item, (*place, str(key))) for key, item in value.items()}
    # Arrays and columns, of numpy or of any library that follows it.
    items = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(items, Sequence) and not isinstance(items, (str, bytes, bytearray)):
        return [plain(item, (*place, index)) for index, item in enumerate(items)]
    if type(items) is not type(value):
        return plain(items, place)
    kind = type(value).__name__
    raise InputError(f"{_words(place)}: expected a number, a text, a list or a dict, not {kind}")


def _words(place: tuple[str | int, ...]) -> str:
    """The place as the other messages have it, such as `object 2, radius`."""
    parts = [f"entry {step + 1}" if isinstance(step, int) else repr(step)[1:-1] for step in place]
    if len(place) > 1 and place[0] == "objects" and isinstance(place[1], int):
        parts[:2] = [f"object {place[1] + 1}"]
    return ", ".join(parts)


def number(name: str, value: object) -> float:
    """A number that is not negative. It may be infinite."""
    if isinstance(value, bool) or not isinstance(value, (Real, Decimal)):
        raise TypeError(f"{name}: expected a number, not {type(value).__name__}")
    if math.isnan(value) or float(value) < 0:
        raise InputError(f"{name}: must be 0 or more, not {value}")
    return float(value)


def whole(name: str, value: object, least: int, most: int) -> int:
    """A whole number, which may be written as `1e4`."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name}: expected a whole number, not {type(value).__name__}")
    exact = int(value) if isinstance(value, Integral) else float(value)
    if not least <= exact <= most or exact % 1:
        raise InputError(f"{name}: must be a whole number from {least} to {most}, not {value}")
    return int(exact)


def path(name: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"{name}: expected a path, not {type(value).__name__}")
    # No shell has been there to do it.
    return os.path.expanduser(os.fsdecode(value))


def of_class(name: str, value: object, kind: type[_Kind]) -> _Kind:
    if not isinstance(value, kind):
        raise TypeError(f"{name}: expected {kind.__name__}, not {type(value).__name__}")
    return value
