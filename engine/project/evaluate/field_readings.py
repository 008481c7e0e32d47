"""The project's single field readings and rapid methods."""

from ... import compaction
from ...compaction import Curve, FieldDensity, HilfResult, RapidResult
from ...compaction.field import from_bulk_density
from ...soil.phases import DENSITY_RANGE
from ...units import about, say
from ...working import Working
from ..model import Project
from ..model.field import Rapid, Reading
from .compaction import water_content_of
from .compaction_tools import family_of
from .inputs import Inputs


def reading_of(reading: Inputs[Reading]) -> FieldDensity:
    working, method = Working(), reading.model.method
    with reading.blame(sand_used="sand_before"):
        if method == "nuclear":
            wet = working.given("Wet density, from the gauge", "rho", reading.number("wet_density"), "density")
            return from_bulk_density(wet, reading.number("water_content"), working)
        soil = reading.number("soil_mass") - reading.number("container", 0)
        water = water_content_of(reading, working)
        if method == "sand_cone":
            cone_volume = reading.number("cone_volume", 0)
            result = compaction.sand_cone(
                sand_used=reading.number("sand_before") - reading.number("sand_after"),
                soil_mass=soil,
                sand_density=reading.number("sand_density"),
                water_content=water,
                cone_volume=cone_volume,
                cone_mass=reading.number("cone_mass", 0 if cone_volume else None),
                working=working,
            )
        else:
            result = compaction.field_density(soil, reading.number("volume"), water, working)
    if not DENSITY_RANGE[0] <= result.bulk_density <= DENSITY_RANGE[1]:
        raise reading.error(
            "soil_mass",
            say("These readings give {}, which no soil has. Check them.", about(result.bulk_density, "density")),
        )
    return result


def one_point_of(root: Inputs[Project]) -> tuple[FieldDensity, RapidResult, dict[str, Curve]]:
    """The point, its peak, and the family: the curves of the same test as the log's default material."""
    rapid, working = root.child("fieldwork").child("rapid"), Working()
    wet = working.given("Wet density in the mould", "rho", rapid.number("wet_density"), "density")
    point = from_bulk_density(wet, rapid.number("water_content"), working)
    family = family_of(root, root.chosen("materials", root.model.fieldwork.material).model.effort)
    with rapid.blame():
        return point, compaction.one_point(point.dry_density, point.water_content, family), family


def hilf_of(rapid: Inputs[Rapid]) -> HilfResult:
    density, rows = rapid.number("field_wet_density"), rapid.rows("points", "Point")
    with rapid.blame():
        added, wet = ([row.number(name) for row in rows] for name in ("added_water", "wet_density"))
        return compaction.hilf(density, rapid.optional("field_water_content"), added, wet)
