"""Each check on the list, worked by hand, and with the features that share a number with it."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from engine.foundation import settlement
from engine.foundation.checks import KINDS
from engine.project import SAMPLES, Results, decode_link, encode_link, set_value
from engine.project.entering import enter, stand_in
from engine.project.evaluate.settlement import soil_of
from engine.project.schedule import keep_sizes
from engine.project.stored_surface import store_surface
from engine.project.typical import drawn_like, typical_footprint
from engine.sheets.settlement import settlement_sheet
from engine.sheets.settlement_checks import one_footing_sheet, working_of
from engine.sheets.settlement_views import settlement_map_sheet, time_sheet
from engine.survey import triangulate
from engine.units import Units
from tests.project.evaluate.footings import (
    CLAY,
    PAD,
    SAND,
    SOFT,
    SOIL,
    WATER,
    checks_of,
    dig,
    job,
    sized,
    use_of,
    verdict,
)
from tests.project.test_acceptances import accepted
from tests.project.test_results import check_working
from tests.project.test_site import box

YEAR = 365.25 * 24 * 3600
N_C = math.pi + 2
MUD = CLAY | {"name": "Mud", "undrained_strength": 15e3, "friction_angle": math.radians(25)}
BLANK = {"name": "Unknown", "thickness": 5, "density": 2000}
OVERCONSOLIDATED = {"stiffness": "cc", "compression_index": 0.3, "recompression_index": 0.03, "void_ratio": 1}
OVERCONSOLIDATED |= {"overconsolidation_ratio": 20}
NORMAL = {"overconsolidation_ratio": None, "undrained_modulus": 20e6}
FAR = PAD | {"name": "Q", "x": 30}


@pytest.mark.parametrize(
    "project",
    [
        job([PAD, PAD | {"name": "Q", "x": 6, "depth": 1.5}], [SAND], {"water_table": 0.5}),
        job([PAD | {"moment_x": 80e3, "horizontal_x": 40e3}], [SAND], base_friction=0.5),
        job([PAD], [SAND | {"thickness": 3}, CLAY]),
        job([PAD], [SAND | {"thickness": 20}, BLANK]),
        job([PAD], [SOFT], method="allowable", allowable=150e3),
        job([PAD, dig(3, 3, 2, x=8)], [SAND]),
        job([PAD | {"depth": 3.5}, dig(20, 20, 3)], [SAND]),
    ],
    ids=["wet", "moment and shear", "clay with only cu", "deep blank", "allowable", "a pit nearby", "in a basement"],
)
def test_an_ordinary_sound_design_passes_with_no_extra_typing(project):
    assert verdict(project) == "Pass"


def test_a_list_that_lacks_a_kind_of_check_does_not_pass():
    building = Results(job([PAD], [SAND])).building()
    for kind in KINDS:
        fewer = [check for check in building.checks[0] if check.kind != kind]
        assert replace(building, checks={0: fewer}).verdict(0) == "Incomplete"


def test_the_headline_names_the_governing_check_in_the_users_units():
    project = job([FAR | {"load": 1e5}, PAD], [SAND | {"thickness": 2}, MUD])
    headline = settlement_sheet(Results(project)).headlines[0]
    assert round(100 * 3 * 400e3 / 9 / (1.2 * N_C * 15e3)) == 144
    assert (headline.value, Units("US").text(headline.note)) == (
        "Fail",
        "P, bearing on Mud 3.28 ft below, undrained, 144 %",
    )


def test_a_circle_spreads_as_a_circle_and_a_ring_closes_its_hole():
    layers, capacity = [SAND | {"thickness": 7}, MUD], 1.2 * N_C * 15e3
    round_ = PAD | {"shape": "circle", "diameter": 4}
    by_hand = 3 * 400e3 / (math.pi * 10**2 / 4) / capacity
    assert use_of(job([round_], layers), "lower_layer") == pytest.approx(by_hand, rel=1e-3)
    ring = round_ | {"shape": "ring", "inner_diameter": 3}
    assert use_of(job([ring], layers), "lower_layer") >= by_hand * 0.999


def test_a_skin_of_sand_hides_none_of_the_footings_own_weight():
    pad = PAD | {"width": 4, "length": 4, "depth": 3, "load": 100e3, "moment_x": 1250e3}
    gross = 100e3 + 16 * 3 * SOIL
    width = 4 - 2 * 1250e3 / gross
    by_hand = 3 * gross / (4 * width) / ((1 + 0.2 * width / 4) * N_C * 15e3 + 3 * SOIL)
    skin = SAND | {"thickness": 3.0001}
    assert use_of(job([pad], [skin, MUD]), "lower_layer") == pytest.approx(by_hand, rel=1e-3)


@pytest.mark.parametrize(
    "loads",
    [{"load": 0, "moment_x": 400e3}, {"load": 0, "horizontal_x": 100e3}, {"basis": "gross", "load": 16 * 3 * SOIL}],
    ids=["a moment", "a shear", "its own hole, loaded again"],
)
def test_a_blank_counts_under_a_footing_with_no_net_load(loads):
    pad = PAD | {"width": 4, "length": 4, "depth": 3} | loads
    project = job([pad], [SAND | {"thickness": 3.2}, SOFT], base_friction=0.5)
    assert {check.status for check in checks_of(project, "lower_layer")} == {"not checked"}


def test_a_horizontal_load_leans_on_the_layer_below_too():
    found = use_of(job([PAD | {"horizontal_x": 60e3}], [SAND | {"thickness": 2}, MUD]), "lower_layer")
    inclination = (1 + math.sqrt(1 - 60 / (9 * 15))) / 2
    assert found == pytest.approx(3 * 400e3 / 9 / (1.2 * N_C * 15e3 * inclination))


def test_a_strip_beside_it_adds_to_the_layer_below():
    """A line load 1.5 m to the side and 1 m above the layer, less what it adds 4.5 m to the side."""
    wall = {"line_loads": [{"name": "Wall", "x": 1.5, "intensity": 200e3, "depth": 1}]}
    added = 2 * 200e3 / math.pi * (1 / (1.5**2 + 1) ** 2 - 1 / (4.5**2 + 1) ** 2)
    found = use_of(job([PAD], [SAND | {"thickness": 2}, MUD], wall | {"base": 10}), "lower_layer")
    assert found == pytest.approx(3 * (400e3 / 9 + added) / (1.2 * N_C * 15e3))


@pytest.mark.parametrize("turn", [0, 0.5])
def test_a_close_row_acts_as_one_strip_whichever_way_it_runs(turn):
    row = [
        PAD | {"name": f"R{n}", "x": 2.2 * n * math.cos(turn), "y": 2.2 * n * math.sin(turn), "rotation": turn}
        for n in range(6)
    ]
    project = job([*row, PAD | {"y": 40}], [SAND | {"thickness": 4}, MUD])
    assert use_of(project, "group", 2) == pytest.approx(3 * 2400e3 / (5 * 16) / ((1 + 0.2 * 5 / 16) * N_C * 15e3))
    assert [check.status for check in checks_of(project, "group", 6)] == ["not applicable"]


def test_light_footings_do_not_thin_out_a_heavy_block():
    bases = [PAD | {"name": f"R{n}", "x": 2.2 * n} for n in range(6)]
    posts = [PAD | {"name": f"S{n}", "x": 2.2 * n, "y": 2, "width": 1, "length": 1, "load": 2e4} for n in range(6)]
    layers = [SAND | {"thickness": 4}, MUD]
    assert use_of(job(bases + posts, layers), "group") == pytest.approx(use_of(job(bases, layers), "group"))


def test_a_narrow_footing_is_not_credited_with_its_neighbours_width():
    """Spread by 3 m, the 3 m base covers 6 × 6, and the 1 m base adds 1.5 × 4 to a rectangle of 7.5 × 6."""
    bases = [PAD | {"width": 3, "length": 3}, PAD | {"name": "Q", "x": 2.5, "width": 1, "length": 1}]
    by_hand = 3 * 800e3 / 42 / ((1 + 0.2 * 6 / 7.5) * N_C * 15e3)
    assert use_of(job(bases, [SAND | {"thickness": 4}, MUD]), "group") == pytest.approx(by_hand)


def test_undrained_conditions_do_not_excuse_coarse_soil():
    assert verdict(job([PAD], [SAND | {"friction_angle": None}], conditions="undrained")) == "Incomplete"
    assert verdict(job([PAD | {"load": 4000e3}], [SAND], conditions="undrained", limit=1)) == "Fail"
    lower = [CLAY | {"thickness": 2}, SAND | {"friction_angle": None}]
    assert verdict(job([PAD | {"load": 200e3}], lower, conditions="undrained")) == "Incomplete"


def test_sizing_grows_a_group_until_its_block_holds():
    """Two pads 4 m apart, 6 m above the mud: 3 × 3,600 ≤ 77.1 × (b·l + 0.2b²), with b = B + 6 and l = b + 4."""
    pads = [PAD | {"load": 1800e3}, PAD | {"name": "Q", "x": 4, "load": 1800e3}]
    project, sizes = sized(job(pads, [SAND | {"thickness": 7}, MUD], limit=1))
    assert not sizes.problems and verdict(project) == "Pass"
    assert max(row.width for row in project.stress.footprints) == 3.3  # B ≥ 3.26


def test_a_layer_below_the_rigid_base_is_still_checked_in_bearing():
    project = job([PAD], [SAND | {"thickness": 2}, MUD], {"base": 1.5})
    assert verdict(project) == "Fail"
    warnings = settlement_sheet(Results(project)).warnings
    assert [text.partition(" lies below the rigid base")[0] for text in warnings if "lies below" in text] == [
        "0.50 m of “Soil”",
        "10.00 m of “Mud”",
    ]


def test_an_entered_strength_is_not_set_aside_by_grain_or_conditions():
    layers = [SAND | {"thickness": 2}, MUD]
    assert verdict(job([PAD], [layers[0], MUD | {"grain": "coarse"}])) == "Fail"
    assert verdict(job([PAD], layers, conditions="drained")) == "Incomplete"
    assert verdict(job([PAD], [layers[0], MUD | {"undrained_strength": None}], conditions="drained")) == "Incomplete"


@pytest.mark.parametrize(("strength", "expected"), [(25e3, "Incomplete"), (27e3, "Pass")])
def test_an_allowable_pressure_is_doubted_by_the_strengths_entered(strength, expected):
    """The gross pressure is 119.6 kPa, and a factor of 1.5 on it needs cu of 25.9 kPa."""
    project = job([PAD], [CLAY | {"undrained_strength": strength}], method="allowable", allowable=150e3)
    assert verdict(project) == expected
    assert "allowable pressure" in settlement_sheet(Results(project)).warnings[0]


def test_a_lower_clay_needs_its_friction_angle_only_if_a_low_one_would_fail():
    layers = [SAND | {"thickness": 1.2}, CLAY | {"undrained_strength": 200e3}]
    assert [check.gap.cause for check in checks_of(job([PAD], layers), "lower_layer") if check.gap] == [
        "friction_angle"
    ]


def test_a_lightly_stressed_layer_needs_a_stiffness_if_soft_soil_would_pass_the_limit():
    """From 10 m down, 0.16·∫Δσ/σ′ dz is about 4 mm under a point load, on top of the 4 mm in the sand."""
    layers = [SAND, BLANK | {"thickness": 4}, SAND]
    assert verdict(job([PAD], layers, limit=0.009)) == "Pass"
    assert verdict(job([PAD], layers, limit=0.005)) == "Incomplete"
    project, _ = sized(job([PAD], layers, limit=0.009))
    assert verdict(project) == "Pass"


def test_sizing_does_not_spread_a_footing_to_dodge_a_missing_stiffness():
    project = job([PAD], [SAND, BLANK | {"thickness": 4}, SAND], limit=0.005)
    sizes = sized(project)[1]
    assert not sizes.steps and "needs a stiffness" in sizes.problems[0]
    after = sized(accepted(project))[0]
    assert after.stress.footprints[0].width == 2 and verdict(after) == "Qualified pass"


def test_base_friction_is_no_more_than_the_soils_own():
    project = job([PAD | {"horizontal_x": 100e3}], [SAND], {"water_table": 0}, base_friction=0.8)
    holding = 400e3 + 4 * (SOIL - WATER)
    assert use_of(project, "sliding") == pytest.approx(1.5 * 100e3 / (holding * math.tan(math.radians(35))))


def test_overturning_eccentricity_and_flotation_take_the_water_that_comes_back():
    pad = PAD | {"depth": 4, "moment_x": 90e3, "moment_y": -120e3}
    project, weight = job([pad, dig(20, 20, 3)], [SAND], {"water_table": 1}), 400e3 + 4 * SOIL
    holding = weight - 4 * 3 * WATER
    assert use_of(project, "flotation") == pytest.approx(1.1 * 4 * 3 * WATER / weight)
    assert use_of(project, "overturning") == pytest.approx(1.5 * 120e3 / holding)
    assert use_of(project, "eccentricity") == pytest.approx(3 * 150e3 / holding / 2)


def test_a_round_base_may_be_eccentric_by_six_tenths_of_its_radius():
    pad = PAD | {"shape": "circle", "diameter": 4, "depth": 0, "moment_y": 400e3}
    assert use_of(job([pad], [SAND]), "eccentricity") == pytest.approx(1 / 1.2, rel=1e-3)


def test_a_dig_leaves_a_share_of_the_surcharge():
    """At 100 kPa the undrained wedge runs from 1 to 4 m from the pad's centre, and the dig begins at 3 m."""
    project = job([PAD, dig(20, 20, 1, x=13)], [CLAY], conditions="undrained")
    assert use_of(project, "bearing") == pytest.approx(3 * (100e3 + SOIL) / (1.2 * N_C * 60e3 + SOIL * 2 / 3))


