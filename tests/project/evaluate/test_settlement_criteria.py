"""The factors and limits that are stated with a verdict, and doubted when they are lax."""

import pytest

from engine.project import Results
from engine.sheets.settlement import settlement_sheet

from .footings import PAD, SAND, SOFT, job

PUSHED = PAD | {"horizontal_x": 20e3, "moment_x": 20e3}
NO_PARTIAL_FACTORS = {"safety": "partial", "on_loads": 1, "on_bearing": 1, "on_sliding": 1}
ON_STRENGTHS = {"on_friction": 1.25, "on_cohesion": 1.25, "on_undrained": 1.4}


def texts(part, pad=PUSHED, soil=SAND, **checks):
    project = job([pad], [soil], {"water_table": 0.5}, base_friction=0.4, **checks)
    return [project.units.text(text) for text in getattr(settlement_sheet(Results(project)), part)]


@pytest.mark.parametrize(
    ("checks", "words"),
    [
        ({"bearing_factor": 1}, "The factor on bearing is 1, where 2 or more is usual"),
        ({"sliding_factor": 1.1}, "The factor on sliding is 1.1"),
        ({"overturning_factor": 1}, "The factor against overturning is 1"),
        ({"flotation_factor": 1}, "The factor against flotation is 1"),
        (NO_PARTIAL_FACTORS, "come to as little as 1."),
        (NO_PARTIAL_FACTORS | ON_STRENGTHS | {"on_undrained": 1.1}, "come to as little as 1.1."),
        ({"limit": 0.25}, "The settlement limit is 250 mm"),
        ({"distortion": 50}, "The distortion limit is 1 in 50"),
        ({"tilt": 25}, "The tilt limit is 1 in 25"),
    ],
)
def test_a_lax_factor_or_limit_brings_a_warning(checks, words):
    added = set(texts("warnings", **checks)) - set(texts("warnings"))
    assert len(added) == 1 and words in added.pop()


@pytest.mark.parametrize(
    "checks",
    [
        {"bearing_factor": 2, "limit": 0.05, "distortion": 300},
        {"safety": "partial", "bearing_factor": 1},
        NO_PARTIAL_FACTORS | {"on_loads": 1.35},
        NO_PARTIAL_FACTORS | ON_STRENGTHS,
    ],
)
def test_usual_criteria_bring_no_warning(checks):
    assert texts("warnings", **checks) == texts("warnings")


def test_the_factors_are_stated_with_the_verdict():
    factors = "Factors: 2.5 on bearing, 1.5 on sliding, 1.5 against overturning, 1.1 against flotation."
    assert factors in texts("statements", bearing_factor=2.5)[0]
    assert texts("assumptions", bearing_factor=2.5, limit=0.04)[0] == (
        "Bearing is by Eurocode 7, Annex D, for one case of service loads. "
        f"Limits: settlement 40 mm, with no creep; distortion 1 in 500; tilt 1 in 250. {factors}"
    )


def test_a_factor_that_no_check_uses_is_neither_stated_nor_doubted():
    assert "sliding" not in " ".join(
        texts("statements", PAD, sliding_factor=1) + texts("warnings", PAD, sliding_factor=1)
    )


def test_the_allowable_pressure_is_stated_with_the_verdict():
    stated = texts("assumptions", PAD, SOFT, method="allowable", allowable=150e3)[0]
    assert "an allowable net pressure of 150.00 kPa" in stated
