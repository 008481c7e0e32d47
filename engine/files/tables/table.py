"""A table as it was read."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...constants import Array
from ...errors import InputError
from ...units import factor, find_unit, say
from .columns import Numbers
from .evidence import differs
from .reading import Reading
from .schema import Schema
from .wording import read_heading


@dataclass(frozen=True)
class Stretch:
    """A run of rows that the sheet sets apart: by a title or a header, or only by an empty row.

    `results` are the labelled rows at its foot, each with its ideas and its numbers by key.
    """

    start: int
    title: str = ""
    headed: bool = True
    results: tuple[tuple[frozenset[str], dict[str, float]], ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """Columns in SI, by key. A blank or unreadable number is NaN, and `unreadable` keeps the text of the latter.

    `warnings` are those of the `notes` that could change a result, and `row_warnings` those that concern one row.
    `copies` marks the cells that hold a value only because they are merged with another.
    """

    schema: Schema
    lines: list[int]
    place: str
    numbers: dict[str, Array]
    texts: dict[str, list[str]]
    unreadable: dict[str, dict[int, str]]
    notes: list[str]
    warnings: list[str] = field(default_factory=list)
    row_warnings: dict[int, list[str]] = field(default_factory=dict)
    readings: list[Reading] = field(default_factory=lambda: [Reading()], repr=False)
    stretches: tuple[Stretch, ...] = ()
    rounding: dict[str, float] = field(default_factory=dict)
    copies: dict[str, list[int]] = field(default_factory=dict)

    @property
    def reading(self) -> Reading:
        return self.readings[0]

    def warn(self, text: str, row: int | None = None) -> None:
        if row is None:
            self.notes.append(text)
            self.warnings.append(text)
        else:
            self.row_warnings.setdefault(row, []).append(text)

    def doubts(self) -> list[str]:
        """Every warning, with those on a row saying which."""
        by_row = [
            say("{}: {}", self.where(row), text) for row, texts in sorted(self.row_warnings.items()) for text in texts
        ]
        return [*self.warnings, *by_row]

    def set_role(self, role: str, *keys: str) -> None:
        """Say that some columns are "used", serve only as a "check", or are "unused" after all."""
        used = [replace(use, role=role) if use.key in keys else use for use in self.reading.used]
        unused = sorted([*self.reading.unused, *((use.column, use.heading) for use in used if use.role == "unused")])
        self.readings[0] = replace(
            self.reading, used=tuple(u for u in used if u.role != "unused"), unused=tuple(unused)
        )

    def heading(self, key: str) -> str:
        return next((use.heading for use in self.reading.used if use.key == key), self.schema[key].label)

    def ideas(self, key: str) -> frozenset[str]:
        """What the heading of a column says."""
        return read_heading((self.heading(key),), self.schema).ideas

    def scale(self, key: str) -> float:
        """The size in SI of the unit in which a column is written."""
        unit = next((find_unit(use.unit, self.schema[key].kind) for use in self.reading.used if use.key == key), None)
        return factor(unit or "")

    def compare(self, key: str, formula: Callable[..., Array], *terms: str) -> tuple[Array, list[int]]:
        """What a formula of other columns gives for this one, and the rows that differ by more than their rounding."""
        stated, *others = (Numbers(self.number(name), self.rounding.get(name, 0.0)) for name in (key, *terms))
        expected, misses = differs(stated, formula, *others)
        return expected, np.flatnonzero(misses == 1).tolist()

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, row: int) -> str:
        return f"{self.place.capitalize()} {self.lines[row]}"

    def number(self, key: str) -> Array:
        return self.numbers[key] if key in self.numbers else np.full(len(self), math.nan)

    def text(self, key: str) -> list[str]:
        return self.texts.get(key) or [""] * len(self)

    def fill_blanks(self, key: str, value: float, but: Sequence[int] = ()) -> int:
        """Put a value in a column's blank cells, except on the rows `but`, and count them. Unreadable is not blank."""
        blank = np.isnan(self.number(key))
        blank[[*self.unreadable.get(key, ()), *but]] = False
        self.numbers[key] = np.where(blank, value, self.number(key))
        return int(blank.sum())

    def problems(self) -> dict[int, str]:
        """A message for each row that has an unreadable cell."""
        found = {
            row: f"{self.where(row)}: {self.schema[key].label.lower()} “{text[:60]}” cannot be read."
            if key
            else f"{self.where(row)} has {text}, so its columns cannot be told apart."
            for key, cells in self.unreadable.items()
            for row, text in cells.items()
        }
        return dict(sorted(found.items()))

    def complete(self, *keys: str) -> list[Array]:
        """Columns that may have no gap, as for an outline, where a missing row would change the shape."""
        for problem in self.problems().values():
            raise InputError(f"{problem} Correct it.")
        for key in keys:
            for row in np.flatnonzero(np.isnan(self.number(key)))[:1]:
                raise InputError(f"{self.where(row)}: {self.schema[key].label.lower()} is blank. Fill it in.")
        return [self.number(key) for key in keys]
