"""Side slopes to daylight, against worked cases and an independent raster."""

import numpy as np
import pytest
import shapely
from scipy import ndimage

from engine.errors import PlaceError
from engine.survey import (
    Aim,
    Cover,
    Lowering,
    Sides,
    Surface,
    compare_surfaces,
    corridor,
    grade_site,
    pad,
    pad_volume,
)

BOX = shapely.box(0, 0, 40, 30)
ELL = shapely.Polygon([(0, 0), (50, 0), (50, 20), (20, 20), (20, 45), (0, 45)])


def ground(level, step=10, low=-60, high=120, at=(0, 0)):
    axis = np.arange(low, high + 0.1, step)
    x, y = (grid.ravel() for grid in np.meshgrid(axis, axis))
    corner = (np.arange(len(axis) - 1)[:, None] * len(axis) + np.arange(len(axis) - 1)).ravel()
    above = corner + len(axis)
    faces = np.vstack([np.column_stack([corner, corner + 1, above + 1]), np.column_stack([corner, above + 1, above])])
    return Surface("Ground", np.column_stack([x + at[0], y + at[1], level(x, y) + 0 * x]), faces)


def flat(x, y):
    return 100.0


def sloping(x, y):
    return 100 + 0.1 * x


def ridge(x, y):
    return 102 + np.maximum(0, 30 - 2 * np.abs(x - 75))


CASES = [
    (flat, BOX, 103, Sides(2, 2), None, (0, 4973.097, 103)),
    (flat, BOX, 103, Sides(2, 2, sharp=True), None, (0, 5004, 103)),
    (sloping, BOX, 102, Sides(2, 3), None, (825.65, 996.91, 102)),
    (sloping, BOX, 96, Sides(2, 2), None, (14_521.5, 0, 96)),
    (sloping, BOX, 0, Sides(2, 3), Aim(fill_factor=1.1), (None, None, 101.866)),
    (sloping, BOX, 0, Sides(2, 2), Aim(10_000), (10_000, 0, 97.384)),
    (lambda x, y: 100 + 0.08 * x - 0.05 * y, ELL, 100.5, Sides(1.5, 2), None, (1523.38, 1093.47, 100.5)),
    (ridge, BOX, 100, Sides(2, 2), None, (2993.51, 0, 100)),
]


@pytest.mark.parametrize("at", [(0, 0), (612_345.678, 5_432_109.876)])
@pytest.mark.parametrize(("level", "outline", "finished", "sides", "aim", "expected"), CASES)
def test_the_worked_cases(level, outline, finished, sides, aim, expected, at):
    outline = shapely.transform(outline, lambda xy: xy + at)
    site = grade_site(ground(level, 5, at=at), [pad("Pad", outline, finished, sides, aim=aim)])
    if expected[0] is None:
        assert site.cut == pytest.approx(1.1 * site.fill)
    else:
        assert (site.cut, site.fill) == pytest.approx(expected[:2], rel=3e-4)
    assert site.elements[0].level == pytest.approx(expected[2], abs=0.001)
    assert not site.warnings


def by_raster(levels, xy, outline, level_at, cut_slope, fill_slope):
    """The ground after one element, cell by cell from the definition."""
    lines = shapely.shortest_line(outline, shapely.points(xy))
    distance = shapely.length(lines).reshape(levels.shape)
    base = level_at(shapely.get_coordinates(lines)[::2]).reshape(levels.shape)
    after = levels.copy()
    for sign, slope in ((1, cut_slope), (-1, fill_slope)):
        face = base + sign * distance / slope
        labels = ndimage.label(sign * (levels - face) > 0)[0]
        taken = np.isin(labels, labels[distance == 0]) & (labels > 0)
        after[taken] = face[taken]
    return after


