"""Pumping from a dig, which may settle the footings outside it."""

import math

import pytest

from engine.project import set_value
from tests.project.evaluate.footings import CLAY, PAD, SAND, SOIL, WATER, checks_of, dig, job, sized, verdict
from tests.project.test_acceptances import accepted

COVER = SAND | {"thickness": 4, "stiffness": "firm"}
BELOW = CLAY | {"name": "Clay", "thickness": 4, "stiffness": "mv", "volume_compressibility": 1e-7}


def pumped(layers=(COVER, BELOW), distance=15, floor=3.5, water=1):
    pads = [PAD | {"load": 200e3}, dig(4, 4, floor, x=distance + 2)]
    return job(pads, list(layers), {"water_table": water, "base": 8})


def added(project):
    """The fall of the water and the settlement, which the note gives."""
    (check,) = checks_of(project, "other_loads")
    return [part.value for part in check.note.parts[1:]] if check.gap else None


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
