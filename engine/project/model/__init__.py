"""The project: everything the user has entered, in SI, and nothing that can be computed from it.

Links and files leave out values that equal a default, so the defaults are part of the format. Changing one, or renaming
or removing a field, needs a new format version and a migration in `codec`.
"""

from typing import Annotated

from pydantic import Field, StringConstraints

from ...units import Units
from .borrow import MAX_PLACES, Source, Zone
from .compaction import Laboratory, Material, Specification
from .declarations import Choice, Model, Text, Words
from .field import FieldWork
from .footing import Stress
from .plan import Bar, Fleet, Terms, Uncertainty, WasteSite
from .quantities import Quantities
from .settlement import FootingChecks
from .water import Watering


class Chosen(Model):
    """Which of several things each page shows, so that a link opens on the same numbers. Blank means the first."""

    material: Annotated[Words, Text("Material", "materials")] = ""
    specification: Annotated[Words, Text("Specification", "specifications")] = ""
    source: Annotated[Words, Text("Source", "sources")] = ""
    zone: Annotated[Words, Text("Fill zone", "zones")] = ""
    footprint: Annotated[Words, Text("Footprint", "stress.footprints")] = ""
    point: Annotated[Words, Text("Check point", "stress.points")] = ""
    element: Annotated[Words, Text("Element", "quantities.surfaces.elements")] = ""
    route: Annotated[int, Field(ge=0, le=10_000)] = 0


MAX_MAPPINGS = 50
# A code or well-known text, and never a PROJ string, which could name a file.
MapSystem = Annotated[str, StringConstraints(max_length=6000, pattern=r"^(EPSG:\d+$|PROJCRS\[)")]


class ColumnMapping(Model):
    """Columns that were chosen by hand, for the next `table` of that kind whose `headers` have this fingerprint."""

    table: Words = ""
    headers: Words = ""
    columns: Annotated[dict[Words, Annotated[tuple[Words, ...], Field(max_length=200)]], Field(max_length=100)] = {}  # noqa: RUF012
    units: Annotated[dict[Words, Words], Field(max_length=100)] = {}  # noqa: RUF012


class Project(Model):
    name: Annotated[Words, Text("Project name")] = "Untitled project"
    job_number: Annotated[Words, Text("Job number")] = ""
    prepared_by: Annotated[Words, Text("Prepared by")] = ""
    checked_by: Annotated[Words, Text("Checked by")] = ""
    date: Annotated[Words, Text("Date", help="Blank prints the day the report is made.")] = ""
    system: Annotated[str, Choice("Units", {"SI": "SI", "US": "US customary"})] = "SI"
    weights: Annotated[str, Choice("Show soil by", {"density": "Density", "unit_weight": "Unit weight"})] = "density"
    currency: Annotated[Words, Text("Currency symbol")] = "$"
    chosen: Chosen = Chosen()
    materials: Annotated[tuple[Material, ...], Field(min_length=1, max_length=500)] = (Material(name="Soil"),)
    specifications: Annotated[tuple[Specification, ...], Field(min_length=1, max_length=MAX_PLACES)] = (
        Specification(name="General fill"),
    )
    sources: Annotated[tuple[Source, ...], Field(min_length=1, max_length=MAX_PLACES)] = (Source(name="Pit"),)
    zones: Annotated[tuple[Zone, ...], Field(min_length=1, max_length=MAX_PLACES)] = (Zone(name="Fill"),)
    waste_sites: Annotated[tuple[WasteSite, ...], Field(max_length=50)] = ()
    bars: Annotated[tuple[Bar, ...], Field(max_length=5000)] = ()
    water: Watering = Watering()
    fleet: Fleet = Fleet()
    terms: Terms = Terms()
    uncertainty: Uncertainty = Uncertainty()
    laboratory: Laboratory = Laboratory()
    fieldwork: FieldWork = FieldWork()
    stress: Stress = Stress()
    settlement: FootingChecks = FootingChecks()
    quantities: Quantities = Quantities()
    sample: Words = ""  # the sample that this project began as, if any
    mappings: Annotated[tuple[ColumnMapping, ...], Field(max_length=MAX_MAPPINGS)] = ()
    # The longitude and latitude of x = y = 0, or a map's coordinate system. The first file to state either sets it.
    origin: (
        tuple[Annotated[float, Field(ge=-360, le=360)], Annotated[float, Field(ge=-90, le=90)]] | MapSystem | None
    ) = None

    @property
    def units(self) -> Units:
        return Units(self.system, self.weights == "unit_weight", self.currency.strip()[:8])
