"""From a pasted column schedule to footings that pass."""

from playwright.sync_api import expect

from engine.project import encode_link
from tests.project.evaluate.footings import CLAY, PAD, SAND, dig, job

LOADS = 300, 500, 300, 500, 1000, 500, 300, 500, 300
SCHEDULE = "Column\tx (m)\ty (m)\tB (m)\tL (m)\tDepth (m)\tLoad (kN)\n" + "\n".join(
    f"C{n + 1}\t{n % 3 * 6}\t{n // 3 * 6}\t2\t2\t1\t{load}" for n, load in enumerate(LOADS)
)


def test_one_of_nine_footings_fails_until_they_are_sized(app):
    app.go("Footing stress").click("Start my own job").unfold("Paste or upload a column schedule")
    app.page.get_by_label("Or paste, with the header row").fill(SCHEDULE)
    app.page.keyboard.press("Control+Enter")
    app.settle().click("Replace the footings").go("Settlement")
    app.paste("layers", 0, 0, "Sand\t20\t1900\tE and ν").paste("layers", 0, 4, "40\t0.3")
    app.choose("Bearing by", "An allowable pressure").enter("Allowable pressure", "200")
    app.shows(Verdict="Fail", Bearing_utilisation="125.0 %")  # 1,000 kN on 4 m²
    app.says("1 of 9 failing")
    app.says("C5, bearing pressure on Sand, 125 %")
    app.page.evaluate("document.querySelector('.stMain').scrollTo(0, 0)")
    verdicts, soil = (app.page.locator(f".st-key-{key}").bounding_box() for key in ("verdicts", "table-layers"))
    assert verdicts["y"] + verdicts["height"] <= min(soil["y"], 768)
    app.picture("settlement")
    app.click("Size the footings").says("2.30 m × 2.30 m")  # √(1000/200) = 2.24
    app.click("Accept these sizes").says("9 of 9")
    app.shows(Verdict="Pass")
    app.click("Undo").shows(Verdict="Fail")

    app.go("Footing stress").unfold("All footprints").enter("New width", "2.5").enter("New length", "2.5")
    app.click("Change them").go("Settlement").shows(Verdict="Pass", Bearing_utilisation="80.0 %")
    for view in ("One footing", "Map", "Section", "Points"):
        expect(app.switch(view).page.get_by_test_id("stException")).to_have_count(0)


def test_a_clay_that_is_marked_coarse_has_a_column_for_the_cu_that_it_needs(visitor, server):
    project = job([PAD], [SAND | {"name": "Soft CLAY, some sand"}])
    app = visitor().open(f"{server.url}/settlement?p={encode_link(project)}")
    app.shows(Verdict="Incomplete")
    expect(app.page.locator(".st-key-table-layers")).to_contain_text("cu (kPa)")


def test_a_number_that_the_tables_edge_cuts_does_not_look_whole(visitor, server):
    by_mv = CLAY | {"stiffness": "mv", "volume_compressibility": 1e-7}
    by_log = CLAY | {"stiffness": "cc", "compression_index": 0.2, "void_ratio": 1, "creep_index": 0}
    made = {"name": "Made ground, brick and ash", "thickness": 0.5, "density": 1800}
    project = job([PAD], [made, SAND, by_mv, by_log], {"water_table": 2})
    app = visitor().open(f"{server.url}/settlement?p={encode_link(project)}")
    table = app.page.locator(".st-key-table-layers .scroller")
    expect(table).to_have_class("scroller more-right")
    table.evaluate("scroller => scroller.scrollTo(scroller.scrollWidth, 0)")
    expect(table).to_have_class("scroller more-left")


def test_a_check_is_accepted_with_a_reason_and_a_mistake_stays_at_its_row(visitor, server):
    pads = [PAD, PAD | {"name": "Q", "x": -12}, PAD | {"name": "R", "x": -24}]
    project = job([*pads, dig(20, 20, 4, x=12)], [SAND])
    app = visitor().open(f"{server.url}/settlement?p={encode_link(project)}")
    app.shows(Verdict="Incomplete")
    app.unfold("Checks that were not made").box("Reason").fill("Temporary works by others")
    app.click("Accept unchecked").reload().shows(Verdict="Qualified pass")
    app.says("accepted unchecked: Temporary works by others")

    app.unfold("The footings: sizes and loads").paste("footprints", 1, 1, "12")
    app.shows(Verdict="Error")
    app.says("Footprint “Q”: It is in mid-air")
    app.says("1 of 3 with an accepted check")
    app.click("Size the footings").says("No size is proposed for “Q”")
    app.click("Accept these sizes").says("1 of 3 with an accepted check")


def test_each_warning_of_a_file_is_cleared_by_its_own_button(visitor, server):
    doubts = [f"loads.csv: Doubt number {n}." for n in (1, 2, 3)]
    app = visitor().open(f"{server.url}/footing?p={encode_link(job([PAD], [SAND], {'doubts': doubts}))}")
    buttons = app.page.get_by_role("button", name="Clear", exact=True)
    for page, left in (("Footing stress", 2), ("Settlement", 1)):
        app.go(page)
        buttons.first.click()
        expect(buttons).to_have_count(left)
    app.says("Doubt number 3.")
    app.shows(Verdict="Incomplete")
    buttons.click()
    app.shows(Verdict="Pass")
