"""The PDF calculation package. Users' text reaches Typst only as JSON data, so it stays text."""

import json
from collections.abc import Collection
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import matplotlib
import typst

from ..errors import InputError
from ..formula import TYPST, typeset
from ..project import Project
from ..sheets.base import Listing, Sheet
from ..sheets.field_daily import MOST_DAILY_TESTS
from ..sheets.settlement_warnings import CLEARED
from ..units import Units
from .contents import Chapter, title_block
from .pictures import to_svg

MOST_ROWS = 300
_FIRST_PAGE_LINES = 12  # of warnings, and of assumptions
LONGEST_LINK = 2500


def _table(table: Listing, units: Units, most: int = MOST_ROWS) -> dict[str, Any]:
    rows = list(islice(table.rows(), most + 1))
    shown = replace(table, rows=lambda: rows[:most])
    return {
        "title": table.title,
        "headings": table.headings(units),
        "numeric": [kind != "text" for _, kind in table.columns],
        "rows": shown.texts(units),
        "failures": sorted(shown.failures()),
        "note": f"Only the first {most:,} rows are printed. The workbook has them all." if len(rows) > most else "",
    }


def _sheet(sheet: Sheet, units: Units, parts: Collection[str] = ()) -> dict[str, Any]:
    return {
        "title": sheet.title,
        "headlines": [(units.label_for(h.label, h.kind), h.text(units), units.text(h.note)) for h in sheet.headlines],
        "pictures": [(title, to_svg(build())) for title, build in sheet.pictures.items() if "figures" in parts],
        "tables": [_table(table, units) for table in sheet.tables if not table.appendix and "tables" in parts],
        "working": [
            (units.label_for(step.name, step.kind), typeset(step, units, TYPST), units.format(step.value, step.kind, 6))
            for step in sheet.working
            if "working" in parts
        ],
        **{
            name: [units.text(text) for text in getattr(sheet, name)]
            for name in ("statements", "warnings", "assumptions", "origins")
        },
        "sample": sheet.from_sample,
    }


def _answer(chapter: Chapter, units: Units, share: int) -> dict[str, Any]:
    """A chapter on the first page, where it has room for its `share` of the warnings and the assumptions."""
    every = [units.text(text) for sheet in chapter.sheets for text in sheet.warnings]
    every += [f"Part of this has no result. {units.text(problem)}" for problem in chapter.problems]
    answer = _sheet(chapter.sheets[0], units)
    # Those that the designer has cleared give way to those that stand.
    every.sort(key=lambda text: text.startswith(CLEARED))
    answer["warnings"] = every[:share]
    if len(every) > share:
        answer["warnings"].append(f"The later pages have {len(every) - share:,} more.")
    also = [(sheet.title, _sheet(sheet, units)["headlines"]) for sheet in chapter.sheets[1:] if sheet.leads]
    title = answer["title"] if also or answer["title"].startswith(chapter.title.split()[0]) else chapter.title
    return answer | {"title": title, "also": also, "assumptions": answer["assumptions"][:share]}


def _compile(template: str, project: Project, data: dict[str, Any]) -> bytes:
    data = data | {"name": project.name, "block": title_block(project)}
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    return typst.compile(
        str(Path(__file__).with_name(template)),
        font_paths=[str(fonts)],
        ignore_system_fonts=True,
        sys_inputs={"data": json.dumps(data)},
    )


def render(project: Project, chapters: list[Chapter], link: str, parts: Collection[str]) -> bytes:
    units, answered = project.units, [chapter for chapter in chapters if chapter.sheets]
    share = max(2, _FIRST_PAGE_LINES // max(1, len(answered))) if parts else MOST_ROWS
    data = {
        "link": link if len(link) <= LONGEST_LINK else "",
        "omitted": [(c.title, " ".join(map(units.text, c.problems))) for c in chapters if not c.sheets],
        "answers": [_answer(chapter, units, share) for chapter in answered],
        "chapters": [
            {
                "title": chapter.title,
                "problems": list(map(units.text, chapter.problems)),
                "inputs": [_table(table, units) for table in chapter.inputs if "inputs" in parts],
                "sheets": [_sheet(sheet, units, parts) for sheet in chapter.sheets],
            }
            for chapter in answered
            if parts
        ],
    }
    return _compile("package.typ", project, data)


def render_daily(project: Project, sheet: Sheet) -> bytes:
    """What is signed must be whole, so too many tests are refused and not cut off."""
    if sum(1 for _ in islice(sheet.tables[0].rows(), MOST_DAILY_TESTS + 1)) > MOST_DAILY_TESTS:
        raise InputError(f"A daily report holds up to {MOST_DAILY_TESTS:,} tests. Choose fewer dates.", "dates")
    tables = [_table(table, project.units, MOST_DAILY_TESTS) for table in sheet.tables]
    return _compile("daily.typ", project, {"sheet": _sheet(sheet, project.units) | {"tables": tables}})
