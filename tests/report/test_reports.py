import io
import math
import re
import shutil
import subprocess

import openpyxl
import pypdf
import pytest

from engine import Units
from engine.project import SAMPLES, Results, new_project, set_value
from engine.report import TOPICS, build_pdf, build_xlsx
from engine.sheets.base import Listing, file_name
from tests.project.evaluate.footings import PAD, SAND, job
from tests.projects import full_project

NAMES = ["=1+1", "![x](/y.png)", '<a href="/">a</a>', "#panic()", "$x^2$ Côte Ωμέγα Насыпь"]
PATHS = ["sources.1.name", "zones.0.name", "materials.0.name", "name", "prepared_by"]
LIVE = "Borrow, water and trips"


def named():
    project = full_project()
    for path, name in zip(PATHS, NAMES, strict=True):
        project = set_value(project, path, name)
    return project


def text_of(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def test_the_pdf_holds_every_topic_and_names_stay_text():
    pages = text_of(build_pdf(named(), link="https://example.org/?p=1.abc"))
    whole = " ".join(pages)
    for expected in (
        *NAMES,
        *TOPICS.values(),
        "Job number",
        "Checked by",
        "Working",
        "Assumptions",
        "lifts off",
        "example.org/?p=1.abc",
    ):
        assert expected in whole
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1]


def test_cleared_warnings_give_way_on_the_first_page():
    cleared = [f"Remark {number}." for number in range(20)]
    project = job([PAD], [SAND], {"cleared": cleared, "points": [{"name": "A", "x": "abc", "y": 0}]})
    first = text_of(build_pdf(project, ["settlement"]))[0]
    assert first.index("Part of this has no result") < first.index("Cleared by") < first.index("The later pages have")


def test_a_report_says_why_a_part_is_missing():
    assert "Fill volume, compacted is blank" in text_of(build_pdf(new_project()))[0]
    assert (
        "Swell is -100"
        in text_of(build_pdf(set_value(SAMPLES["Road embankment"](), "sources.0.swell", -1), ["borrow"]))[0]
    )


def test_the_workbook_has_numbers_as_numbers_and_text_as_text():
    project = named()
    book = openpyxl.load_workbook(io.BytesIO(build_xlsx(project)))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert {cell.parent.title for cell in cells if cell.data_type == "f"} == {LIVE}
    assert set(NAMES) <= {cell.value for cell in cells if cell.data_type == "s"}
    assert not any(cell.hyperlink for cell in cells)
    summary = {row[0]: row[1] for row in book["Summary"].iter_rows(values_only=True)}
    assert summary["Bank volume (m³)"] == pytest.approx(Results(project).borrow().bank_volume)


def live_sheet(system):
    """The workbook with its fill volume changed, and what the engine gives for that volume."""
    project = set_value(set_value(full_project(), "system", system), "settlement.fill.added", False)
    book = openpyxl.load_workbook(io.BytesIO(build_xlsx(project, ["borrow"])))
    next(row for row in book[LIVE] if row[0].value == "Fill volume, compacted")[1].value = 12_345
    results, units = (
        Results(set_value(project, "zones.0.volume", project.units.stored(12_345, "volume"))),
        project.units,
    )
    expected = {
        "Bank volume": units.shown(results.borrow().bank_volume, "volume"),
        "Truck trips": results.trips().trips,
        "Water to order": units.shown(results.water().to_order, "water"),
        "Water-truck loads": results.water().loads,
    }
    return book, expected


@pytest.mark.parametrize("system", ["SI", "US"])
def test_the_live_formulas_recalculate_to_the_engines_values(system):
    book, expected = live_sheet(system)
    values, found = {"MAX": max, "MIN": min, "ROUND": round, "ROUNDUP": lambda x, _: math.ceil(x)}, {}
    for label, cell, *_ in book[LIVE].iter_rows(min_row=3):
        found[label.value] = values[cell.coordinate] = (
            eval(cell.value[1:], values) if cell.data_type == "f" else cell.value
        )
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-10)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_recalculates_them_too(tmp_path):
    book, expected = live_sheet("US")
    book.save(tmp_path / "in.xlsx")
    command = [
        "soffice",
        f"-env:UserInstallation={tmp_path.as_uri()}/profile",
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        "out",
        "in.xlsx",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    found = {
        row[0]: row[1]
        for row in openpyxl.load_workbook(tmp_path / "out" / "in.xlsx", data_only=True)[LIVE].iter_rows(
            values_only=True
        )
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-10)


def test_downloads_hold_no_formula_and_file_names_no_path():
    table = Listing("", (("=name", "text"), ("Depth", "length")), lambda: [("=1+1", -2), (" @x", None), ("a", 1)])
    assert table.csv(Units()).decode("utf-8-sig").splitlines() == ["'=name,Depth (m)", "'=1+1,-2", "' @x,", "a,1"]
    assert [file_name(name, ".pdf") for name in ("=1+1", "#panic()", "../a/b", "")] == [
        "=1+1.pdf",
        "#panic().pdf",
        "_a_b.pdf",
        "project.pdf",
    ]
    assert re.fullmatch(r"!\[x\]\(_y.png\).pdf", file_name(NAMES[1], ".pdf"))
