"""Instances from distributions of sizes. The command's own flags are parsed to make them."""

from __future__ import annotations

import csv
import os
import tempfile
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any, Literal

from . import _native, _values
from ._errors import InputError, flags_as_arguments
from ._instance import Instance


class Powder(Instance):
    """An instance that `powder` made. Printing it shows how near its grains come to the curve."""

    difference: float
    """The greatest difference between the share that passes a sieve and the share that should."""

    _rows: list[tuple[str, str]]

    def __repr__(self) -> str:
        return "\n".join(f"{name:<13}{words}" for name, words in self._rows)


def powder(
    table: _values.Path | Iterable[Any] | None = None,
    *,
    count: int | None = None,
    density: float | None = None,
    base: str | Iterable[float] | None = None,
    periodic: Literal["xy", "xyz"] | None = None,
    d10: float | str | None = None,
    d50: float | str | None = None,
    d90: float | str | None = None,
    sigma: float | None = None,
    by: Literal["mass", "volume", "number"] | None = None,
    smallest: float | str | None = None,
    largest: float | str | None = None,
    decimal_mark: Literal["point", "comma"] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Powder:
    """Makes an instance of spheres whose sizes follow a curve, as `phipack powder` does.

    A length is a number, or a text with its unit, such as "30um".

    Args:
        table: The file of a sieve table, or its columns by their headings in a dict or a
            DataFrame, or a list of diameters.
        count: How many grains to make. The default is those of a list.
        density: In place of a count, the share of a box that the grains are to fill.
        base: The container's base or a box, such as (5, 5), "5x5x4mm", "circle:3mm" or
            "sphere:3mm". The default is a square under a bed that is about as high as wide.
        periodic: The axes along which the box repeats. With "xyz" and no base, it is a cube that
            is to be as small as possible.
        d10: The diameter that a tenth is finer than.
        d50: In place of a table, the median diameter, with `d10` and `d90` or with `sigma`.
        d90: The diameter that nine tenths are finer than.
        sigma: The standard deviation of the diameter's natural logarithm.
        by: What the shares measure. The default is what the table says, or mass.
        smallest: The least diameter of what passes the finest sieve.
        largest: The greatest diameter of what stays on the coarsest sieve.
        decimal_mark: The table's decimal mark, where 1,250 could mean two things.
        sheet: The sheet that holds the table, where a workbook has several.
        encoding: The code page of a file that is not Unicode, such as "windows-1251".
    """
    if table is None and d50 is None:
        raise InputError("give a table, or d50= with sigma= or with d10= and d90=")
    sides = _values.plain(base, ("base",))
    given = {
        "count": None if count is None else _values.whole("count", count, 1, 2**32),
        "density": density,
        "base": "x".join(map(str, sides)) if isinstance(sides, list) else sides,
        "periodic": periodic,
        "d10": d10,
        "d50": d50,
        "d90": d90,
        "sigma": sigma,
        "by": by,
        "smallest": smallest,
        "largest": largest,
        "decimal-mark": decimal_mark,
        "sheet": sheet,
        "encoding": encoding,
    }
    values = {
        flag: _values.plain(value, (flag,)) for flag, value in given.items() if value is not None
    }
    if table is None:
        return _make(values)
    if isinstance(table, (str, os.PathLike)):
        return _make(values, _values.path("table", table))
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "table.csv")
        with open(path, "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(_rows(table))
        try:
            return _make({"decimal-mark": "point", **values}, path)
        except InputError as error:
            raise InputError(str(error).replace(path, "table")) from None


def _make(values: dict[str, object], *path: str) -> Powder:
    made = Powder.__new__(Powder)
    flags = [f"--{flag}={value}" for flag, value in values.items()]
    with flags_as_arguments():
        made._inner, made.difference, made._rows = _native.Instance.powder([*flags, "--", *path])
    return made


def _rows(table: Any) -> list[Iterable[object]]:
    """The rows of columns under their headings, or of a bare list."""
    if not hasattr(table, "keys") or hasattr(table, "tolist"):
        return [[diameter] for diameter in _column(table, "table")]
    headings = list(table.keys())
    columns = [_column(table[heading], "table", str(heading)) for heading in headings]
    return [headings, *zip_longest(*columns)]


def _column(values: object, *place: str) -> list[object]:
    column = _values.plain(values, place)
    if not isinstance(column, list) or any(isinstance(cell, (list, dict)) for cell in column):
        raise InputError(f"{', '.join(place)}: expected a flat list of values")
    if None in column:
        raise InputError(f"{', '.join(place)}, entry {column.index(None) + 1}: is None")
    return column
