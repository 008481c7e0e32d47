"""One footing against bearing and sliding, with a global factor or with partial factors."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..errors import InputError
from ..stress import Ground, Layer
from ..stress.footprints import Footprint
from ..units import say
from ..working import Step, Working
from .bearing import bearing_resistance, layers_within_reach
from .rigid import Base


@dataclass(frozen=True, eq=False)
class Footing:
    """`force` is all that presses on the base, with the footing and its backfill and before `uplift`.

    `moment` and `horizontal` are east + i·north. `overburden` (Pa) is that of the soil it replaces, and `dug` the depth
    of an excavation beside it.
    """

    name: str
    base: Base
    force: float
    uplift: float = 0.0
    moment: complex = 0
    horizontal: complex = 0
    overburden: float = 0.0
    dug: float = 0.0
    pulled: bool = False  # by its column


@dataclass(frozen=True)
class Factors:
    """A global factor is one on `bearing` and `sliding` alone. `friction` divides tan φ′."""

    bearing: float = 3.0
    sliding: float = 1.5
    load: float = 1.0
    friction: float = 1.0
    cohesion: float = 1.0
    undrained: float = 1.0

    def on(self, layer: Layer) -> Layer:
        return replace(
            layer,
            friction_angle=layer.friction_angle and math.atan(math.tan(layer.friction_angle) / self.friction),
            cohesion=layer.cohesion and layer.cohesion / self.cohesion,
            undrained_strength=layer.undrained_strength and layer.undrained_strength / self.undrained,
        )


@dataclass(frozen=True)
class Rules:
    """`method` is one of `METHODS` or "allowable". `conditions` is "drained", "undrained", or by the "soil"."""

    method: str = "ec7"
    conditions: str = "soil"
    factors: Factors = Factors()
    depth_factors: bool = True
    allowable: float = math.nan
    allowable_is_net: bool = True
    base_friction: float | None = None


@dataclass(frozen=True)
class Stability:
    """Uses are demand over resistance, or None if not checked. `missing` says what each unmade check needs."""

    pressure: float
    bearing: float | None
    sliding: float | None
    method: str
    missing: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    working: tuple[Step, ...] = ()
    below: float = 0.0  # the greatest use of a layer further down

    @property
    def fails(self) -> bool:
        return max(self.bearing or 0, self.sliding or 0, self.below) > 1 + 1e-9


def _axes(shape: Footprint) -> tuple[complex, float, float]:
    """The direction of its smallest rectangle's side nearer to east, and the sides along and across it."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
    one, other = sorted(np.diff(corners[:3, 0] + 1j * corners[:3, 1]).tolist(), key=lambda side: -abs(side.real / side))
    return one / abs(one), abs(one), abs(other)


def _effective_part(shape: Footprint, offset: complex) -> Footprint:
    """The part, cut off by a straight line, whose centroid is `offset` from the whole's, which is at the origin."""
    from scipy.optimize import brentq

    corners = shapely.get_coordinates(shape) @ (1, 1j)
    size = 4 * np.abs(corners).max()

    def part(angle: float) -> tuple[Footprint, complex]:
        towards = offset / abs(offset) * np.exp(1j * angle)

        def cut(at: float) -> tuple[Footprint, complex]:
            half = towards * (at + size * np.array([-1j, 1 - 1j, 1 + 1j, 1j]))
            kept = shape & shapely.Polygon(np.column_stack([half.real, half.imag]))
            return kept, (complex(*kept.centroid.coords[0]) - offset) / towards

        ahead = (corners / towards).real
        return cut(brentq(lambda at: cut(at)[1].real, ahead.min(), ahead.max() - 1e-7 * size, xtol=1e-7 * size))

    try:
        return part(brentq(lambda angle: part(angle)[1].imag, -1.45, 1.45, xtol=1e-6))[0]
    except ValueError:
        raise InputError("The resultant lies too near the edge of the base.", "moment_x") from None