@pytest.mark.parametrize(
    ("neighbour", "status"),
    [
        (dig(2, 2, 3, x=5.9), "not checked"),
        (dig(2, 2, 3, x=6.1), "not applicable"),
        (FAR | {"depth": 1.9, "x": 2.8}, "not checked"),
        (FAR | {"depth": 1.9, "x": 3}, "not applicable"),
        (FAR | {"depth": 3, "x": 5.9}, "not checked"),
        (FAR | {"depth": 3, "x": 6.1}, "not applicable"),
    ],
)
def test_the_zone_of_support(neighbour, status):
    project = job([PAD | {"load": 100e3}, neighbour], [SAND])
    assert [check.status for check in checks_of(project, "level_ground")] == [status]


def test_a_small_pit_takes_little_surcharge_and_a_basement_only_what_it_lacks():
    def surcharge(neighbour):
        use = use_of(job([PAD, neighbour], [CLAY], conditions="undrained"), "bearing")
        return 3 * (100e3 + SOIL) / use - 1.2 * N_C * 60e3

    assert surcharge(dig(2, 2, 1, x=4)) == pytest.approx(SOIL * (1 - 1 / 3 * 2 / 6))
    basement = FAR | {"x": 4, "basis": "gross"}
    assert surcharge(basement | {"load": 0.25 * 4 * SOIL}) == pytest.approx(surcharge(dig(2, 2, 0.75, x=4)))
    assert surcharge(basement | {"load": 0.999 * 4 * SOIL}) == pytest.approx(SOIL, rel=1e-3)


