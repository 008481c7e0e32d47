"""What a designer's acceptance of an unmade check covers: the footing as it stood, or a larger one."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..stress import Ground
from ..stress.digging import Dig
from .checks import Gap, place_mark, short_mark
from .footings import Footing
from .rules import Limits

# These gaps are about something other than the footing, so the footing may change under their acceptance.
_NOT_ABOUT_THE_FOOTING = {"other_load", "import", "drawdown"}
# A larger footing would stand nearer to the dig, so an acceptance of these holds it to its size.
FIXES_THE_SIZE = {"dig", "dig_near", "dig_slip", "dig_blow_out", "deeper_footing"}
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

    `loading` marks its place, depth and loads, and `basis` the ground, the digs and the limits.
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


def state_of(footing: Footing, basis: str) -> FootingState:
    """Its `loading` is the same at any size that sizing tries."""
    west, south, east, north = footing.base.footprint.bounds
    moment = footing.moment - footing.from_backfill
    loads = footing.net_load, moment.real, moment.imag, footing.horizontal.real, footing.horizontal.imag
    in_kilonewtons = [value / 1000 for value in loads]
    loading = place_mark(*footing.base.footprint.centroid.coords[0], footing.base.depth, *in_kilonewtons)
    return FootingState(
        width=round(east - west, 7),
        length=round(north - south, 7),
        area=round(footing.area, 7),
        weight=round(footing.overburden * footing.area, 1),
        loading=loading,
        basis=basis,
    )


@dataclass(frozen=True)
class Accepted:
    """The designer's `reason`, and the footing that it was given for."""

    reason: str
    footing: FootingState

    def covers(self, gap: Gap, footing: Footing, basis: str) -> bool:
        if gap.cause in _NOT_ABOUT_THE_FOOTING:
            return True
        then, now = self.footing, state_of(footing, basis)
        if (now.loading, now.basis) != (then.loading, then.basis) or now.weight < then.weight - _ROUNDING_OF_WEIGHT:
            return False
        growth = now.width - then.width, now.length - then.length, now.area - then.area
        if gap.cause in FIXES_THE_SIZE and max(growth) > _ROUNDING:
            return False
        return min(growth) > -_ROUNDING
