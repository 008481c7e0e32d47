"""Triangulating, reading and grading at the size of a drone survey."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import rasterio
from playwright.sync_api import sync_playwright
from rasterio.transform import Affine
from scipy.spatial import Delaunay

from engine.project import dump_project, new_project, set_value
from engine.project.stored_surface import store_surface
from engine.survey import triangulate
from tests.benchmarks.timing import race, show
from tests.browser.driving import CHROMIUM, LAPTOP, QUIET, App, Server
from tests.surfaces import mesh

MEASURED = "from engine.cli import main; import sys; main(sys.argv[1:]); print(open('/proc/self/status').read())"
SLOW_WAY = "import engine.files.tables.long as a, engine.survey.meshing as b; a._HEAD = b._FEW = 10**9; "


def hills(x, y):
    return 100 + 4 * np.sin(x / 83) * np.cos(y / 61) + 0.3 * np.sin(x / 7 + y / 11)


def volume_of(path, first=""):
    """Seconds and peak megabytes of `earthwork volumes`."""
    started = time.perf_counter()
    command = [sys.executable, "-c", first + MEASURED, "volumes", path, "--level", "100 m"]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - started, int(printed.partition("VmHWM:")[2].split()[0]) / 1000


def scattered(folder):
    xy = np.random.default_rng(0).uniform(0, 1000, (490_000, 2))
    xyz = np.column_stack([xy, hills(*xy.T)])
    ours, theirs = race(lambda: triangulate("", xyz[:300_000]), lambda: Delaunay(xy[:300_000]), rounds=3)
    show("triangulate / SciPy's Delaunay, 300,000 points", f"{ours / theirs:.2f} ({ours:.2f} s)", "at most 0.5")
    np.savetxt(path := folder / "points.csv", xyz, "%.3f", ",", header="East (m),North (m),Level (m)", comments="")
    ours, slow = race(lambda: volume_of(path), lambda: volume_of(path, SLOW_WAY), rounds=3)
    show(
        "490,000 points to a volume: cell by cell with SciPy / ours", f"{slow / ours:.1f} ({ours:.1f} s)", "at least 4"
    )


def grids(folder):
    found = []
    for side in (1581, 5000):
        axis = np.arange(side, dtype="float32") / 5
        shape = {"width": side, "height": side, "count": 1, "dtype": "float32", "crs": "EPSG:32632"}
        with rasterio.open(folder / "a.tif", "w", transform=Affine(0.2, 0, 5e5, 0, -0.2, 5e6), **shape) as grid:
            grid.write(hills(axis, axis[:, None]), 1)
        found.append(volume_of(folder / "a.tif"))
    show("25 million cells to a volume", f"{found[1][1]:.0f} MB ({found[1][0]:.1f} s)", "under 1,000 MB")
    show("Against a tenth of the cells", f"{found[1][0] / found[0][0]:.1f} times", "at most 12")


def redraw(browser, url, cells):
    """From the Enter key to the new cut-and-fill colours, for a pad of 80 by 60 m on a 1 m grid."""
    corners = [{"x": x, "y": y} for x, y in ((70, 80), (150, 80), (150, 140), (70, 140))]
    site = {
        "existing": store_surface(mesh(hills, cells, cells), "a"),
        "elements": [{"vertices": corners, "level": 101}],
    }
    project = dump_project(set_value(new_project(), "quantities.surfaces", site))
    app = App(browser.new_context(viewport=LAPTOP).new_page()).open(url).unfold("Open a project file")
    app.page.locator("input[type=file]").set_input_files({"name": "a.json", "mimeType": "text/json", "buffer": project})
    app.figure("Fill").wait_for(timeout=90_000)
    app.go("Quantities").page.wait_for_timeout(3000)
    shown, times = "window.earthworkLayers['site-canvas-works'].image", []
    for i in range(7):
        app.settle().box("Level").fill(f"101.{i + 1}")
        app.page.evaluate(f"window.before = {shown}; 0")
        started = time.perf_counter()
        app.page.keyboard.press("Enter")
        app.page.wait_for_function(f"{shown} !== window.before")
        times.append(time.perf_counter() - started)
    app.page.close()
    return statistics.median(times)


def main():
    with tempfile.TemporaryDirectory() as folder:
        scattered(Path(folder))
        grids(Path(folder))
    with sync_playwright() as playwright, Server() as server:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        large, small = (redraw(browser, server.url, cells) for cells in (707, 224))
    show("A pad's new level on a million triangles", f"{large:.2f} s", "about 1 s")
    show("Against a tenth of the ground", f"{large / small:.2f} times", "at most 2")


if __name__ == "__main__":
    main()
