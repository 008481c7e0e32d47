"""Surveys and cross-sections as they are taken and kept. In these sheets " / " ends a line."""

import json
import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.files import read_drawing, read_field_log, read_sections, read_surfaces, read_survey
from engine.project import SAMPLES, Project, Results, decode_link, encode_link, set_value
from engine.project.following import send_volume
from engine.project.imports import use_table
from engine.project.model.quantities import Station
from engine.project.stored_surface import store_surface
from engine.sheets.borrow import borrow_sheet
from engine.sheets.quantities import quantities_sheet
from engine.survey import compare_surfaces, triangulate
from tests.files.workbooks import as_bytes, xlsx
from tests.surfaces import landxml


def haul(sheet):
    project = set_value(Project(), "quantities.shrinkage", {"given_as": "fill_factor", "fill_factor": 1})
    return Results(
        use_table(project, "quantities.sections.stations", read_sections(as_bytes(sheet)), Station)
    ).mass_haul()


# Areas 10, 6, 0 of cut and 0, 2, 8 of fill at 0, 20 and 50 m: 160 + 90 of cut, and 20 + 150 of fill.
@pytest.mark.parametrize(
    "sheet",
    [
        "Chainage (m),Cut (m2),Fill (m2),Cut (m3),Fill (m3) / 0,10,0,, / 20,6,2,160,20 / 50,0,8,90,150 / Total,,,250,170",
        ",Area (m2),,Volume (m3), / Station,Cut,Fill,Cut,Fill / 0+000,10,-,, / 0+020,6,2,160,20 / 0+050,-,8,90,150",
        "Station,Cut,,Fill, / ,Area m2,Volume m3,Area m2,Volume m3 / 0+000,10,,0, / ,,160,,20 / 0+020,6,,2, / ,,90,,150 / 0+050,0,,8,",
        "Station (m),Cut,Fill,Cut,Fill / 0,10,0,0,0 / 20,6,2,160,20 / 50,0,8,90,150",
        "From (m),To (m),Cut (m3),Fill (m3) / 0,20,160,20 / 20,50,90,150",
        "Station (m),Cut volume (m3),Fill volume (m3) / 0,, / ,160,20 / 20,, / ,90,150 / 50,,",
        "Station (m),Cum. cut (m3),Cum. fill (m3) / 0,0,0 / 20,160,20 / 50,250,170",
        "Station,Cut Area (Sq.m.),Cut Volume (Cu.m.),Fill Area (Sq.m.),Fill Volume (Cu.m.),Cum. Cut Vol. (Cu.m.),"
        "Cum. Fill Vol. (Cu.m.),Cum. Net Vol. (Cu.m.) / 0+000,10,0,0,0,0,0,0 / 0+020,6,160,2,20,160,20,140 / 0+050,0,90,8,150,250,170,80",
        "Section,Distance (m),Cut area (m2),Fill area (m2),Cut volume (m3),Fill volume (m3) / A,0,10,0,, / B,20,6,2,160,20 / C,30,0,8,90,150",
        "Progresiva;Área de corte (m2);Área de relleno (m2) / 0+000;10,0;0,0 / 0+020;6,0;2,0 / 0+050;0,0;8,0",
        "Profil;Distance partielle (m);Déblai (m²);Remblai (m²) / P1;0;10;0 / P2;20;6;2 / P3;30;0;8",
        "Station [m];Abtrag [m²];Auftrag [m²] / 0;10;0 / 20;6;2 / 50;0;8",
        "STA;Luas galian (m2);Luas timbunan (m2) / 0+000;10;0 / 0+020;6;2 / 0+050;0;8",
        "Station (m),Cut left (m2),Cut right (m2),Fill (m2) / 0,4,6,0 / 20,6,,-2 / 50,0,0,-8",
        "Station (m),Cut (m3),Fill (m3) / 0,0,0 / 20,160,20 / 50,90,150 / ,250,170",
        "Station (m),0,20,50 / Cut area (m2),10,6,0 / Fill area (m2),0,2,8",
    ],
    ids=range(16),
)
def test_sections_on_any_form(sheet):
    found = haul(sheet)
    assert (list(found.stations), list(found.cuts), list(found.fills)) == ([0, 20, 50], [160, 90], [20, 150])
    assert not found.warnings