@pytest.mark.parametrize(("strength", "causes"), [(18e3, ["dig_slip"]), (None, ["dig_slip"]), (40e3, [])])
def test_a_dig_in_soft_clay_reaches_beyond_the_zone_of_support(strength, causes):
    """Its sides weigh 118 kPa, which needs cu of 34 kPa."""
    layers = [SAND | {"thickness": 2}, MUD | {"undrained_strength": strength}]
    project = job([PAD | {"load": 100e3}, dig(20, 20, 6, x=22)], layers)
    assert [check.gap.cause for check in checks_of(project, "level_ground") if check.gap] == causes


@pytest.mark.parametrize(("clay", "causes"), [(5, ["dig_blow_out"]), (9, [])])
def test_water_under_a_dig_may_lift_its_floor(clay, causes):
    project = job([PAD | {"depth": 4}, dig(20, 20, 4)], [CLAY | {"thickness": clay}, SAND], {"water_table": 0})
    assert [check.gap.cause for check in checks_of(project, "level_ground") if check.gap] == causes


@pytest.mark.parametrize(
    ("project", "words"),
    [
        (job([PAD], [SAND | {"thickness": 4.8}]), "The layers end 4.80 m down"),
        (job([PAD], [SAND | {"cohesion": 50e3}]), "Check that it is not a cu"),
        (job([PAD], [SAND, CLAY | OVERCONSOLIDATED]), "too weak, by its cu"),
        (job([PAD], [SAND, CLAY | OVERCONSOLIDATED | {"recompression_index": 0}]), "has a Cr of 0"),
        (job([PAD], [SAND, CLAY | OVERCONSOLIDATED | NORMAL], pore_factor=0.5), "should be near 1"),
        (job([PAD], [BLANK | {"thickness": 1, "density": 1100}, SAND]), "Add its concrete"),
        (job([PAD, dig(1, 8, 1, x=1.5)], [SAND]), "A dig takes much of the soil"),
        (job([PAD], [SAND, SAND | {"stiffness": "cc", "compression_index": 0.05, "void_ratio": 1}]), "marked coarse"),
        (job([PAD], [SAND], {"water_table": 25.2}), "not a level"),
        (job([PAD], [SAND], {"water_table": 0.5}), "A sump is taken to keep it dry"),
        (job([PAD], [SAND | {"name": "Loose sand"}], {"water_table": 3}), "Liquefaction"),
        (job([PAD | {"horizontal_x": 40e3}], [SAND], base_friction=0.5), "taken at the underside"),
        (job([PAD], [SAND, CLAY | {"poisson_ratio": 0.44}]), "high for drained soil"),
        (job([PAD], [SAND, CLAY | {"modulus": 200e6}]), "far stiffer than its cu"),
        (job([PAD], [SAND, CLAY | {"friction_angle": 0.75}]), "few such soils reach"),
        (job([PAD], [SAND | {"stiffness": "firm"}]), "its settlement is left out"),
        (job([PAD], [SAND | {"thickness": 20}, BLANK]), "“Unknown” has no stiffness"),
    ],
)
def test_what_a_pass_takes_for_granted_is_warned_of(project, words):
    assert verdict(project) == "Pass"
    assert words in " ".join(settlement_sheet(Results(project)).warnings)


def test_sizing_leaves_a_basement_and_a_kept_size_alone():
    basement = FAR | {"name": "Pit", "x": -30, "depth": 3, "basis": "gross", "load": 100e3}
    project = keep_sizes(job([PAD, FAR, basement], [SAND]), ["Q"])
    assert list(Results(project).sizes()[0]) == ["stress.footprints.0"]


BY_LOG = CLAY | {"stiffness": "cc", "compression_index": 0.3, "recompression_index": 0.03, "void_ratio": 0.9}
BY_LOG |= {"overconsolidation_ratio": 2, "friction_angle": 0.45, "undrained_strength": 150e3}


@pytest.mark.parametrize("water_table", [None, 1])
@pytest.mark.parametrize("footings", ["flexible", "rigid"])
@pytest.mark.parametrize("soil", [SAND, BY_LOG], ids=["elastic", "Cc"])
def test_a_gross_raft_reloads_its_own_hole_whether_or_not_that_is_drawn(soil, footings, water_table):
    raft = {"name": "Raft", "width": 12, "length": 12, "depth": 4, "pressure": 4 * SOIL, "basis": "gross"}
    stress = {"water_table": water_table, "base": 30}
    implied, drawn = (
        Results(job(rows, [soil], stress, footings=footings)) for rows in ([raft], [raft, dig(12, 12, 4)])
    )
    settled = implied.building().services[0].settlement
    assert implied.building().planes[0, 0] == pytest.approx(0, abs=1e-9)
    assert settled > 0.005
    # A rigid footing's heave is found on its coarse cells alone, which errs a little high.
    within = 0.04 if footings == "rigid" else 1e-3
    assert settled == pytest.approx(drawn.building().services[0].settlement, rel=within)
    assert settlement_map_sheet(drawn).pictures and one_footing_sheet(drawn).working


