"""Retests with lots, zones and limits. The maximum is 2000 kg/m³, so 1900 is 95 %."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.project import Results
from engine.project.evaluate.field import summarise_lots
from tests.project.evaluate.building import results, saved

PARTS = {
    "materials": [
        {"name": name, "peak": "own", "own_max": peak, "own_optimum": 0.1}
        for name, peak in (("Clay", 2000), ("Silt", 1700))
    ],
    "specifications": [
        {"name": "G", "relative_compaction": 0.9, "wet_side": 0.02},
        {"name": "S", "relative_compaction": 0.98},
    ],
    "zones": [{"name": "General", "specification": "G"}, {"name": "Subgrade", "specification": "S"}],
}


def log(*tests):
    """Each test is (name, dry density, what it repeats, anything else)."""
    rows = [
        {"name": n, "dry_density": d, "water_content": 0.1, "retest_of": of} | dict(*more) for n, d, of, *more in tests
    ]
    found = results(**PARTS, fieldwork={"tests": rows})
    return found.field_log(), summarise_lots(found.inputs, found.field_log())


def test_the_saved_project():
    found = Results(saved("worse_retest")).field_log()
    assert (found.status, found.open_failures) == (["Fail", "Fail"], 1)


@pytest.mark.parametrize("elsewhere", [{"zone": "General"}, {"material": "Silt"}, {"lot": "B"}, {}])
def test_a_retest_keeps_its_place(elsewhere):
    found, (lot,) = log(("1", 1900, "", {"zone": "Subgrade", "lot": "A"}), ("2", 1940, "1", elsewhere))
    assert (found.status, bool(found.warnings)) == (["Fail", "Fail"], bool(elsewhere))
    assert (lot.lot, lot.zone, lot.tests, lot.mean, lot.open_failures) == ("A", "Subgrade", 1, 0.97, 1)


@pytest.mark.parametrize(
    "own", [{"max_dry_density": 2200}, {"corrected_max": 2200}, {"oversize": 0.3}, {"required_compaction": 0.95}]
)
def test_a_retest_keeps_the_limits_that_it_leaves_blank(own):
    assert log(("1", 1850, "", own), ("2", 1860, "1"), ("3", 1870, "2"))[0].status == ["Fail"] * 3


@pytest.mark.parametrize(
    ("name", "of"), [("2", "#1"), ("2", "Test 1"), ("2", "T-01"), ("2", "Retest of 1"), ("1R", "Yes"), ("1", "1")]
)
def test_a_retest_finds_its_test_however_it_is_named(name, of):
    assert log(("1", 1700, ""), ("11", 1700, ""), (name, 1900, of))[0].status == ["Closed", "Fail", "Pass"]


def test_a_moisture_failure_may_be_closed_at_a_lower_density():
    assert log(("1", 1950, "", {"water_content": 0.14}), ("2", 1900, "1"))[0].status == ["Closed", "Pass"]


def test_a_retest_dated_before_the_failure_does_not_close_it():
    found, _ = log(("1", 1700, "", {"date": "2027-03-02"}), ("2", 1900, "1", {"date": "2027-03-01"}))
    assert (found.open_failures, "dated earlier" in found.warnings[0]) == (1, True)


def test_a_chain_runs_through_a_retest_that_was_not_judged():
    assert log(("1", 1700, ""), ("2", None, "1"), ("3", 1900, "2"))[0].status == ["Closed", "Not judged", "Pass"]


def test_a_lot_with_two_limits_has_statistics_for_each():
    _, lots = log(("1", 1900, ""), ("2", 1860, ""), ("3", 1900, "", {"required_compaction": 0.98}))
    assert [(lot.limit, lot.tests, lot.open_failures) for lot in lots] == [(0.9, 2, 0), (0.98, 1, 1)]


ANYTHING = st.fixed_dictionaries(
    {},
    optional={
        "zone": st.sampled_from(["General", "Subgrade"]),
        "material": st.sampled_from(["Clay", "Silt"]),
        "lot": st.sampled_from("AB"),
        "max_dry_density": st.integers(1500, 2200),
        "required_compaction": st.sampled_from([0.8, 0.95]),
        "oversize": st.sampled_from([0, 0.3]),
    },
)


@given(st.integers(1500, 1950), ANYTHING, st.lists(st.tuples(st.integers(1, 100), ANYTHING), min_size=1, max_size=3))
def test_a_lower_density_never_closes_a_density_failure(density, first, retests):
    failed = log(("0", density, "", first))[0].open_failures
    found, _ = log(
        ("0", density, "", first), *((str(i + 1), density - less, str(i), own) for i, (less, own) in enumerate(retests))
    )
    assert not failed or (found.status[0], found.open_failures) == ("Fail", 1)
