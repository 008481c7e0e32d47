"""Bearing resistance of a rectangle, by EN 1997-1:2004 Annex D or by Vesic, on the layer that it stands on."""

import math
from dataclasses import dataclass

from ..constants import GRAVITY, WATER_DENSITY
from ..errors import InputError, require
from ..stress import Ground, Layer
from ..units import about, say
from ..working import Step, Working
from .soil import refusal

METHODS = {"ec7": "Eurocode 7, Annex D", "vesic": "Vesic"}
REACH = 2.0  # widths below the base, within which a weaker layer is warned of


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
class _Case:
    """`across` and `along` are the horizontal load's parts. `embedment` is Vesic's k, or 0 for no depth factors."""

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


def _slides(case: _Case) -> InputError:
    return InputError(
        say("A horizontal load of {} is more than the soil can take.", about(case.horizontal, "force")), "horizontal_x"
    )


def _undrained(case: _Case, strength: float, w: Working) -> float:
    used, vesic = case.horizontal / (case.width * case.length * strength), case.method == "vesic"
    if used > 1:
        raise _slides(case)
    w.given("Undrained strength", "c_u", strength, "pressure")
    shape = w.given("Shape factor", "s_c", 1 + case.ratio / (math.pi + 2) if vesic else 1 + 0.2 * case.ratio)
    depth = w.given("Depth factor", "d_c", 1 + 0.4 * case.embedment)
    lean = 1 - case.exponent * used / (math.pi + 2) if vesic else (1 + math.sqrt(1 - used)) / 2
    factor = w.given("π + 2", "N_c", math.pi + 2) * shape * depth * w.given("Inclination factor", "i_c", lean)
    w.given("Total overburden beside the base", "q", case.surcharge, "pressure")
    return w.step(
        "Ultimate pressure, gross",
        "q_u = c_u * N_c * s_c * d_c * i_c + q",
        strength * factor + case.surcharge,
        "pressure",
    )


def _drained(case: _Case, layer: Layer, w: Working) -> float:
    angle, cohesion, r = layer.friction_angle or 0, layer.cohesion or 0, case.ratio
    tan, sin, vesic = math.tan(angle), math.sin(angle), case.method == "vesic"
    if (lean := case.horizontal / (case.load + case.width * case.length * cohesion / tan)) >= 1:
        raise _slides(case)
    w.given("Friction angle, φ′", "phi", angle, "angle")
    n_q = w.given("exp(π·tan φ′)·tan²(45° + φ′/2)", "N_q", math.exp(math.pi * tan) * (1 + sin) / (1 - sin))
    n_c = w.given("(Nq − 1)/tan φ′", "N_c", (n_q - 1) / tan)
    n_g = w.given(f"2(Nq {'+' if vesic else '−'} 1)·tan φ′", "N_g", 2 * (n_q + (1 if vesic else -1)) * tan)
    s_q, i_q = 1 + r * (tan if vesic else sin), (1 - lean) ** case.exponent
    factors = {
        "s_c": 1 + r * n_q / n_c if vesic else (s_q * n_q - 1) / (n_q - 1),
        "s_q": s_q,
        "s_g": 1 - r * (0.4 if vesic else 0.3),
        "d_c": 1 + 0.4 * case.embedment,
        "d_q": 1 + 2 * case.embedment * tan * (1 - sin) ** 2,
        "i_c": max(0.0, i_q - (1 - i_q) / (n_q - 1)),
        "i_q": i_q,
        "i_g": i_q * (1 - lean),
    }
    for symbol, value in factors.items():
        w.given(f"{ {'s': 'Shape', 'd': 'Depth', 'i': 'Inclination'}[symbol[0]] } factor", symbol, value)
    buoyant = (layer.saturated_density or layer.density) - WATER_DENSITY
    density = buoyant + (layer.density - buoyant) * min(1.0, max(0.0, case.water_below / case.width))
    w.given("Effective soil below the base", "gamma", density, "unit_weight")
    stresses = (
        w.given("Cohesion, c′", "c", cohesion, "pressure"),
        w.given(
            "Effective overburden beside the base",
            "q",
            case.surcharge + GRAVITY * WATER_DENSITY * min(0, case.water_below),
            "pressure",
        ),
        w.given("γ′·B′/2", "p", GRAVITY * density * case.width / 2, "pressure"),
    )
    parts = (math.prod(v for k, v in factors.items() if k[-1] == end) for end in "cqg")
    total = sum(stress * n * part for stress, n, part in zip(stresses, (n_c, n_q, n_g), parts, strict=True))
    formula = "q_u = c * N_c * s_c * d_c * i_c + q * N_q * s_q * d_q * i_q + p * N_g * s_g * i_g"
    return w.step("Ultimate pressure, gross", formula, total, "pressure")


