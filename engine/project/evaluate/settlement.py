"""From the project's layers and settings to the ground, rules and limits by which footings are checked."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...foundation.footings import Footing
from ...foundation.rules import Factors, Limits, Rules
from ...foundation.soil import check_stiffness, settles
from ...stress import Ground, Layer
from ..model.footing import Footprint, SoilLayer, Stress
from ..model.settlement import BALANCE_FACTORS, FootingChecks
from .footing import ground_of
from .inputs import BlankError, Inputs, ProjectError

STRENGTHS = ("friction_angle", "cohesion", "undrained_strength")


def _stiffness(row: Inputs[SoilLayer]) -> dict[str, Any]:
    kind = row.model.stiffness
    if kind in ("none", "firm", "elastic"):
        # Such a layer cannot creep, but its Cα is read so that the check can say so.
        elastic = row.numbers("modulus", "poisson_ratio") if kind == "elastic" else {}
        return elastic | {"creep_index": row.optional("creep_index")}
    values = {name: row.optional(name) for name in ("consolidation_coefficient", "creep_index", "void_ratio")}
    values |= {"modulus": at_once, "poisson_ratio": 0.5} if (at_once := row.optional("undrained_modulus")) else {}
    if kind == "mv":
        return values | row.numbers("volume_compressibility")
    history = ("recompression_index", "overconsolidation_ratio", "preoverburden_pressure", "preconsolidation_pressure")
    return values | row.numbers("compression_index", "void_ratio") | {name: row.optional(name) for name in history}


@contextlib.contextmanager
def blaming_the_soil(stress: Inputs[Stress]) -> Iterator[None]:
    """Place a calculation's error on the layer's own row, or on the rigid base."""
    try:
        yield
    except ProjectError:
        raise
    except InputError as error:
        _, _, rest = error.field.partition("layers.")
        index, _, name = rest.partition(".")
        kind = BlankError if " needs " in error.message or "No layer" in error.message else ProjectError
        raise kind(
            error.message, stress.rows("layers")[int(index)].at(name) if rest else stress.at(error.field)
        ) from None


def soil_of(stress: Inputs[Stress], with_strength: bool = False) -> Ground | None:
    """The ground with its stiffness and rigid base."""
    if (ground := ground_of(stress)) is None:
        return None

    def filled(layer: Layer, row: Inputs[SoilLayer]) -> Layer:
        strengths: dict[str, Any] = {name: row.optional(name) for name in STRENGTHS if with_strength}
        return replace(layer, name=row.model.name, **_stiffness(row), **strengths)

    with blaming_the_soil(stress):
        ground = replace(
            ground, layers=tuple(map(filled, ground.layers, stress.rows("layers"))), base=stress.optional("base")
        )
        check_stiffness(ground)
    return ground


def settling_soil_of(stress: Inputs[Stress]) -> Ground:
    if (ground := soil_of(stress)) is None or not any(map(settles, ground.layers)):
        raise stress.error("layers", "Enter the soil's layers, with a stiffness for each that settles.", BlankError)
    return ground


def factors_needed(
    checks: Inputs[FootingChecks], footings: Sequence[Footing], ground: Ground | None
) -> dict[str, float]:
    """A factor that no check of these footings could use is not read, so it is not listed as a typical value."""
    model = checks.model
    idle = set()
    if not any(footing.horizontal for footing in footings):
        idle |= {"sliding_factor", "on_sliding"}
    if not any(footing.moment for footing in footings):
        idle.add("overturning_factor")
    if ground is None or ground.water_table is None:
        idle.add("flotation_factor")
    if model.method == "allowable" and not (ground and any(map(has_strength, ground.layers))):
        idle.add("bearing_factor")
    return checks.numbers(*(name for name in (*model.factors_in_use(), *BALANCE_FACTORS) if name not in idle))


def rules_of(checks: Inputs[FootingChecks], footings: Sequence[Footing], ground: Ground | None) -> Rules:
    model, given = checks.model, factors_needed(checks, footings, ground)
    factors = Factors(
        bearing=given.get("bearing_factor", given.get("on_bearing", 1)),
        sliding=given.get("sliding_factor", given.get("on_sliding", 1)),
        load=given.get("on_loads", 1),
        friction=given.get("on_friction", 1),
        cohesion=given.get("on_cohesion", 1),
        undrained=given.get("on_undrained", 1),
        overturning=given.get("overturning_factor", 1),
        flotation=given.get("flotation_factor", 1),
    )
    return Rules(
        method=model.method,
        conditions=model.conditions,
        factors=factors,
        depth_factors=not model.without_depth,
        allowable=checks.number("allowable") if model.method == "allowable" else 0,
        allowable_is_net=model.allowable_is == "net",
        base_friction=checks.optional("base_friction"),
    )


def limits_of(checks: Inputs[FootingChecks], ground: Ground | None) -> Limits:
    limits = Limits(
        settlement=checks.number("limit"),
        distortion=1 / checks.number("distortion"),
        less_tilt=checks.model.less_tilt,
        rigid=checks.model.footings == "rigid",
        pore_factor=checks.number("pore_factor", 1),
        tilt=1 / checks.number("tilt"),
    )
    if ground is None or not any(layer.creep_index for layer in ground.layers):
        return limits
    return replace(
        limits,
        life=checks.number("life"),
        construction_time=checks.number("construction_time", 0),
        drained_base=checks.model.drained_base,
    )


def has_strength(layer: Layer) -> bool:
    return any(getattr(layer, name) for name in STRENGTHS)


def footing_rows(stress: Inputs[Stress]) -> list[Inputs[Footprint]]:
    return [row for row in stress.rows("footprints", "Footprint") if row.model.given_as != "excavation"]
