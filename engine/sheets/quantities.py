"""Sheets for survey quantities. The first two headlines of each are its cut and its fill."""

from collections.abc import Callable

from ..constants import Array
from ..figures import quantities as figures
from ..project import Results
from ..project.evaluate import quantities as evaluate
from ..project.evaluate.footing import line_of
from ..project.evaluate.footing_loads import outline_of
from ..project.evaluate.inputs import Inputs
from ..project.model.quantities import Quantities
from ..project.stored_surface import preview_map
from ..survey import CutFill, Surface, cut_fill_map, section_along
from ..survey.shapes import offset_outline
from ..units import about, say
from .base import Headline, Listing, Sheet, figures_table


def _settings(results: Results) -> Inputs[Quantities]:
    return results.inputs.child("quantities")


def _cut_and_fill(cut: float, fill: float) -> list[Headline]:
    return [Headline("Cut", cut, "volume", "Bank"), Headline("Fill", fill, "volume", "Compacted")]


def _net(cut: float, fill: float) -> Headline:
    return Headline("Net cut" if cut >= fill else "Net fill", abs(cut - fill), "volume", "Before shrinkage")


def _grids(results: Results, result: CutFill) -> tuple[Array, Array, Array, Array]:
    return results.remember("map", result, lambda: cut_fill_map(result))


def _balance(results: Results, shift: float, fill_factor: float) -> str:
    settings, factor = _settings(results).child("surfaces"), about(fill_factor, "number")
    if settings.model.against == "level":
        return say(
            "At a fill factor of {}, cut and fill balance at level {}.",
            factor,
            about(settings.number("level") + shift, "length"),
        )
    return say(
        "At a fill factor of {}, cut and fill balance with the design {} by {}.",
        factor,
        "raised" if shift > 0 else "lowered",
        about(abs(shift), "length"),
    )


def _recorded_sheet(results: Results) -> Sheet:
    record, settings = results.surface_record(), _settings(results).child("surfaces").model
    files = " and ".join(f"“{stored.file}”" for stored in (settings.existing, settings.design) if stored.file)
    return Sheet(
        "Cut and fill, as recorded in a link",
        headlines=[
            *_cut_and_fill(record.cut, record.fill),
            _net(record.cut, record.fill),
            Headline("Area compared", record.area, "area"),
        ],
        statements=[
            "A link keeps the quantities and a small preview of the map, but not the surfaces. To "
            f"change anything, load {files} "
            "again or open the project file.",
            _balance(results, record.balance_shift, record.fill_factor),
        ],
        pictures={
            "Preview of the cut-and-fill map": lambda: figures.cut_fill(
                *preview_map(record), None, None, results.project.units
            )
        },
        warnings=record.warnings,
    )


def surfaces_sheet(results: Results) -> Sheet:
    if results.project.quantities.surfaces.record:
        return _recorded_sheet(results)
    result, units = results.cut_fill(), results.project.units
    design = (
        f"“{result.design.name}”"
        if isinstance(result.design, Surface)
        else say("level {}", about(result.design, "length"))
    )
    headlines = [
        *_cut_and_fill(result.cut, result.fill),
        _net(result.cut, result.fill),
        Headline("Area compared", result.area, "area"),
    ]
    more = [
        Headline("Topsoil stripped, bank", result.topsoil, "volume"),
        Headline("Design not covered by the survey", result.uncovered_area, "area"),
        Headline("Rise of the design that balances", result.balance_shift, "length"),
    ]
    topsoil = say(", after stripping {} of topsoil", about(result.topsoil, "volume")) if result.topsoil else ""
    line = line_of(_settings(results).child("surfaces").child("section"), result.bounds)

    def picture() -> figures.Figure:
        x, y, ground, designed = _grids(results, result)
        return figures.cut_fill(x, y, ground - designed, result.zero_line, line, units)

    return Sheet(
        "Cut and fill between surfaces",
        headlines=headlines,
        statements=[
            say("Cut is where “{}” lies above {}{}.", result.existing.name, design, topsoil),
            _balance(results, result.balance_shift, result.fill_factor),
        ],
        pictures={"Cut-and-fill map": picture},
        tables=[figures_table("Quantities", headlines + more, units)],
        working=result.working,
        warnings=result.warnings,
        assumptions=[
            "Volumes are exact for the two triangulations. The map is sampled, for display only.",
            "Topsoil is stripped from the whole area compared, and is not counted as cut.",
        ],
    )


def ground_section_sheet(results: Results, to_scale: bool = True) -> Sheet:
    result = results.cut_fill()
    line = line_of(_settings(results).child("surfaces").child("section"), result.bounds)
    section = results.remember("ground_section", (result, line), lambda: section_along(result, *line))
    table = Listing(
        "Levels along the section",
        (("Distance", "length"), ("Ground, stripped", "length"), ("Design", "length")),
        lambda: zip(*section, strict=True),
        appendix=True,
    )
    return Sheet(
        "Section through the surfaces",
        statements=[say("From ({}, {}) to ({}, {}).", *(about(v, "length") for end in line for v in end))],
        pictures={"Section": lambda: figures.section(*section, to_scale, results.project.units)},
        tables=[table],
    )


