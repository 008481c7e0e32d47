"""The workbook. Text is always written as text, so no name can become a formula."""

import contextlib
import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from ..errors import InputError
from ..formula import SPREADSHEET, conversion, plain_value, write
from ..project import Results
from ..sheets.base import Listing, Sheet
from ..sheets.borrow import merged
from ..units import KINDS, Units
from ..working import Step
from .contents import Chapter, title_block

LIVE_SHEET = "Borrow, water and trips"


class _Page:
    """A worksheet, filled from the top down."""

    def __init__(self, book: Any, name: str, styles: dict[str, Any], units: Units) -> None:
        self.sheet, self.styles, self.units, self.row = book.add_worksheet(name), styles, units, 0
        self.sheet.set_column(0, 0, 44)
        self.sheet.set_column(1, 30, 18)

    def line(self, cells: Sequence[Any], style: str = "", formats: Sequence[str] = ()) -> None:
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                self.sheet.write_string(self.row, column, cell, self.styles.get(style))
            elif cell is not None:
                self.sheet.write_number(self.row, column, cell, self.styles.get(formats[column]) if formats else None)
        self.row += 1

    def answer(self, sheet: Sheet) -> None:
        units = self.units
        for figure in sheet.headlines:
            value = (
                units.shown(figure.value, figure.kind) if isinstance(figure.value, int | float) else figure.text(units)
            )
            places = str(units.decimals(figure.kind)) if figure.kind in KINDS else ""
            self.line([units.heading(figure.label, figure.kind), value, units.text(figure.note)], formats=["", places])
        for warning in filter(None, (sheet.from_sample, *sheet.warnings)):
            self.line([f"Warning: {units.text(warning)}"])
        for origin in sheet.origins:
            self.line([units.text(origin)])

    def table(self, table: Listing) -> None:
        self.line([table.title], "caption")
        self.line(table.headings(self.units), "heading")
        formats = [str(self.units.decimals(kind)) if kind in KINDS else "" for _, kind in table.columns]
        for cells in table.cells(self.units):
            self.line(cells, formats=formats)
        self.row += 1

    def working(self, steps: Sequence[Step]) -> None:
        """Given values as cells, and every other step as a formula over the cells above it."""
        self.line(["Step", "Value", "Unit", "Symbol", "Formula"], "heading")
        cells: dict[str, str] = {}
        for step in steps:
            value, percent = plain_value(step, self.units), "%" * (step.kind == "ratio")
            unit = "" if percent else self.units.label(step.kind)
            self.line([self.units.label_for(step.name, step.kind), None, unit, step.symbol, step.formula])
            if step.formula:
                formula, scale = write(step.formula, cells, SPREADSHEET), conversion(step, self.units)
                formula = formula if scale == 1 else f"({formula})*{scale!r}"
                self.sheet.write_formula(self.row - 1, 1, f"={formula}", self.styles.get(percent), value)
            else:
                self.sheet.write_number(self.row - 1, 1, value, self.styles[f"input{percent}"])
            cells[step.symbol] = f"B{self.row}"
        self.row += 1


def _live_steps(results: Results) -> list[Step]:
    workings = []
    for result in (results.borrow, results.trips, results.water):
        with contextlib.suppress(InputError):
            workings.append(result().working)
    # From an excavated volume the water has its own dry mass, which must not be mixed with the borrow's.
    return (
        [*merged(*workings[:2]), *workings[2]]
        if len(workings) == 3 and results.project.water.basis == "excavated"
        else merged(*workings)
    )


def _styles(book: Any) -> dict[str, Any]:
    given = {"font_color": "#1f5f9e", "bg_color": "#fdf6e8"}
    looks: dict[str, Any] = {
        "title": {"bold": True, "font_size": 13, "font_color": "#9a4f14"},
        "caption": {"bold": True},
        "heading": {"bold": True, "bottom": 1, "text_wrap": True, "bg_color": "#f6f2ea"},
        "%": {"num_format": "0.00%"},
        "input": given,
        "input%": given | {"num_format": "0.00%"},
    } | {str(places): {"num_format": "#,##0" + ("." + "0" * places if places else "")} for places in range(5)}
    return {name: book.add_format(look) for name, look in looks.items()}


def render(results: Results, chapters: list[Chapter]) -> bytes:
    stream, units = io.BytesIO(), results.project.units
    book = xlsxwriter.Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True})
    styles = _styles(book)

    summary = _Page(book, "Summary", styles, units)
    for entry in title_block(results.project):
        summary.line(entry)
    if {"borrow", "water"} & {chapter.topic for chapter in chapters} and (steps := _live_steps(results)):
        live = _Page(book, LIVE_SHEET, styles, units)
        live.line(["Change the shaded cells, and the rest recalculates."], "caption")
        live.working(steps)
    for chapter in chapters:
        summary.row += 1
        summary.line([chapter.title], "title")
        for problem in chapter.problems:
            summary.line([f"No result: {units.text(problem)}"])
        page = _Page(book, chapter.title, styles, units) if chapter.sheets else summary
        for position, sheet in enumerate(chapter.sheets):
            page.line([sheet.title], "title")
            for target in (page, summary) if position == 0 else (page,):
                target.answer(sheet)
            for text in (*sheet.statements, *sheet.assumptions):
                page.line([units.text(text)])
            page.row += 1
            for table in sheet.tables:
                page.table(table)
        if chapter.inputs:
            page.line(["Inputs"], "title")
        for table in chapter.inputs:
            page.table(table)
    book.close()
    return stream.getvalue()