def test_a_gross_basement_is_screened_like_its_dig():
    raft = {"name": "Raft", "width": 12, "length": 12, "depth": 4, "pressure": 80e3, "basis": "gross"}
    project = job([raft], [CLAY | {"thickness": 5}, SAND], {"water_table": 0})
    assert [check.gap.cause for check in checks_of(project, "level_ground")] == ["hole_floor"]


def test_sizing_keeps_the_columns_load_under_a_gross_one_and_a_walls_length():
    checks = {"method": "allowable", "allowable": 50e3}
    pad = sized(job([PAD | {"basis": "gross", "load": 400e3 + 4 * SOIL}], [SOFT], **checks))[0].stress.footprints[0]
    assert (pad.width, pad.load) == (2.9, pytest.approx(400e3 + 2.9**2 * SOIL))  # √(400/50) = 2.83
    wall = sized(job([PAD | {"length": 12, "load": 650e3}], [SOFT], **checks))[0].stress.footprints[0]
    assert (wall.width, wall.length) == (1.1, 12)  # 650/12/50 = 1.08


@pytest.mark.parametrize("side", [-1, 1])
def test_a_dig_across_the_heel_adds_to_the_moment_and_one_across_the_toe_does_not_lessen_it(side):
    """The trench takes 1 m of soil from 1 × 2 m, half a metre from the centre."""
    project = job([PAD | {"depth": 1.5, "load": 15e3, "moment_x": 50e3}, dig(1, 10, 1, x=0.5 * side)], [SAND])
    holding, moment = 15e3 + (4 * 1.5 - 2) * SOIL, 50e3 + (SOIL if side < 0 else 0)
    assert use_of(project, "overturning") == pytest.approx(1.5 * moment / holding)


def test_a_pad_at_the_edge_of_a_wide_dig_has_no_surcharge():
    project = job([PAD, dig(20, 20, 1, x=11)], [CLAY], conditions="undrained")
    assert use_of(project, "bearing") == pytest.approx(3 * (100e3 + SOIL) / (1.2 * N_C * 60e3))
    assert "Digs do take 100.0 %" in checks_of(project, "level_ground")[0].note


@pytest.mark.parametrize("pieces", [1, 2, 12])
def test_a_narrow_trench_takes_little_in_however_many_pieces_it_is_drawn(pieces):
    """It is 2 m from the centre, in a wedge from 1 to 4 m out, and its size is twice its width of 0.4 m."""
    trench = [dig(0.4, 24 / pieces, 1, x=2.2, y=24 * (n + 0.5) / pieces - 12, name=f"T{n}") for n in range(pieces)]
    left = (1 - 2 / 3 * 0.8 / 4) * SOIL
    found = use_of(job([PAD, *trench], [CLAY], conditions="undrained"), "bearing")
    assert found == pytest.approx(3 * (100e3 + SOIL) / (1.2 * N_C * 60e3 + left), rel=1e-3)


@pytest.mark.parametrize(("x", "expected"), [(-2, "Incomplete"), (14, "Incomplete"), (-45, "Pass")])
def test_a_surveyed_bank_is_not_level_ground_in_the_project_or_in_its_link(x, expected):
    points = [(east, north, level) for east, level in ((-99, 8), (0, 8), (12, 0), (99, 0)) for north in (-50, 50)]
    survey = store_surface(triangulate("Ground", np.array(points, float)), "bank.csv")
    project = set_value(job([PAD | {"x": x}], [SAND]), "quantities.surfaces.existing", survey)
    linked = decode_link(encode_link(project))
    assert (verdict(project), verdict(linked)) == (expected, expected)
    assert verdict(set_value(linked, "stress.footprints.0.x", -3)) == "Incomplete"
    elsewhere = set_value(project, "stress.footprints.0.x", 5e5)
    assert "far from every footing" in settlement_sheet(Results(elsewhere)).warnings[0]


def test_a_footing_below_the_last_layer_is_not_checked():
    for depth, base in ((49, None), (9.7, None), (8.5, None), (11, 20)):
        assert verdict(job([PAD | {"depth": depth}], [SAND], {"base": base})) == "Incomplete"
    assert verdict(job([PAD | {"depth": 9.7}], [SAND], {"base": 10})) == "Pass"


@pytest.mark.parametrize("depth", [2.6, 2.99, 3, 3.3, 3.8])
def test_digging_on_through_the_clay_into_wet_sand_is_no_better(depth):
    project = job([PAD, dig(6, 10, depth, x=9)], [CLAY | {"thickness": 3}, SAND], {"water_table": 1})
    assert [check.status for check in checks_of(project, "level_ground")] == ["not checked"]


@pytest.mark.parametrize(("strength", "expected"), [(14e3, "Incomplete"), (60e3, "Pass")])
def test_the_sites_cut_reaches_further_in_soft_clay(strength, expected):
    pit = {"name": "Pond", "kind": "pit", "vertices": box(25, -20, 65, 20), "level": 94, "cut_slope": 0}
    site = {"ground": "flat", "flat_level": 100, "against": "elements", "elements": [pit]}
    project = job([PAD | {"load": 100e3}], [SAND | {"thickness": 3}, MUD | {"undrained_strength": strength}])
    assert verdict(set_value(project, "quantities.surfaces", site)) == expected


def test_the_worst_point_is_that_of_a_fine_grid():
    ell = {"name": "L", "shape": "ell", "width": 14, "length": 9, "leg": 3, "pressure": 100e3, "depth": 1}
    project = job([ell, PAD | {"x": 12, "y": 4.5, "load": 1500e3, "moment_y": -300e3}], [SAND], {"base": 10})
    results = Results(project)
    ground = soil_of(results.inputs.child("stress"))
    for footing, service in zip(results.building().footings, results.building().services, strict=True):
        west, south, east, north = footing.base.footprint.bounds
        x, y = np.meshgrid(np.linspace(west, east, 141), np.linspace(south, north, 91))
        on_it = shapely.intersects_xy(footing.base.footprint, x, y)
        finest = settlement(results.site().loads, ground, x[on_it], y[on_it], depth=1).total.max()
        assert 0.9995 * finest < service.settlement < 1.005 * finest


@pytest.mark.parametrize(("footings", "above"), [("rigid", 1), ("flexible", 1.25)])
def test_tilt_under_a_moment(footings, above):
    """A rigid square on a half-space tilts 3.845·M(1 − ν²)/(E·B³). A flexible one's best plane is a little steeper."""
    project, rigid = job([PAD | {"moment_x": 100e3}], [SAND], footings=footings), 3.845 * 100e3 * 0.91 / 50e6 / 8
    assert 0.995 * rigid < use_of(project, "tilt") / 250 < 1.005 * above * rigid


