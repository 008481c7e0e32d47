"""Ground from grids, clouds, contours and breaklines."""

import io
import json
import socket
import struct

import ezdxf
import laspy
import numpy as np
import pyproj
import pytest
import rasterio
from rasterio.transform import Affine

from engine import InputError
from engine.cli import main
from engine.files import ReadOptions, points, read_sections, read_survey, write_dxf_faces, write_landxml
from engine.files.pictures import read_picture
from engine.survey import compare_surfaces, thinning, triangulate
from tests.surfaces import mesh

FOOT = 1200 / 3937


def tiff(levels, system="EPSG:32632", cell=1.0, corner=(500_000, 5_500_000), tags=None, **more):
    with rasterio.MemoryFile() as file:
        shape = {"height": len(levels), "width": len(levels[0]), "count": 1, "dtype": "float64"}
        place = Affine(cell, 0, corner[0], 0, -cell, corner[1])
        with file.open(driver="GTiff", crs=system, transform=place, **shape, **more) as grid:
            grid.write(np.asarray(levels, float), 1)
            grid.update_tags(ns="OVERVIEWS", **tags or {})
        return file.read()


def las(xyz, classes, system=None, compress=False):
    cloud = laspy.create(point_format=6, file_version="1.4")
    cloud.header.scales, cloud.header.offsets = [0.001] * 3, np.min(xyz, axis=0)
    if system:
        cloud.header.add_crs(pyproj.CRS(system))
    (cloud.x, cloud.y, cloud.z), cloud.classification = np.transpose(xyz), np.broadcast_to(classes, len(xyz))
    cloud.write(stream := io.BytesIO(), do_compress=compress)
    return stream.getvalue()


def drawing(*lines):
    document = ezdxf.new(units=6)
    for layer, corners in lines:
        document.modelspace().add_polyline3d(corners, dxfattribs={"layer": layer})
    document.write(stream := io.StringIO())
    return stream.getvalue().encode()


def ground(data, **answers):
    return read_survey(data, **answers).surfaces[0]


