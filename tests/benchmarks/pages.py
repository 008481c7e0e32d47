"""First paint and edits in Chromium, beside a bare Streamlit page under the same settings."""

import statistics
import sys
import time

from playwright.sync_api import sync_playwright

from engine.project import SAMPLES, encode_link, set_value
from engine.project.footing_edits import repeat_on_grid
from tests.benchmarks.timing import show
from tests.browser.driving import CHROMIUM, LAPTOP, QUIET, App, Server

BARE = (sys.executable, "-m", "streamlit", "run", "tests/benchmarks/bare_page.py")
EDITS = {
    "borrow": ("Fill volume", 20_000, 1000),
    "water": ("Water content in the pit", 5, 0.1),
    "compaction": ("Relative compaction", 90, 0.15),
}
# From the Enter key to the frame in which the chart has been drawn again.
TIMER = """() => { window.timed = new Promise((done, fail) => document.addEventListener("keydown", () => {
    const chart = () => document.querySelector(".js-plotly-plot");
    const [started, before] = [performance.now(), chart().calcdata];
    const look = () => {
        if (chart()?.calcdata && chart().calcdata !== before)
            requestAnimationFrame(() => done(performance.now() - started));
        else performance.now() - started > 20000 ? fail("no redraw") : requestAnimationFrame(look);
    };
    look();
}, {once: true, capture: true})) }"""


def first_paint(browser, url, selector=".js-plotly-plot .main-svg"):
    """Seconds from the request to the result, in a browser with nothing cached."""
    with browser.new_context(viewport=LAPTOP) as context:
        page = context.new_page()
        started = time.perf_counter()
        page.goto(url, wait_until="commit")
        page.wait_for_function("selector => document.querySelector(selector)", arg=selector, timeout=60_000)
        return time.perf_counter() - started


def edit(app, label, value):
    app.page.wait_for_selector(".js-plotly-plot .main-svg")
    app.box(label).fill(f"{value:g}")
    app.page.evaluate(TIMER)
    app.page.keyboard.press("Enter")
    milliseconds = app.page.evaluate("window.timed")
    app.settle()
    return milliseconds / 1000


def compare(label, pairs, aim):
    ours, bare = (statistics.median(side) for side in zip(*pairs, strict=True))
    show(label, f"{ours / bare:.2f} ({ours:.2f} s / {bare:.2f} s)", aim)


def cold(browser, address, **command):
    with Server(**command) as server:
        return first_paint(browser, server.url + address)


def main():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        for name, command in (("earthwork", {"command": (sys.executable, "-m", "engine")}), ("streamlit run", {})):
            pairs = [(cold(browser, "/borrow", **command), cold(browser, "", command=BARE)) for _ in range(3)]
            compare(f"First paint, borrow, first request after `{name}`", pairs, "at most 1.5")
        with Server() as ours, Server(BARE) as bare:

            def tab(url):
                return App(browser.new_context(viewport=LAPTOP).new_page()).open(url)

            first_paint(browser, bare.url)
            for address in ("", *EDITS):
                shown = {} if address else {"selector": ".st-key-card-footing .figure"}
                pairs = [
                    (first_paint(browser, f"{ours.url}/{address}", **shown), first_paint(browser, bare.url))
                    for _ in range(4)
                ]
                compare(f"First paint, {address or 'overview'}", pairs[1:], "at most 1.5")
            plain = tab(bare.url)
            for address, (label, start, step) in EDITS.items():
                app = tab(f"{ours.url}/{address}")
                compare(
                    f"Edit, {address}",
                    [(edit(app, label, start + step * i), edit(plain, "Value", start + i)) for i in range(1, 31)],
                    "at most 1.5",
                )
                app.page.close()
            project = set_value(repeat_on_grid(SAMPLES["Road embankment"](), 0, 10, 10, 7, 7), "chosen.footprint", "F1")
            app = tab(f"{ours.url}/footing?p={encode_link(project)}").switch("Contours")
            show(
                "Edit to redrawn contours, 100 footings",
                f"{statistics.median(edit(app, 'Pressure', 200 + 10 * i) for i in range(7)):.2f} s",
                "about 1 s",
            )


if __name__ == "__main__":
    main()
