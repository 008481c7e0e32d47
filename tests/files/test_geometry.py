"""Drawings and surfaces, with the faults that other tools have shipped."""

import io
import json
import math

import ezdxf
import pytest
from shapely import box

from engine import InputError
from engine.files import Shape, read_drawing, read_surfaces, write_dxf, write_geojson
from engine.survey import compare_surfaces
from tests.surfaces import landxml

SQUARE = [(1, 0), (3, 0), (3, 2), (1, 2)]


def dxf(draw, units=6):
    document, stream = ezdxf.new(units=units), io.StringIO()
    draw(document.modelspace(), document)
    document.write(stream)
    return stream.getvalue().encode()


def test_a_mirrored_polyline_lands_in_world_coordinates():
    data = dxf(lambda space, _: space.add_lwpolyline(SQUARE, close=True, dxfattribs={"extrusion": (0, 0, -1)}))
    assert read_drawing(data).shapes[0].footprint.bounds == pytest.approx((-3, 0, -1, 2))


@pytest.mark.parametrize(("units", "metres"), [(6, 1), (2, 0.3048), (4, 0.001)])
def test_two_vertices_with_bulge_one_make_a_circle(units, metres):
    data = dxf(lambda space, _: space.add_lwpolyline([(0, 0, 1), (4, 0, 1)], "xyb", close=True), units)
    assert read_drawing(data).area == pytest.approx(4 * math.pi * metres**2, rel=1e-12)


def test_a_bulge_goes_to_the_side_that_its_sign_says():
    data = dxf(lambda space, _: space.add_polyline2d([(0, 0, 0.5), (4, 0, 0), (4, 3, 0), (0, 3, 0)], "xyb", close=True))
    assert read_drawing(data).shapes[0].footprint.bounds == pytest.approx((0, -1, 4, 3), abs=0.005)


def test_nested_mirrored_and_repeated_blocks():
    def draw(space, document):
        document.blocks.new("pad").add_lwpolyline(SQUARE, close=True)
        document.blocks.new("pair").add_blockref("pad", (10, 0), {"xscale": -1, "yscale": 2})
        space.add_blockref("pair", (0, 100), {"rotation": 90, "layer": "F"})
        space.add_blockref("pad", (0, 0), {"layer": "F"}).grid((1, 2), (0, 5))

    bounds = [value for shape in read_drawing(dxf(draw), ["f"]).shapes for value in shape.footprint.bounds]
    assert bounds == pytest.approx([-4, 107, 0, 109, 1, 0, 3, 2, 6, 0, 8, 2])


def test_loose_lines_and_arcs_close_loops_and_nested_outlines_are_openings():
    def draw(space, _):
        for start, end in (((0, 0), (10, 0)), ((10, 6), (0, 6 + 1e-9)), ((0, 0), (0, 6)), ((20, 0), (21, 0))):
            space.add_line(start, end)
        space.add_arc((10, 3), 3, -90, 90)
        space.add_circle((5, 3), 2)
        space.add_circle((5, 3), 1)
        space.add_text("note")

    drawing = read_drawing(dxf(draw))
    assert sorted(shape.footprint.area for shape in drawing.shapes) == pytest.approx(
        [math.pi, 60 + 4.5 * math.pi - 4 * math.pi]
    )
    assert drawing.skipped == {"line that closes no loop": 1, "TEXT": 1}


def test_missing_or_wrong_units_are_asked_about_and_can_be_overridden():
    def draw(space, _):
        space.add_lwpolyline([(0, 0), (120, 0), (120, 60), (0, 60)], close=True)

    with pytest.raises(InputError, match=r"no unit\. It measures 120 by 60"):
        read_drawing(dxf(draw, 0))
    assert "Check the unit" in read_drawing(dxf(draw, 4)).notes[0]
    assert read_drawing(dxf(draw, 4), unit="inches").size == pytest.approx((3.048, 1.524))


def test_a_block_that_contains_itself_and_too_many_footprints_are_refused():
    def endless(space, document):
        document.blocks.new("a").add_blockref("a", (1, 0))
        space.add_blockref("a", (0, 0))

    with pytest.raises(InputError, match="contain themselves"):
        read_drawing(dxf(endless))
    with pytest.raises(InputError, match="2,000 footprints"):
        read_drawing("\n".join(box(i, 0, i + 0.5, 1).wkt for i in range(2001)).encode(), unit="m")


