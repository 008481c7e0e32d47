import contextlib
import math
import random

import plotly.graph_objects as go
import pytest

from engine import InputError, Units
from engine.formula import conversion, evaluate, plain_value
from engine.project import SAMPLES, Results, get_value, new_project, set_value
from engine.project.edits import set_rows
from engine.project.following import send_volume
from engine.project.model.declarations import Choice, Flag, Number
from engine.sheets import footing, plan, settlement
from engine.sheets.entered import entered
from tests.projects import SHEETS, field_paths, full_project

FULL = full_project()
SYSTEMS = [Units(), Units("US"), Units("SI", True)]


def check_working(sheet):
    for step in (step for step in sheet.working if step.formula):
        for units in SYSTEMS:
            by_hand = evaluate(
                step.formula, {term.symbol: plain_value(term, units) for term in step.terms}
            ) * conversion(step, units)
            assert by_hand == pytest.approx(plain_value(step, units), rel=1e-7, abs=1e-7), (
                sheet.title,
                step.name,
                units,
            )


@pytest.mark.parametrize("build", SHEETS, ids=lambda build: getattr(build, "__name__", "log_along"))
def test_every_sheet_can_be_followed_by_hand_and_drawn(build):
    sheet = build(Results(FULL))
    check_working(sheet)
    for draw in sheet.pictures.values():
        assert go.Figure(draw()).data
    for table in sheet.tables:
        assert len(table.csv(Units("US")).splitlines()) == len(table.texts(Units())) + 1 > 1


def edited(seed):
    """The full project after a few edits within one part, of every kind that a user or a link could make."""
    chance, project = random.Random(seed), FULL
    paths = list(field_paths(FULL))
    part = chance.choice(paths)[0].split(".")[0]
    for path, spec in chance.sample(
        near := [pair for pair in paths if pair[0].startswith(part)], min(len(near), chance.randint(1, 6))
    ):
        spec = get_value(project, path.rpartition(".")[0]).field(path.rpartition(".")[2])[1]
        if isinstance(spec, Number):
            now = get_value(FULL, path) or 1
            values = [None, "x", 0, -now, spec.low or 1e-9, spec.high, spec.low or 1e-3, now * 0.7, now * 1.3, now * 3]
        else:
            values = (
                list(spec.options)
                if isinstance(spec, Choice)
                else [True, False]
                if isinstance(spec, Flag)
                else ["", "{0} <b>"]
            )
        project = set_value(project, path, chance.choice(values))
    return project


@pytest.mark.parametrize("seed", range(60))
def test_any_edit_gives_a_result_or_an_input_error(seed, memory={}):  # noqa: B006
    project = edited(seed)
    results = Results(project, memory)
    for build in SHEETS:
        with contextlib.suppress(InputError):
            sheet = build(results)
            assert all(math.isfinite(figure.value) for figure in sheet.headlines if isinstance(figure.value, float)), (
                sheet.title
            )
            check_working(sheet)
            assert all(draw()["data"] for draw in sheet.pictures.values())
            assert all(table.texts(project.units) is not None for table in sheet.tables if not table.appendix)
    assert entered(project, "", "sources")


def readings(project, builders):
    sheets = [build(Results(project)) for build in builders]
    return [(sheet.headlines, sheet.statements, [table.cells(Units()) for table in sheet.tables]) for sheet in sheets]


@pytest.mark.parametrize(
    ("parts", "builders"),
    [
        (
            (
                "sources",
                "zones",
                "waste_sites",
                "fleet",
                "terms",
                "water",
                "uncertainty",
                "specifications.1.lift",
                "specifications.1.passes",
            ),
            (plan.plan_sheet, plan.fleet_sheet, plan.crew_water_sheet, plan.spread_sheet),
        ),
        (
            (
                "stress.footprints",
                "stress.point_loads",
                "stress.line_loads",
                "stress.strips",
                "stress.embankments",
                "stress.layers.0.density",
            ),
            (footing.checks_sheet, settlement.settlement_sheet),
        ),
    ],
)
def test_every_input_moves_some_result(parts, builders):
    """A known fault: a shrinkage that was accepted and never applied."""
    base, idle = readings(FULL, builders), set()
    for path, spec in field_paths(FULL):
        if path.startswith(parts) and isinstance(spec, Number) and (value := get_value(FULL, path)):
            trials = []
            for trial in (value + 1, value * 0.5) if spec.kind == "count" else (value * 0.99, value * 0.6):
                with contextlib.suppress(InputError):
                    trials.append(readings(set_value(FULL, path, trial), builders) != base)
            if not any(trials):
                idle.add(path)
    assert not idle


@pytest.mark.parametrize("at", ["fill", "pit"])
@pytest.mark.parametrize("sample", ["Road embankment", "Small dam, US units"])
def test_one_pit_and_one_fill_give_the_borrow_pages_numbers(sample, at):
    project = set_value(SAMPLES[sample](), "water", {"added_at": at, "loss_allowance": 0.1, "evaporation": 0.001})
    results = Results(set_value(project, "sources.0.unusable_share", 0.1))
    haul, borrow, water = results.plan(), results.borrow(), results.water()
    assert (haul.trips.sum(), haul.water_loads.sum()) == (results.trips().trips, water.loads)
    assert [
        haul.total(getattr(haul.rates, name)) for name in ("bank", "dug", "loose", "hauled_mass", "water_ordered")
    ] == pytest.approx(
        [borrow.bank_volume, borrow.dug_volume, borrow.loose_volume, borrow.hauled_mass, water.to_order], rel=1e-14
    )


