"""Density and water content from raw readings, in the field or in the mould."""

from dataclasses import dataclass

from ..errors import InputError, require
from ..soil.phases import MAX_WATER_CONTENT
from ..working import Step, Working


@dataclass(frozen=True)
class FieldDensity:
    bulk_density: float
    dry_density: float
    water_content: float
    working: tuple[Step, ...]


def oven_water_content(wet: float, dry: float, tin: float = 0.0, working: Working | None = None) -> float:
    """w = (wet − dry)/(dry − tin), from masses that include the tin."""
    if not 0 <= tin < dry <= wet:
        raise InputError("The moisture sample's masses must rise in order: tin, dry, wet. Check them.", "tin_dry")
    water_content = (wet - dry) / (dry - tin)
    if working:
        working.given("Tin", "m_t", tin, "tin_mass")
        working.given("Tin and wet soil", "m_w", wet, "tin_mass")
        working.given("Tin and dry soil", "m_d", dry, "tin_mass")
        working.step("Water content of the sample", "w = (m_w - m_d) / (m_d - m_t)", water_content, "ratio")
    return water_content


def from_bulk_density(bulk_density: float, water_content: float, working: Working) -> FieldDensity:
    """ρd = ρ/(1 + w). `working` already holds ρ."""
    require(water_content, "water_content", "ratio", low=0, high=MAX_WATER_CONTENT)
    working.given("Water content", "w", water_content, "ratio")
    dry = working.step("Dry density", "rho_d = rho / (1 + w)", bulk_density / (1 + water_content), "density")
    return FieldDensity(bulk_density, dry, water_content, working.steps)


def _in_hole(soil_mass: float, volume: float, water_content: float, working: Working) -> FieldDensity:
    require(soil_mass, "soil_mass", "sample_mass")
    working.given("Wet soil", "M", soil_mass, "sample_mass")
    bulk = working.step("Wet density", "rho = M / V", soil_mass / volume, "density")
    return from_bulk_density(bulk, water_content, working)


def field_density(
    soil_mass: float, volume: float, water_content: float, working: Working | None = None
) -> FieldDensity:
    """A sample of known volume: rubber balloon, drive cylinder or compaction mould."""
    require(volume, "volume", "sample_volume")
    working = working or Working()
    working.given("Volume", "V", volume, "sample_volume")
    return _in_hole(soil_mass, volume, water_content, working)


def sand_cone(
    *,
    sand_used: float,
    sand_density: float,
    soil_mass: float,
    water_content: float,
    cone_mass: float = 0.0,
    cone_volume: float = 0.0,
    working: Working | None = None,
) -> FieldDensity:
    """The sand-cone test. The cone's content is given as a mass of sand or as a volume."""
    require(sand_used, "sand_used", "sample_mass")
    require(sand_density, "sand_density", "density")
    if cone_mass and cone_volume:
        raise InputError("The cone is given both as a mass and as a volume. Clear one.", "cone_volume")
    working = working or Working()
    working.given("Sand used", "M_u", sand_used, "sample_mass")
    working.given("Density of the sand", "rho_sand", sand_density, "density")
    if cone_volume:
        working.given("Volume of the cone", "V_cone", cone_volume, "sample_volume")
        cone_mass = working.step(
            "Sand in the cone", "M_c = V_cone * rho_sand", cone_volume * sand_density, "sample_mass"
        )
    else:
        working.given("Sand in the cone", "M_c", cone_mass, "sample_mass")
    if not 0 <= cone_mass < sand_used:
        raise InputError("The cone holds all the sand used, so the hole has no volume. Check both.", "sand_used")
    volume = (sand_used - cone_mass) / sand_density
    working.step("Volume of the hole", "V = (M_u - M_c) / rho_sand", volume, "sample_volume")
    return _in_hole(soil_mass, volume, water_content, working)
