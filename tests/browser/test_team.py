"""Team links, on two copies of the app with one PostgreSQL; and comparing without a store."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from engine.project import SAMPLES, dump_project, set_value
from tests.browser.driving import Server
from tests.surfaces import landxml


@pytest.fixture
def copies(browser, postgres):
    env = {"EARTHWORK_STORE": postgres.new_database()}
    with Server(env=env) as one, Server(env=env) as two:
        yield one, two


def text(app, key):
    return app.page.locator(f".st-key-{key} code").inner_text()


def save(app, name, note):
    app.click("Save to the team").page.get_by_label("Your name").fill(name)
    app.page.get_by_label("What changed").fill(note)
    return app.click("Save a revision")


def test_two_people_on_two_copies_edit_a_surveyed_project_and_a_third_views_it(copies, visitor, postgres):
    one, two = copies
    planner = visitor().open(one.url).go("Quantities").click("Start my own job")
    planner.upload("existing", "ground.xml", landxml(lambda x, y: 10 + 0.02 * x)).click("Use as the existing ground")
    planner.unfold("Design surface").upload("design", "design.xml", landxml(lambda x, y: 11.5, cells=3))
    planner.click("Use as the design surface").click("Share").click("Share with the team: save it on this server")
    view, edit = text(planner, "view-link"), text(planner, "edit-link")
    assert view.startswith(f"{one.url}/quantities?k=v") and len(edit) < len(one.url) + 50
    planner.page.keyboard.press("Escape")

    engineer = visitor().open(edit.replace(one.url, two.url))
    engineer.shows(Cut="625 m³", Fill="5,625 m³")
    engineer.go("Borrow").enter("Fill volume", "2000").enter("Swell", "30").reload()
    engineer.open(edit.replace(one.url, two.url)).click("Open that copy").says(
        "with changes that are not saved to the team"
    )
    expect(engineer.page.get_by_text("holds another copy")).to_have_count(0)
    engineer.settle().go("Borrow")
    planner.settle().go("Borrow").enter("Swell", "40").go("Overview").enter("Project name", "Depot")
    save(planner, "Planner", "Named it").says("Team project, revision 2.")
    engineer.says("revision 2 by Planner: Named it")
    save(engineer, "Engineer", "Volume").says("Mine: 30 %")
    engineer.picture("clash")
    engineer.page.get_by_text("Theirs: 40 %").click()
    engineer.settle().click("Use these and save").says("Team project, revision 3.")
    expect(engineer.box("Swell")).to_have_value("40")

    viewer = visitor().open(view)
    viewer.shows(Cut="625 m³")
    viewer.says("Depot")
    assert viewer.page.evaluate("window.earthworkLayers['site-canvas-works'].image.length") > 500
    expect(viewer.go("Borrow").box("Fill volume")).to_have_value("2000")
    expect(viewer.page.get_by_role("button", name="Save to the team")).to_have_count(0)
    report = PdfReader(io.BytesIO(engineer.click("Report").download("PDF calculation package").path().read_bytes()))
    printed = "".join(page.extract_text() for page in report.pages)
    assert f"{view.partition('?')[2]}&r=3" in printed and edit.partition("?k=")[2] not in printed
    assert visitor().open(f"{view}&r=1").page.locator(".project strong").inner_text() == "Untitled project"

    planner.says("revision 3 by Engineer")
    planner.click("Bring it in").go("Compare").says("2,000 m³")
    planner.choose("Link to one revision, or restore it", "revision 2 by Planner: Named it")
    planner.click("Restore revision 2").says("Team project, revision 4.")

    postgres.stop()
    try:
        save(planner.go("Borrow").enter("Swell", "35"), "Planner", "").says("cannot be reached")
        viewer.open(view).says("not the project in that link")
        expect(planner.reload().box("Swell")).to_have_value("35")
    finally:
        postgres.start()
    save(planner, "Planner", "Again").says("Team project, revision 5.")
    for copy in copies:
        copy.log.seek(0)
        assert edit.partition("?k=")[2] not in copy.log.read()


def test_options_files_links_and_kept_projects_compare_without_a_store(app):
    link = app.go("Borrow").enter("Fill volume", "1000").link()
    expect(app.click("Share").page.get_by_text("with the team")).to_have_count(0)
    app.page.keyboard.press("Escape")
    app.settle().go("Compare").page.get_by_label("Hold this project as an option").fill("Small")
    app.click("Hold it").go("Borrow").enter("Fill volume", "1600").go("Compare").says("+664 m³ (+60.0 %)")
    app.picture("compare")
    app.choose("First side", "A link").enter("First link", link).says("+664 m³")
    larger = dump_project(set_value(SAMPLES["Road embankment"](), "zones.0.volume", 3200))
    app.choose("First side", "A project file").upload("First", "larger.json", larger).says("−1,772 m³ (−50.0 %)")
    app.choose("First side", "Kept in this browser").page.get_by_role("button", name="Compare Sample").click()
    app.settle().shows(Inputs_that_differ="0")