def volumes(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_ground_fault_files(shared, capsys, monkeypatch):
    monkeypatch.chdir(folder := shared / "data/faults/ground")
    for name, case in json.loads((folder / "expected.json").read_text()).items():
        found = volumes(capsys, *case["args"])
        assert {key: found[key] for key in case["right"]} == pytest.approx(
            case["right"], rel=0.03 * (".asc" in name) + 1e-9
        )


@pytest.mark.parametrize(
    ("arguments", "expected", "within"),
    [
        (["autzen-bmx-2010.las", "autzen-bmx-2023.las", "--longest-edge", "1 km"], (48.4, 475.6, 1003), 0.001),
        (["dem_01.tif", "--level", "208 m"], (2.5440e10, 2.5378e10, 549 * 504 * 33.365178**2), 0.003),
        (["hugo_site.asc", "--level", "1690 m", "--units", "m"], (942_400, 1_150_600, 203_300), 0.005),
    ],
)
def test_real_terrain(shared, capsys, monkeypatch, arguments, expected, within):
    monkeypatch.chdir(shared / "data/terrain")
    found = volumes(capsys, "volumes", *arguments)
    assert (found["cut_m3"], found["fill_m3"], found["area_m2"]) == pytest.approx(expected, rel=within)


def test_gaps_units_and_systems_of_a_grid():
    levels = np.full((4, 4), 30.0)
    levels[0, 0] = -1
    assert ground(tiff(levels, nodata=-1)).area == pytest.approx(8)
    in_feet = ground(tiff(levels[1:], "EPSG:2227", 10, (6e6, 2e6)))
    assert (in_feet.area, in_feet.bounds[1, 2]) == pytest.approx((600 * FOOT**2, 30 * FOOT))
    assert "no unit for its levels" in in_feet.warnings[0]
    assert ground(tiff(levels[1:], "EPSG:2227+5703", 10, (6e6, 2e6))).bounds[1, 2] == 30
    # A second of arc at the equator is 30.92 m along it and 30.72 m across.
    assert ground(tiff(levels[1:3, :2], "EPSG:4326", 1 / 3600, (9, 0.001))).area == pytest.approx(
        30.922 * 30.715, rel=1e-3
    )


def test_a_second_file_is_brought_into_the_first_one_s_system():
    first = read_survey(tiff(np.full((60, 60), 10.0), corner=(700_000, 5_500_000)))
    xy = np.array([(700_010, 5_499_950), (700_040, 5_499_950), (700_040, 5_499_990), (700_010, 5_499_990)])
    moved = pyproj.Transformer.from_crs(32632, 32633, always_xy=True).transform(*xy.T)
    second = ground(las(np.column_stack([*moved, [12] * 4]), 2, 32633, compress=True), origin=first.origin)
    assert compare_surfaces(first.surfaces[0], second).fill == pytest.approx(30 * 40 * 2, rel=1e-3)
    assert any("brought into the project's system" in note for note in second.notes)


def test_a_thinned_grid_keeps_within_its_tolerance_and_states_the_true_change():
    y, x = np.mgrid[:300, :530]
    levels = 100 + 3 * np.sin(x / 70) * np.cos(y / 50) + (x > 400)
    levels[100:120, 250:270] = np.nan
    whole, thin = (thinning.mesh_grid(lambda: [(0, 0, levels[:257]), (256, 0, levels[256:])], 1, t) for t in (0, 0.02))
    surface, full = ground(tiff(levels), tolerance=0.02), ground(tiff(levels))
    assert len(thin.faces) == len(surface.faces) < len(whole.faces) / 10
    assert surface.area == pytest.approx(full.area)
    assert np.abs(surface.level_at(full.points[::7, :2]) - full.points[::7, 2]).max() <= 0.02
    assert compare_surfaces(surface, 0).cut - compare_surfaces(full, 0).cut == pytest.approx(thin.change, abs=1e-3)


def test_a_large_cloud_is_averaged_and_one_without_classes_says_so(monkeypatch):
    monkeypatch.setattr(thinning, "_MOST_POINTS", 2500)
    xy = np.random.default_rng(1).uniform(0, 100, (40_000, 2))
    surface = ground(las(np.column_stack([xy, 50 + 0.1 * xy[:, 0]]), 1, 32632))
    assert len(surface.points) <= 2500
    assert surface.level_at(np.array([(30.0, 60.0)])) == pytest.approx(53, abs=0.002)
    assert "trees, buildings and plant" in surface.warnings[0]
    assert any("95 % lie within" in note for note in surface.notes)


def test_no_triangle_crosses_a_breakline():
    ridge = [(0, 5, 2), (100, 5, 2)]
    sides = [(x, y, 0) for x in range(0, 101, 10) for y in (0, 10)]
    assert compare_surfaces(triangulate("", np.array(sides), breaklines=[np.array(ridge)]), 0).cut == pytest.approx(
        1000
    )
    listed = "".join(f"<P id='{i}'>{y} {x} {z}</P>" for i, (x, y, z) in enumerate(sides))
    lines = (
        "<SourceData><Breaklines><Breakline><PntList3D>5 0 2 5 100 2</PntList3D></Breakline></Breaklines></SourceData>"
    )
    xml = (
        f"<LandXML><Units><Metric linearUnit='meter'/></Units><Surface>{lines}<Pnts>{listed}</Pnts></Surface></LandXML>"
    )
    assert compare_surfaces(ground(xml.encode()), 0).cut == pytest.approx(1000)


def test_contours_by_layer_and_without_levels():
    contours = [("C", [(x, 0, 100 + x / 10), (x, 20, 100 + x / 10)]) for x in (0, 20, 40)]
    surface = ground(drawing(*contours, ("C", [(5, 5, 0), (9, 9, 0)]), ("Border", [(-50, 0, 0), (90, 90, 0)])))
    assert compare_surfaces(surface, 100).cut == pytest.approx(1600)
    assert "1 of the lines and points on “C”" in surface.warnings[0]
    fence = ("Fence", [(10, 0, 104), (10, 20, 104)])
    assert "Choose the layers" in ground(drawing(*contours, fence)).warnings[0]
    assert compare_surfaces(ground(drawing(*contours, fence), layers=["c"]), 100).cut == pytest.approx(1600)
    with pytest.raises(InputError, match=r"“Flat” have no levels: all lie at 0, as at east 3\.00 m"):
        ground(drawing(("Flat", [(3, 0, 0), (9, 9, 0), (0, 9, 0)])))
    crossing = ground(drawing(*contours, ("C", [(10, 10, 105), (30, 10, 105)])))
    assert any("cross at different levels, by up to 3.00 m at east 20.00 m" in doubt for doubt in crossing.warnings)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"ncols 30000\nnrows 30000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2", "900,000,000 cells"),
        (b"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3", "3 levels, where"),
        (b"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 n/a", "cannot be read"),
        (b"ncols 2\nnrows 2\nxllcorner 9\nyllcorner 48\ncellsize 0.0003\n1 2\n3 4", "look like degrees"),
        (tiff(np.ones((40, 40)))[:3000], "cut off"),
        (las(np.eye(3), 5), "None of the cloud's points is classed as ground"),
        (las(np.eye(3), 2)[:-30], "cut off"),
        (las(np.eye(3), 2)[:247] + struct.pack("<Q", 10**9) + las(np.eye(3), 2)[255:], "1,000,000,000 points"),
    ],
    ids=range(8),
)
def test_what_cannot_be_ground_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        ground(data, unit="m")