def test_a_buildings_tilt_is_judged_once_it_is_taken_out_of_distortion():
    pads = [PAD | {"name": f"{x}{y}", "x": x, "y": y, "load": 1e5 + 3e5 * x} for x in (0, 4) for y in (0, 4)]
    soft = [SAND | {"modulus": 10e6}]
    assert checks_of(job(pads, soft, limit=1), "distortion")[0].status == "failed"
    whole = checks_of(job(pads, soft, limit=1, less_tilt=True), "tilt")[-1]
    assert whole.use / 250 == pytest.approx(use_of(job(pads, soft, limit=1), "distortion") / 500)


PEAT = CLAY | {"name": "Peat", "thickness": 2, "stiffness": "mv", "volume_compressibility": 1e-7, "void_ratio": 4}
PEAT |= {"consolidation_coefficient": 5 / YEAR, "creep_index": 0.05}


def test_slow_clay_elsewhere_does_not_delay_creep_and_the_time_view_agrees():
    """The peat drains both ways, so t95 is about 1.129 × 1² / 5 years."""
    slow = PEAT | {"name": "Slow", "thickness": 10, "consolidation_coefficient": 0.1 / YEAR, "creep_index": None}
    results = Results(job([PAD], [SAND | {"thickness": 4}, PEAT, SAND | {"thickness": 1}, slow], {"base": 17}))
    creep = results.building().services[0].creep
    assert creep == pytest.approx(0.05 / 5 * 2 * math.log10(50 / 0.2258), rel=0.003)
    assert time_sheet(results).headlines[-1].value == pytest.approx(creep, rel=0.002)


def test_a_soil_that_is_hardly_loaded_hardly_creeps():
    """Under a point load, the stress 14 m down is 3P/2πz²."""
    layers = [SAND | {"thickness": 15}, PEAT, SAND]
    heavy, light = (Results(job([PAD | {"load": load}], layers)).building().services[0].creep for load in (4e6, 1e4))
    assert light / heavy == pytest.approx(3e4 / (2 * math.pi * 14**2) / (15 * SOIL) / 0.01, rel=0.02)


@pytest.mark.parametrize(
    "blank", [{"consolidation_coefficient": None}, {"void_ratio": None}, {"stiffness": "elastic"}, {"thickness": 1e3}]
)
def test_creep_that_cannot_be_found_is_not_checked(blank):
    layers = [SAND | {"thickness": 4}, PEAT | {"void_ratio": 1} | blank, *([] if "thickness" in blank else [SAND])]
    assert [check.gap.cause for check in checks_of(job([PAD], layers), "settlement")] == ["creep"]


@pytest.mark.parametrize(
    ("mistake", "own"),
    [({"moment_x": 900e3}, "Fail"), ({"depth": 12}, "Error"), ({"load": 5e8}, "Fail")],
    ids=["overturns", "below the base", "hopeless"],
)
def test_one_bad_footing_leaves_the_others_their_results_and_sizes(mistake, own):
    project = job([FAR | mistake | {"x": 140}, PAD], [SAND], {"base": 10}, distortion=10)
    results = Results(project)
    assert [results.building().verdict(index) for index in (0, 1)] == [own, "Pass"]
    assert one_footing_sheet(Results(set_value(project, "chosen.footprint", "P"))).headlines[0].value == "Pass"
    assert settlement_map_sheet(results).pictures
    assert ("stress.footprints.0" in results.sizes()[0]) == ("moment_x" in mistake)
    assert "stress.footprints.1" in results.sizes()[0]


def test_an_unread_footing_keeps_the_others_from_passing_but_not_from_their_figures():
    results = Results(job([FAR | {"load": "heavy"}, PAD], [SAND]))
    building = results.building()
    assert (building.overall_verdict, building.verdict(0)) == ("Error", "Incomplete")
    assert building.unread[0][1].field == "stress.footprints.0.load"
    assert building.stability[0].bearing == use_of(job([PAD], [SAND]), "bearing")
    assert list(results.sizes()[0]) == ["stress.footprints.1"]
    assert "leave out the load of “Q”" in results.sizes()[1].problems[0]


@pytest.mark.parametrize(
    ("west", "level", "expected"),
    [(15, 102, "Incomplete"), (30, 102, "Pass"), (15, 98, "Incomplete"), (25, 98, "Pass"), (500, None, "Incomplete")],
)
def test_the_sites_earthworks_count_where_they_are_near_or_unknown(west, level, expected):
    platform = {"name": "Platform", "vertices": box(west, -20, west + 40, 20), "level": level}
    site = {"ground": "flat", "flat_level": 100, "against": "elements", "elements": [platform]}
    assert verdict(set_value(job([PAD], [SAND], {"base": 10}), "quantities.surfaces", site)) == expected


@pytest.mark.parametrize(("x", "expected"), [(100, "Incomplete"), (-60, "Pass")])
def test_a_link_without_its_surfaces_gives_the_same_verdict(x, expected):
    project = job([PAD | {"x": x, "y": 60}], [SAND], {"base": 10})
    project = set_value(project, "quantities", SAMPLES["Platform from a survey"]().quantities)
    linked = decode_link(encode_link(project))
    assert linked.quantities.surfaces.record
    assert (verdict(project), verdict(linked)) == (expected, expected)
    gaps = [[check.gap for check in checks_of(side, "earthworks")] for side in (project, linked)]
    assert gaps[0] == gaps[1]


@pytest.mark.parametrize(
    ("kind", "load"), [("sliding", "horizontal_x"), ("overturning", "moment_x"), ("tilt", "moment_x")]
)
def test_a_pulled_pad_still_fails_when_it_is_too_small_to_stay_down(kind, load):
    """It weighs 19.6 kN for each m², so the 60 kN pull lifts it once it is under 1.75 m square."""
    for size in (1.8, 1.7, 1):
        pad = PAD | {"width": size, "length": size, "load": -60e3, load: 10e3}
        project = job([pad], [SAND], base_friction=0.5)
        assert use_of(project, kind) > 1 and verdict(project) == "Fail"


@pytest.mark.parametrize(
    "pit",
    [
        {"width": 1.5, "length": 6, "load": 250e3},
        {"width": 2.6, "length": 2.6, "load": 400e3},
        {"width": 5, "length": 6, "load": 3000e3},
    ],
)
def test_sizing_leaves_a_pit_or_a_gross_raft_alone_when_its_dig_is_drawn(pit):
    footing = PAD | pit | {"depth": 2, "basis": "gross"}
    assert not sized(job([footing, dig(8, 8, 2)], [SAND]))[1].steps


