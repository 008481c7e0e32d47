"""Starts the app on loopback, and drives it as a user would."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from engine.project import decode_link

ROOT = Path(__file__).resolve().parents[2]
CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
QUIET = [
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
SCREENSHOTS = os.environ.get("EARTHWORK_SCREENSHOTS")
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
expect.set_options(timeout=20_000)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(url, process):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        assert process.poll() is None, "the server stopped"
        with contextlib.suppress(OSError):
            return opener.open(url, timeout=2).close()
        time.sleep(0.1)
    raise TimeoutError(url)


class Server:
    """One copy of the app. Leaving the `with` block fails if it logged a traceback."""

    def __init__(self, command=(sys.executable, "-m", "streamlit", "run", "app.py"), base="", cwd=ROOT, env=None):
        self.command, self.cwd, self.port = list(command), cwd, free_port()
        self.url = f"http://127.0.0.1:{self.port}{base}"
        settings = {"PORT": str(self.port), "ADDRESS": "127.0.0.1", "HEADLESS": "true", "BASE_URL_PATH": base}
        self.env = os.environ | {f"STREAMLIT_SERVER_{name}": value for name, value in settings.items()}
        self.env |= {"EARTHWORK_STORE": "off"} | (env or {})
        self.log = tempfile.TemporaryFile("w+")  # noqa: SIM115

    def start(self):
        self.process = subprocess.Popen(self.command, cwd=self.cwd, env=self.env, stdout=self.log, stderr=self.log)
        wait_for(f"{self.url}/_stcore/health", self.process)
        return self

    def kill(self):
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_):
        self.kill()
        with self.log:
            self.log.seek(0)
            logged = self.log.read()
        assert "Traceback" not in logged, logged


class Reruns:
    """Follows a tab's socket. Until a busy server begins the run that was asked for, the page itself looks idle."""

    def __init__(self, page):
        self.asked = 0
        self.awaited = False
        page.on("websocket", self._follow)

    def _follow(self, connection):
        self.awaited = False
        connection.on("framesent", self._sent)
        connection.on("framereceived", self._received)

    def _sent(self, frame):
        if BackMsg.FromString(frame).HasField("rerun_script"):
            self.asked += 1
            self.awaited = True

    def _received(self, frame):
        if self.awaited and ForwardMsg.FromString(frame).HasField("script_finished"):
            self.awaited = False


