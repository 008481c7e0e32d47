"""Accepting checks that were not made, each with the designer's reason."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field, replace

from ..foundation.accepting import state_of
from ..foundation.building import Building
from ..foundation.checks import KINDS, Gap
from ..units import say
from .edits import set_value
from .evaluate.settlement_building import gap_of
from .model import Project
from .model.declarations import MAX_TEXT
from .model.settlement import Acceptance

_PATH = "settlement.acceptances"


@dataclass
class Unmade:
    """The checks that one gap leaves unmade, where it has one `reason`. That is blank while the gap is open.

    `footings` has the gap as it stands at each footing, by name, with its own place. `example` gives the figures
    at the first footing that has any.
    """

    building: Building
    gap: Gap
    reason: str
    footings: dict[str, Gap] = field(default_factory=dict)
    titles: list[str] = field(default_factory=list)
    example: str = ""


def unmade_checks(building: Building) -> list[Unmade]:
    """The open ones first. The checks of an impossible footing are left out, since its error says it all."""
    found: dict[tuple[Gap, str, str], Unmade] = {}
    for index, footing in enumerate(building.footings):
        for check in building.checks[index] if index not in building.errors else ():
            if check.gap:
                anywhere = replace(check.gap, place="")
                key = anywhere, anywhere.message, check.reason
                unmade = found.setdefault(key, Unmade(building, anywhere, check.reason))
                unmade.footings[footing.name] = check.gap
                if check.detail and not unmade.example:
                    unmade.example = say("At “{}”: {}", footing.name, check.detail)
                if KINDS[check.kind] not in unmade.titles:
                    unmade.titles.append(KINDS[check.kind])
    return sorted(found.values(), key=lambda unmade: bool(unmade.reason))


def accept(project: Project, unmade: Unmade, reason: str, only: Collection[str] = ()) -> Project:
    """Accept unmade checks at all their footings, or `only` at some. A blank reason withdraws the acceptance."""
    gaps = {name: gap for name, gap in unmade.footings.items() if not only or name in only}
    rows = [row for row in project.settlement.acceptances if gaps.get(row.footing) != gap_of(row)]
    if reason := reason.strip()[:MAX_TEXT]:
        footings = {footing.name: footing for footing in unmade.building.footings}
        rows += [
            Acceptance(
                footing=name,
                cause=gap.cause,
                subject=gap.subject,
                depth=gap.depth,
                place=gap.place,
                reason=reason,
                **asdict(state_of(footings[name], gap, unmade.building.basis)),
            )
            for name, gap in gaps.items()
        ]
    return set_value(project, _PATH, tuple(rows))


def lapsed_acceptances(project: Project, building: Building) -> list[Acceptance]:
    """Those whose gap is no longer there as it was accepted: it has been filled, or something has changed or moved."""
    in_force = {pair for unmade in unmade_checks(building) if unmade.reason for pair in unmade.footings.items()}
    waiting = {name for name, _ in building.mistakes}
    rows = project.settlement.acceptances
    return [row for row in rows if row.footing not in waiting and (row.footing, gap_of(row)) not in in_force]


def without(project: Project, lapsed: Sequence[Acceptance]) -> Project:
    gone = set(lapsed)
    return set_value(project, _PATH, tuple(row for row in project.settlement.acceptances if row not in gone))
