"""Numbers as people write them. Input fields, table editors and file readers all parse through here."""

import math
import re
import unicodedata
from dataclasses import dataclass

from .errors import InputError
from .units import Units, factor, find_unit, significant, units_of

_NUMBER = re.compile(r"([+-]?)\s*((?:\d+(?:[ '’]\d{3}(?!\d))*[\d.,]*|[.,]\d+))([eE][+-]?\d{1,3})?\s*(.*)", re.S)
_STATION = re.compile(r"(?:sta\.?|ch\.?|km|k)?\s*(-?\d+)\s*\+\s*(\d{2,3}(?:[.,]\d*)?)(?!\d)\s*(.*)", re.I | re.S)
_GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(?:(?:,\d{3})+|(?:,\d\d)+,\d{3})(?:\.\d*)?|\d*\.?\d*"),
    ",": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?|\d*,?\d*"),
}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u202a\u202c"))
_DASHES = dict.fromkeys(map(ord, "−–‐‑"), "-")
_FRACTION = re.compile(r"(\d{1,4})\s*/\s*(\d{1,4}(?:\.\d+)?)\s*(.*)", re.S)


@dataclass(frozen=True)
class Written:
    """A number read with a decimal point and with a decimal comma (None where that cannot be), and what followed it."""

    point: float | None
    comma: float | None
    suffix: str = ""


def clean(text: str) -> str:
    """Text without invisible characters or padding."""
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def read_written(text: str, kind: str = "number") -> Written | None:
    """Both readings of a number, or None if it is none.

    >>> read_written("1,850 kg")
    Written(point=1850.0, comma=1.85, suffix='kg')
    >>> read_written("12+50", "station").point
    1250.0
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_INVISIBLE).translate(_DASHES))
    text = text.strip().removeprefix("'")
    if len(text) > 80:
        return None
    if kind == "station" and (station := _STATION.fullmatch(text)):
        value = float(station[1] + station[2].replace(",", "."))
        return Written(value, value, station[3]) if math.isfinite(value) else None
    if kind == "sample_volume" and (fraction := _FRACTION.fullmatch(text)) and float(fraction[2]):
        value = int(fraction[1]) / float(fraction[2])
        return Written(value, value, fraction[3])
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    sign, digits, exponent, suffix = match.groups("")
    digits = re.sub(r"[ '’]", "", digits)

    def reading(mark: str, other: str) -> float | None:
        if not _GROUPED[mark].fullmatch(digits):
            return None
        value = float(sign + digits.replace(other, "").replace(mark, ".") + exponent)
        return value if math.isfinite(value) else None

    point, comma = reading(".", ","), reading(",", ".")
    return None if point is None and comma is None else Written(point, comma, suffix)


def parse_quantity(
    text: str, kind: str, units: Units | None, low: float = -math.inf, high: float = math.inf
) -> tuple[float, str]:
    """A typed quantity in SI, and a note where the reading was not the only possible one.

    The text may carry its own unit, and must if `units` is None. "1,850" is 1850 unless only 1.85 lies in range.

    >>> parse_quantity("1.70 g/cm3", "density", Units())[0]
    1700.0
    """
    if units and units.unit(kind).startswith("¤"):
        text = text.strip().removeprefix(units.currency).removesuffix(units.currency)
    written = read_written(text, kind)
    if written is None:
        raise InputError(f"“{text}” is not a number. Enter one such as 12.5.")
    unit = find_unit(written.suffix, kind) if written.suffix else units.unit(kind) if units else None
    if unit is None:
        known = ", ".join(u for u in units_of(kind) if u and "¤" not in u)
        remedy = f"Use one of {known}." if known else "Enter the number alone."
        cause = f"“{written.suffix}” is not a unit for this value." if written.suffix else f"“{text}” has no unit."
        raise InputError(f"{cause} {remedy}")
    readings = [value for value in (written.point, written.comma) if value is not None]
    if "," not in text:
        readings = readings[:1]
    chosen = next((value for value in readings if low <= value * factor(unit) <= high), readings[0])
    note = f"“{text.strip()}” is read as {significant(chosen, 12, '')}." if len(set(readings)) > 1 else ""
    stored = float(f"{chosen * factor(unit):.15g}")
    if not math.isfinite(stored):
        raise InputError(f"“{text}” is too large. Enter a smaller number.")
    return stored, note