def test_a_footing_beside_a_pair_does_not_hide_their_distortion():
    """Each settles by Boussinesq's centre factor of 1.122 for a square, and by P(1 − ν²)/πEr from the others."""
    places, loads, stiffness = [(0, 0), (8, 0), (4, 3.9)], [100e3, 900e3, 500e3], 20e6 / (1 - 0.3**2)
    pads = [PAD | {"name": f"F{n}", "x": x, "y": y, "load": loads[n]} for n, (x, y) in enumerate(places)]
    settled = [
        sum(
            load / stiffness * (1.122 / 2 if other == own else 1 / (math.pi * math.dist(own, other)))
            for other, load in zip(places, loads, strict=True)
        )
        for own in places
    ]
    project = job(pads, [SAND | {"modulus": 20e6}])
    for index in (0, 1):
        assert use_of(project, "distortion", index) == pytest.approx((settled[1] - settled[0]) / 8 * 500, rel=0.005)


def test_a_pull_counts_as_tipping():
    weight = 1.2**2 * 1.4 * SOIL
    project = job([PAD | {"width": 1.2, "length": 1.2, "depth": 1.4, "load": -22e3, "moment_x": 5e3}], [SAND])
    (check,) = checks_of(project, "overturning")
    assert check.use == pytest.approx(1.5 * (5e3 + 22e3 * 0.6) / (weight * 0.6)) and check.status == "failed"
    assert "is 1.30" in check.note
    check_working(working_of(Results(project).building(), 0, check))


def test_a_load_that_nobody_entered_does_not_pass():
    project = job([typical_footprint("SI").model_dump() | {"name": "P", "depth": 1}], [SAND])
    assert verdict(project) == "Incomplete" and not sized(project)[1].steps
    assert verdict(enter(project, "stress.footprints.0.pressure", 100e3)) == "Pass"
    assert enter(project, "stress.footprints.0.given_as", "load").stress.footprints[0].load is None


def test_a_layer_with_no_stiffness_is_not_said_not_to_settle():
    blank, firm = ({"thickness": 2, "density": 2000, "stiffness": kind} for kind in ("none", "firm"))
    rows = one_footing_sheet(Results(job([PAD], [blank, firm, SAND]))).tables[1].rows()
    assert [row[1] for row in rows][:3] == ["No stiffness is given", "Does not settle", "E, ν"]


@pytest.mark.parametrize("name", ["load", "pressure"])
def test_a_drawn_footing_does_not_pass_on_the_load_of_the_last(name):
    first = PAD | {"given_as": name, name: 160e3}
    like = drawn_like(job([first], []).stress.footprints[0], "SI")
    project = job([first, {"name": "Silo", "shape": "circle", "diameter": 2, "x": 20} | like], [SAND])
    assert [Results(project).building().verdict(index) for index in (0, 1)] == ["Pass", "Incomplete"]
    assert stand_in(project.stress.footprints[1], name, project.units).endswith(", copied")
    assert verdict(enter(project, f"stress.footprints.1.{name}", 160e3)) == "Pass"


def test_a_blank_depth_passes_only_where_the_surface_is_the_worst():
    pad = PAD | {"depth": None}
    assert verdict(job([pad], [SAND])) == verdict(job([pad | {"depth": 0}], [SAND, SAND | {"modulus": 30e6}])) == "Pass"
    assert verdict(job([pad], [SAND, SAND | {"modulus": 30e6}])) == "Incomplete"
    assert verdict(job([pad], [SAND], {"water_table": 5})) == "Incomplete"


def test_a_pull_takes_the_partial_factor_in_sliding():
    pad = PAD | {"width": 2.2, "length": 2.2, "depth": 1.2, "load": -60e3, "horizontal_x": 15e3}
    project = job([pad], [SAND], safety="partial", base_friction=math.radians(30), on_loads=1.4, on_sliding=1.1)
    resistance = (2.2**2 * 1.2 * SOIL - 1.4 * 60e3) * math.tan(math.radians(30)) / 1.1
    assert use_of(project, "sliding") == pytest.approx(1.4 * 15e3 / resistance)
    lifted = set_value(project, "stress.footprints.0.load", -90e3)
    assert use_of(lifted, "sliding") == math.inf and verdict(project) == verdict(lifted) == "Fail"
    worst = max(checks_of(project, "sliding"), key=lambda check: check.use)
    assert worst.name_in_a_sentence == "sliding on the base, drained, with its pull times 1.4"
    check_working(working_of(Results(project).building(), 0, worst))


def test_distortion_waits_for_any_settlement_that_is_not_checked():
    blank = {"name": "Deep", "thickness": 30, "density": 2000, "undrained_strength": 100e3}
    pads = [PAD | {"load": 1200e3, "width": 3, "length": 3}, PAD | {"name": "Q", "x": 40, "load": 50e3}]
    project = job(pads, [SAND, blank], {"base": 40})
    assert "if it is soft" in Results(project).building().missing(0)[0]
    assert [check.status for check in checks_of(project, "distortion", 1)] == ["not checked"]


def test_a_stiffness_in_the_wrong_unit_is_warned_of():
    for slip in ({"modulus": 60e9}, {"stiffness": "mv", "volume_compressibility": 1.5e-10}):
        assert any("as stiff as rock" in text for text in settlement_sheet(Results(job([PAD], [SAND | slip]))).warnings)
    assert not settlement_sheet(Results(job([PAD], [SAND | {"name": "Sand"}]))).warnings


def test_one_allowable_pressure_does_not_pass_for_two_soils_untested():
    made = SOFT | {"name": "Gravel", "thickness": 1, "grain": "coarse"}
    pads = [PAD | {"depth": 1.5}, PAD | {"name": "Q", "x": 10, "depth": 0.9}]
    project = job(pads, [made, SAND], method="allowable", allowable=175e3)
    assert [Results(project).building().verdict(index) for index in (0, 1)] == ["Pass", "Incomplete"]
    assert verdict(set_value(project, "stress.layers.0.friction_angle", math.radians(32))) == "Pass"
    assert verdict(set_value(project, "stress.footprints.0.depth", 0.9)) == "Pass"


def test_a_pad_on_a_floor_that_may_boil_is_not_passed():
    in_the_dig = [PAD | {"depth": 4.5, "load": 260e3}, dig(8, 8, 4.5)]
    assert verdict(job(in_the_dig, [SAND], {"water_table": 6})) == "Pass"
    wet = job(in_the_dig, [SAND], {"water_table": 0.5})
    assert [check.gap.cause for check in checks_of(wet, "level_ground")] == ["dig_blow_out"]


def test_a_pressure_does_not_pass_as_a_load_of_the_same_number():
    tank = job([PAD | {"given_as": "pressure", "pressure": 120e3, "load": None}], [SAND])
    switched = enter(tank, "stress.footprints.0.given_as", "load")
    assert verdict(switched) == "Incomplete"
    assert verdict(enter(switched, "stress.footprints.0.load", 480e3)) == "Pass"
    assert verdict(enter(switched, "stress.footprints.0.given_as", "pressure")) == "Pass"


