"""Each page, driven as a user would."""

import io
import re
from pathlib import Path

import openpyxl
import pypdf
import pytest
from playwright.sync_api import expect

from tests.browser.driving import PHONE

DATA = Path(__file__).parents[1] / "data"


def test_the_published_borrow_example_as_it_is_written(app):
    app.go("Borrow").enter("Fill volume", "35,500").choose("Fill given as", "Dry density")
    app.enter("Dry density", "1.70 g/cm3").enter("Water content in the fill", "18 %")
    app.choose("Pit given as", "Void ratio").enter("Void ratio", "0.61").enter("Specific gravity", "2.71")
    app.enter("Water content in the pit", "15").enter("Payload", "6000 kg")
    app.shows(Bank_volume="35,854 m³", Hauled_mass="69,402.5 t", Truck_trips="11,568")
    app.says("Payload governs")
    app.unfold("Show working").says("60,350 t")
    app.go("Water").shows(Water_to_add="1,810.5 m³")
    app.enter("Water content in the fill", "30").says("beyond saturation")
    app.enter("Water content in the fill", "12").shows(Water_to_remove="1,810.5 m³")


def test_bad_input_is_explained_beside_its_field_and_hides_the_result(app):
    app.go("Borrow")
    inputs = app.page.get_by_test_id("stColumn").first
    for label, typed, message, good in (
        ("Fill volume", "-5", "is -5 m³", "100"),
        ("Water content in the pit", "1500", "Enter a value from 0 % to 300 %", "9"),
    ):
        app.enter(label, typed)
        expect(inputs.get_by_text(message)).to_be_visible()
        expect(app.box(label)).to_have_value(typed)
        assert not app.figures()
        app.enter(label, good)
    app.choose("Pit given as", "Relative density").enter("Relative density", "50").enter("Loosest void", "0.4").enter(
        "Densest void", "0.8"
    )
    expect(inputs.get_by_text("must be below emax")).to_be_visible()
    app.go("Footing stress").choose("Shape", "Vertex table").paste("vertices", 0, 0, "2\t-1.5\n-2\t-1.5")
    expect(app.page.get_by_test_id("stColumn").first.get_by_text("crosses itself")).to_be_visible()
    assert not app.figures()


def test_pasted_decimal_commas_and_units_are_not_corrupted(app):
    app.go("Compaction").paste("points", 0, 0, "13,0\t1,783 g/cm3\n14,5\t1827\n15,6\t1829\n16,8\t1798\n19,2\t1724")
    app.shows(Optimum_water_content="15.2 %")
    expect(app.figure("Maximum dry density")).to_contain_text("1,83")


def test_from_a_lab_file_to_a_failed_field_test_and_a_new_borrow_volume(app):
    app.go("Compaction").unfold("Upload or paste").upload(
        "lab", "lab.csv", (DATA / "proctor_semicolons_cp1252.csv").read_bytes()
    )
    app.click("Use these points for this material").enter("Relative compaction", "98")
    expect(app.figure("Maximum dry density")).to_have_text(re.compile("1,83[0-7] kg"))  # published: 1833 ± 4
    app.switch("Specifications").says("at least 98 % of the maximum dry density")
    log = "Test;Date;Bulk density;MC\nA1;04/05/2026;2,00;15,0\n"
    app.go("Field tests").unfold("Upload or paste").upload("log", "log.csv", log).says(
        "could be 2026-05-04 or 2026-04-05"
    )
    app.choose("Dates", "Day first").click("Replace the log").shows(Tests="1", Open_failures="1")
    app.says("Roll more.")  # 2000 / 1.15 / 1833 is 94.9 %
    app.go("Borrow")
    assert int(app.figure("Bank volume").inner_text().split()[0].replace(",", "")) == pytest.approx(
        25_000 * 0.98 * 1833 / 1600, rel=0.003
    )


def test_draw_an_l_drag_a_vertex_undo_and_share(app, visitor):
    app.go("Footing stress").tool("Delete").tool("Zoom out").tool("Zoom out").tool("Polygon")
    app.tap_plan((0, 0), (6, 0), (6, 2), (2, 2), (2, 5), (0, 5), (0, 0))
    app.enter("Pressure", "100").enter("At x", "1").enter("At y", "1")
    app.shows(Stress_increase="54.25 kPa")  # published: 0.542480
    app.drag_plan((2, 2), (4, 4))
    expect(app.figure("Stress increase")).not_to_have_text("54.25 kPa")
    app.tool("Undo").shows(Stress_increase="54.25 kPa", **{"By Newmark's grid": "54.25 kPa"})
    other = visitor().open(app.link())
    other.shows(Stress_increase="54.25 kPa")
    assert other.page.locator(".board path.item").get_attribute("d").count("L") == 5


