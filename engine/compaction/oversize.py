"""Corrections for particles too large for the mould (HRB Bulletin 319)."""

from dataclasses import dataclass

import numpy as np

from ..constants import WATER_DENSITY, Array, Numeric
from ..errors import InputError, require
from ..working import Working

OVERSIZE_METHODS = {
    "displacement": "Displacement",
    "absorption": "Displacement with absorption",
    "mainfort": "Mainfort and Lawton",
    "krynine": "Krynine",
    "missouri": "Missouri, crushed rock",
    "humphres": "Humphres",
}
SIEVES = {"no4": "No. 4 (4.75 mm)", "three_quarter": "3/4 in (19 mm)"}
THRESHOLD = 0.05
_SIEVE_LIMITS = {"no4": 0.4, "three_quarter": 0.3}
_OWN_LIMITS = {"mainfort": 0.6, "krynine": 0.8, "missouri": 0.8, "humphres": 1.0}
_FORMULAS = {
    "displacement": "1 / ((1 - P_c) / rho_fines + P_c / rho_c)",
    "absorption": "1 / ((1 - P_c) / rho_fines + P_c * (1 + A) / rho_c)",
    "mainfort": "(1 - P_c) * rho_fines + 0.9 * P_c * rho_c",
    "krynine": "rho_fines * (1 + min(P_c, 0.6) * (1 - rho_fines / rho_c))",
    "missouri": "min(1 / ((1 - P_c) / rho_fines + P_c / rho_c), 0.58 * rho_c / P_c)",
}

Point = tuple[float, float]


@dataclass(frozen=True)
class Humphres:
    """The named points of Humphres' construction, each as (share of fines, dry density)."""

    points: dict[str, Point]

    def max_dry_density(self, fines_share: Numeric) -> Numeric:
        from scipy.interpolate import PchipInterpolator

        knots = np.array([self.points[name] for name in ("coarse", "r", "o", "m", "n", "fine")])
        return PchipInterpolator(knots[:, 0], knots[:, 1])(fines_share)


def humphres(coarse: tuple[float, float, float], fine: tuple[float, float, float]) -> Humphres:
    """Humphres' construction from the solid, compacted and loose densities of the coarse and the fine fraction.

    Each guide curve is a straight line of specific volume against the share of fines, so they cross in closed form.
    """
    for name, (solid, compacted, loose) in (("coarse", coarse), ("fine", fine)):
        if not solid > compacted > loose > 0:
            message = (
                f"For Humphres' method the {name} fraction's densities must fall in order: solid, compacted, loose."
            )
            raise InputError(message, f"{name}_loose_density")
    (cs, cc, cl), (fs, fc, fl) = 1 / np.array(coarse), 1 / np.array(fine)
    curves = {
        "A": (cs, fc),
        "B": (cs, fl),
        "C": (cc, fs),
        "D": (cl, fs),
        "E": (cc, 0),
        "F": (cl, 0),
        "G": (0, fc),
        "H": (0, fl),
    }

    def crossing(one: tuple[float, float], other: tuple[float, float]) -> Point:
        share = (other[0] - one[0]) / (one[1] - one[0] - other[1] + other[0])
        return float(share), float(1 / (one[0] + share * (one[1] - one[0])))

    def meeting(a: Point, b: Point, c: Point, d: Point) -> Point:
        x, y, w = np.cross(np.cross((*a, 1), (*b, 1)), np.cross((*c, 1), (*d, 1)))
        return float(x / w), float(y / w)

    with np.errstate(all="ignore"):
        p = {name: crossing(curves[i], curves[j]) for name, i, j in ("aBE", "bGD", "cAD", "dBD", "eAF", "fCH")}
        p["r"] = (p["e"][0] / 2, 2 / (cc + 1 / p["e"][1]))
        # Point r lies on the straight specific-volume line from the compacted coarse fraction to e, so o does too.
        p["o"] = crossing((cc, cc + (1 / p["e"][1] - cc) / p["e"][0]), curves["B"])
        p["m"] = meeting(p["a"], p["b"], p["d"], p["e"])
        p["n"] = meeting(p["a"], p["c"], p["d"], p["f"])
    p |= {"coarse": (0.0, coarse[1]), "fine": (1.0, fine[1])}
    if not 0 < p["r"][0] < p["o"][0] < p["m"][0] < p["n"][0] < 1:
        message = "Humphres' points fall out of order for these densities. Check them, or use another method."
        raise InputError(message, "coarse_loose_density")
    return Humphres(p)


