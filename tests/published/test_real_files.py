"""Files from laboratories, surveyors and CAD, against the results that came with them."""

import csv

import pytest

from engine import InputError
from engine.compaction import FITS, fit_curve
from engine.files import read_drawing, read_lab_tests, read_surfaces
from engine.files.compaction import LabTest
from engine.project.evaluate.compaction import curve_of
from engine.project.evaluate.inputs import Inputs
from engine.project.imports import material_from
from engine.survey import compare_surfaces


@pytest.fixture
def read(shared):
    return lambda name: (shared / "data" / name).read_bytes()


def agreement(read, fit):
    reported = {row[0]: row for row in csv.reader(read("proctor/lab_peaks.csv").decode().splitlines())}
    tests, close = read_lab_tests(read("proctor/lab_points.csv"))[0], 0
    for test in tests:
        curve = fit_curve([p["water_content"] for p in test.points], [p["dry_density"] for p in test.points], fit=fit)
        maximum, optimum = map(float, reported[test.name][1:3])
        if curve.max_dry_density:
            close += (
                abs(curve.max_dry_density - 1000 * maximum) <= 20 + 1e-6
                and abs(100 * curve.optimum_water_content - optimum) <= 1 + 1e-6
            )
    assert len(tests) == 222
    return close / len(tests)


def test_the_default_fit_agrees_with_the_laboratories(read):
    shares = {fit: agreement(read, fit) for fit in FITS}
    print(shares)
    assert shares["akima"] >= 0.82
    assert shares["parabola"] < shares["akima"]


@pytest.mark.parametrize(
    ("name", "count", "without_points"),
    [
        ("541241c_v2", 6, 0),
        ("Docklands_Light_Railway_Woolwich_Extension", 2, 0),
        ("A1077", 13, 0),
        ("300d_final", 19, 0),
        ("5381rev", 4, 1),
        ("C2030", 35, 0),
        ("C6048", 4, 0),
    ],
)
def test_ags_files(read, name, count, without_points):
    tests, _ = read_lab_tests(read(f"ags/{name}.ags"))
    curves = [curve_of(Inputs(material_from(test))) for test in tests]
    assert len({test.name for test in tests}) == count
    assert sum(not test.points for test in tests) == without_points
    assert all(2.4 < test.specific_gravity < 2.9 for test in tests)
    assert sum("density of zero" in warning for curve in curves for warning in curve.warnings) == (
        2 if name == "C2030" else 0
    )
    assert all("Too few points" in curve.no_peak for curve in curves) == (name == "C6048")


def test_an_ags_file_without_compaction_tests_says_so(read):
    with pytest.raises(InputError, match="no compaction test"):
        read_lab_tests(read("ags/JohnStPrimarySchool.ags"))


def test_raw_masses(read):
    tests, _ = read_lab_tests(read("proctor/raw_masses.csv"))
    assert [(test.name, len(test.points), test.specific_gravity) for test in tests] == [
        ("sample_A", 5, 2.71),
        ("sample_B", 5, 2.71),
    ]
    first = curve_of(Inputs(material_from(LabTest("", tests[0].points))))
    assert first.dry_densities[0] == pytest.approx((3325 - 1484.5) / 0.9374 / (1 + (31.61 - 29.712) / (29.712 - 1.282)))


@pytest.mark.parametrize(
    ("design", "expected"), [("M3_Lowest", (7810.30, 755.75, 22_249.89)), ("Y10_Lowest", (40.784, 37.154, 191.93))]
)
def test_road_surfaces(read, design, expected):
    result = compare_surfaces(
        *read_surfaces(read("surfaces/M3_Terrain.xml")), *read_surfaces(read(f"surfaces/{design}.xml"))
    )
    assert (result.cut, result.fill, result.area) == pytest.approx(expected, rel=1e-4)
    assert bool(result.uncovered_area) == (design == "Y10_Lowest")


def test_surfaces_in_feet_and_far_apart(read):
    surfaces = read_surfaces(read("surfaces/subdivision.xml"))
    assert [surface.area / 0.3048**2 for surface in surfaces] == pytest.approx([9_742_293.95, 2_768_515.77], rel=1e-8)
    assert "apart in height" in compare_surfaces(*surfaces).warnings[0]
    with pytest.raises(InputError, match="no surface"):
        read_surfaces(read("surfaces/M3_alignment.xml"))


def test_drawings(read):
    plan = read("drawings/floorplan.dxf")
    with pytest.raises(InputError, match="Several layers"):
        read_drawing(plan)
    assert "Check the unit" in read_drawing(plan, ["A-FOOTPRINT"]).notes[0]
    areas = [shape.footprint.area / 0.0254**2 for shape in read_drawing(plan, ["A-FOOTPRINT"], "in").shapes]
    assert areas == pytest.approx([235_856, 4472, 68_096, 17_200])
    assert len(read_drawing(read("drawings/spacenet_labels.geojson")).shapes) == 43
    for name in ("array-rotated", "closedlwpolylinebug"):
        assert read_drawing(read(f"drawings/{name}.dxf")).area > 0
