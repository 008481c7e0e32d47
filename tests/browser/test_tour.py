"""docs/tour.md, from a blank project. With EARTHWORK_SCREENSHOTS=1, the SI run also renews the manual's pictures."""

import re

import pypdf
import pytest
from playwright.sync_api import expect

from tests.browser.driving import PHONE, ROOT, SCREENSHOTS, App

ANDROID = {
    "is_mobile": True,
    "has_touch": True,
    "user_agent": "Mozilla/5.0 (Linux; Android 14) Chrome/140.0 Mobile Safari/537.36",
}
LAB_SHEET = re.search(r"```csv\n(.*?)```", (ROOT / "docs" / "tour.md").read_text(encoding="utf-8"), re.S)[1]


class Keyboard(App):
    """Reaches every control with Tab, and works it with keys."""

    def reach(self, target):
        expect(target).to_be_attached()
        for _ in range(120):
            if target.evaluate("element => element.matches(':focus-within')"):
                return
            behind = target.evaluate(
                "element => (element.getRootNode().host ?? element).compareDocumentPosition(document.activeElement) & 4"
            )
            if self.page.evaluate("!!document.activeElement.closest('[role=grid]')"):
                self.page.keyboard.press("Escape")
            self.page.keyboard.press("Shift+Tab" if behind else "Tab")
        raise AssertionError(f"the keyboard cannot reach {target}")

    def press(self, target, key="Enter"):
        self.reach(target)
        self.page.keyboard.press(key)
        return self.settle()

    def go(self, title):
        self.press(self.page.get_by_test_id("stTopNavLink").filter(has_text=title).locator("visible=true").first)
        expect(self.page).to_have_title(re.compile(title))
        return self.settle()

    def enter(self, label, text, nth=0):
        self.reach(self.box(label, nth))
        self.page.keyboard.press("Control+a")
        self.page.keyboard.insert_text(text)
        return self.press(self.box(label, nth), "Control+Enter" if "\n" in text else "Enter")

    def click(self, name, role="button"):
        return self.press(self.named(name, role))

    def unfold(self, label):
        return self.press(self.page.locator("summary").filter(has_text=label).first)

    def switch(self, name):
        group = self.page.get_by_test_id("stButtonGroup").filter(has_text=name)
        self.reach(group)
        for _ in range(6):
            if self.page.evaluate("document.activeElement.innerText") != name:
                self.page.keyboard.press("ArrowRight")
        self.page.keyboard.press("Space")
        return self.settle()

    def cell(self, table, row, column=0):
        self.reach(self.page.locator(f".st-key-table-{table} [role=grid]"))
        for key in ["Control+Home"] + ["ArrowDown"] * row + ["ArrowRight"] * column:
            self.page.keyboard.press(key)


class Phone(App):
    def go(self, title):
        self.page.get_by_test_id("stExpandSidebarButton").click()
        self.page.get_by_test_id("stSidebarNavLink").filter(has_text=title).click()
        expect(self.page).to_have_title(re.compile(title))
        return self.settle()


@pytest.mark.parametrize(("system", "driver"), [("SI", App if SCREENSHOTS else Keyboard), ("US", Phone)])
def test_the_tour(visitor, server, system, driver):
    app = driver((visitor(PHONE, **ANDROID) if driver is Phone else visitor()).page).open(server.url)

    def picture(name):
        if system == "SI":
            app.picture(name)

    app.click("Start my own job").enter("Project name", "Mill Lane")
    if system == "US":
        app.switch("US")
    app.go("Compaction").unfold("Upload or paste").enter("Or paste", LAB_SHEET)
    app.click("Use these points for this material").unfold("Upload or paste").enter("Specific gravity", "2.66")
    app.enter("Dry of optimum", "2").enter("Wet of optimum", "2")
    picture("compaction")
    app.go("Quantities").switch("Embankment or trench").enter("Crest", "10 m").enter("Height", "3 m")
    app.enter("Side slope", "2").enter("Length", "500 m").click("Send the fill")
    picture("quantities")
    app.go("Borrow").enter("Dry density", "1600 kg/m3").enter("Water content in the pit", "10")
    # 24,000 × 0.95 × 1831.7 / 1600 = 26,101.6 m³ bank, which swells to 2718.9 loads of 12 m³, or 2667.2 of 16 yd³.
    trips, loads = ("2,668", "143") if system == "US" else ("2,719", "145")
    app.shows(Bank_volume=re.compile("34,1[34]. yd³" if system == "US" else "26,10. m³"), Truck_trips=trips)
    picture("borrow")
    app.go("Water")
    expect(app.figure("Water-truck loads")).to_have_text(loads)  # 41,763 t × 5.18 % in 15 m³ or 4,000 gal
    app.go("Haul plan").says("The haul distance to “Fill” is missing")
    app.paste("distances", 0, 1, "3 km").shows(Truck_trips=trips)
    picture("plan")
    app.go("Field tests").unfold("Upload or paste")
    app.enter("Or paste", "Test,Wet density (kg/m3),Water content (%)\n1,2040,15.0\n2,1905,11.5\n")
    app.click("Add to the log").unfold("Upload or paste").shows(Passed="1", Open_failures="1")
    app.says("of water (3.7 points), mix and roll again")
    picture("field")
    app.go("Footing stress").click("Add a footprint").click("Add a check point")
    app.enter("Width", "4 m").enter("Length", "3 m").enter("Pressure", "150 kPa").enter("Depth", "2 m")
    app.shows(Stress_increase="1,939 psf" if system == "US" else "92.84 kPa")
    picture("footing")
    app.go("Overview")
    picture("overview")
    with app.page.expect_download(timeout=90_000) as report:
        app.click("Report").click("PDF calculation package")
    assert "Mill Lane" in pypdf.PdfReader(report.value.path()).pages[0].extract_text()
