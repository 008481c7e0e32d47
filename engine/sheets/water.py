"""The water sheet."""

from dataclasses import replace

from ..earthwork import Water
from ..figures import water as figures
from ..project import Results
from ..project.evaluate.borrow import Pairing
from ..project.evaluate.water import water_of
from ..units import about, say
from .base import Headline, Sheet, figures_table
from .borrow import only_for


def _headlines(pair: Pairing, water: Water) -> list[Headline]:
    wet = water.needed < 0
    headlines = [
        Headline(
            "Water to remove" if wet else "Water to add",
            abs(water.needed),
            "water",
            say("From {} to {}", about(pair.pit_water_content, "ratio"), about(pair.fill_water_content, "ratio")),
        ),
        Headline(
            "For each unit of fill",
            abs(water.per_fill_volume),
            "water_per_volume",
            say("On {} compacted", about(water.fill_volume, "volume")),
        ),
    ]
    if water.to_remove:
        headlines.append(Headline("Left to dry out", water.to_remove, "water", "After evaporation"))
    else:
        headlines.append(Headline("Water to order", water.to_order, "water", "With losses"))
        headlines.append(
            Headline(
                "Water-truck loads", water.loads, "count", "Give a tank size" if water.loads is None else "Rounded up"
            )
        )
    return headlines


def water_sheet(results: Results) -> Sheet:
    (pair, water), units = water_of(results.inputs), results.project.units
    headlines = _headlines(pair, water)
    if (route := only_for(results, pair)) and results.project.water.basis == "fill":
        headlines[0] = replace(headlines[0], note=say("{}. {}", headlines[0].note, route))
    statements = []
    if results.project.water.basis == "excavated" and (unusable := pair.source.optional("unusable_share")):
        statements.append(say("{} of the excavated volume is unusable, and gets no water.", about(unusable, "ratio")))
    if water.window:
        least, most = (
            say("{} {}", "removing" if end < 0 else "adding", about(abs(end), "water")) for end in water.window
        )
        statements.append(say("The moisture window allows anything from {} to {}.", least, most))
    ends = [
        Headline(label, end, "water")
        for label, end in zip(("At the dry limit", "At the wet limit"), water.window or (), strict=False)
    ]
    return Sheet(
        f"Water: {pair.source.model.name} to {pair.zone.model.name}",
        headlines=headlines,
        statements=statements,
        pictures={"Water to add against water content": lambda: figures.water_line(water, pair, units)},
        tables=[figures_table("Water", headlines + ends, units)],
        working=water.working,
        warnings=[*water.warnings, *pair.warnings],
        assumptions=[
            "Water content is the mass of water over the dry mass of soil.",
            "The soil arrives at the water content it has in the pit.",
        ],
    )