def test_the_other_drawing_tools(app):
    app.go("Footing stress").tool("Delete").tool("Zoom out").tool("Zoom out").tool("Rectangle").drag_plan(
        (-3, -3), (3, 3)
    )
    app.tool("Opening").drag_plan((-1, -1), (1, 1)).shows(Stress_increase="52.66 kPa")  # published: 0.526566
    app.tool("Delete").tool("Circle").drag_plan((0, 0), (2, 0)).shows(Stress_increase="64.64 kPa")  # published: 0.6464
    app.drag_plan((1, 1), (3, 1)).shows(Stress_increase="33.22 kPa")  # published: 0.3322
    app.tool("Undo").tool("Redo").shows(Stress_increase="33.22 kPa")
    app.tool("Point").tap_plan((2, 0)).shows(Stress_increase="64.64 kPa")
    app.tool("Section").drag_plan((-4, 3), (5, 3)).switch("Section").says("From (-4.00 m, 3.00 m) to (5.00 m, 3.00 m)")
    app.unfold("Add, copy, move or repeat")
    app.box("Spacing along x").fill("10")
    app.box("Spacing along y").fill("10")
    app.box("Spacing along y").press("Enter")
    expect(app.settle().page.locator(".board path.item")).to_have_count(1)
    app.click("Repeat on a column grid")
    expect(app.page.locator(".board svg")).to_be_in_viewport()
    app.click("Repeat on a column grid")
    expect(app.page.get_by_text("That grid is there already")).to_be_visible()
    expect(app.page.locator(".board path.item")).to_have_count(4)
    app.tool("Undo")
    expect(app.page.locator(".board path.item")).to_have_count(1)
    app.unfold("Import and export").upload(
        "footprints", "a.wkt", "POLYGON ((0 0, 1000 0, 1000 1000, 0 1000, 0 0))"
    ).says("states no unit")
    app.choose("The file's unit of length", "mm").says("1.00 m by 1.00 m")
    app.click("Replace the footprints").switch("Newmark's chart").enter("At x", "0").enter("At y", "0").enter(
        "Depth", "1"
    )
    app.shows(Stress_increase="17.52 kPa")  # published: 0.175221
    assert b"LWPOLYLINE" in app.download("Export DXF").path().read_bytes()


def test_drawing_by_touch_on_a_phone(visitor, server):
    app = visitor(PHONE, has_touch=True).open(f"{server.url}/footing")
    app.tool("Delete").tool("Polygon")
    for corner in ((0, 0), (2, 0), (2, 2), (0, 2), (0, 0)):
        app.page.touchscreen.tap(*app.on_plan(*corner))
    app.settle().shows(Stress_increase="17.52 kPa")
    assert app.page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= PHONE["width"]


def test_three_pits_where_the_cheapest_to_buy_is_not_the_cheapest_in_place(app):
    """The figures are those worked by hand in docs/haul-plan.md."""
    app.sample("Three pits").go("Haul plan").shows(Total_cost="$373,484")
    app.says("“North pit” is the cheapest in place, at $8.82/m³")
    app.says("“River pit” is the cheapest to buy, but costs $10.53/m³")
    app.paste("sources", 1, 2, "0").says("Row 2 (North pit): Available, bank is 0")
    app.paste("sources", 1, 2, "50000").shows(Total_cost="$352,812")
    app.paste("sources", 1, 0, "Top pit").says("“Top pit” is the cheapest in place")
    app.cell("sources", 3).type("New pit\n").says("Source “New pit”: Water content in the pit is blank")


def test_reports_download(app):
    app.go("Borrow").click("Report")
    text = "".join(
        page.extract_text() for page in pypdf.PdfReader(app.download("PDF calculation package").path()).pages
    )
    assert "27,684" in text
    assert "Footing stress" not in text
    book = openpyxl.load_workbook(io.BytesIO(app.download("XLSX workbook").path().read_bytes()))
    assert "Borrow, water and trips" in book.sheetnames


def test_snap_lands_on_every_gridline_that_is_drawn(app):
    app.go("Footing stress")
    for size in ("", "0.3", "0.01"):
        app.page.get_by_label("Grid size").fill(size)
        for _ in range(5):
            app.page.locator(".board").get_by_label("Zoom out").click()
            step = float(size or app.page.get_by_label("Grid size").get_attribute("placeholder"))
            ticks = [float(text) / step for text in app.page.locator(".board .tick").all_text_contents()]
            assert len(ticks) > 4
            assert ticks == pytest.approx([round(tick) for tick in ticks])
