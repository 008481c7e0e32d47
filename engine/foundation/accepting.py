"""What a designer's acceptance of an unmade check covers: the footing as it stood, or a larger one."""

from dataclasses import dataclass

from ..stress import Ground
from .checks import Gap, place_mark, short_mark
from .footings import Footing

# These gaps are about something other than the footing, so the footing may change under their acceptance.
_NOT_ABOUT_THE_FOOTING = {"other_load", "import"}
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

    `loading` marks its place, depth and loads, and `soil` the ground that it stands in.
    """

    width: float
    length: float
    area: float
    weight: float
    loading: str
    soil: str


def soil_mark(ground: Ground | None) -> str:
    """It changes with any layer's thickness or values, the water table or the rigid base."""
    if ground is None:
        return ""
    values = [ground.water_table, ground.base]
    for layer in ground.layers:
        values += [getattr(layer, name) for name in _LAYER_VALUES]
    return short_mark(*("" if value is None else f"{value:.6g}" for value in values))


def state_of(footing: Footing, soil: str) -> FootingState:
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
        soil=soil,
    )


@dataclass(frozen=True)
class Accepted:
    """The designer's `reason`, and the footing that it was given for."""

    reason: str
    footing: FootingState

    def covers(self, gap: Gap, footing: Footing, soil: str) -> bool:
        if gap.cause in _NOT_ABOUT_THE_FOOTING:
            return True
        then, now = self.footing, state_of(footing, soil)
        shrinkage = max(then.width - now.width, then.length - now.length, then.area - now.area)
        is_as_heavy = now.weight > then.weight - _ROUNDING_OF_WEIGHT
        return (now.loading, now.soil) == (then.loading, then.soil) and shrinkage < _ROUNDING and is_as_heavy