def test_a_rigid_base_hides_no_soil_that_would_fail_the_footing():
    clay = CLAY | {"stiffness": "mv", "volume_compressibility": 2e-6, "friction_angle": math.radians(25)}
    layers = [SAND | {"thickness": 3}, clay]
    assert use_of(job([PAD], layers, {"base": 13}), "settlement") > 1
    assert verdict(job([PAD], layers, {"base": 3})) == "Incomplete"
    assert verdict(job([PAD], [SAND], {"base": 3})) == "Pass"
    assert verdict(sized(job([PAD], [SAND], {"base": 3}, limit=0.005))[0]) == "Pass"


@pytest.mark.parametrize(
    ("below", "expected"), [([], "Incomplete"), ([SAND | {"stiffness": "firm", "thickness": 1}], "Pass")]
)
def test_a_short_log_hides_no_broad_fill_unless_it_ends_in_ground_that_does_not_settle(below, expected):
    platform = {"name": "Platform", "vertices": box(25, -30, 85, 30), "level": 103}
    site = {"ground": "flat", "flat_level": 100, "against": "elements", "elements": [platform]}
    assert verdict(set_value(job([PAD], [SAND | {"thickness": 4.5}, *below]), "quantities.surfaces", site)) == expected


def test_the_log_must_go_below_the_stress_from_all_the_footings_together():
    grid = [PAD | {"name": f"P{n}", "x": n % 4 * 4, "y": n // 4 * 4, "load": 600e3} for n in range(16)]
    short, long = ([SAND | {"thickness": depth}] for depth in (4.8, 15))
    assert verdict(job(grid[:1], [SAND | {"thickness": 5.5}])) == verdict(job(grid, long)) == "Pass"
    assert verdict(job(grid, short)) == verdict(job(grid, [SAND | {"thickness": 5.5}])) == "Incomplete"
    assert verdict(job(grid, short, {"base": 4.8})) == "Pass"


FIRM_CLAY = CLAY | {"undrained_strength": 50e3, "friction_angle": math.radians(32)}


def test_a_skin_of_sand_changes_little():
    gross = 3 * (100e3 + 2 * SOIL) / ((math.pi + 2) * 1.2 * 50e3 + 2 * SOIL)
    for skin, kind in ((0, "bearing"), (0.001, "lower_layer")):
        project = job([PAD | {"depth": 2}], [SAND | {"thickness": 2 + skin}, FIRM_CLAY])
        assert use_of(project, kind) == pytest.approx(gross, rel=2e-3)
    worst = max(checks_of(project, "lower_layer"), key=lambda check: check.use)
    check_working(working_of(Results(project).building(), 0, worst))


def test_two_pads_that_nearly_touch_bear_as_one():
    halves = [PAD | {"x": -1.005}, PAD | {"name": "Q", "x": 1.005}]
    whole = job([PAD | {"width": 4.01, "load": 800e3}], [FIRM_CLAY])
    assert use_of(job(halves, [FIRM_CLAY]), "group") == pytest.approx(use_of(whole, "bearing"))


@pytest.mark.parametrize(("push", "expected"), [(40e3, "Pass"), (100e3, "Incomplete")])
def test_an_allowable_pressure_alone_does_not_vouch_for_an_inclined_load(push, expected):
    pads, checks = [PAD | {"horizontal_x": push}], {"method": "allowable", "allowable": 200e3, "base_friction": 0.5}
    assert verdict(job(pads, [SOFT | {"grain": "coarse"}], **checks)) == expected
    assert verdict(job(pads, [SAND], **checks)) == "Pass"


@pytest.mark.parametrize("place", [{}, {"x": 5.5}], ids=["in the dig", "beside it"])
def test_an_allowable_pressure_alone_does_not_vouch_for_a_base_that_is_dug_round(place):
    pad, hole = PAD | {"width": 1, "length": 1, "load": 180e3} | place, dig(10, 10, 1)
    checks, no_strength = {"method": "allowable", "allowable": 200e3}, SOFT | {"grain": "coarse"}
    assert verdict(job([pad], [no_strength], {"water_table": 1}, **checks)) == "Pass"
    dug = job([pad, hole], [no_strength], {"water_table": 1}, **checks)
    assert [check.gap.cause for check in checks_of(dug, "bearing") if check.gap] == ["allowable_cover"]
    # With no surcharge and φ′ = 30°, it bears only 0.5 × 9.8 × 1 × 20.1 × 0.7 = 69 kPa.
    loose = SAND | {"friction_angle": math.radians(30)}
    assert verdict(job([pad, hole], [loose], {"water_table": 1}, **checks)) == "Fail"


def test_undrained_conditions_still_ask_for_the_base_friction():
    project = job([PAD | {"horizontal_x": 20e3}], [FIRM_CLAY], conditions="undrained")
    assert [check.gap.cause for check in checks_of(project, "sliding") if check.gap] == ["base_friction"]


@pytest.mark.parametrize(
    ("degrees", "load", "causes"), [(22, 700e3, ["drained_set_aside"]), (0, 700e3, ["friction_angle"]), (0, 20e3, [])]
)
def test_undrained_conditions_do_not_hide_a_blank_friction_angle(degrees, load, causes):
    # At 15° it bears 19.6 × 3.94 × 1.26 + 0.5 × 9.8 × 2 × 1.58 × 0.7 = 108 kPa, against 25 kPa under the light load.
    clay = CLAY | {"undrained_strength": 150e3, "friction_angle": math.radians(degrees) or None}
    project = job([PAD | {"load": load}], [clay], {"water_table": 1}, conditions="undrained")
    assert [check.gap.cause for check in checks_of(project, "bearing") if check.gap] == causes


@pytest.mark.parametrize(
    ("factor", "at_once", "expected"), [(None, None, "Pass"), (0.5, None, "Incomplete"), (0.5, 50e6, "Pass")]
)
def test_a_reduced_consolidation_needs_the_immediate_settlement(factor, at_once, expected):
    clay = FIRM_CLAY | {"stiffness": "mv", "volume_compressibility": 1e-7, "undrained_modulus": at_once}
    project = job([PAD | {"load": 200e3}], [clay], pore_factor=factor)
    assert verdict(project) == expected
    assert any("factor of 0.5" in text for text in settlement_sheet(Results(project)).statements) == bool(factor)


@pytest.mark.parametrize("safety", ["global", "partial"])
@pytest.mark.parametrize(("strength", "expected"), [(25e3, "Fail"), (30e3, "Qualified pass")])
def test_a_collapse_that_is_set_aside_cannot_be_accepted(strength, expected, safety):
    # 195 kPa gross, against 6.17 × cu + 19.6 kPa: 174 or 205 kPa.
    clay = FIRM_CLAY | {"undrained_strength": strength, "cohesion": 15e3}
    assert verdict(accepted(job([PAD | {"load": 700e3}], [clay], conditions="drained", safety=safety))) == expected


@pytest.mark.parametrize(
    "size",
    [{"depth": 1.3}, {"width": 6, "length": 6}, {"width": 3, "length": 3}],
    ids=["deep", "wide", "shallow"],
)
def test_a_net_load_that_would_float_if_hollow_is_not_checked(size):
    project = job([PAD | size | {"load": 50e3}], [SAND], {"water_table": 0})
    assert [check.gap.cause for check in checks_of(project, "flotation") if check.gap] == ["hollow"]


def test_a_footing_that_overturns_does_not_blame_the_depth_of_the_log():
    building = Results(job([PAD | {"moment_x": 900e3}], [SAND])).building()
    assert building.overall_verdict == "Fail"
    assert not any("layers end" in text for text in building.missing(0))


def test_an_undrained_modulus_alone_leaves_the_consolidation_unchecked():
    assert verdict(job([PAD | {"load": 200e3}], [FIRM_CLAY])) == "Pass"
    building = Results(job([PAD | {"load": 200e3}], [FIRM_CLAY | {"poisson_ratio": 0.5}])).building()
    assert building.overall_verdict == "Incomplete" and "has no consolidation" in building.missing(0)[0]
    assert verdict(job([PAD | {"load": 200e3}], [FIRM_CLAY | {"poisson_ratio": 0.5, "modulus": 1e6}])) == "Fail"


def test_soil_that_would_give_way_fails_whatever_pressure_is_allowed():
    soft = FIRM_CLAY | {"undrained_strength": 20e3}
    project = job([PAD | {"load": 780e3}], [soft], method="allowable", allowable=200e3)
    assert use_of(project, "bearing") == pytest.approx((195e3 + SOIL) / (1.2 * N_C * 20e3 + SOIL))
    assert verdict(project) == "Fail"
    worst = max(checks_of(project, "bearing"), key=lambda check: check.use)
    check_working(working_of(Results(project).building(), 0, worst))


@pytest.mark.parametrize(("creep", "expected"), [(None, "Incomplete"), (0, "Pass")])
@pytest.mark.parametrize("stiffness", ["mv", "elastic"])
def test_peat_that_settles_needs_its_creep(stiffness, creep, expected):
    peat = FIRM_CLAY | {"thickness": 1, "density": 1100, "stiffness": stiffness, "volume_compressibility": 1e-6}
    assert verdict(job([PAD], [SAND | {"thickness": 6}, peat | {"creep_index": creep}, SAND])) == expected


@pytest.mark.parametrize(
    "soft", [{}, {"density": 1100, "grain": "coarse", "undrained_strength": None}], ids=["clay", "peat"]
)
def test_soft_soil_cannot_be_said_not_to_settle(soft):
    layers = [SAND | {"thickness": 4}, FIRM_CLAY | soft | {"stiffness": "firm"}]
    building = Results(job([PAD], layers)).building()
    assert building.overall_verdict == "Incomplete" and "does settle" in building.missing(0)[0]


@pytest.mark.parametrize(
    ("layer", "cause"),
    [
        (SAND | {"name": "Soft sandy CLAY"}, "undrained_strength"),
        (SAND | {"name": "Sand with clay bands"}, None),
        (SAND | {"stiffness": "firm", "friction_angle": math.radians(29)}, "stiffness"),
        (FIRM_CLAY | {"poisson_ratio": 0.48}, "stiffness"),
        (FIRM_CLAY | OVERCONSOLIDATED | {"overconsolidation_ratio": 2, "void_ratio": 11}, "void_ratio"),
    ],
)
def test_values_that_contradict_each_other_hold_back_a_pass(layer, cause):
    checks = Results(job([PAD | {"load": 100e3}], [layer], {"base": 10})).building().checks[0]
    assert {check.gap.cause for check in checks if check.gap} == ({cause} if cause else set())


def test_a_lightly_stressed_layer_needs_a_stiffness_if_soft_soil_would_distort_a_pair():
    pads = [PAD | {"width": 1.5, "length": 1.5}, PAD | {"name": "Q", "x": 4, "width": 1, "length": 1, "load": 30e3}]
    layers = [SAND | {"thickness": 8}, BLANK | {"thickness": 3}, SAND]
    one_in = 1 / Results(job(pads, layers)).building().distortion[0]
    assert verdict(job(pads, layers, distortion=0.5 * one_in)) == "Pass"
    tight = job(pads, layers, distortion=0.98 * one_in)
    assert [check.gap.cause for check in checks_of(tight, "distortion") if check.gap] == ["stiffness"]
    soft = BLANK | {"thickness": 3, "stiffness": "cc", "compression_index": 0.3, "void_ratio": 1}
    assert verdict(job(pads, [layers[0], soft, SAND], distortion=0.98 * one_in)) == "Fail"
    assert verdict(sized(tight)[0]) == "Pass"


def test_blank_peat_needs_its_creep_however_deep_it_lies():
    building = Results(job([PAD], [SAND | {"thickness": 20}, BLANK | {"density": 1100}, SAND])).building()
    assert building.overall_verdict == "Incomplete" and "needs Cα" in building.missing(0)[0]


@pytest.mark.parametrize(
    "soil",
    [
        {"name": "Organic clay"},
        {"stiffness": "mv", "volume_compressibility": 1.5e-6},
        {"stiffness": "cc", "compression_index": 0.8, "void_ratio": 2},
    ],
)
def test_organic_soil_needs_its_creep_whatever_it_weighs(soil):
    layers = [SAND | {"thickness": 20}, FIRM_CLAY | {"thickness": 1, "density": 1520} | soil, SAND]
    assert "needs Cα" in Results(job([PAD], layers)).building().missing(0)[0]
    layers[1]["creep_index"] = 0
    assert verdict(job([PAD], layers)) == "Pass"


def test_a_blank_clay_that_is_marked_coarse_is_screened_as_a_clay():
    def if_soft(grain):
        clay = BLANK | {"name": "Soft clay", "grain": grain}
        return Results(job([PAD], [SAND, clay, SAND])).building().services[0].left_out

    assert if_soft("coarse") == if_soft("fine") > 0.001


@pytest.mark.parametrize("pull", [60e3, 78e3, 80e3, 200e3])
def test_more_pull_never_lets_a_floating_footing_be_accepted(pull):
    # It weighs 78.5 kN, against 19.6 kN of uplift.
    assert verdict(job([PAD | {"load": -pull}], [SAND], {"water_table": 0.5})) == "Fail"


def test_a_blank_base_friction_hides_no_certain_slide():
    project = job([PAD | {"load": 100e3, "horizontal_x": 135e3}], [SAND])
    assert use_of(project, "sliding") == pytest.approx(1.5 * 135e3 / ((100e3 + 4 * SOIL) * math.tan(math.radians(35))))
    assert [check.status for check in checks_of(project, "sliding")] == ["failed"]
