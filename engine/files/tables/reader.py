"""The one reader behind every table, whether it was uploaded, pasted or named on the command line."""

import re
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np

from ...errors import InputError
from ...units import find_unit, units_of
from ..text import MAX_BYTES
from .cells import cell_text, filled, is_number, limits_in
from .columns import NumberColumn, Numbers, shared_length, spatial_units
from .dates import read_dates
from .evidence import SAMPLE, Choice, choose_columns
from .layout import Layout, choose_sheet, lay_out, locate
from .multipliers import doubt_of_a_multiplier
from .options import ReadOptions, Remembered
from .reading import Reading, Use
from .schema import Column, Schema
from .table import Stretch, Table
from .unused import warn_of_unused


def find_table(data: bytes, schema: Schema, options: ReadOptions, limit: int = MAX_BYTES) -> Layout:
    sheets, remarks = locate(data, schema, options, limit)
    return lay_out(choose_sheet(sheets, schema, options, remarks), schema, options, remarks)


def check_choice(layout: Layout, schema: Schema, choice: Choice) -> None:
    if not layout.rows and not schema.missing(choice.columns):
        raise InputError(f"The table has a header but no rows of {schema.name}. Add them.")
    if missing := schema.missing(choice.columns):
        wanted = " and ".join(schema[key].label.lower() for key in missing)
        found = ", ".join(f"“{heading.text[:40]}”" for heading in layout.headings[:16] if heading.text)
        has = f"Its headers are {found}." if found else "It has no header."
        raise InputError(
            f"No column for {wanted} was found in this table of {schema.name}. {has} Name or choose one.", "columns"
        )
    for key, rivals in choice.rivals.items():
        listed = " or ".join(
            f"“{layout.title(i)}” ({'row' if layout.grid.place == 'column' else 'column'} {i + 1})" for i in rivals
        )
        raise InputError(
            f"The {schema[key].label.lower()} could be {listed}, and the sheet's numbers do not say which. Choose one.",
            "columns",
        )


def _declared_unit(layout: Layout) -> str | None:
    """The unit of length in a line above the table such as "Units: metres"."""
    above = (" ".join(map(cell_text, row)) for row in layout.grid.rows[: layout.header.top][:60])
    found = (re.search(r"(?i)\bunits?\b\W*(?:are |in )?([a-z .]+?)\W*$", line[:200]) for line in above)
    return next((unit for match in found if match and (unit := find_unit(match[1], "length"))), None)


def _labels(cells: list[Any]) -> list[str]:
    """Names with their spacing tidied. A column of whole numbers saved as 1.0, 2.0 still names tests 1 and 2."""
    cleaned = {cell: " ".join(cell_text(cell).split()) for cell in set(cells)}
    if all(re.fullmatch(r"(\d+\.0+)?", text) for text in cleaned.values()):
        cleaned = {cell: text.partition(".")[0] for cell, text in cleaned.items()}
    return [cleaned[cell] for cell in cells]