def test_longitude_and_latitude_become_metres():
    data = json.dumps(box(10, 60, 10.001, 60.001).__geo_interface__).encode()
    assert read_drawing(data).size == pytest.approx(
        (55.80, 111.41), abs=0.01
    )  # a degree at 60° on WGS 84: 55,800 by 111,412 m
    feet = {
        "type": "Feature",
        "geometry": box(1e6, 2e5, 1e6 + 100, 2e5 + 50).__geo_interface__,
        "crs": {"properties": {"name": "EPSG:2263"}},
    }
    assert read_drawing(json.dumps(feet).encode()).size[0] == pytest.approx(100 * 1200 / 3937)


def test_exports_wkt_and_vertex_tables_read_back():
    shape = Shape("Pad", box(0, 0, 0.15, 0.1) - box(0.02, 0.02, 0.05, 0.05))
    table = (
        "Footprint;East (mm);North (mm);Opening\nPad;0;0;\n;150;0;\n;150;100;\n;0;100;\n;20;20;1\n"
        ";50;20;1\n;50;50;1\n;20;50;1\n"
    )
    for data, unit in (
        (write_geojson([shape]), ""),
        (write_dxf([shape], "ft"), ""),
        (shape.footprint.wkt.encode(), "m"),
        (table.encode(), ""),
    ):
        assert (read_drawing(data, unit=unit).shapes[0].footprint ^ shape.footprint).area < 1e-12


def test_the_two_feet_differ_and_heights_are_converted_too():
    international, survey = (
        read_surfaces(landxml(lambda x, y: 100, units=f'<Imperial linearUnit="{unit}"/>', origin=(0, 2_000_000)))[
            0
        ].bounds[0]
        for unit in ("foot", "USSurveyFoot")
    )
    assert international == pytest.approx([0, 609_600, 30.48])
    assert (survey[1] - international[1]) / 0.3048 == pytest.approx(4, abs=1e-4)


def test_hidden_faces_are_skipped_and_units_are_required():
    assert read_surfaces(landxml(lambda x, y: 0, hidden=8))[0].area == pytest.approx(7500)
    with pytest.raises(InputError, match="no unit"):
        read_surfaces(landxml(lambda x, y: 0, units=""))
    assert read_surfaces(landxml(lambda x, y: 0, units=""), unit="ft")[0].area == pytest.approx(30.48**2)


@pytest.mark.parametrize("entity", ['"many"', 'SYSTEM "absent.txt"'])
def test_entities_are_refused(entity):
    data = landxml(lambda x, y: 0).replace(b"<LandXML", f"<!DOCTYPE LandXML [<!ENTITY e {entity}>]><LandXML".encode())
    with pytest.raises(InputError, match="never expanded"):
        read_surfaces(data)


def test_too_many_triangles_are_refused_before_parsing():
    with pytest.raises(InputError, match="1,000,000 triangles"):
        read_surfaces(b"<LandXML><Faces>" + b"<F>1 2 3</F>" * 1_000_001)


@pytest.mark.parametrize(
    ("order", "row"),
    [("PNEZD", "7,{y},{x},{z},edge of road"), ("PENZD", "7\t{x}\t{y}\t{z}"), ("XYZ", "  {x}  {y} {z}")],
)
def test_point_files_need_their_order(order, row):
    data = "\n".join(row.format(x=x, y=y, z=5.125) for x, y in ((0, 0), (30, 0), (30, 10), (0, 10))).encode()
    with pytest.raises(InputError, match="Choose their order"):
        read_surfaces(data, unit="m")
    assert read_surfaces(data, unit="m", order=order)[0].bounds.tolist() == [[0, 0, 5.125], [30, 10, 5.125]]


def test_3d_faces():
    data = dxf(lambda space, _: space.add_3dface([(0, 0, 3), (10, 0, 3), (10, 10, 6), (0, 10, 6)]), units=2)
    assert compare_surfaces(*read_surfaces(data), 0.0).cut == pytest.approx(450 * 0.3048**3)


def test_a_bad_first_point_is_not_taken_for_a_title():
    with pytest.raises(InputError, match="Line 1: elevation “abc”"):
        read_surfaces(b"0,0,abc\n9,0,1\n9,9,1\n0,9,1\n", unit="m", order="XYZ")


def test_a_dxf_with_trailing_spaces():
    assert read_drawing(write_dxf([Shape("A", box(0, 0, 2, 3))]).replace(b"\n", b"  \r\n")).area == pytest.approx(6)