@pytest.mark.parametrize(
    ("state", "density"),
    [
        ({"dry_density": 1650}, 1650),
        ({"bulk_density": 1744}, 1600),
        ({"void_ratio": 0.8}, 1500),
        ({"porosity": 0.4}, 1620),
        ({"relative_compaction": 0.8, "max_dry_density": 2000}, 1600),
        ({"relative_density": 0.25}, 2700 / 1.7),
        ({"shrinkage": 0.3}, 1260),
        ({"fill_factor": 1.25}, 1440),
    ],
)
def test_a_pit_given_in_each_way(state, density):
    project = SAMPLES["Road embankment"]()
    changes = {f"sources.0.{name}": value for name, value in state.items()} | {"sources.0.given_as": next(iter(state))}
    changes |= {
        "zones.0.given_as": "dry_density",
        "zones.0.dry_density": 1800,
        "materials.0.max_void_ratio": 0.8,
        "materials.0.min_void_ratio": 0.4,
    }
    for path, value in changes.items():
        project = set_value(project, path, value)
    assert Results(project).borrow().bank_volume == pytest.approx(25_000 * 1800 / density)


def test_the_three_pit_sample_as_worked_by_hand():
    """docs/haul-plan.md sets out this arithmetic."""
    costs = []
    for maximum, optimum, density, water, price, km in (
        (1750, 16, 1350, 24, 1, 2),
        (1865, 13.03, 1650, 11, 2, 3),
        (2050, 8.95, 1900, 7, 4, 6),
    ):
        fill = 0.95 * maximum
        loose = 1.25 * fill / density
        loading = 60 * loose / max(fill * (1 + water / 100) / 18_000, loose / 12) / 180
        away = 60 * km / 36 + 60 * km / 45 + 3
        trucks = math.ceil(1 + away / loading)
        busy = 1 - 1 / sum(math.perm(trucks, k) * (loading / away) ** k for k in range(trucks + 1))
        added = fill * (optimum - water) / 100_000
        wetting = added * (1.5 + 90 * 0.75 / 15 / 0.83) if added > 0 else -20 * added
        costs.append(
            price * fill / density
            + (162 + 90 * trucks) * loose / (180 * busy * 0.83)
            + wetting
            + 108 / (2.1 * 3600 * 0.2 * 0.83 / 6)
        )
    haul, north = Results(SAMPLES["Three pits"]()).plan(), 30_000 * 1650 / (0.95 * 1865)
    assert haul.option_rates.cost == pytest.approx(costs, rel=2e-4)
    assert haul.cost == pytest.approx(north * costs[1] + (40_000 - north) * costs[0], rel=2e-4)
    assert haul.saving == pytest.approx(north * (costs[0] - costs[1]), rel=2e-3)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("sources.2.capacity", 0, "Source “Quarry”: Available, bank is 0"),
        ("sources.0.distances", {"Core": 5}, "Source “River pit”: The haul distance to “Embankment” is missing"),
        ("fleet.haul_speed", 0, "Fleet: Speed loaded is 0 km/h"),
        (
            "bars",
            [{"material": m.name, "zone": "Core"} for m in FULL.materials],
            "Zone “Core” has no permitted material",
        ),
        ("zones.0.water_content", 0.3, "Zone “Embankment” in “Wet silt”: .* beyond saturation"),
        ("uncertainty.draws", 1e9, "Draws is 1,000,000,000"),
    ],
)
def test_plan_faults_name_their_row(path, value, message):
    with pytest.raises(InputError, match=message):
        Results(set_value(FULL, path, value)).spread()


def test_a_gross_load_has_the_overburden_taken_off():
    project = set_value(
        SAMPLES["Building footings"](), "stress.footprints", SAMPLES["Building footings"]().stress.footprints[:1]
    )
    assert Results(project).site().stress(0, 0, 1) == pytest.approx(1100e3 / 2.5**2 - 1800 * 9.80665)
    assert Results(FULL).site().applied[2].parts[0].pressure == pytest.approx(-2 * 1850 * 9.80665)
    assert "“C2” lifts off" in Results(FULL).site().warnings[0]
    doubled = set_value(project, "stress.footprints", project.stress.footprints * 2)
    assert "overlap" in Results(doubled).site().warnings[0]


def test_references_follow_a_rename_and_never_slide_to_another_row():
    cost, project = Results(FULL).spread().planned["cost"], FULL
    for path in ("materials.0", "materials.2", "zones.1", "sources.2", "specifications.1", "waste_sites.0"):
        project = set_value(project, f"{path}.name", f"New {path}")
    assert Results(project).spread().planned["cost"] == cost
    assert set_value(FULL, "zones.1.name", "Embankment").zones[1].name == "Embankment (2)"
    road = SAMPLES["Road embankment"]()
    with pytest.raises(InputError, match="no “Sandy clay” among the materials"):
        Results(set_rows(road, "materials", FULL.materials[1:])).borrow()


def test_measured_volumes_reach_the_plan():
    project = send_volume(send_volume(SAMPLES["Road embankment"](), "zone", "Embankment", 900), "cut", "Cutting", 500)
    assert (project.zones[0].volume, project.sources[1].capacity, project.sources[1].kind) == (900, 500, "cut")
    with pytest.raises(InputError, match="“Cutting”: The haul distance"):
        Results(project).plan()


def test_a_new_project_asks_for_its_first_value():
    with pytest.raises(InputError, match="Fill volume, compacted is blank"):
        Results(new_project()).borrow()


def test_a_mistake_on_the_borrow_page_does_not_hide_the_survey_volumes():
    result = Results(set_value(FULL, "sources.1.dry_density", "x")).cut_fill()
    assert result.cut == Results(FULL).cut_fill().cut
    assert "a factor of 1" in result.warnings[0]
