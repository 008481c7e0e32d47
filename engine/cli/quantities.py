"""`earthwork volumes`, `earthwork grade` and `earthwork masshaul`."""

import math
import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import shapely

from .. import files, survey
from ..errors import InputError, require
from ..files.degrees import Origin
from ..files.feet import drawing_on_grid
from ..files.schemas import SECTIONS, SURVEY_POINTS
from ..files.text import MAX_SURFACE_BYTES
from ..sheets.base import Headline, Listing, figures_table
from ..units import Units
from .output import Output
from .values import by_suffix, flag_value, naming, read_file, read_options


def _fill_factor(arguments: Namespace) -> float:
    if (shrinkage := flag_value(arguments, "shrinkage", "ratio")) is None:
        return flag_value(arguments, "fill_factor", "number", 1.0)
    require(shrinkage, "shrinkage", "ratio", low=-1, high=0.7)
    return 1 / (1 - shrinkage)


def _progress(share: float) -> None:
    print(f"Reading: {share:4.0%}", end="\r", file=sys.stderr)


@dataclass
class _Files:
    """Reads the files of one command, which share an origin if they state their frames."""

    arguments: Namespace
    notes: list[str] = field(default_factory=list)
    readings: dict[str, files.Reading] = field(default_factory=dict)
    origin: Origin | None = None
    foot: str = ""

    def surface(self, which: str, path: str, name: str, flag: str, taken: str = "") -> survey.Surface:
        """The surface named, or else the first that is not `taken` as the ground from this same file."""
        arguments, is_ground = self.arguments, which == "existing"
        data = Path(path) if Path(path).is_file() else read_file(path, MAX_SURFACE_BYTES)
        if (tolerance := flag_value(arguments, "tolerance", "length")) is not None:
            require(tolerance, "tolerance", "length")
        longest, options = flag_value(arguments, "longest_edge", "length"), read_options(arguments, SURVEY_POINTS)
        with naming(path):
            read = files.read_survey(
                data,
                Path(path).stem,
                unit=arguments.units,
                order=arguments.order,
                longest_edge=longest,
                options=options,
                origin=self.origin,
                height_unit=arguments.height_units * is_ground,
                layers=arguments.layer * is_ground,
                tolerance=tolerance,
                progress=_progress if sys.stderr.isatty() else None,
                foot=self.foot,
            )
            names = ", ".join(f"“{surface.name}”" for surface in read.surfaces)
            found = sorted(read.surfaces, key=lambda surface: surface.name == taken)
            if (chosen := next((s for s in found if name.casefold() in ("", s.name.casefold())), None)) is None:
                raise InputError(f"There is no surface “{name}”. Choose from {names}.")
        if len(found) > 1 and not name:
            self.notes.append(
                f"{path} holds the surfaces {names}. “{chosen.name}” is used; choose another with {flag}."
            )
        self.notes += [note for note in chosen.notes if note not in chosen.warnings]
        self.readings |= {which: read.reading} if read.reading else {}
        self.origin, self.foot = self.origin or read.origin, read.foot if is_ground else self.foot
        return chosen

    def boundary(self, path: str, layers: Sequence[str] = ()) -> shapely.Geometry:
        data = read_file(path)
        with naming(path):
            drawing = files.read_drawing(data, layers, unit=self.arguments.units, origin=self.origin)
        drawing = drawing_on_grid(drawing, self.foot)
        self.notes += [f"{path}: {remark}" for remark in drawing.remarks]
        self.readings |= {"boundary": drawing.reading} if drawing.reading else {}
        return shapely.union_all([shape.footprint for shape in drawing.shapes])


def volumes(arguments: Namespace) -> Output:
    if (arguments.level is None) == (arguments.design is None):
        raise InputError("Give either a DESIGN file or --level, and not both.")
    level, read = flag_value(arguments, "level", "length"), _Files(arguments)
    existing = read.surface("existing", arguments.file, arguments.surface, "--surface")
    taken = existing.name if arguments.design == arguments.file else ""
    design = (
        read.surface("design", arguments.design, arguments.design_surface, "--design-surface", taken)
        if level is None
        else level
    )
    boundary = read.boundary(arguments.boundary) if arguments.boundary else None
    result = survey.compare_surfaces(
        existing,
        design,
        boundary=boundary,
        stripping=flag_value(arguments, "strip", "length", 0.0),
        fill_factor=_fill_factor(arguments),
    )
    values = {
        "cut_m3": Headline("Cut, bank", result.cut, "volume"),
        "fill_m3": Headline("Fill, compacted", result.fill, "volume"),
        "net_m3": Headline("Net, cut less fill", result.net, "volume"),
        "area_m2": Headline("Area compared", result.area, "area"),
        "uncovered_area_m2": Headline("Design not covered", result.uncovered_area, "area"),
        "topsoil_m3": Headline("Topsoil, bank", result.topsoil, "volume"),
        "balance_shift_m": Headline("Rise of the design that balances", result.balance_shift, "length"),
    }
    notes = [*read.notes, *result.warnings]
    names = {"existing": existing.name, "design": design.name if level is None else f"level {level:g} m"}
    title = Listing("", (("Existing", "text"), ("Design", "text")), lambda: [tuple(names.values())])
    data = {key: figure.value for key, figure in values.items()} | names | {"warnings": notes}
    data["reading"] = {which: reading.as_json() for which, reading in read.readings.items()}
    return Output(data, [title, figures_table("", list(values.values()), Units())], notes, list(read.readings.values()))


