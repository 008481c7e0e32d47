"""The heave of a dig that may be made after the footings beside it are cast."""

import math

import pytest
from scipy.integrate import quad

from engine.project import Results
from tests.project.test_acceptances import accepted

from .footings import CLAY, PAD, SOIL, checks_of, dig, job, verdict

MV = 3e-7
STIFF = CLAY | {"name": "Clay", "thickness": 40, "undrained_strength": 120e3, "friction_angle": 0.45}
GROUND = [STIFF | {"stiffness": "mv", "volume_compressibility": MV}]
LIGHT = PAD | {"load": 100e3}
BASEMENT = dig(40, 40, 4, x=30)


def project_of(*footprints, **limits):
    return job(list(footprints), GROUND, {"base": 40}, **limits)


def heave_checks(project, index=0):
    return [check for check in checks_of(project, "other_loads", index) if check.gap and check.gap.cause == "late_dig"]


def under_a_corner(a, b, z):
    """Holl's share of a rectangle's pressure."""
    r = math.sqrt(a * a + b * b + z * z)
    return (math.atan(a * b / (z * r)) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))) / (2 * math.pi)


def test_the_heave_is_that_of_an_oedometer_under_the_soil_that_is_taken_out():
    depth_of_full_stress, _ = quad(lambda z: 2 * (under_a_corner(50, 20, z) - under_a_corner(10, 20, z)), 0, 36)
    (check,) = heave_checks(project_of(LIGHT, BASEMENT))
    assert check.detail.parts[0].value == pytest.approx(MV * 4 * SOIL * depth_of_full_stress, rel=2e-3)
    assert verdict(project_of(LIGHT, BASEMENT)) == "Incomplete"
    assert verdict(accepted(project_of(LIGHT, BASEMENT))) == "Qualified pass"


def test_a_small_dig_needs_nothing():
    assert verdict(project_of(LIGHT, dig(3, 3, 2, x=8))) == "Pass"


def test_the_hole_for_a_deeper_basement_counts_whether_it_is_drawn_or_not():
    raft = BASEMENT | {"name": "Raft", "given_as": "pressure", "basis": "gross", "pressure": 20e3}
    rises = []
    for project in (project_of(LIGHT, raft), project_of(LIGHT, raft, BASEMENT)):
        rises += [check.detail.parts[0].value for check in heave_checks(project)]
    assert rises == pytest.approx([heave_checks(project_of(LIGHT, BASEMENT))[0].detail.parts[0].value] * 2, rel=1e-3)


def test_the_dig_that_the_footings_stand_in_must_come_first():
    assert not heave_checks(project_of(LIGHT | {"depth": 4, "x": 30}, BASEMENT))


def test_uneven_heave_holds_back_both_neighbours():
    project = project_of(LIGHT, LIGHT | {"name": "Q", "x": -5}, BASEMENT, limit=0.2, distortion=500)
    assert [len(heave_checks(project, index)) for index in (0, 1)] == [1, 1]
    lax = project_of(LIGHT, LIGHT | {"name": "Q", "x": -5}, BASEMENT, limit=0.2, distortion=100)
    assert Results(lax).building().overall_verdict == "Pass"
