"""Kinds of quantity, their display units, and messages that can be shown in either system."""

from __future__ import annotations

import math
import re
import threading
from dataclasses import dataclass
from functools import cache
from typing import Any

from .constants import Numeric

# Display label -> pint expression. Weights stand for the mass that has them, so they are divided by g.
_EXPRESSIONS = {
    "": "1", "%": "percent", "°": "degree", "fraction": "1",
    "m": "m", "cm": "cm", "mm": "mm", "km": "km", "ft": "ft", "US survey ft": "survey_foot", "in": "inch",
    "yd": "yard", "mi": "mile",
    "m²": "m**2", "ft²": "ft**2", "yd²": "yard**2", "ha": "hectare", "acre": "43560 * ft**2",
    "m³": "m**3", "cm³": "cm**3", "L": "liter", "yd³": "yard**3", "ft³": "ft**3", "in³": "inch**3", "US gal": "gallon",
    "kg": "kg", "g": "gram", "t": "tonne", "lb": "pound", "short ton": "short_ton", "N": "newton / g_0",
    "kg/m³": "kg / m**3", "Mg/m³": "Mg / m**3", "g/cm³": "gram / cm**3", "kN/m³": "kN / m**3 / g_0",
    "pcf": "pound / ft**3", "lb/yd³": "pound / yard**3",
    "Pa": "Pa", "kPa": "kPa", "MPa": "MPa", "psf": "lbf / ft**2", "ksf": "kip / ft**2", "psi": "psi",
    "tsf": "2000 * lbf / ft**2",
    "kN": "kN", "MN": "MN", "kip": "kip", "lbf": "lbf", "kN·m": "kN * m", "kip·ft": "kip * ft",
    "kN/m": "kN / m", "kip/ft": "kip / ft",
    "km/h": "km / hour", "mph": "mph", "s": "second", "min": "minute", "h": "hour",
    "kJ/m³": "kJ / m**3", "ft·lbf/ft³": "lbf / ft**2", "m³/h": "m**3 / hour", "yd³/h": "yard**3 / hour",
    "L/h": "liter / hour", "US gal/h": "gallon / hour", "kg/L": "kg / liter", "lb/US gal": "pound / gallon",
    "L/m³": "liter / m**3", "US gal/yd³": "gallon / yard**3", "L/m²": "liter / m**2", "US gal/yd²": "gallon / yard**2",
    "m³·km": "m**3 * km", "yd³·station": "yard**3 * 100 * ft",
    "¤": "1", "¤/m³": "1 / m**3", "¤/yd³": "1 / yard**3", "¤/1000 US gal": "1 / (1000 * gallon)", "¤/h": "1 / hour",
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
    "psf": "lb/ft2 lbf/ft2", "ksf": "kip/ft2", "kip": "kips", "kN·m": "kn-m", "kip·ft": "kip-ft", "km/h": "kph kmh",
    "min": "minute minutes", "h": "hr hour hours",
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
_LOADING = threading.Lock()


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def factor(unit: str) -> float:
    """SI base units in one of `unit`.

    >>> factor("ft")
    0.3048
    """
    with _LOADING:
        return float(f"{_registry().Quantity(_EXPRESSIONS[unit]).to_base_units().magnitude:.15g}")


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
