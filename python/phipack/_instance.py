"""What is to be packed."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from typing import Any

from . import _native, _values
from ._errors import InputError


class Instance:
    """The bodies, their container, and the distances that they keep. It never changes.

    The description has the fields of an instance's JSON file. Its lists may also be tuples or
    arrays, and its numbers may be numpy's.

    >>> Instance({
    ...     "container": {"base": [(0, 0), (9, 0), (9, 9), (0, 9)]},
    ...     "objects": [{"id": "bead", "shape": "sphere", "radius": 1, "count": 50}],
    ... })
    <Instance: 50 bodies, for the least height>
    """

    _inner: _native.Instance

    def __init__(self, description: Mapping[str, Any]) -> None:
        if not isinstance(description, Mapping):
            kind = type(description).__name__
            raise TypeError(f"expected a dict, not {kind}; Instance.read(path) reads a file")
        text = json.dumps(_values.plain(description))
        try:
            self._inner = _native.Instance.from_json(text)
        except InputError as error:
            # The user has never seen that text.
            raise InputError(re.sub(r" \(line 1, column \d+\)$", "", str(error))) from None

    @staticmethod
    def read(path: _values.Path) -> Instance:
        """Reads an instance's JSON file."""
        instance = Instance.__new__(Instance)
        instance._inner = _native.Instance.read(_values.path("path", path))
        return instance

    @property
    def body_count(self) -> int:
        """The number of bodies. A count of "max" adds as many as could possibly fit."""
        return self._inner.body_count()

    @property
    def unit(self) -> str | None:
        """The unit of all lengths, such as "mm", if the instance names one."""
        return self._inner.unit()

    def to_dict(self) -> dict[str, Any]:
        """A new description of it, to change for another instance or to write with `json.dump`."""
        description: dict[str, Any] = json.loads(self._inner.to_json())
        return description

    def __repr__(self) -> str:
        return f"<Instance: {self._inner}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_inner": self._inner.to_json()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _inner=_native.Instance.from_json(state["_inner"]))
