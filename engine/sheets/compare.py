"""Two projects side by side: the results that change, and the inputs that differ."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ..errors import InputError
from ..project import Results
from ..project.differences import differences
from ..project.evaluate.inputs import BlankError, untraced
from ..project.model.quantities import METHODS
from ..units import Units
from . import borrow, compaction, field, footing, plan, quantities, settlement, water
from .base import Headline, Listing, Sheet
from .plan_bill import bill_sheet

MOST_DIFFERENCES = 2000
# Each topic's sheet, and the words that begin the headlines which stand for it. None is all of them.
_TOPICS: Sequence[tuple[str, Callable[[Results], Sheet], tuple[str, ...] | None]] = (
    *((METHODS[method], build, None) for method, build in quantities.BY_METHOD.items()),
    ("Compaction", compaction.compaction_sheet, ("Max", "Optimum")),
    ("Borrow", borrow.borrow_sheet, None),
    ("Water", water.water_sheet, ("Water to order", "Water to add", "Water to remove")),
    ("Haul plan", plan.plan_sheet, None),
    ("Haul plan", bill_sheet, ("Bid",)),
    ("Field tests", field.log_sheet, ("Tests", "Passed", "Open failures")),
    ("Footing stress", footing.checks_summary, ("Stress",)),
    ("Settlement", settlement.settlement_sheet, None),
)
Figures = dict[tuple[str, str], Headline]


def _figures(results: Results) -> tuple[Figures, list[str]]:
    """The headlines by topic and label, and why a topic that has been filled in has none."""
    found, problems = Figures(), []
    for topic, build, wanted in _TOPICS:
        try:
            with untraced():
                headlines = build(results).headlines
        except InputError as error:
            problems += [error.message] * (not isinstance(error, BlankError))
        else:
            found |= {(topic, h.label): h for h in headlines if wanted is None or h.label.startswith(wanted)}
    return found, list(dict.fromkeys(problems))


def _change(one: Headline | None, other: Headline | None, units: Units) -> str:
    if not one or not other or one.value is None or other.value is None:
        return ""
    if isinstance(one.value, str) or isinstance(other.value, str):
        return "None" if one.value == other.value else "Changed"
    if one.text(units) == other.text(units):
        return "None"
    change = other.value - one.value
    share = (
        f" ({round(100 * change / abs(one.value), 9):+.1f} %)".replace("-", "−")
        if one.value and one.kind != "ratio"
        else ""
    )
    return ("+" if change > 0 else "−") + units.format(abs(change), other.kind) + share


def comparison_sheet(first: Results, second: Results, labels: Sequence[str], units: Units) -> Sheet:
    """Both are worked on the material, source, zone and check point that each has on show."""
    (before, problems), (after, more) = _figures(first), _figures(second)
    inputs = list(islice(differences(first.project, second.project, units), MOST_DIFFERENCES + 1))
    shown = {
        "Borrow and water": lambda p: (p.chosen.source or p.sources[0].name, p.chosen.zone or p.zones[0].name),
        "Compaction": lambda p: p.chosen.material or p.materials[0].name,
        "Footing stress": lambda p: p.chosen.point or next((point.name for point in p.stress.points), ""),
    }

    def rows() -> Iterator[Sequence[str]]:
        for key in sorted(before | after, key=lambda key: [topic[0] for topic in _TOPICS].index(key[0])):
            pair = before.get(key), after.get(key)
            yield *key, *(figure.text(units) if figure else "No result" for figure in pair), _change(*pair, units)

    warnings = [
        f"{label}: {units.text(text)}" for label, own in zip(labels, (problems, more), strict=True) for text in own
    ]
    warnings += [
        f"{topic}: the two have different rows on show, so those results are not like with like."
        for topic, chosen in shown.items()
        if chosen(first.project) != chosen(second.project)
        and any(topic.startswith(key[0]) for key in before.keys() & after)
    ]
    warnings += ["The two have different currency symbols."] * (first.project.currency != second.project.currency)
    warnings += [f"Only the first {MOST_DIFFERENCES:,} differences are listed."] * (len(inputs) > MOST_DIFFERENCES)
    results, sides = list(rows()), (("First", "text"), ("Second", "text"))
    moved = [row for row in results if row[-1] != "None" and row[2] != row[3]]
    columns = (("Topic", "text"), ("Result", "text"), *sides, ("Change", "text"))
    listed = [(d.where, d.before, d.after) for d in inputs[:MOST_DIFFERENCES]]
    return Sheet(
        "Comparison",
        headlines=[
            Headline("Inputs that differ", min(len(inputs), MOST_DIFFERENCES), "count"),
            Headline("Results that change", len(moved), "count", f"Of {len(results)}"),
        ],
        statements=[f"First: {labels[0].rstrip('.')}. Second: {labels[1].rstrip('.')}."],
        tables=[
            Listing("Results that change", columns, moved.copy),
            Listing("Inputs that differ", (("Input", "text"), *sides), listed.copy),
            Listing("Results that stay the same", columns[:3], lambda: [r[:3] for r in results if r not in moved]),
        ],
        warnings=warnings,
    )