def solid_sheet(results: Results) -> Sheet:
    grids = _grids(results, results.cut_fill())
    return Sheet(
        "3D view",
        statements=["Heights are exaggerated. The design is the grey surface."],
        pictures={"3D view": lambda: figures.solid(*grids, results.project.units)},
    )


def mass_haul_sheet(results: Results) -> Sheet:
    haul, units = results.mass_haul(), results.project.units
    balance = ", ".join(units.number(station, "station") for station in haul.balance_points[:12])
    intervals = Listing(
        "Volumes and ordinates",
        (
            ("Station", "station"),
            ("Cut up to it, bank", "volume"),
            ("Fill up to it, compacted", "volume"),
            ("Ordinate, bank", "volume"),
        ),
        lambda: zip(haul.stations, [None, *haul.cuts], [None, *haul.fills], haul.ordinates, strict=True),
    )
    loops = Listing(
        "Hauls between balance points",
        (("From", "station"), ("To", "station"), ("Greatest ordinate, bank", "volume"), ("Direction", "text")),
        lambda: [(loop.start, loop.end, loop.volume, "Forward" if loop.forward else "Back") for loop in haul.loops],
    )
    return Sheet(
        "Sections and mass haul",
        headlines=[
            *_cut_and_fill(haul.cut, haul.fill),
            Headline(
                "Borrow" if haul.borrow else "Waste",
                haul.borrow or haul.waste,
                "volume",
                say("Bank, at fill factor {}", about(evaluate.fill_factor_of(results.inputs), "number")),
            ),
            Headline("Overhaul", haul.overhaul, "haul", say("On {} bank", about(haul.overhaul_volume, "volume"))),
        ],
        statements=[
            f"Balance points: {balance}." if balance else "There is no balance point.",
            say("{} bank moves within the free haul.", about(haul.free_haul_volume, "volume")),
        ],
        pictures={"Mass-haul diagram": lambda: figures.mass_diagram(haul, units)},
        tables=[intervals, *[loops] * bool(haul.loops)],
        working=haul.working,
        warnings=haul.warnings,
        assumptions=[
            "The balance line is the zero ordinate, so any borrow or waste falls at the far end.",
            "The mass curve is straight between stations.",
        ],
    )


def prism_sheet(results: Results) -> Sheet:
    given = _settings(results).child("prism")
    shape, section = evaluate.prism_of(given), given.numbers("width", "height", "side_slope")
    return Sheet(
        given.model.kind.capitalize(),
        [*_cut_and_fill(shape.cut, shape.fill), Headline("Plan area", shape.area, "area")],
        pictures={
            "Section at the start": lambda: figures.prism(
                **section, trench=given.model.kind == "trench", units=results.project.units
            )
        },
        working=shape.working,
        assumptions=["The ground is level across the section, and the ends are vertical."],
    )


def pad_sheet(results: Results) -> Sheet:
    given = _settings(results).child("pad")
    shape, level = results.remember("pad", given.model, lambda: evaluate.pad_of(given))
    outline, height = outline_of(given), level - given.number("ground_level")
    run, at_ground = abs(height) * given.number("side_slope"), given.model.outline_at == "ground"
    edges = {
        "At the finished level": offset_outline(outline, -run * at_ground),
        "On the ground": offset_outline(outline, run * (not at_ground)),
    }
    return Sheet(
        "Pad" if height > 0 else "Pit",
        [
            *_cut_and_fill(shape.cut, shape.fill),
            Headline(
                "Height" if height > 0 else "Depth", abs(height), "length", say("To level {}", about(level, "length"))
            ),
            Headline("Area on the ground", shape.area, "area"),
        ],
        pictures={"Plan, with its slopes": lambda: figures.pad(edges, results.project.units)},
        working=shape.working,
        warnings=shape.warnings,
        assumptions=["The ground is flat, and the side slopes are planes that meet in sharp corners."],
    )


def grid_sheet(results: Results) -> Sheet:
    given = _settings(results).child("grid")
    shape = results.remember("grid", given.model, lambda: evaluate.grid_of(given))
    return Sheet(
        "Grid of levels",
        [*_cut_and_fill(shape.cut, shape.fill), _net(shape.cut, shape.fill), Headline("Area", shape.area, "area")],
        pictures={
            "Depth of cut at each point": lambda: figures.levels(evaluate.grid_depths(given), results.project.units)
        },
        working=shape.working,
        warnings=shape.warnings,
    )


BY_METHOD: dict[str, Callable[[Results], Sheet]] = {
    "surfaces": surfaces_sheet,
    "sections": mass_haul_sheet,
    "prism": prism_sheet,
    "pad": pad_sheet,
    "grid": grid_sheet,
}


def quantities_sheet(results: Results) -> Sheet:
    return BY_METHOD[results.project.quantities.method](results)
