import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely import Polygon, box

from engine import InputError, survey
from engine.survey import Surface, compare_surfaces, mass_haul, pad_volume, triangulate
from tests.surfaces import mesh

ORIGINS = pytest.mark.parametrize("origin", [(0, 0), (500_000, 6_000_000)])


def frustum(top, origin):
    """40 m square at level 0, and `top` m square at level 6."""
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
    points = np.vstack(
        [np.column_stack([side * square + origin + 50, [level] * 4]) for side, level in ((40, 0), (top, 6))]
    )
    sides = [face for i in range(4) for face in ((i, (i + 1) % 4, i + 4), ((i + 1) % 4, (i + 1) % 4 + 4, i + 4))]
    return Surface("frustum", points, np.array([*sides, (4, 5, 6), (4, 6, 7)]))


@ORIGINS
def test_planes(origin):
    result = compare_surfaces(
        mesh(lambda x, y: 0.02 * x, 7, origin=origin, seed=1), mesh(lambda x, y: 1.5, 5, origin=origin, seed=2)
    )
    assert (result.cut, result.fill, result.net, result.area) == pytest.approx((625, 5625, -5000, 10_000), rel=1e-9)
    assert result.zero_line[..., 0] - origin[0] == pytest.approx(75)


@ORIGINS
@pytest.mark.parametrize("top", [0, 10])
def test_pyramids_and_frusta(origin, top):
    volume = 6 * (40**2 + 40 * top + top**2) / 3
    for design in (0.0, mesh(lambda x, y: 0, 9, origin=origin, seed=3)):
        assert compare_surfaces(frustum(top, origin), design).cut == pytest.approx(volume, rel=1e-9)
    outline = shapely.transform(box(0, 0, 40, 40), lambda xy: xy + origin)
    assert pad_volume(outline, 10, 4, (40 - top) / 12, outline_at_ground=True).cut == pytest.approx(volume, rel=1e-9)
    assert survey.depth_for_volume(outline, volume * (1 - 1e-13), (40 - top) / 12) == pytest.approx(
        6, rel=1e-9 if top else 1e-3
    )


@given(st.integers(0, 1000))
def test_swapping_the_surfaces_swaps_cut_and_fill(seed):
    random = np.random.default_rng(seed)
    one = mesh(lambda x, y: random.normal(size=len(x)), 6, seed=seed)
    other = mesh(
        lambda x, y: random.normal(size=len(x)),
        4 + seed % 3,
        origin=(25 * (seed % 2), 0),
        seed=None if seed % 5 else seed,
    )
    forward, back = compare_surfaces(one, other), compare_surfaces(other, one)
    assert (forward.cut, forward.fill, forward.area) == pytest.approx(
        (back.fill, back.cut, 7500 if seed % 2 else 10_000), rel=1e-9
    )
    assert compare_surfaces(one, one).cut == pytest.approx(0, abs=1e-9)


def test_boundary_stripping_and_balance():
    ground, ell = mesh(lambda x, y: 0.02 * x, 7, seed=1), box(10, 10, 50, 50) - box(30, 30, 50, 50)
    for design in (-1.0, mesh(lambda x, y: -1, 3)):
        result = compare_surfaces(ground, design, boundary=ell, stripping=0.2)
        assert (result.cut, result.topsoil) == pytest.approx((1200 * (0.8 + 0.02 * ell.centroid.x), 240), rel=1e-9)
    assert compare_surfaces(ground, 0.0, boundary=box(50, 0, 150, 100)).uncovered_area == pytest.approx(5000)
    # Two wedges balance where (2 − h)² = 1.21 h².
    assert compare_surfaces(ground, 0.0, fill_factor=1.21).balance_shift == pytest.approx(2 / 2.1)


def test_a_section_passes_through_every_break():
    along, ground, design = survey.section_along(compare_surfaces(frustum(10, (0, 0)), 2.0), (30, 51), (70, 51))
    assert np.trapezoid(ground, along) == pytest.approx(6 * (40 + 10) / 2)
    assert set(design) == {2}


def test_faults_are_named():
    flat = mesh(lambda x, y: 0)
    with pytest.raises(InputError, match="do not overlap"):
        compare_surfaces(flat, mesh(lambda x, y: 0, origin=(100, 0)))
    assert "300.00 m apart" in compare_surfaces(flat, 300.0).warnings[0]
    doubled = Surface(
        "twice", np.vstack([flat.points, flat.points + 1]), np.vstack([flat.faces, flat.faces + len(flat.points)])
    )
    assert "counts twice" in compare_surfaces(doubled, 0.0).warnings[0]
    with pytest.raises(InputError, match="east 0 m, north 0 m have different levels, 0 m and 1 m"):
        triangulate("", np.vstack([flat.points, (0, 0, 1)]))
    with pytest.raises(InputError, match="one line"):
        triangulate("", np.array([(0, 0, 0), (1, 1, 0), (2, 2, 0)]))
    with pytest.raises(InputError, match="1,000,000 triangles"):
        Surface("", flat.points, np.zeros((1_000_001, 3), int))