def test_a_sheets_volume_that_differs_is_named_by_row():
    found = haul("Station (m),Cut (m2),Fill (m2),Cut (m3),Fill (m3) / 0,10,0,, / 20,6,2,160,20 / 50,0,8,180,150")
    assert found.cut == 250
    assert "Line 4: the sheet's cut volume is 180 m³" in found.warnings[0]


def test_a_repeated_station_is_a_step_and_is_warned_of():
    found = haul("Station (m),Cut (m2),Fill (m2) / 0,10,0 / 20,10,0 / 20,0,0 / 60,0,0 / 60,0,5 / 100,0,5")
    # The 200 m³ cut about station 10 goes to the fill about station 80.
    assert (found.cut, found.fill, found.haul) == pytest.approx((200, 200, 200 * 70))
    assert "given twice" in found.warnings[0]


@pytest.mark.parametrize(
    ("sheet", "warning"),
    [
        ("Chainage,Cut (m2),Fill (m2) / 12.00,10,0 / 12.02,6,2 / 12.04,0,8", "0.02 m apart"),
        ("Station (m),Cut (m2),Fill (m2) / 0,0,10 / 20,0,30 / BRIDGE / 120,0,28 / 140,0,8", "“BRIDGE” stands between"),
        ("Station (m),Cut (m3),Fill (m3) / 0,0,0 / 20,1600,20 / 50,90,150 / Total,250,170", "add up to 1,690"),
    ],
)
def test_a_doubt_about_sections_follows_the_volume_to_the_borrow_page(sheet, warning):
    found = haul(sheet)
    project = send_volume(SAMPLES["Road embankment"](), "zone", "Fill", found.fill, found.warnings)
    assert any(warning in text for text in borrow_sheet(Results(project)).warnings)


def test_a_gap_between_intervals_holds_no_earthwork():
    assert haul("From (m),To (m),Cut (m3),Fill (m3) / 0,20,100,0 / 140,160,0,100").haul == pytest.approx(100 * 140)


@pytest.mark.parametrize(("stray", "warning"), [((400, 300, 1), "isolated"), ((25, 25, 9), "stands far")])
def test_a_stray_point_is_kept_with_a_warning(stray, warning):
    grid = level([(x, y) for x in range(0, 51, 10) for y in range(0, 51, 10)])
    assert any(warning in text for text in triangulate("S", np.vstack([grid, stray])).warnings)


def test_an_error_in_an_area_is_not_zero():
    with pytest.raises(InputError, match="#REF!"):
        haul(xlsx([["Station (m)", "Cut (m2)", "Fill (m2)"], [0, 10, 0], [20, ("=Z9", "#REF!"), 2], [50, 0, 8]]))


def level(xy):
    return np.column_stack([np.array(xy, float), np.ones(len(xy))])


@pytest.mark.parametrize(
    ("xy", "area"),
    [
        ([(x, y / 2) for x in range(0, 401, 100) for y in range(21)], 400 * 10),
        ([(x, y) for x in (0, 20, 40, 140, 160, 300) for y in range(13)], 300 * 12),
        (
            [(x, y) for x in range(0, 201, 50) for y in range(0, 201, 50)]
            + [(60 + x, 60 + y) for x in range(20) for y in range(20)],
            200**2,
        ),
        ([(x, y) for x in range(11) for y in range(11)] + [(-40, -40), (50, -40), (50, 50), (-40, 50)], 90**2),
    ],
    ids=["sections", "uneven sections", "detail in a grid", "far corners"],
)
def test_uneven_spacing_loses_no_area(xy, area):
    assert triangulate("S", level(xy)).area == pytest.approx(area)


def test_a_bay_is_trimmed_and_its_area_reported():
    surface = triangulate(
        "L", level([(x, y) for x in range(0, 101, 2) for y in range(0, 101, 2) if x <= 20 or y <= 20])
    )
    assert surface.area == pytest.approx(3600, rel=0.02)
    assert f"{6800 - surface.area:,.1f} m²" in surface.warnings[0]


@given(st.integers(0, 10**6))
def test_default_trimming_keeps_every_point(seed):
    chance = np.random.default_rng(seed)
    xy = np.vstack(
        [
            chance.normal(chance.uniform(0, 500, 2), chance.uniform(1, 60, 2), (chance.integers(1, 40), 2))
            for _ in range(4)
        ]
    )
    surface = triangulate("S", level(xy))
    assert len(np.unique(surface.faces)) == len(surface.points)


GRID = [(x, y) for x in (0, 10, 20) for y in (0, 10, 20)]


