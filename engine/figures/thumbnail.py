"""A figure as a small SVG without words, which costs a page far less than a chart."""

from typing import Any

import numpy as np

from ..constants import Array
from .base import RED, WATER, Figure

WIDTH, HEIGHT, _MARGIN, _MOST_POINTS, _CELLS = 132, 84, 4, 1500, 24
Shape = tuple[Array, str, str]  # points, how they are drawn, and the colour


def _places(values: Any, names: list[str]) -> Array:
    if len(values) and isinstance(values[0], str):
        names += [name for name in dict.fromkeys(values) if name not in names]
        return np.array([names.index(name) for name in values], float)
    return np.asarray(values, float)


def _box(west: float, south: float, east: float, north: float) -> Array:
    return np.array([(west, south), (east, south), (east, north), (west, north)])


def _shapes(figure: Figure) -> list[Shape]:
    shapes, names, heights = list[Shape](), list[str](), dict[float, float]()
    for trace in (trace for trace in figure["data"] if trace.get("mode") != "text" and len(trace["x"])):
        x, y = (_places(trace[axis], names) for axis in "xy")
        if "z" in trace:
            z, (across, up) = np.asarray(trace["z"]), (max(1, len(axis) // _CELLS) for axis in (x, y))
            deepest = np.nanmax(np.abs(z), initial=1e-9)
            for j, i in np.argwhere(np.isfinite(z[:-1:up, :-1:across])) * (up, across):
                cell = _box(x[i], y[j], x[min(i + across, len(x) - 1)], y[min(j + up, len(y) - 1)])
                shapes.append(
                    (cell, "fill", f"{RED if z[j, i] > 0 else WATER}{int(20 + 220 * abs(z[j, i]) / deepest):02x}")
                )
        elif trace["type"] == "bar":
            for at, height in zip(x, y, strict=True):
                base = heights.get(at, 0)
                heights[at] = base + height
                shapes.append((_box(at - 0.4, base, at + 0.4, base + height), "fill", trace["marker"]["color"]))
        elif trace["mode"] == "markers":
            shapes.append((np.column_stack([x, y])[:200], "dots", trace["marker"]["color"]))
        else:
            style = ("fill", trace["fillcolor"]) if trace.get("fill") == "toself" else ("line", trace["line"]["color"])
            shapes.append((np.column_stack([x, y])[: 4 * _MOST_POINTS], *style))
    return shapes


def _element(points: Array, style: str, colour: str) -> str:
    moves, pen = [], "M"
    for x, y in points.tolist():
        known = np.isfinite(x + y)
        moves.append(f"{pen}{x:.1f} {y:.1f}{'h0' * (style == 'dots')}" * bool(known))
        pen = "L" if known and style != "dots" else "M"
    paint = (
        f'fill="{colour}"' if style == "fill" else f'stroke="{colour}" stroke-width="{5 if style == "dots" else 1.2}"'
    )
    return f'<path d="{"".join(moves)}" {paint}/>'


def thumbnail(figure: Figure) -> str:
    shapes, layout = _shapes(figure), figure["layout"]
    every = np.vstack([np.empty((0, 2)), *(points for points, _, _ in shapes)])
    if not len(every := every[np.isfinite(every).all(axis=1)]):
        return ""
    ranges = [
        layout[f"{axis}axis"].get("range") or (own.min(), own.max()) for axis, own in zip("xy", every.T, strict=True)
    ]
    low, high = np.array(ranges, float).T
    scale = (np.array([WIDTH, HEIGHT]) - 2 * _MARGIN) / np.maximum(high - low, 1e-9)
    if "scaleanchor" in layout["yaxis"]:
        scale[:] = scale.min()
    scale[1] *= 1 if layout["yaxis"].get("autorange") == "reversed" else -1
    body = "".join(_element((xy - (low + high) / 2) * scale + (WIDTH / 2, HEIGHT / 2), *rest) for xy, *rest in shapes)
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" fill="none" stroke-linecap="round"'
    return f"<svg {frame}>{body}</svg>"
