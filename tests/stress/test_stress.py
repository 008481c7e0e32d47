import itertools
import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import dblquad, quad
from shapely import Polygon, box
from shapely.affinity import translate

from engine import InputError, stress
from engine.stress import AreaLoad, LineLoad, PointLoad, StripLoad, newmark_chart, vertical_stress

THEORIES = st.sampled_from(["boussinesq", "westergaard"])
SEEDS = st.integers(0, 10**6)


def star(seed):
    """A concave outline about 10 wide with a hole, of either winding, with repeated and collinear vertices."""
    random = np.random.default_rng(seed)
    count = random.integers(5, 12)
    angles = (np.arange(count) + random.uniform(0, 0.6, count)) * 2 * np.pi / count
    outer = np.round(random.uniform(2.5, 5, (count, 1)) * np.column_stack([np.cos(angles), np.sin(angles)]) * 64) / 64
    outer = np.insert(outer, [1, 2], [(outer[0] + outer[1]) / 2, outer[2]], axis=0)
    return Polygon(
        outer[:: random.choice([-1, 1])], [[(-0.5, -0.25), (0.5, -0.5), (0.25, 0.5)][:: random.choice([-1, 1])]]
    )


def spot(shape, seed):
    """Anywhere, or under a vertex, or under an edge."""
    random, corners = np.random.default_rng(seed), shapely.get_coordinates(shape.exterior)
    return [random.uniform(-8, 8, 2), corners[3], (corners[4] + corners[5]) / 2][seed % 3]


def by_quadrature(shape, point, z, theory):
    """Integrates the point-load solution's circle formula round the outline, in polar angle."""
    depth, power = (z, 3) if theory == "boussinesq" else (z / math.sqrt(2), 1)
    total = 0
    for ring in shapely.get_rings(shapely.orient_polygons(shape)):
        xy = shapely.get_coordinates(ring) - point
        for a, b in itertools.pairwise(xy):
            if (cross := a[0] * b[1] - a[1] * b[0]) != 0:

                def swept(t, a=a, b=b, cross=cross):
                    square = ((a + t * (b - a)) ** 2).sum()
                    return -math.expm1(-power / 2 * math.log1p(square / depth**2)) * cross / square

                nearest = np.clip(-a @ (b - a) / ((b - a) @ (b - a)), 1e-9, 1 - 1e-9)
                total += quad(swept, 0, 1, points=[nearest], epsabs=1e-13, epsrel=1e-12, limit=400)[0]
    return total / (2 * math.pi)


@settings(max_examples=150)
@given(SEEDS, st.floats(-7, 4), THEORIES)
def test_any_outline_matches_numerical_integration(seed, log_depth, theory):
    shape, z = star(seed), 10**log_depth
    point = spot(shape, seed)
    expected = by_quadrature(shape, point, z, theory)
    assert vertical_stress([AreaLoad(shape, 1)], *point, z, theory) == pytest.approx(expected, abs=1e-9)
    far = AreaLoad(translate(shape, 500_000, 6_000_000), 1)
    assert vertical_stress([far], *(point + np.array([500_000, 6_000_000])), z, theory) == pytest.approx(
        expected, abs=1e-7
    )


@pytest.mark.parametrize("z", [0.03, 0.051, 0.08, 0.3])
def test_accuracy_holds_either_side_of_the_change_of_kernel(z):
    for seed in range(12):
        point = spot(star(seed), seed)
        assert vertical_stress([AreaLoad(star(seed), 1)], *point, z) == pytest.approx(
            by_quadrature(star(seed), point, z, "boussinesq"), abs=1e-10
        )


@pytest.mark.parametrize("theory", ["boussinesq", "westergaard"])
@pytest.mark.parametrize("origin", [(0, 0), (500_000, 6_000_000)])
def test_at_the_surface(theory, origin):
    shape = translate(Polygon([(0, 0), (6, 0), (6, 3), (0, 5)], [[(1, 1), (2, 1), (2, 2), (1, 2)]]), *origin)
    points = np.array([(4, 1), (3, 0), (1, 5 - 1 / 3), (1.5, 1), (9, 0), (1.5, 1.5), (0, 0)]) + origin
    assert vertical_stress([AreaLoad(shape, 8)], *points.T, 0, theory) == pytest.approx([8, 4, 4, 4, 0, 0, 2], abs=1e-8)


