"""From the opening screen to a job of one's own."""

import pypdf
from playwright.sync_api import expect

from tests.browser.driving import App


def text_of(download):
    return " ".join(" ".join(page.extract_text().split()) for page in pypdf.PdfReader(download.path()).pages)


def test_the_factors_only_job_in_eight_actions_with_no_sample_figure_in_its_report(app):
    app.go("Borrow").click("Start my own job").switch("US").enter("Fill volume", "12,000 CY")
    app.choose("Pit given as", "Shrinkage").enter("Shrinkage", "15 %").enter("Swell", "25").enter("Body", "14 CY")
    app.shows(Bank_volume="14,118 yd³", Loose_volume="17,647 yd³", Truck_trips="1,261")
    expect(app.page.locator(".origins")).to_have_count(0)
    report = text_of(app.go("Overview").click("Report").download("PDF calculation package"))
    assert all(figure in report for figure in ("14,118", "17,647", "1,261"))
    assert not any(word in report for word in ("ample", "Sandy clay", "Embankment", "Typical", "Warning", "$", "psf"))


def test_water_from_four_numbers_on_its_own_page(app):
    app.go("Water").click("Start my own job").says("Next:")
    expect(app.page.get_by_test_id("stAlert")).to_have_count(1)
    app.enter("Fill volume", "1000").enter("Or its dry density", "1800")
    app.enter("Water content in the fill", "12").enter("Water content in the pit", "7")
    app.shows(Water_to_add="90.0 m³")  # 1800 t × 5 %
    app.says("Typical values, not entered: water-truck tank 15 m³.")


def test_a_field_test_is_deleted_and_restored_from_another_page(app):
    before = app.go("Field tests").project()
    app.click("Delete row 5").shows(Tests="4", Open_failures="0")
    app.go("Water").click("Undo")
    expect(app.page.get_by_text("Undid deleting field test “5”.")).to_be_visible()
    app.go("Field tests").shows(Tests="5", Open_failures="1")
    assert app.project() == before
    app.page.keyboard.press("Control+y")
    app.settle().shows(Tests="4")
    app.cell("fieldwork-tests", 0, 1).page.keyboard.type("1500\n")
    app.page.keyboard.press("Control+z")
    app.settle().shows(Tests="4", Open_failures="0")
    assert "Accepted by" in text_of(app.switch("Daily report").download("Daily report to sign"))


def test_a_zone_follows_its_measurement_until_a_volume_is_typed(app):
    app.go("Quantities").paste("quantities-sections-stations", 4, 2, "78").shows(Fill="26,000 m³")  # 10 m² × 100 m more
    app.go("Borrow").says("The volume of “Embankment” follows Quantities")
    expect(app.box("Fill volume")).to_have_attribute("placeholder", "26,000, from Quantities")
    app.shows(Bank_volume="28,791 m³")  # 26,000 × 0.95 × 1865 / 1600
    app.enter("Fill volume", "1600").shows(Bank_volume="1,772 m³")
    app.says("From the sample: compaction points")
    app.enter("Fill volume", "").shows(Bank_volume="28,791 m³")


def test_two_tabs_say_that_they_have_parted(app, server):
    app.go("Borrow").enter("Fill volume", "100")
    other = App(app.page.context.new_page()).open(f"{server.url}/borrow")
    app.enter("Fill volume", "200")
    other.says("changed in another tab")
    expect(other.click("Show the other tab's version").box("Fill volume")).to_have_value("200")
    other.enter("Fill volume", "300")
    app.enter("Fill volume", "400")
    for tab in (app, other):
        tab.says("edited in two tabs, and they have parted")
