import datetime
import heapq
import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.earthwork import (
    Fleet,
    Job,
    Range,
    Source,
    WasteSite,
    Zone,
    count_trips,
    estimate_borrow,
    estimate_water,
    finish_date,
    loader_utilisation,
    plan_haul,
    simulate,
)

FLEET = Fleet(
    payload=18_000,
    body_volume=12,
    haul_speed=10,
    return_speed=12,
    dump_time=180,
    loader_output=0.05,
    roller_width=2,
    roller_speed=1,
    tank_volume=15,
    water_cycle=2700,
    truck_cost=0.025,
    loader_cost=0.045,
    roller_cost=0.03,
    drying_price=10,
)


def random_job(seed, sources=4, zones=3, sites=1):
    random = np.random.default_rng(seed)
    pick = random.uniform
    density = pick(1700, 1900, (sources, zones))
    density[1:][random.random((sources - 1, zones)) < 0.25] = np.nan
    return Job(
        tuple(
            Source(
                f"S{i}",
                pick(1400, 1900),
                pick(0.05, 0.2),
                pick(2e3, 2e4),
                0.25,
                pick(0, 0.2),
                0.1,
                pick(0, 5),
                pick() < 0.3,
            )
            for i in range(sources)
        ),
        tuple(Zone(f"Z{i}", pick(2e3, 1.5e4)) for i in range(zones)),
        density,
        pick(0.1, 0.15, (sources, zones)),
        pick(0, 9000, (sources, zones + sites)),
        replace(FLEET, water_at_pit=bool(seed % 2)),
        tuple(WasteSite(f"W{i}", pick(1e3, 2e4), 2) for i in range(sites)),
    )


@given(st.integers(0, 10**6))
def test_mass_and_water_balance_and_no_capacity_is_exceeded(seed):
    job = random_job(seed, sites=seed % 3)
    plan = plan_haul(job)
    taken, used, arrived = np.zeros(4), np.zeros(4), np.zeros(len(job.destinations))
    for i, (s, d) in enumerate(zip(plan.routes.origin, plan.routes.destination, strict=True)):
        source, volume, bank = job.sources[s], plan.volume[i], plan.volume[i] * plan.rates.bank[i]
        taken[s] += bank if source.is_cut else bank / (1 - source.unusable_share)
        arrived[d] += volume
        if d < 3:
            used[s] += bank
            dry = volume * job.fill_dry_density[s, d]
            assert bank * source.dry_density == pytest.approx(dry)
            added = 1000 * volume * (plan.rates.water_ordered[i] - plan.rates.water_removed[i])
            assert dry * source.water_content + added == pytest.approx(dry * job.fill_water_content[s, d])
    for source, dug, placed in zip(job.sources, taken, used, strict=True):
        assert dug == pytest.approx(source.capacity) if source.is_cut else dug <= source.capacity * (1 + 1e-8)
        assert placed <= source.capacity * (1 - source.unusable_share) * (1 + 1e-8)
    assert arrived[:3] + plan.shortage == pytest.approx([zone.volume for zone in job.zones])
    assert all(volume <= site.capacity * (1 + 1e-8) for volume, site in zip(arrived[3:], job.waste_sites, strict=False))
    assert plan.nearest_first_cost is None or plan.cost <= plan.nearest_first_cost * (1 + 1e-7)


@given(st.integers(0, 10**6))
def test_small_allocations_match_brute_force(seed):
    """With whole volumes and no shrinkage, a best plan is in whole numbers, so all can be tried."""
    random = np.random.default_rng(seed)
    capacity, wanted = random.integers(1, 4, 3), random.integers(1, 5, 2)
    sources = tuple(Source(str(i), 1800, 0.1, float(c), price=random.uniform(0, 5)) for i, c in enumerate(capacity))
    job = Job(
        sources,
        tuple(Zone(str(i), float(v)) for i, v in enumerate(wanted)),
        np.full((3, 2), 1800.0),
        np.full((3, 2), 0.12),
        random.uniform(0, 9000, (3, 2)),
        FLEET,
    )
    plan = plan_haul(job)
    flows = np.array(list(itertools.product(range(4), repeat=6))).reshape(-1, 3, 2)
    flows = flows[(flows.sum(axis=2) <= capacity).all(axis=1) & (flows.sum(axis=1) <= wanted).all(axis=1)].reshape(
        -1, 6
    )
    fullest = flows[flows.sum(axis=1) == flows.sum(axis=1).max()]
    assert (plan.fill_volume, plan.cost) == pytest.approx((fullest[0].sum(), (fullest @ plan.option_rates.cost).min()))
    assert any("is short by" in warning for warning in plan.warnings) == (capacity.sum() < wanted.sum())


