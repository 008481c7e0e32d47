"""The hole for a pit or a pad, which may heave, slip or stay hollow, whether or not it is drawn."""

import math

import pytest

from engine.project import Results, set_value
from tests.project.evaluate.footings import CLAY, PAD, SAND, SOIL, checks_of, dig, job, sized, use_of, verdict
from tests.project.test_acceptances import accepted

MV = 2e-7
DEEP_CLAY = CLAY | {"thickness": 30, "stiffness": "mv", "volume_compressibility": MV, "undrained_strength": 200e3}
DEEP_CLAY |= {"friction_angle": math.radians(30)}
PIT = PAD | {"width": 3, "length": 3, "depth": 3, "basis": "gross"}
REPLACED = 9 * 3 * SOIL


def causes(project, kind="settlement"):
    return [check.gap.cause for check in checks_of(project, kind) if check.gap]


def by_hand(load, width=3):
    """Under the centre of a square on deep clay, ∫Δσ dz is q·B·4·asinh(1)/π."""
    return MV * load / width * 4 * math.asinh(1) / math.pi


@pytest.mark.parametrize("share", [0.95, 1.05, 1.9])
def test_a_pit_settles_under_its_gross_load_though_it_outweighs_its_soil(share):
    project = job([PIT | {"load": share * REPLACED}], [DEEP_CLAY])
    assert 0.025 * use_of(project, "settlement") == pytest.approx(by_hand(share * REPLACED), rel=0.005)


@pytest.mark.parametrize("basis", ["gross", "net"])
@pytest.mark.parametrize("limit", [0.045, 0.07, 0.1])
def test_more_load_never_brings_a_pass(basis, limit):
    loads = [share * REPLACED for share in (0.05, 0.5, 0.99, 1.01, 1.5, 1.99, 2.01, 2.5, 4)]
    passes = [
        verdict(job([PIT | {"load": load, "basis": basis}], [DEEP_CLAY], limit=limit)) == "Pass" for load in loads
    ]
    assert passes == sorted(passes, reverse=True) and passes[0] and not passes[-1]


def test_a_gross_pad_is_judged_net_but_needs_room_for_its_hole():
    pad = PAD | {"basis": "gross", "load": 300e3}
    net, gross = by_hand(300e3 - 4 * SOIL, 2), by_hand(300e3, 2)
    assert verdict(job([pad], [DEEP_CLAY], limit=1.01 * gross)) == "Pass"
    tight = job([pad], [DEEP_CLAY], limit=0.99 * gross)
    assert 0.99 * gross * use_of(tight, "settlement") == pytest.approx(net, rel=0.005)
    assert causes(tight) == ["own_hole"] and verdict(accepted(tight)) == "Qualified pass"
    assert verdict(sized(tight)[0]) == "Pass"


@pytest.mark.parametrize(("depth", "expected"), [(3, ["own_hole"]), (1.9, [])])
def test_a_deep_and_light_net_load_may_be_a_pit(depth, expected):
    assert causes(job([PIT | {"basis": "net", "load": 10e3, "depth": depth}], [DEEP_CLAY])) == expected


def test_a_gross_pad_on_normally_consolidated_clay_needs_no_recompression_index():
    clay = CLAY | {"stiffness": "cc", "compression_index": 0.02, "void_ratio": 0.6}
    building = Results(job([PAD | {"basis": "gross"}], [SAND | {"thickness": 4}, clay], {"base": 14})).building()
    assert building.overall_verdict == "Pass" and 0 < building.services[0].left_out < 0.001


