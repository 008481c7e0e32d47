"""Links, autosaves and project files."""

import base64
import json
import zlib
from pathlib import Path

from playwright.sync_api import expect

from engine.project import SAMPLES, encode_link, set_value
from tests.browser.driving import App, Server

FROZEN = Path(__file__).parents[1] / "project" / "frozen"
TITLES = ("Overview", "Quantities", "Compaction", "Borrow", "Water", "Haul plan", "Field tests", "Footing stress")


def test_a_link_shows_the_same_numbers_on_a_restarted_server(visitor):
    with Server() as server:
        sender = visitor().open(server.url)
        before = sender.figures()
        sender.enter("Project name", "Côte Road")
        sender.go("Quantities").enter("Free haul", "90")
        sender.go("Compaction").enter("Relative compaction", "97")
        sender.go("Water").enter("Loss allowance", "10")
        sender.go("Haul plan").switch("Fleet and days").enter("Job efficiency", "70")
        sender.go("Field tests").choose("Round results", "To a whole percent")
        sender.go("Footing stress").enter("Depth", "3.5")
        sender.go("Borrow").enter("Fill volume", "31000")
        link = sender.link()
        seen = {title: sender.go(title).figures() for title in TITLES}
        assert seen["Overview"] != before
        assert len(link) < 2000
        sender.page.close()

        server.kill()
        server.start()
        receiver = visitor().open(link)
        expect(receiver.page.get_by_role("heading", level=1)).to_have_text("Borrow pit and trucks")
        assert {title: receiver.go(title).figures() for title in TITLES} == seen


def test_switching_pages_and_units_and_reloading_lose_nothing(app):
    app.go("Borrow").enter("Fill volume", "12345.678").enter("Swell", "lots")
    app.go("Water")
    expect(app.box("Fill volume")).to_have_value("12345.678")
    app.switch("US").switch("SI").go("Borrow").reload()
    expect(app.box("Swell")).to_have_value("lots")
    app.enter("Swell", "25")
    app.shows(Bank_volume="13,671 m³")  # 12,345.678 × 0.95 × 1865 / 1600
    app.box("Payload").fill("7000")  # typed, and never confirmed
    app.reload()
    expect(app.box("Payload")).to_have_value("7000")


def test_an_edit_is_kept_when_the_next_click_leaves_the_page(app):
    app.go("Borrow").box("Fill volume").fill("1600")
    app.go("Water")
    expect(app.box("Fill volume")).to_have_value("1600")


def test_a_link_does_not_overwrite_own_work_and_visitors_stay_apart(app, visitor, server):
    app.enter("Project name", "Mine")
    expect(visitor().open(server.url).box("Project name")).to_have_value("Sample: road embankment")
    app.open(f"{server.url}/?p={encode_link(SAMPLES['Three pits']())}")
    app.says("Your own, “Mine”, is still kept")
    app.enter("Project name", "Theirs, edited").reload()
    expect(app.box("Project name")).to_have_value("Theirs, edited")
    expect(App(app.page.context.new_page()).open(server.url).box("Project name")).to_have_value("Mine")
    app.click("Back to my work")
    expect(app.box("Project name")).to_have_value("Mine")
    app.click("New").click("Open Theirs, edited")
    expect(app.box("Project name")).to_have_value("Theirs, edited")


def test_two_tabs_on_one_project_keep_both_versions(app, server):
    app.enter("Project name", "Start")
    other = App(app.page.context.new_page()).open(server.url)
    other.enter("Project name", "Second tab")
    app.enter("Project name", "First tab")
    expect(app.page.locator(".kept .row span")).to_have_text(["First tab", "Second tab"])


def test_a_bad_link_says_why_and_leaves_a_usable_app(visitor, server):
    good = encode_link(SAMPLES["Three pits"]())
    bomb = "1." + base64.urlsafe_b64encode(zlib.compress(b" " * 9_000_000)).decode()
    app = visitor()
    for link, reason in (
        (good[:300], "is cut off"),
        (good[:50] + "AAAA" + good[54:], "is damaged"),
        ("7" + good[1:], "newer"),
        (bomb, "more than 2 MB"),
    ):
        app.open(f"{server.url}/borrow?p={link}").says(reason)
    app.enter("Fill volume", "1600").shows(Bank_volume="1,772 m³")