@pytest.mark.parametrize("trucks", [1, 3, 5, 8])
def test_queueing_matches_a_simulation(trucks):
    """Loading is exponential. The time away is fixed, since the formula holds whatever its distribution."""
    arrivals, free, busy = [0.0] * trucks, 0.0, 0.0
    for loading in np.random.default_rng(1).exponential(240, 40_000):
        free, busy = max(free, heapq.heappop(arrivals)) + loading, busy + loading
        heapq.heappush(arrivals, free + 900)
    assert loader_utilisation(trucks, 240.0, 900.0) == pytest.approx(busy / free, abs=0.006)
    assert loader_utilisation(trucks, 240.0, 900.0, queueing=False) == pytest.approx(min(1, trucks * 240 / 1140))


def one_route(**fleet):
    return plan_haul(
        Job(
            (Source("Pit", 1600, 0.08, swell=0.25, price=2),),
            (Zone("Fill", 10_000),),
            np.array([[1800.0]]),
            np.array([[0.13]]),
            np.array([[3000.0]]),
            replace(FLEET, **fleet),
        )
    )


@pytest.mark.parametrize(
    ("fleet", "name"),
    [
        ({}, "Loader"),
        ({"trucks": 2}, "Trucks"),
        ({"rollers": 1, "roller_speed": 0.2}, "Rollers"),
        ({"water_trucks": 1, "tank_volume": 2}, "Water trucks"),
    ],
)
def test_the_bottleneck_is_named(fleet, name):
    assert one_route(**fleet).bottleneck == name


def test_percentiles_follow_the_triangular_distribution_and_the_seed():
    plan, ranges = one_route(), [Range("Volume", "volume", 8000, 10_000, 12_000), Range("Price", "price", 1.9, 2, 2.1)]
    spread = simulate(plan, ranges, 40_000)
    tail = 2000 * math.sqrt(0.2)
    assert spread.percentiles["bank_volume"] == pytest.approx(
        np.array([8000 + tail, 10_000, 12_000 - tail]) * 1800 / 1600, rel=0.003
    )
    assert spread == simulate(plan, ranges, 40_000) != simulate(plan, ranges, 40_000, seed=2)
    assert spread.planned["cost"] == pytest.approx(plan.cost)
    assert [label for label, *_ in spread.swings["cost"]] == ["Volume", "Price"]
    assert spread.swings["cost"][1][2] - plan.cost == pytest.approx(0.1 * 11_250)


def test_the_finish_date_skips_rest_days():
    saturday = datetime.date(2027, 3, 6)
    assert [finish_date(saturday, 6, week).day for week in (5, 6, 7)] == [15, 12, 11]


def test_trips_round_up_but_not_for_noise():
    assert count_trips(0.1 * 3 * 1e5, 1, payload=10_000).trips == 3
    trips = count_trips(30_001, 50, payload=10_000, body_volume=10)
    assert (trips.by_payload, trips.trips, trips.governed_by) == (4, 5, "body volume")


def test_water_with_losses_and_a_window():
    soil = {
        "fill_dry_density": 1800,
        "fill_water_content": 0.14,
        "pit_water_content": 0.1,
        "volume": 1000,
        "specific_gravity": 2.7,
    }
    water = estimate_water(**soil, window=(0.12, 0.2), loss_allowance=0.1, evaporation=0.002, lift=0.25, tank_volume=10)
    assert (water.needed, water.to_order, water.loads) == pytest.approx((72, 88, 9))
    assert water.window == pytest.approx((36, 1000 / 3 - 180))  # the voids hold 333 m³, of which 180 are already water
    with pytest.raises(InputError, match=r"voids are full at 18\.52 %"):
        estimate_water(**soil | {"fill_water_content": 0.19})


@pytest.mark.parametrize(("index", "value"), [(0, -1), (0, math.nan), (1, 1.7), (2, 15), (3, 0), (4, -0.1)])
def test_impossible_borrow_input_names_its_field(index, value):
    arguments = {
        "fill_volume": 100,
        "fill_dry_density": 1700,
        "fill_water_content": 0.1,
        "pit_dry_density": 1600,
        "pit_water_content": 0.1,
    }
    with pytest.raises(InputError) as refused:
        estimate_borrow(**arguments | {list(arguments)[index]: value})
    assert refused.value.field == list(arguments)[index]
