import pytest

from engine.project import Project, Results
from engine.project.evaluate.field import summarise_lots

CLAY = {"name": "Clay", "specific_gravity": 2.7, "peak": "own", "own_max": 1800, "own_optimum": 0.14}
SAND = {"name": "Sand", "specific_gravity": 2.65, "loosest_density": 1500, "densest_density": 1800}
SPECS = [
    {"name": "General", "dry_side": 0.02, "wet_side": 0.02, "volume_per_test": 500},
    {"name": "Drain", "kind": "relative_density"},
    {"name": "Core", "kind": "air_voids"},
    {"name": "Verge", "kind": "method"},
]


def results(*tests, materials=(CLAY, SAND), **fieldwork):
    zones = [{"name": spec["name"], "specification": spec["name"], "volume": 4000} for spec in SPECS]
    rows = [{"name": str(i), "water_content": 0.14} | test for i, test in enumerate(tests, 1)]
    return Results(
        Project(materials=materials, specifications=SPECS, zones=zones, fieldwork={"tests": rows, **fieldwork})
    )


def test_a_failure_says_what_to_do():
    log = results(
        {"dry_density": 1650}, {"dry_density": 1750, "water_content": 0.1}, {"dry_density": 1720, "water_content": 0.19}
    ).field_log()
    assert log.advice == {
        0: "Roll more.",
        1: "Add 70.0 L/m³ of water (4.0 points), mix and roll again.",  # 1750 × 0.04
        2: "Dry back by 86.0 L/m³ (5.0 points) and roll again.",
    }


@pytest.mark.parametrize(("rounding", "passes"), [("none", 1), ("tenth", 2), ("whole", 4)])
def test_the_rounding_rule(rounding, passes):
    tests = ({"dry_density": 18 * percent} for percent in (95, 94.95, 94.94, 94.5, 94.49))
    assert results(*tests, rounding=rounding).field_log().status == ["Pass"] * passes + ["Fail"] * (5 - passes)


def test_each_test_is_judged_against_its_own_material_and_zone():
    log = results(
        {"dry_density": 1700, "material": "Sand", "zone": "Drain"},  # Dr = 1800 × 200 / (1700 × 300) = 70.6 %
        {"dry_density": 1690, "material": "Sand", "zone": "Drain"},
        {"dry_density": 1870, "zone": "Core"},  # air voids 1 − 1.87 (1/2.7 + 0.14) = 4.6 %
        {"dry_density": 1800, "zone": "Core"},
        {"dry_density": 1800, "zone": "Verge"},
        {"dry_density": 1800, "zone": "Nowhere"},
        {"dry_density": 1800, "material": "Peat"},
        {"dry_density": "18oo"},
        {"dry_density": 1800, "water_content": None},
    ).field_log()
    assert log.status == ["Pass", "Fail", "Pass", "Fail"] + ["Not judged"] * 5
    assert log.measure[[0, 2]] == pytest.approx([0.7059, 0.0456], abs=1e-4)
    for row, reason in enumerate(
        ("by method", "no zone “Nowhere”", "no material “Peat”", "“oo” is not a unit", "water content is needed"), 4
    ):
        assert reason in log.remarks[row][0]


def test_oversize_is_corrected_once():
    stony = {"dry_density": 1850, "oversize": 0.2, "water_content": 0.116}
    for material in (CLAY, CLAY | {"oversize": 0.3}):
        assert results(stony, materials=[material]).field_log().relative_compaction[0] == pytest.approx(
            1850 * (0.8 / 1800 + 0.2 / 2650)
        )
    log = results(stony, materials=[CLAY | {"already_corrected": True}]).field_log()
    assert log.relative_compaction[0] == pytest.approx(1850 / 1800)
    assert "not corrected again" in log.remarks[0][0]


def test_retests_close_failures_and_replace_them_in_the_lot():
    low, r = {"dry_density": 1600}, lambda percent, **more: {"dry_density": 18 * percent, **more}
    found = results(
        low, low | {"retest_of": "1"}, r(96, retest_of="2"), r(97), low, low | {"retest_of": "5"}, r(99, retest_of="x")
    )
    log = found.field_log()
    assert log.status == ["Closed", "Closed", "Pass", "Pass", "Fail", "Fail", "Pass"]
    assert log.open_failures == 1
    assert "no test has that name" in log.remarks[6][0]
    (lot,) = summarise_lots(found.inputs, log)
    assert (lot.tests, lot.due, lot.open_failures) == (4, 8, 1)
    assert lot.mean == pytest.approx((0.96 + 0.97 + 16 / 18 + 0.99) / 4)


def test_results_that_are_hard_to_believe_are_flagged():
    remarks = (
        results({"dry_density": 1850, "water_content": 0.2}, {"dry_density": 1920, "water_content": 0.125})
        .field_log()
        .remarks
    )
    assert "zero air voids" in remarks[0][0]
    assert "wrong curve" in remarks[1][0]
