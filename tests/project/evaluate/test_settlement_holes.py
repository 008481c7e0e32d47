"""The hole for a pit or a pad, which heaves before the footing is cast whether or not it is drawn."""

import math

import pytest

from engine.project import Results
from tests.project.evaluate.footings import CLAY, PAD, SAND, SOIL, checks_of, job, sized, use_of, verdict
from tests.project.test_acceptances import accepted

MV = 2e-7
DEEP_CLAY = CLAY | {"thickness": 30, "stiffness": "mv", "volume_compressibility": MV, "undrained_strength": 200e3}
DEEP_CLAY |= {"friction_angle": math.radians(30)}
PIT = PAD | {"width": 3, "length": 3, "depth": 3, "basis": "gross"}
REPLACED = 9 * 3 * SOIL


def causes(project):
    return [check.gap.cause for check in checks_of(project, "settlement") if check.gap]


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
    clay = CLAY | {"stiffness": "cc", "compression_index": 0.02, "void_ratio": 1}
    building = Results(job([PAD | {"basis": "gross"}], [SAND | {"thickness": 4}, clay], {"base": 14})).building()
    assert building.overall_verdict == "Pass" and 0 < building.services[0].left_out < 0.001
