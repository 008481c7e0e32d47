"""What is printed can be checked as it is printed."""

import io
from decimal import Decimal

import openpyxl
import pytest

from engine import InputError
from engine.project import SAMPLES, Results, set_value
from engine.project.model.field import FieldTest
from engine.report import build_daily_report, build_pdf, build_xlsx
from engine.sheets.field_daily import daily_sheet
from engine.sheets.footing_newmark import point_sheet
from engine.sheets.plan_bill import bill_sheet
from tests.project.test_own_job import by_factors
from tests.projects import full_project
from tests.report.test_reports import text_of


def number(text):
    return Decimal(text.replace(",", "") or 0)


@pytest.mark.parametrize("system", ["SI", "US"])
def test_the_bill_multiplies_and_adds_up_as_printed(system):
    project = set_value(full_project(), "system", system)
    for name, value in {"mobilisation": 25_000, "overhead": 0.1, "contingency": 0.05, "markup": 0.125}.items():
        project = set_value(project, f"terms.{name}", value)
    sheet = bill_sheet(Results(project))
    total = 0
    for _, item, quantity, _, rate, amount in sheet.tables[0].texts(project.units):
        if item in ("Cost of the work", "Bid total"):
            assert number(amount) == total
        else:
            assert abs(number(quantity) * number(rate) - number(amount)) <= 0.5
            total += number(amount)
    work, bid, unit_price = (figure.value for figure in sheet.headlines)
    assert bid == int(total) == pytest.approx((work + 25_000) * 1.1 * 1.05 * 1.125, abs=2)
    assert unit_price == pytest.approx(bid / (70_000 + Results(project).settling_fill().settled.extra))


def test_every_footprint_is_charted_and_the_table_adds_up_to_the_headline():
    project = set_value(SAMPLES["Building footings"](), "stress.footprints.0.depth", 2)
    sheet = point_sheet(Results(project))
    *loads, total = sheet.tables[0].rows()
    assert (len(loads), len(sheet.pictures)) == (7, 2)
    assert sum(0.005 * cells * q for _, _, cells, q, *_ in loads) == pytest.approx(sheet.headlines[0].value, rel=1e-3)
    assert sum(row[-1] for row in loads) == pytest.approx(total[-1]) == sheet.headlines[0].value


def test_the_daily_report_has_only_its_dates_with_their_limits():
    road = SAMPLES["Road embankment"]()
    (page,) = text_of(build_daily_report(road, ["2027-03-02"]))
    # 2040 / 1.127 = 1810, which is 97.1 % of 1865.
    assert "Sandy clay 1,810 12.7 1,865 13.0 97.1 ≥ 95 % 11.0 to 15.0 % Pass" in page
    assert "0+400" not in page
    assert page.count("Signature") == 3
    with pytest.raises(InputError, match="No test is dated"):
        build_daily_report(road, ["2027-04-01"])


def test_the_answers_fit_one_page_and_the_parts_are_chosen():
    """With all eight topics, each with its warnings, they run on to a second page."""
    assert len(text_of(build_pdf(SAMPLES["Frame on nine pads"](), parts=[]))) == 1
    seven = ["quantities", "compaction", "borrow", "water", "plan", "field", "footing"]
    first, second, *_ = text_of(build_pdf(full_project(), seven, parts=["tables"]))
    assert all(words in first for words in ("Bank volume", "Stress increase", "lifts off", "From the sample"))
    assert "Contents" in second
    brief = " ".join(text_of(build_pdf(by_factors(), parts=["inputs"])))
    assert "Shrinkage" in brief
    assert "Working" not in brief
    assert len(text_of(build_pdf(by_factors(), parts=[]))) == 1


def test_a_workbook_from_factors_alone_has_formulas_and_no_errors():
    book = openpyxl.load_workbook(io.BytesIO(build_xlsx(by_factors())))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    assert any(cell.data_type == "f" for cell in cells)
    assert not [cell.value for cell in cells if "#" in str(cell.value) or str(cell.value) == "nan"]


def test_a_day_is_one_day_however_it_is_written_and_undated_failures_are_owned_up_to():
    dated = [("A", "2026-12-18", 2040), ("B", "12/18/2026", 1900), ("C", "", 1900)]
    tests = [FieldTest(name=name, date=date, wet_density=wet, water_content=0.127) for name, date, wet in dated]
    sheet = daily_sheet(Results(set_value(SAMPLES["Road embankment"](), "fieldwork.tests", tests)))
    assert [figure.value for figure in sheet.headlines] == [2, 1, 1, 0]
    assert sheet.warnings == ["Tests with no clear date are not in this report: C. Open failures among them: 1."]


def test_the_first_page_has_the_bid_and_every_measurement_that_is_followed():
    prism = {"width": 10, "height": 3, "side_slope": 2, "length": 500}
    project = set_value(
        set_value(SAMPLES["Road embankment"](), "quantities.prism", prism), "quantities.method", "prism"
    )
    first = text_of(build_pdf(set_value(project, "terms.markup", 0.1), parts=[]))[0]
    assert all(words in first for words in ("24,000 m³", "Sections and mass haul", "Bid total"))
