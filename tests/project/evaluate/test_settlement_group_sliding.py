"""Close footings that slide together on a weak layer below them."""

import math

import pytest

from .footings import CLAY, PAD, SAND, checks_of, job

SEAM = CLAY | {"name": "Seam", "thickness": 0.2, "undrained_strength": 8e3, "friction_angle": math.radians(20)}
LAYERS = [SAND | {"thickness": 4}, SEAM, SAND]


def group_uses(spacing, pushes):
    pads = [
        PAD | {"name": f"P{n}", "x": n % 2 * spacing, "y": n // 2 * spacing, "load": 100e3, "horizontal_x": push}
        for n, push in enumerate(pushes)
    ]
    checks = checks_of(job(pads, LAYERS, base_friction=0.5), "sliding")
    return {check.name.split()[-1]: check.use for check in checks if "group" in check.name and "Seam" in check.name}


def test_close_pads_share_the_resistance_of_a_seam():
    # Each spreads to 5 × 5 m, and the four to 7.5 × 7.5 m. A pad weighs 78.5 kN, and the sand below it 58.8 kPa.
    uses, area = group_uses(2.5, [40e3] * 4), 7.5**2
    assert uses["undrained"] == pytest.approx(1.5 * 160 / (8 * area))
    held = (4 * 178.5 + 58.84 * area) * math.tan(math.radians(20))
    assert uses["drained"] == pytest.approx(1.5 * 160 / held, rel=1e-3)


def test_pads_that_stand_apart_slide_alone():
    assert not group_uses(8, [40e3] * 4)


def test_a_pair_that_is_pushed_is_not_held_back_by_a_pair_that_is_pulled():
    assert group_uses(2.5, [40e3, 40e3, -40e3, -40e3])["undrained"] == pytest.approx(1.5 * 80 / (8 * 7.5 * 5))
