"""Pumping from a dig, which may settle the footings outside it."""

import math

import pytest

from engine.project import Results, set_value
from engine.project.acceptances import unmade_checks
from tests.project.evaluate.footings import CLAY, PAD, SAND, SOIL, WATER, checks_of, dig, job, sized, use_of, verdict
from tests.project.test_acceptances import accepted
from tests.project.test_site import box

COVER = SAND | {"thickness": 4, "stiffness": "firm"}
BELOW = CLAY | {"name": "Clay", "thickness": 4, "stiffness": "mv", "volume_compressibility": 1e-7}


def pumped(layers=(COVER, BELOW), distance=15, floor=3.5, water=1):
    pads = [PAD | {"load": 200e3}, dig(4, 4, floor, x=distance + 2)]
    return job(pads, list(layers), {"water_table": water, "base": 8})


def added(project):
    """The fall of the water and the settlement, which the note gives."""
    (check,) = checks_of(project, "other_loads")
    return [part.value for part in check.detail.parts] if check.gap else None


def test_the_settlement_is_that_of_an_oedometer():
    fall = 3.5 - 1 - 15 / 30
    assert added(pumped()) == pytest.approx([fall, 1e-7 * WATER * fall * 4])
    elastic = CLAY | {"thickness": 4, "modulus": 5e6}
    constrained = 5e6 * 0.7 / (1.3 * 0.4)
    assert added(pumped([COVER, elastic]))[1] == pytest.approx(WATER * fall * 4 / constrained)
    at_the_middle = 6 * SOIL - 5 * WATER
    by_log = BELOW | {"stiffness": "cc", "compression_index": 0.3, "void_ratio": 1}
    expected = 4 * 0.3 / 2 * math.log10(1 + WATER * fall / at_the_middle)
    assert added(pumped([COVER, by_log]))[1] == pytest.approx(expected, rel=0.03)
    assert verdict(pumped()) == "Incomplete"


@pytest.mark.parametrize(
    "project",
    [
        pumped(distance=70),
        pumped(water=3.6),
        pumped(water=None),
        pumped([COVER, SAND]),
        pumped([BELOW | {"undrained_strength": 150e3, "friction_angle": 0.5}, BELOW]),
    ],
    ids=["far away", "above the water", "dry", "on dense sand", "dug in clay"],
)
def test_pumping_that_would_settle_it_little_needs_no_reason(project):
    assert added(project) is None and verdict(project) == "Pass"


def near_its_limit(spare):
    """A fall of 0.5 m adds 2.0 mm in the clay and 0.9 mm above it, which is under a fifth of the limit."""
    soft = COVER | {"stiffness": "elastic", "modulus": 4e6, "poisson_ratio": 0.45}
    project = pumped([soft, BELOW], distance=60)
    return set_value(project, "settlement.limit", 0.025 * use_of(project, "settlement") + spare)


def test_slight_pumping_counts_where_it_would_take_a_footing_past_its_limit():
    assert verdict(near_its_limit(0.0031)) == "Pass"
    tight = near_its_limit(0.0026)
    assert verdict(tight) == "Incomplete" and added(tight)[1] < tight.settlement.limit / 5
    (unmade,) = unmade_checks(Results(tight).building())
    assert unmade.example.startswith("At “P”: A lasting fall of 0.5")


def test_sizing_leaves_room_for_slight_pumping():
    project, _ = sized(near_its_limit(0.001))
    assert project.stress.footprints[0].width > 2 and verdict(project) == "Pass"


def test_blanking_the_stiffness_does_not_hide_it():
    assert added(pumped([COVER, BELOW | {"stiffness": "none"}]))


def test_its_acceptance_leaves_sizing_free_and_lapses_with_the_pumping_or_the_ground():
    project, _ = sized(accepted(pumped()))
    assert project.stress.footprints[0].width < 2 and verdict(project) == "Qualified pass"
    for path, value in (
        ("footprints.1.depth", 3.8),
        ("footprints.0.x", 2),
        ("layers.1.volume_compressibility", 1.1e-7),
    ):
        assert verdict(set_value(accepted(pumped()), f"stress.{path}", value)) == "Incomplete"


def test_a_basement_s_hole_counts_once_whether_or_not_it_is_drawn():
    basement = PAD | {"name": "Basement", "x": 17, "width": 4, "length": 4, "depth": 3.5, "basis": "gross"}
    for drawn in ([], [dig(4, 4, 3.5, x=17)]):
        project = job([PAD, basement, *drawn], [COVER, BELOW], {"water_table": 1, "base": 8})
        assert added(project) == pytest.approx(added(pumped()))
        assert [check.gap for check in checks_of(project, "other_loads", 1)] == [None]


@pytest.mark.parametrize(("basis", "load"), [("gross", 300e3), ("gross", 900e3), ("net", 900e3)])
def test_any_much_deeper_footing_may_be_pumped(basis, load):
    pit = PAD | {"name": "Pit", "x": 16, "depth": 3.5, "basis": basis, "load": load}
    project = job([PAD, pit], [COVER, BELOW], {"water_table": 1, "base": 8})
    assert added(project) == pytest.approx(added(pumped()))


def test_footings_at_about_one_level_do_not_pump_each_other():
    pads = [PAD | {"depth": 2.5}, PAD | {"name": "Q", "x": 8, "depth": 3}]
    assert added(job(pads, [COVER, BELOW], {"water_table": 1, "base": 8})) is None


def test_sizing_a_deeper_pad_keeps_the_acceptance_of_its_pumping():
    pads = [PAD | {"load": 200e3}, PAD | {"name": "Q", "x": 16, "depth": 3.5, "load": 200e3}]
    project, _ = sized(accepted(job(pads, [COVER, BELOW], {"water_table": 1, "base": 8})))
    assert max(row.width for row in project.stress.footprints) < 2 and verdict(project) == "Qualified pass"


@pytest.mark.parametrize(("distance", "causes"), [(66, ["site_cut"]), (69, [])])
def test_a_cut_on_the_site_reaches_as_far_as_its_pumping_settles(distance, causes):
    # 1 mm takes a fall of 0.001 / (1e-7 × 9807 × 4) = 0.255 m, which is 30 × (2.5 − 0.255) = 67.4 m out.
    floor = 1 + distance + 2 * 3.5  # beyond the pad's edge and the pond's side slope
    pond = {"name": "Pond", "vertices": box(floor, -10, floor + 20, 10), "level": 96.5}
    site = {"ground": "flat", "flat_level": 100, "against": "elements", "elements": [pond]}
    project = set_value(job([PAD], [COVER, BELOW], {"water_table": 1, "base": 8}), "quantities.surfaces", site)
    assert [check.gap.cause for check in checks_of(project, "earthworks") if check.gap] == causes
