"""Draws a figure's Plotly traces to SVG with matplotlib, since Plotly's own export needs a browser."""

import html
import io
import threading
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import MaxNLocator

from ..figures.base import Figure

_DASHES = {"solid": "-", "dash": "--", "dot": ":"}
_MARKERS = {"circle": "o", "diamond": "D", "diamond-open": "D", "square": "s", "x": "X"}
_STYLE: Any = {
    "font.size": 8,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 12),
    "svg.hashsalt": "earthwork",
}
_TEXT_WIDTH = 172  # mm, as in common.typ
_DRAWING = threading.Lock()  # matplotlib's settings are global


def _colour(text: str) -> Any:
    if not text.startswith("rgba"):
        return text
    *channels, opacity = map(float, text[5:-1].split(","))
    return (*(channel / 255 for channel in channels), opacity)


def _scatter(axes: Any, trace: dict[str, Any], x: Any, y: Any) -> Any:
    if trace["mode"] == "text":
        up, side = trace["textposition"].split()
        for at in zip(x, y, map(html.unescape, trace["text"]), strict=True):
            axes.text(
                *at,
                size=0.62 * trace["textfont"]["size"],
                clip_on=True,
                va={"top": "bottom", "bottom": "top"}.get(up, "center"),
                ha={"left": "right", "right": "left"}.get(side, side),
            )
        return None
    if trace["mode"] == "markers":
        marker = trace["marker"]
        face = "none" if marker["symbol"].endswith("open") else marker["color"]
        return axes.plot(
            x, y, ls="", marker=_MARKERS[marker["symbol"]], ms=0.55 * marker["size"], color=marker["color"], mfc=face
        )[0]
    line = trace["line"]
    if trace.get("fill"):
        loops = [
            part[np.isfinite(part[:, 0])] for part in np.split(np.column_stack([x, y]), np.flatnonzero(np.isnan(x)))
        ]
        drawn = [
            axes.fill(*loop.T, fc=_colour(trace["fillcolor"]), ec=line["color"], lw=0.6 * line["width"])
            for loop in loops
            if len(loop)
        ]
        return drawn[0][0] if drawn else None
    return axes.plot(x, y, _DASHES[line["dash"]], color=line["color"], lw=0.65 * line["width"])[0]


def _field(axes: Any, trace: dict[str, Any], key: Any) -> None:
    colours = LinearSegmentedColormap.from_list("", [tuple(stop) for stop in trace["colorscale"]])
    low, high = trace["zmin"], trace["zmax"]
    if trace["type"] == "contour":
        levels = MaxNLocator(12).tick_values(low, high)
        drawn = axes.contourf(trace["x"], trace["y"], np.clip(trace["z"], levels[0], levels[-1]), levels, cmap=colours)
    else:
        drawn = axes.pcolormesh(trace["x"], trace["y"], trace["z"], cmap=colours, vmin=low, vmax=high, rasterized=True)
    axes.figure.colorbar(drawn, key, axes, label=html.unescape(trace["colorbar"]["title"]["text"]), shrink=0.8)


def _draw(axes: Any, figure: Figure, key: Any = None) -> None:
    """`key` is where a colour bar goes, if not beside the axes."""
    layout, legend, stacked = figure["layout"], {}, 0.0
    categories: dict[str, int] = {}

    def placed(axis: str, values: Any) -> Any:
        kind = layout[f"{axis}axis"].get("type")
        if kind == "category":
            return [categories.setdefault(value, len(categories)) for value in values]
        return np.array(values, "datetime64[D]") if kind == "date" else values

    for trace in figure["data"]:
        x, y, handle = placed("x", trace["x"]), placed("y", trace["y"]), None
        if trace["type"] == "scatter":
            handle = _scatter(axes, trace, x, y)
        elif trace["type"] == "bar":
            draw, at, size = (axes.barh, y, x) if trace["orientation"] == "h" else (axes.bar, x, y)
            handle = draw(at, size, 0.7, stacked, color=_colour(trace["marker"]["color"]))
            stacked = stacked + size if layout["barmode"] == "relative" else 0.0
        else:
            _field(axes, trace, key)
        if handle is not None and trace["showlegend"]:
            legend[html.unescape(trace["name"])] = handle
    for name in "xy":
        axis, own = layout[f"{name}axis"], getattr(axes, f"{name}axis")
        own.set_label_text(html.unescape(axis["title"]["text"]))
        if axis.get("type") == "category":
            own.set_ticks(list(categories.values()), [html.unescape(label)[:45] for label in categories])
        if axis.get("showticklabels") is False:
            own.set_ticks([])
        if "range" in axis:
            axes.set(**{f"{name}lim": axis["range"]})
        elif axis.get("autorange") == "reversed":
            own.set_inverted(True)
    if layout["xaxis"].get("visible") is False:
        axes.axis("off")
    if "scaleanchor" in layout["yaxis"]:
        axes.set_aspect("equal", "box" if "range" in layout["yaxis"] or "constrain" in layout["yaxis"] else "datalim")
    if legend:
        axes.figure.legend(
            legend.values(),
            [label[:45] for label in legend],
            loc="upper center" if key else "outside upper center",
            ncols=5 if key else 4 if max(map(len, legend)) < 22 else 2,
            frameon=False,
        )


def to_svg(figure: Figure) -> str:
    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if frame := figure["layout"].get("meta", {}).get("frame"):
            # To scale: the canvas is as wide as the page's text, and the axes have their size in millimetres.
            width, height = _TEXT_WIDTH, frame[1] + 22
            canvas = Canvas(figsize=(width / 25.4, height / 25.4))
            axes = canvas.add_axes((19 / width, 11 / height, frame[0] / width, frame[1] / height))
            _draw(axes, figure, canvas.add_axes(((21 + frame[0]) / width, 0.25, 2.5 / width, 0.5)))
        else:
            canvas = Canvas(figsize=(6.6, min(8, figure["layout"]["height"] / 125)), layout="constrained")
            _draw(canvas.add_subplot(), figure)
        stream = io.StringIO()
        canvas.savefig(stream, format="svg", dpi=200, metadata={"Date": None})
    return stream.getvalue()
