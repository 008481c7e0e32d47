"""One function for each command, named as it is."""

import contextlib
import math
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import shapely

from .. import files, survey
from ..compaction import FITS
from ..errors import InputError, require
from ..files.schemas import FIELD_LOG, PROCTOR, SECTIONS, SURVEY_POINTS, VERTICES, Schema
from ..files.text import MAX_BYTES, MAX_SURFACE_BYTES, check_bytes
from ..notation import parse_quantity
from ..project import Project, Results, encode_link, load_project, set_value
from ..project.edits import changed
from ..project.evaluate_lab import curve_of
from ..project.imports import field_tests_from, material_from
from ..project.inputs import Inputs
from ..report import build_pdf, build_xlsx
from ..sheets.base import Headline, Listing, figures_table
from ..sheets.field import log_table
from ..stress import AreaLoad, vertical_stress
from ..stress.footprints import overlapping
from ..units import Units, say
from .output import Output

_SI = Units()


@contextlib.contextmanager
def _naming(subject: object) -> Iterator[None]:
    """Say which file or flag an error is about."""
    try:
        yield
    except InputError as error:
        raise InputError(say("{}: {}", subject, error.message), error.field) from None
    except OSError as error:
        raise InputError(f"{subject}: {error.strerror}.") from None


def _read(path: str, limit: int = MAX_BYTES) -> bytes:
    with _naming(path), open(path, "rb") as file:
        data = file.read(limit + 1)
        check_bytes(len(data), limit)
    return data


def _value(arguments: Namespace, name: str, kind: str, default: Any = None) -> Any:
    """A flag's quantity in SI. Only percentages and plain numbers may go without a unit."""
    if (text := getattr(arguments, name)) is None:
        return default
    with _naming(f"--{name.replace('_', '-')}"):
        value, doubt = parse_quantity(text, kind, _SI if kind in ("ratio", "number") else None)
        if doubt:
            raise InputError(f"“{text}” can be read in two ways. Write it without a comma.")
    return value


def _options(arguments: Namespace, schema: Schema) -> files.ReadOptions:
    keys = [column.key for column in schema.columns]
    columns, units = (
        {key: value for key, _, value in (pair.partition("=") for pair in pairs)}
        for pairs in (arguments.column, arguments.column_unit)
    )
    if (columns | units).keys() - set(keys) or not all(n.isdecimal() and int(n) > 0 for n in columns.values()):
        raise InputError(
            f"--column takes KEY=NUMBER and --column-unit KEY=UNIT, where KEY is one of {', '.join(keys)}."
        )
    return files.ReadOptions(
        arguments.sheet, arguments.encoding, arguments.decimal, arguments.dates and arguments.dates == "day-first",
        files.drawings.length_unit(arguments.units) if getattr(arguments, "units", "") else "",
        {key: int(number) - 1 for key, number in columns.items()}, units,
    )  # fmt: skip


def _fill_factor(arguments: Namespace) -> float:
    if (shrinkage := _value(arguments, "shrinkage", "ratio")) is None:
        return _value(arguments, "fill_factor", "number", 1.0)
    require(shrinkage, "shrinkage", "ratio", low=-1, high=0.7)
    return 1 / (1 - shrinkage)


def _scaled(value: float | None, scale: float = 100) -> float | None:
    return None if value is None or math.isnan(value) else round(value * scale, 9)


def proctor(arguments: Namespace) -> Output:
    if arguments.fit not in FITS:
        raise InputError(f"--fit takes one of {', '.join(FITS)}.")
    tests, notes = files.read_lab_tests(_read(arguments.file), _options(arguments, PROCTOR))
    gravity, found, rows = _value(arguments, "specific_gravity", "number"), [], []
    for test in tests:
        maximum = optimum = None
        try:
            material = changed(
                material_from(test), fit=arguments.fit, specific_gravity=test.specific_gravity or gravity
            )
            curve = curve_of(Inputs(material))
            maximum, optimum, warnings = (
                curve.max_dry_density,
                curve.optimum_water_content,
                [*test.warnings, *curve.warnings],
            )
        except InputError as error:
            warnings = [*test.warnings, error.message]
        rows.append((test.name, maximum, optimum, test.max_dry_density, test.optimum, " ".join(warnings)))
        found.append({
            "id": test.name, "max_dry_density_kg_m3": _scaled(maximum, 1), "optimum_water_content_percent": _scaled(optimum),
            "reported_max_dry_density_kg_m3": test.max_dry_density, "reported_optimum_percent": _scaled(test.optimum),
            "points": len(test.points), "warnings": warnings,
        })  # fmt: skip
    columns = (
        ("Test", "text"),
        ("Maximum", "density"),
        ("Optimum", "ratio"),
        ("Reported", "density"),
        ("at", "ratio"),
        ("Warnings", "text"),
    )
    return Output(found, [Listing("", columns, lambda: rows)], notes)


