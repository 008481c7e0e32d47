"""Accepting checks that were not made, each with the designer's reason."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..foundation.building import Building
from ..foundation.checks import KINDS, Gap
from .edits import set_value
from .evaluate.settlement_building import gap_of
from .model import Project
from .model.declarations import MAX_TEXT
from .model.settlement import Acceptance

_PATH = "settlement.acceptances"


@dataclass
class Unmade:
    """The checks that one gap leaves unmade, at the footings where it has one `reason`. That is blank if it is open."""

    gap: Gap
    reason: str
    footings: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)


def unmade_checks(building: Building) -> list[Unmade]:
    """The open ones first. The checks of an impossible footing are left out, since its error says it all."""
    found: dict[tuple[Gap, str, str], Unmade] = {}
    for index, footing in enumerate(building.footings):
        for check in building.checks[index] if index not in building.errors else ():
            if check.gap:
                unmade = found.setdefault((check.gap, check.gap.message, check.reason), Unmade(check.gap, check.reason))
                if footing.name not in unmade.footings[-1:]:
                    unmade.footings.append(footing.name)
                if KINDS[check.kind] not in unmade.titles:
                    unmade.titles.append(KINDS[check.kind])
    return sorted(found.values(), key=lambda unmade: bool(unmade.reason))


def accept(project: Project, gap: Gap, footings: Sequence[str], reason: str) -> Project:
    """Accept a gap at these footings, and at no other. A blank reason withdraws the acceptance."""
    named = set(footings)
    rows = [row for row in project.settlement.acceptances if row.footing not in named or gap_of(row) != gap]
    if reason := reason.strip()[:MAX_TEXT]:
        rows += [
            Acceptance(footing=name, cause=gap.cause, subject=gap.subject, depth=gap.depth, reason=reason)
            for name in footings
        ]
    return set_value(project, _PATH, tuple(rows))


def lapsed_acceptances(project: Project, building: Building) -> list[Acceptance]:
    """Those whose gap is no longer there as it was accepted: it has been filled, or the layer or dig has changed."""
    in_force = {(name, unmade.gap) for unmade in unmade_checks(building) for name in unmade.footings}
    waiting = {building.footings[index].name for index in building.errors} | {name for name, _ in building.unread}
    rows = project.settlement.acceptances
    return [row for row in rows if row.footing not in waiting and (row.footing, gap_of(row)) not in in_force]


def without(project: Project, lapsed: Sequence[Acceptance]) -> Project:
    gone = set(lapsed)
    return set_value(project, _PATH, tuple(row for row in project.settlement.acceptances if row not in gone))
