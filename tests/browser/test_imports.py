"""What an import shows, what it asks, and what stays with the result."""

from pathlib import Path

from playwright.sync_api import expect

FAULTS = Path(__file__).parents[1] / "faults"


def fault(name):
    return name.partition("/")[2], (FAULTS / name).read_bytes()


def test_a_percentage_is_not_taken_for_the_maximum(app):
    app.go("Field tests").unfold("Upload or paste a log").upload("log", *fault("lab/percent_as_maximum.csv"))
    used = app.page.locator("table").filter(has_text="Columns used")
    expect(used.locator("tr").filter(has_text="% Max Dry Density")).to_contain_text("A check only")
    expect(used.locator("tr").filter(has_text="Maximum dry density")).to_contain_text("pcf")
    app.click("Replace the log").shows(Passed="0", Open_failures="2")
    results = app.page.locator("table").filter(has_text="What to do").locator("tr")
    expect(results.nth(1)).to_contain_text("Fail93.8")
    expect(results.nth(2)).to_contain_text("Fail92.8")


def test_a_mapping_is_made_once_and_a_doubt_stays_until_it_is_cleared(app):
    sheet = "Test,Kuiva,Verrokki,Kivet\n1,{},1930,12\n2,1891,1930,14\n"
    app.go("Field tests").unfold("Upload or paste a log").upload("log", "monday.csv", sheet.format(1810))
    app.says("No column for dry density")
    app.choose("“Kuiva” is", "Dry density").choose("“Verrokki” is", "Maximum dry density").click("Replace the log")
    app.shows(Tests="2")
    app.upload("log", "tuesday.csv", sheet.format(1900)).says("The mapping remembered for these headers")
    app.click("Add to the log").reload().shows(Tests="4")
    app.says("tuesday.csv: “Kivet” is not used")
    app.click("Clear the file's warnings")
    expect(app.page.get_by_text("“Kivet” is not used")).to_have_count(0)


def test_a_click_switches_a_region_of_a_drawing(app):
    app.go("Footing").unfold("Import and export").upload("footprints", *fault("survey/column_in_pad.dxf"))
    app.says("covering 4 m²")
    app.says("Taken as a column")
    mark = app.page.locator("[class*=st-key-picture-regions] .points path").nth(1)
    mark.scroll_into_view_if_needed()
    at = mark.bounding_box()
    app.page.mouse.move(at["x"] + at["width"] / 2, at["y"] + at["height"] / 2, steps=3)
    app.page.wait_for_timeout(300)
    app.page.mouse.down()
    app.page.mouse.up()
    app.says("covering 3.75 m²")


def test_a_format_that_is_not_read_is_named(app):
    app.go("Footing").unfold("Import and export").upload("footprints", "site.dwg", b"AC1032" + bytes(200))
    app.says("DWG")