def _field_project(arguments: Namespace) -> Project:
    if not arguments.project and arguments.min_compaction is None:
        raise InputError("Give --min-compaction, or a --project whose specifications apply.")
    project = load_project(_read(arguments.project, MAX_SURFACE_BYTES)) if arguments.project else Project()
    flags = {"min_compaction": "relative_compaction", "dry_side": "dry_side", "wet_side": "wet_side"}
    limits = {name: value for flag, name in flags.items() if (value := _value(arguments, flag, "ratio")) is not None}
    kind = {"kind": "relative_compaction"} if "relative_compaction" in limits else {}
    project = set_value(project, "specifications", [changed(spec, **limits, **kind) for spec in project.specifications])
    for name in limits:
        Inputs(project.specifications[0]).number(name)
    return set_value(project, "fieldwork.rounding", arguments.rounding or project.fieldwork.rounding)


def field(arguments: Namespace) -> Output:
    project = _field_project(arguments)
    table = files.read_field_log(_read(arguments.file), _options(arguments, FIELD_LOG))
    for key, kind in (("max_dry_density", "density"), ("optimum", "ratio")):
        if (value := _value(arguments, key, kind)) is not None:
            table.fill_blanks(key, value)
    if not arguments.project:
        if "max_dry_density" not in table.numbers:
            raise InputError(
                "The log has no column of maximum dry density. Add one, or give --max-dry-density or --project."
            )
        for key in ("zone", "material"):
            table.texts.pop(key, None)
    log = Results(set_value(project, "fieldwork.tests", field_tests_from(table))).field_log()
    advice, numbers = (
        log.advice(),
        (log.relative_compaction.tolist(), log.dry_density.tolist(), log.from_optimum.tolist()),
    )
    tests = [
        {"id": name, "relative_compaction_percent": _scaled(compaction), "passed": None if status == "Not judged" else status == "Pass",
         "status": status.lower(), "dry_density_kg_m3": _scaled(density, 1), "from_optimum_percent": _scaled(offset),
         "date": log.tests[row].date, "action": advice.get(row, ""), "warnings": log.remarks.get(row, [])}
        for row, (name, status, compaction, density, offset) in enumerate(zip(log.names, log.status, *numbers, strict=True))
    ]  # fmt: skip
    notes = [*table.notes, *table.problems().values()]
    return Output({"tests": tests, "open_failures": log.open_failures, "warnings": notes}, [log_table(log, _SI)], notes)


def stress(arguments: Namespace) -> Output:
    pressure = _value(arguments, "pressure", "pressure")
    try:
        x, y, z = map(float, arguments.at.split(","))
    except ValueError:
        raise InputError("--at takes three numbers in metres, such as 2,1.5,3.") from None
    drawing = files.read_drawing(_read(arguments.file), arguments.layer, arguments.units, _options(arguments, VERTICES))
    footprints, notes = [shape.footprint for shape in drawing.shapes], drawing.remarks
    value = vertical_stress([AreaLoad(footprint, pressure) for footprint in footprints], x, y, z, arguments.theory,
                            poisson_ratio=_value(arguments, "poisson_ratio", "number"))  # fmt: skip
    if overlapping(footprints):
        notes.append("Footprints overlap, and their pressures add there.")
    if arguments.export:
        writer = _by_suffix(arguments.export, {".geojson": files.write_geojson, ".dxf": files.write_dxf})
        with _naming(arguments.export):
            Path(arguments.export).write_bytes(writer(drawing.shapes))
    figures = [Headline("Vertical stress", value, "pressure"), Headline("Loaded area", drawing.area, "area"),
               Headline("Footprints", len(footprints), "count"), Headline(f"Width, read in {drawing.unit}", drawing.size[0], "length"),
               Headline("Length", drawing.size[1], "length")]  # fmt: skip
    data = {"vertical_stress_kpa": value / 1000, "loaded_area_m2": drawing.area, "footprints": len(footprints),
            "size_m": drawing.size, "units": drawing.unit, "skipped": drawing.skipped, "warnings": notes}  # fmt: skip
    return Output(data, [figures_table("", figures, _SI)], notes)


