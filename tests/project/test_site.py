"""The site where it meets the haul plan, links and earlier projects."""

import math

import pytest

from engine import InputError
from engine.project import SAMPLES, Project, Results, decode_link, encode_link, new_project, set_value
from engine.project.site_edits import ELEMENTS, SITE, as_site, follow_element, follow_site
from engine.project.stored_surface import store_surface
from engine.sheets.quantities_site import as_built_sheet, site_haul_sheet, site_section_sheet, site_sheet
from engine.survey import flat_ground
from tests.projects import rows
from tests.surfaces import mesh

VERTICAL = {"cut_slope": 0, "fill_slope": 0}


def box(west, south, east, north):
    return rows("x y", (west, south), (east, south), (east, north), (west, north))


def job(*elements, **site):
    """Soil that shrinks by a factor of 1.125, on flat ground at 100."""
    data = new_project().model_dump()
    data["sources"][0].update(dry_density=1600, water_content=0.1)
    data["zones"][0].update(given_as="dry_density", dry_density=1800, water_content=0.12)
    data["quantities"]["surfaces"].update({"ground": "flat", "flat_level": 100, "elements": elements} | site)
    return Project.model_validate(data)


PAD = {"name": "Pad", "vertices": box(0, 0, 40, 30), "level": 102} | VERTICAL
PIT = {"name": "Pit", "kind": "pit", "find": "plan", "vertices": box(300, 0, 330, 30)} | VERTICAL
SLOPE = {"ground": "file", "existing": store_surface(mesh(lambda x, y: 100 + 0.1 * x), "slope.xml")}


def floor(project):
    return Results(project).grading().records[1].level


def test_a_pit_is_sized_for_the_plan_with_its_waste_and_overburden():
    assert floor(job(PAD, PIT)) == pytest.approx(100 - 2400 / 900)
    project = follow_site(job(PAD, PIT))
    assert floor(project) == pytest.approx(100 - 2700 / 900)
    project = set_value(set_value(project, "sources.0.unusable_share", 0.1), "sources.0.stripping", 0.2)
    assert floor(project) == pytest.approx(100 - 2700 / 0.9 * 1.2 / 900)
    plan = Results(project).plan()
    assert (plan.fill_volume, plan.job.distance[0, 0], plan.warnings) == (pytest.approx(2400), 295, ())


def test_topsoil_a_pavement_and_a_water_table_all_reach_the_plan():
    slab = {"name": "Slab", "kind": "pavement", "thickness": 0.5, "vertices": box(0, 0, 20, 30)}
    project = follow_site(job(PAD, PIT, slab, stripping=0.2))
    assert Results(project).plan().fill_volume == pytest.approx(1200 * 2.2 - 300)
    assert floor(project) == pytest.approx(99.8 - 2340 * 1.125 / 900)
    results = Results(set_value(project, f"{ELEMENTS}.1.lowest", 98.8))
    assert results.plan().fill_volume == pytest.approx(900 / 1.125)
    assert any("lowest level permitted" in warning for warning in results.plan().warnings)


def test_rows_follow_renames_and_links_and_drop_out_at_zero():
    project = follow_element(follow_site(job(PAD, **SLOPE)), "zone", "Pad")
    project = set_value(set_value(project, f"{ELEMENTS}.0.name", "Yard"), "sources.0.distances", {"Pad fill": 900})
    for copy in (project, decode_link(encode_link(project))):
        plan = Results(copy).plan()
        assert [zone.name for zone in plan.job.zones] == ["Pad fill"]
        assert (plan.fill_volume, plan.job.sources[1].capacity) == pytest.approx((600, 600))
        assert plan.job.distance[:, 0].tolist() == [900, 27]
    raised = Results(set_value(project, f"{ELEMENTS}.0.level", 105)).plan()
    assert (raised.fill_volume, len(raised.job.sources)) == (pytest.approx(3600), 1)
    with pytest.raises(InputError, match="follows the Quantities page"):
        Results(set_value(project, ELEMENTS, ())).plan()


def test_the_worked_haul_with_its_bands_and_cost():
    bands = {"dozer_reach": 5, "scraper_reach": 60, "dozer_rate": 2, "scraper_rate": 3}
    moved, mean, left, cost = site_haul_sheet(Results(job(PAD, **SLOPE, bands=bands))).headlines
    assert (moved.value, mean.value, left.value) == pytest.approx((600, 26.667, 0), rel=1e-3, abs=1e-6)
    assert 600 * 2.9 < cost.value <= 600 * 3


def test_a_later_survey_stands_beside_the_plan_and_a_section_has_its_faces():
    later = store_surface(mesh(lambda x, y: 102.5), "later.xml")
    results = Results(job(PAD, **SLOPE, later=later))
    ((_, *figures),) = as_built_sheet(results).tables[0].rows()
    assert figures == pytest.approx([600, 15 * 1.5 / 2 * 30, 600, 25 * 2.5 / 2 * 30, 1])
    worked = [row for row in site_section_sheet(results).tables[0].rows() if math.isfinite(row[2])]
    assert (worked[-1][0] - worked[0][0], worked[0][1], worked[-1][1]) == pytest.approx((40, 100, 104), abs=1e-3)


@pytest.mark.parametrize(
    "pad",
    [
        {"level": 103},
        {"level": 97, "outline_at": "ground"},
        {"find": "depth", "required_volume": 2000, "outline_at": "ground"},
        {"find": "depth", "required_volume": 2000},
    ],
)
def test_a_pad_on_flat_ground_moves_onto_the_site_with_its_numbers(pad):
    pad |= {"vertices": box(600_000, 5e6, 600_040, 5e6 + 30), "ground_level": 100, "side_slope": 2}
    before = set_value(set_value(new_project(), "quantities.pad", pad), "quantities.method", "pad")
    after = as_site(before)
    assert (after.quantities.method, after.quantities.pad.vertices) == ("surfaces", ())
    assert Results(after).measured("surfaces")[:2] == pytest.approx(Results(before).measured("pad")[:2])


@pytest.mark.parametrize("changes", [{}, {"against": "level", "level": 52}, {"vertices": box(50, 10, 150, 90)}])
def test_a_comparison_of_surfaces_opens_as_an_element_with_its_numbers(changes):
    before = SAMPLES["Platform from a survey"]()
    for name, value in changes.items():
        before = set_value(before, f"{SITE}.{name}", value)
    then, after = Results(before).cut_fill(), as_site(before)
    cut, fill, _, area = (figure.value for figure in site_sheet(Results(after)).headlines)
    assert (cut, fill, area) == pytest.approx((then.cut, then.fill, then.area))
    assert Results(after).surface_record().balance_shift == pytest.approx(then.balance_shift)
    assert as_site(after) == after


def test_as_built_finds_nothing_in_untouched_ground_under_topsoil_and_warns_of_what_it_cannot_see():
    project = job(PAD, **SLOPE, stripping=0.2, later=SLOPE["existing"])
    ((_, *figures),) = as_built_sheet(Results(project)).tables[0].rows()
    assert figures == pytest.approx([600, 0, 600, 0, 1], abs=1e-6)
    west, *_ = Results(project).grading().site.bounds
    half = store_surface(flat_ground(102, (west - 5, -500, west + 20, 500)), "half.xml")
    assert "covers only 50" in as_built_sheet(Results(set_value(project, f"{SITE}.later", half))).warnings[-1]
