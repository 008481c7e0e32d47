"""Kinds of quantity, their display units, and messages that can be shown in either system."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import cache

from .constants import GRAVITY, Numeric

_FT, _IN, _YD, _MI, _GAL = 0.3048, 0.0254, 0.9144, 1609.344, 0.003785411784
_LB, _H = 0.45359237, 3600
_LBF, _YEAR = _LB * GRAVITY, 365.25 * 24 * _H
# The size of each unit in SI. Weights stand for the mass that has them, so they are divided by g. The tests check every
# one against pint, which is too slow to load for a server's first page.
_FACTORS = {
    "": 1, "%": 0.01, "°": math.pi / 180, "fraction": 1,
    "m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": _FT, "US survey ft": 1200 / 3937, "in": _IN, "yd": _YD,
    "mi": _MI,
    "m²": 1, "ft²": _FT**2, "yd²": _YD**2, "ha": 1e4, "acre": 43560 * _FT**2,
    "m³": 1, "cm³": 1e-6, "L": 0.001, "yd³": _YD**3, "ft³": _FT**3, "in³": _IN**3, "US gal": _GAL,
    "kg": 1, "g": 0.001, "t": 1000, "lb": _LB, "short ton": 2000 * _LB, "N": 1 / GRAVITY,
    "kg/m³": 1, "Mg/m³": 1000, "g/cm³": 1000, "kN/m³": 1000 / GRAVITY, "pcf": _LB / _FT**3, "lb/yd³": _LB / _YD**3,
    "Pa": 1, "kPa": 1000, "MPa": 1e6, "psf": _LBF / _FT**2, "ksf": 1000 * _LBF / _FT**2, "psi": _LBF / _IN**2,
    "tsf": 2000 * _LBF / _FT**2,
    "kN": 1000, "MN": 1e6, "kip": 1000 * _LBF, "lbf": _LBF, "kN·m": 1000, "kip·ft": 1000 * _LBF * _FT,
    "kN/m": 1000, "kip/ft": 1000 * _LBF / _FT,
    "km/h": 1000 / _H, "mph": _MI / _H, "s": 1, "min": 60, "h": _H,
    "days": 24 * _H, "months": _YEAR / 12, "years": _YEAR, "m²/MN": 1e-6, "m²/kN": 1e-3,
    "ft²/kip": _FT**2 / _LBF / 1000,
    "m²/year": 1 / _YEAR, "m²/s": 1, "cm²/s": 1e-4, "m²/day": 1 / _H / 24,
    "ft²/day": _FT**2 / _H / 24, "ft²/year": _FT**2 / _YEAR,
    "kJ/m³": 1000, "ft·lbf/ft³": _LBF / _FT**2, "m³/h": 1 / _H, "yd³/h": _YD**3 / _H,
    "L/h": 0.001 / _H, "US gal/h": _GAL / _H, "kg/L": 1000, "lb/US gal": _LB / _GAL,
    "L/m³": 0.001, "US gal/yd³": _GAL / _YD**3, "L/m²": 0.001, "US gal/yd²": _GAL / _YD**2,
    "m³·km": 1000, "yd³·station": _YD**3 * 100 * _FT,
    "¤": 1, "¤/m³": 1, "¤/yd³": 1 / _YD**3, "¤/1000 US gal": 1 / (1000 * _GAL), "¤/h": 1 / _H,
}  # fmt: skip

_SPELLINGS = {
    "%": "percent pct pc points pts", "°": "deg degree degrees", "fraction": "decimal g/g",
    "m": "meter meters metre metres", "cm": "centimeter centimeters centimetre centimetres",
    "mm": "millimeter millimeters millimetre millimetres", "km": "kilometer kilometers kilometre kilometres",
    "ft": "foot feet '", "US survey ft": "usft us-ft ftus ussurveyfoot ussurveyfeet surveyfoot surveyfeet surveyft",
    "in": 'inch inches "', "yd": "yard yards", "mi": "mile miles", "m²": "sqm", "ft²": "sqft sf", "yd²": "sqyd sy",
    "acre": "acres", "m³": "cum", "cm³": "cc ml", "L": "litre litres liter liters dm3", "yd³": "cy cuyd",
    "ft³": "cf cuft", "US gal": "gal gallon gallons usgallon usgallons", "t": "tonne tonnes",
    "g": "gm gms gr grs gram grams", "g/cm³": "g/cc gm/cc gms/cc gm/cm3 gr/cc gr/cm3 grs/cm3 gram/cm3 g/ml",
    "lb": "lbs pound pounds", "short ton": "shorttons", "Mg/m³": "t/m3 kg/l kg/dm3",
    "pcf": "lb/ft3 lbs/ft3 lbf/ft3 lb/cuft lbs/cuft lb/cf", "lb/yd³": "lb/cy", "kPa": "kn/m2", "Pa": "n/m2",
    "psf": "lb/ft2 lbf/ft2", "ksf": "kip/ft2", "kip": "kips", "kN·m": "kn-m", "km/h": "kph kmh",
    "kip·ft": "kip-ft k-ft kft kips-ft kipsft ft-kip ft-kips ft-k",
    "min": "minute minutes", "h": "hr hour hours",
    "years": "year yr yrs y", "months": "month mo", "days": "day d", "m²/year": "m2/yr m2/y m2/a", "m²/MN": "1/mpa",
    "m²/kN": "1/kpa",
}  # fmt: skip

_LENGTHS = ("m", "cm", "mm", "km", "ft", "US survey ft", "in", "yd", "mi")
_VOLUMES = ("m³", "cm³", "L", "yd³", "ft³", "in³", "US gal")
_MASSES = ("kg", "g", "t", "lb", "short ton", "N")
_TIMES = ("s", "min", "h")


@dataclass(frozen=True)
class Kind:
    """A kind of quantity: its unit in each system, the decimals shown, and the other units that may be typed."""

    si: str
    us: str
    decimals: int
    others: tuple[str, ...] = ()


KINDS = {
    "number": Kind("", "", 3),
    "count": Kind("", "", 0),
    "ratio": Kind("%", "%", 1, ("fraction",)),
    "angle": Kind("°", "°", 1),
    "length": Kind("m", "ft", 2, _LENGTHS),
    "station": Kind("m", "ft", 2, _LENGTHS),
    "thickness": Kind("mm", "in", 1, _LENGTHS),
    "distance": Kind("km", "mi", 2, _LENGTHS),
    "area": Kind("m²", "ft²", 1, ("yd²", "ha", "acre")),
    "volume": Kind("m³", "yd³", 0, _VOLUMES),
    "sample_volume": Kind("cm³", "ft³", 1, _VOLUMES),
    "water": Kind("m³", "US gal", 1, _VOLUMES),
    "fuel": Kind("L", "US gal", 0, _VOLUMES),
    "mass": Kind("t", "short ton", 1, _MASSES),
    "payload": Kind("kg", "short ton", 0, _MASSES),
    "sample_mass": Kind("g", "lb", 1, _MASSES),
    "tin_mass": Kind("g", "g", 2, _MASSES),
    "rammer_mass": Kind("kg", "lb", 2, _MASSES),
    "density": Kind("kg/m³", "pcf", 0, ("Mg/m³", "g/cm³", "kN/m³", "lb/yd³")),
    "unit_weight": Kind("kN/m³", "pcf", 2, ("kg/m³", "Mg/m³", "g/cm³")),
    "pressure": Kind("kPa", "psf", 2, ("Pa", "MPa", "ksf", "psi", "tsf")),
    "force": Kind("kN", "kip", 1, ("MN", "lbf")),
    "moment": Kind("kN·m", "kip·ft", 1),
    "line_load": Kind("kN/m", "kip/ft", 1),
    "speed": Kind("km/h", "mph", 1),
    "minutes": Kind("min", "min", 1, _TIMES),
    "hours": Kind("h", "h", 1, _TIMES),
    "years": Kind("years", "years", 2, ("months", "days")),
    "modulus": Kind("MPa", "ksf", 1, ("kPa", "Pa", "psf", "psi", "tsf")),
    "compressibility": Kind("m²/MN", "ft²/kip", 4, ("m²/kN",)),
    "diffusivity": Kind("m²/year", "ft²/day", 3, ("m²/s", "cm²/s", "m²/day", "ft²/year")),
    "energy": Kind("kJ/m³", "ft·lbf/ft³", 0),
    "output": Kind("m³/h", "yd³/h", 0),
    "fuel_rate": Kind("L/h", "US gal/h", 1),
    "emission": Kind("kg/L", "lb/US gal", 2),
    "water_per_volume": Kind("L/m³", "US gal/yd³", 1),
    "water_per_area": Kind("L/m²", "US gal/yd²", 1),
    "haul": Kind("m³·km", "yd³·station", 0),
    "money": Kind("¤", "¤", 0),
    "price": Kind("¤/m³", "¤/yd³", 2),
    "water_price": Kind("¤/m³", "¤/1000 US gal", 2),
    "hourly": Kind("¤/h", "¤/h", 2),
}
_DECIMALS = {"pcf": 1, "kN/m³": 2, "psf": 0, "US gal": 0, "short ton": 1, "ft³": 4, "lb": 2, "mm": 0}


@cache
def factor(unit: str) -> float:
    """SI base units in one of `unit`.

    >>> factor("ft")
    0.3048
    """
    return float(f"{_FACTORS[unit]:.15g}")


def units_of(kind: str) -> tuple[str, ...]:
    """Every unit in which a quantity of this kind may be given."""
    return tuple(dict.fromkeys((KINDS[kind].si, KINDS[kind].us, *KINDS[kind].others)))


def _plain(text: str) -> str:
    return re.sub(r"[\s.^·*_]", "", text.lower().replace("³", "3").replace("²", "2").replace(" per ", "/"))


@cache
def _spellings(kind: str) -> dict[str, str]:
    return {name: u for u in units_of(kind) if u for name in (_plain(u), *_SPELLINGS.get(u, "").split())}


def find_unit(text: str, kind: str) -> str | None:
    """The unit of this kind that `text` spells, if any.

    >>> find_unit("LB/FT^3", "density")
    'pcf'
    """
    return _spellings(kind).get(_plain(text))


def significant(value: float, digits: int = 6, separator: str = ",") -> str:
    """`value` to so many significant digits, without an exponent or trailing zeros."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "−∞" if value < 0 else "–"
    decimals = 0 if value == 0 else min(12, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    text = f"{value:z{separator}.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@dataclass(frozen=True)
class Units:
    """How quantities are shown: "SI" or "US", densities or unit weights, and the currency symbol."""

    system: str = "SI"
    unit_weights: bool = False
    currency: str = "$"

    def unit(self, kind: str) -> str:
        found = KINDS["unit_weight" if kind == "density" and self.unit_weights else kind]
        return found.us if self.system == "US" else found.si

    def label(self, kind: str) -> str:
        return self.unit(kind).replace("¤", self.currency)

    def label_for(self, name: str, kind: str) -> str:
        """A quantity's name, saying "unit weight" where that is what is shown."""
        if kind == "density" and self.unit_weights:
            return name.replace("density", "unit weight").replace("Density", "Unit weight")
        return name

    def heading(self, name: str, kind: str) -> str:
        """A field or column name with its unit."""
        name = self.label_for(name, kind)
        return f"{name} ({self.label(kind)})" if kind in KINDS and self.label(kind) else name

    def shown(self, value: Numeric, kind: str) -> Numeric:
        return value / factor(self.unit(kind))

    def stored(self, value: Numeric, kind: str) -> Numeric:
        return value * factor(self.unit(kind))

    def decimals(self, kind: str) -> int:
        return _DECIMALS.get(self.unit(kind), KINDS[kind].decimals)

    def number(self, value: float, kind: str) -> str:
        """The rounded number alone. Small values keep three significant digits."""
        shown, decimals = self.shown(value, kind), self.decimals(kind)
        if kind == "station":
            return self._station(shown)
        if kind not in ("count", "ratio", "length", "price", "hourly") and 1e-4 < abs(shown) < 10 ** (2 - decimals):
            return significant(shown, 3) if decimals < 2 or abs(shown) < 0.1 else f"{shown:z,.{decimals}f}"
        return f"{shown:z,.{decimals}f}"

    def _station(self, shown: float) -> str:
        size, width = (100, 2) if self.system == "US" else (1000, 3)
        whole, rest = divmod(round(abs(shown), 2), size)
        return f"{'-' if shown < 0 else ''}{whole:.0f}+{rest:0{width + 3}.2f}".removesuffix(".00")

    def format(self, value: float, kind: str, digits: int | None = None) -> str:
        """The number with its unit, rounded for its kind or to `digits` significant digits."""
        text = self.number(value, kind) if digits is None else significant(self.shown(value, kind), digits)
        unit = self.unit(kind)
        if unit.startswith("¤"):
            return f"{self.currency}{' ' if self.currency[-1:].isalpha() else ''}{text}{unit[1:]}"
        return f"{text}{'' if unit == '°' else ' '}{unit}".strip()

    def editable(self, value: float, kind: str) -> str:
        """The number as it stands in an input field. Coordinates keep their millimetres."""
        shown = self.shown(value, kind)
        return significant(round(shown, 4), 13, "") if kind in ("length", "station") else significant(shown, 6, "")

    def text(self, message: object) -> str:
        """A warning or error with its quantities in these units."""
        if isinstance(message, Message):
            return message.template.format(*map(self.text, message.parts))
        if isinstance(message, Amount):
            return self.format(message.value, message.kind, message.digits)
        return str(message)


@dataclass(frozen=True)
class Amount:
    """A quantity inside a message."""

    value: float
    kind: str
    digits: int | None = 5


class Message(str):
    """Text in SI that remembers its quantities, so that `Units.text` can give it in the reader's units."""

    template: str
    parts: tuple[object, ...]


def say(template: str, *parts: object) -> str:
    """Build a message. Users' text goes in `parts`, never in the template."""
    message = Message(template.format(*map(Units().text, parts)))
    message.template, message.parts = template, parts
    return message


def about(value: float, kind: str) -> Amount:
    """A computed quantity inside a message, rounded as results are."""
    return Amount(float(value), kind, None)
