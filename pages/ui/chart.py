"""Shows a figure.

Streamlit draws a chart afresh on every change, so what Plotly would have to measure is kept small.
"""

from collections.abc import Callable
from itertools import takewhile
from typing import Any

import streamlit as st

from engine.figures.base import Figure
from pages.ui.text import markdown

_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}
_MARKS = {"circle": "●", "diamond": "◆", "diamond-open": "◇", "square": "■", "x": "✖"}
_LINES = {"solid": "solid", "dash": "dashed", "dot": "dotted"}


def _key(trace: dict[str, Any]) -> str:
    if trace.get("mode") == "markers":
        return f'<b style="color:{trace["marker"]["color"]}">{_MARKS[trace["marker"]["symbol"]]}</b>'
    if fill := trace.get("fillcolor") or trace.get("marker", {}).get("color"):
        return f'<i style="height:0.75em;background:{fill}"></i>'
    return f'<i style="border-top:2px {_LINES[trace["line"]["dash"]]} {trace["line"]["color"]}"></i>'


def _widest_tick(figure: Figure) -> int:
    ends = figure["layout"]["yaxis"].get("range") or [
        abs(y) for trace in figure["data"] for y in trace["y"][:5000] if y == y
    ]
    return max(4, len(f"{-max(map(abs, ends), default=0):,.0f}"))


def _marks_together(traces: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Plotly's time goes by traces more than by points, so the few marks that end a figure are drawn as one trace."""
    last = list(takewhile(lambda trace: trace.get("mode") == "markers" and len(trace["x"]) <= 20, traces[::-1]))[::-1]
    if len(last) < 2:
        return traces
    marks = [(trace, i) for trace in last for i in range(len(trace["x"]))]
    styles = {part: [trace["marker"][part] for trace, _ in marks] for part in last[0]["marker"]}
    together = {
        "x": [trace["x"][i] for trace, i in marks],
        "y": [trace["y"][i] for trace, i in marks],
        # Plotly takes a list of sizes for a bubble chart, and fades it.
        "marker": styles | {"opacity": 1, "line": {"width": 0}},
        "hovertext": [", ".join(filter(None, [trace["name"], *trace["hovertext"][i : i + 1]])) for trace, i in marks],
        "hoverinfo": "x+y+text",
    }
    return [*traces[: -len(last)], last[0] | together]


def chart(title: str, figure: Figure, key: str, on_click: Callable[[], None] | None = None) -> None:
    from plotly.graph_objects import Figure as PlotlyFigure

    layout, config = figure["layout"] | {"showlegend": False}, _CONFIG
    # The legend is HTML, which also wraps on a phone. The names are already escaped.
    if entries := [f"<span>{_key(trace)}{trace['name']}</span>" for trace in figure["data"] if trace.get("showlegend")]:
        st.html(f'<div class="legend">{"".join(entries)}</div>')
    y_axis = layout.get("yaxis", {})
    if y_axis and "scaleanchor" not in y_axis:  # plans, sections and 3D views keep their toolbar, for zooming
        config = config | {"displayModeBar": False}
        if "type" not in y_axis and y_axis.get("visible", True) and layout["xaxis"].get("type") != "date":
            layout |= {axis: layout[axis] | {"automargin": False} for axis in ("xaxis", "yaxis")}
            layout["margin"] = {"l": 40 + 7 * _widest_tick(figure), "r": 12, "t": 8, "b": 52, "autoexpand": False}
    # The tests validate every figure, which here would cost more than the calculation.
    plotly_figure = PlotlyFigure({"data": _marks_together(figure["data"]), "layout": layout}, _validate=False)
    st.plotly_chart(
        plotly_figure,
        key=f"picture-{key}",
        config=config,
        alt=markdown(title),
        on_select=on_click or "ignore",
        selection_mode="points",
    )
