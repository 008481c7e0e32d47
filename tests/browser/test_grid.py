"""The grid that every editable table uses."""

from playwright.sync_api import expect

from engine.project import SAMPLES, dump_project, set_value
from engine.project.model.field import FieldTest
from tests.browser.driving import PHONE

TYPED = "8.2\t1745\n10.1\t1822\n12\t1860\n14.2\t1831\n16\t1770\n"
POINTS = [(0.082, 1745), (0.101, 1822), (0.12, 1860), (0.142, 1831), (0.16, 1770)]


def points(app):
    return [(point.water_content, point.dry_density) for point in app.project().materials[0].points]


def test_five_proctor_points_typed_without_a_pause(app):
    app.go("Compaction").click("Start my own job")
    app.page.get_by_label("Water content (%), row 1").click()
    app.type(TYPED, delay=40)
    assert points(app) == POINTS
    expect(app.figure("Maximum dry density")).to_contain_text("1,86")


def test_tab_wraps_and_nothing_is_lost_on_leaving_the_page_at_once(app):
    app.go("Compaction").click("Start my own job").cell("points", 0)
    for key in TYPED.replace("\n", "\t").strip():
        app.page.keyboard.press("Tab" if key == "\t" else key)
    assert points(app.go("Water")) == POINTS


def test_a_bad_cell_is_marked_and_untouched_cells_keep_their_exact_values(app):
    app.go("Compaction").switch("US").cell("points", 5).type("19\tabc\n")
    bad = app.page.get_by_label("Dry density (pcf), row 6")
    expect(bad).to_have_attribute("aria-invalid", "true")
    expect(bad).to_have_value("abc")
    app.cell("points", 5, 1).type("1700 kg/m3\n").click("Delete row 1")
    expect(app.page.locator("[aria-invalid=true]")).to_have_count(0)
    assert points(app) == [(0.11, 1830), (0.13, 1865), (0.15, 1835), (0.17, 1770), (0.19, 1700)]


def test_blocks_are_copied_deleted_and_never_cut_short(app):
    app.go("Compaction").cell("points", 0)
    for key in ("Shift+ArrowDown", "Shift+ArrowRight", "Control+c", "Control+Delete"):
        app.page.keyboard.press(key)
    assert app.settle().page.evaluate("navigator.clipboard.readText()") == "9\t1760\n11\t1830"
    app.paste("points", 3, 0, "1\t2\t3\n4\t5\t6").says("the block is wider than the 2 columns")
    app.paste("points", 3, 0, '19\t1700\r\n"21"\t1640\r\n')
    assert points(app) == [(0.13, 1865), (0.15, 1835), (0.17, 1770), (0.19, 1700), (0.21, 1640)]


def test_a_new_source_is_given_like_the_one_above_and_a_used_zone_is_asked_about(app):
    app.go("Haul plan").cells("sources", 0).nth(5).select_option("Wet (bulk) density or unit weight")
    app.settle().cell("sources", 1).type("Second\t\t\t\t\t\t1900\t12\n")
    assert [(s.given_as, s.bulk_density) for s in app.project().sources] == [
        ("bulk_density", 1600),
        ("bulk_density", 1900),
    ]
    app.cell("zones", 1).type("Core\t500\n")
    app.page.locator(".st-key-table-zones").get_by_label("Delete row 1").click()
    app.says("“Embankment” is used by 5 field tests")
    assert len(app.click("Keep it").project().zones) == 2
    app.page.locator(".st-key-table-zones").get_by_label("Delete row 1").click()
    assert [zone.name for zone in app.click("Delete anyway").project().zones] == ["Core"]
    app.go("Field tests").says("Embankment")
    assert not any("Passed\n3" in figure for figure in app.figures())


def test_a_choice_from_a_list_counts_without_leaving_the_cell(app):
    choice = app.go("Haul plan").cells("sources", 0).nth(5)
    app.cell("sources", 0, 2).page.keyboard.type("9000")
    choice.select_option("Wet (bulk) density or unit weight")
    source = app.settle().project().sources[0]
    assert (source.capacity, source.given_as) == (9000, "bulk_density")
    app.cell("sources", 0, 5).page.keyboard.type("Dry")
    app.page.wait_for_timeout(1500)
    assert app.settle().page.evaluate("[...earthworkGrids.values()].every((grid) => !grid.draft)")
    assert app.project().sources[0].given_as == "dry_density"


