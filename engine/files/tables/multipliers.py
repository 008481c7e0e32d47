"""A power of ten that a heading puts on its unit, as in "Load (×10³ kN)". None is applied, so none may pass unseen."""

import re

from ...errors import InputError
from .schema import Column
from .wording import Heading

MULTIPLIER = (
    r"(?<![a-z\d])(?<!\d )[x×*÷]\s*(1[,'’ ]?0|0[.,]0*1\b)"
    r"|\b10\s*(\^|\*\*|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])|\b1e[-+]?\d"
    r"|(?<![\d.,])['’]?000s?\b|\b(tens|tenths|hundreds|thousands?|millions?)\b"
)
_POWER_OF_TEN = r"(?<![\d.,])1[,'’ ]?0[0,'’ ]*s?"
_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]")
# The heading of one of these may quote the formula that gave it, with its "× 100" or "× 1000".
_WORKED_OUT = ("ratio", "density")


def doubt_of_a_multiplier(heading: Heading, column: Column) -> str:
    """A warning if the heading may have one. One that shares its brackets with the unit is certain, and is refused."""
    name, unit = heading.text.partition("=")[0][:300], re.escape(heading.unit_for(column))
    if column.kind == "ratio":
        return ""
    scaled = rf"{MULTIPLIER}|{_POWER_OF_TEN}\s*{unit}(?!\w)" if unit else MULTIPLIER
    for part in _BRACKETS.findall(name) if unit else ():
        if re.search(rf"{unit}\W*$", part) and re.search(scaled, part, re.IGNORECASE):
            message = f"“{heading.text}” multiplies its unit. Choose the unit of its values, or multiply them out."
            raise InputError(message, "units")
    if column.kind in _WORKED_OUT or not re.search(scaled, name, re.IGNORECASE):
        return ""
    return f"“{heading.text}” may have a multiplier, and none is applied. Check its values."
