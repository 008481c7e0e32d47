"""The bill of quantities, and the bid."""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from ..earthwork import Plan
from ..earthwork.bid import BillLine, bid_lines, priced
from ..project import Results
from ..units import Units, about, say
from .base import Headline, Listing, Sheet


def _work(plan: Plan, units: Units) -> Iterator[tuple[str, BillLine]]:
    rates, routes = plan.rates, plan.routes.inputs
    measures = {
        "purchase": ("Purchase, bank", "volume", rates.dug),
        "stripping": (
            "Stripping and unusable soil, bank",
            "volume",
            rates.dug * (routes.stripping + routes.unusable_share),
        ),
        "digging": ("Digging and loading, bank", "volume", rates.bank),
        "hauling": ("Hauling, loose", "volume", rates.loose),
        "watering": ("Watering", "water", rates.water_ordered),
        "drying": ("Drying, water removed", "water", rates.water_removed),
        "compacting": ("Compacting", "volume", np.ones(len(plan.volume))),
        "tipping": ("Tipping, bank", "volume", rates.bank),
    }
    for i, volume in enumerate(plan.volume):
        for item, (label, kind, per_unit) in measures.items():
            if (cost := float(volume * rates.costs[item][i])) >= 0.5:
                quantity = float(units.shown(volume * per_unit[i], kind))
                yield item, priced("{} to {}".format(*plan.names(i)), label, quantity, units.label(kind), cost)


def bill_sheet(results: Results) -> Sheet:
    plan, units, terms = results.plan(), results.project.units, results.inputs.child("terms")
    work, by_item = list(_work(plan, units)), dict[str, int]()
    for item, line in work:
        by_item[item.capitalize()] = by_item.get(item.capitalize(), 0) + line.amount
    shares = {name.capitalize(): terms.number(name, 0) for name in ("overhead", "contingency", "markup")}
    closing = bid_lines((line for _, line in work), terms.number("mobilisation", 0), shares)
    cost, bid = closing[0].amount, closing[-1].amount
    columns = (
        ("Route", "text"),
        ("Item", "text"),
        ("Quantity", "given"),
        ("Unit", "text"),
        (f"Rate ({units.currency})", "given"),
        (f"Amount ({units.currency})", "given"),
    )
    rows = [astuple(line) for line in (*(line for _, line in work), *closing)]
    rounding = say(
        "Rounded quantities and rates put the work {} from the plan's {}.",
        about(abs(cost - round(plan.cost)), "money"),
        about(plan.cost, "money"),
    )
    return Sheet(
        "Bill of quantities",
        headlines=[
            Headline("Cost of the work", cost, "money"),
            Headline("Bid total", bid, "money", "" if bid > cost else "No mobilisation or markup yet"),
            Headline("Unit price", bid / plan.fill_volume if plan.fill_volume else None, "price", "Of compacted fill"),
        ],
        statements=[rounding] * (cost != round(plan.cost)),
        tables=[
            Listing("Bill of quantities", columns, lambda: rows),
            Listing("Cost by item", (columns[1], columns[-1]), by_item.items),
        ],
        warnings=plan.warnings,
        leads=bid > cost,
        assumptions=["Each amount is the printed quantity times the printed rate, to the nearest whole unit of money."],
    )
