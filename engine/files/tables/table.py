"""The one reader behind every table, whether it was uploaded, pasted or named on the command line."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...constants import Array
from ...errors import InputError
from ...notation import read_written
from ...units import KINDS, find_unit, units_of
from ..schemas import Column, Schema
from ..text import MAX_BYTES, check_bytes, too_many_rows
from .columns import NumberColumn
from .dates import read_dates
from .grid import read_grids
from .layout import Layout, cell_text, find_layouts

_AREA_OF = {"m": "m²", "ft": "ft²"}


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers where a file leaves a question open.

    `columns` maps keys to column numbers (None: not used), and `units` maps keys to units. `length_unit` stands in for
    any length or area that has none.
    """

    sheet: str = ""
    encoding: str = ""
    decimal: str = ""
    day_first: bool | None = None
    length_unit: str = ""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Table:
    """Columns in SI, by key. A blank or unreadable number is NaN, and `unreadable` keeps the text of the latter."""

    schema: Schema
    lines: list[int]
    place: str
    numbers: dict[str, Array]
    texts: dict[str, list[str]]
    unreadable: dict[str, dict[int, str]]
    notes: list[str]

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, row: int) -> str:
        return f"{self.place.capitalize()} {self.lines[row]}"

    def number(self, key: str) -> Array:
        return self.numbers[key] if key in self.numbers else np.full(len(self), math.nan)

    def text(self, key: str) -> list[str]:
        return self.texts.get(key) or [""] * len(self)

    def fill_blanks(self, key: str, value: float) -> int:
        """Put a value in a column's blank cells, but not its unreadable ones, and say how many there were."""
        blank = np.isnan(self.number(key))
        blank[list(self.unreadable.get(key, ()))] = False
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


def locate(
    data: bytes, schema: Schema, encoding: str = "", limit: int = MAX_BYTES, sideways: bool = True
) -> tuple[list[Layout], list[str]]:
    """Where the table may lie in a file, the likeliest first, and notes on the reading."""
    check_bytes(len(data), limit)
    grids, notes = read_grids(data, encoding, schema.max_rows)
    if not (layouts := find_layouts(grids, schema, sideways)):
        raise InputError("The file is empty. Export it again.")
    return layouts, notes


def choose_layout(layouts: list[Layout], schema: Schema, options: ReadOptions) -> Layout:
    """The sheet asked for, with the user's choice of columns."""
    layout = next((one for one in layouts if options.sheet in ("", one.grid.name)), None)
    if layout is None:
        raise InputError(
            f"There is no sheet “{options.sheet}”. Choose from: {', '.join(x.grid.name for x in layouts)}.", "sheet"
        )
    if not layout.columns and all(read_written(h) for h in layout.headers[-2:]):
        layout = replace(
            layout, first_row=layout.first_row - 1, headers=[f"Column {i + 1}" for i in range(len(layout.headers))]
        )
    columns = {
        key: i for key, i in {**layout.columns, **options.columns}.items() if i is not None and i < len(layout.headers)
    }
    return replace(layout, columns=columns, rivals={k: i for k, i in layout.rivals.items() if k not in options.columns})


def _check_columns(layout: Layout, schema: Schema) -> None:
    if missing := layout.missing(schema):
        wanted = " and ".join(schema[key].label.lower() for key in missing)
        found = ", ".join(f"“{header[:40]}”" for header in layout.headers[:12] if header)
        message = (
            f"No column for {wanted} was found in this table of {schema.name}. Its headers are {found}. "
            "Name or choose one."
        )
        raise InputError(message, "columns")
    for key, rival in layout.rivals.items():
        message = (
            f"Columns {layout.columns[key] + 1} and {rival + 1} are both “{layout.headers[rival]}”. "
            "Remove or choose one."
        )
        raise InputError(message, "columns")


def _unit(column: Column, layout: Layout, options: ReadOptions) -> str | None:
    written = options.units.get(column.key) or layout.units.get(layout.columns[column.key], "")
    if column.kind == "number":
        return ""
    if not written:
        length = find_unit(options.length_unit, "length") or ""
        return {"length": length, "station": length, "area": _AREA_OF.get(length)}.get(column.kind) or None
    if (unit := find_unit(written, column.kind)) is None:
        known = ", ".join(units_of(column.kind))
        raise InputError(f"“{written}” is not a unit of {column.label.lower()}. Use one of {known}.", "units")
    return unit


