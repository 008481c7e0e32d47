"""Sheets for survey quantities. The first two headlines of each are its cut and its fill."""

from collections.abc import Callable

from ..figures import quantities as figures
from ..project import Results
from ..project.evaluate import quantities as evaluate
from ..project.evaluate.footing_loads import outline_of
from ..project.evaluate.inputs import Inputs
from ..project.model.quantities import Quantities
from ..survey.shapes import offset_outline
from ..units import about, say
from .base import Headline, Listing, Sheet
from .quantities_site import cut_and_fill, net, site_sheet


def _settings(results: Results) -> Inputs[Quantities]:
    return results.inputs.child("quantities")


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
            *cut_and_fill(haul.cut, haul.fill),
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
        [*cut_and_fill(shape.cut, shape.fill), Headline("Plan area", shape.area, "area")],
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
            *cut_and_fill(shape.cut, shape.fill),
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
        [*cut_and_fill(shape.cut, shape.fill), net(shape.cut, shape.fill), Headline("Area", shape.area, "area")],
        pictures={
            "Depth of cut at each point": lambda: figures.levels(evaluate.grid_depths(given), results.project.units)
        },
        working=shape.working,
        warnings=shape.warnings,
    )


BY_METHOD: dict[str, Callable[[Results], Sheet]] = {
    "surfaces": site_sheet,
    "sections": mass_haul_sheet,
    "prism": prism_sheet,
    "pad": pad_sheet,
    "grid": grid_sheet,
}


def quantities_sheet(results: Results) -> Sheet:
    return BY_METHOD[results.project.quantities.method](results)