def test_an_open_list_stays_open_when_new_columns_arrive(app):
    app.go("Footing stress").click("Start my own job").go("Settlement").paste("layers", 0, 0, "Sand\t20\t1900")
    app.page.get_by_label("Settles by, row 1").select_option("E and ν")
    app.page.get_by_label("Grain, row 1").click()
    app.page.wait_for_timeout(3000)
    app.page.keyboard.press("ArrowDown")
    app.page.keyboard.press("Enter")
    expect(app.page.get_by_label("E (MPa), row 1")).to_be_visible()
    layer = app.settle().project().stress.layers[0]
    assert (layer.stiffness, layer.grain) == ("elastic", "coarse")


def test_a_choice_made_away_from_the_cursor_survives_new_columns(app):
    app.go("Footing stress").click("Start my own job").go("Settlement").paste("layers", 0, 0, "Sand\t20")
    app.cell("layers", 0, 2).page.keyboard.type("1900")
    app.page.get_by_label("Settles by, row 1").select_option("E and ν")
    app.page.get_by_label("Grain, row 1").select_option("Coarse")
    app.page.wait_for_timeout(2000)
    layer = app.settle().project().stress.layers[0]
    assert (layer.density, layer.stiffness, layer.grain, layer.modulus) == (1900, "elastic", "coarse", None)


def test_a_warning_does_not_move_the_tables(app):
    table = app.go("Haul plan").page.locator(".st-key-table-sources [role=grid]")
    top = table.bounding_box()["y"]
    for capacity, said in (("1000", "short"), ("-1", "No result until")):
        app.cell("sources", 0, 2).type(f"{capacity}\n").says(said)
        assert table.bounding_box()["y"] == top


def test_a_long_log_is_drawn_a_window_at_a_time(app):
    tests = [FieldTest(name=f"T{i + 1}", wet_density=2040, water_content=0.127) for i in range(3000)]
    project = set_value(SAMPLES["Road embankment"](), "fieldwork.tests", tests)
    file = {"name": "long.json", "mimeType": "application/json", "buffer": dump_project(project)}
    app.unfold("Open a project file").page.locator("input[type=file]").set_input_files(file)
    expect(app.figure("Tests")).to_have_text("3,000")
    app.go("Field tests").cell("fieldwork-tests", 0).page.keyboard.press("Control+End")
    app.type("\nLast\t1800\t12.7\n").shows(Tests="3,001", Open_failures="1")
    expect(app.page.get_by_label("Test, row 3000")).to_have_value("T3000")
    assert app.page.locator(".typed-grid [role=row]").count() < 30


def test_cells_are_tapped_on_a_phone(visitor, server):
    app = visitor(PHONE, has_touch=True, is_mobile=True).open(f"{server.url}/compaction")
    for label, text in (("Water content (%), row 6", "19"), ("Dry density (kg/m³), row 6", "1700")):
        app.page.get_by_label(label).tap()
        app.page.keyboard.insert_text(text)
    app.page.get_by_label("Delete row 1").tap()
    assert points(app.settle()) == [(0.11, 1830), (0.13, 1865), (0.15, 1835), (0.17, 1770), (0.19, 1700)]
    assert app.page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= PHONE["width"]


def test_a_cell_that_is_still_being_typed_survives_a_tap_on_the_menu_and_a_reload(visitor, server):
    app = visitor(has_touch=True).open(f"{server.url}/compaction").click("Start my own job")
    app.cell("points", 0).type("8.2\t1745")
    app.page.get_by_test_id("stTopNavLink").filter(has_text="Borrow").locator("visible=true").first.tap()
    assert points(app.settle()) == POINTS[:1]
    app.go("Compaction").cell("points", 1).type("10.1\t1822").reload()
    expect(app.page.get_by_label("Dry density (kg/m³), row 2")).to_have_value("1822")
    assert points(app) == POINTS[:2]