def _platform(arguments: Namespace, outline: shapely.Geometry) -> survey.Platform:
    dig, lowest = flag_value(arguments, "dig", "volume"), flag_value(arguments, "lowest", "length", -math.inf)
    if dig is not None:
        require(dig, "dig", "volume", label="The volume to dig")
    elif arguments.fill_slope is None:
        raise InputError("Give --fill-slope.")
    if not isinstance(outline, shapely.Polygon):
        raise InputError(f"{arguments.outline} holds {shapely.get_num_geometries(outline)} outlines. Keep one.")
    sides = survey.Sides(
        flag_value(arguments, "cut_slope", "number"),
        flag_value(arguments, "fill_slope", "number", 0.0),
        sharp=arguments.corners == "sharp",
        limit=flag_value(arguments, "limit", "length", math.inf),
        walled=arguments.wall,
    )
    aim = survey.Aim(dig or 0, _fill_factor(arguments) * arguments.balance, lowest) if arguments.level is None else None
    level = flag_value(arguments, "level", "length", 0.0)
    return survey.pad(Path(arguments.outline).stem, outline, level, sides, aim=aim, fills=dig is None)


def grade(arguments: Namespace) -> Output:
    read, writers = _Files(arguments), {".xml": files.write_landxml, ".dxf": files.write_dxf_faces}
    write = by_suffix(arguments.export, writers) if arguments.export else None
    ground = read.surface("existing", arguments.file, arguments.surface, "--surface")
    platform = _platform(arguments, read.boundary(arguments.outline, arguments.outline_layer))
    site = survey.grade_site(ground, [platform], flag_value(arguments, "strip", "length", 0.0))
    if write:
        with naming(arguments.export):
            Path(arguments.export).write_bytes(write(site.design))
    values = {
        "cut_m3": Headline("Cut, bank", site.cut, "volume"),
        "fill_m3": Headline("Fill, compacted", site.fill, "volume"),
        "level_m": Headline("Level", site.elements[0].level, "length"),
        "area_m2": Headline("Area disturbed", site.area, "area"),
        "topsoil_m3": Headline("Topsoil, bank", site.topsoil, "volume"),
        "surplus_m3": Headline(
            "Surplus after shrinkage, bank", site.cut - _fill_factor(arguments) * site.fill, "volume"
        ),
    }
    notes = [*read.notes, *site.warnings]
    data = {key: figure.value for key, figure in values.items()} | {"warnings": notes}
    data["reading"] = {which: reading.as_json() for which, reading in read.readings.items()}  # type: ignore[assignment]
    rows = [
        (
            f.label,
            f"{f.value:z,.3f}" if f.kind == "length" else f.text(Units()).rpartition(" ")[0],
            Units().label(f.kind),
        )
        for f in values.values()
    ]
    table = Listing("", (("Quantity", "text"), ("Value", "given"), ("Unit", "text")), rows.copy)
    return Output(data, [table], notes, list(read.readings.values()))


def masshaul(arguments: Namespace) -> Output:
    table = files.read_sections(read_file(arguments.file), read_options(arguments, SECTIONS))
    what = "area" if "cut_area" in table.numbers else "volume"
    haul = survey.mass_haul(
        *table.complete("station", f"cut_{what}", f"fill_{what}"),
        volumes=what == "volume",
        fill_factor=_fill_factor(arguments),
        free_haul=flag_value(arguments, "free_haul", "length", 0.0),
        prismoidal=arguments.prismoidal,
    )
    totals = {
        name: Headline(name.capitalize(), getattr(haul, name), "volume") for name in ("cut", "fill", "borrow", "waste")
    }
    notes = [*table.notes, *haul.warnings]
    data = {f"{name}_m3": figure.value for name, figure in totals.items()} | {
        "ordinates_m3": haul.ordinates.tolist(),
        "stations_m": haul.stations.tolist(),
        "balance_points_m": haul.balance_points,
        "haul_m3_m": haul.haul,
        "overhaul_m3_m": haul.overhaul,
        "warnings": notes,
        "reading": table.reading.as_json(),
    }
    ordinates = Listing(
        "",
        (("Station", "station"), ("Ordinate, bank", "volume")),
        lambda: zip(haul.stations, haul.ordinates, strict=True),
    )
    return Output(
        data,
        [ordinates, figures_table("", [*totals.values(), Headline("Overhaul", haul.overhaul, "haul")], Units())],
        notes,
        [table.reading],
    )