class _Converter:
    """Fills a table from the columns chosen."""

    def __init__(self, layout: Layout, schema: Schema, options: ReadOptions, choice: Choice, basis: str) -> None:
        self.layout, self.schema, self.options, self.choice, self.basis = layout, schema, options, choice, basis
        grid, remarks = layout.grid, layout.remarks.copy()
        lines = [grid.lines[row] for row in layout.rows]
        self.table = Table(
            schema=schema,
            lines=lines,
            place=grid.place,
            numbers={},
            texts={},
            unreadable={"": self._ragged()},
            notes=remarks.notes,
            warnings=remarks.warnings,
        )
        self.uses: list[Use] = []
        self.settled: dict[str, tuple[int, NumberColumn]] = {}

    def _ragged(self) -> dict[int, str]:
        """Rows with more cells than headings, which a decimal comma or a stray separator has shifted."""
        grid, ragged, at = self.layout.grid, {}, 0
        last = max(
            (i for chosen in self.choice.columns.values() for i in chosen if i < len(self.layout.header.headings)),
            default=0,
        )
        for part in self.layout.parts if grid.separator and self.layout.header.fingerprint else ():
            width = len(part.header.headings)
            for index, row in enumerate(map(grid.rows.__getitem__, part.rows), at):
                if (
                    len(row) != width
                    and width < 200
                    and (filled(row[width:]) or (grid.separator == " " and len(row) <= last))
                ):
                    ragged[index] = f"{len(row)} cells under {width} headers"
            at += len(part.rows)
        return ragged

    def _unit(self, column: Column, index: int, cells: NumberColumn) -> str | None:
        stated = self.options.units.get(column.key) or self.layout.headings[index].unit_for(column)
        if column.kind == "number":
            return ""
        if stated:
            if (unit := find_unit(stated, column.kind)) is None:
                known = ", ".join(units_of(column.kind))
                raise InputError(f"“{stated}” is not a unit of {column.label.lower()}. Use one of {known}.", "units")
            if column.key not in self.options.units and self.schema.doubts_units:
                cells.check_unit(unit)
            # 1+250 counts metres, even under the heading "km".
            return "m" if unit == "km" and any("+" in str(cell)[1:] for cell in cells.cells) else unit
        given = find_unit(self.options.length_unit, "length") or _declared_unit(self.layout)
        used = [self.layout.headings[i] for chosen in self.choice.columns.values() for i in chosen]
        units = spatial_units(column.kind, given or shared_length(used))
        unit = units[0] if len(units) == 1 else self.choice.units.get((column.key, index)) if units else None
        if unit and not given:
            self.table.notes.append(f"“{cells.header}” has no unit and is read as {unit}, like the other columns.")
        return unit

    def _use(self, column: Column, index: int, unit: str = "") -> None:
        key, beside = column.key, index in self.layout.constants
        basis = self.basis if key in self.options.columns else "its heading"
        basis += f"; agrees with {self.choice.confirmed[key]}" if key in self.choice.confirmed else ""
        role = "check" if column.checks else "used"
        self.uses.append(
            Use(
                key=key,
                label=column.label,
                column=index,
                heading=self.layout.title(index),
                unit=unit,
                basis=basis,
                role=role,
                beside=beside,
            )
        )

    def add_texts(self, column: Column, index: int) -> None:
        cells, table = self.layout.cells(index), self.table
        if column.kind == "date":
            dates, note = read_dates(cells, self.options.day_first)
            table.notes.extend(filter(None, [note]))
            texts = [dates[cell] or "" for cell in cells]
            bad = [i for i, cell in enumerate(cells) if not texts[i] and cell_text(cell)][:50]
            table.notes.extend(
                f"{table.where(i)}: the date “{cell_text(cells[i])[:40]}” cannot be read and is left blank."
                for i in bad
            )
        else:
            texts = _labels(cells)
        before = table.texts.get(column.key)
        table.texts[column.key] = [old or new for old, new in zip(before, texts, strict=True)] if before else texts
        self._use(column, index)

    def read_numbers(self, column: Column, index: int) -> NumberColumn:
        cells = self.layout.cells(index)
        for row in self.table.unreadable[""]:
            cells[row] = ""
        return NumberColumn(column, self.layout.title(index), cells)

    def add_numbers(self, index: int, cells: NumberColumn, hint: str) -> None:
        column, table = cells.column, self.table
        try:
            if column.key not in self.options.units and (
                doubt := doubt_of_a_multiplier(self.layout.headings[index], column)
            ):
                table.warn(doubt)
            numbers: Numbers = cells.settle(self._unit(column, index, cells), self.options.decimal, hint, table.notes)
        except InputError:
            if column.checks and not self.schema.missing(self.choice.columns.keys() - {column.key}):
                return
            raise
        if not self.options.decimal and (doubt := cells.doubt_of_the_point()):
            table.warn(doubt)
        key, unreadable = column.key, cells.unreadable(numbers.values)
        blank = np.isnan(table.number(key))
        blank[list(table.unreadable.get(key, ()))] = False
        table.numbers[key] = np.where(blank, numbers.values, table.number(key))
        table.unreadable[key] = table.unreadable.get(key, {}) | {
            row: text for row, text in unreadable.items() if blank[row]
        }
        table.rounding[key] = max(table.rounding.get(key, 0), numbers.rounding)
        if key == self.schema.limit:
            for text in (
                text for text in map(cell_text, cells.cells[:50]) if not is_number(text) and len(limits_in(text)) == 1
            ):
                table.warn(
                    f"The {column.label.lower()} is read as {limits_in(text)[0]} % from “{text[:120]}”. "
                    "Nothing else there is applied."
                )
        for row in cells.starred()[:200]:
            table.warn(f"the {column.label.lower()} is starred. See whether the sheet says why.", row)
        if index not in self.layout.constants:
            self.settled.setdefault(key, (index, cells))
            if copies := self.layout.grid.copies:
                above = [i for i, row in enumerate(self.layout.rows) if (row, index) in copies]
                table.copies[key] = [i for i in above if self._merged_upwards(self.layout.rows[i], index)]
        self._use(column, index, cells.unit)

    def _merged_upwards(self, row: int, index: int) -> bool:
        rows = self.layout.grid.rows
        return index < len(rows[row - 1]) and rows[row - 1][index] == rows[row][index]

    def stretches(self) -> tuple[Stretch, ...]:
        found, parts = [], self.layout.parts
        for part, start in zip(parts, accumulate((len(part.rows) for part in parts), initial=0), strict=False):
            results = tuple((label.ideas, self._result(row)) for label, row in part.summaries[:5] if len(parts) < 600)
            found.append(Stretch(start, part.title, True, results))
            if part.breaks:
                breaks = set(part.breaks)
                found += [Stretch(start + i, headed=False) for i, row in enumerate(part.rows) if i and row in breaks]
        return tuple(found)

    def _result(self, row: int) -> dict[str, float]:
        values, cells = {}, self.layout.grid.rows[row]
        for key, (index, column) in self.settled.items():
            if index < len(cells) and is_number(cell_text(cells[index])) and find_unit(column.unit, column.column.kind):
                try:
                    own = NumberColumn(column.column, "", [cells[index]])
                    values[key] = float(own.settle(column.unit, self.options.decimal, ".", []).values[0])
                except InputError:
                    continue
        return values


