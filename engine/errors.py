"""The one exception for impossible input, and the checks that raise it."""

import math

from .units import Amount, say


class InputError(ValueError):
    """Input that cannot be used. `message` says what to change; `field` is the argument or project path at fault."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class PlaceError(InputError):
    """Input that is at fault at one `place` on the map: east and north, in metres."""

    def __init__(self, message: str, field: str, place: tuple[float, float]) -> None:
        super().__init__(message, field)
        self.place = place


def require(
    value: float, field: str, kind: str = "number", *, low: float | None = None, high: float = math.inf, label: str = ""
) -> None:
    """Refuse a value outside `low` to `high`. Without `low`, it must be above zero."""
    label = label or field.replace("_", " ").capitalize()
    if not math.isfinite(value):
        raise InputError(f"{label} is not a finite number. Enter one.", field)
    if (value > 0 if low is None else value >= low) and value <= high:
        return
    if low is None:
        bounds = "above zero" if high == math.inf else say("above zero, up to {}", Amount(high, kind))
    elif high == math.inf:
        bounds = say("of {} or more", Amount(low, kind))
    else:
        bounds = say("from {} to {}", Amount(low, kind), Amount(high, kind))
    raise InputError(say("{} is {}. Enter a value {}.", label, Amount(value, kind), bounds), field)