def points(header, line="{n},{x},{y},101", **odd):
    lines = [odd.get(f"p{n}", line).format(n=n, x=x, y=y) for n, (x, y) in enumerate(GRID, 1)]
    return "\n".join([header, *lines]).encode()


@pytest.mark.parametrize(
    "data",
    [
        points("Pt,East,North,RL"),
        points("Punto,Este,Norte,Cota"),
        points("Nr,Rechtswert,Hochwert,Höhe"),
        points("Name,E,N,Antenna height,Ground level", "{n},{x},{y},1.8,101"),
        points("Name,E,N,Ellipsoid height,Ortho height", "{n},{x},{y},148,101"),
        points("Pt,E,N,Z", p5="{n},{x},{y},-9999"),
        points("Pt,E,N,Z", p5="{n},{x},{y},0.000"),
        points("Pt,E,N,Z", p5="{n},{x},{y},101.01\n99,{x}.004,{y},100.99"),
        points("Pt,E,N,Z", p5="STN,CP1,1.55\nBS,CP2\n{n},{x},{y},101"),
    ],
    ids=range(9),
)
def test_points_on_any_form(data):
    assert compare_surfaces(read_surfaces(data, unit="m")[0], 100).cut == pytest.approx(400)


def test_a_header_that_is_not_understood_is_shown():
    with pytest.raises(InputError, match=r"Its headers are “Piste”, “Itä”"):
        read_surfaces(points("Piste,Itä,Pohjoinen,Korkeus"), unit="m")


def test_a_doubt_about_a_survey_goes_into_the_result_and_the_link():
    stored = store_surface(read_surfaces(points("Pt,E,N,Z", p5="{n},{x},{y},-9999"), unit="m")[0], "site.csv")
    project = set_value(Project(), "quantities.surfaces", {"existing": stored, "against": "level", "level": 100})
    for opened in (project, decode_link(encode_link(project))):
        assert any("-9999" in warning for warning in quantities_sheet(Results(opened)).warnings)


def test_files_in_degrees_share_one_origin():
    survey = read_survey(b"Lon,Lat,Level (m)\n10,0,1\n10.001,0,1\n10,0.001,1\n")
    ring = [[10.002, 0], [10.003, 0], [10.003, 0.001], [10.002, 0]]
    drawing = read_drawing(json.dumps({"type": "Polygon", "coordinates": [ring]}).encode(), origin=survey.origin)
    # A thousandth of a degree along the equator.
    assert drawing.shapes[0].footprint.bounds[0] == pytest.approx(2 * 6_378_137 * math.radians(0.001), abs=0.01)


def test_degrees_under_x_and_y_are_refused():
    with pytest.raises(InputError, match="degrees"):
        read_surfaces(b"X,Y,Z\n-1.5001,52.1,9\n-1.5008,52.1,9\n-1.5001,52.1007,9\n", unit="m")


@pytest.mark.parametrize(
    "code", ["EPSG:3857", "EPSG:900913", "urn:ogc:def:crs:EPSG::3785", "ESRI:102100", "EPSG:102113", "OSGEO:41001"]
)
def test_every_code_for_web_mercator(code):
    north = 6_378_137 * math.log(math.tan(math.radians(75)))  # 60° N, where the map's scale is 2
    square = shapely.box(0, north, 20, north + 20).__geo_interface__
    data = json.dumps(square | {"crs": {"type": "name", "properties": {"name": code}}}).encode()
    assert read_drawing(data).area == pytest.approx(100, rel=0.006)


def test_landxml_with_another_elevation_unit_warns():
    data = landxml(lambda x, y: 1.0).replace(b"linearUnit=", b'elevationUnit="feet" linearUnit=')
    assert "elevationUnit" in read_surfaces(data)[0].warnings[0]


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"LASF", "LAS"),
        (b"II*\0", "TIFF"),
        (b"AC1032", "DWG"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\0\0\x27\x0a", "hapefile"),
        (b"SQLite format 3\0", "GeoPackage"),
        (b"\x89PNG\r\n\x1a\n", "PNG image"),
        (b"ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n4 5 6\n7 8 9\n", "grid"),
    ],
)
@pytest.mark.parametrize("read", [read_surfaces, read_drawing, read_field_log])
def test_a_format_that_is_not_read_is_named(start, name, read):
    with pytest.raises(InputError, match=name) as refusal:
        read(start + bytes(range(256)) * (not start.endswith(b"9\n")))
    assert "UTF-8" not in refusal.value.message
