"""Turns a column of cells into SI values, settling its decimal mark and unit from the evidence or asking."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...constants import Array, Mask
from ...errors import InputError
from ...notation import Written
from ...units import KINDS, factor, find_unit, significant, units_of
from .cells import BLANKS, STARS, cell_text, limits_in, written
from .schema import Column
from .wording import Heading

# About √1000: within this of its neighbours, a number is nearer to them than if it were a thousand times smaller.
_OUT_OF_SCALE = 30
# Without a stated unit only the common ones are considered.
_GUESSES = {
    "density": ("kg/m³", "Mg/m³", "kN/m³", "pcf"),
    "ratio": ("%", "fraction"),
    "tin_mass": ("g",),
    "sample_mass": ("g", "kg", "lb"),
    "sample_volume": ("cm³", "m³", "ft³", "L"),
    "number": ("",),
}


_SPATIAL: dict[str, dict[str, tuple[str, ...]]] = {
    "m": {"length": ("m",), "station": ("m",), "area": ("m²",), "volume": ("m³",)},
    "ft": {"length": ("ft",), "station": ("ft",), "area": ("ft²",), "volume": ("yd³", "ft³")},
}


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column in SI, and how far rounding may have moved its values."""

    values: Array
    rounding: float = 0.0

    def fits(self, column: Column) -> bool:
        """Whether most of the values lie in the column's usual range."""
        values = self.values[np.isfinite(self.values) & (self.values != 0)]
        return not len(values) or bool(np.mean((values >= column.usual[0]) & (values <= column.usual[1])) > 0.5)


def shared_length(headings: Sequence[Heading]) -> str:
    """The unit, "m" or "ft", if the lengths, areas and volumes whose units are stated agree on one."""
    stated = {find_unit(unit, kind) for h in headings for _, unit in h.units for kind in ("length", "area", "volume")}
    systems = {
        next((length for length, kinds in _SPATIAL.items() if any(unit in u for u in kinds.values())), unit)
        for unit in stated - {None}
    }
    return next((length for length in _SPATIAL if systems == {length}), "")


def spatial_units(kind: str, length: str) -> tuple[str, ...]:
    """The units that go with a unit of length."""
    return _SPATIAL.get(length, {}).get(kind, (length,) if length and kind in ("length", "station") else ())


def assumed_units(column: Column, headings: Sequence[Heading], length_unit: str) -> tuple[str, ...]:
    """The units in which a column that states none is tried against the others."""
    length = find_unit(length_unit, "length") or shared_length(headings) or "m"
    return spatial_units(column.kind, length) or _GUESSES.get(column.kind, ())


def _written(cell: Any, column: Column) -> Written | None:
    if not isinstance(cell, str):
        return Written(cell, cell) if type(cell) in (int, float) and math.isfinite(cell) else None
    if column.kind == "station" and (span := re.fullmatch(r"(.*?\d)\s*(?:[-–~]|to)\s*(\d.*)", cell.strip())):
        cell = span[2] if span[1].count("+") == span[2].count("+") else cell  # an interval stands at its end
    if column.key.startswith("required") and len(limits := limits_in(cell)) == 1:
        cell = f"{limits[0]} %"
    return written(cell, column.kind, column.key.startswith("required"))


class NumberColumn:
    """A column's distinct cells, each read with a decimal point and with a decimal comma."""

    def __init__(self, column: Column, header: str, cells: Sequence[Any]) -> None:
        self.column, self.header, self.unit = column, header or column.label, ""
        self.mark = ""  # the decimal mark, once it is settled
        distinct: dict[Any, int] = {}
        self.index = np.array([distinct.setdefault(cell, len(distinct)) for cell in cells], np.intp)
        self.cells = list(distinct)
        read = [_written(cell, column) or Written(None, None) for cell in self.cells]
        self.readings = {
            ".": np.array([w.point for w in read], float),
            ",": np.array([w.comma for w in read], float),
        }
        scales = {s: factor(u) if (u := find_unit(s, column.kind)) else math.nan for s in {w.suffix for w in read} if s}
        self.own_scale = np.array([scales.get(w.suffix, 0.0) for w in read], float)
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

    def _plausible(self, mark: str, unit: str, among: Mask) -> bool:
        values = self._values(mark, unit)[self.index[among[self.index]]]
        values = values[np.isfinite(values) & (values != 0)]
        low, high = self.column.usual
        return not len(values) or np.mean((values >= low) & (values <= high)) > 0.5

    def fits(self, unit: str) -> bool:
        return any(self._plausible(mark, unit, self.own_scale == 0) for mark in ".,")

    def starred(self) -> list[int]:
        marked = [i for i, cell in enumerate(self.cells) if type(cell) is str and any(s in cell for s in STARS)]
        return np.flatnonzero(np.isin(self.index, marked) & np.isfinite(self._values(".", "")[self.index])).tolist()

    def _rounding(self, values: Array, unit: str) -> float:
        """Half of the last digit written. Round numbers are taken to have at least three digits."""
        scale = factor(unit) if (self.own_scale == 0).any() else float(np.nan_to_num(self.own_scale).max(initial=0))
        if not len(known := values[np.isfinite(values)][:500]) or not scale:
            return 0.0
        digits = next((n for n in range(6) if np.allclose(known / scale, (known / scale).round(n), 0, 1e-7)), 6)
        most = 0.005 if self.column.kind == "ratio" else 0.005 * float(np.abs(known).max())
        return 0.0 if self.column.kind == "station" else min(0.5 * scale / 10**digits, most)

    def settle(self, unit: str | None, mark: str, hint: str, notes: list[str]) -> Numbers:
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
        self.mark = mark_used
        self.unit = unit_used if needs_unit or unit is not None else "as in each cell" if (~bare).any() else ""
        if needs_unit and unit_used:
            notes.append(f"“{self.header}” has no unit and is read as {unit_used}, the only one that fits its values.")
        if self.open.any() and not mark:
            i = int(np.argmax(self.open))
            if "," in str(self.cells[i]) or mark_used == ",":
                value = significant(self.readings[mark_used][i], 12, "")
                notes.append(
                    f"In “{self.header}”, “{cell_text(self.cells[i])}” is read as {value}, to fit the rest of the file."
                )
        values = self._values(mark_used, unit_used)
        return Numbers(values[self.index], self._rounding(values, unit_used))

    def doubt_of_the_point(self) -> str:
        """A warning if the only points in the column could mark thousands, and would then suit its whole numbers."""
        point, thousands = np.abs(self.readings["."]), np.abs(self.readings[","])
        whole = point[np.isfinite(point) & ~self.open]
        if self.mark != "." or self.marks or not self.open.any() or not len(whole):
            return ""
        cell = cell_text(self.cells[int(np.argmax(self.open))])
        if "," in cell or thousands[self.open].max() > _OUT_OF_SCALE * whole.max():
            return ""
        return (
            f"In “{self.header}”, “{cell}” is read with a decimal point, though the whole numbers beside it are far "
            "larger. If its point marks thousands, choose the decimal comma."
        )

    def check_unit(self, unit: str) -> None:
        """Ask, where the header's unit makes the values absurd and another would not."""
        bare = self.own_scale == 0
        if not self.fits(unit):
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
        bad = [i for i, text in texts.items() if text.lower() not in BLANKS]
        return {row: texts[self.index[row]] for row in suspects[np.isin(self.index[suspects], bad)].tolist()}
