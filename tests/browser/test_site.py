"""The site, drawn with the mouse."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from engine.files import read_surfaces
from engine.project import encode_link, new_project, set_value
from tests.surfaces import landxml


def number(app, label):
    return float(re.sub(r"[^\d.]", "", app.figure(label).inner_text().split()[0]))


def made_up_hills():
    y, x = np.mgrid[545:0:-10, 5:760:10]
    levels = (
        1681
        + 9 * np.exp(-((x - 380) ** 2 + (y - 420) ** 2) / 15e3)
        + 2.5 * np.sin(x / 45) * np.cos(y / 70)
        - (x - 440) / 28
    )
    return "ncols 76\nnrows 55\nxllcorner 0\nyllcorner 0\ncellsize 10\n" + " ".join(f"{z:.2f}" for z in levels.ravel())


@pytest.mark.parametrize("real", [True, False])
def test_from_terrain_to_truck_trips_that_follow_the_pad(app, request, real):
    terrain = (
        (request.getfixturevalue("shared") / "data/terrain/hugo_site.asc").read_bytes() if real else made_up_hills()
    )
    app.go("Borrow").click("Start my own job").enter("Or its dry density", "1800")
    app.enter("Water content in the fill", "12").enter("Dry density", "1600", 1).enter("Water content in the pit", "10")
    app.go("Quantities").upload("existing", "site.asc", terrain)
    app.choose("The file's unit", "m").click("Use as the existing ground")
    app.tool("Pad").drag_plan((400, 240), (480, 300)).enter("Level", "1685")
    pad_cut = number(app, "Cut")
    app.tool("Pit").drag_plan((340, 400), (400, 440)).click("Send the site to the plan")
    app.says("“Pit 1” is sized for")
    assert pad_cut < number(app, "Cut")
    trips = []
    for level in ("1685", "1685.5"):
        app.choose("Element", "Pad 1").enter("Level", level)
        # All the cut makes all the fill, and goes in 12 m³ loads after swelling by a quarter, on two routes.
        bank = number(app, "Fill") * 1800 / 1600
        assert number(app, "Cut") == pytest.approx(bank, abs=2)
        trips.append(number(app, "Truck trips"))
        assert trips[-1] == pytest.approx(bank * 1.25 / 12 + 1, abs=1.2)
    assert trips[1] > trips[0] + 100
    if not real:
        app.picture("site")
    app.go("Haul plan").shows(Truck_trips=f"{trips[1]:,.0f}")
    expect(app.page.get_by_label("To Site fill (km), row 1")).to_have_attribute(
        "placeholder", re.compile("from the map")
    )


def test_two_surfaces_survive_a_reload_and_a_link_and_can_be_exported(app, visitor):
    app.go("Quantities").click("Start my own job")
    app.upload("existing", "ground.xml", landxml(lambda x, y: 10 + 0.02 * x)).click("Use as the existing ground")
    app.unfold("Design surface").upload("design", "design.xml", landxml(lambda x, y: 11.5, cells=3))
    app.click("Use as the design surface")
    app.shows(Cut="625 m³", Fill="5,625 m³")  # wedges 25 m and 75 m long, 0.5 m and 1.5 m high, 100 m wide
    app.reload().shows(Cut="625 m³")
    other = visitor().open(app.link())
    other.shows(Fill="5,625 m³")
    other.says("load “ground.xml” and “design.xml” again")
    app.switch("Haul").shows(Moved_on_the_site="625 m³")
    expect(app.page.locator(".board .move").first).to_be_attached()
    (design,) = read_surfaces(app.switch("Export").download("Export LandXML").path().read_bytes())
    assert design.area == pytest.approx(10_000)


def test_a_pad_of_an_earlier_project_opens_on_the_site(visitor, server):
    corners = [{"x": x, "y": y} for x, y in ((0, 0), (40, 0), (40, 30), (0, 30))]
    pad = {"vertices": corners, "ground_level": 100, "level": 103, "side_slope": 2}
    project = set_value(set_value(new_project(), "quantities.pad", pad), "quantities.method", "pad")
    app = visitor().open(f"{server.url}/quantities?p={encode_link(project)}")
    app.shows(Fill="5,004 m³")
    app.page.get_by_label("Grid size").fill("1")
    app.tool("Zoom out").tool("Zoom out").tool("Road").tap_plan((-20, 0), (-20, 30), (-20, 30)).says("Width is blank")
    app.enter("Width", "2").enter("Cut slope", "0").unfold("Line and levels")
    app.paste("corners", 0, 2, "99\n99").shows(Cut="60 m³")


def test_ground_traced_over_a_scaled_picture(app):
    picture = io.BytesIO()
    Image.new("RGB", (500, 350), "white").save(picture, "PDF")
    app.go("Quantities").click("Start my own job").switch("Traced")
    app.unfold("Underlay").upload("underlay", "plan.pdf", picture.getvalue()).click("Use as the underlay")
    app.tool("Scale").tap_plan((0, 0), (100, 0))
    app.page.keyboard.type("50\n")
    assert app.settle().project().quantities.surfaces.underlay.width == pytest.approx(50, rel=0.01)
    for x, level in ((2, "100"), (42, "104")):
        app.tool("Contour").page.get_by_role("textbox", name="Level (m)", exact=True).fill(level)
        app.tap_plan((x, 1), (x, 33), (x, 33))
    app.page.get_by_label("Grid size").fill("2")
    app.tool("Pad").drag_plan((12, 12), (32, 22)).enter("Cut slope", "0").enter("Level", "101")
    assert number(app, "Cut") == pytest.approx(20 * 10 * 1, rel=0.03)
    expect(app.reload().page.locator(".board image.underlay")).to_be_attached()