def _data_rows(layout: Layout, schema: Schema, notes: list[str]) -> tuple[list[list[Any]], list[int]]:
    rows, lines, grid = [], [], layout.grid
    header = grid.rows[layout.first_row - 1] if layout.first_row else None
    for row, line in zip(grid.rows[layout.first_row :], grid.lines[layout.first_row :], strict=True):
        if not row or (
            (not cell_text(row[0]) or row[0] == layout.headers[0])
            and (not any(map(cell_text, row)) or row == header or list(map(cell_text, row)) == layout.headers)
        ):
            continue
        first = cell_text(row[0])
        if first.lower().rstrip(":") in ("total", "totals", "sum", "average", "mean") or (
            first[:1] in "#/" and first and not any(map(cell_text, row[1:]))
        ):
            notes.append(f"{grid.place.capitalize()} {line} (“{first[:40]}”) is not data and is left out.")
            continue
        rows.append(row)
        lines.append(line)
    if len(rows) > schema.max_rows:
        raise too_many_rows(schema.max_rows)
    if not rows:
        raise InputError(f"The table has a header but no rows of {schema.name}. Add them.")
    return rows, lines


def _labels(cells: list[Any]) -> list[str]:
    """Names with their spacing tidied. A column of whole numbers saved as 1.0, 2.0 still names tests 1 and 2."""
    cleaned = {cell: " ".join(cell_text(cell).split()) for cell in set(cells)}
    if all(re.fullmatch(r"(\d+\.0+)?", text) for text in cleaned.values()):
        cleaned = {cell: text.partition(".")[0] for cell, text in cleaned.items()}
    return [cleaned[cell] for cell in cells]


def convert(layout: Layout, schema: Schema, options: ReadOptions, notes: list[str]) -> Table:
    """Read the rows under a layout's header."""
    _check_columns(layout, schema)
    notes = list(notes)
    rows, lines = _data_rows(layout, schema, notes)
    width, separator = len(layout.headers), layout.grid.separator
    unreadable: dict[str, dict[int, str]] = {}
    ragged = {
        i: f"{len(row)} cells under {width} headers"
        for i, row in enumerate(rows)
        if len(row) != width
        and (any(map(cell_text, row[width:])) or (separator == " " and len(row) <= max(layout.columns.values())))
    }
    numeric, texts = {}, {}
    for key, index in layout.columns.items():
        column, cells = schema[key], [row[index] if index < len(row) else "" for row in rows]
        if column.kind in KINDS:
            for i in ragged:
                cells[i] = ""
            numeric[key] = NumberColumn(column, layout.headers[index], cells)
        elif column.kind == "date":
            dates, note = read_dates(cells, options.day_first)
            notes += filter(None, [note])
            texts[key] = [dates[cell] or "" for cell in cells]
            notes += [
                f"{layout.grid.place.capitalize()} {lines[i]}: the date “{cell_text(cell)[:40]}” "
                "cannot be read and is left blank."
                for i, cell in enumerate(cells)
                if not texts[key][i] and cell_text(cell)
            ][:50]
        else:
            texts[key] = _labels(cells)

    marks = set().union(*(column.marks for column in numeric.values()))
    hint = marks.pop() if len(marks) == 1 else ""
    units = {key: _unit(schema[key], layout, options) for key in numeric}
    _share_length_unit(units, schema, notes)
    numbers = {}
    for key, cells_read in numeric.items():
        if (unit := units[key]) and key not in options.units and schema.doubts_units:
            cells_read.check_unit(unit)
        numbers[key] = cells_read.settle(units[key], options.decimal, hint, notes)
        unreadable[key] = cells_read.unreadable(numbers[key])
    return Table(schema, lines, layout.grid.place, numbers, texts, unreadable | {"": ragged}, notes)


def _share_length_unit(units: dict[str, str | None], schema: Schema, notes: list[str]) -> None:
    """A length or area without a unit takes the one that the table's other lengths and areas agree on."""
    spatial = {key: unit for key, unit in units.items() if schema[key].kind in ("length", "station", "area")}
    stated = {unit.removesuffix("²") for unit in spatial.values() if unit}
    if len(stated) == 1 and (length := stated.pop()) in _AREA_OF:
        for key in [key for key, unit in spatial.items() if not unit]:
            units[key] = _AREA_OF[length] if schema[key].kind == "area" else length
            notes.append(f"“{schema[key].label}” has no unit and is read as {units[key]}, like the other columns.")


def read_table(data: bytes, schema: Schema, options: ReadOptions | None = None) -> Table:
    """Read a CSV, TSV, XLSX, XLS or ODS table.

    Where it is truly ambiguous, `InputError.field` names the option to set.
    """
    options = options or ReadOptions()
    layouts, notes = locate(data, schema, options.encoding)
    layout = choose_layout(layouts, schema, options)
    others = [other.grid.name for other in layouts if other.grid is not layout.grid and not other.missing(schema)]
    if others and not options.sheet:
        notes.append(f"Only sheet “{layout.grid.name}” is read. These also hold {schema.name}: {', '.join(others)}.")
    return convert(layout, schema, options, notes)