def _rectangle(footprint: Footprint, offset: complex) -> tuple[float, float, complex, complex]:
    """A rectangle that stands for the footprint: its sides, the eccentricity left in its axes, and its direction."""
    centre = shapely.get_coordinates(footprint.centroid)[0]
    shape = shapely.transform(footprint, lambda xy: xy - centre)
    direction, width, length = _axes(shape)
    if shape.area > 0.9999 * width * length:
        return width, length, offset / direction, direction
    shape = _effective_part(shape, offset) if abs(offset) > 1e-6 * width else shape
    direction, width, length = _axes(shape)
    # A ring or an L bears like its own limbs, not like the rectangle round it.
    short = min(
        math.sqrt(shape.area * min(width, length) / max(width, length)),
        2 * shapely.maximum_inscribed_circle(shape, 1e-4 * width).length,
    )
    return (short, shape.area / short, 0, direction) if width <= length else (shape.area / short, short, 0, direction)


def _effective_area(footing: Footing, force: float) -> float:
    width, length, offset, _ = _rectangle(footing.base.footprint, footing.moment / force)
    if (area := max(0, width - 2 * abs(offset.real)) * max(0, length - 2 * abs(offset.imag))) <= 0:
        raise InputError("The resultant lies outside the base.", "moment_x")
    return area


def _by_allowable(footing: Footing, rules: Rules, area: float, w: Working) -> tuple[float, float, str]:
    w.given("Vertical load on the base, gross", "V", footing.force, "force")
    pressure = w.step(
        "Gross pressure", "q_g = V / A", footing.force / w.given("Effective area", "A", area, "area"), "pressure"
    )
    if rules.allowable_is_net:
        w.given("Total overburden at the base", "q_0", footing.overburden, "pressure")
        pressure = w.step("Net pressure", "q_n = q_g - q_0", pressure - footing.overburden, "pressure")
    basis = "net" if rules.allowable_is_net else "gross"
    w.given(f"Allowable pressure, {basis}", "q_a", rules.allowable, "pressure")
    return (
        pressure,
        w.step("Bearing use", f"U = q_{basis[0]} / q_a", pressure / rules.allowable, "ratio"),
        f"Allowable pressure, {basis}",
    )


def _by_formula(footing: Footing, ground: Ground, rules: Rules, drained: bool) -> Stability:
    """With a factor on loads, a leaning load is also tried with its vertical part unfactored, which may be worse."""
    factors, tried = rules.factors, []
    for vertical in {factors.load, 1.0 if footing.moment or footing.horizontal else factors.load}:
        force, w = vertical * footing.force - footing.uplift * drained, Working()
        width, length, offset, direction = _rectangle(footing.base.footprint, factors.load * footing.moment / force)
        moment, push = offset * force, factors.load * footing.horizontal / direction
        loads = (force, moment.real, moment.imag, push.real, push.imag)
        found = bearing_resistance(
            ground,
            width,
            length,
            footing.base.depth,
            *loads,
            rules.method,
            drained,
            depth_factors=rules.depth_factors,
            dug=footing.dug,
        )
        w.extend(found.working)
        w.given("Factor on the resistance", "F", factors.bearing)
        use = w.step("Bearing use", "U = V * F / R", force * factors.bearing / found.resistance, "ratio")
        tried.append(Stability(0, use, None, f"{found.method}, gross", (), found.warnings, w.steps))
    return max(tried, key=lambda one: one.bearing or 0)


def _sliding(
    footing: Footing, layer: Layer | None, rules: Rules, states: list[bool], area: float
) -> tuple[float, tuple[Step, ...]]:
    w, factors, resistances = Working(), rules.factors, []
    push = w.given("Horizontal load", "H", factors.load * abs(footing.horizontal), "force")
    for drained in states:
        if drained:
            force = w.given("Effective vertical load, unfactored", "V_e", footing.force - footing.uplift, "force")
            grip = w.given("tan δ under the base", "f", math.tan(rules.base_friction or 0) / factors.friction)
            resistances.append(w.step("Sliding resistance, drained", "R_d = V_e * f", force * grip, "force"))
        else:
            grip = area * (layer.undrained_strength or 0 if layer else 0)
            resistances.append(
                w.given("Undrained: A′·cu, and at most 0.4·V", "R_u", min(grip, 0.4 * footing.force), "force")
            )
    w.given("Sliding resistance", "R_h", min(resistances), "force")
    w.given("Factor on it", "F_h", factors.sliding)
    return w.step("Sliding use", "U_h = H * F_h / R_h", push * factors.sliding / min(resistances), "ratio"), w.steps


