"""From the project's footprints and layers to their settlement and bearing."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...foundation.building import Building, Limits, Unstated, check_building
from ...foundation.compression import Progress
from ...foundation.rigid import Base
from ...foundation.sizing import Sizes, size_footings
from ...foundation.soil import check_stiffness, settles
from ...foundation.stability import Factors, Footing, Rules
from ...stress import Ground, Layer
from ...stress.digging import Digs
from ..edits import changed
from ..model import Project
from ..model.footing import Footprint, SoilLayer, Stress
from ..model.settlement import FootingChecks
from .footing import Site, ground_of
from .footing_loads import Applied, footings_of
from .inputs import BlankError, Inputs, ProjectError

_STRENGTHS = ("friction_angle", "cohesion", "undrained_strength")


def _stiffness(row: Inputs[SoilLayer]) -> dict[str, Any]:
    kind = row.model.stiffness
    if kind in ("none", "firm", "elastic"):
        return row.numbers("modulus", "poisson_ratio") if kind == "elastic" else {}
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
        strengths: dict[str, Any] = {name: row.optional(name) for name in _STRENGTHS if with_strength}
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


def rules_of(checks: Inputs[FootingChecks], pushed: bool) -> Rules:
    """Unless a footing is `pushed` sideways, nothing about sliding is read."""
    model = checks.model
    names = [name for name in model.factors_in_use() if pushed or "sliding" not in name]
    given = checks.numbers(*names)
    factors = Factors(
        bearing=given.get("bearing_factor", given.get("on_bearing", 1)),
        sliding=given.get("sliding_factor", given.get("on_sliding", 1)),
        **{name: given.get(f"on_{name}", 1) for name in ("friction", "cohesion", "undrained")},
        load=given.get("on_loads", 1),
    )
    return Rules(
        method=model.method,
        conditions=model.conditions,
        factors=factors,
        depth_factors=not model.without_depth,
        allowable=checks.number("allowable", None if model.method == "allowable" else 0),
        allowable_is_net=model.allowable_is == "net",
        base_friction=checks.optional("base_friction"),
    )


def limits_of(checks: Inputs[FootingChecks]) -> Limits:
    limit, distortion, pore_factor = (
        checks.number("limit"),
        checks.number("distortion"),
        checks.number("pore_factor", 1),
    )
    return Limits(limit, 1 / distortion, checks.model.less_tilt, checks.model.footings == "rigid", pore_factor)


def _footing(row: Inputs[Footprint], load: Applied, excavations: Digs | None) -> Footing:
    assert load.footprint
    depth, area = load.parts[0].depth, load.footprint.area
    # The soil that holds a footing down reaches about its own width out.
    beside = excavations.under(load.footprint.buffer(area**0.5)) if excavations and excavations.digs else []
    moment, horizontal = (
        complex(row.number(f"{name}_x", 0), row.number(f"{name}_y", 0)) for name in ("moment", "horizontal")
    )
    return Footing(
        name=load.name,
        base=Base(load.footprint, depth, load.parts, load.overburden - load.uplift),
        force=(load.net_pressure + load.overburden) * area,
        uplift=load.uplift * area,
        moment=moment,
        horizontal=horizontal,
        overburden=load.overburden,
        dug=max((dig.depth for dig in beside), default=0.0),
        pulled=row.model.basis == "net" and load.net_pressure < 0,
    )


def footing_rows(stress: Inputs[Stress]) -> list[Inputs[Footprint]]:
    return [row for row in stress.rows("footprints", "Footprint") if row.model.given_as != "excavation"]


def building_of(root: Inputs[Project], site: Site, progress: Progress = None) -> Building:
    stress, checks = root.child("stress"), root.child("settlement")
    if not (rows := footing_rows(stress)):
        raise stress.error("footprints", "There is no footing yet. Add some on the Footing stress page.", BlankError)
    by_formula = checks.model.method != "allowable"
    ground = soil_of(stress, by_formula)
    if by_formula and not any(
        settles(layer) or any(getattr(layer, name) for name in _STRENGTHS)
        for layer in (ground.layers if ground else ())
    ):
        raise stress.error("layers", "Enter the soil's layers, with their stiffness and strength.", BlankError)
    loads = [load for load in site.applied if load.contact]
    footings = [_footing(row, load, site.excavations) for row, load in zip(rows, loads, strict=True)]
    rules = rules_of(checks, any(footing.horizontal for footing in footings))
    digs = [part for load in site.applied if load.footprint and not load.contact for part in load.parts]
    unstated = [
        Unstated(ground.label(index), *ground.levels[index : index + 2])
        for index, row in enumerate(stress.rows("layers"))
        if ground and row.model.stiffness == "none"
    ]
    with blaming_the_soil(stress):
        return check_building(footings, site.loads, ground, rules, limits_of(checks), progress, digs, unstated)


def resized(footprint: Footprint, area: float, steps: int, step: float) -> Footprint:
    """With its shorter side or diameter at so many steps, and its shape and load kept. `area` is its present one."""
    size, values = round(steps * step, 6), dict[str, Any](assumed=())
    if footprint.given_as == "pressure" and isinstance(footprint.pressure, float):
        values |= {"given_as": "load", "load": round(footprint.pressure * area, 3)}
    if footprint.shape == "circle":
        return changed(footprint, diameter=size, **values)
    sides = {name: float(getattr(footprint, name)) for name in ("width", "length")}
    whole = {
        name: round(math.ceil(steps * side / min(sides.values()) - 1e-6) * step, 6) for name, side in sides.items()
    }
    return changed(footprint, **whole, **values)


def sizes_of(
    root: Inputs[Project], site: Site, start: Building, progress: Progress = None
) -> tuple[dict[str, Footprint], Sizes]:
    """The proposal, and the new footprints by their paths."""
    stress, checks = root.child("stress"), root.child("settlement")
    rows, step, ground = (
        footing_rows(stress),
        checks.number("step"),
        soil_of(stress, checks.model.method != "allowable"),
    )
    if missing := [text for index in range(len(rows)) for text in start.missing(index)]:
        raise stress.error("layers", f"Sizing needs every check. {missing[0]}", BlankError)
    assert ground
    dug = tuple(row for row in stress.model.footprints if row.given_as == "excavation")

    def footprint(index: int, steps: int) -> Footprint:
        return resized(rows[index].model, start.footings[index].base.footprint.area, steps, step)

    def make(index: int, steps: int) -> Footing:
        alone = stress.but(footprints=(new := footprint(index, steps), *dug))
        return _footing(Inputs(new), footings_of(alone, ground)[0][0], site.excavations)

    sizeable = [index for index, row in enumerate(rows) if row.model.shape in ("rectangle", "circle")]
    others = [part for load in site.applied if not load.contact for part in load.parts]
    rules = rules_of(checks, any(footing.horizontal for footing in start.footings))
    with blaming_the_soil(stress):
        sizes = size_footings(start, sizeable, make, others, ground, rules, step, progress)
    return {rows[index].path: footprint(index, steps) for index, steps in sizes.steps.items()}, sizes
