"""Excavations, gross loads, moments and the water table, two at a time. The soil weighs 2000 kg/m³."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.project import Results
from engine.sheets.footing import checks_sheet
from engine.sheets.footing_newmark import point_sheet
from tests.project.evaluate.building import G, results, saved

SOIL, WATER = 2000 * G, 1000 * G


def site(*footprints, **more):
    named = [{"name": f"F{i}"} | footprint for i, footprint in enumerate(footprints)]
    return results(stress={"footprints": named, "layers": [{"thickness": 30, "density": 2000}], **more}).site()


def box(width, length, depth, **more):
    return {"width": width, "length": length, "depth": depth} | more


def dig(width, length, depth, **more):
    return box(width, length, depth, given_as="excavation", **more)


def corner(a, b, z):
    """Boussinesq's influence under the corner of a rectangle, in Holl's form."""
    r = math.sqrt(a * a + b * b + z * z)
    return (math.atan(a * b / (z * r)) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))) / (2 * math.pi)


def test_the_saved_projects():
    raft = point_sheet(Results(saved("raft_in_a_dig"))).headlines
    assert (raft[0].value, raft[-1].value) == (pytest.approx(41_000, abs=50), "Fail")
    assert point_sheet(Results(saved("pit_in_a_dig"))).headlines[0].value == pytest.approx(-88_100, abs=50)
    pad = next(row for row in checks_sheet(Results(saved("pad_in_a_basement"))).tables[2].rows() if row[0] == "Pad")
    # e = 0.5 m, so 1.5 m bears, at up to 2Q/(1.5 × 2).
    assert pad[-2:] == (pytest.approx(400e3 / 3), "Lifts off")


def test_a_gross_footing_below_the_floor_removes_only_the_rest():
    found = site(dig(20, 20, 3), box(2, 2, 4, pressure=200e3, basis="gross"))
    assert found.stress(0, 0, 5) == pytest.approx(
        4 * (-3 * SOIL * corner(10, 10, 2) + (200e3 - SOIL) * corner(1, 1, 1))
    )


def test_a_gross_footing_half_in_a_dig():
    found = site(dig(10, 10, 3, x=-5), box(4, 2, 3, pressure=150e3, basis="gross"))
    by_hand = 2 * (-3 * SOIL * corner(10, 5, 1) + (150e3 + 150e3 - 3 * SOIL) * corner(2, 1, 1))
    assert found.stress(0, 0, 4) == pytest.approx(by_hand)


def test_two_digs_that_overlap_are_one_hole():
    assert site(dig(10, 6, 2, x=-2), dig(10, 6, 2, x=2)).stress(0, 0, 3) == pytest.approx(-8 * SOIL * corner(7, 3, 1))


def test_two_gross_loads_on_one_spot_remove_the_soil_once():
    found = site(*[box(4, 4, 2, pressure=100e3, basis="gross")] * 2)
    assert found.stress(0, 0, 3) == pytest.approx(4 * (200e3 - 2 * SOIL) * corner(2, 2, 1))


@pytest.mark.parametrize(
    ("others", "water_table", "held_by"),
    [
        ([], None, 200e3 + 4 * 4 * SOIL),
        ([], 1, 200e3 + 4 * (4 * SOIL - 3 * WATER)),
        ([dig(20, 20, 3)], None, 200e3 + 4 * SOIL),
        ([dig(20, 20, 3)], 1, 200e3 + 4 * (SOIL - WATER)),
    ],
    ids=["buried", "buried under water", "in a dig", "in a dig that is pumped dry"],
)
def test_what_holds_a_footing_down_against_its_moment(others, water_table, held_by):
    pad = box(2, 2, 4, given_as="load", load=200e3, moment_x=0.5 * held_by)
    found = site(pad, *others, water_table=water_table).applied[0]
    assert (found.contact.bearing_share, found.contact.greatest_pressure) == pytest.approx((0.75, held_by / 1.5))
    assert sum(part.pressure * part.footprint.area for part in found.parts) == pytest.approx(200e3)


def test_a_basement_that_floats_says_so():
    basement = box(10, 10, 5, pressure=30e3, basis="gross")
    assert "floats" in site(basement, water_table=0).warnings[0]
    with pytest.raises(InputError, match="water under it"):
        site(basement | {"moment_x": 1e3}, water_table=0)


def test_what_stands_in_the_air_is_warned_of():
    strips = [
        {"name": "Wall", "pressure": 5e4, "width": 1, "x": 4},
        {"name": "Clear", "pressure": 5e4, "width": 1, "x": 6},
    ]
    found = site(dig(10, 10, 3), box(2, 2, 0, pressure=1e5), strips=strips, points=[{"name": "P", "z": 2}])
    assert [warning.partition(" lies above")[0] for warning in found.warnings] == ["“F1”", "“Wall”", "Check point “P”"]


SIZES, PLACES, DEPTHS = st.integers(1, 12), st.integers(-6, 6), st.integers(1, 5)
LOADS = st.sampled_from([{"given_as": "excavation"}, {"pressure": 120e3, "basis": "gross"}, {"pressure": 80e3}])
FOOTPRINTS = st.builds(
    lambda w, b, d, x, y, load: box(w, b, d, x=x, y=y, **load), SIZES, SIZES, DEPTHS, PLACES, PLACES, LOADS
)
AT = ([0.3, -4.1, 7.2], [0.2, 2.7, -3.3], [5.5, 6, 9])


@given(SIZES, SIZES, DEPTHS, st.sampled_from(["net", "gross"]), st.sampled_from([None, 0.5]))
def test_an_excavation_refilled_with_its_own_weight_changes_nothing(width, length, depth, basis, water_table):
    found = site(
        dig(width, length, depth),
        box(width, length, depth, pressure=depth * SOIL, basis=basis),
        water_table=water_table,
    )
    assert found.stress(*AT) == pytest.approx([0, 0, 0], abs=1e-6)


@given(st.lists(FOOTPRINTS, min_size=1, max_size=4))
def test_splitting_or_reordering_footprints_changes_no_stress(footprints):
    first, *rest = footprints
    halves = [first | {"width": first["width"] / 2, "x": first["x"] + side * first["width"] / 4} for side in (-1, 1)]
    assert site(*rest[::-1], *halves).stress(*AT) == pytest.approx(site(*footprints).stress(*AT), abs=1e-3)
