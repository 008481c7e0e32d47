"""`earthwork stress`."""

from argparse import Namespace
from pathlib import Path

from .. import files
from ..errors import InputError
from ..files.schemas import VERTICES
from ..sheets.base import Headline, figures_table
from ..sheets.reading import regions_table
from ..stress import AreaLoad, vertical_stress
from ..stress.footprints import overlapping
from ..units import Units
from .output import Output
from .values import by_suffix, flag_value, naming, read_file, read_options


def _output(drawing: files.Drawing, value: float, notes: list[str], switched: bool) -> Output:
    figures = [
        Headline("Vertical stress", value, "pressure"),
        Headline("Loaded area", drawing.area, "area"),
        Headline("Footprints", len(drawing.shapes), "count"),
        Headline(f"Width, read in {drawing.unit}", drawing.size[0], "length"),
        Headline("Length", drawing.size[1], "length"),
    ]
    data = {
        "vertical_stress_kpa": value / 1000,
        "loaded_area_m2": drawing.area,
        "footprints": len(drawing.shapes),
        "size_m": drawing.size,
        "units": drawing.unit,
        "skipped": drawing.skipped,
        "warnings": notes,
        "regions": [
            {"number": n, "loaded": region.loaded, "taken_for": region.kind, "area_m2": region.area.area}
            for n, region in enumerate(drawing.regions, 1)
        ],
        "reading": drawing.reading and drawing.reading.as_json(),
    }
    doubtful = any(region.kind != "footing" for region in drawing.regions) or switched
    tables = [*[regions_table(drawing)] * bool(doubtful), figures_table("", figures, Units())]
    return Output(data, tables, notes, [drawing.reading])


def stress(arguments: Namespace) -> Output:
    pressure = flag_value(arguments, "pressure", "pressure")
    try:
        x, y, z = map(float, arguments.at.split(","))
    except ValueError:
        raise InputError("--at takes three numbers in metres, such as 2,1.5,3.") from None
    drawing = files.read_drawing(
        read_file(arguments.file),
        arguments.layer,
        arguments.units,
        read_options(arguments, VERTICES),
        switched=arguments.switch,
    )
    footprints, notes = [shape.footprint for shape in drawing.shapes], drawing.remarks
    value = vertical_stress(
        [AreaLoad(footprint, pressure) for footprint in footprints],
        x,
        y,
        z,
        arguments.theory,
        poisson_ratio=flag_value(arguments, "poisson_ratio", "number"),
    )
    if overlapping(footprints):
        notes.append("Footprints overlap, and their pressures add there.")
    if arguments.export:
        writer = by_suffix(arguments.export, {".geojson": files.write_geojson, ".dxf": files.write_dxf})
        with naming(arguments.export):
            Path(arguments.export).write_bytes(writer(drawing.shapes))
    return _output(drawing, value, notes, bool(arguments.switch))