def test_long_boundary_triangles_are_trimmed():
    points = mesh(lambda x, y: 0, 20).points
    bay = points[(points[:, 0] <= 20) | (points[:, 1] <= 20)]
    assert triangulate("", bay, longest_edge=8).area == pytest.approx(
        3600 + 12.5
    )  # one triangle spans the inner corner
    assert triangulate("", bay).area < 3600 + 25**2 / 2
    assert triangulate("", np.vstack([points, points[:3]])).area == pytest.approx(10_000)


def test_simple_shapes():
    assert survey.prism_volume(10, 3, 2, 100).fill == pytest.approx(4800)
    assert survey.prism_volume(0, 0, 1, 30, end_height=3, trench=True).cut == pytest.approx(9 * 30 / 3)
    # A square-cornered outline moved out by d gains perimeter × d + 4d².
    ell = Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 5), (0, 5)])
    assert pad_volume(ell, 0, 2, 1.5).fill == pytest.approx(18 * 2 + 22 * 1.5 * 2 + 4 * 2.25 * 8 / 3, rel=1e-9)
    roof = pad_volume(box(0, 0, 20, 10), 0, -7, 1, outline_at_ground=True)
    assert roof.cut == pytest.approx(10 * 5 / 2 * 10 + 100 * 5 / 3, rel=1e-8)
    assert "slopes meet" in roof.warnings[0]
    with pytest.raises(InputError, match="at most 417 m³"):
        survey.depth_for_volume(box(0, 0, 20, 10), 500, 1)


def test_a_grid_of_levels():
    x, y = np.array([0, 10, 20, 0, 10, 20.0]), np.array([0, 0, 0, 10, 10, 10.0])
    assert survey.grid_volume(x, y, np.array([1, 2, 1, 2, 3, 1.0])).cut == pytest.approx(
        100 * (1 + 1 + 2 + 1 + 2 * (2 + 3)) / 4
    )
    sloping = survey.grid_volume(x, y, (x - 5) / 10)
    assert (sloping.cut, sloping.fill) == pytest.approx((1.5 * 15 / 2 * 10, 0.5 * 5 / 2 * 10))


def test_mass_haul_by_hand():
    # Ordinates 0, 1000, 1000, 0, −400: a trapezoid whose chords run from 300 m at its base to 100 m at its top.
    haul = mass_haul([0, 100, 200, 300, 340], [20, 0, 0, 0, 0], [0, 0, 0, 16, 0], fill_factor=1.25, free_haul=200)
    assert haul.ordinates == pytest.approx([0, 1000, 1000, 0, -400])
    assert (haul.haul, haul.overhaul, haul.overhaul_volume, haul.free_haul_volume) == pytest.approx(
        (200_000, 500 * 50, 500, 500)
    )
    assert (haul.balance_points, haul.borrow, haul.waste, haul.loops[0].forward) == ((300,), 400, 0, True)


@given(st.lists(st.integers(-30, 30), min_size=3, max_size=12), st.integers(0, 150))
def test_overhaul_matches_moving_the_soil_in_small_loads(net, free_haul):
    areas = np.array(net, float)
    haul = mass_haul(50 * np.arange(len(net)), areas.clip(0), (-areas).clip(0), free_haul=free_haul)
    x = np.linspace(0, haul.stations[-1], 4001)
    curve, total = np.interp(x, haul.stations, haul.ordinates), 0
    step = max(np.ptp(curve), 1) / 400
    for level in curve.min() + step * (np.arange(400) + 0.5):
        crossings = x[np.flatnonzero(np.diff(curve > level))]
        total += step * np.maximum(crossings[1::2] - crossings[: len(crossings) // 2 * 2 : 2] - free_haul, 0).sum()
    assert haul.overhaul == pytest.approx(total, rel=0.03, abs=400 * step)


def test_prismoidal_is_exact_for_a_pyramid_where_the_spacing_allows():
    haul = mass_haul([0, 10, 20, 25], [0, 100, 400, 400], [0] * 4, prismoidal=True)
    assert haul.cut == pytest.approx(400 * 20 / 3 + 2000)
    assert "1 of 3 intervals" in haul.warnings[0]
    with pytest.raises(InputError, match=r"out of order: 0\+010 m \(row 3\)"):
        mass_haul([0, 20, 10], [1] * 3, [0] * 3)
