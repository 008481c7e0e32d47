"""Oversize with each kind of specification, by hand on 1 m³ of fill: 30 % stones of Gs 2.65 that hold 2 % water."""

import pytest

from engine.project import Results, set_value
from engine.sheets.borrow import borrow_sheet
from engine.sheets.compaction import compaction_sheet
from tests.project.evaluate.building import results, saved

TILL = {"name": "Till", "specific_gravity": 2.7, "peak": "own", "own_max": 1865, "own_optimum": 0.13, "effort": "other"}


def whole(fines, share=0.3):
    return 1 / ((1 - share) / fines + share / 2650)


def log(test, material, **specification):
    return results(materials=[TILL | material], specifications=[specification], fieldwork={"tests": [test]}).field_log()


def test_relative_density_is_that_of_the_fines():
    found = Results(saved("stony_sand"))
    fines = 0.7 * 1750 / (1 - 0.3 * 1750 / 2650)
    assert found.field_log().measure[0] == pytest.approx(1800 * (fines - 1450) / (fines * 350))
    assert (found.field_log().status, found.borrow().bank_volume) == (["Fail"], pytest.approx(10_776, abs=1))


def test_the_stones_water_takes_no_room_from_the_air():
    found = Results(saved("stony_air_voids")).field_log()
    dry = found.dry_density[0]
    assert found.measure[0] == pytest.approx(1 - 0.7 * dry / 2700 - 0.3 * dry / 2650 - 0.7 * dry * 0.13 / 1000)
    assert (round(found.measure[0], 3), found.status) == (0.065, ["Fail"])


@pytest.mark.parametrize("kind", ["relative_compaction", "relative_density", "air_voids"])
def test_a_tests_own_share_counts_as_the_materials_would(kind):
    test, limits = {"dry_density": 1950, "water_content": 0.09}, {"loosest_density": 1500, "densest_density": 1900}
    own = log(test | {"oversize": 0.3}, limits | {"oversize": 0.1}, kind=kind)
    assert own.measure == pytest.approx(log(test, limits | {"oversize": 0.3}, kind=kind).measure)
    none = log(test | {"oversize": 0}, limits | {"oversize": 0.3}, kind=kind)
    assert none.measure == pytest.approx(log(test, limits, kind=kind).measure)
    assert ("corrected" in own.remarks[0][-1], none.remarks) == (True, {})


def test_a_fill_placed_to_its_air_voids_has_them_when_it_is_tested():
    parts = {"materials": [TILL | {"oversize": 0.3}], "specifications": [{"kind": "air_voids", "air_voids": 0.05}]}
    pair = results(
        **parts, sources=[{"dry_density": 1800, "water_content": 0.08}], zones=[{"volume": 1}]
    ).pairing_and_borrow()[0]
    assert pair.fill_dry_density == pytest.approx(0.95 / (0.7 / 2700 + 0.3 / 2650 + 0.7 * 0.13 / 1000))
    assert pair.void_ratios()[0] == pytest.approx(1 / (1800 * (0.7 / 2700 + 0.3 / 2650)) - 1)


@pytest.mark.parametrize(
    ("test", "material", "maximum", "corrected"),
    [
        ({"max_dry_density": 1900, "oversize": 0.3}, {}, whole(1900), True),
        ({"corrected_max": 2050, "oversize": 0.3}, {"oversize": 0.2}, 2050, False),
        ({"corrected_max": 2050, "max_dry_density": 1900, "oversize": 0.3}, {}, 2050, False),
        ({"oversize": 0.3}, {"already_corrected": True, "oversize": 0.3}, 1865, False),
        ({"oversize": 0.05}, {}, 1865, False),
    ],
)
def test_a_maximum_is_corrected_once_and_a_remark_says_so_only_then(test, material, maximum, corrected):
    found = log({"dry_density": 1850} | test, material)
    assert found.relative_compaction[0] == pytest.approx(1850 / maximum)
    assert any("is corrected for" in remark for remark in found.remarks.get(0, ())) == corrected


def test_a_typed_maximum_on_a_stony_material_is_warned_of():
    assert "as it stands" in log({"dry_density": 1850, "max_dry_density": 1865}, {"oversize": 0.3}).warnings[0]
    zone = {
        "name": "Z",
        "volume": 1,
        "given_as": "relative_compaction",
        "relative_compaction": 0.95,
        "max_dry_density": 1865,
        "water_content": 0.08,
    }
    assert "as it stands" in borrow_sheet(Results(set_value(saved("stony_sand"), "zones.0", zone))).warnings[0]


@pytest.mark.parametrize(
    ("material", "warned"),
    [({"oversize": 0.26}, True), ({"oversize": 0.25}, False), ({"oversize": 0.26, "sieve": "three_quarter"}, False)],
)
def test_method_a_allows_a_quarter_on_no_4(material, warned):
    material = material | {"effort": "standard"}
    assert any("Method A" in w for w in compaction_sheet(results(materials=[TILL | material])).warnings) == warned
    test = {"dry_density": 1950, "oversize": material["oversize"]}
    assert any("Method A" in w for w in log(test, material | {"oversize": None}).warnings) == warned
