"""Bringing compaction tests in from a file."""

from engine.files import read_lab_tests
from engine.files.schemas import PROCTOR
from engine.project.imports import add_materials, as_dry, replace_points
from engine.sheets.base import Listing
from engine.units import say
from pages.ui.answers import read_with_answers
from pages.ui.display import listing
from pages.ui.upload import ask_for_file, pick, remarks, show_reading


def upload_tests(material: int) -> None:
    upload = ask_for_file("lab", "A table or an AGS file", PROCTOR)
    if not upload or not (read := read_with_answers(upload, PROCTOR, read_lab_tests)):
        return
    tests, notes = read
    test = tests[
        pick(upload, "test", f"Preview one of {len(tests):,} tests", {i: t.name for i, t in enumerate(tests[:1000])})
        if len(tests) > 1
        else 0
    ]
    points = [tuple(as_dry(point).values()) for point in test.points[:100]]
    listing(
        Listing(f"Read for “{test.name}”", (("Water content", "ratio"), ("Dry density", "density")), points.copy),
        "lab",
        download=False,
    )
    show_reading(test.reading)
    others = [
        say("{}: {}", t.name, w) for t in tests for w in t.warnings if w not in test.warnings and "assumed" not in w
    ]
    remarks(notes, [*test.warnings, *others])
    upload.accept(
        "Use these points for this material",
        lambda project: replace_points(project, material, test, upload.name),
        "The points are replaced.",
    )
    label = "Add as a new material" if len(tests) == 1 else f"Add all {len(tests):,} as new materials"
    upload.accept(label, lambda project: add_materials(project, tests, upload.name), "Added.", primary=False)
