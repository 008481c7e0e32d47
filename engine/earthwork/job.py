"""A haul job: sources, fill zones, waste sites, and the routes between them."""

import math
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from ..constants import Array
from ..errors import InputError
from .fleet import Fleet, Route

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Source:
    """A pit, or a site cut, all of whose `capacity` (bank m³) must be dug.

    `stripping` is overburden per bank m³ dug. `given_by` is "bulk_density" or "factor" if the dry density was found
    from that, and so moves with the water content or the fill's density.
    """

    name: str
    dry_density: float
    water_content: float
    capacity: float = math.inf
    swell: float = 0.0
    unusable_share: float = 0.0
    stripping: float = 0.0
    price: float = 0.0
    is_cut: bool = False
    given_by: str = ""


@dataclass(frozen=True)
class Zone:
    """With `by_factor`, its density was found from the source's, and moves with it."""

    name: str
    volume: float
    lift: float = 0.2
    passes: int = 6
    by_factor: bool = False


@dataclass(frozen=True)
class WasteSite:
    """Capacity and price are in bank measure."""

    name: str
    capacity: float = math.inf
    price: float = 0.0


SURPLUS = WasteSite("Left beside the cut")


@dataclass(frozen=True, eq=False)
class Job:
    """The two fill arrays are sources × zones; NaN bars a source from a zone.

    `distance` is sources × (zones + sites).
    """

    sources: tuple[Source, ...]
    zones: tuple[Zone, ...]
    fill_dry_density: Array
    fill_water_content: Array
    distance: Array
    fleet: Fleet
    waste_sites: tuple[WasteSite, ...] = ()

    @property
    def destinations(self) -> tuple[Zone | WasteSite, ...]:
        """Zones, waste sites, and last the place for what the cuts cannot send anywhere."""
        return (*self.zones, *self.waste_sites, SURPLUS)

    def routes(self) -> "Routes":
        """Every open route: each source to the zones it may fill, and each cut to the waste sites."""
        zones, places = len(self.zones), self.destinations
        cut = np.array([source.is_cut for source in self.sources], bool)
        open_ = np.column_stack([np.isfinite(self.fill_dry_density), *[cut] * (len(places) - zones)])
        origin, destination = np.nonzero(open_)
        distance = np.column_stack([self.distance, np.zeros(len(cut))])[origin, destination]
        for route in np.flatnonzero(~(distance >= 0))[:1]:
            names = f"“{self.sources[origin[route]].name}” to “{places[destination[route]].name}”"
            raise InputError(f"The haul distance from {names} is missing. Enter it.", "distance")

        def of_source(name: str) -> Array:
            return np.array([getattr(source, name) for source in self.sources], float)[origin]

        def of_place(name: str, otherwise: float) -> Array:
            return np.array([getattr(place, name, otherwise) for place in places], float)[destination]

        placed, zone = destination < zones, np.minimum(destination, zones - 1)
        density, water = of_source("dry_density"), of_source("water_content")
        route_inputs = Route(
            pit_dry_density=density,
            pit_water_content=water,
            fill_dry_density=np.where(placed, self.fill_dry_density[origin, zone], density),
            fill_water_content=np.where(placed, self.fill_water_content[origin, zone], water),
            distance=distance,
            swell=of_source("swell"),
            # A pit's unusable soil stays at the pit. A cut's must go to waste, which the allocation sees to.
            unusable_share=of_source("unusable_share") * ~cut[origin],
            stripping=of_source("stripping"),
            price=of_source("price"),
            lift=of_place("lift", 1),
            passes=of_place("passes", 1),
            tipping_price=of_place("price", 0),
            placed=placed,
        )
        return Routes(origin, destination, route_inputs)


@dataclass(frozen=True, eq=False)
class Routes:
    """Routes as parallel arrays. `origin` indexes the job's sources and `destination` its destinations."""

    origin: Indices
    destination: Indices
    inputs: Route

    def select(self, which: Indices | int) -> "Routes":
        inputs = Route(**{field.name: getattr(self.inputs, field.name)[which] for field in fields(Route)})
        return Routes(self.origin[which], self.destination[which], inputs)