@pytest.mark.parametrize("seed", range(4))
def test_random_overlapping_outlines_on_rough_ground_agree_with_a_raster(seed):
    random = np.random.default_rng(seed)
    rough = ground(lambda x, y: 100 + 0.03 * x + np.sin(y / 9) + random.normal(0, 0.35, x.shape), 4, -48, 48)
    axis = np.arange(-47.9, 48, 0.2)
    xy = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
    first = levels = rough.level_at(xy).reshape(len(axis), -1)
    elements, expected = [], []
    for centre in random.uniform(-8, 8, (2, 2)):
        angles = (np.arange(9) + random.uniform(0, 0.8, 9)) * 2 * np.pi / 9
        outline = shapely.Polygon(
            centre + random.uniform(7, 20, (9, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
        )
        level, fall, slopes = random.uniform(98.5, 101.5), random.uniform(0, 0.03), random.uniform(1, 2.5, 2)
        elements.append(pad("Pad", outline, level, Sides(*slopes), fall=fall, bearing=np.pi / 2))
        east = outline.centroid.x
        after = by_raster(levels, xy, outline, lambda at: level - fall * (at[:, 0] - east), *slopes)  # noqa: B023
        expected.append(levels - after)
        levels = after
    site = grade_site(rough, elements)
    for found, depth in zip((*site.elements, site), (*expected, first - levels), strict=True):
        volumes = 0.04 * depth.clip(0).sum(), -0.04 * depth.clip(None, 0).sum()
        assert (found.cut, found.fill) == pytest.approx(volumes, abs=1e-3 * sum(volumes))
    read_back = compare_surfaces(rough, site.design)
    assert (read_back.cut, read_back.fill) == pytest.approx((site.cut, site.fill), rel=1e-5)


def test_topsoil_comes_off_once_and_a_pavement_lowers_the_fill():
    half, sides = shapely.box(0, 0, 20, 30), Sides(2, 2, sharp=True)
    site = grade_site(ground(flat), [pad("Pad", BOX, 102.8, sides), Lowering("Slab", half, 0.5)], stripping=0.2)
    assert (site.fill, site.cut, site.topsoil) == pytest.approx((5004 - 300, 0, 0.2 * 52 * 42))
    assert (site.elements[1].cut, site.elements[1].topsoil) == pytest.approx((300, 0))
    site = grade_site(ground(flat), [Lowering("Peat", half, 1, topsoil=True), Cover("Level", 101, BOX)], stripping=0.2)
    assert (site.fill, site.cut, site.topsoil) == pytest.approx((600 * 2 + 600 * 1.2, 0, 600 + 120))


def test_a_benched_pit_is_a_stack_of_frustums_and_fills_nothing():
    def frustum(grow, height):
        return height / 6 * sum(n * (40 + 2 * g) * (30 + 2 * g) for n, g in zip((1, 4, 1), grow, strict=True))

    pit = pad("Pit", BOX, 95, Sides(1, sharp=True, bench=(3, 4)), fills=False)
    assert grade_site(ground(flat), [pit]).cut == pytest.approx(frustum((0, 1.5, 3), 3) + frustum((7, 8, 9), 2))
    site = grade_site(ground(sloping), [pad("Pit", BOX, 102, Sides(), fills=False)])
    assert (site.cut, site.fill, site.area) == pytest.approx((600, 0, 600))


def test_a_pit_stops_at_its_lowest_floor_and_says_what_is_missing():
    pit = pad("Pit", BOX, 0, Sides(), aim=Aim(5000, lowest=97), fills=False)
    site = grade_site(ground(flat), [pit])
    assert (site.elements[0].level, site.cut) == pytest.approx((97, 3600))
    assert "1,400 m³ of cut too little" in site.warnings[0]


@pytest.mark.parametrize("level", [96, 103, 80])
@pytest.mark.parametrize("outline", [BOX, ELL, ELL - shapely.box(5, 5, 12, 12)])
@pytest.mark.parametrize("inward", [False, True])
def test_on_flat_ground_sharp_corners_give_the_prismoid(outline, level, inward):
    site = grade_site(ground(flat), [pad("Pad", outline, level, Sides(1.5, 1.5, sharp=True, inward=inward))])
    shape = pad_volume(outline, 100, level, 1.5, outline_at_ground=inward)
    assert (site.cut, site.fill) == pytest.approx((shape.cut, shape.fill), rel=1e-6)


def test_a_road_between_levels_is_a_wedge_with_its_slopes():
    line = [(0, 0, 100), (25, 0, np.nan), (50, 0, 102)]
    site = grade_site(ground(flat), [corridor("Ramp", line, 6, Sides(2, 2, sharp=True))])
    # The ramp, its two side slopes, the end slope, and two corner pyramids.
    assert site.fill == pytest.approx(6 * 50 + 2 * 4 * 50 / 3 + 6 * 4 + 2 * 16 * 2 / 3)
    bent = corridor("Dam", [(0, 0, 101), (30, 0, 101), (30, 40, 101)], 4, Sides())
    assert grade_site(ground(flat), [bent]).fill == pytest.approx(4 * 70)


def test_a_slope_or_outline_that_leaves_the_survey_is_refused_with_its_place():
    small = ground(flat, 5, -5, 45)
    with pytest.raises(PlaceError, match="runs off the survey") as refusal:
        grade_site(small, [pad("Pad", BOX, 103, Sides(2, 2, sharp=True))])
    assert min(abs(value - edge) for value in refusal.value.place for edge in (-5, 45)) < 1e-6
    walled = grade_site(small, [pad("Pad", BOX, 103, Sides(2, 2, sharp=True, walled=True))])
    limited = grade_site(ground(flat), [pad("Pad", BOX, 103, Sides(2, 2, sharp=True, limit=5))])
    assert limited.fill == pytest.approx(50 * 40 * 0.5 + 2.5 / 6 * (1200 + 4 * 45 * 35 + 50 * 40))
    assert limited.fill < walled.fill < 5004
    assert all("face up to 0.50 m high" in site.warnings[0] for site in (walled, limited))
    with pytest.raises(PlaceError, match=r"150\.0 m² of the outline is off") as refusal:
        grade_site(small, [pad("Pad", shapely.box(10, 0, 50, 30), 100, Sides())])
    assert refusal.value.place[0] > 45
