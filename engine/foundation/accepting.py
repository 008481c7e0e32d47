"""What a designer's acceptance of an unmade check covers: the footing as it stood, or a larger one."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass

from ..stress import Ground, Load
from ..stress.digging import Dig
from .checks import Gap, place_mark, short_mark
from .footings import Footing
from .rules import Limits, Rules

# These gaps are about something other than the footing, so the footing may change under their acceptance.
_NOT_ABOUT_THE_FOOTING = {"other_load", "import", "drawdown", "hole_slip", "hole_floor"}
# A larger footing would stand nearer to the dig, so an acceptance of these holds it to its size.
FIXES_THE_SIZE = {"dig", "dig_near", "dig_slip", "dig_blow_out", "deeper_footing"}
# These leave unmade only checks that no neighbour's load bears on. Under any other gap, a new neighbour matters.
_NOT_ABOUT_ITS_NEIGHBOURS = {
    *FIXES_THE_SIZE,
    "base_friction",
    "uplift",
    "hollow",
    "slope",
    "site",
    "site_cut",
    "site_fill",
}
_ROUNDING = 1e-6  # m or m²
_ROUNDING_OF_WEIGHT = 1.0  # N
# Projects store the mark of these, so a change to this list would make every stored acceptance lapse.
_LAYER_VALUES = (
    "thickness",
    "density",
    "saturated_density",
    "coarse",
    "friction_angle",
    "cohesion",
    "undrained_strength",
    "modulus",
    "poisson_ratio",
    "volume_compressibility",
    "compression_index",
    "recompression_index",
    "void_ratio",
    "overconsolidation_ratio",
    "preoverburden_pressure",
    "preconsolidation_pressure",
    "consolidation_coefficient",
    "creep_index",
)


@dataclass(frozen=True)
class FootingState:
    """A footing's extent along x and y, its area, and the `weight` that it is taken to have with its backfill.

    `loading` marks its place, depth and loads, and `basis` the rest that the acceptance rests on.
    """

    width: float
    length: float
    area: float
    weight: float
    loading: str
    basis: str


def basis_mark(ground: Ground | None, digs: Iterable[Dig], limits: Limits) -> str:
    """It changes with any layer, the water table, the rigid base, any dig, or a limit on movement."""
    if ground is None:
        return ""
    outlines = sorted(place_mark(*dig.area.bounds, dig.area.area, dig.depth) for dig in digs)
    values = [ground.water_table, ground.base, limits.settlement, limits.tilt, limits.distortion]
    for layer in ground.layers:
        values += [getattr(layer, name) for name in _LAYER_VALUES]
    return short_mark(*("" if value is None else f"{value:.6g}" for value in values), *outlines)


def rules_mark(rules: Rules) -> str:
    """It changes with the method, the conditions, the allowable pressure or any factor."""
    figures = place_mark(rules.allowable, rules.allowable_is_net, rules.depth_factors, *astuple(rules.factors))
    return short_mark(rules.method, rules.conditions, figures)


def _loading_mark(footing: Footing) -> str:
    """It is the same at any size that sizing tries."""
    moment = footing.moment - footing.from_backfill
    loads = footing.net_load, moment.real, moment.imag, footing.horizontal.real, footing.horizontal.imag
    in_kilonewtons = [value / 1000 for value in loads]
    return place_mark(*footing.base.footprint.centroid.coords[0], footing.base.depth, *in_kilonewtons)


def figures_mark(loads: Iterable[Load]) -> str:
    """Of strip, line and point loads and embankments, whose fields are all plain numbers."""
    return place_mark(*(value for load in loads for value in vars(load).values() if isinstance(value, int | float)))


def loads_mark(footings: Iterable[Footing], other_loads: Sequence[Load]) -> str:
    """It changes when any load on the ground is added, removed, moved or altered, but not with names or order."""
    return short_mark(*sorted(map(_loading_mark, footings)), *sorted(figures_mark([load]) for load in other_loads))


@dataclass(frozen=True)
class Basis:
    """The `basis_mark` of the `ground`, the `loads_mark` of all the `loads`, and the `rules_mark`."""

    ground: str = ""
    loads: str = ""
    rules: str = ""

    def mark_for(self, gap: Gap) -> str:
        return self.ground if gap.cause in _NOT_ABOUT_ITS_NEIGHBOURS else f"{self.ground} {self.loads} {self.rules}"


def state_of(footing: Footing, gap: Gap, basis: Basis) -> FootingState:
    west, south, east, north = footing.base.footprint.bounds
    return FootingState(
        width=round(east - west, 7),
        length=round(north - south, 7),
        area=round(footing.area, 7),
        weight=round(footing.overburden * footing.area, 1),
        loading=_loading_mark(footing),
        basis=basis.mark_for(gap),
    )


@dataclass(frozen=True)
class Accepted:
    """The designer's `reason`, and the footing that it was given for."""

    reason: str
    footing: FootingState

    def covers(self, gap: Gap, footing: Footing, basis: Basis) -> bool:
        if gap.cause in _NOT_ABOUT_THE_FOOTING:
            return True
        then, now = self.footing, state_of(footing, gap, basis)
        if (now.loading, now.basis) != (then.loading, then.basis) or now.weight < then.weight - _ROUNDING_OF_WEIGHT:
            return False
        growth = now.width - then.width, now.length - then.length, now.area - then.area
        if gap.cause in FIXES_THE_SIZE and max(growth) > _ROUNDING:
            return False
        return min(growth) > -_ROUNDING
