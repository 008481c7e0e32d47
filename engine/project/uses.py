"""What rests on a row, to be said before it is deleted."""

from collections import Counter

from ..files.tables.remarks import some
from .following import followers
from .model import Project

USED = ("materials", "specifications", "zones", "sources", "waste_sites", "quantities.surfaces.elements")
_OWNERS = {"materials": "sources", "specifications": "zones"}


def uses_in(project: Project, collection: str) -> dict[str, str]:
    """For each row of a list that something uses, a sentence on what does."""
    if collection == "quantities.surfaces.elements":
        message = "“{}” follows “{}”, and will have no volume until you type one or delete it."
        return {row.element: message.format(row.name, row.element) for _, row in followers(project, "surfaces")}
    if collection not in USED or not (rows := getattr(project, collection)):
        return {}
    key, first, owners = collection.removesuffix("s"), rows[0].name, _OWNERS.get(collection, "")
    counts = {"range": Counter(row.name or first for row in project.uncertainty.ranges if row.refers == collection)}
    if collection in ("materials", "zones"):
        default = getattr(project.fieldwork, key) or first
        counts["field test"] = Counter(getattr(test, key) or default for test in project.fieldwork.tests)
        fill = project.settlement.fill
        counts["allowance for settlement"] = Counter([fill.zone or first] * (fill.added and key == "zone"))
        counts["bar"] = Counter(getattr(bar, key) for bar in project.bars)
    sentences = {}
    for name in (row.name for row in rows):
        users = [f"{count[name]:,} {noun}{'s' * (count[name] > 1)}" for noun, count in counts.items() if count[name]]
        named = (row for row in getattr(project, owners, ()) if (getattr(row, key) or first) == name)
        if users := users + [f"{owners[:-1]} “{row.name}”" for row in named]:
            sentences[name] = (
                f"“{name}” is used by {some(users, 4)}. They will have no result until you choose another."
            )
        if len(rows) > 1 and collection in ("sources", "zones") and (getattr(project.chosen, key) or first) == name:
            shown = f"The Borrow and Water pages show “{name}”, and will turn to the first {key} that is left."
            sentences[name] = f"{sentences.get(name, '')} {shown}".strip()
    return sentences
