"""What one cell holds, before its column's meaning is known."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ...notation import Written, clean, read_written
from ...units import KINDS, find_unit

BLANKS = {"", "-", "--", "–", "—", "n/a", "na", "null", "none"}
DITTOS = {'"', "''", "〃", "”", "„", "ditto", "idem", "do.", "-do-"}
STARS = "*†‡"
# What may stand round a limit: "≥ 95", "min. 95", "95 % min".
_AT_LEAST = re.compile(r"(?i)^\s*(?:>=|[≥>]|min\w*\.?)\s*|\s*(?:min\w*\.?|\+|or (?:more|greater|better))\s*$")


def cell_text(cell: Any) -> str:
    return clean(cell) if isinstance(cell, str) else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def filled(row: Sequence[Any]) -> bool:
    return any(cell != "" and cell_text(cell) for cell in row)


def is_error(text: str) -> bool:
    """A spreadsheet's error value, in any language, such as #N/A, #REF! or #WERT!."""
    return bool(re.fullmatch(r"#(?:[^\W\d][\w/¡¿]*[!?]|N/?[ADV]|ERROR|formula .*|Err:\d+|[¡¿]\S+|#+)|Err:\d+", text))


def limits_in(text: str) -> list[str]:
    """The percentages in some words that could be a required compaction."""
    found = re.findall(r"(?<![\d.,+±-])(\d{2,3}(?:[.,]\d+)?)\s*(?:%|percent|per cent)", text[:400])
    return list(dict.fromkeys(number for number in found if 80 <= float(number.replace(",", ".")) <= 105))


def written(text: str, kind: str = "number", limit: bool = False) -> Written | None:
    """A number, less any star that marks it. A `limit` may also say that it is the least allowed."""
    text = text.strip().strip(STARS).removesuffix("(*)")
    return read_written(
        _AT_LEAST.sub("", text) if limit else text.removeprefix("#") if kind == "number" else text, kind
    )


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    """Whether the text is a number or a station, with nothing after it but a unit."""
    found = None if text[:1] == "#" else written(text, "station", True) or written(text, "sample_volume")
    if found and found.suffix.startswith("/"):
        found = written(text, "sample_volume")
    return bool(found and (not found.suffix or any(find_unit(found.suffix, kind) for kind in KINDS)))
