"""The PDF calculation package. Users' text reaches Typst only as JSON data, so it stays text."""

import json
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import matplotlib
import typst

from ..formula import TYPST, typeset
from ..project import Project
from ..sheets.base import Listing, Sheet
from ..units import Units
from .contents import Chapter, title_block
from .pictures import to_svg

MOST_ROWS = 300
LONGEST_LINK = 2500


def _table(table: Listing, units: Units) -> dict[str, Any]:
    rows = list(islice(table.rows(), MOST_ROWS + 1))
    shown = replace(table, rows=lambda: rows[:MOST_ROWS])
    return {
        "title": table.title,
        "headings": table.headings(units),
        "numeric": [kind != "text" for _, kind in table.columns],
        "rows": shown.texts(units),
        "note": f"Only the first {MOST_ROWS} rows are printed. The workbook has them all."
        if len(rows) > MOST_ROWS
        else "",
    }


def _sheet(sheet: Sheet, units: Units) -> dict[str, Any]:
    return {
        "title": sheet.title,
        "headlines": [(units.label_for(h.label, h.kind), h.text(units), units.text(h.note)) for h in sheet.headlines],
        "pictures": [(title, to_svg(build())) for title, build in sheet.pictures.items()],
        "tables": [_table(table, units) for table in sheet.tables if not table.appendix],
        "working": [
            (units.label_for(step.name, step.kind), typeset(step, units, TYPST), units.format(step.value, step.kind, 6))
            for step in sheet.working
        ],
        **{
            name: [units.text(text) for text in getattr(sheet, name)]
            for name in ("statements", "warnings", "assumptions")
        },
    }


def render(project: Project, chapters: list[Chapter], link: str) -> bytes:
    units = project.units
    data = {
        "name": project.name,
        "block": title_block(project),
        "link": link if len(link) <= LONGEST_LINK else "",
        "omitted": [(c.title, " ".join(map(units.text, c.problems))) for c in chapters if not c.sheets],
        "chapters": [
            {
                "title": chapter.title,
                "problems": list(map(units.text, chapter.problems)),
                "inputs": [_table(table, units) for table in chapter.inputs],
                "sheets": [_sheet(sheet, units) for sheet in chapter.sheets],
            }
            for chapter in chapters
            if chapter.sheets
        ],
    }
    template, fonts = Path(__file__).with_name("package.typ"), Path(matplotlib.get_data_path(), "fonts", "ttf")
    return typst.compile(
        str(template), font_paths=[str(fonts)], ignore_system_fonts=True, sys_inputs={"data": json.dumps(data)}
    )
