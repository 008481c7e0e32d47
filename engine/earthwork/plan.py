"""The least-cost plan for a job, with its totals."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from ..constants import Array, Numeric, round_up
from ..errors import InputError
from ..units import about, say
from ..working import Step
from .allocation import least_cost, nearest_first
from .fleet import BOTTLENECKS, Rates, route_rates
from .job import Job, Routes
from .route_working import route_working


@dataclass(frozen=True, eq=False)
class Plan:
    """`routes`, `rates` and `volume` cover the routes in use; `options` and `option_rates` cover every open route.

    `volume` is compacted on routes to a zone and bank on routes to waste. `nearest_first_cost` is None where that
    rule would move different quantities, so that the costs cannot be compared.
    """

    job: Job
    routes: Routes
    rates: Rates
    volume: Array
    options: Routes
    option_rates: Rates
    shortage: Array
    nearest_first_cost: float | None
    warnings: tuple[str, ...]

    def total(self, rate: Numeric) -> float:
        """The job's total of anything given per unit of volume on each route."""
        return float(np.sum(self.volume * rate))

    @property
    def cost(self) -> float:
        return self.total(self.rates.cost)

    @property
    def saving(self) -> float | None:
        return None if self.nearest_first_cost is None else max(0.0, self.nearest_first_cost - self.cost)

    @property
    def fill_volume(self) -> float:
        return self.total(self.routes.inputs.placed)

    @property
    def trips(self) -> Array:
        return round_up(self.volume * self.rates.trips)

    @property
    def water_loads(self) -> Array:
        return round_up(self.volume * self.rates.water_ordered / self.job.fleet.tank_volume)

    @property
    def durations(self) -> Array:
        """Seconds on each route. One crew works the routes one after another."""
        return self.volume / self.rates.output

    @property
    def bottleneck(self) -> str:
        """What limits output for the greatest part of the job."""
        return BOTTLENECKS[int(np.bincount(self.rates.bottleneck, self.durations, 1).argmax())]

    def working_days(self, day_length: float) -> int:
        return int(round_up(self.durations.sum() / day_length))

    def names(self, index: int) -> tuple[str, str]:
        return self.job.sources[self.routes.origin[index]].name, self.job.destinations[
            self.routes.destination[index]
        ].name

    def by_fleet_size(self, index: int, trucks: Array, queueing: bool) -> Rates:
        """One route's rates for each of several numbers of trucks."""
        fleet = replace(self.job.fleet, trucks=trucks, queueing=queueing)
        return route_rates(self.routes.select(index).inputs, fleet)

    def working(self, index: int) -> tuple[Step, ...]:
        """One route, from densities to cost."""
        return route_working(self.routes.select(index).inputs, self.job.fleet, self.volume[index])


def _check(job: Job) -> None:
    if not job.sources or not job.zones:
        raise InputError(
            "A plan needs at least one source and one fill zone. Add them.", "zones" if job.sources else "sources"
        )
    for source in job.sources:
        if not source.capacity > 0 or (source.is_cut and np.isinf(source.capacity)):
            raise InputError(f"Source “{source.name}” needs an available volume above zero. Enter it.", "sources")
    for zone, densities in zip(job.zones, job.fill_dry_density.T, strict=True):
        if np.isnan(densities).all():
            raise InputError(f"Zone “{zone.name}” has no permitted material. Lift a bar, or add a source.", "bars")


def _warnings(job: Job, shortage: Array, stranded: float) -> tuple[str, ...]:
    warnings = [
        say(
            "Zone “{}” is short by {} compacted: the permitted sources run out. This is the best partial plan.",
            zone.name,
            about(short, "volume"),
        )
        for zone, short in zip(job.zones, shortage, strict=True)
        if short
    ]
    if stranded:
        warnings.append(
            say(
                "{} bank from the site cuts has nowhere to go, and is costed as tipped beside the cut. "
                "Add a waste site with room for it.",
                about(stranded, "volume"),
            )
        )
    return tuple(warnings)


def plan_haul(job: Job) -> Plan:
    """Allocate sources to zones at least cost. If the sources fall short, this is the best partial plan."""
    _check(job)
    options = job.routes()
    rates = route_rates(options.inputs, job.fleet)
    best, nearest = least_cost(job, options, rates), nearest_first(job, options, rates)

    wanted = np.array([zone.volume for zone in job.zones])
    arriving, nearest_arriving = (np.bincount(options.destination, v, len(job.destinations)) for v in (best, nearest))
    shortage: Array = wanted - arriving[: len(wanted)].astype(float)
    shortage[shortage < 1e-8 * wanted] = 0
    comparable = np.isclose(nearest_arriving[: len(wanted)].sum(), arriving[: len(wanted)].sum(), rtol=1e-7) and (
        not job.waste_sites or np.isclose(nearest_arriving[-1], arriving[-1], rtol=1e-7, atol=1e-6)
    )
    used = np.flatnonzero(best)
    routes = options.select(used)
    nearest_cost = float(nearest @ rates.cost) if comparable else None
    return Plan(
        job=job,
        routes=routes,
        rates=route_rates(routes.inputs, job.fleet),
        volume=best[used],
        options=options,
        option_rates=rates,
        shortage=shortage,
        nearest_first_cost=nearest_cost,
        warnings=_warnings(job, shortage, arriving[-1]),
    )


def finish_date(start: datetime.date, working_days: int, days_per_week: int = 5) -> datetime.date:
    """The last working day, with the week running from Monday. Holidays are not counted."""
    week = [day < days_per_week for day in range(7)]
    finish = np.busday_offset(start, min(max(working_days - 1, 0), 10**7), roll="forward", weekmask=week).item()
    if not isinstance(finish, datetime.date):
        raise InputError(
            f"{working_days:,} working days run past the calendar. Check the volumes and the fleet.", "start"
        )
    return finish
