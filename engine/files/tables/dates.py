"""Dates in their common spellings."""

import datetime
import re
from collections.abc import Iterable
from typing import Any

from ...errors import InputError
from .cells import cell_text

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[T\s,]+\d{1,2}:\d\d.*$", re.I)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*", re.I)


def _date(year: int, month: int, day: int) -> str | None:
    try:
        return datetime.date(year + (2000 if year < 70 else 1900 if year < 100 else 0), month, day).isoformat()
    except (ValueError, OverflowError):
        return None


def readings(cell: Any) -> tuple[str | None, str | None]:
    """The ISO date with the day taken first, and with the month taken first."""
    if isinstance(cell, datetime.date):
        return (_date(cell.year, cell.month, cell.day),) * 2
    text = _WEEKDAY.sub("", _TIME.sub("", cell_text(cell)[:60])).removeprefix("'")
    numbers = [int(part) for part in re.findall(r"\d+", text)]
    months = [_MONTHS.index(word[:3]) + 1 for word in re.findall("[a-z]+", text.lower()) if word[:3] in _MONTHS]
    found = None
    if re.fullmatch(r"\d{8}", text):
        found = _date(int(text[:4]), int(text[4:6]), int(text[6:]))
    elif re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):  # a spreadsheet's count of days
        found = (datetime.date(1899, 12, 30) + datetime.timedelta(numbers[0])).isoformat()
    elif len(months) == 1 and len(numbers) == 2:
        year, day = numbers if numbers[0] > 31 else numbers[::-1]
        found = _date(year, months[0], day)
    elif len(numbers) == 3 and not months:
        a, b, c = numbers
        if a <= 31:
            day_first = _date(c, b, a)
            return day_first, day_first if "." in text and day_first else _date(c, a, b)
        found = _date(a, b, c)
    return found, found


def read_dates(cells: Iterable[Any], day_first: bool | None = None) -> tuple[dict[Any, str | None], str]:
    """The ISO date of each distinct cell (None if it has none), and a note if the column settled the order."""
    both = {cell: readings(cell) for cell in dict.fromkeys(cells)}
    open_ = [cell for cell, (one, other) in both.items() if one and other and one != other]
    note = ""
    if open_ and day_first is None:
        evidence = {bool(one): cell for cell, (one, other) in both.items() if bool(one) != bool(other)}
        if len(evidence) != 1:
            raise InputError(
                f"The date “{cell_text(open_[0])}” could be {both[open_[0]][0]} or {both[open_[0]][1]}. "
                "Say whether the day or the month comes first.",
                "day_first",
            )
        ((day_first, proof),) = evidence.items()
        note = f"Dates are read with the {'day' if day_first else 'month'} first, as “{cell_text(proof)}” shows."
    return {cell: (one or other) if day_first else (other or one) for cell, (one, other) in both.items()}, note
