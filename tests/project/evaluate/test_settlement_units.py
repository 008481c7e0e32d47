"""Lengths and loads that are typed in the wrong unit, and so would turn a Fail into a Pass."""

import pytest

from engine.project import Results, set_value
from engine.sheets.settlement import settlement_sheet
from tests.project.test_acceptances import accepted

from .footings import CLAY, PAD, SAND, dig, job, sized, verdict

COVER = SAND | {"name": "Sand", "thickness": 2}
SOFT_CLAY = CLAY | {"name": "Soft clay", "thickness": 3, "undrained_strength": 15e3, "modulus": 3e6}
LAYERS = [COVER, SOFT_CLAY, SAND]


def missing(project):
    return " ".join(Results(project).building().missing(0))


def warnings(project):
    return " ".join(settlement_sheet(Results(project)).warnings)


@pytest.mark.parametrize("times", [100, 1000])
@pytest.mark.parametrize("slipped", [(0,), (0, 1), (0, 1, 2)])
def test_a_thickness_in_a_small_unit_holds_back_a_pass(slipped, times):
    layers = [own | {"thickness": own["thickness"] * times} if i in slipped else own for i, own in enumerate(LAYERS)]
    assert verdict(job([PAD], LAYERS)) == "Fail"
    assert verdict(job([PAD], layers)) == "Incomplete"
    assert "Check the unit of each thickness" in missing(job([PAD], layers))


@pytest.mark.parametrize("parts", [[80], [40, 40]])
def test_a_very_thick_soil_over_another_is_warned_of_however_it_is_split(parts):
    project = job([PAD], [*(COVER | {"thickness": part} for part in parts), SOFT_CLAY, SAND])
    assert verdict(project) == "Pass"
    assert "“Sand” is 80" in warnings(project)


@pytest.mark.parametrize("water", [50, 500, 42.5], ids=["centimetres", "millimetres", "a level"])
def test_a_water_table_far_below_the_layers_holds_back_a_pass(water):
    pad = PAD | {"load": 1800e3}
    assert verdict(job([pad], [SAND], {"water_table": 0.5}, limit=0.05)) == "Fail"
    assert verdict(job([pad], [SAND], {"water_table": 12}, limit=0.05)) == "Pass"
    assert "The water table is" in missing(job([pad], [SAND], {"water_table": water}, limit=0.05))


@pytest.mark.parametrize("size", [(200, 200), (2000, 2000), (2, 200), (2000, 2)])
def test_a_size_in_a_small_unit_holds_back_a_pass(size):
    project = job([PAD | dict(zip(("width", "length"), size, strict=True))], LAYERS, {"base": 15})
    assert verdict(project) == "Incomplete"
    assert "Its size is very large" in missing(project)


def test_sizing_corrects_a_size_in_the_wrong_unit():
    project, _ = sized(job([PAD | {"width": 200, "length": 200}], [SAND], {"base": 10}))
    assert project == sized(job([PAD], [SAND], {"base": 10}))[0]


def test_a_long_wall_and_a_wide_raft_still_pass():
    wall = PAD | {"width": 1, "length": 120, "load": 120 * 100e3}
    raft = PAD | {"width": 60, "length": 80, "load": 4800 * 30e3}
    assert [verdict(job([own], [SAND], {"base": 10})) for own in (wall, raft)] == ["Pass", "Pass"]


@pytest.mark.parametrize("axis", ["x", "y"])
@pytest.mark.parametrize("times", [100, 1000])
def test_a_place_in_a_small_unit_holds_back_a_pass(axis, times):
    def project(spacing):
        return job([PAD | {"load": 100e3}, PAD | {"name": "Q", "load": 1200e3, axis: spacing}], [SAND])

    assert verdict(project(3)) == "Fail"
    assert verdict(project(3 * times)) == "Incomplete"
    assert "Check each x and y" in missing(project(3 * times))


def test_a_long_row_of_footings_still_passes():
    assert verdict(job([PAD | {"name": f"P{n}", "x": 5e5 + 60.0 * n} for n in range(6)], [SAND])) == "Pass"


def test_a_dig_that_is_placed_in_millimetres_holds_back_a_pass():
    assert verdict(job([PAD, dig(2, 2, 3, x=30)], [SAND])) == "Pass"
    assert "from the nearest footing" in missing(job([PAD, dig(2, 2, 3, x=3000)], [SAND]))


@pytest.mark.parametrize("load", [{"load": 400}, {"given_as": "pressure", "pressure": 100}])
def test_loads_in_a_large_unit_hold_back_a_pass_and_sizing(load):
    project = job([PAD | load], LAYERS)
    assert "Check the unit of the loads" in missing(project)
    assert not sized(project)[1].steps


def test_one_slight_load_among_heavy_ones_is_warned_of():
    project = job([PAD, PAD | {"name": "Q", "x": 20, "load": 400}], [SAND])
    assert verdict(project) == "Pass"
    assert "Q: Its load is very slight" in warnings(project)
    assert "very slight" not in warnings(job([PAD], [SAND]))


def test_a_gross_load_that_is_less_than_the_footing_weighs_is_warned_of():
    assert "includes the footing" in warnings(job([PAD | {"load": 10e3, "moment_x": 2e3, "basis": "gross"}], [SAND]))


def test_a_deep_log_that_is_right_can_be_accepted_until_it_changes():
    project = accepted(job([PAD], [SAND | {"thickness": 200}]))
    assert verdict(project) == "Qualified pass"
    assert verdict(set_value(project, "stress.layers.0.thickness", 2000.0)) == "Incomplete"
