"""Finds the table in a grid: its header, its units, and which column is which."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ...notation import clean, read_written
from ...units import KINDS, find_unit
from ..schemas import Column, Schema
from .grid import Grid

_HEADER_SEARCH = 60
_SAME = (
    ("unit weight", "density"),
    ("unit wt", "density"),
    ("dens", "density"),
    ("weight", "mass"),
    ("wt", "mass"),
    ("mold", "mould"),
    ("vol", "volume"),
    ("maximum", "max"),
    ("and", ""),
    ("plus", ""),
)
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")


@dataclass(frozen=True, eq=False)
class Layout:
    """Where a table lies. `columns` maps keys to column numbers; `units` holds each column's unit as written."""

    grid: Grid
    headers: list[str]
    first_row: int
    columns: dict[str, int]
    units: dict[int, str]
    rivals: dict[str, int]

    def missing(self, schema: Schema) -> list[str]:
        """The fewest columns that would complete the table."""
        return min(([key for key in need if key not in self.columns] for need in schema.needs), key=len)


def cell_text(cell: Any) -> str:
    return clean(cell) if isinstance(cell, str) else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _words(text: str) -> str:
    plain = " " + " ".join(re.findall(r"[^\W_]+", text.casefold())) + " "
    for word, same in _SAME:
        plain = plain.replace(f" {word} ", f" {same} ")
    return plain.replace(" ", "")


@cache
def _names(schema: Schema) -> dict[str, tuple[Column, int]]:
    """Each spelling, with its column and its rank among that column's spellings."""
    return {
        _words(name): (column, rank)
        for column in reversed(schema.columns)
        for rank, name in reversed(list(enumerate([column.label, *filter(None, column.synonyms.split("|"))])))
    }


def _unit_kind(column: Column) -> str:
    # A particle density in Mg/m³ is a specific gravity.
    return "density" if column.key == "specific_gravity" else column.kind


def match_header(header: str, schema: Schema) -> tuple[Column, int, str] | None:
    """The column that a header names, the rank of that spelling, and the unit written in it."""
    if not 0 < len(header) < 120:
        return None
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", header))
    brackets, bare = [part.strip() for part in _BRACKETS.findall(text)], _BRACKETS.sub(" ", text)
    names = _names(schema)
    if found := names.get(_words(f"{bare} {brackets[0]}")) if brackets and _words(brackets[0]) else None:
        return *found, brackets[1] if len(brackets) > 1 else ""
    splits = [("", bare)] + [
        (bare[cut.start() :], bare[: cut.start()]) for cut in re.finditer(r"[\s,_:/]+|(?=%)", bare)
    ]
    for tail, name in splits:
        # A symbol may follow the name, as in "Water content, w".
        found = names.get(_words(name)) or names.get(_words(re.sub(r"[,\s]\s*(w|[ργ]\w{0,3}|Gs)\s*$", "", name)))
        if not found:
            continue
        kind = _unit_kind(found[0])
        if not tail:
            percent = "%" if "%" in bare and kind == "ratio" else ""
            known = [part for part in brackets if kind in KINDS and find_unit(part, kind)]
            return *found, percent or (known or brackets or [""])[-1] if kind in KINDS else ""
        unit = re.sub(r"^in\s+(?=\S)", "", tail.strip(" ,_:/"))
        for spelling in (unit, unit.replace("_", "/")):
            if kind in KINDS and find_unit(spelling, kind):
                return *found, spelling
    return None


def _at(grid: Grid, row: int, schema: Schema) -> Layout:
    headers = [cell_text(cell) for cell in grid.rows[row]]
    columns, units, ranks, rivals = {}, {}, dict[str, int](), {}
    for index, header in enumerate(headers):
        if found := match_header(header, schema):
            column, rank, units[index] = found
            if column.key not in columns or rank < ranks[column.key]:
                columns[column.key], ranks[column.key] = index, rank
            elif rank == ranks[column.key] and column.kind in KINDS and units[index] == units[columns[column.key]]:
                rivals[column.key] = index
        elif brackets := _BRACKETS.findall(header):
            units[index] = brackets[-1]
    return Layout(grid, headers, row + 1, columns, units, rivals)


def _with_units_row(layout: Layout, schema: Schema) -> Layout:
    rows, row = layout.grid.rows, layout.first_row
    while row < len(rows) and not any(map(cell_text, rows[row])):
        row += 1
    below = {i: cell_text(cell).strip("()[] ") for i, cell in enumerate(rows[row])} if row < len(rows) else {}
    numeric = {i: _unit_kind(schema[key]) for key, i in layout.columns.items() if schema[key].kind in KINDS}
    has_unit = any(find_unit(below.get(i, ""), kind) for i, kind in numeric.items())
    if not has_unit or any(read_written(below.get(i, "")) for i in numeric):
        return layout
    return replace(layout, first_row=row + 1, units=layout.units | {i: u for i, u in below.items() if u.strip("-–")})


def find_layouts(grids: list[Grid], schema: Schema, sideways: bool = True) -> list[Layout]:
    """The best reading of each grid, upright or sideways. Those that have every column needed come first."""

    def merit(layout: Layout) -> tuple[bool, int]:
        return not layout.missing(schema), len(layout.columns)

    layouts = []
    for grid in grids:
        found: list[Layout] = []
        for turn in (False, True):
            if turn and (not sideways or len(grid.rows) > 200 or any(not layout.missing(schema) for layout in found)):
                break
            turned = grid.sideways() if turn else grid
            filled = (i for i, row in enumerate(turned.rows) if any(map(cell_text, row)))
            found += [_at(turned, row, schema) for row, _ in zip(filled, range(_HEADER_SEARCH), strict=False)]
        if found:
            best = max(found, key=lambda layout: (*merit(layout), layout.grid is grid, sum(map(bool, layout.headers))))
            layouts.append(_with_units_row(best, schema))
    complete = [layout for layout in layouts if not layout.missing(schema)]
    return complete + sorted((layout for layout in layouts if layout not in complete), key=merit, reverse=True)