@pytest.mark.parametrize("load", [{"load": 900e3}, {"load": 1200e3}, {"load": 600e3, "basis": "net"}])
@pytest.mark.parametrize(
    ("layers", "water_table", "expected"),
    [
        # 0.5 m of clay weighs 9.8 kPa, against 34 or 7.8 kPa of water.
        ([DEEP_CLAY | {"thickness": 3.5}, SAND], 0, ["hole_floor"]),
        ([DEEP_CLAY | {"thickness": 3.5}, SAND], 2.7, []),
        ([SAND], 1.4, ["hole_floor"]),
        ([SAND], 1.5, []),
        # 1.5 times the weight of the sides is 88 kPa, against 5.14 × 17 = 87 or 5.14 × 18 = 93 kPa.
        ([CLAY | {"thickness": 3, "undrained_strength": 17e3}, SAND], None, ["hole_slip"]),
        ([CLAY | {"thickness": 3, "undrained_strength": 18e3}, SAND], None, []),
    ],
)
def test_a_footings_own_hole_is_screened_whatever_its_load(load, layers, water_table, expected):
    assert causes(job([PIT | load], layers, {"water_table": water_table}), "level_ground") == expected


def test_an_acceptance_of_its_own_hole_holds_at_any_size_but_in_no_other_ground():
    pad = PIT | {"basis": "net", "load": 600e3}
    project, _ = sized(accepted(job([pad], [SAND], {"water_table": 1})))
    assert project.stress.footprints[0].width < 2 and verdict(project) == "Qualified pass"
    assert verdict(set_value(project, "stress.water_table", 0.9)) == "Incomplete"
    assert verdict(set_value(project, "stress.footprints.0.depth", 3.1)) == "Incomplete"


@pytest.mark.parametrize(
    "pit",
    [{"load": 300e3}, {"load": 100e3, "basis": "net"}, {"load": 1500e3}],
    ids=["gross", "net", "heavy"],
)
@pytest.mark.parametrize(("soil", "clear"), [(SAND, 3.9), (SAND, 4.1), (CLAY | {"undrained_strength": 17e3}, 11)])
def test_a_pit_is_a_dig_to_its_neighbours_though_it_is_not_drawn(pit, soil, clear):
    x = 1 + clear + 1.5
    for neighbour in (dig(3, 3, 3, x=x), PIT | {"name": "Q", "x": x} | pit):
        assert bool(causes(job([PAD, neighbour], [soil]), "level_ground")) is (clear != 4.1)


@pytest.mark.parametrize(
    ("pit", "kind"),
    [
        # With 100 kN alone, 110 kN·m has a factor of 1.36, and 30 kN one of 1.4.
        ({"moment_x": 110e3}, "overturning"),
        ({"horizontal_x": 30e3}, "sliding"),
        ({"moment_x": 110e3, "depth": 1.4, "name": "Lift pit"}, "overturning"),
    ],
)
def test_a_pit_with_a_net_load_is_not_held_by_backfill_that_it_may_lack(pit, kind):
    given = PIT | {"basis": "net", "load": 100e3} | pit
    assert causes(job([given], [SAND], base_friction=0.4), kind) == ["hollow"]
    assert verdict(job([given | {"basis": "gross"}], [SAND], base_friction=0.4)) == "Fail"
    assert verdict(job([given | {"load": 120e3}], [SAND], base_friction=0.4)) == "Pass"


@pytest.mark.parametrize(("load", "kind"), [("moment_x", "overturning"), ("horizontal_x", "sliding")])
def test_a_pit_with_no_net_load_has_only_its_backfill_to_hold_it(load, kind):
    assert causes(job([PIT | {"basis": "net", "load": 0, load: 30e3}], [SAND], base_friction=0.4), kind) == ["hollow"]


def test_a_shallow_pad_that_needs_its_backfill_passes_with_a_warning():
    building = Results(job([PAD | {"depth": 1.5, "load": 100e3, "moment_x": 70e3}], [SAND])).building()
    assert building.overall_verdict == "Pass" and "own weight and backfill" in building.stability[0].doubts[0]


def test_sizing_leaves_a_named_pit_alone():
    project, _ = sized(job([PIT | {"basis": "net", "name": "Lift pit"}], [SAND]))
    assert project.stress.footprints[0].width == 3