def fines_density(dry_density: float, oversize: float, specific_gravity: float) -> float:
    """The dry density of the fines in a field sample, by displacement: ρf = Pf/(1/ρd − Pc/ρc)."""
    require(dry_density, "dry_density", "density")
    room = 1 / dry_density - oversize / (specific_gravity * WATER_DENSITY)
    if room <= 0 or not 0 <= oversize < 1:
        raise InputError("The oversize leaves no room for the fines. Check its share and specific gravity.", "oversize")
    return (1 - oversize) / room


@dataclass(frozen=True)
class Oversize:
    """The coarse fraction of a material and the method that corrects for it.

    `specific_gravity` is the bulk value, saturated surface-dry for the absorption method. Humphres' method also needs
    the fines' specific gravity and three more densities.
    """

    specific_gravity: float = 2.65
    water_content: float = 0.0
    method: str = "displacement"
    absorption: float = 0.0
    sieve: str = "no4"
    fine_specific_gravity: float = 0.0
    coarse_compacted_density: float = 0.0
    coarse_loose_density: float = 0.0
    fine_loose_density: float = 0.0

    def __post_init__(self) -> None:
        require(self.specific_gravity, "specific_gravity")
        if self.method not in OVERSIZE_METHODS:
            raise InputError(f"“{self.method}” is not a method. Use one of {', '.join(OVERSIZE_METHODS)}.", "method")

    @property
    def valid_up_to(self) -> float:
        return _OWN_LIMITS.get(self.method, _SIEVE_LIMITS[self.sieve])

    def max_dry_density(self, fines: Numeric, share: Numeric) -> Numeric:
        """The maximum dry density of the whole material, from that of the fines and the oversize share by dry mass.

        >>> round(Oversize(2.78).max_dry_density(1910, 0.2), -1)
        2040.0
        """
        rock = self.specific_gravity * WATER_DENSITY
        displacement = 1 / ((1 - share) / fines + share / rock)
        match self.method:
            case "absorption":
                return 1 / ((1 - share) / fines + share * (1 + self.absorption) / rock)
            case "mainfort":
                return (1 - share) * fines + 0.9 * share * rock
            case "krynine":
                return fines * (1 + np.minimum(share, 0.6) * (1 - fines / rock))
            case "missouri":
                return np.minimum(displacement, 0.58 * rock / np.maximum(share, 1e-9))
            case "humphres":
                return self._humphres(*np.broadcast_arrays(fines, share))
        return displacement

    def _humphres(self, fines: Array, share: Array) -> Array:
        coarse = (self.specific_gravity * WATER_DENSITY, self.coarse_compacted_density, self.coarse_loose_density)
        result = np.empty(share.shape)
        for compacted in np.unique(fines):
            fine = (self.fine_specific_gravity * WATER_DENSITY, compacted, self.fine_loose_density)
            result[fines == compacted] = humphres(coarse, fine).max_dry_density(1 - share[fines == compacted])
        return result

    def total_water_content(self, fines: Numeric, share: Numeric) -> Numeric:
        """w = wf·Pf + wc·Pc."""
        return fines * (1 - share) + self.water_content * share

    def doubt(self, share: float) -> str:
        """A warning where so much oversize puts the test or the method in doubt."""
        if share > self.valid_up_to:
            return (
                f"{share:.0%} oversize is beyond the {self.valid_up_to:.0%} for which the "
                f"{OVERSIZE_METHODS[self.method]} correction holds."
            )
        if share > _SIEVE_LIMITS[self.sieve]:
            return (
                f"{share:.0%} oversize is above {_SIEVE_LIMITS[self.sieve]:.0%} on the {SIEVES[self.sieve]} "
                "sieve, so the fines may not fill the voids between the stones."
            )
        return ""

    def correct(self, maximum: float, optimum: float, share: float, working: Working) -> tuple[float, float]:
        """The corrected peak, with its steps added to `working`."""
        working.given("Maximum dry density of the fines", "rho_fines", maximum, "density")
        working.given("Optimum of the fines", "w_fines", optimum, "ratio")
        working.given("Oversize, by dry mass", "P_c", share, "ratio")
        working.given("Density of the oversize, Gs × water", "rho_c", self.specific_gravity * WATER_DENSITY, "density")
        working.given("Water content of the oversize", "w_c", self.water_content, "ratio")
        if self.method == "absorption":
            working.given("Absorption", "A", self.absorption, "ratio")
        name, corrected = (
            f"Corrected maximum ({OVERSIZE_METHODS[self.method]})",
            float(self.max_dry_density(maximum, share)),
        )
        if self.method == "humphres":
            working.given(f"{name}, read from the constructed curve", "rho_max", corrected, "density")
        else:
            working.step(name, f"rho_max = {_FORMULAS[self.method]}", corrected, "density")
        water = self.total_water_content(optimum, share)
        return corrected, working.step("Corrected optimum", "w_opt = w_fines * (1 - P_c) + w_c * P_c", water, "ratio")
