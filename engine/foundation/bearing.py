"""Bearing resistance of a rectangle, by EN 1997-1:2004 Annex D or by Vesic, on the layer that it stands on."""

import math
from dataclasses import dataclass

from ..constants import GRAVITY, WATER_DENSITY
from ..errors import InputError, require
from ..stress import Ground, Layer
from ..units import about, say
from ..working import Step, Unrecorded, Working
from .soil import refusal

METHODS = {"ec7": "Eurocode 7, Annex D", "vesic": "Vesic"}
_WARNING_REACH = 2.0  # widths below the base, within which `bearing_resistance` warns of a weaker layer


class NoHoldError(InputError):
    """The load leans or lies so far over that the soil has no resistance to set against it."""


@dataclass(frozen=True)
class Bearing:
    """Gross and unfactored: `resistance` (N), and the `pressure` (Pa) on the effective `width` ≤ `length`."""

    resistance: float
    pressure: float
    width: float
    length: float
    method: str
    working: tuple[Step, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Case:
    """A load on a rectangle, as the formula takes it. `width` is the shorter side.

    `across` and `along` are the horizontal load's parts. `embedment` is Vesic's k, or 0 for no depth factors.
    `surcharge` is the overburden beside the base: effective if drained, and total if not. `water_below` is the
    distance from the base down to the water table.
    """

    method: str
    width: float
    length: float
    load: float
    across: float
    along: float
    embedment: float
    surcharge: float
    water_below: float

    @property
    def ratio(self) -> float:
        return self.width / self.length

    @property
    def horizontal(self) -> float:
        return math.hypot(self.across, self.along)

    @property
    def exponent(self) -> float:
        share = (self.across / self.horizontal) ** 2 if self.horizontal else 1.0
        return ((2 + self.ratio) * share + (1 + 2 * self.ratio) * (1 - share)) / (1 + self.ratio)


def short_side_first(
    width: float, length: float, along_width: float, along_length: float
) -> tuple[float, float, float, float]:
    """A rectangle's shorter and longer sides, and the size of the horizontal load along each of them."""
    if width <= length:
        return width, length, abs(along_width), abs(along_length)
    return length, width, abs(along_length), abs(along_width)


def embedment_of(depth: float, width: float) -> float:
    """Vesic's k."""
    ratio = depth / width
    return ratio if ratio <= 1 else math.atan(ratio)


def _slides(case: Case) -> NoHoldError:
    message = say("A horizontal load of {} is more than the soil can take.", about(case.horizontal, "force"))
    return NoHoldError(message, "horizontal_x")


def _undrained(case: Case, strength: float, w: Working) -> float:
    mobilised = case.horizontal / (case.width * case.length * strength)
    if mobilised > 1:
        raise _slides(case)
    if case.method == "vesic":
        shape = 1 + case.ratio / (math.pi + 2)
        inclination = 1 - case.exponent * mobilised / (math.pi + 2)
    else:
        shape = 1 + 0.2 * case.ratio
        inclination = (1 + math.sqrt(1 - mobilised)) / 2
    w.given("Undrained strength", "c_u", strength, "pressure")
    n_c = w.given("π + 2", "N_c", math.pi + 2)
    w.given("Shape factor", "s_c", shape)
    depth = w.given("Depth factor", "d_c", 1 + 0.4 * case.embedment)
    w.given("Inclination factor", "i_c", inclination)
    w.given("Total overburden beside the base", "q", case.surcharge, "pressure")
    pressure = strength * n_c * shape * depth * inclination + case.surcharge
    return w.step("Ultimate pressure, gross", "q_u = c_u * N_c * s_c * d_c * i_c + q", pressure, "pressure")


def _drained(case: Case, layer: Layer, w: Working) -> float:
    angle = layer.friction_angle or 0
    cohesion = layer.cohesion or 0
    tan, sin = math.tan(angle), math.sin(angle)
    lean = case.horizontal / (case.load + case.width * case.length * cohesion / tan) if case.horizontal else 0.0
    if lean >= 1:
        raise _slides(case)
    w.given("Friction angle, φ′", "phi", angle, "angle")
    n_q = w.given("exp(π·tan φ′)·tan²(45° + φ′/2)", "N_q", math.exp(math.pi * tan) * (1 + sin) / (1 - sin))
    n_c = w.given("(Nq − 1)/tan φ′", "N_c", (n_q - 1) / tan)
    if case.method == "vesic":
        n_g = w.given("2(Nq + 1)·tan φ′", "N_g", 2 * (n_q + 1) * tan)
        s_q = 1 + case.ratio * tan
        s_c = 1 + case.ratio * n_q / n_c
        s_g = 1 - 0.4 * case.ratio
    else:
        n_g = w.given("2(Nq − 1)·tan φ′", "N_g", 2 * (n_q - 1) * tan)
        s_q = 1 + case.ratio * sin
        s_c = (s_q * n_q - 1) / (n_q - 1)
        s_g = 1 - 0.3 * case.ratio
    w.given("Shape factor", "s_c", s_c)
    w.given("Shape factor", "s_q", s_q)
    w.given("Shape factor", "s_g", s_g)
    d_c = w.given("Depth factor", "d_c", 1 + 0.4 * case.embedment)
    d_q = w.given("Depth factor", "d_q", 1 + 2 * case.embedment * tan * (1 - sin) ** 2)
    i_q = w.given("Inclination factor", "i_q", (1 - lean) ** case.exponent)
    i_c = w.given("Inclination factor", "i_c", max(0.0, i_q - (1 - i_q) / (n_q - 1)))
    i_g = w.given("Inclination factor", "i_g", i_q * (1 - lean))
    buoyant = (layer.saturated_density or layer.density) - WATER_DENSITY
    density = buoyant + (layer.density - buoyant) * min(1.0, max(0.0, case.water_below / case.width))
    w.given("Effective soil below the base", "gamma", density, "unit_weight")
    w.given("Cohesion, c′", "c", cohesion, "pressure")
    w.given("Effective overburden beside the base", "q", case.surcharge, "pressure")
    weight = w.given("γ′·B′/2", "p", GRAVITY * density * case.width / 2, "pressure")
    pressure = cohesion * n_c * s_c * d_c * i_c + case.surcharge * n_q * s_q * d_q * i_q + weight * n_g * s_g * i_g
    formula = "q_u = c * N_c * s_c * d_c * i_c + q * N_q * s_q * d_q * i_q + p * N_g * s_g * i_g"
    return w.step("Ultimate pressure, gross", formula, pressure, "pressure")


def ultimate_pressure(case: Case, layer: Layer, drained: bool, w: Working) -> float:
    """Gross, in Pa. The layer must have the strength for that state."""
    return _drained(case, layer, w) if drained else _undrained(case, layer.undrained_strength or 0, w)


def _check_strength(ground: Ground, index: int, drained: bool) -> None:
    layer = ground.layers[index]
    if not drained:
        if not layer.undrained_strength or not layer.undrained_strength > 0:
            raise refusal(ground, index, "undrained_strength", "an undrained check needs cu above zero.")
        return
    if not 0 < (layer.friction_angle or 0) <= math.radians(55):
        raise refusal(ground, index, "friction_angle", "a drained check needs a friction angle above 0° and up to 55°.")
    require(layer.cohesion or 0, f"layers.{index}.cohesion", "pressure", low=0, label="Cohesion")


def _weaker_layers(cases: dict[bool, Case], ground: Ground, depth: float, pressure: float) -> list[str]:
    """Each layer within reach is tried as if the footing stood on it. `cases` are the drained and the undrained."""
    deepest = min(depth + _WARNING_REACH * cases[True].width, ground.levels[-1])
    warnings = []
    for index in range(ground.index_at(depth) + 1, len(ground.layers)):
        if ground.levels[index] >= deepest:
            break
        layer, found = ground.layers[index], []
        for drained, strength in ((True, layer.friction_angle), (False, layer.undrained_strength)):
            try:
                if strength:
                    _check_strength(ground, index, drained)
                    found.append(ultimate_pressure(cases[drained], layer, drained, Unrecorded()))
            except InputError:
                found.append(0.0)
        if min(found, default=0) < 0.99 * pressure:
            state = "is weaker" if found else "has no strength given"
            warnings.append(f"Within reach below, {ground.label(index)} {state}, which the formula leaves out.")
    return warnings


def _effective_side(axis: str, size: float, eccentricity: float, w: Working) -> float:
    w.given(f"Side along {axis}", f"b_{axis}", size, "length")
    w.given("Eccentricity along it, M/V", f"e_{axis}", eccentricity, "length")
    if 2 * eccentricity >= size:
        message = "The resultant lies {} from the centre, outside the base. Enlarge it, or lessen the moment."
        raise NoHoldError(say(message, about(eccentricity, "length")), f"moment_{axis}")
    return w.step("Effective side", f"B_{axis} = b_{axis} - 2 * e_{axis}", size - 2 * eccentricity, "length")


def bearing_resistance(
    ground: Ground,
    width: float,
    length: float,
    depth: float,
    load: float,
    moment_x: float = 0.0,
    moment_y: float = 0.0,
    horizontal_x: float = 0.0,
    horizontal_y: float = 0.0,
    method: str = "ec7",
    drained: bool = True,
    *,
    depth_factors: bool = True,
    dug: float = 0.0,
) -> Bearing:
    """`width` is along x, and `moment_x` moves the resultant along it. `load` (N) is V: effective if drained.

    Only Vesic has `depth_factors`. `dug` is the depth to which the ground beside it is taken away and kept dry.
    """
    if method not in METHODS:
        raise InputError(f"“{method}” is not a method. Use one of {', '.join(METHODS)}.", "method")
    for name, value, kind in (("width", width, "length"), ("length", length, "length"), ("load", load, "force")):
        require(value, name, kind)
    require(depth, "depth", "length", low=0)
    require(
        moment_x + moment_y + horizontal_x + horizontal_y,
        "moment_x",
        low=-math.inf,
        label="A moment or horizontal load",
    )
    w = Working()
    w.given("Vertical load on the base", "V", load, "force")
    side_x = _effective_side("x", width, abs(moment_x) / load, w)
    side_y = _effective_side("y", length, abs(moment_y) / load, w)
    short, long, across, along = short_side_first(side_x, side_y, horizontal_x, horizontal_y)

    embedment = 0.0
    if method == "vesic" and depth_factors:
        embedment = embedment_of(depth - min(dug, depth), min(width, length))
    water_below = max(math.inf if ground.water_table is None else ground.water_table, dug) - depth
    total = float(ground.total_stress(depth) - ground.total_stress(min(dug, depth)))
    effective = total + GRAVITY * WATER_DENSITY * min(0, water_below)
    cases = {
        state: Case(method, short, long, load, across, along, embedment, surcharge, water_below)
        for state, surcharge in ((True, effective), (False, total))
    }
    index = ground.index_at(depth)
    _check_strength(ground, index, drained)
    pressure = ultimate_pressure(cases[drained], ground.layers[index], drained, w)
    resistance = w.step("Resistance, unfactored", "R = q_u * B_x * B_y", pressure * short * long, "force")

    warnings = _weaker_layers(cases, ground, depth, pressure)
    if 3 * abs(moment_x) / load > width or 3 * abs(moment_y) / load > length:
        warnings.insert(0, "The resultant lies more than a third of the base from its centre.")
    name = f"{METHODS[method]}, {'drained' if drained else 'undrained'}"
    return Bearing(resistance, pressure, short, long, name, w.steps, tuple(warnings))