def _pressure(case: _Case, ground: Ground, index: int, drained: bool, w: Working) -> float:
    layer = ground.layers[index]
    if not drained:
        if not layer.undrained_strength or not layer.undrained_strength > 0:
            raise refusal(ground, index, "undrained_strength", "an undrained check needs cu above zero.")
        return _undrained(case, layer.undrained_strength, w)
    if not 0 < (layer.friction_angle or 0) <= math.radians(55):
        raise refusal(ground, index, "friction_angle", "a drained check needs a friction angle above 0° and up to 55°.")
    require(layer.cohesion or 0, f"layers.{index}.cohesion", "pressure", low=0, label="Cohesion")
    return _drained(case, layer, w)


def layers_within_reach(ground: Ground, depth: float, width: float) -> list[int]:
    deepest = min(depth + REACH * width, ground.levels[-1])
    return [i for i in range(ground.index_at(depth) + 1, len(ground.layers)) if ground.levels[i] < deepest]


def _weaker(case: _Case, ground: Ground, depth: float, pressure: float) -> list[str]:
    """Each layer within reach is tried as if the footing stood on it."""
    warnings = []
    for index in layers_within_reach(ground, depth, case.width):
        layer, found = ground.layers[index], []
        for drained in [True] * bool(layer.friction_angle) + [False] * bool(layer.undrained_strength):
            try:
                found.append(_pressure(case, ground, index, drained, Working()))
            except InputError:
                found.append(0.0)
        if min(found, default=0) < 0.99 * pressure:
            state = "is weaker" if found else "has no strength given"
            warnings.append(f"Within reach below, {ground.label(index)} {state}, which the formula leaves out.")
    return warnings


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
    w, sides, warnings = Working(), [], []
    w.given("Vertical load on the base", "V", load, "force")
    for axis, size, moment, push in (("x", width, moment_x, horizontal_x), ("y", length, moment_y, horizontal_y)):
        w.given(f"Side along {axis}", f"b_{axis}", size, "length")
        offset = w.given("Eccentricity along it, M/V", f"e_{axis}", abs(moment) / load, "length")
        if 2 * offset >= size:
            message = "The resultant lies {} from the centre, outside the base. Enlarge it, or lessen the moment."
            raise InputError(say(message, about(offset, "length")), f"moment_{axis}")
        sides.append(
            (w.step("Effective side", f"B_{axis} = b_{axis} - 2 * e_{axis}", size - 2 * offset, "length"), abs(push))
        )
        warnings += ["The resultant lies more than a third of the base from its centre."] * (3 * offset > size)
    (short, across), (long, along) = sorted(sides)
    ratio, water = (
        (depth - min(dug, depth)) / min(width, length),
        math.inf if ground.water_table is None else ground.water_table,
    )
    embedment = (ratio if ratio <= 1 else math.atan(ratio)) * (method == "vesic" and depth_factors)
    surcharge = float(ground.total_stress(depth) - ground.total_stress(min(dug, depth)))
    case = _Case(method, short, long, load, across, along, embedment, surcharge, max(water, dug) - depth)
    pressure = _pressure(case, ground, ground.index_at(depth), drained, w)
    resistance = w.step("Resistance, unfactored", "R = q_u * B_x * B_y", pressure * short * long, "force")
    name = f"{METHODS[method]}, {'drained' if drained else 'undrained'}"
    return Bearing(
        resistance,
        pressure,
        short,
        long,
        name,
        w.steps,
        (*dict.fromkeys(warnings), *_weaker(case, ground, depth, pressure)),
    )
