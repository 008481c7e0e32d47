"""From a source and a zone to the water to add."""

import math

from ...earthwork import Water, estimate_water
from ...working import Working
from ..model import Project
from .borrow import (
    FACTORS,
    Pairing,
    check_density,
    chosen_pair,
    dry_density_of,
    pair_up,
    peak_warnings,
    require_peak,
    target_water_content,
    volume_of,
)
from .compaction import peak_of, specification_of
from .compaction_oversize import apparent_gravity
from .inputs import BlankError, Inputs


def moisture_window(root: Inputs[Project], pair: Pairing) -> tuple[float, float] | None:
    """About the optimum for a fill given by its specification, and otherwise about the water content typed."""
    given = pair.zone.follow("specification", root)
    if given.model.dry_side is None or given.model.wet_side is None:
        return None
    spec = specification_of(given, for_limit=False)
    centre = pair.fill_water_content - spec.aim
    if pair.zone.model.given_as == "specification" and spec.kind != "relative_density":
        try:
            centre = peak_of(pair.material).optimum
        except BlankError:
            return None
    return centre - given.number("dry_side"), centre + given.number("wet_side")


def water_of(root: Inputs[Project]) -> tuple[Pairing, Water]:
    (source, zone), settings, working = chosen_pair(root), root.child("water"), Working()
    excavated = settings.model.basis == "excavated"
    volume = settings.number("excavated_volume") if excavated else volume_of(zone)
    if excavated or zone.model.given_as in FACTORS:
        pair = pair_up(root, source, zone, working)
    else:
        # From a fill volume, the pit's density plays no part and need not be known.
        material = source.follow("material", root)
        require_peak(root, zone, material)
        target = target_water_content(root, zone, material)
        density = check_density(zone, dry_density_of("fill", zone, material, root, target, working))
        pair = Pairing(
            source=source,
            zone=zone,
            material=material,
            pit_dry_density=math.nan,
            pit_water_content=source.number("water_content"),
            fill_dry_density=density,
            fill_water_content=target,
            specific_gravity=apparent_gravity(material),
            warnings=peak_warnings(zone, zone, material),
        )
    arguments = {
        "window": moisture_window(root, pair),
        "loss_allowance": settings.number("loss_allowance", 0),
        "evaporation": settings.number("evaporation", 0),
        "lift": zone.follow("specification", root).number("lift") if settings.number("evaporation", 0) else 0.2,
        "tank_volume": root.child("fleet").optional("tank_volume"),
    }
    with zone.blame(fill_water_content="water_content"):
        return pair, estimate_water(
            fill_dry_density=pair.fill_dry_density,
            fill_water_content=pair.fill_water_content,
            pit_water_content=pair.pit_water_content,
            volume=volume,
            specific_gravity=pair.specific_gravity,
            pit_dry_density=pair.pit_dry_density if excavated else None,
            unusable_share=source.number("unusable_share", 0) if excavated else 0.0,
            working=working,
            **arguments,  # type: ignore
        )
