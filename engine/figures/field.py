"""Figures of field tests."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..compaction import Criteria
from ..files.tables.dates import readings
from ..notation import read_written
from ..project.evaluate.field import JudgedLog
from ..units import Units
from .base import GOLD, GREEN, RED, Axis, Figure, Plot

_STATUS = {"Pass": (GREEN, "circle"), "Closed": (GOLD, "square"), "Fail": (RED, "x")}
_MOST_POINTS = 600  # of each verdict; more would slow the typing beside the chart


def _tests(plot: Plot, log: JudgedLog, x: Mapping[int, object]) -> None:
    for status, style in _STATUS.items():
        rows = [row for row in x if log.status[row] == status]
        every = len(rows) // _MOST_POINTS + 1
        name = status if every == 1 else f"{status}, one in {every:,} drawn"
        if rows := rows[::every]:
            plot.points(
                [x[row] for row in rows], log.measure[rows], name, *style, 10, hover=[log.names[row] for row in rows]
            )


def acceptance(log: JudgedLog, rows: Sequence[int], criteria: Criteria, axis: Axis, units: Units) -> Figure:
    """Tests on the acceptance zone. Water content is measured from each test's own optimum, so curves can share it."""
    spec, relative = criteria.specification, np.isfinite(log.from_optimum[rows]).any()
    x = log.from_optimum if relative else log.water_content
    plot = Plot(units, ("Water content from optimum" if relative else "Water content", "ratio"), axis)
    seen = np.append(x[rows], [-(spec.dry_side or 0), spec.wet_side or 0] if relative else [])
    if np.isfinite(seen).any():
        left = -spec.dry_side if relative and spec.dry_side is not None else np.nanmin(seen) - 0.01
        right = spec.wet_side if relative and spec.wet_side is not None else np.nanmax(seen) + 0.01
        far = 0 if spec.kind == "air_voids" else np.nanmax(np.append(log.measure[rows], spec.limit)) + 0.015
        plot.area([left, right, right, left], [spec.limit, spec.limit, far, far], "Acceptance zone")
    _tests(plot, log, {row: x[row] for row in rows})
    return plot.figure


def trend(log: JudgedLog, rows: Sequence[int], along: str, limit: float, axis: Axis, units: Units) -> Figure:
    """Tests along "date", "station" or their "order" in the log. Tests without that value are left out."""
    x: dict[int, object] = {row: row + 1 for row in rows}
    if along == "date":
        dates = {
            text: one
            for text in {log.tests[row].date for row in rows}
            for one, other in [readings(text)]
            if one == other or not other
        }
        x = {row: date for row in rows if (date := dates.get(log.tests[row].date))}
    elif along == "station":
        x = {row: at.point or at.comma or 0 for row in rows if (at := read_written(log.tests[row].station, "station"))}
    plot = Plot(
        units,
        ({"order": "Row of the log"}.get(along, along.capitalize()), "date" if along == "date" else "count"),
        axis,
    )
    if along == "order" and x and max(rows) - min(rows) < 8:
        plot.layout["xaxis"]["dtick"] = 1  # there is no row 1.5
    if x:
        plot.line([min(x.values()), max(x.values())], [limit, limit], "Limit", RED, "dash", 1.5)  # type: ignore
    _tests(plot, log, x)
    return plot.figure
