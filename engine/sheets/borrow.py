"""The borrow sheet."""

import math

from ..earthwork import Borrow
from ..figures import borrow as figures
from ..project import Results
from ..project.evaluate.borrow import Pairing, trips_of
from ..project.evaluate.inputs import BlankError
from ..project.typical import is_typical
from ..units import about, say
from ..working import Step
from .base import Headline, Listing, Sheet


def merged(*workings: tuple[Step, ...]) -> list[Step]:
    """One working after another, without the values that an earlier one has already given or found."""
    steps: dict[tuple[str, float], Step] = {}
    for step in (step for working in workings for step in working):
        steps.setdefault((step.symbol, step.value), step)
    return list(steps.values())


def only_for(results: Results, pair: Pairing) -> str:
    """Where a job has several routes, the one that a figure is for."""
    several = len(results.project.sources) * len(results.project.zones) > 1
    return f"All of “{pair.zone.model.name}”, if from “{pair.source.model.name}” alone" * several


def _statements(borrow: Borrow) -> list[str]:
    statements = [
        say(
            "Shrinkage {} (1 − compacted/bank), fill factor {} (bank/compacted), swell {}, load factor {}.",
            about(borrow.shrinkage, "ratio"),
            about(borrow.fill_factor, "number"),
            about(borrow.swell, "ratio"),
            about(borrow.load_factor, "number"),
        )
    ]
    if borrow.dug_volume > borrow.bank_volume:
        statements.append(say("With the unusable share, {} bank must be dug.", about(borrow.dug_volume, "volume")))
    return statements


def _states_table(pair: Pairing, borrow: Borrow) -> Listing:
    pit_voids, fill_voids = pair.void_ratios() or (None, None)
    return Listing(
        "The soil in each place",
        (
            ("Place", "text"),
            ("Volume", "volume"),
            ("Dry density", "density"),
            ("Water content", "ratio"),
            ("Void ratio", "number"),
        ),
        lambda: [
            ("Bank, in the pit", borrow.bank_volume, pair.pit_dry_density, pair.pit_water_content, pit_voids),
            (
                "Loose, in the truck",
                borrow.loose_volume,
                borrow.dry_mass and borrow.dry_mass / borrow.loose_volume,
                borrow.hauled_mass and borrow.dry_mass and borrow.hauled_mass / borrow.dry_mass - 1,
                None,
            ),
            ("Compacted, in the fill", borrow.fill_volume, pair.fill_dry_density, pair.fill_water_content, fill_voids),
        ],
    )


def _trips(results: Results, borrow: Borrow) -> tuple[Headline, tuple[Step, ...]]:
    try:
        trips = trips_of(results.inputs, borrow)
    except BlankError as error:
        return Headline("Truck trips", None, "count", error.message), ()
    other = trips.by_volume if trips.governed_by == "payload" else trips.by_payload
    note = f"{trips.governed_by.capitalize()} governs" + ("" if other is None else f"; otherwise {other:,}")
    return Headline(
        "Truck trips", trips.trips, "count", "By body volume" if borrow.hauled_mass is None else note
    ), trips.working


def _mass(pair: Pairing, borrow: Borrow) -> Headline:
    if borrow.hauled_mass is not None:
        return Headline("Hauled mass", borrow.hauled_mass, "mass", "With its water")
    needs = {"a dry density": pair.pit_dry_density, "the pit's water content": pair.pit_water_content}
    lacking = " and ".join(name for name, value in needs.items() if math.isnan(value)) or "the fill's water content"
    return Headline("Hauled mass", None, "mass", f"Add {lacking}")


def borrow_sheet(results: Results) -> Sheet:
    (pair, borrow), units = results.pairing_and_borrow(), results.project.units
    (trips, trips_working), capacity = _trips(results, borrow), pair.source.optional("capacity")
    statements, fleet = _statements(borrow), results.project.fleet
    if borrow.hauled_mass is None and fleet.payload is not None and not is_typical(fleet, "payload"):
        statements.append("The payload is not checked until the hauled mass is known, and may need more trips.")
    warnings = [*borrow.warnings, *pair.warnings]
    if capacity and borrow.dug_volume > capacity:
        warnings.append(
            say(
                "“{}” holds only {} bank, so it cannot supply this fill alone.",
                pair.source.model.name,
                about(capacity, "volume"),
            )
        )
    return Sheet(
        f"Borrow pit and trucks: {pair.source.model.name} to {pair.zone.model.name}",
        headlines=[
            Headline("Bank volume", borrow.bank_volume, "volume", only_for(results, pair) or "To dig for the fill"),
            Headline("Loose volume", borrow.loose_volume, "volume", "In the trucks"),
            _mass(pair, borrow),
            trips,
        ],
        statements=statements,
        pictures={"Bank, loose and compacted volumes": lambda: figures.volumes(borrow, pair.specific_gravity, units)},
        tables=[_states_table(pair, borrow)],
        working=merged(borrow.working, trips_working),
        warnings=warnings,
        assumptions=[
            "Dry mass is the same in the pit, the truck and the fill; none is lost on the way.",
            "Every truck is full to whichever limit governs, and trips are rounded up.",
        ],
    )