def _states(ground: Ground | None, index: int, rules: Rules) -> tuple[list[bool], list[str]]:
    """Which of drained and undrained can be checked, and what the others need."""
    if ground is None or rules.method == "allowable":
        return [True], []
    layer, name = ground.layers[index], ground.label(index)
    wanted = {"drained": [True], "undrained": [False]}.get(rules.conditions, [True] if layer.coarse else [True, False])
    can = [drained for drained in wanted if (layer.friction_angle if drained else layer.undrained_strength)]
    needs = {
        True: f"Drained bearing needs φ′ for {name}.",
        False: f"Undrained bearing needs cu for {name}{', unless it is coarse' * (rules.conditions == 'soil')}.",
    }
    return can, [needs[drained] for drained in wanted if drained not in can]


def _lower_layers(footing: Footing, ground: Ground, rules: Rules) -> tuple[float, tuple[Step, ...], list[str]]:
    """The worst net use of a layer within reach, under the load spread at 2:1, and what the others need."""
    shape, depth, factors = footing.base.footprint, footing.base.depth, rules.factors
    width, length, offset, _ = _rectangle(shape, footing.moment / (footing.force - footing.uplift))
    width, length = width - 2 * abs(offset.real), length - 2 * abs(offset.imag)
    load, worst, missing = footing.force - footing.overburden * shape.area, (0.0, tuple[Step, ...]()), []
    for index in layers_within_reach(ground, depth, min(width, length)) if load > 0 else ():
        top, (states, needs) = float(ground.levels[index]), _states(ground, index, rules)
        missing += [] if states else [f"{needs[0][:-1]}. It lies within reach below."]
        for drained in states:
            w, sides, dug = Working(), (width + top - depth, length + top - depth), min(footing.dug, top)
            found = bearing_resistance(
                ground, *sides, top, load, method=rules.method, drained=drained, depth_factors=False, dug=dug
            )
            steps = {step.symbol: step.value for step in found.working}
            w.given("Net load, with its factor", "V_n", factors.load * load, "force")
            w.given(f"Spread at 2:1 to the top of {ground.label(index)}", "A_2", math.prod(sides), "area")
            net = w.given(
                f"Net ultimate pressure there: {found.method}", "q_2", found.pressure - steps["q"], "pressure"
            )
            use = factors.load * load * w.given("Factor on it", "F_2", factors.bearing) / math.prod(sides) / net
            w.step("Use of that layer", "U_2 = V_n * F_2 / (A_2 * q_2)", use, "ratio")
            worst = max(worst, (use, w.steps), key=lambda pair: pair[0])
    return *worst, missing


def check_stability(footing: Footing, ground: Ground | None, rules: Rules) -> Stability:
    """`ground` has its strengths factored already. A load that the soil cannot hold at all has an infinite use."""
    index, w = ground.index_at(footing.base.depth) if ground else 0, Working()
    if footing.force <= footing.uplift or footing.pulled:
        return Stability(0, None, None, "", ("It is not pressed down, and uplift is not checked.",))
    states, missing = _states(ground, index, rules)
    try:
        area = _effective_area(footing, footing.force - footing.uplift)
        if rules.method == "allowable":
            pressure, use, method = _by_allowable(footing, rules, area, w)
            found = Stability(pressure, use, None, method, working=w.steps)
        else:
            tried = [_by_formula(footing, ground, rules, drained) for drained in states if ground]
            worst = max(tried, key=lambda one: one.bearing or 0, default=Stability(0, None, None, ""))
            found = replace(worst, pressure=footing.force / area)
            if ground and tried:
                below, steps, unknown = _lower_layers(footing, ground, rules)
                found, missing = replace(found, below=below, working=found.working + steps), missing + unknown
    except InputError as error:
        if error.field not in ("moment_x", "moment_y", "horizontal_x"):
            raise
        return Stability(
            footing.force / footing.base.footprint.area, math.inf, None, "", warnings=(say("{}", error.message),)
        )
    if footing.horizontal and True in states and rules.base_friction is None:
        states, missing = [False] * (False in states), [*missing, "Sliding needs the friction angle under the base."]
    if footing.horizontal and states:
        use, steps = _sliding(footing, ground.layers[index] if ground else None, rules, states, area)
        found = replace(found, sliding=use, working=found.working + steps)
    return replace(found, missing=tuple(missing))
