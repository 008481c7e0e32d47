"""Settlement against what must hold whatever the numbers. The published cases are in tests/published."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from shapely import Polygon, box

from engine import InputError
from engine.foundation import far_field, rigid_footing, settlement
from engine.foundation.potentials import potentials
from engine.stress import AreaLoad, Ground, Layer, PointLoad, StripLoad, circle, vertical_stress

SOILS = {
    "elastic": Layer(3, 1900, modulus=12e6, poisson_ratio=0.3),
    "mv": Layer(3, 1900, volume_compressibility=2e-7),
    "cc": Layer(3, 1800, compression_index=0.3, recompression_index=0.04, void_ratio=1, overconsolidation_ratio=1.4),
}
SQUARE = AreaLoad(box(-1, -1, 1, 1), 100e3)
kinds = st.lists(st.sampled_from(list(SOILS)), min_size=1, max_size=3)
X, Y = [0, 0.7, 2, 6], [0, 0.3, 1, -4]


def ground_of(names):
    return Ground(tuple(SOILS[name] for name in names), 2, 3 * len(names))


@settings(max_examples=25)
@given(kinds, st.floats(-1.8, 1.8), st.sampled_from([0, 0.8]))
def test_splitting_a_footing_changes_nothing(names, at, depth):
    whole, *parts = (AreaLoad(box(a, -1, b, 1), 150e3, depth) for a, b in ((-2, 2), (-2, at), (at, 2)))
    one, two = (settlement(loads, ground_of(names), X, Y).total for loads in ([whole], parts))
    assert two == pytest.approx(one, abs=(1e-4 if "cc" in names else 1e-9) * one.max())


@settings(max_examples=25)
@given(kinds, st.floats(0.05, 2.95))
def test_splitting_a_layer_changes_nothing(names, at):
    ground = ground_of(names)
    top, *rest = ground.layers
    split = replace(ground, layers=(replace(top, thickness=at), replace(top, thickness=3 - at), *rest))
    one, two = (settlement([SQUARE], g, X, Y).total for g in (ground, split))
    assert two == pytest.approx(one, abs=(3e-3 if "cc" in names else 1e-9) * one.max())


@settings(max_examples=10)
@given(st.floats(0.5, 6), st.floats(1e-8, 2e-6), st.floats(1, 5))
def test_with_mv_the_trough_holds_the_load_times_mv_times_depth(thickness, mv, diameter):
    ground = Ground((Layer(thickness, 1900, volume_compressibility=mv), SOILS["mv"]), base=thickness + 3)
    load, radii = AreaLoad(circle(diameter), 80e3), np.r_[0, np.geomspace(0.01, 3000, 3000)]
    volume = np.trapezoid(2 * math.pi * radii * settlement([load], ground, radii, 0).total, radii)
    assert volume == pytest.approx(80e3 * math.pi * diameter**2 / 4 * (mv * thickness + 6e-7), rel=2e-3)


@pytest.mark.parametrize("exact", [True, False])
def test_consolidation_is_within_three_parts_in_a_thousand_of_quadrature(exact):
    loads = [SQUARE, AreaLoad(box(2, -1, 3, 2), 200e3, 1.2), AreaLoad(box(20, 0, 22, 2), 300e3)]

    def strain(z, x, y):
        first = 9.80665 * (1800 * z - 1000 * max(z - 2, 0))
        last = first + vertical_stress(loads, x, y, z)
        return (0.04 * math.log10(min(last / first, 1.4)) + 0.3 * math.log10(max(last / first / 1.4, 1))) / 2

    expected = [quad(strain, 0, 6, (x, y), points=(1.2, 2), limit=200)[0] for x, y in zip(X, Y, strict=True)]
    found = settlement(loads, ground_of(["cc", "cc"]), X, Y, exact=exact).total
    assert found == pytest.approx(expected, abs=0.003 * max(expected))


@pytest.mark.parametrize(
    ("shape", "symmetric"),
    [(box(-3, -0.2, 3, 0.2), True), (circle(2), True), (Polygon([(0, 0), (5, 0), (0, 1)]), False)],
)
def test_the_far_form_keeps_within_its_bound(shape, symmetric):
    load = AreaLoad(shape, 1e5)
    reach = far_field.distant(load, np.zeros(1), np.zeros(1)).reach
    ring = complex(*load.outline.centre) + 1.001 * reach * np.exp(1j * np.linspace(0, 6.28, 40))
    seen, depths = far_field.distant(load, ring.real, ring.imag), np.array([0.5, 5, 50])
    exact = potentials(load, ring.real, ring.imag, depths)
    for found, right, power in zip(seen.potentials(depths), exact, (1, 3), strict=True):
        assert found == pytest.approx(right, rel=far_field.remainder(power, symmetric))
    stress = vertical_stress([load], ring.real, ring.imag, 5)
    assert seen.stress(5) == pytest.approx(stress, rel=far_field.remainder(5, symmetric))


def test_a_rigid_footing_tilts_towards_its_neighbour_as_the_ground_would():
    """Far from a point load, Boussinesq's surface is P(1 − ν²)/(πEr), and its slope that over r."""
    ground = Ground((SOILS["elastic"],))
    alone = rigid_footing(SQUARE.footprint, ground, 4e5)
    beside = rigid_footing(SQUARE.footprint, ground, 4e5, others=[PointLoad(30, 0, 1e7)])
    added = 1e7 * 0.91 / (math.pi * 12e6 * 30)
    assert (beside.settlement - alone.settlement, beside.tilt_x) == pytest.approx((added, added / 30), rel=0.005)


@pytest.mark.parametrize(
    ("layer", "field"),
    [
        (replace(SOILS["elastic"], poisson_ratio=0.6), "poisson_ratio"),
        (replace(SOILS["elastic"], volume_compressibility=1e-7), "modulus"),
        (replace(SOILS["cc"], overconsolidation_ratio=0.8), "overconsolidation_ratio"),
        (
            replace(SOILS["cc"], overconsolidation_ratio=None, preconsolidation_pressure=1e4),
            "preconsolidation_pressure",
        ),
        (replace(SOILS["cc"], recompression_index=None), "recompression_index"),
    ],
)
def test_impossible_soil_is_refused_by_its_field(layer, field):
    with pytest.raises(InputError) as caught:
        settlement([SQUARE], Ground((SOILS["mv"], layer), base=6), 0, 0)
    assert caught.value.field == f"layers.1.{field}"


def test_an_endless_load_needs_a_base_and_an_idle_layer_is_named():
    with pytest.raises(InputError, match="Give a rigid base"):
        settlement([StripLoad(0, 0, 1e5, 2)], Ground((SOILS["mv"],)), 0, 0)
    found = settlement([SQUARE], Ground((Layer(1, 1800, name="Gravel"), SOILS["mv"]), base=4), 0, 0)
    assert found.warnings == ("“Gravel” is taken not to settle.",)