def convert(layout: Layout, schema: Schema, options: ReadOptions, basis: str = "your choice") -> Table:
    """Read the rows under a layout's header. `basis` says where `options.columns` came from."""
    by_hand = bool(options.columns or options.units)
    if (recalled := options.recalling(layout.header.fingerprint, layout.names)) is not options:
        options, basis = recalled, "the mapping remembered for these headers"
    choice = choose_columns(layout, schema, options)
    check_choice(layout, schema, choice)
    converter = _Converter(layout, schema, options, choice, basis)
    table, numeric = converter.table, []
    for column in schema.columns:
        for index in choice.columns.get(column.key, ()):
            if column.numeric:
                numeric.append((index, converter.read_numbers(column, index)))
            else:
                converter.add_texts(column, index)
    marks = set().union(*(cells.marks for _, cells in numeric))
    for index, cells in numeric:
        converter.add_numbers(index, cells, next(iter(marks)) if len(marks) == 1 else "")
    for key in choice.doubtful:
        table.warn(
            f"“{layout.title(choice.columns[key][0])}” is taken as the {schema[key].label.lower()}, though its heading "
            "does not plainly say so and nothing on the sheet confirms it."
        )
    uses = sorted(converter.uses, key=lambda use: use.column)
    spare = [i for i in range(len(layout.headings)) if all(use.column != i for use in uses)]
    spare = [i for i in spare if filled(layout.cells(i, None if layout.headings[i].text else SAMPLE))]
    warn_of_unused(table, layout, [index for index in spare if index not in choice.twins], uses)
    mapping = Remembered(
        layout.header.fingerprint,
        {key: [layout.names[i] for i in choice.columns.get(key, ())] for key in options.columns},
        dict(options.units),
    )
    unused = tuple((i, layout.title(i)) for i in spare)
    table.readings[0] = Reading(
        tuple(uses),
        unused,
        layout.grid.name,
        layout.grid.place == "column",
        mapping if by_hand and mapping.fingerprint else None,
    )
    return replace(table, stretches=converter.stretches())


def read_table(data: bytes, schema: Schema, options: ReadOptions | None = None) -> Table:
    """Read a CSV, TSV, XLSX, XLS or ODS table.

    Where it is truly ambiguous, `InputError.field` names the option to set.
    """
    options = options or ReadOptions()
    return convert(find_table(data, schema, options), schema, options)