def test_a_grid_makes_nothing_else_be_read(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        address = f"/vsicurl/http://127.0.0.1:{listener.getsockname()[1]}/other.tif"
        (tmp_path / "a.tif").write_bytes(tiff(np.ones((3, 3)), tags={"OVERVIEW_FILE": address}))
        (tmp_path / "a.tif.aux.xml").write_text("<PAMDataset><GeoTransform>0,9,0,0,0,-9</GeoTransform></PAMDataset>")
        assert ground(tmp_path / "a.tif").area == pytest.approx(4)
        band = f"<VRTRasterBand><SimpleSource><SourceFilename>{address}</SourceFilename></SimpleSource></VRTRasterBand>"
        for start in ("", "ncols 2 nrows 2 ", "II*\0"):
            with pytest.raises(InputError):
                ground(f"{start}<VRTDataset rasterXSize='2' rasterYSize='2'>{band}</VRTDataset>".encode(), unit="m")
        with pytest.raises(BlockingIOError):
            listener.accept()


@pytest.mark.parametrize("unit", ["m", "ft"])
@pytest.mark.parametrize("write", [write_landxml, write_dxf_faces])
def test_an_exported_surface_reads_back(write, unit):
    surface = mesh(lambda x, y: 10 + 0.02 * x, origin=(612_000, 5_432_000))
    assert compare_surfaces(ground(write(surface, unit)), 10).cut == pytest.approx(10_000)


def test_sections_by_offset_with_crossing_lines_and_their_own_offsets():
    text = "Chainage,Offset (m),Existing (m),Design (m)\n0,-10,12,\n,-5,,10\n,5,,10\n,10,8,\n20,-5,11,10\n20,5,11,10\n"
    table = read_sections(text.encode(), ReadOptions(length_unit="m"))
    assert np.column_stack(table.complete("station", "cut_area", "fill_area")).tolist() == [[0, 2.5, 2.5], [20, 10, 0]]


def test_a_long_point_file_reads_the_same_by_the_quick_way(monkeypatch):
    monkeypatch.setattr("engine.files.tables.long._HEAD", 20_000)
    rows = [f"{i},{i % 70}.5,{i // 70}.25,{100 + i % 13 / 10},TOPO" for i in range(5000)]
    for odd in ([], ["Total,1,2,3,"], ["9,1,2,,GAP"], ["9,1,5,2,5,100,3,X"]):
        data = "\n".join(["P,Northing (ft),Easting (ft),Level (ft),Code", *rows[:4000], *odd, *rows[4000:]]).encode()
        quick, careful = points.read_points(data), points._read(data, "", ReadOptions(sideways=False))
        assert (quick.lines, quick.notes) == (careful.lines, careful.notes)
        for key in "xyz":
            np.testing.assert_allclose(quick.number(key), careful.number(key))


def test_what_is_no_picture_is_refused():
    for data, message in ((b"%PDF-1.7 broken", "PDF is damaged"), (b"x,y\n1,2", "not a PDF or an image")):
        with pytest.raises(InputError, match=message):
            read_picture(data)


@pytest.mark.parametrize(("level", "area", "said"), [(100, 6 * 9, "no data"), (4, 9 * 9, "are used"), (0.5, 9 * 9, "")])
def test_a_grids_undeclared_border_of_zeros(level, area, said):
    surface = ground(tiff([[0] * 3 + [level] * 7] * 10))
    assert surface.area == pytest.approx(area)
    assert [said in warning for warning in surface.warnings] == [True] * bool(said)


@pytest.mark.parametrize(("code", "first"), [(2, "grid"), (21, "grid"), (2, "landxml"), (21, "points")])
def test_files_in_either_foot_share_the_grounds_grid(tmp_path, capsys, code, first):
    """A pad 200 ft square, level with the middle of a 5 % slope, on a state plane: ½ × 100 × 5 × 200 ft³ each way."""
    data = tiff([5000 + 0.5 * np.arange(81)] * 81, "EPSG:2232", 10, (3_099_995, 1_700_805))
    if first == "landxml":
        data = write_landxml(ground(data), "US survey ft")
    elif first == "points":
        corners = [f"{3_100_000 + x},{1_700_000 + y},{5000 + x / 20}" for x in (0, 800) for y in (0, 800)]
        data = "\n".join(["Easting (ft),Northing (ft),Elevation (ft)", *corners]).encode()
    (tmp_path / "ground").write_bytes(data)
    pad = np.add([(300, 200), (500, 200), (500, 400), (300, 400)], (3_100_000, 1_700_000))
    outline, design = ezdxf.new(units=code), ezdxf.new(units=code)
    outline.modelspace().add_lwpolyline(pad.tolist(), close=True)
    design.modelspace().add_3dface([(*corner, 5020) for corner in pad.tolist()])
    outline.saveas(tmp_path / "pad.dxf"), design.saveas(tmp_path / "design.dxf")
    for other in (["--level", "5020 ft", "--boundary", tmp_path / "pad.dxf"], [tmp_path / "design.dxf"]):
        found = volumes(capsys, "volumes", tmp_path / "ground", *other)
        assert (found["cut_m3"], found["fill_m3"]) == pytest.approx([50_000 * FOOT**3] * 2, rel=0.005)
