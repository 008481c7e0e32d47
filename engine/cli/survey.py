"""`earthwork volumes` and `earthwork masshaul`."""

from argparse import Namespace
from pathlib import Path

import shapely

from .. import files, survey
from ..errors import InputError, require
from ..files.schemas import SECTIONS, SURVEY_POINTS
from ..files.text import MAX_SURFACE_BYTES
from ..sheets.base import Headline, Listing, figures_table
from ..units import Units
from .output import Output
from .values import flag_value, naming, read_file, read_options


def _fill_factor(arguments: Namespace) -> float:
    if (shrinkage := flag_value(arguments, "shrinkage", "ratio")) is None:
        return flag_value(arguments, "fill_factor", "number", 1.0)
    require(shrinkage, "shrinkage", "ratio", low=-1, high=0.7)
    return 1 / (1 - shrinkage)


def _surface(
    arguments: Namespace, path: str, name: str, flag: str, notes: list[str], taken: str = ""
) -> survey.Surface:
    """The surface named, or else the first that is not `taken` as the ground from this same file."""
    data, longest = read_file(path, MAX_SURFACE_BYTES), flag_value(arguments, "longest_edge", "length")
    with naming(path):
        found = files.read_surfaces(
            data,
            Path(path).stem,
            unit=arguments.units,
            order=arguments.order,
            longest_edge=longest,
            options=read_options(arguments, SURVEY_POINTS),
        )
        names = ", ".join(f"“{surface.name}”" for surface in found)
        found.sort(key=lambda surface: surface.name == taken)
        if (chosen := next((s for s in found if name.casefold() in ("", s.name.casefold())), None)) is None:
            raise InputError(f"There is no surface “{name}”. Choose from {names}.")
    if len(found) > 1 and not name:
        notes.append(f"{path} holds the surfaces {names}. “{chosen.name}” is used; choose another with {flag}.")
    notes += chosen.notes
    return chosen


def volumes(arguments: Namespace) -> Output:
    if (arguments.level is None) == (arguments.design is None):
        raise InputError("Give either a DESIGN file or --level, and not both.")
    notes: list[str] = []
    level, boundary = flag_value(arguments, "level", "length"), None
    existing = _surface(arguments, arguments.file, arguments.surface, "--surface", notes)
    taken = existing.name if arguments.design == arguments.file else ""
    design = (
        _surface(arguments, arguments.design, arguments.design_surface, "--design-surface", notes, taken)
        if level is None
        else level
    )
    if arguments.boundary:
        drawing = files.read_drawing(read_file(arguments.boundary), unit=arguments.units)
        boundary = shapely.union_all([shape.footprint for shape in drawing.shapes])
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
    notes += result.warnings
    names = {"existing": existing.name, "design": design.name if level is None else f"level {level:g} m"}
    title = Listing("", (("Existing", "text"), ("Design", "text")), lambda: [tuple(names.values())])
    data = {key: figure.value for key, figure in values.items()} | names | {"warnings": notes}
    return Output(data, [title, figures_table("", list(values.values()), Units())], notes)


def masshaul(arguments: Namespace) -> Output:
    table = files.read_table(read_file(arguments.file), SECTIONS, read_options(arguments, SECTIONS))
    for key in ("cut_area", "fill_area"):
        if blanks := table.fill_blanks(key, 0.0):
            table.notes.append(f"{SECTIONS[key].label} is blank, and taken as zero, on {blanks} of the rows.")
    haul = survey.mass_haul(
        *table.complete("station", "cut_area", "fill_area"),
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
    )
