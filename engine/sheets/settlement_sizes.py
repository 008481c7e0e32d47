"""The sheet of proposed sizes."""

from typing import Any

from ..foundation.building import Building
from ..foundation.checks import Status, governing
from ..project import Results
from ..units import about, say
from .base import Listing, Sheet
from .settlement_checks import is_settled_in_part

_COLUMNS = (
    ("Footing", "text"),
    ("Now", "text"),
    ("Proposed", "text"),
    ("Verdict", "text"),
    ("Governed by", "text"),
    ("Utilisation", "ratio"),
    ("Settlement", "thickness"),
)
_LEFT_ALONE = "Only rectangles and circles with their own loads are sized, and no raft, basement or pit."


def _size(footprint: Any) -> str:
    if footprint.shape == "circle":
        return say("⌀ {}", about(footprint.diameter, "length"))
    return say("{} × {}", about(footprint.width, "length"), about(footprint.length, "length"))


def _about_acceptances(building: Building) -> list[str]:
    if not any(building.with_status(index, Status.ACCEPTED) for index in building.checks):
        return []
    return [
        "No footing is made smaller than it was when one of its own checks was accepted.",
        "One that is accepted beside a dig or a deeper footing keeps its size.",
    ]


def sizes_sheet(results: Results) -> Sheet:
    footprints, sizes = results.sizes()
    building, lines = sizes.building, []
    if not footprints:
        statements = ["No size is proposed.", _LEFT_ALONE, *_about_acceptances(building)]
        return Sheet("Proposed sizes", statements=statements, warnings=sizes.problems)
    for index, row in enumerate(results.loading().rows):
        if row.path in footprints:
            worst = governing(check for check in building.checks[index] if check.use is not None and not check.gap)
            sizes_now_and_then = _size(row.model), _size(footprints[row.path])
            in_part = is_settled_in_part(building.checks[index])
            settled = "Not checked" if in_part else building.services[index].settlement
            lines.append((row.model.name, *sizes_now_and_then, building.verdict(index), worst.name, worst.use, settled))
    kept = "A pad keeps its proportions, and a wall its length. Each keeps its net load, so a gross load changes "
    kept += "with the footing's own weight. A footing given by a pressure is then given by its load."
    statements = [kept, *_about_acceptances(building)]
    if len(lines) < len(building.footings):
        statements += ["A footing with no proposal keeps its size.", _LEFT_ALONE]
    return Sheet(
        "Proposed sizes",
        statements=statements,
        tables=[Listing("Proposed sizes", _COLUMNS, lines.copy)],
        warnings=sizes.problems,
    )
