"""What a DXF is taken to load."""

import pytest

from engine import InputError
from engine.files import read_drawing
from engine.files.drawings import dxf_layers
from tests.files.test_geometry import dxf


def corners(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def outlines(*boxes, **attributes):
    def draw(space, _=None):
        for box in boxes:
            space.add_lwpolyline(corners(*box), close=True, dxfattribs=attributes)

    return draw


def test_a_column_is_loaded_an_opening_is_not_and_either_can_be_switched():
    data = dxf(outlines((0, 0, 2, 2), (0.8, 0.8, 1.2, 1.2), (10, 0, 20, 10), (12, 2, 16, 6)))
    drawing = read_drawing(data)
    assert ([region.kind for region in drawing.regions], drawing.area) == (
        ["footing", "column", "footing", "opening"],
        pytest.approx(88),
    )
    assert len(drawing.warnings) == 2
    switched = read_drawing(data, switched=[2, 4])
    assert (switched.area, switched.warnings) == (pytest.approx(3.84 + 100), ())


@pytest.mark.parametrize("scale", [1, 1000])
def test_bays_between_strips_are_not_loaded(scale):
    def draw(space, _):
        for at in (0, 0.6, 5, 5.6, 10, 10.6):
            space.add_line((0, at * scale), (10.6 * scale, at * scale))
            space.add_line((at * scale, 0), (at * scale, 10.6 * scale))

    assert read_drawing(dxf(draw, 6 if scale == 1 else 4)).area == pytest.approx(10.6**2 - 4 * 4.4**2)


def test_a_hatch_with_its_outline_counts_once_and_keeps_its_island():
    def draw(space, _):
        outlines((0, 0, 3, 3))(space)
        hatch = space.add_hatch()
        hatch.paths.add_polyline_path(corners(0, 0, 3, 3), flags=1)
        hatch.paths.add_polyline_path(corners(1, 1, 2, 2), flags=16)

    assert read_drawing(dxf(draw)).area == pytest.approx(8)


def test_a_hatch_without_an_outline_among_outlines_is_a_doubt():
    def hatch(space, _):
        space.add_hatch().paths.add_polyline_path(corners(10, 0, 12, 2), flags=1)

    mixed = read_drawing(dxf(lambda space, _: (outlines((0, 0, 3, 3))(space), hatch(space, _))))
    assert mixed.area == pytest.approx(13)
    assert any("only filled in" in warning and "region 2" in warning for warning in mixed.warnings)
    assert not read_drawing(dxf(hatch)).warnings


def test_an_open_polyline_with_width_is_a_strip():
    data = dxf(lambda space, _: space.add_lwpolyline([(0, 0), (6, 0), (6, 4)], dxfattribs={"const_width": 0.5}))
    assert read_drawing(data).area == pytest.approx(5)


def test_what_is_invisible_is_left_out():
    def draw(space, document):
        outlines((0, 0, 2, 2))(document.blocks.new("pad"))
        space.add_blockref("pad", (0, 0))
        space.add_blockref("pad", (5, 0), {"invisible": 1})
        outlines((10, 0, 12, 2), invisible=1)(space)

    assert read_drawing(dxf(draw)).area == pytest.approx(4)


@pytest.mark.parametrize(("hide", "label"), [("freeze", "Old (frozen)"), ("off", "Old (switched off)")])
def test_a_hidden_layer_is_marked_and_used_only_if_chosen(hide, label):
    def draw(space, document):
        getattr(document.layers.add("Old"), hide)()
        outlines((0, 0, 3, 3), layer="Old")(space)
        outlines((0, 0, 2, 2), layer="New")(space)

    assert dxf_layers(dxf(draw))["Old"] == label
    assert (read_drawing(dxf(draw)).area, read_drawing(dxf(draw), ["OLD"]).area) == (4, 9)
    assert "Old" in read_drawing(dxf(draw), ["OLD"]).warnings[0]


def test_too_many_lines_are_refused_for_what_they_are():
    line = "0\nLINE\n8\n0\n10\n0\n20\n0\n11\n1\n21\n1\n"
    with pytest.raises(InputError, match="100,000") as refusal:
        read_drawing(f"0\nSECTION\n2\nENTITIES\n{line * 100_001}0\nENDSEC\n0\nEOF\n".encode(), unit="m")
    assert "block" not in refusal.value.message


@pytest.mark.parametrize("tie", [0, 0.4])
def test_the_bay_between_large_pads_is_not_loaded(tie):
    def draw(space, _):
        for x, y in corners(0, 0, 5, 5):
            ring = corners(x - 1.5, y - 1.5, x + 1.5, y + 1.5)
            for start, end in zip(ring, ring[1:] + ring[:1], strict=True):
                space.add_line(start, end)
        for at in {centre + side * tie / 2 for centre in (0, 5) for side in (-1, 1)}:
            space.add_line((1.5, at), (3.5, at))
            space.add_line((at, 1.5), (at, 3.5))

    assert read_drawing(dxf(draw)).area == pytest.approx(36 + 4 * 2 * tie)
