"""Answers from few inputs, and whose number each input is."""

import pytest

from engine import InputError
from engine.project import SAMPLES, Results, decode_link, encode_link, get_value, new_project, set_value
from engine.project.entering import enter, stand_in
from engine.project.following import send_volume
from engine.project.model.compaction import Material
from engine.project.model.field import FieldTest
from engine.sheets.borrow import borrow_sheet
from engine.sheets.origins import with_origins
from engine.sheets.plan import plan_sheet
from engine.sheets.quantities import quantities_sheet

YARD = 0.9144**3
ROAD = SAMPLES["Road embankment"]()


def typed(project, **texts):
    for key, text in texts.items():
        path = key.replace("__", ".")
        parent, _, name = path.rpartition(".")
        spec = get_value(project, parent).field(name)[1]
        project = enter(project, path, spec.parse(text, project.units)[0] if hasattr(spec, "parse") else text)
    return project


def by_factors(**more):
    basics = {"zones__0__volume": "12,000 CY", "sources__0__given_as": "shrinkage", "sources__0__shrinkage": "15"}
    return typed(new_project(), system="US", **basics, **more)


def origins(project, build=borrow_sheet):
    sheet = with_origins(Results(project), build)
    return " ".join(map(project.units.text, (*sheet.origins, sheet.from_sample))).strip()


def test_factors_alone_give_volumes_and_trips():
    results = Results(by_factors(fleet__body_volume="14"))
    assert (results.borrow().bank_volume / YARD, results.borrow().loose_volume / YARD) == pytest.approx(
        (12_000 / 0.85, 12_000 / 0.85 * 1.25)
    )
    assert (results.trips().trips, results.borrow().hauled_mass) == (1261, None)


def test_one_density_and_a_water_content_let_the_payload_govern():
    project = by_factors(fleet__body_volume="14", fleet__payload="15")
    assert "payload is not checked" in " ".join(borrow_sheet(Results(project)).statements)
    project = typed(project, zones__0__dry_density="120", sources__0__water_content="10")
    assert Results(project).trips().trips == 1426  # 12,000 × 27 × 120 × 1.1 / 2000 / 15 = 1425.6


def test_only_the_typical_values_in_use_are_named_and_they_are_round():
    assert origins(by_factors()) == "Typical values, not entered: swell 25 %, body volume 16 yd³."
    assert not origins(by_factors(sources__0__swell="25", fleet__body_volume="16"))
    cleared = typed(by_factors(sources__0__swell="30"), sources__0__swell="")
    assert stand_in(cleared.sources[0], "swell", cleared.units) == "25, typical"
    assert stand_in(cleared.fleet, "payload", cleared.units) == "20, typical"
    assert new_project(cleared).system == "US"


def test_a_job_typed_over_a_sample_names_what_is_left_of_it():
    project = typed(ROAD, zones__0__volume="900", sources__0__dry_density="1600")
    assert "water content in the pit of “Borrow pit”" in origins(project)
    assert "dry density" not in origins(project)
    assert "price" in origins(project, plan_sheet)
    assert "price" not in origins(project)


@pytest.mark.parametrize(("dry", "wet"), [("2", "2"), ("-2", "+2"), ("−2", "2"), ("±2", "±2")])
def test_a_signed_window_is_two_dry_to_two_wet(dry, wet):
    project = typed(ROAD, specifications__0__dry_side=dry, specifications__0__wet_side=wet)
    tests = [FieldTest(dry_density=1800, water_content=w) for w in (0.108, 0.112, 0.148, 0.152)]  # optimum is 13.0 %
    assert Results(set_value(project, "fieldwork.tests", tests)).field_log().status == ["Fail", "Pass", "Pass", "Fail"]


def test_a_change_of_measure_keeps_the_number_or_converts_a_factor():
    assert typed(ROAD, sources__0__given_as="bulk_density").sources[0].bulk_density == 1600
    assert typed(by_factors(), sources__0__given_as="fill_factor").sources[0].fill_factor == pytest.approx(1 / 0.85)


@pytest.mark.parametrize("name", ["Road embankment", "Platform from a survey", "Small dam, US units"])
def test_a_sample_plans_the_fill_that_it_measures(name):
    results = Results(SAMPLES[name]())
    assert results.plan().fill_volume == pytest.approx(quantities_sheet(results).headlines[1].value)


def test_a_zone_follows_through_edits_and_links_and_never_keeps_a_lost_measurement():
    prism = {"width": 10, "height": 3, "side_slope": 2, "length": 500}
    project = send_volume(set_value(ROAD, "quantities.prism", prism), "zone", "Embankment", 24_000, method="prism")
    project = decode_link(encode_link(set_value(project, "quantities.prism.length", 250)))
    assert Results(project).plan().fill_volume == pytest.approx(12_000)
    assert Results(set_value(project, "zones.0.volume", 700)).borrow().fill_volume == 700
    with pytest.raises(InputError, match="follows the Quantities page, which gives none"):
        Results(set_value(project, "quantities.prism.length", None)).borrow()


def test_deleting_a_material_hands_its_tests_and_pit_to_no_other():
    other = Material(name="Gravel", peak="own", own_max=2200, own_optimum=0.13)
    project = set_value(set_value(ROAD, "materials", (*ROAD.materials, other)), "materials", (other,))
    assert set(Results(project).field_log().status) == {"Not judged"}
    with pytest.raises(InputError, match="no “Sandy clay”"):
        Results(project).borrow()
