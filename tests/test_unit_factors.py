import pint
import pytest

from engine.units import KINDS, factor, units_of

IN_PINT = {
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
    "days": "day", "months": "month", "years": "year", "m²/MN": "m**2 / MN", "m²/kN": "m**2 / kN",
    "ft²/kip": "ft**2 / kip", "m²/year": "m**2 / year", "m²/s": "m**2 / s", "cm²/s": "cm**2 / s",
    "m²/day": "m**2 / day",
    "ft²/day": "ft**2 / day", "ft²/year": "ft**2 / year",
    "m³·km": "m**3 * km", "yd³·station": "yard**3 * 100 * ft",
    "¤": "1", "¤/m³": "1 / m**3", "¤/yd³": "1 / yard**3", "¤/1000 US gal": "1 / (1000 * gallon)", "¤/h": "1 / hour",
}  # fmt: skip


def test_every_factor_is_that_of_pint():
    registry = pint.UnitRegistry()
    for unit in {*IN_PINT, *(unit for kind in KINDS for unit in units_of(kind))}:
        assert factor(unit) == pytest.approx(
            registry.Quantity(IN_PINT[unit]).to_base_units().magnitude, rel=1e-14, abs=0
        )
