"""The stress at a point by Newmark's count, with every load in it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from ..figures import footing as figures
from ..project import Results
from ..project.evaluate.footing import Count, Site, counts_at, position_of, stress_at
from ..project.evaluate.footing_loads import Applied
from ..stress import THEORIES, AreaLoad
from ..units import Units, about, say
from ..working import Step, Working
from .base import Headline, Listing, Sheet
from .footing import ASSUMPTIONS, chosen_point, verdict_on

_MOST_CHARTS = 4


def _count_working(site: Site, shown: Count, total: float) -> tuple[Step, ...]:
    w, chart = Working(), shown.chart
    w.extend(next(load.working for load in site.applied if shown.load in load.parts))
    w.given("Depth below the loaded plane", "z", chart.z, "length")
    rings, sectors = chart.covered.shape
    if rings > 1 and site.theory != "westergaard":
        w.step(
            "Radius of the first ring", f"r_1 = z * sqrt((1 - 1 / {rings}) ** (-2 / 3) - 1)", chart.radii[0], "length"
        )
    w.step("Worth of one cell", f"I = 1 / ({rings} * {sectors})", chart.cell_value)
    w.given(f"Cells under “{shown.load.name}”: the sum of the table of cells", "N", chart.count)
    w.given(
        "Net pressure, averaged over those cells" if any(shown.load.gradient) else "Net pressure",
        "q",
        shown.pressure,
        "pressure",
    )
    w.step("Stress by the grid", "sigma_z = I * N * q", shown.by_grid, "pressure")
    w.given("The same load by the closed form", "sigma_c", shown.closed_form, "pressure")
    if len(site.loads) > 1 and site.theory != "2:1":
        w.given("All other loads, by the closed form", "sigma_o", total - shown.closed_form, "pressure")
        w.step("Stress increase", "Delta_z = sigma_c + sigma_o", total, "pressure")
    return w.steps


def _count_statements(site: Site, counts: list[Count], shown: Count) -> list[str]:
    worth = f"{shown.chart.cell_value:g}"
    if len(site.loads) == 1:
        amounts = about(shown.pressure, "pressure"), about(shown.by_grid, "pressure")
        statements = [
            say(
                "For “{}”: σz = {} · N · q = {} × {} × {} = {}.",
                shown.load.name,
                worth,
                worth,
                f"{shown.chart.count:.2f}",
                *amounts,
            )
        ]
    else:
        statements = [
            say("Each footprint gives {} · N · q. The working is for “{}”, which gives most.", worth, shown.load.name)
        ]
    if (depths := len({count.load.depth for count in counts})) > _MOST_CHARTS:
        statements.append(
            f"Of {depths} founding depths, the {_MOST_CHARTS} that give most are drawn. The table has all."
        )
    if site.theory == "2:1":
        statements.append("The 2:1 rule has no chart, so the grid is Boussinesq's.")
    if any(not isinstance(load, AreaLoad) for load in site.loads):
        statements.append("The grid counts footprints only. Point, line and strip loads are in the closed form.")
    return statements


def _charts(counts: list[Count], units: Units) -> dict[str, Callable[[], figures.Figure]]:
    """A chart's scale is the depth below the loaded plane, so each founding depth needs its own."""
    by_depth: dict[float, list[Count]] = {}
    for count in counts:
        by_depth.setdefault(count.load.depth, []).append(count)
    if len(by_depth) == 1:
        return {"Newmark's chart, to scale": partial(figures.newmark, counts, units)}
    drawn = sorted(by_depth, key=lambda depth: -sum(abs(count.by_grid) for count in by_depth[depth]))[:_MOST_CHARTS]
    title = "Newmark's chart for the loads {} down"
    return {
        title.format(units.format(d, "length", 6)): partial(figures.newmark, by_depth[d], units) for d in sorted(drawn)
    }


