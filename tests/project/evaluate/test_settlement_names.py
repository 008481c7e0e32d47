"""What a layer's name tells the checks on footings."""

import math

import pytest

from engine.project import Results

from .footings import CLAY, PAD, SAND, checks_of, dig, job, verdict

FIRM_CLAY = CLAY | {"name": "Clay", "thickness": 1, "friction_angle": math.radians(25)}


def missing(project):
    return " ".join(Results(project).building().missing(0))


@pytest.mark.parametrize("names", [("Clay", "Peat"), ("Peat", "Clay")])
def test_peat_needs_its_creep_beside_a_clay_with_the_same_values(names):
    layers = [SAND, *(FIRM_CLAY | {"name": name} for name in names), SAND]
    assert "needs Cα for “Peat”" in missing(job([PAD], layers))


@pytest.mark.parametrize("name", ["Soft clay", "Very soft silt", "Soft grey alluvium", "Estuarine mud"])
def test_fine_soil_needs_its_cu_under_a_sand_with_the_same_values(name):
    sand = SAND | {"name": "Sand", "thickness": 2}
    assert f"need cu for “{name}”" in missing(job([PAD], [sand, sand | {"name": name}, SAND]))


@pytest.mark.parametrize("name", ["Dense silt", "Soft chalk", "Mudstone", "Sand with clay bands"])
def test_other_names_leave_coarse_soil_as_it_is_marked(name):
    assert verdict(job([PAD], [SAND | {"name": name}])) == "Pass"


@pytest.mark.parametrize("grain", ["fine", "coarse"])
@pytest.mark.parametrize(("water_table", "causes"), [(0, ["dig_blow_out"]), (3.5, [])])
def test_a_clay_seals_a_digs_floor_however_it_is_marked(grain, water_table, causes):
    # 1 m of clay, 19.6 kPa, is left over 49 or 14.7 kPa of water. The pad is 6.5 m from a dig that goes 3 m below it.
    layers = [FIRM_CLAY | {"thickness": 5, "grain": grain}, SAND]
    project = job([PAD, dig(4, 4, 4, x=9.5)], layers, {"water_table": water_table})
    assert [check.gap.cause for check in checks_of(project, "level_ground") if check.gap] == causes


@pytest.mark.parametrize(
    ("name", "depth", "is_doubted"),
    [
        ("Made ground", 1, True),
        ("Topsoil", 1, True),
        ("Uncontrolled fill", 1, True),
        ("Engineered fill", 1, False),
        ("Made ground", 1.5, False),
    ],
)
def test_founding_in_made_ground_brings_a_warning(name, depth, is_doubted):
    project = job([PAD | {"depth": depth}], [SAND | {"name": name, "thickness": 1.5}, SAND])
    doubts = Results(project).building().stability[0].doubts
    assert any(f"founded in “{name}”" in doubt for doubt in doubts) is is_doubted