class App:
    """A browser tab on the app."""

    def __init__(self, page):
        self.page, self.errors = page, []
        self.reruns = Reruns(page)
        page.on("pageerror", lambda error: self.errors.append(str(error)))

    def _stand_idle(self):
        self.page.wait_for_function(
            """() => {
                const idle = document.querySelector('[data-test-script-state="notRunning"]')
                    && document.querySelector('[data-test-connection-state="CONNECTED"] h1')
                    && !window.earthworkPost?.boxes.size
                    && !window.earthworkBar?.waiting.length
                    && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]');
                window.idleSince = idle ? window.idleSince ?? performance.now() : null;
                return idle && performance.now() - window.idleSince > 200 && !(window.idleSince = null);
            }""",
            timeout=90_000,
        )

    def settle(self):
        """Wait until the server has answered, and the app has stood idle for a moment."""
        deadline = time.monotonic() + 90
        while True:
            assert time.monotonic() < deadline, "the server did not answer"
            self.page.wait_for_timeout(20)
            if self.reruns.awaited:
                continue
            answered = self.reruns.asked
            self._stand_idle()
            if self.reruns.asked == answered:
                break
        expect(self.page.get_by_test_id("stException")).to_have_count(0)
        expect(self.page.get_by_text("BidiComponent Error")).to_have_count(0)
        assert not self.errors
        return self

    def open(self, url):
        self.page.goto(url)
        return self.settle()

    def reload(self):
        self.page.reload()
        return self.settle()

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).locator("visible=true").first.click(delay=80)
        expect(self.page).to_have_title(re.compile(title))
        return self.settle()

    def box(self, label, nth=0):
        return self.page.get_by_role(
            "textbox", name=re.compile("^" + re.escape(label).replace("/", r"\/").replace(r"\(", r"\\?\("))
        ).nth(nth)

    def enter(self, label, text, nth=0):
        self.box(label, nth).fill(text)
        self.box(label, nth).press("Control+Enter" if "\n" in text else "Enter")
        return self.settle()

    def choose(self, label, option):
        """Pick an option by keyboard. A list ignores the pointer while it scrolls, so a click can be lost."""
        field = self.page.get_by_test_id("stSelectbox").filter(
            has=self.page.get_by_text(re.compile("^" + re.escape(label)))
        )
        box = field.get_by_role("combobox")
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(200)  # a scroll closes the list
        box.click()
        expect(self.page.get_by_role("option").first).to_be_visible()
        if box.get_attribute("inputmode") == "none":  # a short list cannot be filtered
            self._arrow_to(box, option)
        else:
            box.fill(option)
        box.press("Enter")
        if self.settle().page.get_by_role("option").count():  # a list left open hides the other controls
            self.page.keyboard.press("Escape")
        expect(box).to_have_value(re.compile("^" + re.escape(option)))
        return self

    def _arrow_to(self, box, option):
        options = self.page.get_by_role("option")
        names = options.all_inner_texts()
        wanted = next(index for index, name in enumerate(names) if name.startswith(option))
        for _ in names:
            box.press("ArrowUp")
        for _ in range(wanted):
            box.press("ArrowDown")
        expect(options.nth(wanted)).to_have_attribute("data-focused", "true")

    def named(self, name, role):
        pattern = re.compile(rf"(^|\s){re.escape(name)}(\s|$)".replace("/", r"\/"))
        return self.page.get_by_role(role, name=pattern).locator("visible=true").first

    def click(self, name, role="button"):
        self.named(name, role).click()
        return self.settle()

    def switch(self, name):
        self.page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()
        return self.settle()

    def unfold(self, label):
        self.page.locator("summary").filter(has_text=label).first.click()
        return self.settle()

    def sample(self, name):
        self.page.get_by_role("button", name="Samples").click()
        return self.click(name, "menuitem")

    def upload(self, key, name, data):
        file = {
            "name": name,
            "mimeType": "application/octet-stream",
            "buffer": data.encode() if isinstance(data, str) else data,
        }
        self.page.locator(f".st-key-upload-{key} input[type=file]").set_input_files(file)
        expect(self.page.locator(f".st-key-template-{key}")).to_have_count(0)
        expect(self.page.locator(f".st-key-upload-{key}")).to_contain_text(name[:6])
        return self.settle()

    def figure(self, label):
        return self.page.locator(f'[data-figure="{label}"] .value').first

    def shows(self, **figures):
        for label, text in figures.items():
            expect(self.figure(label.replace("_", " "))).to_have_text(text)

    def says(self, text):
        expect(self.page.get_by_test_id("stMain").get_by_text(text).first).to_be_visible()

    def figures(self):
        return self.page.locator(".figure").all_inner_texts()

    def link(self):
        self.click("Share")
        link = self.page.locator(".st-key-link code").inner_text()
        self.page.keyboard.press("Escape")
        self.settle()
        return link

    def download(self, name):
        with self.page.expect_download(timeout=90_000) as started:
            self.page.get_by_role("button", name=name).first.click()
        return started.value

    def cells(self, table, row):
        line = self.page.locator(f'.st-key-table-{table} [role=row][aria-rowindex="{row + 2}"]')
        return line.locator("input, select")

    def cell(self, table, row, column=0):
        """Put the cursor in a cell of a table. The row after the last is the spare one."""
        self.cells(table, row).nth(column).focus()
        return self

    def paste(self, table, row, column, text):
        self.cell(table, row, column)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")
        self.page.keyboard.press("Enter")
        return self.settle()

    def type(self, keys, delay=40):
        """Tabs and newlines are the Tab and Enter keys."""
        for key in keys:
            self.page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key), delay=delay)
        return self.settle()

    def picture(self, name):
        """Renew one of the manual's pictures, if that has been asked for."""
        if SCREENSHOTS:
            self.page.evaluate("document.activeElement.blur(); document.querySelector('.stMain').scrollTo(0, 0)")
            self.page.mouse.move(0, 0)
            expect(self.page.get_by_test_id("stToast")).to_have_count(0)
            self.page.wait_for_timeout(600)
            self.page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

    def project(self):
        return decode_link(self.link().partition("p=")[2])

    def on_plan(self, x, y):
        """The screen position of a point on the canvas, given in metres."""
        svg = self.page.locator(".board svg")
        svg.scroll_into_view_if_needed()
        frame, view = (
            svg.bounding_box(),
            {name: float(svg.get_attribute(f"data-{name}")) for name in ("x", "y", "scale")},
        )
        return (
            frame["x"] + frame["width"] / 2 + (x - view["x"]) * view["scale"],
            frame["y"] + frame["height"] / 2 - (y - view["y"]) * view["scale"],
        )

    def tool(self, name):
        self.page.locator(".board").get_by_role("button", name=name, exact=True).click()
        return self.settle()

    def tap_plan(self, *points):
        for point in points:
            self.page.mouse.click(*self.on_plan(*point))
        return self.settle()

    def drag_plan(self, start, end):
        self.page.mouse.move(*self.on_plan(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_plan(*end), steps=5)
        self.page.mouse.up()
        return self.settle()