def _sum_table(site: Site, counts: list[Count], at: tuple[float, float, float], total: float) -> Listing:
    """Every load's N, q and stress. The last column adds up to the headline."""

    def rows() -> Iterable[Sequence[Any]]:
        counted = {id(count.load): count for count in counts}
        lines: list[tuple[Any, ...]] = []
        for load in site.loads:
            count = counted.get(id(load))
            own = (
                count.closed_form
                if count and site.theory != "2:1"
                else site.stress(*at, only=Applied(load.name, (load,)))
            )
            lines.append(
                (
                    load.name,
                    load.depth,
                    *((count.chart.count, count.pressure, count.by_grid) if count else (None,) * 3),
                    own,
                )
            )
        yield from sorted(lines, key=lambda line: -abs(line[-1]))
        yield "Total", None, None, None, sum(count.by_grid for count in counts), total

    exact = "By the 2:1 rule" if site.theory == "2:1" else "Closed form"
    columns = (
        ("Load", "text"),
        ("Founded at", "length"),
        ("Cells, N", "number"),
        ("Pressure, q", "pressure"),
        ("By the grid", "pressure"),
        (exact, "pressure"),
    )
    return Listing("What each load gives", columns, rows)


def _cells_table(count: Count) -> Listing:
    chart = count.chart
    sectors = [(str(j + 1), "given") for j in range(chart.covered.shape[1])]
    return Listing(
        f"Share of each cell under “{count.load.name}”, by sector anticlockwise from east",
        [("Ring", "count"), ("Outer radius", "length"), ("Sum", "number"), *sectors],
        lambda: [(i + 1, chart.radii[i], row.sum(), *row.round(3)) for i, row in enumerate(chart.covered)],
    )


def _count_headlines(site: Site, counts: list[Count], shown: Count) -> list[Headline]:
    chart, by_grid, exact = shown.chart, sum(c.by_grid for c in counts), sum(c.closed_form for c in counts)
    difference = abs(by_grid - exact)
    note = (
        say("Differs by {}", about(difference, "pressure"))
        if difference >= 0.5
        else say("Within {} of the closed form", about(1, "pressure"))
    )
    note = say("Footprints alone. {}", note) if any(not isinstance(load, AreaLoad) for load in site.loads) else note
    return [
        Headline("By Newmark's grid", by_grid, "pressure", note),
        *[Headline("Cells covered, N", f"{chart.count:,.2f}", note=f"Under {shown.load.name}")]
        * (len(site.loads) == 1),
    ]


def point_sheet(results: Results) -> Sheet:
    """Newmark's count at the chosen point."""
    site, point, units = results.site(), chosen_point(results), results.project.units
    settings, total = results.inputs.child("stress"), stress_at(site, point)
    inputs = (site, point.model, settings.model.rings, settings.model.sectors)
    counts = results.remember("counts", inputs, lambda: counts_at(site, settings, point))
    headlines = [
        Headline(
            "Stress increase", total, "pressure", f"{THEORIES[site.theory]}{', closed form' * (site.theory != '2:1')}"
        )
    ]
    verdict = (
        [Headline("Check", text, note=say("Allowable {}", about(point.number("allowable"), "pressure")))]
        if (text := verdict_on(point, total))
        else []
    )
    title = f"Stress at {point.model.name}"
    if not counts:
        return Sheet(
            title,
            headlines + verdict,
            ["No footprint lies at or above this depth, so there is no chart to count."],
            warnings=site.warnings,
        )
    shown = max(counts, key=lambda count: abs(count.by_grid))
    listed = [shown, *(c for c in counts if c is not shown and c.load.name == results.project.chosen.footprint)]
    headlines += _count_headlines(site, counts, shown)
    return Sheet(
        title,
        headlines=headlines + verdict,
        statements=_count_statements(site, counts, shown),
        pictures=_charts(counts, units),
        tables=[_sum_table(site, counts, position_of(point), total), *map(_cells_table, listed)],
        working=_count_working(site, shown, total),
        warnings=site.warnings,
        assumptions=[
            *ASSUMPTIONS,
            "A part cell counts by the influence that is covered, not by its area. The last ring has no outer edge.",
        ],
    )
