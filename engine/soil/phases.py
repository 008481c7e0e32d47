"""Single phase relations. Those on `Numeric` broadcast over arrays and leave checking to their callers."""

from bisect import bisect_right

from ..constants import WATER_DENSITY, Numeric
from ..errors import InputError, require
from ..units import Amount, about, say

DENSITY_RANGE = (200.0, 4000.0)
MAX_WATER_CONTENT = 3.0
GRAVITY_RANGE = (1.1, 5.5)


def void_ratio(dry_density: Numeric, specific_gravity: Numeric) -> Numeric:
    """e = Gs·ρw/ρd − 1."""
    return specific_gravity * WATER_DENSITY / dry_density - 1


def saturation(dry_density: Numeric, water_content: Numeric, specific_gravity: Numeric) -> Numeric:
    """S = w·Gs/e.

    >>> round(saturation(1820, 0.17, 2.68), 3)
    0.964
    """
    return water_content * specific_gravity / void_ratio(dry_density, specific_gravity)


def air_voids(dry_density: Numeric, water_content: Numeric, specific_gravity: Numeric) -> Numeric:
    """Air as a share of the total volume: na = 1 − ρd(1/Gs + w)/ρw."""
    return 1 - dry_density * (1 / specific_gravity + water_content) / WATER_DENSITY


def density_at_air_voids(water_content: Numeric, specific_gravity: Numeric, air_voids: Numeric = 0.0) -> Numeric:
    """ρd = ρw(1 − na)/(1/Gs + w). With the default, the zero-air-voids line."""
    return WATER_DENSITY * (1 - air_voids) / (1 / specific_gravity + water_content)


def density_at_saturation(water_content: Numeric, specific_gravity: Numeric, saturation: Numeric) -> Numeric:
    """ρd = Gs·ρw/(1 + w·Gs/S)."""
    return specific_gravity * WATER_DENSITY / (1 + water_content * specific_gravity / saturation)


def saturated_water_content(dry_density: Numeric, specific_gravity: Numeric) -> Numeric:
    """The water content that fills every void: w = ρw/ρd − 1/Gs."""
    return WATER_DENSITY / dry_density - 1 / specific_gravity


def _check_limits(min_dry_density: float, max_dry_density: float) -> None:
    require(min_dry_density, "min_dry_density", "density")
    if not min_dry_density < max_dry_density:
        raise InputError(
            say(
                "The loosest dry density, {}, must be below the densest, {}. Check whether they are swapped.",
                Amount(min_dry_density, "density"),
                Amount(max_dry_density, "density"),
            ),
            "min_dry_density",
        )


def relative_density(dry_density: Numeric, min_dry_density: float, max_dry_density: float) -> Numeric:
    """Dr = ρmax(ρd − ρmin)/(ρd(ρmax − ρmin))."""
    _check_limits(min_dry_density, max_dry_density)
    return max_dry_density * (dry_density - min_dry_density) / (dry_density * (max_dry_density - min_dry_density))


def density_at_relative_density(relative_density: float, min_dry_density: float, max_dry_density: float) -> float:
    """ρd = ρmax·ρmin/(ρmax − Dr(ρmax − ρmin))."""
    _check_limits(min_dry_density, max_dry_density)
    require(relative_density, "relative_density", "ratio", low=0, high=1)
    return (
        max_dry_density * min_dry_density / (max_dry_density - relative_density * (max_dry_density - min_dry_density))
    )


def density_class(relative_density: float) -> str:
    """The class of a cohesionless soil; the breaks are at 15, 35, 65 and 85 %."""
    classes = ("very loose", "loose", "medium", "dense", "very dense")
    return classes[bisect_right((0.15, 0.35, 0.65, 0.85), round(relative_density, 9))]


def beyond_saturation(dry_density: float, water_content: float, specific_gravity: float | None) -> str:
    """Why a soil cannot hold this much water at this density, or "" if it can (or if Gs is unknown)."""
    if specific_gravity is None:
        return ""
    most = saturated_water_content(dry_density, specific_gravity)
    if most <= 0:
        return say(
            "A dry density of {} leaves no voids in a soil with Gs {}.",
            about(dry_density, "density"),
            Amount(specific_gravity, "number"),
        )
    if water_content <= most + 1e-9:
        return ""
    return say(
        "At a dry density of {} and Gs {}, the voids are full at {} water, so {} is beyond saturation.",
        about(dry_density, "density"),
        Amount(specific_gravity, "number"),
        Amount(most, "ratio", 4),
        Amount(water_content, "ratio", 4),
    )