def _by_suffix(path: str, choices: dict[str, Any]) -> Any:
    if (suffix := Path(path).suffix.lower()) not in choices:
        raise InputError(f"“{path}” must end in {' or '.join(choices)}.")
    return choices[suffix]


def _surface(
    arguments: Namespace, path: str, name: str, flag: str, notes: list[str], taken: str = ""
) -> survey.Surface:
    """The surface named, or else the first that is not `taken` as the ground from this same file."""
    data, longest = _read(path, MAX_SURFACE_BYTES), _value(arguments, "longest_edge", "length")
    with _naming(path):
        found = files.read_surfaces(data, Path(path).stem, unit=arguments.units, order=arguments.order, longest_edge=longest,
                                    options=_options(arguments, SURVEY_POINTS))  # fmt: skip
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
    level, boundary = _value(arguments, "level", "length"), None
    existing = _surface(arguments, arguments.file, arguments.surface, "--surface", notes)
    taken = existing.name if arguments.design == arguments.file else ""
    design = (
        _surface(arguments, arguments.design, arguments.design_surface, "--design-surface", notes, taken)
        if level is None
        else level
    )
    if arguments.boundary:
        drawing = files.read_drawing(_read(arguments.boundary), unit=arguments.units)
        boundary = shapely.union_all([shape.footprint for shape in drawing.shapes])
    result = survey.compare_surfaces(existing, design, boundary=boundary, stripping=_value(arguments, "strip", "length", 0.0),
                                     fill_factor=_fill_factor(arguments))  # fmt: skip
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
    return Output(data, [title, figures_table("", list(values.values()), _SI)], notes)


def masshaul(arguments: Namespace) -> Output:
    table = files.read_table(_read(arguments.file), SECTIONS, _options(arguments, SECTIONS))
    for key in ("cut_area", "fill_area"):
        if blanks := table.fill_blanks(key, 0.0):
            table.notes.append(f"{SECTIONS[key].label} is blank, and taken as zero, on {blanks} of the rows.")
    haul = survey.mass_haul(*table.complete("station", "cut_area", "fill_area"), fill_factor=_fill_factor(arguments),
                            free_haul=_value(arguments, "free_haul", "length", 0.0), prismoidal=arguments.prismoidal)  # fmt: skip
    totals = {
        name: Headline(name.capitalize(), getattr(haul, name), "volume") for name in ("cut", "fill", "borrow", "waste")
    }
    notes = [*table.notes, *haul.warnings]
    data = {f"{name}_m3": figure.value for name, figure in totals.items()} | {
        "ordinates_m3": haul.ordinates.tolist(), "stations_m": haul.stations.tolist(), "balance_points_m": haul.balance_points,
        "haul_m3_m": haul.haul, "overhaul_m3_m": haul.overhaul, "warnings": notes,
    }  # fmt: skip
    ordinates = Listing(
        "",
        (("Station", "station"), ("Ordinate, bank", "volume")),
        lambda: zip(haul.stations, haul.ordinates, strict=True),
    )
    return Output(
        data,
        [ordinates, figures_table("", [*totals.values(), Headline("Overhaul", haul.overhaul, "haul")], _SI)],
        notes,
    )


def report(arguments: Namespace) -> Output:
    project, link = load_project(_read(arguments.file, MAX_SURFACE_BYTES)), ""
    as_pdf = _by_suffix(arguments.output, {".pdf": True, ".xlsx": False})
    if arguments.url and as_pdf:
        with contextlib.suppress(InputError):
            link = f"{arguments.url.rstrip('/')}/?p={encode_link(project)}"
    content = build_pdf(project, arguments.topic, link) if as_pdf else build_xlsx(project, arguments.topic)
    with _naming(arguments.output):
        Path(arguments.output).write_bytes(content)
    return Output({"output": arguments.output}, [Listing("", (("Written", "text"),), lambda: [(arguments.output,)])])
