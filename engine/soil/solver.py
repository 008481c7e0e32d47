"""Finds every phase quantity from any sufficient set.

In a unit volume take the volume of solids, the mass of solids over ρw, and the volume of water. Every quantity is a
ratio of two linear forms in those three, so each given value is one linear equation, and three independent ones fix
the state.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..constants import WATER_DENSITY as RHO
from ..constants import Array
from ..errors import InputError, require
from ..units import Amount, say
from ..working import Step, Working
from .phases import density_class

_Form = tuple[float, float, float, float]  # coefficients of solids volume, solids mass, water volume, and 1
_ONE: _Form = (0, 0, 0, 1)
_VOIDS: _Form = (-1, 0, 0, 1)
TOLERANCE = 0.01


@dataclass(frozen=True)
class _Quantity:
    label: str
    kind: str
    symbol: str
    top: _Form
    bottom: _Form = _ONE
    formula: str = ""

    def at(self, state: Array) -> float:
        return float(np.dot(self.top, state) / np.dot(self.bottom, state))


QUANTITIES = {
    "specific_gravity": _Quantity("Specific gravity", "number", "G_s", (0, 1, 0, 0), (1, 0, 0, 0)),
    "water_content": _Quantity("Water content", "ratio", "w", (0, 0, 1, 0), (0, 1, 0, 0)),
    "dry_density": _Quantity("Dry density", "density", "rho_d", (0, RHO, 0, 0)),
    "bulk_density": _Quantity("Bulk density", "density", "rho", (0, RHO, RHO, 0), formula="rho_d * (1 + w)"),
    "void_ratio": _Quantity("Void ratio", "number", "e", _VOIDS, (1, 0, 0, 0), "G_s * rho_w / rho_d - 1"),
    "porosity": _Quantity("Porosity", "ratio", "n", _VOIDS, formula="e / (1 + e)"),
    "saturation": _Quantity("Saturation", "ratio", "S", (0, 0, 1, 0), _VOIDS, "w * G_s / e"),
    "air_voids": _Quantity("Air voids", "ratio", "n_a", (-1, 0, -1, 1), formula="n * (1 - S)"),
    "saturated_density": _Quantity(
        "Saturated density", "density", "rho_sat", (-RHO, RHO, 0, RHO), formula="rho_d + n * rho_w"
    ),
    "saturated_water_content": _Quantity(
        "Water content at saturation", "ratio", "w_sat", _VOIDS, (0, 1, 0, 0), "e / G_s"
    ),
}


@dataclass(frozen=True)
class SoilState:
    """A complete state. The two relative measures are None unless the limiting void ratios were given."""

    specific_gravity: float
    water_content: float
    dry_density: float
    bulk_density: float
    void_ratio: float
    porosity: float
    saturation: float
    air_voids: float
    saturated_density: float
    saturated_water_content: float
    relative_density: float | None
    relative_compaction: float | None
    density_class: str
    working: tuple[Step, ...]
    warnings: tuple[str, ...]


def _equations(given: dict[str, float]) -> Array:
    rows = [np.subtract(QUANTITIES[k].top, np.multiply(v, QUANTITIES[k].bottom)) for k, v in given.items()]
    return np.array([row / np.linalg.norm(row) for row in rows]).reshape(-1, 4)


def _rank(names: tuple[str, ...], state: Array) -> int:
    """How many independent facts these quantities are, at a state. Consistent values keep rounding out of it."""
    if not names:
        return 0
    return int(np.linalg.matrix_rank(_equations({k: QUANTITIES[k].at(state) for k in names})[:, :3], tol=1e-9))


def _listed(names: tuple[str, ...] | list[str], word: str = "and") -> str:
    labels = [QUANTITIES[name].label.lower() for name in names]
    return f" {word} ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))


def _solve(given: dict[str, float]) -> tuple[Array, tuple[str, ...]]:
    """The state, and the three given quantities that fixed it."""
    typical = np.array([0.63, 1.71, 0.23, 1.0])
    for names in combinations(given, 3):
        equations = _equations({name: given[name] for name in names})
        if _rank(names, typical) == 3 and abs(np.linalg.det(equations[:, :3])) > 1e-9:
            return np.append(np.linalg.solve(equations[:, :3], -equations[:, 3]), 1), names
    rank = _rank(tuple(given), typical)
    useful = [k for k in QUANTITIES if k not in given and (rank == 3 or _rank((*given, k), typical) > rank)]
    count = ("three values", "two more values", "one more value")[min(rank, 2)]
    raise InputError(f"The state is not fixed yet. Give {count}, from: {_listed(useful, 'or')}.", useful[0])


def _from_limits(
    given: dict[str, float], dr: float | None, e_max: float | None, e_min: float | None
) -> dict[str, float]:
    if e_max is None or e_min is None:
        if dr is not None or e_max is not None or e_min is not None:
            missing = "max_void_ratio" if e_max is None else "min_void_ratio"
            raise InputError("Relative density needs both emax and emin. Give both, or neither.", missing)
        return given
    require(e_min, "min_void_ratio")
    if e_min >= e_max:
        raise InputError(f"emin ({e_min:g}) must be below emax ({e_max:g}). Swap or correct them.", "min_void_ratio")
    if dr is None:
        return given
    implied = e_max - dr * (e_max - e_min)
    if abs(given.get("void_ratio", implied) - implied) > TOLERANCE * implied:
        message = f"Void ratio conflicts with relative density, which gives {implied:.3f}. Clear one of them."
        raise InputError(message, "void_ratio")
    return given | {"void_ratio": implied}


def _consistent(given: dict[str, float]) -> tuple[dict[str, float], tuple[str, ...]]:
    """Every quantity, and the three that fixed them. The rest of those given must agree."""
    state, used = _solve(given)
    if not (1e-6 < state[0] < 1 - 1e-6 and state[1] > 1e-6 and state[2] > -1e-9):
        raise InputError(f"The {_listed(used)} conflict: no soil has them together. Check each.", used[-1])
    found = {name: quantity.at(state) for name, quantity in QUANTITIES.items()}
    for name, value in given.items():
        kind = QUANTITIES[name].kind
        if abs(found[name] - value) > TOLERANCE * max(value, 0.1):
            message = say(
                "{} is {}, but the {} give {}. Correct or clear one of them.",
                QUANTITIES[name].label,
                Amount(value, kind),
                _listed(used),
                Amount(found[name], kind, 4),
            )
            raise InputError(message, name)
    if found["saturation"] > 1 + TOLERANCE:
        message = f"The {_listed(used)} conflict: they need a saturation of {found['saturation']:.0%}. Check each."
        raise InputError(message, used[-1])
    return found, used


def _record(found: dict[str, float], used: tuple[str, ...]) -> Working:
    working = Working()
    working.given("Density of water", "rho_w", RHO, "density")
    for name, q in QUANTITIES.items():
        if q.formula:
            working.step(q.label, f"{q.symbol} = {q.formula}", found[name], q.kind)
        else:
            label = q.label if name in used else f"{q.label}, solved from the {_listed(used)}"
            working.given(label, q.symbol, found[name], q.kind)
    return working


def solve_state(
    *,
    relative_density: float | None = None,
    max_void_ratio: float | None = None,
    min_void_ratio: float | None = None,
    **quantities: float | None,
) -> SoilState:
    """The whole state from three independent quantities, named as `SoilState`'s fields. More must agree within 1 %.

    >>> round(solve_state(specific_gravity=2.68, dry_density=1820, water_content=0.17).air_voids, 4)
    0.0115
    """
    if unknown := set(quantities) - set(QUANTITIES):
        raise TypeError(f"solve_state() takes no {sorted(unknown)}")
    given = {name: value for name in QUANTITIES if (value := quantities.get(name)) is not None}
    for name, value in given.items():
        require(value, name, QUANTITIES[name].kind, low=0)
    given = _from_limits(given, relative_density, max_void_ratio, min_void_ratio)
    found, used = _consistent(given)
    working = _record(found, used)
    warnings = []
    if not 2.4 <= found["specific_gravity"] <= 3.0:
        warnings.append(f"A specific gravity of {found['specific_gravity']:.2f} is unusual for a mineral soil.")
    dr = compaction = None
    if max_void_ratio is not None and min_void_ratio is not None:
        e = found["void_ratio"]
        working.given("Loosest void ratio", "e_max", max_void_ratio)
        working.given("Densest void ratio", "e_min", min_void_ratio)
        dr = (max_void_ratio - e) / (max_void_ratio - min_void_ratio)
        working.step("Relative density", "D_r = (e_max - e) / (e_max - e_min)", dr, "ratio")
        compaction = working.step(
            "Relative compaction", "R = (1 + e_min) / (1 + e)", (1 + min_void_ratio) / (1 + e), "ratio"
        )
        if not -1e-9 <= dr <= 1 + 1e-9:
            warnings.append("The void ratio lies outside emin to emax. Check the limits.")
    return SoilState(
        **found,
        relative_density=dr,
        relative_compaction=compaction,
        density_class="" if dr is None else density_class(dr),
        working=working.steps,
        warnings=tuple(warnings),
    )