@pytest.mark.parametrize("theory", ["boussinesq", "westergaard", "2:1"])
def test_stresses_on_a_plane_sum_to_the_load(theory):
    """A known fault: Westergaard's once summed to twice the load."""
    u, weights = np.polynomial.legendre.leggauss(300)
    r, angle = 6 * (1 + u) / (1 - u), np.linspace(0, 2 * np.pi, 360, endpoint=False)[:, None]
    loads = [AreaLoad(star(1), 2, gradient=(0.2, -0.1)), PointLoad(1, 1, 30)]
    field = vertical_stress(loads, r * np.cos(angle), r * np.sin(angle), 3, theory, poisson_ratio=0.25)
    total = 2 * np.pi * field.mean(axis=0) @ (weights * r * 12 / (1 - u) ** 2)
    assert total == pytest.approx(2 * star(1).area + 30, rel=5e-3 if theory == "2:1" else 1e-4)


@pytest.mark.parametrize("theory", ["boussinesq", "westergaard"])
@pytest.mark.parametrize(("x", "y", "z"), [(0.5, 0.7, 1), (5, -1, 2), (3.5, 1, 0.01)])
def test_linear_pressure_matches_the_integrated_point_load(theory, x, y, z):
    def integrand(v, u):
        square, pressure = (u - x) ** 2 + (v - y) ** 2, 1 + 0.3 * (u - 1.5) - 0.4 * (v - 1)
        kernel = (
            3 * z**3 / (square + z * z) ** 2.5 if theory == "boussinesq" else z / 2**0.5 / (square + z * z / 2) ** 1.5
        )
        return pressure * kernel / (2 * math.pi)

    load = AreaLoad(box(0, 0, 3, 2), 1, gradient=(0.3, -0.4))
    assert vertical_stress([load], x, y, z, theory) == pytest.approx(
        dblquad(integrand, 0, 3, 0, 2, epsabs=1e-11)[0], abs=1e-9
    )


@settings(max_examples=150)
@given(SEEDS, st.floats(-4, 3), THEORIES)
def test_newmarks_grid_agrees_with_the_closed_form(seed, log_depth, theory):
    shape = star(seed)
    chart = newmark_chart(shape, *spot(shape, seed), 10**log_depth, theory=theory)
    assert chart.covered.shape == (10, 20)
    assert chart.influence == pytest.approx(0.005 * chart.covered.sum())
    assert chart.influence == pytest.approx(
        vertical_stress([AreaLoad(shape, 1)], chart.x, chart.y, chart.z, theory), abs=1e-4
    )


def test_each_cell_holds_the_stress_of_the_part_that_is_shaded():
    shape = star(5)
    chart = newmark_chart(shape, 1, 1.5, 1.5, rings=5, sectors=8)
    radii = [0, *chart.radii[:-1], 100]
    for (ring, sector), share in np.ndenumerate(chart.covered):
        arc = np.exp(1j * np.linspace(sector, sector + 1, 300) * np.pi / 4)
        loop = np.append(radii[ring + 1] * arc, radii[ring] * arc[::-1]) + complex(1, 1.5)
        part = Polygon(np.column_stack([loop.real, loop.imag])) & shape
        assert share == pytest.approx(
            0 if part.is_empty else 40 * vertical_stress([AreaLoad(part, 1)], 1, 1.5, 1.5), abs=1e-4
        )


def test_the_grid_weights_a_linear_pressure():
    load = AreaLoad(star(2), 1, gradient=(0.1, 0.2))
    chart = newmark_chart(load.footprint, 2, 1, 2)
    pressure = 1 + np.dot(load.gradient, np.subtract(chart.centre_of_influence, load.footprint.centroid.coords[0]))
    assert chart.influence * pressure == pytest.approx(vertical_stress([load], 2, 1, 2), abs=1e-6)


@pytest.mark.parametrize("theory", ["boussinesq", "westergaard"])
def test_endless_loads_match_long_footprints(theory):
    x, z, far = np.array([-4, -1, 0.3, 2, 6]), 1.5, 1e5
    parts = [
        AreaLoad(box(-1, -far, 1, far), 1),
        AreaLoad(box(-3, -far, -1, far), 0.5, gradient=(0.5, 0)),
        AreaLoad(box(1, -far, 5, far), 0.5, gradient=(-0.25, 0)),
    ]
    expected = vertical_stress(parts, x, 0, z, theory)
    assert vertical_stress([StripLoad(0, 0, 1, 2, 2, 4)], x, 7, z, theory) == pytest.approx(expected, abs=1e-5)
    assert vertical_stress([StripLoad(0, 0, 1, 2, 2, 4, bearing=math.pi / 2)], 7, -x, z, theory) == pytest.approx(
        expected, abs=1e-5
    )
    thin = vertical_stress([StripLoad(0, 0, 1e4, 1e-4)], x, 0, z, theory)
    assert vertical_stress([LineLoad(0, 0, 1)], x, 0, z, theory) == pytest.approx(thin, abs=1e-7)


