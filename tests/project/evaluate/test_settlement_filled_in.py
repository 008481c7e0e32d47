"""A net load in a drawn dig, which leaves out the footing's weight and its backfill."""

import math

import pytest

from engine.project import Results
from tests.project.test_acceptances import accepted

from .footings import CLAY, PAD, SAND, dig, job, sized, verdict

DEEP_PAD = PAD | {"depth": 1.5}
FIRM_CLAY = CLAY | {"undrained_strength": 70e3, "friction_angle": math.radians(32), "cohesion": 10e3}
SOFT_CLAY = CLAY | {"thickness": 6, "density": 1730, "undrained_strength": 35e3, "friction_angle": 0.42}
SOFT_CLAY |= {"stiffness": "cc", "compression_index": 0.4, "recompression_index": 0.04, "void_ratio": 1.2}
OVER_SOFT_CLAY = [SAND | {"thickness": 3}, SOFT_CLAY, SAND]


def causes(project, index=0):
    return {(check.kind, check.gap.cause) for check in Results(project).building().checks[index] if check.gap}


@pytest.mark.parametrize("hole", [dig(2, 2, 1.5), dig(3, 3, 1.2), dig(20, 20, 1.5)])
def test_drawing_its_hole_does_not_mend_a_pads_settlement(hole):
    pad = DEEP_PAD | {"load": 130e3}
    assert verdict(job([pad], OVER_SOFT_CLAY, {"water_table": 2.5})) == "Fail"
    project = job([pad, hole], OVER_SOFT_CLAY, {"water_table": 2.5})
    assert causes(project) == {("settlement", "filled_in")}
    assert verdict(accepted(project)) == "Qualified pass"
    assert not sized(project)[1].steps


def test_drawing_its_dig_does_not_mend_a_pads_bearing():
    # In the dig it bears 142.5 kPa against 5.14 × 1.2 × 70 / 3 = 144. Backfilled, it is 171.9 against 153.7.
    pad = DEEP_PAD | {"load": 570e3}
    assert verdict(job([pad], [FIRM_CLAY])) == "Fail"
    project = job([pad, dig(20, 20, 1.5)], [FIRM_CLAY])
    assert causes(project) == {("bearing", "filled_in")}
    assert verdict(sized(project)[0]) == "Pass"


@pytest.mark.parametrize(("load", "expected"), [(700e3, "Pass"), (780e3, "Incomplete"), (850e3, "Fail")])
def test_a_pad_on_a_digs_floor_must_bear_its_own_weight(load, expected):
    # With no surcharge, ½ × 19.6 × 2 × 45.2 × 0.7 / 3 = 207 kPa is allowed. That is 828 kN, and the pad weighs 60.
    assert verdict(job([DEEP_PAD | {"load": load}, dig(20, 20, 1.5)], [SAND])) == expected


def test_a_gross_load_in_a_dig_is_taken_as_it_is_given():
    assert verdict(job([DEEP_PAD | {"load": 780e3, "basis": "gross"}, dig(20, 20, 1.5)], [SAND])) == "Pass"