def test_a_project_too_large_for_a_link_offers_its_file(app, visitor, server):
    rows = "".join(
        f"T{i * 7919 % 100003},{1900 + i * 37 % 199}.{i % 97},{10 + i % 7}.{i * 13 % 89}\n" for i in range(6000)
    )
    app.go("Field tests").unfold("Upload or paste").upload(
        "log", "log.csv", "Test,Wet density (kg/m3),Water content (%)\n" + rows
    )
    app.click("Replace the log").reload().shows(Tests="6,000")
    app.click("Share")
    expect(app.page.get_by_text("too large for a link")).to_be_visible()
    saved = app.download("Save project file").path().read_bytes()
    other = visitor().open(server.url).unfold("Open a project file")
    other.page.locator("input[type=file]").set_input_files(
        {"name": "job.json", "mimeType": "application/json", "buffer": saved}
    )
    other.shows(Tests="6,000")


def test_the_frozen_version_1_autosave_opens(visitor, server):
    app = visitor().open(server.url)
    for key, value in json.loads((FROZEN / "v1-autosave.json").read_text(encoding="utf-8")).items():
        app.page.evaluate("([key, value]) => localStorage.setItem(key, JSON.stringify(value))", [key, value])
    app.page.evaluate(
        """text => new Promise(done => {
            const opening = indexedDB.open("earthwork", 1);
            opening.onupgradeneeded = () => opening.result.createObjectStore("bulk").put(text, "frozen");
            opening.onsuccess = done;
        })""",
        (FROZEN / "v1-autosave-bulk.txt").read_text(encoding="utf-8"),
    )
    app.reload()
    expect(app.box("Project name")).to_have_value("Frozen, version 1")
    expect(app.figure("Cut")).to_be_visible()


NAMES = ["=1+1", "![x](/y.png)", '<a href="/">a</a>', "#panic()", '<img src="/z.png"> :smile: $x$ www.example.com']


def test_names_stay_text_and_cause_no_request(visitor, server):
    def tour(names):
        project = SAMPLES["Three pits"]()
        project = set_value(project, "fieldwork", SAMPLES["Road embankment"]().fieldwork)
        paths = (
            "name",
            "materials.0.name",
            "sources.0.name",
            "sources.1.name",
            "sources.2.name",
            "zones.0.name",
            "specifications.0.name",
            "stress.footprints.0.name",
            "stress.points.0.name",
            "fieldwork.tests.0.name",
            "fieldwork.tests.4.lot",
        )
        for index, path in enumerate(paths):
            project = set_value(project, path, f"{index} {' '.join(names)}")
        project = set_value(set_value(project, "sources.1.capacity", 100), "currency", names[1])
        app, asked = visitor(), set()
        app.page.on("request", lambda request: asked.add(request.url.partition("?")[0]))
        app.open(f"{server.url}/?p={encode_link(project)}")
        for title in TITLES[2:]:
            app.go(title).unfold("Show working")
            assert " ".join(names) in app.page.get_by_test_id("stMain").inner_text().replace("\u2060", "") + "".join(
                app.page.locator(".board text").all_text_contents()
                + [box.input_value() for box in app.page.locator("input").all()]
            ), title
            assert (
                app.page.get_by_test_id("stMain")
                .locator("img, a:not([data-testid='stPageLink-NavLink'], .modebar-btn)")
                .count()
                == 0
            ), title
        expect(app.page.locator(".board text.name").first).to_have_text(f"7 {' '.join(names)}")
        app.go("Haul plan")
        expect(
            app.page.locator(
                ".js-plotly-plot text", has_text="=1+1 ![x](/y.png) <a href" if names is NAMES else "plain"
            ).first
        ).to_be_attached()
        return {url for url in asked if not url.startswith("blob:")}

    ordinary = tour(["plain"] * 5)
    assert tour(NAMES) <= ordinary
    assert all(url.startswith(server.url) for url in ordinary)
