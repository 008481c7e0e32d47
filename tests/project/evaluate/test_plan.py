"""Unusable shares, cuts, waste and ranges, two at a time and on whole projects."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.earthwork import uncertainty
from engine.project import Project, Results, get_value, set_value
from engine.project.evaluate.plan import _range
from tests.project.evaluate.building import saved


def totals(project):
    plan = Results(project).plan()
    rates = plan.rates
    return {
        "bank_volume": plan.total(rates.dug),
        "trips": plan.trips.sum(),
        "water": plan.total(rates.water_ordered),
        "cost": plan.cost,
    }


def test_more_fill_costs_less_where_the_cut_must_go_to_a_tip():
    swings = Results(saved("surplus_cut")).spread().swings
    assert swings["cost"][0][1:] == pytest.approx((644_132, 401_243), abs=1)
    assert swings["bank_volume"][0][1:] == pytest.approx((60_000, 60_000))


def test_the_water_for_the_dug_volume_is_that_for_the_fill():
    project = saved("unusable_share")
    assert Results(project).water().needed == pytest.approx(10_000 * 1.8 * 0.04)
    assert Results(project).borrow().dug_volume == pytest.approx(project.water.excavated_volume)


def test_a_cuts_unusable_share_goes_to_the_tip_and_leaves_the_fill_short():
    plan = Results(set_value(saved("surplus_cut"), "sources.0.unusable_share", 0.25)).plan()
    assert plan.volume == pytest.approx([45_000 * 1350 / (0.95 * 1750), 15_000], rel=1e-4)


def test_draws_in_which_the_sources_run_out_are_counted():
    project = set_value(saved("surplus_cut"), "uncertainty.ranges.0.high", 60_000)
    # The cut makes 48,722 m³. Of a triangle from 32,000 through 40,000 to 60,000, 22.7 % lies above that.
    count = int(Results(project).spread().warnings[0].split()[5].replace(",", ""))
    assert count == pytest.approx(10_000 * (60_000 - 48_722) ** 2 / (28_000 * 20_000), rel=0.05)


def job(seed):
    """Two cuts, two pits, three zones and two tips, with every kind of limit and every way to give a density."""
    chance, base = np.random.default_rng(seed), saved("surplus_cut").model_dump()
    between, places = chance.uniform, ["Z0", "Z1", "Z2", "T0", "T1"]
    sources = [
        {
            "name": f"S{i}",
            "kind": "cut" if i < 2 else "pit",
            "material": base["materials"][i % 3]["name"],
            "given_as": ("dry_density", "bulk_density", "shrinkage", "dry_density")[i],
            "dry_density": between(1400, 1700),
            "bulk_density": between(1700, 1900),
            "shrinkage": 0.1,
            "water_content": between(0.06, 0.16),
            "capacity": between(5e3, 3e4),
            "unusable_share": chance.choice([0, 0.2]),
            "price": between(1, 4),
            "distances": {place: between(200, 9000) for place in places},
        }
        for i in range(4)
    ]
    zones = [{"name": name, "volume": between(5e3, 2e4)} for name in places[:3]]
    tips = [{"name": "T0", "capacity": between(1e3, 1e4), "price": 1}, {"name": "T1", "price": 8}]
    project = Project.model_validate(base | {"sources": sources, "zones": zones, "waste_sites": tips})
    ranges = [
        {"target": target, "name": name, "low": low * get_value(project, path), "high": high * get_value(project, path)}
        for path, (target, name, low, high) in RANGES.items()
    ]
    return set_value(project, "uncertainty", {"ranges": ranges, "draws": 200})


RANGES = {
    "zones.0.volume": ("volume", "Z0", 0.5, 1.8),
    "sources.0.dry_density": ("pit_dry_density", "S0", 0.9, 1.1),
    "sources.1.water_content": ("pit_water_content", "S1", 0.5, 1.6),
    "sources.3.price": ("price", "S3", 0.2, 3),
    "fleet.haul_speed": ("haul_speed", "", 0.6, 1.3),
}
SEEDS = st.integers(0, 10**6)


@settings(max_examples=8)
@given(SEEDS)
def test_the_tornado_agrees_with_planning_again(seed):
    project = job(seed)
    found = Results(project)
    for row, path in zip(found.inputs.child("uncertainty").rows("ranges"), RANGES, strict=True):
        label = _range(found.inputs, row, found.plan().job).label
        low, high = (totals(set_value(project, path, end)) for end in (row.model.low, row.model.high))
        for name, bars in found.spread().swings.items():
            assert next(bar[1:] for bar in bars if bar[0] == label) == pytest.approx((low[name], high[name]), rel=1e-6)


def test_a_fill_given_by_its_shrinkage_follows_the_pits_density():
    project = set_value(
        saved("surplus_cut"),
        "zones.0",
        {"name": "Embankment", "volume": 4e4, "given_as": "shrinkage", "shrinkage": 0.1},
    )
    project = set_value(project, "uncertainty.ranges", [{"target": "pit_dry_density", "low": 1300, "high": 1450}])
    again = [totals(set_value(project, "sources.0.dry_density", end))["cost"] for end in (1300, 1450)]
    assert Results(project).spread().swings["cost"][0][1:] == pytest.approx(again)


@settings(max_examples=12)
@given(SEEDS)
def test_every_draw_conserves_dry_mass_and_costs_what_its_own_plan_would(seed):
    found = Results(job(seed))
    plan = found.plan()
    ranges = [_range(found.inputs, row, plan.job) for row in found.inputs.child("uncertainty").rows("ranges")]
    planner, values = uncertainty._Planner(plan, ranges), uncertainty._draw(ranges, 60, seed)
    outcomes = uncertainty._outcomes(planner, values)
    ((routes, flow, rates, volumes),) = planner.following(values)
    dug = np.array([(flow * rates.dug)[routes.origin == i].sum(axis=0) for i in range(4)])
    capacity = np.array([[source.capacity] for source in plan.job.sources])
    assert dug[:2] == pytest.approx(capacity[:2] * np.ones(60)) and (dug <= capacity * (1 + 1e-9)).all()
    assert all((flow[routes.destination == z].sum(axis=0) <= volumes[z] * (1 + 1e-9)).all() for z in range(3))
    first = routes.origin == 0
    placed = np.where(routes.inputs.placed[first, None], routes.inputs.fill_dry_density[first, None], values[:, 1])
    assert (flow[first] * placed).sum(axis=0) == pytest.approx(capacity[0] * values[:, 1])
    exact = np.array([planner.exactly(row) for row in values[40:]])
    assert outcomes[40:, 3].mean() == pytest.approx(exact[:, 3].mean(), rel=0.005)


@settings(max_examples=15)
@given(SEEDS, st.sampled_from(["zones", "sources"]), st.integers(0, 2), st.floats(0.1, 0.9))
def test_splitting_a_zone_or_a_source_changes_no_total(seed, kind, index, share):
    whole = job(seed).model_dump()
    row, size = whole[kind][index], "volume" if kind == "zones" else "capacity"
    parts = [row | {size: row[size] * share}, row | {size: row[size] * (1 - share), "name": "Rest"}]
    split = whole | {kind: [*whole[kind][:index], *parts, *whole[kind][index + 1 :]]}
    if kind == "zones":
        split["sources"] = [
            s | {"distances": s["distances"] | {"Rest": s["distances"][row["name"]]}} for s in whole["sources"]
        ]
    before, after = (totals(Project.model_validate(project)) for project in (whole, split))
    assert after.pop("trips") == pytest.approx(before.pop("trips"), abs=6)  # each route rounds up
    assert after == pytest.approx(before, rel=1e-6)
