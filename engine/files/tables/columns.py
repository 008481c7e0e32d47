"""Turns a column of cells into SI values, settling its decimal mark and unit from the evidence or asking."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...constants import Array
from ...errors import InputError
from ...notation import Written, read_written
from ...units import KINDS, factor, find_unit, significant, units_of
from ..schemas import Column
from .layout import cell_text

_BLANKS = {"", "-", "–", "—", "n/a", "na", "null", "none"}
# Without a stated unit only the common ones are considered.
_GUESSES = {
    "density": ("kg/m³", "Mg/m³", "kN/m³", "pcf"),
    "ratio": ("%", "fraction"),
    "tin_mass": ("g",),
    "sample_mass": ("g", "kg", "lb"),
    "sample_volume": ("cm³", "m³", "ft³", "L"),
    "number": ("",),
}


def _written(cell: Any, kind: str) -> Written | None:
    if isinstance(cell, str):
        return read_written(cell.removeprefix("#") if kind == "number" else cell, kind)
    return Written(cell, cell) if type(cell) in (int, float) and math.isfinite(cell) else None


class NumberColumn:
    """A column's distinct cells, each read with a decimal point and with a decimal comma."""

    def __init__(self, column: Column, header: str, cells: Sequence[Any]) -> None:
        self.column, self.header = column, header or column.label
        distinct: dict[Any, int] = {}
        self.index = np.array([distinct.setdefault(cell, len(distinct)) for cell in cells], np.intp)
        self.cells = list(distinct)
        written = [_written(cell, column.kind) or Written(None, None) for cell in self.cells]
        self.readings = {
            ".": np.array([w.point for w in written], float),
            ",": np.array([w.comma for w in written], float),
        }
        scales = {
            s: factor(u) if (u := find_unit(s, column.kind)) else math.nan for s in {w.suffix for w in written} if s
        }
        self.own_scale = np.array([scales.get(w.suffix, 0.0) for w in written], float)
        point, comma = self.readings.values()
        self.open = np.isfinite(point) & np.isfinite(comma) & (point != comma)
        self.marks = {
            mark
            for mark, mine, other in ((".", point, comma), (",", comma, point))
            if (np.isfinite(mine) & np.isnan(other)).any()
        }

    def _values(self, mark: str, unit: str) -> Array:
        first, second = self.readings[mark], self.readings["," if mark == "." else "."]
        with np.errstate(over="ignore"):
            values = np.where(np.isnan(first), second, first) * np.where(
                self.own_scale == 0, factor(unit), self.own_scale
            )
        return np.where(np.abs(values) < 1e15, values, np.nan).round(12)

    def _plausible(self, mark: str, unit: str, among: Array) -> bool:
        values = self._values(mark, unit)[self.index[among[self.index]]]
        values = values[np.isfinite(values) & (values != 0)]
        low, high = self.column.usual
        return not len(values) or np.mean((values >= low) & (values <= high)) > 0.5

    def settle(self, unit: str | None, mark: str, hint: str, notes: list[str]) -> Array:
        """The values, NaN where blank or unreadable. `mark` is the user's choice; `hint` is what the file suggests."""
        kind, bare = self.column.kind, (self.own_scale == 0)
        needs_unit = unit is None and bool(
            (bare & (self._values(".", "") != 0) & np.isfinite(self._values(".", ""))).any()
        )
        choices = [unit or KINDS[kind].si] if not needs_unit else list(_GUESSES.get(kind, ()))
        marks = [mark] if mark else [".", ","] if self.open.any() else ["."]
        if len(marks) == 2 and len(self.marks) == 1:
            marks = list(self.marks)
        fits = [(m, u) for m in marks for u in choices if self._plausible(m, u, bare if needs_unit else self.open)]
        if not fits and not needs_unit:
            fits = [(m, choices[0]) for m in marks]
        if len({m for m, _ in fits}) == 2:
            has_comma = any("," in str(self.cells[i]) for i in np.flatnonzero(self.open))
            # A point alone is a decimal point, unless the file uses decimal commas elsewhere.
            preferred = hint or ("" if has_comma else ".")
            fits = [fit for fit in fits if fit[0] == preferred] or fits
        if not fits or not all(np.allclose(self._values(*fit), self._values(*fits[0]), equal_nan=True) for fit in fits):
            raise self._question(needs_unit and len({u for _, u in fits}) != 1)
        mark_used, unit_used = fits[0]
        if needs_unit and unit_used:
            notes.append(f"“{self.header}” has no unit and is read as {unit_used}, the only one that fits its values.")
        if self.open.any() and not mark:
            i = int(np.argmax(self.open))
            if "," in str(self.cells[i]) or mark_used == ",":
                value = significant(self.readings[mark_used][i], 12, "")
                notes.append(
                    f"In “{self.header}”, “{cell_text(self.cells[i])}” is read as {value}, to fit the rest of the file."
                )
        return self._values(mark_used, unit_used)[self.index]

    def check_unit(self, unit: str) -> None:
        """Ask, where the header's unit makes the values absurd and another would not."""
        bare = self.own_scale == 0
        if not any(self._plausible(mark, unit, bare) for mark in ".,"):
            for other in _GUESSES.get(self.column.kind, ()):
                if self._plausible(".", other, bare):
                    message = (
                        f"“{self.header}” says {unit}, but its values look like {other}. Choose the unit, "
                        "or correct it."
                    )
                    raise InputError(message, "units")

    def _question(self, about_unit: bool) -> InputError:
        if about_unit:
            known = ", ".join(units_of(self.column.kind)[:6])
            message = (
                f"“{self.header}” has no unit, and its values do not settle it. Choose one, or add it to "
                f"the header: {known}."
            )
            return InputError(message, "units")
        i = int(np.argmax(self.open))
        both = " or ".join(significant(values[i], 12, "") for values in self.readings.values())
        return InputError(
            f"In “{self.header}”, “{cell_text(self.cells[i])}” could be {both}. Choose the decimal mark.", "decimal"
        )

    def unreadable(self, values: Array) -> dict[int, str]:
        """The rows that hold something other than a number or a blank, with what they hold."""
        suspects = np.flatnonzero(np.isnan(values))
        texts = {i: cell_text(self.cells[i]) for i in np.unique(self.index[suspects]).tolist()}
        bad = [i for i, text in texts.items() if text.lower() not in _BLANKS]
        return {row: texts[self.index[row]] for row in suspects[np.isin(self.index[suspects], bad)].tolist()}