def test_the_two_to_one_spread_and_founding_depth():
    load = AreaLoad(box(0, 0, 3, 2), 100, depth=1)
    assert vertical_stress([load], [1, 3.9, 4.1, 1], 1, [3, 3, 3, 0.5], "2:1") == pytest.approx(
        [30, 30, 0, 0]
    )  # 600 / (5 × 4)
    assert vertical_stress([load], 0, 0, [0.99, 2]) == pytest.approx(
        [0, vertical_stress([AreaLoad(box(0, 0, 3, 2), 100)], 0, 0, 1)]
    )


def test_threads_give_the_same_answer_and_report_progress():
    loads, shares = [AreaLoad(translate(star(i), 12 * i), 1 + i) for i in range(8)], []
    x, y = np.linspace(-5, 95, 150), np.linspace(-8, 8, 150)[:, None]
    grid = vertical_stress(loads, x, y, 2, progress=shares.append)
    assert grid[37] == pytest.approx(vertical_stress(loads, x, y[37], 2), abs=1e-11)
    assert shares == sorted(shares) and shares[-1] == 1


def test_contact_pressure_inside_and_outside_the_middle_third():
    within = stress.contact_pressure(box(0, 0, 3, 2), 600, moment_x=150)
    assert (within.least_pressure, within.greatest_pressure, within.lifts_off) == pytest.approx(
        (50, 150, False)
    )  # N/A ± M/Z
    lifted = stress.contact_pressure(box(0, 0, 2, 3), 600, moment_y=-600)
    assert (lifted.bearing_share, lifted.greatest_pressure) == pytest.approx(
        (0.5, 400)
    )  # 3(L/2 − e) bears, at up to 2N over that
    assert lifted.area.bounds == pytest.approx((0, 0, 2, 1.5))
    with pytest.raises(InputError, match="overturns"):
        stress.contact_pressure(box(0, 0, 3, 2), 600, moment_x=900)


@given(SEEDS, st.floats(-1.2, 1.2), st.floats(-1.2, 1.2))
def test_contact_pressure_balances_force_and_moments(seed, east, north):
    shape = star(seed)
    found = stress.contact_pressure(shape, 1, east, north)
    triangles = shapely.get_coordinates(shapely.constrained_delaunay_triangles(found.area)).reshape(-1, 4, 2)
    middles, areas = (triangles[:, :3] + triangles[:, 1:]) / 2, shapely.area(shapely.polygons(triangles))
    forces = (found.pressure + (middles - found.area.centroid.coords[0]) @ found.gradient) * areas[:, None] / 3
    assert forces.min() > -1e-9
    assert forces.sum() == pytest.approx(1)
    assert np.einsum("ij,ijk->k", forces, middles - shape.centroid.coords[0]) == pytest.approx([east, north], abs=1e-8)


def test_the_greatest_stress_is_found_between_footings():
    loads = [AreaLoad(box(0, 0, 2, 2), 1), AreaLoad(box(3, 0, 5, 2), 1)]
    assert stress.greatest_stress(loads, 6)[1:] == pytest.approx((2.5, 1), abs=0.01)
    grid = vertical_stress(loads, np.linspace(0, 5, 501), np.linspace(0, 2, 201)[:, None], 1)
    assert stress.greatest_stress(loads, 1)[0] == pytest.approx(grid.max(), rel=1e-4)


def test_overburden_and_the_depth_of_influence():
    ground = stress.Ground((stress.Layer(2, 1800, 2000, coarse=True), stress.Layer(1, 1900)), water_table=1)
    assert ground.effective_stress(5) == pytest.approx(9.80665 * (1800 + 1000 + 3 * 900))
    # Under a point load in uniform ground, 3Q/2πz² = 0.1γz.
    found = stress.depth_of_influence(
        lambda z: vertical_stress([PointLoad(0, 0, 1e6)], 0, 0, z), stress.Ground((stress.Layer(1, 2000),))
    )
    assert found == pytest.approx((3e6 / (2 * math.pi * 0.1 * 2000 * 9.80665)) ** (1 / 3), rel=1e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AreaLoad(Polygon([(0, 0), (2, 2), (2, 0), (0, 2)]), 1), "crosses itself near x 1.00 m, y 1.00 m"),
        (lambda: AreaLoad(Polygon([(0, 0), (1, 1), (2, 2)]), 1), "no area"),
        (lambda: AreaLoad(box(0, 0, 1, 1), math.nan), "not a finite number"),
        (lambda: vertical_stress([], 0, 0, -1), "depth z"),
        (lambda: vertical_stress([], 0, 0, 1, "newton"), "not a theory"),
        (lambda: vertical_stress([AreaLoad(box(0, 0, 1, 1), 1)] * 2001, 0, 0, 1), "2,000 footprints"),
        (lambda: vertical_stress([AreaLoad(stress.circle(1), 1)] * 800, 0, 0, 1), "50,000 vertices"),
    ],
)
def test_impossible_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
