"""Dry density of a pit or a fill, from whichever measure the user has. Each function records its step."""

from ..constants import WATER_DENSITY
from ..errors import InputError
from ..soil.phases import density_at_air_voids, density_at_relative_density
from ..working import Working


def _found(place: str, formula: str, value: float, working: Working) -> float:
    return working.step(f"Dry density in the {place}", f"rho_{place} = {formula}", value, "density")


def _solids(specific_gravity: float, working: Working) -> float:
    working.given("Specific gravity", "G_s", specific_gravity)
    return specific_gravity * working.given("Density of water", "rho_w", WATER_DENSITY, "density")


def from_bulk_density(place: str, bulk_density: float, water_content: float, working: Working) -> float:
    working.given(f"Bulk density in the {place}", "rho", bulk_density, "density")
    working.given(f"Water content in the {place}", f"w_{place}", water_content, "ratio")
    return _found(place, f"rho / (1 + w_{place})", bulk_density / (1 + water_content), working)


def from_void_ratio(place: str, void_ratio: float, specific_gravity: float, working: Working) -> float:
    working.given(f"Void ratio in the {place}", f"e_{place}", void_ratio)
    return _found(
        place, f"G_s * rho_w / (1 + e_{place})", _solids(specific_gravity, working) / (1 + void_ratio), working
    )


def from_porosity(place: str, porosity: float, specific_gravity: float, working: Working) -> float:
    working.given(f"Porosity in the {place}", f"n_{place}", porosity, "ratio")
    return _found(place, f"G_s * rho_w * (1 - n_{place})", _solids(specific_gravity, working) * (1 - porosity), working)


def from_relative_compaction(place: str, compaction: float, max_dry_density: float, working: Working) -> float:
    working.given("Maximum dry density", "rho_max", max_dry_density, "density")
    working.given(f"Relative compaction in the {place}", f"R_{place}", compaction, "ratio")
    return _found(place, f"R_{place} * rho_max", compaction * max_dry_density, working)


def from_relative_density(place: str, relative_density: float, limits: tuple[float, float], working: Working) -> float:
    working.given("Loosest dry density", "rho_loose", limits[0], "density")
    working.given("Densest dry density", "rho_dense", limits[1], "density")
    working.given(f"Relative density in the {place}", f"D_{place}", relative_density, "ratio")
    formula = f"rho_dense * rho_loose / (rho_dense - D_{place} * (rho_dense - rho_loose))"
    return _found(place, formula, density_at_relative_density(relative_density, *limits), working)


def from_air_voids(
    place: str, air_voids: float, water_content: float, specific_gravity: float, working: Working
) -> float:
    _solids(specific_gravity, working)
    working.given("Air voids", "n_a", air_voids, "ratio")
    working.given(f"Water content in the {place}", f"w_{place}", water_content, "ratio")
    density = density_at_air_voids(water_content, specific_gravity, air_voids)
    return _found(place, f"rho_w * (1 - n_a) / (1 / G_s + w_{place})", density, working)


def from_factor(place: str, convention: str, value: float, other_density: float, working: Working) -> float:
    """From the other place's dry density and a "shrinkage" (1 − compacted/bank) or "fill_factor" (bank/compacted)."""
    other = "pit" if place == "fill" else "fill"
    working.given(f"Dry density in the {other}", f"rho_{other}", other_density, "density")
    if convention == "shrinkage":
        working.given("Shrinkage, 1 − compacted/bank", "Sh_0", value, "ratio")
        fill_factor = working.step("As a fill factor", "F_0 = 1 / (1 - Sh_0)", 1 / (1 - value))
    else:
        fill_factor = working.given("Fill factor, bank/compacted", "F_0", value)
    if place == "fill":
        return _found(place, "rho_pit * F_0", other_density * fill_factor, working)
    return _found(place, "rho_fill / F_0", other_density / fill_factor, working)


def density_limits(specific_gravity: float, max_void_ratio: float, min_void_ratio: float) -> tuple[float, float]:
    """The loosest and the densest dry density."""
    if min_void_ratio >= max_void_ratio:
        message = f"emin ({min_void_ratio:g}) must be below emax ({max_void_ratio:g}). Swap or correct them."
        raise InputError(message, "min_void_ratio")
    solids = specific_gravity * WATER_DENSITY
    return solids / (1 + max_void_ratio), solids / (1 + min_void_ratio)
