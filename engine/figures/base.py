"""The palette, and a small builder that converts SI values to the reader's units."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..constants import Array, Numeric
from ..units import KINDS, Units

Figure = dict[str, Any]
Axis = tuple[str, str]  # a title and a kind of quantity, or "text" or "date"

EARTH, WATER, GREEN, RED, GOLD, PLUM, GREY, TEAL = (
    "#b5651d",
    "#2f7fc1",
    "#3a9160",
    "#cf4436",
    "#d9a429",
    "#8d6bb8",
    "#8a8f98",
    "#2aa5a0",
)
SERIES = (EARTH, WATER, GREEN, PLUM, GOLD, TEAL, RED, GREY)
STRESS_SCALE = [[0, "#fdf6e8"], [0.25, "#f6d392"], [0.55, "#e28f41"], [0.8, "#b5481f"], [1, "#6b2012"]]
SIGNED_SCALE = [[0, "#1f5f9e"], [0.25, "#7fb4dc"], [0.5, "#f6f3ec"], [0.75, "#e89a6b"], [1, "#a8321c"]]


def literal(text: object) -> str:
    """Users' text for Plotly, which would otherwise read tags in it."""
    return html.escape(str(text), quote=False).replace("$", "&#36;")


def tint(colour: str, opacity: float) -> str:
    return f"rgba({int(colour[1:3], 16)},{int(colour[3:5], 16)},{int(colour[5:7], 16)},{opacity:g})"


def joined(paths: Iterable[Any]) -> tuple[Array, Array]:
    """Several paths as the x and y of one trace, with gaps between them."""
    gap = np.full((1, 2), np.nan)
    x, y = np.vstack([np.empty((0, 2)), *(part for path in paths for part in (path, gap))]).T
    return x, y


class Plot:
    """Takes SI values and users' text as they are."""

    def __init__(
        self, units: Units, x: Axis, y: Axis, *, equal: bool = False, down: bool = False, height: int = 340
    ) -> None:
        self.units, self.kinds = units, {"x": x[1], "y": y[1]}
        self.data: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "height": height,
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "barmode": "relative",
            "hovermode": "closest",
        }
        for name, (title, kind) in (("xaxis", x), ("yaxis", y)):
            axis = {"title": {"text": literal(units.heading(title, kind))}, "zeroline": False, "automargin": True}
            self.layout[name] = axis | (
                {"exponentformat": "none"} if kind in KINDS else {"type": kind.replace("text", "category")}
            )
        if equal:
            self.layout["yaxis"] |= {"scaleanchor": "x", "scaleratio": 1}
        if down:
            self.layout["yaxis"]["autorange"] = "reversed"

    def _shown(self, axis: str, values: Any) -> Any:
        kind = self.kinds[axis]
        return (
            self.units.shown(np.atleast_1d(np.asarray(values, float)), kind)
            if kind in KINDS
            else list(map(literal, values))
        )

    def add(self, kind: str, x: Any, y: Any, name: str = "", **trace: Any) -> None:
        trace = {"showlegend": bool(name)} | trace
        self.data.append(
            {"type": kind, "x": self._shown("x", x), "y": self._shown("y", y), "name": literal(name), **trace}
        )

    def line(self, x: Any, y: Any, name: str = "", colour: str = EARTH, dash: str = "solid", width: float = 2) -> None:
        self.add("scatter", x, y, name, mode="lines", line={"color": colour, "dash": dash, "width": width})

    def area(self, x: Any, y: Any, name: str = "", colour: str = GREEN, opacity: float = 0.2, edge: float = 0) -> None:
        line = {"color": colour, "width": edge}
        self.add(
            "scatter",
            x,
            y,
            name,
            mode="lines",
            fill="toself",
            fillcolor=tint(colour, opacity),
            line=line,
            hoverinfo="skip",
        )

    def points(
        self,
        x: Any,
        y: Any,
        name: str = "",
        colour: str = EARTH,
        symbol: str = "circle",
        size: float = 9,
        hover: Sequence[str] = (),
    ) -> None:
        marker = {"color": colour, "symbol": symbol, "size": size}
        self.add("scatter", x, y, name, mode="markers", marker=marker, hovertext=list(map(literal, hover)))

    def labels(
        self, x: Any, y: Any, texts: Iterable[object], position: str = "top center", size: int = 12, colour: str = ""
    ) -> None:
        font = {"size": size} | ({"color": colour} if colour else {})
        self.add(
            "scatter",
            x,
            y,
            mode="text",
            text=list(map(literal, texts)),
            textposition=position,
            textfont=font,
            hoverinfo="skip",
        )

    def bars(self, x: Any, y: Any, name: str = "", colour: str = EARTH, **trace: Any) -> None:
        orientation = "h" if self.kinds["y"] == "text" else "v"
        self.add("bar", x, y, name, marker={"color": colour}, orientation=orientation, **trace)

    def field(self, x: Any, y: Any, values: Array, title: Axis, *, bands: int = 14, signed: bool = False) -> None:
        """A grid of values in bands of colour, or shaded if `bands` is 0. One with both signs is centred on zero."""
        z = self.units.shown(np.where(np.isfinite(values), values, np.nan), title[1]).astype(np.float32)
        known = z[np.isfinite(z)] if np.isfinite(z).any() else np.zeros(1)
        # A point load's spike would leave no colour for anything else.
        top = float(min(np.abs(known).max(), 3 * np.percentile(np.abs(known), 99.5)) or np.abs(known).max()) or 1.0
        signed = signed or known.min() < -1e-3 * top
        lines: dict[str, Any] = {"ncontours": bands, "line": {"width": 0.4, "color": tint(GREY, 0.8)}} if bands else {}
        self.add(
            "contour" if bands else "heatmap",
            x,
            y,
            z=z,
            zmin=-top if signed else 0,
            zmax=top,
            colorscale=SIGNED_SCALE if signed else STRESS_SCALE,
            colorbar={
                "title": {"text": literal(self.units.heading(*title)), "side": "right"},
                "thickness": 12,
                "len": 0.75,
            },
            **lines,
        )
        for axis in ("xaxis", "yaxis"):
            self.layout[axis]["constrain"] = "domain"

    def limit(self, axis: str, low: Numeric, high: Numeric) -> None:
        self.layout[f"{axis}axis"] |= {"range": self._shown(axis, (low, high)).tolist(), "autorange": False}

    def bare(self) -> None:
        """No axes, for a diagram."""
        for axis in ("xaxis", "yaxis"):
            self.layout[axis] |= {"visible": False, "fixedrange": True}

    @property
    def figure(self) -> Figure:
        return {
            "data": self.data,
            "layout": self.layout | {"showlegend": any(trace["showlegend"] for trace in self.data)},
        }
